# Asks the compiler what CMake's checks asked, and writes the answers as NAME=VALUE lines to FOLDER/answers.
#
#   sh probe.sh LIST FOLDER check|warn|trust
#
# LIST is shell code with one "check NAME WORD..." for each question. The words:
#
#   was=ANSWER       yes, no or a size: the answer to use under PROBES=trust
#   assume=ANSWER    the same, and the Makefile is right for this answer only
#   at=PLACE         where the question came from
#   language=CXX  flags=FLAGS  headers='a.h;b.h'    for the program that follows, which is one of
#     function=NAME  variable=NAME    does it link?
#     symbol=NAME    do the headers declare it, and does it link?
#     size=TYPE      sets NAME to the size, NAME_CODE to a #define, and HAVE_NAME or the variable in found=
#     [file=NAME] code=TEXT  source=PATH    does it build? These may be repeated.
#     nothing        can the headers be included?
#   link=none|C|CXX  link_flags=FLAGS  libs=FLAGS    by default it is linked in its own language
#   reject=REGEX     the answer is no if the compiler's messages match
#   run=success|status|output  args=WORDS            run it too, and answer with this
#   values=YES/NO    what NAME is set to; by default 1 and nothing. sets=nothing leaves it out.
#
# The program and the messages of check number N stay in FOLDER/N, and each yes leaves a file FOLDER/NAME.yes.

list=$1 folder=$2 mode=$3
case $list in */*) ;; *) list=./$list ;; esac
case $mode in check | warn | trust) ;; *) echo "PROBES must be check, warn or trust, not '$mode'" >&2 && exit 2 ;; esac
export LC_ALL=C
unset MAKEFLAGS MFLAGS
bad_flag='@FLAG_COMPLAINT@'
newline='
'

# Reads the words of a check into variables. add_program is called for each program among them.
read_words() {
  count=$((count + 1))
  name=$1 here=$folder/$count
  was= assume= at= language=C flags= headers= file= link= libs= reject= run= args= values=1/ sets= found=HAVE_$1
  link_flags= has_program= is_size=
  shift
  for word; do
    key=${word%%=*} value=${word#*=}
    case $key in
      function | variable | symbol | size | code | source) add_program && { test $language = none || has_program=1; } ;;
      reject) reject=${reject:+$reject$newline}$value ;;
      was | assume | at | language | flags | headers | file | link | link_flags | libs | run | args | values | sets | found)
        eval "$key=\$value" ;;
      *) echo "$list: the check $name has the unknown word '$word'" >&2 && exit 2 ;;
    esac
    test "$key" != size || is_size=1
  done
  test -n "$has_program" || { key=headers && add_program; }
}

program() {
  case $key in
    code) printf %s "$value" && return ;;
    source) printf '#include "%s"\n' "$value" && return ;;
  esac
  test -z "$headers" || printf '%s\n' "$headers" | tr ';' '\n' | sed 's/.*/#include <&>/'
  case $key in
    headers) echo 'int main(void) { return 0; }' && return ;;
    function)
      test $language != CXX || printf 'extern "C" '
      echo "char $value(void);" && use="probe_sum += $value();" ;;
    variable) echo "extern int $value;" && use="probe_sum += $value;" ;;
    symbol)
      use="probe_sum += ((int *)(&$value))[argc];"
      case $value in *::*) ;; *) use="#ifndef $value$newline$use$newline#endif" ;; esac ;;
    size)
      # The size is spelled out in the program's data, so nothing has to run.
      printf '%s\n' "enum { probe_size = sizeof($value) };" "static char probe_text[] = {'p', 'r', 'o', 'b', 'e', '='"
      printf ", (char)('0' + probe_size / %s %% 10)\n" 100000000 10000000 1000000 100000 10000 1000 100 10 1
      echo '};' && use='probe_sum += probe_text[argc];' ;;
  esac
  printf '%s\n' 'int main(int argc, char **argv) {' 'int probe_sum = argc;' '(void)argv;' "$use" 'return probe_sum;' '}'
}

choose_compiler() {
  if test "$1" = CXX; then compiler=$CXX user_flags=$CXXFLAGS suffix=cxx; else compiler=$CC user_flags=$CFLAGS suffix=c; fi
}

