#!/bin/sh
# test-cases.sh LOG TESTS LABELS PREFIX SUFFIX STYLE NAME FOLDER [OPTION...] COMMAND...
# Asks a program for its cases, and runs each as a test of its own through run-test.sh.
# STYLE is doctest, catch2, catch3 or gtest. After gtest, ",types" and ",values" put those into the names of
# parameterised cases in place of their numbers.

_runner=${0%/*}/run-test.sh _log=$1 _tests=$2 _labels=$3 _prefix=$4 _suffix=$5 _style=$6 _name=$7 _folder=$8
shift 8
_logs=$_log,cases
mkdir -p "$_logs" && : >"$_logs/.verdicts" || exit

# These turn a listing into two lines for each case: the argument that picks it, and its name.
gtest_cases() {
  LC_ALL=C awk -v pretty="$_style" '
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
      print "--gtest_filter=" suite $1; print label "." name type
    }'
}

doctest_cases() {
  LC_ALL=C sed -e '/^=*$/d' -e '/^\[doctest\] /d' -e 'h; s/,/\\,/g; s/^/--test-case=/; G'
}

catch_cases() {
  LC_ALL=C sed -e '/^$/d' -e 'h; s/[][\\,]/\\&/g; G'
}

case $_style in
  gtest*) _list=--gtest_list_tests _read=gtest_cases ;;
  doctest) _list=--list-test-cases _read=doctest_cases ;;
  catch2) _list=--list-test-names-only _read=catch_cases ;;
  catch3) _list='--list-tests --verbosity quiet' _read=catch_cases ;;
esac
sh "$_runner" "$_logs/list" . "$_labels" "$_name" "$_folder" "$@" $_list >"$_logs/.listing"
[ ! -f "$_logs/list" ] || $_read <"$_logs/list" >"$_logs/.cases"

if [ ! -s "$_logs/.cases" ]; then
  # The program could not be asked, or has no cases; only the first is worth a verdict.
  grep -v '^PASS ' "$_logs/.verdicts" >>"${_log%/*}/.verdicts" && cat "$_logs/.listing"
  exit 0
fi

case $_style in gtest*) set -- --skip '\\[  SKIPPED \\]' "$@" ;; esac
_count=0
while IFS= read -r _pick && IFS= read -r _case; do
  _count=$((_count + 1))
  case $_pick in --gtest_filter=DISABLED_* | --gtest_filter=*[./]DISABLED_*) _disabled=--disabled ;; *) _disabled='' ;; esac
  sh "$_runner" "$_log,$_count" "$_tests" "$_labels" "$_prefix$_case$_suffix" "$_folder" $_disabled "$@" "$_pick" </dev/null
done <"$_logs/.cases"
