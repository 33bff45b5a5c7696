# shellcheck shell=bash
# What the scripts in tools/ share: installing packages and building.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build=$root/build

# Installs whatever is missing from the named lists in tools/packages/. A list may have a supplement
# for one release, such as pictures-trixie.txt.
install_packages() {
  local list release package missing=() as_root=()
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian: install the equivalents of tools/packages/ yourself." >&2
    return
  fi
  release=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
  for list in "$@"; do
    list=$root/tools/packages/$list
    while read -r package _; do
      if [[ -n $package && $package != \#* ]] &&
        ! dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed'; then
        missing+=("$package")
      fi
    done < <(cat "$list.txt" && cat "$list-$release.txt" 2>/dev/null)
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo)
  echo "Installing missing packages${as_root:+ with sudo}: ${missing[*]}"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# One test builds a fresh clone. With this cache, it need not compile everything again.
use_ccache() {
  export CCACHE_DIR=${CCACHE_DIR:-$build/ccache} CCACHE_BASEDIR=$root CCACHE_DEPEND=1
  export CCACHE_SLOPPINESS=locale # Python gives its children another
}

# Configures build/ with the given CMake options.
configure() {
  local generator=()
  [[ -f $build/CMakeCache.txt ]] || generator=(-G Ninja)
  # ParaView embeds Debian's Python, which another one on PATH would shadow.
  cmake -S "$root" -B "$build" "${generator[@]}" --log-level=WARNING \
    -DPython3_EXECUTABLE=/usr/bin/python3 "$@"
}

build_targets() {
  cmake --build "$build" --parallel "$(nproc)" --target "$@"
}
