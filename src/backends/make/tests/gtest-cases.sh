#!/bin/sh
# gtest-cases.sh LOG TESTS LABELS PREFIX SUFFIX PRETTY NAME FOLDER [OPTION...] COMMAND...
# Asks a GoogleTest program for its cases, and runs each as a test of its own through run-test.sh.
# PRETTY says whether "types" and "values" stand in the names of parameterised cases in place of their numbers.

_runner=${0%/*}/run-test.sh _log=$1 _tests=$2 _labels=$3 _prefix=$4 _suffix=$5 _pretty=$6 _name=$7 _folder=$8
shift 8
_logs=$_log,cases
mkdir -p "$_logs" && : >"$_logs/.verdicts" || exit

sh "$_runner" "$_logs/list" . "$_labels" "$_name" "$_folder" "$@" --gtest_list_tests >"$_logs/.listing"
# Each case is two lines: its filter, and its name.
[ ! -f "$_logs/list" ] || LC_ALL=C awk -v pretty="$_pretty" '
  { parameter = $0; hasParameter = sub(/^[^#]*# (TypeParam|GetParam\(\)) = /, "", parameter) }
  /^[^ ]+\.( +#.*)?$/ {
    suite = $1; label = suite; sub(/\.$/, "", label); type = ""
    if (hasParameter) {
      type = label; sub(/.*\//, "", type); sub(/\/[^\/]*$/, "", label)
      type = "<" (pretty ~ /types/ ? parameter : type) ">"
    }
    sub(/^DISABLED_/, "", label)
    next
  }
  /^  [^ ]/ && suite {
    name = $1; sub(/^DISABLED_/, "", name)
    if (hasParameter && pretty ~ /values/ && sub(/\/[^\/]*$/, "/", name)) name = name parameter
    print suite $1; print label "." name type
  }' "$_logs/list" >"$_logs/.cases"

if [ ! -s "$_logs/.cases" ]; then
  # The program could not be asked, or has no cases; only the first is worth a verdict.
  grep -v '^PASS ' "$_logs/.verdicts" >>"${_log%/*}/.verdicts" && cat "$_logs/.listing"
  exit 0
fi

_count=0
while IFS= read -r _filter && IFS= read -r _case; do
  _count=$((_count + 1))
  case $_filter in DISABLED_* | *[./]DISABLED_*) _disabled=--disabled ;; *) _disabled='' ;; esac
  sh "$_runner" "$_log,$_count" "$_tests" "$_labels" "$_prefix$_case$_suffix" "$_folder" \
    $_disabled --skip '\\[  SKIPPED \\]' "$@" "--gtest_filter=$_filter" </dev/null
done <"$_logs/.cases"
