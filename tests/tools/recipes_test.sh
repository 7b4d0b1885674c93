#!/usr/bin/env bash
# Runs the commands of docs/ci.md and docs/fuzzing.md as they are written, but with short campaigns.
source "$(dirname "$0")/shell_support.sh"
skip_without parallel

mkdir bin build
cat >bin/leantwin <<'SHORTEN'
#!/usr/bin/env bash
arguments=("$@")
for index in "${!arguments[@]}"; do
  [[ ${arguments[index]} != --time ]] || arguments[index + 1]=300ms
  [[ ${arguments[index]} != --cases ]] || arguments[index + 1]=50
done
exec "$PROGRAM" "${arguments[@]}"
SHORTEN
chmod +x bin/leantwin
ln -s "$program" build/leantwin
ln -s "$source_dir/examples" examples
export PROGRAM=$program PATH=$PWD/bin:$PATH PARALLEL_HOME=$PWD/parallel
export CHECKER='"$PROGRAM" check -j 1 "$IN"' OLD_CHECKER=true
export GITHUB_RUN_ID=11 SHARD=2 SLURM_ARRAY_JOB_ID=12 SLURM_ARRAY_TASK_ID=64

# The `sh` blocks of a page, and the `run:` lines of its YAML.
commands_of() {
  sed -n -E '/^```sh$/,/^```$/{/^```/!p}; s/^ *(- )?run: //p' "$source_dir/docs/$1"
}

mkdir ci fuzzing
leantwin convert <(echo 'def a : Type := Prop') -o case.ndjson >/dev/null
(cd ci && ln -s ../build . && IN=../case.ndjson bash -exc "$(commands_of ci.md)")
grep -q '<testcase' ci/corpus.xml
holds ci/nightly/campaign.json '[.runs[].seed] == [11, 12]'

(cd fuzzing && ln -s ../examples . && bash -exc "$(commands_of fuzzing.md)")
holds fuzzing/merged/campaign.json '[.runs[].tally.cases] == [50, 50, 50, 50]'
