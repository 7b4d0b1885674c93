#!/usr/bin/env bash
# Uses an installed copy from outside the checkout. The first argument is its program.
source "$(dirname "$0")/shell_support.sh"
prefix=$(dirname "$(dirname "$program")")

"$program" --version | grep -q NDJSON
"$program" corpus
"$program" diff "$prefix/share/leantwin/Prelude.twin"
"$program" fuzz --seed 1 --cases 500 >/dev/null
grep -q '^\.TH' "$prefix/share/man/man1/leantwin.1"
bash -n "$prefix/share/bash-completion/completions/leantwin"

cmake --log-level=WARNING -S "$prefix/share/leantwin/examples/library" -B example -G Ninja \
  -DCMAKE_PREFIX_PATH="$prefix"
cmake --build example
diff <(example/queries) - <<'ANSWERS'
kernel: accept
spec: accept
type: Nat
value: 42
is 42: yes
ANSWERS

exits_with 1 example/fuzz-my-kernel --seed 1 --stop-at-first --json >out
holds out '[.findings[].id] == ["unsound-theorem-not-prop"]'
replay=$(jq -r '.findings[0].command' out)
exits_with 1 sh -c "$replay"
REPAIRED=1 sh -c "$replay"
REPAIRED=1 example/fuzz-my-kernel --seed 1 --cases 1000 >/dev/null
