# Sourced by the shell tests, whose first argument is the program. They run in an empty folder.
set -euo pipefail
source_dir=$(cd "$(dirname "$0")/../.." && pwd)
program=$(readlink -f "$1")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# CTest takes this status for a skip.
skip_without() {
  command -v "$1" >/dev/null || exit 77
}

# exits_with STATUS COMMAND...
exits_with() {
  local wanted=$1 status=0
  shift
  "$@" || status=$?
  ((status == wanted)) || fail "status $status, not $wanted, from: $*"
}

# holds FILE JQ-CONDITION
holds() {
  jq -e "$2" "$1" >/dev/null || fail "$2 is false of $(head -c 2000 "$1")"
}
