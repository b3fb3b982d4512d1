# Leaves in REPLY the first of the programs that is on PATH. Fails if none is.
find_program() {
  for _program; do
    case $_program in */*) _rest=: ;; *) _rest=$PATH: ;; esac
    while [ -n "$_rest" ]; do
      REPLY=${_rest%%:*} _rest=${_rest#*:}
      REPLY=${REPLY:+${REPLY%/}/}$_program
      if [ -f "$REPLY" ] && [ -x "$REPLY" ]; then return 0; fi
    done
  done
  return 1
}

# execute [OPTION...] -- COMMAND... runs a command, or a pipeline with "$separator" between its commands.
#   --in FOLDER                      where to run, and where the files below are
#   --timeout SECONDS
#   --stdin, --stdout, --stderr FILE
#   --keep-stdout, --keep-stderr     leave that stream in process_output or process_error
#   --merge                          send the errors where the output goes
# The exit status, or the reason why there is none, is left in process_result; those of all commands in process_results.
execute() {
  if [ -z "$_scratch" ]; then
    _scratch=$(mktemp -d) || exit 1
    trap 'rm -rf "$_scratch"' EXIT
    trap 'exit 1' HUP INT TERM
  fi
  _folder=. _redirect='' _pipeline='run_stage 1' _stages=1 _index=0 _kept='' _timeout=''
  while [ "$1" != -- ]; do
    case $1 in
      --in) _folder=${2:-.} && shift ;;
      --timeout) _timeout=$2 && shift ;;
      --stdin) _stdin=$2 _redirect=$_redirect${2:+' <"$_stdin"'} && shift ;;
      --stdout) _stdout=$2 _redirect=$_redirect${2:+' >"$_stdout"'} && shift ;;
      --stderr) _stderr=$2 _redirect=$_redirect${2:+' 2>"$_stderr"'} && shift ;;
      --keep-stdout) _redirect=$_redirect' >"$_scratch/output"' _kept=${_kept}output$separator ;;
      --keep-stderr) _redirect=$_redirect' 2>"$_scratch/error"' _kept=${_kept}error$separator ;;
      --merge) _redirect=$_redirect' 2>&1' ;;
    esac
    shift
  done
  shift
  for _word; do
    _index=$((_index + 1))
    case $_word in
      "$separator") _stages=$((_stages + 1)) _pipeline="$_pipeline | run_stage $_stages" ;;
      COMMAND | WORKING_DIRECTORY | TIMEOUT | RESULT*_VARIABLE | INPUT_FILE | OUTPUT_FILE | ERROR_FILE | \
        OUTPUT_VARIABLE | ERROR_VARIABLE | OUTPUT_QUIET | ERROR_QUIET) die "the keyword $_word came out of a variable" ;;
      *) _pipeline="$_pipeline \"\${$_index}\"" ;;
    esac
  done
  for _stream in $_kept; do : >"$_scratch/$_stream"; done
  for _stage in $(range 1 "$_stages"); do echo 'No such file or directory' >"$_scratch/result$_stage"; done
  (CDPATH='' cd -- "$_folder" 2>/dev/null && eval "{ $_pipeline; } $_redirect")
  collect_results
}

# Takes the arguments of execute_process as they are, for a call whose keywords come out of a variable.
execute_with_keywords() {
  _keyword='' _has_command='' _WORKING_DIRECTORY='' _TIMEOUT='' _INPUT_FILE='' _RESULT_VARIABLE='' _RESULTS_VARIABLE=''
  _OUTPUT_FILE='' _OUTPUT_VARIABLE='' _OUTPUT_QUIET='' _OUTPUT_STRIP_TRAILING_WHITESPACE=''
  _ERROR_FILE='' _ERROR_VARIABLE='' _ERROR_QUIET='' _ERROR_STRIP_TRAILING_WHITESPACE=''
  for _word; do
    shift
    case $_word in
      COMMAND)
        [ -z "$_has_command" ] || set -- "$@" "$separator"
        _keyword=COMMAND _has_command=1
        ;;
      WORKING_DIRECTORY | TIMEOUT | INPUT_FILE | RESULT_VARIABLE | RESULTS_VARIABLE | ENCODING | \
        OUTPUT_FILE | OUTPUT_VARIABLE | ERROR_FILE | ERROR_VARIABLE) _keyword=$_word ;;
      OUTPUT_QUIET | ERROR_QUIET | OUTPUT_STRIP_TRAILING_WHITESPACE | ERROR_STRIP_TRAILING_WHITESPACE)
        eval "_$_word=1 _keyword="
        ;;
      ECHO_OUTPUT_VARIABLE | ECHO_ERROR_VARIABLE | COMMAND_ECHO | COMMAND_ERROR_IS_FATAL | ENVIRONMENT | \
        ENVIRONMENT_MODIFICATION) die "the keyword $_word came out of a variable" ;;
      *)
        case $_keyword in
          '') die "execute_process does not know the argument $_word" ;;
          COMMAND) set -- "$@" "$_word" ;;
          *) eval "_$_keyword=\$_word _keyword=" ;;
        esac
        ;;
    esac
  done
  [ -n "$_has_command" ] || die "execute_process needs a COMMAND"
  _OUTPUT_FILE=${_OUTPUT_FILE:-${_OUTPUT_QUIET:+/dev/null}} _ERROR_FILE=${_ERROR_FILE:-${_ERROR_QUIET:+/dev/null}}
  _output_to=${_OUTPUT_FILE:-${_OUTPUT_VARIABLE:+=$_OUTPUT_VARIABLE}}
  _error_to=${_ERROR_FILE:-${_ERROR_VARIABLE:+=$_ERROR_VARIABLE}}
  case $_error_to in
    '') set -- -- "$@" ;;
    "$_output_to") set -- --merge -- "$@" ;;
    "$_ERROR_FILE") set -- --stderr "$_ERROR_FILE" -- "$@" ;;
    *) set -- --keep-stderr -- "$@" ;;
  esac
  if [ "$_output_to" = "$_OUTPUT_FILE" ]; then set -- --stdout "$_OUTPUT_FILE" "$@"; else set -- --keep-stdout "$@"; fi
  execute --in "$_WORKING_DIRECTORY" --timeout "$_TIMEOUT" --stdin "$_INPUT_FILE" "$@"
  keep_outcome "$_ERROR_VARIABLE" "$process_error" "$_ERROR_STRIP_TRAILING_WHITESPACE"
  keep_outcome "$_OUTPUT_VARIABLE" "$process_output" "$_OUTPUT_STRIP_TRAILING_WHITESPACE"
  keep_outcome "$_RESULT_VARIABLE" "$process_result"
  keep_outcome "$_RESULTS_VARIABLE" "$process_results"
}

# keep_outcome VARIABLE TEXT [STRIP] does nothing without a variable.
keep_outcome() {
  if [ -n "$3" ]; then strip_end "$2"; else REPLY=$2; fi
  [ -z "$1" ] || assign "$1" "$REPLY"
}

collect_results() {
  process_output='' process_error='' process_results=''
  for _stage in $(range 1 "$_stages"); do
    read -r process_result <"$_scratch/result$_stage"
    process_results=$process_results${process_results:+;}$process_result
  done
  for _stream in $_kept; do
    capture tr -d '\000' <"$_scratch/$_stream"
    replace_text "$(printf '\r')$newline" "$newline" "$REPLY"
    eval "process_$_stream=\$REPLY"
  done
}

# Only the shell's own notice tells a program that was killed from one that returned a status above 128.
run_stage() {
  _result=$_scratch/result$1
  shift
  if ! find_program "$1"; then
    case $1 in */*) [ ! -e "$1" ] || echo 'Permission denied' >"$_result" ;; esac
    return
  fi
  if [ "${_timeout:-0}" != 0 ]; then
    end_stage_when_late >/dev/null 2>&1 &
    _watcher=$!
    set -- sh -c 'echo $$ >"$0" && exec "$@"' "$_result.pid" "$@"
  fi
  {
    (
      if [ -n "$_locale" ]; then LC_ALL=${_locale#=}; else unset LC_ALL; fi
      exec "$@" 2>&3 3>&-
    )
    _status=$?
  } 3>&2 2>"$_result"
  [ -z "$_watcher" ] || { kill "$_watcher" && wait "$_watcher"; } 2>/dev/null
  if [ -f "$_result.late" ]; then
    rm "$_result.late"
    _status='Process terminated due to timeout'
  elif [ "$_status" -gt 128 ] && [ -s "$_result" ]; then
    case $(kill -l "$_status") in
      SEGV) _status='Segmentation fault' ;;
      ABRT) _status='Subprocess aborted' ;;
      KILL) _status='Subprocess killed' ;;
      TERM) _status='Subprocess terminated' ;;
      FPE) _status='Floating-point exception' ;;
      ILL) _status='Illegal instruction' ;;
      BUS) _status='Bus error' ;;
      *) _status=SIG$(kill -l "$_status") ;;
    esac
  fi
  echo "$_status" >"$_result"
}

end_stage_when_late() {
  trap 'kill $!; exit' TERM
  sleep "$_timeout" &
  wait $! && : >"$_result.late" && kill -KILL "$(cat "$_result.pid")"
}

# Stops unless each of a list of results is 0.
expect_success() {
  case $1 in *[!0\;]*) die "a command failed: $1" ;; esac
}
