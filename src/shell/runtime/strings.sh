# replace_text OLD NEW TEXT...
replace_text() {
  _old=$1 _new=$2
  shift 2
  join_with '' "$@"
  case $REPLY in *"$_old"*) [ -n "$_old" ] || return 0 ;; *) return 0 ;; esac
  capture awk_on "$REPLY" '
    for (i = 1; i <= length(a); i++) {
      c = substr(a, i, 1)
      pattern = pattern (index("\\^[]", c) ? "\\" c : "[" c "]")
    }
    count = split(text, piece, pattern)
    for (i = 1; i <= count; i++) printf "%s%s", (i > 1 ? b : ""), piece[i]' "$_old" "$_new"
}

lower_case() {
  capture awk_on "$1" 'printf "%s", tolower(text)'
}

upper_case() {
  capture awk_on "$1" 'printf "%s", toupper(text)'
}

text_length() {
  REPLY=${#1}
}

# substring TEXT BEGIN LENGTH
substring() {
  REPLY=$(awk_on "$1" '
    if (a + 0 < 0 || a + 0 > length(text) || b + 0 < -1) exit 1
    printf "%s.", substr(text, a + 1, b + 0 < 0 ? length(text) : b + 0)' "$2" "$3") ||
    die "the substring $2, $3 is out of range"
  REPLY=${REPLY%.}
}

strip_end() {
  REPLY=$1
  while :; do
    case $REPLY in *["$blanks"]) REPLY=${REPLY%?} ;; *) return 0 ;; esac
  done
}

strip_ends() {
  strip_end "${1#"${1%%[!"$blanks"]*}"}"
}

# find_text TEXT WANTED [REVERSE]
find_text() {
  REPLY=-1
  case $1 in *"$2"*) ;; *) return 0 ;; esac
  if [ -n "$3" ]; then REPLY=${1%"$2"*}; else REPLY=${1%%"$2"*}; fi
  REPLY=${#REPLY}
}

# repeat_text TEXT COUNT
repeat_text() {
  case $2 in '' | *[!0-9]*) die "\"$2\" is not a count" ;; esac
  capture awk_on "$1" 'for (i = 0; i < a + 0; i++) printf "%s", text' "$2"
}

c_identifier() {
  capture awk_on "$1" 'gsub(/[^A-Za-z0-9_]/, "_", text); printf "%s%s", (text ~ /^[0-9]/ ? "_" : ""), text'
}

hex_of_input() {
  od -An -v -tx1 | tr -d ' \t\n'
}

hex_of_text() {
  REPLY=$(printf %s "$1" | hex_of_input)
}

# characters CODE...
characters() {
  capture printf "$(printf '\\%03o' "$@")"
}

# hash_of_text ALGORITHM TEXT
hash_of_text() {
  REPLY=$(printf %s "$2" | sh "$support_dir/checksum.sh" "$1" -) || exit 1
  REPLY=${REPLY%% *}
}

# timestamp FORMAT [-u]. SOURCE_DATE_EPOCH stands in for the clock.
timestamp() {
  if [ -z "$SOURCE_DATE_EPOCH" ]; then
    REPLY=$(date $2 "+$1")
  else
    REPLY=$(date $2 -d "@$SOURCE_DATE_EPOCH" "+$1" 2>/dev/null || date $2 -r "$SOURCE_DATE_EPOCH" "+$1")
  fi
}

# calculate EXPRESSION [FORMAT]. The shell would read 010 as octal, and a word as a variable.
calculate() {
  _expression=" $1"
  case $_expression in *[!0-9]0[0-9]* | *[!-+*/%\|\&^~\<\>\(\)0-9\ ]*)
    _expression=$(printf '%s\n' "$_expression" | tr '\t\n' '  ' | sed 's/\([^0-9a-fA-FxX]\)00*\([0-9]\)/\1\2/g')
    case $(printf '%s\n' "$_expression" | sed 's/0[xX][0-9a-fA-F][0-9a-fA-F]*/0/g') in
      *[!-+*/%\|\&^~\<\>\(\)0-9\ ]*) die "\"$1\" is not an expression" ;;
    esac
    ;;
  esac
  case $_expression in *[0-9]*) ;; *) die "\"$1\" is not an expression" ;; esac
  REPLY=$(($_expression))
  [ -z "$2" ] || REPLY=$(printf "$2" "$REPLY")
}

# split_command_line TEXT gives the list of words, reading quotes and backslashes.
split_command_line() {
  capture awk_on "$1" '
    for (i = 1; i <= length(text); i++) {
      c = substr(text, i, 1)
      if (!quote && c ~ /[ \t\r\n]/) { open = 0; continue }
      if (!open++ && words++) printf ";"
      if (c == "\\") c = substr(text, ++i, 1)
      else if (c == quote) c = quote = ""
      else if (!quote && (c == "\"" || c == "\047")) { quote = c; c = "" }
      printf "%s", (c == ";" ? "\\;" : c)
    }'
}

