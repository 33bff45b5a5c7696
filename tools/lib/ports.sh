# shellcheck shell=bash disable=SC2154
# The ports that run libsiac's tests on a shared library that was built in another way. Each takes
# GoogleTest's options.
# shellcheck source=tools/lib/packages.sh
source "$root/tools/lib/packages.sh"

test_packages() {
  SIAC_PACKAGES=$build/packages /usr/bin/python3 -B -m pytest -q -p no:cacheprovider \
    "$root/tests/packages/$1"
}

# Unzips the platform's zip into a folder, and prints where its library is.
unzip_package() {
  rm -rf "$2"
  /usr/bin/python3 -m zipfile -e "$build"/packages/siac-paraview-*-"$1"-*.zip "$2"
  echo "$2"/*/libsiac
}

port_to_windows() {
  local work=$build/windows folder
  install_packages windows
  package_for_windows
  test_packages test_windows.py
  folder=$(unzip_package windows "$work/unzipped")
  cmake -S "$root/tests/packages/windows" -B "$work/tests" -G Ninja --log-level=WARNING \
    "${mingw[@]}" -DCMAKE_CXX_COMPILER=x86_64-w64-mingw32-g++-posix \
    "-DSIAC_DLL=$work/core/libsiac.dll.a"
  cmake --build "$work/tests" --parallel "$(nproc)"
  WINEPREFIX=$work/wine WINEPATH=$folder WINEDEBUG=-all wine "$work/tests/libsiac_tests.exe" "$@"
}

port_to_debian11() {
  local sysroot=$build/linux/sysroot solver=$build/linux/advection folder architecture
  install_packages build test
  package_for_linux
  test_packages test_packages.py
  folder=$(unzip_package linux "$build/linux/unzipped")

  # Debian 11's NumPy is too old, so the example in C stands in. It is started by that system's
  # loader, and each of its three frames must gain from the filter.
  architecture=$(cc -print-multiarch)
  cc --sysroot "$sysroot" -B "$sysroot/usr/lib/$architecture" -I "$root/libsiac/include" \
    "$root/data/in-situ/advection.c" "$folder/libsiac.so.0" -lm -pthread -o "$solver"
  "$sysroot/lib/$architecture/ld-2.31.so" --inhibit-cache \
    --library-path "$folder:$sysroot/lib/$architecture" "$solver" |
    awk '{ print } NR > 1 && $3 < $2 / 50 { ++gains } END { exit gains != 3 }'

  configure -DSIAC_BUILD_TESTS=ON
  build_targets libsiac_core_tests
  LD_PRELOAD=$folder/libsiac.so.0 "$build/tests/packages/libsiac_core_tests" "$@"
}

# The library is as on Apple's processors: a long double is a double, and there is no OpenMP. The
# tests' own references keep their extended precision.
port_to_short_long_double() {
  local work=$build/short-long-double calls
  install_packages build test
  build_core "$work" -DSIAC_WITH_{MODELS,GKYL}=ON \
    -DCMAKE_C_FLAGS="-mlong-double-64 -include '$root/tools/lib/short_long_double.h'"
  # A function of long doubles ends in l, where that of floats ends in f.
  calls=$(comm -12 <(nm -D --undefined-only -j "$work/libsiac.so" | sed 's/@.*//' | sort -u) \
    <(nm -D -j "$(cc -print-file-name=libm.so.6)" | sed -n 's/f@.*/l/p' | sort -u))
  if [[ -n $calls ]]; then
    echo "Add these to tools/lib/short_long_double.h: $calls" >&2
    return 1
  fi
  configure -DSIAC_BUILD_TESTS=ON
  build_targets libsiac_tests_shared
  LD_PRELOAD=$work/libsiac.so.0 "$build/tests/libsiac/libsiac_tests_shared" "$@"
}