# Writes a program, and adds its compile to $build.
write_program() {
  units=$((units + 1))
  choose_compiler $language
  test $key != source || file=$units-${value##*/}
  eval "file$units=\$here/\${file:-src.$suffix}"
  program >"$here/${file:-src.$suffix}"
  file=
  test $language != none || return 0
  build="$build && $compiler $flags $CPPFLAGS $user_flags -o \"\$here/$units.o\" -c \"\$file$units\""
  objects="$objects \"\$here/$units.o\""
}

answer() {
  if test "$link" != none; then
    choose_compiler "${link:-$language}"
    build="$build && $compiler $link_flags $user_flags $LDFLAGS $objects -o \"\$here/probe\" $libs $LDLIBS"
  fi
  (eval "$build") >"$here/log" 2>&1 </dev/null || { echo no && return; }
  : >"$folder/works"
  if test -n "$reject" && grep -Eq -e "$reject" "$here/log"; then
    echo no
  elif test -n "$is_size"; then
    test -f "$here/probe" && set probe || set 1.o
    tr -c 'a-z0-9=' '\n' <"$here/$1" | sed -n 's/.*probe=\([0-9]\{9\}\).*/\1/p' | sed 's/^0*\(.\)/\1/;q'
  elif test -n "$run"; then
    (cd "$here" && eval "./probe $args" >stdout 2>stderr </dev/null) 2>/dev/null
    status=$?
    test $status -le 128 || test $status -ge 160 || status=FAILED_TO_RUN
    case $run in
      success) test $status = 0 && echo yes || echo no ;;
      status) echo "exit $status" ;;
      output) printf 'exit %s: ' $status && cat "$here/stdout" "$here/stderr" | tr '\n\0' '  ' && echo ;;
    esac
  else
    echo yes
  fi
}

# Every worker walks the whole list, and takes the checks whose folder it is the first to make.
ask() {
  test ! -d "$folder/$((count + 1))" && mkdir "$folder/$((count + 1))" 2>/dev/null || { count=$((count + 1)) && return; }
  units=0 build=: objects=
  read_words "$@"
  answer >"$here/answer"
}

report() {
  read_words "$@"
  got=${assume:-$was}
  test $mode = trust || IFS= read -r got <"$here/answer" || got=no
  if test -n "$assume" && test "$got" != "$assume"; then
    printf '%s: the Makefile assumes "%s" for %s, but this compiler answers "%s" (see %s)\n' \
      "$at" "$assume" "$name" "$got" "$here" >&2
    differs=1
  fi
  case $got/$name in yes/*/*) ;; yes/*) : >"$folder/$name.yes" ;; esac
  case $sets/$is_size/$got in
    nothing/*) ;;
    /1/no) printf '%s\n' "$name=" "$found=FALSE" "${name}_CODE=/* #undef $name */" ;;
    /1/*) printf '%s\n' "$name=$got" "$found=TRUE" "${name}_CODE=#define $name $got" ;;
    //yes) printf '%s\n' "$name=${values%/*}" ;;
    *) printf '%s\n' "$name=${values#*/}" ;;
  esac
}

# A compiler that cannot build anything would answer no to everything.
require_working_compiler() {
  echo 'int main(void) { return 0; }' >"$folder/empty.c"
  if test -n "$CC"; then choose_compiler C; else choose_compiler CXX; fi
  eval "$compiler $CPPFLAGS $user_flags $LDFLAGS \"\$folder/empty.c\" -o \"\$folder/empty\" $LDLIBS" >&2 && return
  echo 'The compiler cannot build an empty program. Correct its settings, or skip the probes with PROBES=trust.' >&2
  exit 1
}

mkdir -p "$folder" && rm -rf "$folder"/[0-9]* "$folder"/*.yes "$folder/works" "$folder/asked" || exit
if test $mode != trust; then
  add_program() { write_program; }
  check() { ask "$@"; }
  workers=$(getconf _NPROCESSORS_ONLN 2>/dev/null || nproc 2>/dev/null || echo 2)
  # Workers in the background do not hear Ctrl-C.
  started=
  trap 'kill $started 2>/dev/null; exit 130' INT TERM HUP
  while test $((workers -= 1)) -ge 0; do
    (count=0 && . "$list") &
    started="$started $!"
  done
  wait
  trap - INT TERM HUP
  test -f "$folder/works" || require_working_compiler
fi

add_program() { :; }
check() { report "$@"; }
count=0 differs=
. "$list" >"$folder/answers.new" || exit
if test -n "$differs" && test $mode = check; then
  echo 'Convert again with this compiler, or build anyway with PROBES=warn.' >&2
  exit 1
fi
cmp -s "$folder/answers.new" "$folder/answers" || cp "$folder/answers.new" "$folder/answers" || exit
mv "$folder/answers.new" "$folder/asked"
