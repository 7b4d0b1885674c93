#!/usr/bin/env bash
set -euo pipefail
check=$(dirname "$0")/../../tools/check-includes
tree=$(mktemp -d)
trap 'rm -rf "$tree"' EXIT

# passes FOLDER HEADER
passes() {
  rm -rf "${tree:?}"/*
  mkdir -p "$tree/$1"
  echo "#include $2" >"$tree/$1/file.cpp"
  "$check" "$tree" 2>/dev/null
}
allows() { passes "$@" || { echo "$1 should be allowed $2" && exit 1; }; }
forbids() { ! passes "$@" || { echo "$1 should be refused $2" && exit 1; }; }

allows spec '"spec/rules.h"'
allows spec '<vector>'
allows kernel/check '<tbb/task_group.h>'
allows translate '"kernel/term/expr.h"'
forbids spec '"kernel/term/expr.h"'
forbids spec '<kernel/term/expr.h>'
forbids spec '"spec/../kernel/term/expr.h"'
forbids spec '<tbb/task_group.h>'
forbids kernel/check '"spec/rules.h"'
forbids kernel/io '"kernel/check/kernel.h"'
forbids translate '"kernel/check/kernel.h"'
forbids fuzz '"tools/cli/command.h"'
allows fuzz/campaign '"fuzz/oracles/harness.h"'
allows fuzz/generators/terms '"fuzz/support/edits.h"'
forbids fuzz/generators/terms '"fuzz/reduce/passes/passes.h"'
forbids fuzz/targets '"fuzz/campaign/record.h"'
forbids fuzz/support '"fuzz/workers/pool.h"'
forbids fuzz/unlisted '"fuzz/support/text.h"'
