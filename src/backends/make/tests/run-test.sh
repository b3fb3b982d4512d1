#!/bin/sh
# run-test.sh LOG TESTS LABELS NAME FOLDER [OPTION...] COMMAND...
# Runs one test in FOLDER, unless the regular expressions TESTS and LABELS pass it over. Prints its verdict and adds
# that to .verdicts beside LOG. It exits with 0 whatever the verdict, so that make goes on to the other tests.
#
#   --label LABEL       --for NAME          it is also picked when the test NAME is, whose fixture it serves
#   --disabled          --cannot-run WHY    it is not started, and counts as skipped or as failed
#   --needs NAME        --needs-file FILE   it fails unstarted if the test NAME has failed, or FILE is missing
#   --pass REGEX        --fail REGEX        its output decides; any one --pass is enough, whatever the exit status
#   --skip REGEX        --skip-status N     it counts as skipped
#   --will-fail                             passing and failing trade places; a crash or timeout still fails
#   --timeout SECONDS

case $1 in /*) _log=$1 ;; *) _log=$PWD/$1 ;; esac
_tests=$2 _wanted_labels=$3 _name=$4 _folder=$5 _verdicts=${_log%/*}/.verdicts
shift 5
_names=$_name _labels='' _pass='' _fail='' _skip='' _skip_status='' _will_fail='' _timeout='' _unfit='' _disabled=''
_newline='
'

finish() {
  printf '%s %s\n' "$1" "$_name" >>"$_verdicts"
  if [ "$1" = FAIL ] && [ -s "$_log" ]; then awk 1 "$_log"; fi
  printf '%s %s%s\n' "$1" "$_name" "${2:+ ($2)}"
  exit 0
}

output_matches() {
  [ -n "$1" ] && LC_ALL=C tr -d '\000' <"$_log" | LC_ALL=C awk -v pattern="${1#|}" -v RS='\001' '
    { text = text $0 }
    END { gsub(/\r\n/, "\n", text); exit text !~ pattern }'
}

# The command may start with env and its arguments.
program_exists() {
  if [ "$1" = env ]; then
    shift
    while :; do case $1 in -u) shift 2 ;; *=*) shift ;; *) break ;; esac; done
  fi
  case $1 in '') ;; */*) [ -f "$1" ] && [ -x "$1" ] ;; *) command -v "$1" >/dev/null ;; esac
}

# Each process is stopped before its children are listed, so that it starts no more.
kill_tree() {
  kill -STOP "$1"
  for _child in $(ps -A -o pid -o ppid | awk -v parent="$1" '$2 == parent { print $1 }'); do kill_tree "$_child"; done
  kill -KILL "$1"
}

watch_clock() {
  trap 'kill $!; exit' TERM
  sleep "$_timeout" &
  wait $!
  trap '' TERM
  : >"$_log,late"
  kill_tree "$(cat "$_log,pid")"
}

CDPATH='' cd -- "$_folder" 2>/dev/null || _unfit="there is no folder $_folder"
while :; do
  case $1 in
    --label) _labels=$_labels$2$_newline && shift ;;
    --for) _names=$_names$_newline$2 && shift ;;
    --disabled) _disabled=1 ;;
    --cannot-run) _unfit=$2 && shift ;;
    --needs) grep -Fqx -e "FAIL $2" "$_verdicts" && _unfit="$2 failed"; shift ;;
    --needs-file) [ -e "$2" ] || _unfit="there is no file $2"; shift ;;
    --pass) _pass="$_pass|$2" && shift ;;
    --fail) _fail="$_fail|$2" && shift ;;
    --skip) _skip="$_skip|$2" && shift ;;
    --skip-status) _skip_status=$2 && shift ;;
    --will-fail) _will_fail=1 ;;
    --timeout) _timeout=$2 && shift ;;
    *) break ;;
  esac
  shift
done

printf '%s\n' "$_names" | grep -Eq -e "$_tests" || exit 0
[ -z "$_wanted_labels" ] || printf %s "$_labels" | grep -Eq -e "$_wanted_labels" || exit 0
[ -z "$_disabled" ] || finish SKIP disabled
[ -z "$_unfit" ] || finish FAIL "not run: $_unfit"
program_exists "$@" || finish FAIL "not run: its program is missing"

if [ -n "$_timeout" ]; then
  watch_clock >/dev/null 2>&1 &
  _watcher=$!
fi
# Only the shell's own notice tells a program that was killed from one that returned a status above 128.
{
  sh -c 'echo $$ >"$0,pid" && exec "$@" >"$0" 2>&1' "$_log" "$@" </dev/null
  _status=$?
} 2>"$_log,notice"
[ -z "$_timeout" ] || { kill "$_watcher" && wait "$_watcher"; } 2>/dev/null
_killed=''
if [ "$_status" -gt 128 ] && [ -s "$_log,notice" ]; then _killed="killed by SIG$(kill -l "$_status")"; fi
if [ -f "$_log,late" ]; then _killed="timed out after $_timeout s"; fi
rm -f "$_log,pid" "$_log,notice" "$_log,late"

[ -z "$_killed" ] || finish FAIL "$_killed"
if [ "$_status" = "$_skip_status" ] || output_matches "$_skip"; then finish SKIP; fi
_fault=''
if output_matches "$_fail"; then
  _fault='its output shows a failure'
elif [ -n "$_pass" ]; then
  output_matches "$_pass" || _fault='the expected output is missing'
elif [ "$_status" != 0 ]; then
  _fault="exit status $_status"
fi
case $_will_fail,$_fault in
  , | 1,?*) finish PASS ;;
  1,) finish FAIL 'it was meant to fail' ;;
  *) finish FAIL "$_fault" ;;
esac
