#!/usr/bin/env bash
# Tests tools/run in a copy of the tree's outline, whose tools/build only copies the program.
source "$(dirname "$0")/shell_support.sh"

mkdir -p "a tree"/{cmake,spec,kernel,translate,fuzz,tools,build}
touch "a tree/CMakeLists.txt" "a tree/spec/rules.cpp"
cp "$source_dir"/tools/{run,common.sh} "a tree/tools"
cat >"a tree/tools/build" <<'BUILD'
#!/bin/sh
cd "$(dirname "$0")/.."
echo building | tee -a ../builds
cat >/dev/null
test ! -e broken && ln -sf "$PROGRAM" build/leantwin && touch build/built
BUILD
chmod +x "a tree/tools/build"
export PROGRAM=$program

# expect_builds COUNT: runs the program on standard input, and counts the builds so far.
expect_builds() {
  echo 'def a : Type := Prop' | "a tree/tools/run" check - --json >out
  holds out '.accepted == 1'
  (($(wc -l <builds) == $1)) || fail "$(wc -l <builds) builds, not $1"
}

expect_builds 1
expect_builds 1
touch -d '1 hour ago' "a tree/build/built"
expect_builds 2
touch -d '1 hour ago' "a tree/build/built"
touch "a tree/broken"
exits_with 3 "a tree/tools/run" --version
