# Sourced by the scripts that build.

root=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." && pwd)

build_packages=(g++ cmake ninja-build pkgconf libgmp-dev libfmt-dev libtbb-dev libcli11-dev
  libsimdjson-dev libzstd-dev liblzma-dev zlib1g-dev)
test_packages=(libgtest-dev librapidcheck-dev jq parallel python3)

# Waits for any other build of this checkout, and holds the lock until the calling shell ends.
lock_build() {
  mkdir -p "$root/build"
  exec 9>"$root/build/lock"
  flock 9
}

# configure FOLDER OPTION...: runs CMake, unless the folder was last configured with these options.
configure() {
  local folder=$1
  shift
  local options=(-S "$root" -B "$folder" -G Ninja -DCMAKE_UNITY_BUILD=ON "$@")
  [[ -z ${CI-} ]] || options+=(-DLEANTWIN_WERROR=ON)
  local record=$folder/options
  [[ -f $folder/build.ninja && -f $record && $(<"$record") == "${options[*]}" ]] && return
  # A cache that was made in another place, or with other options, would be believed.
  rm -f "$folder/CMakeCache.txt"
  cmake --log-level=WARNING "${options[@]}"
  echo "${options[*]}" >"$record"
}

# compile FOLDER TARGET...
compile() {
  local folder=$1
  shift
  cmake --build "$folder" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" --target "$@"
}
