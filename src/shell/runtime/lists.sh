# The items of a list as list operations see them. A script written for an old CMake skips the empty ones.
list_items() {
  if [ -n "$skip_empty_items" ]; then items "$1"; else all_items "$1"; fi
}

# Leaves the same in _items, and for a plain list needs no subshell: scripts often index a list in a loop.
split_list() {
  case $1 in
    '' | *[][\\"$separator"]* | \;* | *\;\;* | *\;) _items=$(list_items "$1") ;;
    *)
      IFS=';'
      set -- $1
      IFS=$separator
      _items="$*"
      ;;
  esac
}

# list_position INDEX COUNT leaves in _position the place of an index, which may count from the end.
list_position() {
  case ${1#[-+]} in '' | *[!0-9]*) die "\"$1\" is not an index" ;; esac
  calculate "$1"
  _position=$((REPLY < 0 ? REPLY + $2 : REPLY))
  [ "$_position" -ge 0 ] && [ "$_position" -lt "$(($2 + ${3:-0}))" ] || die "the list has no index $1"
}

list_length() {
  split_list "$1"
  set -- $_items
  REPLY=$#
}

# list_append LIST ITEM...
list_append() {
  [ -n "$1" ] || shift
  join_with ';' "$@"
}

# list_prepend LIST ITEM...
list_prepend() {
  _list=$1
  shift
  join_with ';' "$@" ${_list:+"$_list"}
}

# list_get LIST INDEX...
list_get() {
  _list=$1 _found=''
  shift
  _indexes="$*"
  split_list "$_list"
  set -- $_items
  for _index in $_indexes; do
    list_position "$_index" $#
    eval "_found=\$_found\;\${$((_position + 1))}"
  done
  REPLY=${_found#;}
}

# list_join LIST GLUE
list_join() {
  join_with "$2" $(list_items "$1")
}

# list_find LIST ITEM
list_find() {
  REPLY=0
  for _item in $(list_items "$1"); do
    [ "$_item" != "$2" ] || return 0
    REPLY=$((REPLY + 1))
  done
  REPLY=-1
}

# list_slice LIST BEGIN LENGTH
list_slice() {
  _begin=$2 _length=$3 _found=''
  set -- $(list_items "$1")
  [ $# = 0 ] || { [ "$_begin" -ge 0 ] && [ "$_begin" -lt $# ] && [ "$_length" -ge -1 ] && shift "$_begin"; } ||
    die "the sublist $_begin, $_length is out of range"
  for _item; do
    [ "$_length" != 0 ] || break
    _found="$_found;$_item" _length=$((_length - 1))
  done
  REPLY=${_found#;}
}

# list_insert LIST INDEX ITEM...
list_insert() {
  _list=$1 _index=$2 _found=''
  shift 2
  join_with ';' "$@"
  _new=$REPLY
  set -- $(list_items "$_list")
  list_position "$_index" $# 1
  while [ "$_position" -gt 0 ]; do
    _found="$_found$1;" _position=$((_position - 1))
    shift
  done
  join_with ';' "$_found$_new" "$@"
}

# list_remove LIST ITEM...
list_remove() {
  _list=$1 _found=''
  shift
  join_with ';' "$@"
  _unwanted=$separator$(all_items "$REPLY;")
  for _item in $(list_items "$_list"); do
    case $_item in '') case ";$REPLY;" in *';;'*) [ $# = 0 ] || continue ;; esac ;; esac
    case $_unwanted in *"$separator${_item:-$separator$separator}$separator"*) ;; *) _found="$_found;$_item" ;; esac
  done
  REPLY=${_found#;}
}

# list_remove_at LIST INDEX...
list_remove_at() {
  _list=$1 _unwanted=' ' _found='' _count=0
  shift
  _indexes="$*"
  set -- $(list_items "$_list")
  for _index in $_indexes; do
    list_position "$_index" $#
    _unwanted="$_unwanted$_position "
  done
  for _item; do
    case $_unwanted in *" $_count "*) ;; *) _found="$_found;$_item" ;; esac
    _count=$((_count + 1))
  done
  REPLY=${_found#;}
}

# list_pop list_items|reversed_items LIST COUNT leaves the first COUNT of those in _popped1 and so on, and the rest in REPLY.
list_pop() {
  _order=$1 _count=$3
  set -- $($_order "$2")
  for _index in $(range 1 "$_count"); do
    unset "_popped$_index"
    [ $# = 0 ] || { eval "_popped$_index=\$1" && shift; }
  done
  if [ "$_order" = list_items ]; then join_with ';' "$@"; else join_reversed "$@"; fi
}

reversed_items() {
  REPLY=''
  for _item in $(list_items "$1"); do REPLY=$_item$separator$REPLY; done
  printf %s "$REPLY"
}

join_reversed() {
  REPLY=''
  for _item; do REPLY=";$_item$REPLY"; done
  REPLY=${REPLY#;}
}

list_unique() {
  join_with ';' $(list_items "$1" | awk -v RS='\037' -v ORS='\037' '!seen[$0]++')
}

list_reverse() {
  join_reversed $(list_items "$1")
}

# Newlines trade places with the separator, so that sort sees one item a line.
sort_items() {
  tr "$separator\\n" "\\n$separator" | sort "$@" | tr "$separator\\n" "\\n$separator"
}

list_sort() {
  join_with ';' $(list_items "$1" | sort_items)
}

# list_filter keep|drop LIST PATTERN
list_filter() {
  _found=$(list_items "$2" | select_items "$1" "$3") || exit 1
  join_with ';' $_found
}

# list_transform LIST FUNCTION [ARGUMENT...] puts in each item's place what the function replies for it.
list_transform() {
  _list=$1 _transformed=''
  shift
  for _each in $(list_items "$_list"); do
    "$@" "$_each"
    _transformed="$_transformed;$REPLY"
  done
  REPLY=${_transformed#;}
}

put_after() {
  REPLY=$2$1
}

put_before() {
  REPLY=$1$2
}

# Prints the numbers from START to STOP, a STEP apart.
range() {
  case "${1#-}${2#-}${3#-}" in '' | *[!0-9]*) kill $$ && die "the range $1, $2 is not made of numbers" ;; esac
  _number=$1 _step=${3:-0}
  [ "$_step" != 0 ] || _step=$(($1 > $2 ? -1 : 1))
  [ $((($2 - $1) * _step)) -ge 0 ] || { kill $$ && die "steps of $_step do not lead from $1 to $2"; }
  while [ $((_step > 0 ? _number <= $2 : _number >= $2)) = 1 ]; do
    printf "%s$separator" "$_number"
    _number=$((_number + _step))
  done
}
