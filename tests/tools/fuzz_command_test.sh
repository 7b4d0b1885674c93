#!/usr/bin/env bash
# What only a process of its own can show of `fuzz`: signals, statuses and the commands it writes.
source "$(dirname "$0")/shell_support.sh"

wait_for_finding() {
  for _ in {1..1200}; do
    compgen -G "$1/findings/*.twin" >/dev/null && return
    sleep 0.1
  done
  fail "no finding appeared in $1"
}

findings_survive_a_kill() {
  "$program" fuzz --against true --seed 1 --time 10m --reduce-time 0 --out killed >/dev/null &
  wait_for_finding killed
  exits_with 3 "$program" fuzz --against true --cases 1 --out killed
  kill -KILL $!
  exits_with 137 wait $!
  local before=(killed/findings/*.twin)
  exits_with 1 "$program" fuzz --against true --cases 20 --reduce-time 0 --out killed --json >out
  holds out '.seed == 1 and .cases >= 20'
  for file in "${before[@]}"; do holds out "any(.findings[]; .file == \"$file\")"; done
  exits_with 3 "$program" fuzz --against false --cases 20 --out killed
}

a_signal_ends_it_with_a_summary() {
  "$program" fuzz --against true --time 10m --reduce-time 0 --out ended --json >out &
  wait_for_finding ended
  kill -TERM $!
  exits_with 1 wait $!
  holds out '.interrupted and (.findings | length > 0)'
  jq -r '.findings[].file' out | xargs ls >/dev/null
}

findings_reproduce_and_join_a_corpus() {
  local folder="it's \$a folder"
  exits_with 1 "$program" fuzz --against 'test -e fixed && "$PROGRAM" check "$IN"; test $? = 0 -o ! -e fixed' \
    --seed 2 --stop-at-first -j 1 --out "$folder" --json >out
  holds out '.schema == 1 and (.findings[0] | .class == "unsound" and .reduced and .case > 0)'
  local script=$folder/findings/$(jq -r '.findings[0].id' out).sh
  local commands=("$(jq -r '.findings[0].command' out)" "$(jq -r '.findings[0].replay' out)")
  "$program" corpus "$folder/findings"
  for status in 1 0; do
    exits_with $status "$script"
    for command in "${commands[@]}"; do exits_with $status sh -c "$command"; done
    touch fixed
  done
}

wrong_calls_are_no_findings() {
  exits_with 3 "$program" fuzz --against no-such-checker --cases 5
  exits_with 3 "$program" fuzz --baseline true --cases 5
  exits_with 3 "$program" fuzz --shard 3/2
  exits_with 3 "$program" fuzz --without no-such-feature
  exits_with 3 "$program" fuzz --from no-such-file.twin
  exits_with 3 "$program" fuzz --merge no-such-folder
  mkdir damaged
  echo '{"format":' >damaged/campaign.json
  exits_with 3 "$program" fuzz --out damaged
}

export PROGRAM=$program
findings_survive_a_kill
a_signal_ends_it_with_a_summary
findings_reproduce_and_join_a_corpus
wrong_calls_are_no_findings
