# shellcheck shell=bash
# `sudo tools/port debian13` downloads two bare systems into build/debian13/, and keeps them:
#   source/    runs tools/demo and tools/test on a copy of this source, with FEniCSx and PyVista;
#   packages/  tries the zip and the wheel, with none of the packages that only our build needs.
# With a command, it runs just that, in the first system's up-to-date copy of the source:
#   sudo tools/port debian13 ctest --test-dir build -R test_gui

# Runs a command in the folder, where SIAC_SAMPLES is lent read-only. The mounts are private to the
# command, and end with it.
in_debian13() {
  # shellcheck disable=SC2016
  unshare --mount --propagation private sh -ec '
    mount -t proc proc "$0/proc"
    mount -t sysfs -o ro sysfs "$0/sys"
    mount -t tmpfs tmpfs "$0/dev/shm"
    mount -t devpts -o newinstance,ptmxmode=0666 devpts "$0/dev/pts"
    if [ -n "${SIAC_SAMPLES:-}" ]; then
      mount --bind -o ro "$SIAC_SAMPLES" "$0/mnt"
    fi
    exec chroot "$0" env -i PATH=/usr/sbin:/usr/bin HOME=/root LANG=C.UTF-8 \
      ${SIAC_SAMPLES:+SIAC_SAMPLES=/mnt} "$@"' "$@"
}

# Makes the folder, unless an earlier run did so to the end.
make_debian13() {
  local system=$1 mirror
  if [[ ! -f $system/complete ]]; then
    # shellcheck disable=SC2016
    mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
    rm -rf --one-file-system "$system"
    mkdir -p "$system"
    unshare --mount --propagation private debootstrap --variant=minbase trixie "$system" "$mirror"
    echo force-unsafe-io >"$system/etc/dpkg/dpkg.cfg.d/quick"
    touch "$system/complete"
  fi
  apt-config dump Acquire::http >"$system/etc/apt/apt.conf.d/host" # the host's proxy, if any
  # An installer would have written this. Without it, MPI asks a name server for the machine's name.
  echo "127.0.0.1 localhost $HOSTNAME" >"$system/etc/hosts"
  in_debian13 "$system" dpkg --configure --pending # after an interrupted run
}

# Makes /src in the folder a checkout of the given source, with its uncommitted changes. Files that
# have not changed keep their times, so that a second run builds little.
copy_source() {
  local copy=$1/src source=$2 tree
  local git=(git "--git-dir=$copy/.git" -c user.name=port -c user.email=port@localhost)
  [[ -d $copy/.git ]] || git init --quiet --initial-branch=main "$copy"
  GIT_INDEX_FILE=$copy/.git/source-index "${git[@]}" -C "$source" --work-tree=. add --all
  tree=$(GIT_INDEX_FILE=$copy/.git/source-index "${git[@]}" write-tree)
  git -C "$copy" reset --quiet --hard "$("${git[@]}" commit-tree -m "Copy the source" "$tree")"
}

# Runs a command, or a function of common.sh, in the folder's copy of the source.
in_source() {
  # shellcheck disable=SC2016
  in_debian13 "$1" bash -ec 'cd /src; source tools/lib/common.sh; use_ccache; "$@"' - "${@:2}"
}

# Tries the zip and the wheel that tools/package wrote.
try_packages_in_debian13() {
  local system=$1 packages=$2 source=$3
  make_debian13 "$system"
  copy_source "$system" "$source"
  in_source "$system" install_packages debian13-user
  rm -rf "${system:?}/trial"
  mkdir "$system/trial"
  cp "$packages"/*linux*.{whl,zip} "$system/trial"
  # shellcheck disable=SC2016
  in_debian13 "$system" sh -ec '
    cd /trial
    pip install --quiet --no-index --no-deps --root-user-action ignore --target site ./*.whl
    PYTHONPATH=site python3 /src/tests/packages/use_wheel.py
    unzip -q ./*.zip
    pvpython /src/tests/packages/use_zip.py "$PWD"/siac-paraview-*/SIACPython.py'
}

# shellcheck disable=SC2154 # root and build are common.sh's
port_to_debian13() {
  local system=$build/debian13/source
  if ((EUID != 0)); then
    echo "Making and entering a Debian 13 needs root. Run this with sudo." >&2
    exit 2
  fi
  install_packages debian13
  make_debian13 "$system"
  copy_source "$system" "$root"
  if (($#)); then
    in_source "$system" "$@"
    return
  fi
  in_source "$system" tools/demo
  in_source "$system" install_packages debian13-test
  in_source "$system" tools/test
  "$root/tools/package" linux
  try_packages_in_debian13 "$build/debian13/packages" "$build/packages" "$root"
  echo "tools/demo, tools/test, the zip and the wheel all pass on Debian 13."
}
