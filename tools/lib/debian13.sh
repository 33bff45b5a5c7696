# shellcheck shell=bash
# A bare Debian 13 in a folder. It has ParaView and pip, and nothing that only our build needs.

# Runs a command in the folder. The mounts are private to the command, and end with it.
in_debian13() {
  # shellcheck disable=SC2016
  unshare --mount --propagation private sh -ec '
    mount -t proc proc "$0/proc"
    mount -t tmpfs tmpfs "$0/dev/shm"
    exec chroot "$0" env -i PATH=/usr/sbin:/usr/bin HOME=/root LANG=C.UTF-8 "$@"' "$@"
}

make_debian13() {
  local system=$1 mirror
  if [[ ! -x $system/usr/bin/apt-get || -d $system/debootstrap ]]; then
    # shellcheck disable=SC2016
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
    debootstrap --variant=minbase trixie "$system" "$mirror"
  fi
  apt-config dump Acquire::http >"$system/etc/apt/apt.conf.d/host" # the host's proxy, if any
  in_debian13 "$system" apt-get update -qq
  in_debian13 "$system" DEBIAN_FRONTEND=noninteractive apt-get install -y -qq \
    -o Dpkg::Options::=--force-unsafe-io --no-install-recommends \
    python3-numpy python3-paraview python3-pip unzip
  touch "$system/complete"
}

# Tries the zip and the wheel from the second folder in the Debian 13 of the first.
try_packages_in_debian13() {
  local system=$1 packages=$2 tests=$3
  [[ -f $system/complete ]] || make_debian13 "$system"
  rm -rf "${system:?}/trial"
  mkdir "$system/trial"
  cp "$packages"/*.whl "$packages"/*.zip "$tests"/use_{wheel,zip}.py "$system/trial"
  # shellcheck disable=SC2016
  in_debian13 "$system" sh -ec '
    cd /trial
    pip install --quiet --no-index --no-deps --root-user-action ignore --target site ./*.whl
    PYTHONPATH=site python3 use_wheel.py
    unzip -q ./*.zip
    pvpython use_zip.py "$PWD"/siac-paraview-*/SIACPython.py'
}
