#!/usr/bin/env bash
# Runs the commands of docs/ci.md and docs/fuzzing.md as they are written, but with short campaigns.
source "$(dirname "$0")/shell_support.sh"
skip_without parallel

mkdir bin
cat >bin/leantwin <<'SHORTEN'
#!/usr/bin/env bash
arguments=("$@")
for index in "${!arguments[@]}"; do
  [[ ${arguments[index]} != --time ]] || arguments[index + 1]=300ms
  [[ ${arguments[index]} != --cases ]] || arguments[index + 1]=50
done
[[ $1 != fuzz || " $* " =~ \ --(seed|merge|replay)\  ]] || arguments+=(--seed 1)
[[ $1 != corpus ]] || arguments+=(--filter structures/)
exec "$PROGRAM" "${arguments[@]}"
SHORTEN
chmod +x bin/leantwin
ln -s "$source_dir/examples" examples
export PROGRAM=$program PATH=$PWD/bin:$PATH PARALLEL_HOME=$PWD/parallel
export CHECKER='"$PROGRAM" check -j 1 "$IN"' OLD_CHECKER='"$PROGRAM" check -j 2 "$IN"'
export GITHUB_RUN_ID=11 SHARD=2 SLURM_ARRAY_JOB_ID=12 SLURM_ARRAY_TASK_ID=64

# The `sh` blocks of a page, and the `run:` lines of its YAML.
commands_of() {
  sed -n -E '/^```sh$/,/^```$/{/^```/!p}; s/^ *(- )?run: ([^|])/\2/p' "$source_dir/docs/$1"
}

mkdir ci fuzzing
leantwin convert <(echo 'def a : Type := Prop') -o case.ndjson >/dev/null
(cd ci && ln -s "$program" leantwin-static && IN=../case.ndjson bash -exc "$(commands_of ci.md)")
grep -q '<testcase' ci/corpus.xml
holds ci/nightly/campaign.json '[.runs[].seed] == [11, 12]'

# comparator's kernels, as it runs them.
leantwin convert <(echo 'def a : Prop := Prop') --to ndjson -o wrong >/dev/null
mv case.ndjson right
sed -n '/^```json$/,/^```$/{/^```/!p}' "$source_dir/docs/ci.md" >comparator.json
for kernel in leantwin leantwin-spec; do
  mapfile -t arguments < <(jq -r --arg it $kernel '.external_kernels[$it][1:][]' comparator.json)
  env -i "$program" "${arguments[@]}" "$PWD/right" </dev/null
  exits_with 1 env -i "$program" "${arguments[@]}" "$PWD/wrong" </dev/null
done

(cd fuzzing && ln -s ../examples . && bash -exc "$(commands_of fuzzing.md)")
holds fuzzing/merged/campaign.json '[.runs[].tally.cases] == [50, 50, 50, 50]'
