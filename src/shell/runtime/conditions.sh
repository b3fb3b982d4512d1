# Whether a variable with this value counts as true.
is_true() {
  case $1 in
    '' | 0 | [Nn] | [Nn][Oo] | [Oo][Ff][Ff] | [Ff][Aa][Ll][Ss][Ee] | [Ii][Gg][Nn][Oo][Rr][Ee]) return 1 ;;
    NOTFOUND | *-NOTFOUND) return 1 ;;
  esac
}

# Whether a word is true by itself: ON and its like, or a number other than zero.
is_true_word() {
  case $1 in
    [Yy] | [Yy][Ee][Ss] | [Oo][Nn] | [Tt][Rr][Uu][Ee]) ;;
    *[0-9]*) awk_on "$1" 'exit !(text ~ /^[ \t\n]*[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?$/ && text + 0)' ;;
    *) return 1 ;;
  esac
}

# Whether a word is the name of a variable that is true.
names_true() {
  is_true "$1" && look_up "$1" && is_true "$REPLY"
}

# Leaves in REPLY the variable that a word names, or else the word.
value_or_word() {
  look_up "$1" || REPLY=$1
}

# is_like TEXT PATTERN
is_like() {
  case $1 in $2) ;; *) return 1 ;; esac
}

# compare_numbers A -lt B. Every relation is false unless both start with a number.
compare_numbers() {
  case "$1 $3" in
    ' '* | *' ' | *[!0-9\ ]* | *' '*' '* | ??????????????????*)
      set -- "$2" $(order_of_numbers "$1" "$3")
      [ $# = 2 ] && test "$2" "$1" 0
      ;;
    *) test "$@" ;;
  esac
}

# Prints -1, 0 or 1; nothing unless both start with a number.
order_of_numbers() {
  awk -- '
    function value_of(word, sum, i) {
      if (word !~ /^0[xX]/) return word + 0
      for (i = 3; substr(word, i, 1) ~ /[0-9a-fA-F]/; i++)
        sum = sum * 16 + index("123456789abcdef", tolower(substr(word, i, 1)))
      return sum + 0
    }
    BEGIN {
      for (i = 1; i <= 2; i++) if (ARGV[i] !~ /^[ \t\n]*[-+]?[.]?[0-9]/) exit
      print (value_of(ARGV[1]) > value_of(ARGV[2])) - (value_of(ARGV[1]) < value_of(ARGV[2]))
    }' "$1" "$2"
}

# compare_strings A -lt B
compare_strings() {
  test "$(awk_on "" 'print (a > b) - (a < b)' "$1" "$3")" "$2" 0
}

# compare_versions A -lt B
compare_versions() {
  _left=${1%%[!0-9.]*} _right=${3%%[!0-9.]*}
  while [ -n "$_left$_right" ] && [ "0${_left%%.*}" -eq "0${_right%%.*}" ]; do
    _left=${_left#"${_left%%.*}"} _left=${_left#.} _right=${_right#"${_right%%.*}"} _right=${_right#.}
  done
  test "0${_left%%.*}" "$2" "0${_right%%.*}"
}

# is_in_list WORD LIST
is_in_list() {
  for _item in $(all_items "$2"); do [ "$_item" != "$1" ] || return 0; done
  return 1
}

# True also when either file is missing, or both are equally old.
is_newer() {
  [ ! -e "$1" ] || [ ! -e "$2" ] || [ -z "$(find -L "$2" -prune -newer "$1")" ]
}
