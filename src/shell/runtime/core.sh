# Ends the script with a message.
die() {
  printf '%s: error: %s\n' "${0##*/}" "$1" >&2
  exit 1
}

# Prepares the shell and reads the command line: folders and tools as name=value, then variables as -DNAME=VALUE.
# Text is bytes, nothing is globbed, and words are split only at a control character that lists print between items.
start() {
  _locale=${LC_ALL+=$LC_ALL}
  export LC_ALL=C
  set -f
  separator=$(printf '\037')
  newline='
'
  blanks=$(printf ' \t\n\v\f\r')
  IFS=$separator
  support_dir=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
  for _argument; do
    case $_argument in
      -P) break ;;
      -D*) define "${_argument#-D}" ;;
      source_dir=* | build_dir=* | prefix_dir=* | make_*=*) eval "${_argument%%=*}=\${_argument#*=}" ;;
    esac
  done
}

# NAME=VALUE or NAME:TYPE=VALUE. A value loses its trailing blanks, and single quotes around it.
define() {
  shell_name "${1%%[:=]*}"
  _value=${1#*=}
  while :; do
    case $_value in *"$newline" | *[!"$blanks"] | '' | ?) break ;; esac
    _value=${_value%?}
  done
  case $_value in \'*\') _value=${_value#?} _value=${_value%?} ;; esac
  eval "$_name=\$_value"
}

# Sets _name to the shell variable that holds a variable of the script.
shell_name() {
  _name=v_ _rest=$1
  while :; do
    _name=$_name${_rest%%[!A-Za-z0-9_]*}
    case $_rest in *[!A-Za-z0-9_]*) ;; *) return 0 ;; esac
    _rest=${_rest#"${_rest%%[!A-Za-z0-9_]*}"}
    _name=${_name}_$(printf %02x "'$_rest")_
    _rest=${_rest#?}
  done
}

# Sets CMAKE_ARGC and CMAKE_ARGV0, CMAKE_ARGV1 and so on.
number_arguments() {
  while [ "${1#-}" = "$1" ]; do shift; done
  v_CMAKE_ARGC=0
  for _argument in cmake "$@"; do
    eval "v_CMAKE_ARGV$v_CMAKE_ARGC=\$_argument"
    v_CMAKE_ARGC=$((v_CMAKE_ARGC + 1))
  done
}

# Runs a command and leaves all that it prints in REPLY, trailing newlines too.
capture() {
  REPLY=$("$@" && printf .) || die "$1 failed"
  REPLY=${REPLY%.}
}

# awk_on TEXT PROGRAM [A [B]] runs an awk program with the text in `text` and the other arguments in `a` and `b`.
awk_on() {
  printf %s "$3" "$4" "$1" . | awk -v RS='\037' -v a="${#3}" -v b="${#4}" '
    { input = input (NR > 1 ? RS : "") $0 }
    END {
      text = substr(input, a + b + 1, length(input) - a - b - 1)
      b = substr(input, a + 1, b + 0)
      a = substr(input, 1, a + 0)
      '"$2"'
    }'
}

# join_with GLUE WORD...
join_with() {
  _glue=$1 REPLY=$2
  [ $# -gt 2 ] || return 0
  shift 2
  for _word; do REPLY=$REPLY$_glue$_word; done
}

# Prints the items of a list, empty ones too, for the caller's shell to split into words.
all_items() {
  case $1 in
    '') ;;
    *"$separator"*)
      kill $$
      die "a list holds the control character 0x1f"
      ;;
    *[][\\]*)
      awk_on "$1" '
        count = split(text, piece, /[;]/)
        for (i = 1; i <= count; i++) {
          item = piece[i]
          depth += gsub(/\[/, "[", item) - gsub(/\]/, "]", item)
          escaped = i < count && sub(/\\$/, "", item)
          printf "%s%s", item, (i < count && (escaped || depth) ? ";" : RS)
        }'
      ;;
    *)
      _list="$1;" IFS=';'
      printf "%s$separator" $_list
      IFS=$separator
      ;;
  esac
}

# The same without empty items: the arguments that an unquoted value stands for.
items() {
  case $1 in *[\;"$separator"]*) set -- $(all_items "$1") ;; esac
  for _item; do [ -z "$_item" ] || printf "%s$separator" "$_item"; done
}

# Prints the words of a setting of the Makefile, such as CC="ccache gcc", in the same way.
setting_words() {
  eval "set -- $1"
  for _item; do printf "%s$separator" "$_item"; done
}

# Stops unless a value is exactly one argument.
expect_one() {
  case $1 in '' | *\;*) die "expected one value, but got \"$1\"" ;; esac
}

