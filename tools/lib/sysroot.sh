# shellcheck shell=bash
# Debian's packages of another release or processor, unpacked into a folder without being installed.

# unpack_debian FOLDER RELEASE ARCHITECTURE PACKAGE...
# They come from the mirror that apt uses. apt gets a state of its own beside the folder, so that
# this machine's packages and architectures stay as they are.
unpack_debian() {
  local folder=$1 state=$1.apt mirror package link
  [[ ! -f $folder/complete ]] || return 0
  local apt=(apt-get -qq -o "APT::Architecture=$3" -o "APT::Architectures=$3"
    -o "Dir::State=$state" -o "Dir::State::status=$state/status" -o "Dir::Cache=$state"
    -o "Dir::Etc::SourceList=$state/sources.list" -o Dir::Etc::SourceParts=-
    -o Acquire::Languages=none -o "APT::Sandbox::User=$(id -un)")
  # shellcheck disable=SC2016
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
  mkdir -p "$state/lists/partial" "$state/archives/partial" "$folder"
  echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $2 main" \
    >"$state/sources.list"
  touch "$state/status"
  "${apt[@]}" update
  "${apt[@]}" install --download-only --no-install-recommends -y "${@:4}"
  for package in "$state"/archives/*.deb; do
    dpkg-deb --extract "$package" "$folder"
  done
  # Absolute links would lead out of the folder.
  find "$folder" -type l -lname '/*' | while read -r link; do
    ln -sfn "$folder$(readlink "$link")" "$link"
  done
  rm -r "$state"
  touch "$folder/complete"
}
