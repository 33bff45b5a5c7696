# shellcheck shell=bash disable=SC2154
# The libraries of the wheels and the zips. Each needs nothing but its system's C run time.
# shellcheck source=tools/lib/sysroot.sh
source "$root/tools/lib/sysroot.sh"

# Debian 11, with glibc 2.31, is the oldest release that Debian's mirrors still have.
old_release=bullseye
mingw=(-DCMAKE_SYSTEM_NAME=Windows -DCMAKE_C_COMPILER=x86_64-w64-mingw32-gcc-posix)

# Builds the core of libsiac in a folder, with further options for CMake.
build_core() {
  cmake -S "$root/libsiac" -B "$1" -G Ninja --log-level=WARNING \
    -DSIAC_WITH_{MODELS,GKYL,OPENMP}=OFF -DSIAC_WARNINGS_AS_ERRORS=ON \
    -DCMAKE_SHARED_LINKER_FLAGS="-s -Wl,--no-undefined" "${@:2}"
  cmake --build "$1" --parallel "$(nproc)" --target siac_shared
}

# Packs a library, in place of the earlier packages whose names hold the given word.
pack() {
  rm -f "$build"/packages/*"$2"*.{whl,zip}
  /usr/bin/python3 -B "$root/tools/lib/pack.py" "$1" "$build/packages"
}

package_for_linux() {
  local sysroot=$build/linux/sysroot
  install_packages package
  unpack_debian "$sysroot" "$old_release" "$(dpkg --print-architecture)" libc6-dev
  # Without -B, the compiler would find this system's libraries first, beside its own.
  build_core "$build/linux/core" "-DCMAKE_SYSROOT=$sysroot" -DCMAKE_C_FLAGS="\
    -B '$sysroot/usr/lib/$(cc -print-multiarch)' -include '$root/tools/lib/old_glibc.h'"
  pack "$build/linux/core/libsiac.so.0" linux
}

package_for_windows() {
  install_packages package package-windows
  build_core "$build/windows/core" "${mingw[@]}"
  pack "$build/windows/core/libsiac.dll" -win
}
