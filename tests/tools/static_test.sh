#!/usr/bin/env bash
# Runs the static binary, which is the first argument, on a system that has no other file.
# shellcheck source=tests/tools/shell_support.sh
source "$(dirname "$0")/shell_support.sh"

cp "$program" leantwin
iconv -f UTF-8 -t UTF-16 "$source_dir/examples/lists.twin" | gzip >lists.twin.gz
alone=(chroot . /leantwin)
((EUID == 0)) || alone=(unshare --map-root-user --root=. /leantwin)

"${alone[@]}" check -j 2 lists.twin.gz
"${alone[@]}" fuzz --seed 1 --cases 500 --out campaign --json >fuzz.json
holds fuzz.json '.cases == 500'
"${alone[@]}" corpus --json >corpus.json
"$program" corpus "$source_dir/corpus" --json >source.json
holds corpus.json ".passed == $(jq .passed source.json) and .passed > 0"
[[ $(echo leantwin*) == leantwin ]] || fail "a temporary folder was left"
