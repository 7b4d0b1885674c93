#!/usr/bin/env bash
# Every command works under a cluster's limits on memory, and declines where it runs out.
# shellcheck source=tests/tools/shell_support.sh
source "$(dirname "$0")/shell_support.sh"

# under OPTION KIB ARGUMENT...
under() (
  ulimit "$1" "$2"
  shift 2
  exec "$program" "$@" >out
)

# AddressSanitizer itself needs terabytes of address space.
! grep -q __asan_init "$program" || exit 77

examples=$source_dir/examples
for gib in 1 2 4 8 16; do
  limit=(under -v $((gib << 20)))
  "${limit[@]}" check -j 64 "$examples/lists.twin"
  "${limit[@]}" diff "$examples/lists.twin"
  exits_with 1 "${limit[@]}" audit "$examples/proof-of-false.twin"
  "${limit[@]}" corpus --filter quotients/
  "${limit[@]}" fuzz --seed 1 --cases 40 --out "campaign-$gib" --json
  holds out '.findings == [] and .cases == 40 and .undecided < 10'
done

# power_of_three EXPONENT
power_of_three() {
  cat <<TWIN
import Prelude
theorem odd : Eq.{1} Nat (Nat.mod (Nat.pow 3 $1) 2) 1 := Eq.refl.{1} Nat 1
TWIN
}
power_of_three 2000000000 >large.twin
power_of_three 200000000000 >beyond.twin
raised=(--max-numeral 1000G --spec-max-numeral 1000G --max-steps 1000000000000 --json)
for engine in kernel spec; do
  for option in -v -d; do
    exits_with 2 under $option 300000 check --engine $engine large.twin "${raised[@]}"
    holds out '[.results[].reason] == ["memory-limit"]'
  done
  exits_with 2 under -v unlimited check --engine $engine beyond.twin "${raised[@]}"
  holds out '[.results[].reason] == ["numeral-limit"]'
done
