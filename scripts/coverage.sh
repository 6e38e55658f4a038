#!/usr/bin/env bash
# Most tests start the built command, which jest's own coverage cannot see. So this runs them in a copy of the
# project whose source is instrumented, and adds up what every process saves.
set -euo pipefail
project=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

mkdir "$scratch/project" "$scratch/counts"
git -C "$project" ls-files -z --cached --others --exclude-standard | tar -C "$project" --null -T - -c | tar -C "$scratch/project" -x
ln -s "$project/node_modules" "$scratch/project/node_modules"
[[ ! -d $project/../shared ]] || ln -s "$project/../shared" "$scratch/shared"
cd "$scratch/project"

npx nyc instrument --in-place src
find src -name '*.ts' -exec perl -pi -e 'print "// \@ts-nocheck\n" if $. == 1; close ARGV if eof' {} +
npm run --silent build
status=0
save=$PWD/scripts/save-coverage.cjs
COVERAGE_FOLDER=$scratch/counts NODE_OPTIONS="--require $save" npx jest "$@" --setupFilesAfterEnv "$save" || status=$?
if [[ -z $(ls "$scratch/counts") ]]; then
  echo 'No test ran any instrumented code, so there is no coverage to report.' >&2
  exit 1
fi
cp -R "$project/src" .
npx nyc report --temp-dir "$scratch/counts" --reporter text --reporter html --report-dir "$project/coverage"
exit "$status"