# run_regex ACTION PATTERN REPLACEMENT TEXT... leaves the result in REPLY, and the groups in CMAKE_MATCH_<n>.
run_regex() {
  _action=$1 _pattern=$2 _replacement=$3
  shift 3
  _answer=$(printf %s "$@" . | _PATTERN=$_pattern _REPLACEMENT=$_replacement \
    awk -v action="$_action" -v anchor="$regex_anchor" -f "$support_dir/regex.awk") || exit 1
  eval "set -- $_answer"
  REPLY=$1
  shift
  store_groups "$@"
  [ $# -gt 0 ]
}

store_groups() {
  _group=0 _highest=''
  while [ "$_group" -le "${v_CMAKE_MATCH_COUNT:--1}" ]; do
    eval "[ -z \"\$v_CMAKE_MATCH_$_group\" ]" || assign "CMAKE_MATCH_$_group" ''
    _group=$((_group + 1))
  done
  [ -z "${v_CMAKE_MATCH_COUNT+set}" ] || assign CMAKE_MATCH_COUNT 0
  _group=0
  for _text; do
    [ -z "$_text" ] || { assign "CMAKE_MATCH_$_group" "$_text" && _highest=$_group; }
    _group=$((_group + 1))
  done
  [ $# = 0 ] || assign CMAKE_MATCH_COUNT "$_highest"
}

# matches TEXT PATTERN
matches() {
  run_regex first "$2" '' "$1"
}

# regex_match PATTERN TEXT...
regex_match() {
  _pattern=$1
  shift
  run_regex first "$_pattern" '' "$@"
}

# regex_match_all PATTERN TEXT...
regex_match_all() {
  _pattern=$1
  shift
  run_regex all "$_pattern" '' "$@"
}

# regex_replace PATTERN REPLACEMENT TEXT...
regex_replace() {
  run_regex replace "$@"
}

# select_items keep|drop PATTERN filters what a list has printed.
select_items() {
  { cat && printf .; } | _PATTERN=$2 awk -v action="$1" -f "$support_dir/regex.awk"
}

# configure_text TEXT [@ONLY] [ESCAPE_QUOTES] fills in a template, line by line.
configure_text() {
  _output='' _at_only='' _escape=''
  case " $2 $3 " in *' @ONLY '*) _at_only=1 ;; esac
  case " $2 $3 " in *' ESCAPE_QUOTES '*) _escape=1 ;; esac
  while IFS='' read -r _line; do
    case $_line in *'#'*cmakedefine*) configure_definition ;; esac
    configure_references
    _output=$_output$_line$newline
  done <<TEMPLATE
$1
TEMPLATE
  REPLY=${_output%?}
}

configure_definition() {
  _head=${_line%%cmakedefine*} _tail=${_line#*cmakedefine}
  _indent=${_head##*#} _variable=${_tail#01}
  case $_indent in *[!"$blanks"]*) return ;; esac
  case $_variable in ["$blanks"]*) ;; *) return ;; esac
  _variable=${_variable#"${_variable%%[!"$blanks"]*}"} _variable=${_variable%%[!A-Za-z0-9_]*} _truth=0
  look_up "$_variable" && is_true "$REPLY" && _truth=1
  case $_truth$_tail in
    ?01*) _line="${_head}define${_tail#01} $_truth" ;;
    1*) _line="${_head}define$_tail" ;;
    *) _line="/* #undef $_variable */" ;;
  esac
}

# References nest, so what was read before each open one waits in the positional parameters.
configure_references() {
  _tail=$_line _line=''
  set --
  while _head=${_tail%%[@\$\}]*} _line=$_line$_head _tail=${_tail#"$_head"} && [ -n "$_tail" ]; do
    _variable=${_tail#?} _variable=${_variable%%[!A-Za-z0-9_/.+-]*} REPLY=''
    case $_at_only:$#:$_tail in
      *:*:"@${_variable:-@@}@"*) _tail=${_tail#@*@} && look_up "$_variable" ;;
      :*:'${'* | :*:'$ENV{'*)
        set -- "$_line" "${_tail%%\{*}" "$@"
        _line='' _tail=${_tail#*\{}
        ;;
      :[1-9]*:\}*)
        if [ "$2" = '$' ]; then look_up "$_line"; else REPLY=$(awk_on "$_line" 'printf "%s", ENVIRON[text]'); fi
        _line=$1 _tail=${_tail#?}
        shift 2
        ;;
      *) _line=$_line${_tail%"${_tail#?}"} _tail=${_tail#?} ;;
    esac
    [ -z "$_escape" ] || replace_text '"' '\"' "$REPLY"
    _line=$_line$REPLY
  done
  [ $# = 0 ] || die "a reference in the template is never closed"
}

# random_text LENGTH [ALPHABET]
random_text() {
  capture awk_on "${2:-abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789}" '
    count = split(a, numbers, " ")
    for (i = 1; i <= count; i++) printf "%s", substr(text, numbers[i] % length(text) + 1, 1)' \
    "$(od -An -v -tu2 -N "$(($1 * 2))" /dev/urandom)"
}