# Stops if a macro's argument would change by being read a second time.
expect_plain() {
  case $1 in *\\* | *\$\{* | *\$ENV\{*) die "a macro cannot take the argument \"$1\"" ;; esac
}

# Leaves in REPLY the variable whose name is given. Fails if it is not set.
look_up() {
  shell_name "$1"
  eval "REPLY=\$$_name; [ -n \"\${$_name+set}\" ]" && return
  case $1 in
    CMAKE_SOURCE_DIR | CMAKE_BINARY_DIR | CMAKE_CURRENT_SOURCE_DIR | CMAKE_CURRENT_BINARY_DIR) REPLY=$PWD ;;
    UNIX | CMAKE_HOST_UNIX) REPLY=1 ;;
    CMAKE_COMMAND | CMAKE_C????_COMMAND | CMAKE_CURRENT_* | CMAKE_SCRIPT_MODE_FILE | CMAKE_ROOT | ENV\{* | \
      CMAKE_VERSION | CMAKE_M??OR_VERSION | CMAKE_PATCH_VERSION | CMAKE_HOST_SYSTEM_NAME)
      die "$1 cannot be read through another variable"
      ;;
    *) return 1 ;;
  esac
}

# assign NAME [VALUE] sets or unsets the variable whose name is given.
assign() {
  case $1 in WIN32 | CMAKE_HOST_WIN32 | MSVC | UNIX | CMAKE_CURRENT_*_DIR | ENV\{*) die "$1 cannot be set this way" ;; esac
  shell_name "$1"
  localize "$_name"
  if [ $# -gt 1 ]; then eval "$_name=\$2"; else unset "$_name"; fi
}

# Opens the scope of a function, in which it changes the shell variables named.
enter_scope() {
  _depth=$((${_depth:-0} + 1))
  eval "_locals$_depth="
  localize "$@"
}

# Saves shell variables, unless that was done before, for the end of the current scope.
localize() {
  [ "${_depth:-0}" -gt 0 ] || return 0
  for _local; do
    eval "[ -z \"\${_saved${_depth}_$_local+set}\" ]" || continue
    eval "_saved${_depth}_$_local=\${$_local+=\$$_local} _locals$_depth=\$_locals$_depth\$_local\$separator"
  done
}

leave_scope() {
  eval "set -- \$_locals$_depth"
  for _local; do
    eval "_value=\$_saved${_depth}_$_local"
    if [ -n "$_value" ]; then eval "$_local=\${_value#=}"; else unset "$_local"; fi
    unset "_saved${_depth}_$_local"
  done
  _depth=$((_depth - 1))
}

# assign_in_caller NAME [VALUE] sets or unsets a variable once the current function has returned.
assign_in_caller() {
  [ "${_depth:-0}" -gt 0 ] || return 0
  shell_name "$1"
  localize "$_name"
  eval "_saved${_depth}_$_name=\${2+=\$2}"
}

# bind_arguments NAMED ARGUMENT... sets ARGC, ARGV, ARGN and ARGV0, ARGV1 and so on for a function.
bind_arguments() {
  _named=$1 _index=0
  shift
  assign ARGC $#
  for _argument; do
    assign "ARGV$_index" "$_argument"
    _index=$((_index + 1))
  done
  join_with ';' "$@"
  assign ARGV "$REPLY"
  shift "$_named"
  join_with ';' "$@"
  assign ARGN "$REPLY"
}

# parse_arguments PREFIX OPTIONS SINGLE MULTIPLE ARGUMENT... sorts arguments into variables by their keywords.
parse_arguments() {
  _prefix=$1 _options=";$2;" _single=";$3;" _multiple=";$4;" _keyword=UNPARSED_ARGUMENTS _waiting='' _missing=''
  for _word in $(items "$2"); do assign "${_prefix}_$_word" FALSE; done
  for _word in $(items "$3;$4;UNPARSED_ARGUMENTS;KEYWORDS_MISSING_VALUES"); do assign "${_prefix}_$_word"; done
  shift 4
  for _argument; do
    case $_options$_single$_multiple in
      *";${_argument:-;;;;};"*)
        _missing="$_missing;$_waiting" _keyword=$_argument _waiting=$_argument
        case $_options in *";$_argument;"*)
          assign "${_prefix}_$_argument" TRUE
          _keyword=UNPARSED_ARGUMENTS _waiting=''
          ;;
        esac
        continue
        ;;
    esac
    _waiting=''
    case $_single in
      *";$_keyword;"*)
        assign "${_prefix}_$_keyword" "$_argument"
        _keyword=UNPARSED_ARGUMENTS
        ;;
      *)
        replace_text ';' '\;' "$_argument"
        _argument=$REPLY
        look_up "${_prefix}_$_keyword" && REPLY="$REPLY;"
        assign "${_prefix}_$_keyword" "$REPLY$_argument"
        ;;
    esac
  done
  join_with ';' $(items "$_missing;$_waiting" | tr "$separator" '\n' | sort -u | tr '\n' "$separator")
  [ -z "$REPLY" ] || assign "${_prefix}_KEYWORDS_MISSING_VALUES" "$REPLY"
}

# parse_function_arguments SKIPPED PREFIX OPTIONS SINGLE MULTIPLE does the same with those of the current function.
parse_function_arguments() {
  _index=$1
  shift
  while [ "$_index" -lt "$v_ARGC" ]; do
    look_up "ARGV$_index"
    set -- "$@" "$REPLY"
    _index=$((_index + 1))
  done
  parse_arguments "$@"
}

# Sets a variable of the environment. An empty value creates none.
set_environment() {
  if [ -n "$2" ] || eval "[ -n \"\${$1+set}\" ]"; then export "$1=$2"; fi
}

# print_line TEXT...
print_line() {
  printf %s "$@" "$newline"
}
