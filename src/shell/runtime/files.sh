# The path with single forward slashes and none at its end.
tidy_path() {
  REPLY=$1
  case $REPLY in *\\*) replace_text \\ / "$REPLY" ;; esac
  while :; do
    case $REPLY in
      *//*) REPLY=${REPLY%%//*}/${REPLY#*//} ;;
      ?*/) REPLY=${REPLY%/} ;;
      *) return 0 ;;
    esac
  done
}

path_folder() {
  tidy_path "$1"
  case $REPLY in
    ?*/*) REPLY=${REPLY%/*} ;;
    /*) REPLY=/ ;;
    *) REPLY='' ;;
  esac
}

path_name() {
  REPLY=${1##*/}
}

path_extension() {
  REPLY=${1##*/}
  REPLY=${REPLY#"${REPLY%%.*}"}
}

path_last_extension() {
  REPLY=${1##*/}
  REPLY=${REPLY#"${REPLY%.*}"}
}

path_without_extension() {
  REPLY=${1##*/}
  REPLY=${REPLY%%.*}
}

path_without_last_extension() {
  REPLY=${1##*/}
  REPLY=${REPLY%.*}
}

# absolute_path PATH [BASE] collapses "." and ".." without asking the file system.
absolute_path() {
  case $1 in /*) _path=$1 ;; *) _path=${2:-.}/$1 ;; esac
  case $_path in /*) ;; *) _path=$PWD/$_path ;; esac
  REPLY='' IFS=/
  for _part in $_path; do
    case $_part in '' | .) ;; ..) REPLY=${REPLY%/*} ;; *) REPLY=$REPLY/$_part ;; esac
  done
  REPLY=${REPLY:-/} IFS=$separator
}

# real_path PATH [BASE] follows links too.
real_path() {
  absolute_path "$@"
  [ -e "$REPLY" ] || return 0
  while [ -h "$REPLY" ]; do absolute_path "$(readlink "$REPLY")" "$(cd -P "${REPLY%/*}/" && pwd)"; done
  absolute_path "${REPLY##*/}" "$(cd -P "${REPLY%/*}/" && pwd)"
}

# relative_path FROM TO
relative_path() {
  case $1:$2 in /*:/*) ;; *) die "a relative path is made from two absolute ones" ;; esac
  absolute_path "$1"
  _from=${REPLY%/}/ _up=''
  absolute_path "$2"
  REPLY=${REPLY%/}/
  while [ "${REPLY#"$_from"}" = "$REPLY" ]; do _from=${_from%/*/}/ _up=../$_up; done
  REPLY=${REPLY#"$_from"}
  REPLY=$_up${REPLY%/}
}

# A search path such as $PATH as a list.
search_path_as_list() {
  _found='' _rest=$1:
  while [ -n "$_rest" ]; do
    tidy_path "${_rest%%:*}"
    _found="$_found;$REPLY" _rest=${_rest#*:}
  done
  REPLY=${_found#;}
}

native_path() {
  replace_text : ';' "$1"
  while is_like "$REPLY" '*//*'; do replace_text // / "$REPLY"; done
}

expect_file() {
  [ -r "$1" ] && [ ! -d "$1" ] || die "cannot read $1"
}

# A carriage return at the end of a line is dropped.
read_file() {
  expect_file "$1"
  [ "$(tr -cd '\000' <"$1" | wc -c)" -eq 0 ] || die "$1 is not text"
  capture cat -- "$1"
  REPLY=${REPLY%"$(printf '\r')"}
  replace_text "$(printf '\r')$newline" "$newline" "$REPLY"
}

# read_hex FILE [OFFSET [LIMIT]]
read_hex() {
  expect_file "$1"
  REPLY=$(tail -c "+$((${2:-0} + 1))" <"$1" | od -An -v -tx1 ${3:+"-N$3"} | tr -d ' \t\n')
}

# read_strings FILE [PATTERN [COUNT]] gives the list of its lines. Bytes that are not printable ASCII end a line too.
read_strings() {
  expect_file "$1"
  _found=$({ tr -d '\r' <"$1" | tr -c '\t\n -~' '\001' && printf '\001\n'; } | awk -F '\001' -v ORS='\037' '
    NR == 1 { sub(/^\001\001\001/, "") }
    NR > 1 { print held }
    { for (i = 1; i < NF; i++) if ($i != "") print $i; held = $NF }')
  [ -z "$2" ] || _found=$(printf %s "$_found" | select_items keep "$2") || exit 1
  REPLY=$(printf %s "$_found" | awk -F ';' -v RS='\037' -v count="${3:-0}" '
    count == 0 || NR <= count {
      printf "%s", (NR > 1 ? ";" : "")
      for (i = 1; i <= NF; i++) printf "%s%s", (i > 1 ? "\\;" : ""), $i
    }')
}

make_folders() {
  [ $# = 0 ] || mkdir -p -- "$@" || exit 1
}

make_parent() {
  case $1 in ?*/*) [ -d "${1%/*}" ] || make_folders "${1%/*}" ;; esac
}

# append_file FILE TEXT...
append_file() {
  _file=$1
  shift
  make_parent "$_file"
  printf %s "$@" >>"$_file" || exit 1
}

# write_file FILE TEXT...
write_file() {
  _file=$1
  shift
  make_parent "$_file"
  printf %s "$@" >"$_file" || exit 1
}

# update_file FILE TEXT leaves the file alone if it holds that text already.
update_file() {
  printf %s "$2" | cmp -s - "$1" || { rm -f -- "$1" && write_file "$1" "$2"; }
}

# configure_file TEMPLATE OUTPUT [COPYONLY | @ONLY | ESCAPE_QUOTES]... leaves the file's path in _configured.
configure_file() {
  _template=$1 _file=$2
  [ ! -d "$_file" ] || _file=$_file/${_template##*/}
  _configured=$_file
  if [ "$3" = COPYONLY ]; then
    expect_file "$_template"
    copy_one --if-different "$_template" "$_file"
    return
  fi
  read_file "$_template"
  case $REPLY in '' | *"$newline") ;; *) REPLY=$REPLY$newline ;; esac
  configure_text "$REPLY" "$3" "$4"
  update_file "$_file" "$REPLY"
  [ ! -x "$_template" ] || chmod +x "$_file"
}

# touch_files -c|-- FILE...
touch_files() {
  [ $# = 1 ] || touch "$@" || exit 1
}

# copy_one [--if-different] FILE COPY
copy_one() {
  sh "$support_dir/copy.sh" "$@" || exit 1
}

# Folders stay.
remove_files() {
  for _file; do
    if [ -h "$_file" ] || [ ! -d "$_file" ]; then rm -f -- "$_file"; fi
  done
}

remove_trees() {
  for _file; do [ -z "$_file" ] || rm -rf -- "${_file%/}"; done
}

rename_file() {
  [ ! -d "$2" ] || { [ -h "$2" ] && rm -- "$2"; } || { [ -d "$1" ] && rmdir -- "$2"; } || die "$2 is a folder"
  mv -f -- "$1" "$2" || exit 1
}

# create_link TARGET LINK [-s]
create_link() {
  rm -f -- "$2" && ln $3 -- "$1" "$2" || exit 1
}

link_or_copy() {
  rm -f -- "$2" || exit 1
  ln $3 -- "$1" "$2" 2>/dev/null || cp -- "$1" "$2" || exit 1
}

read_link() {
  REPLY=$(readlink -- "$1") || die "$1 is not a link"
}

file_size() {
  expect_file "$1"
  REPLY=$(($(wc -c <"$1")))
}

# hash_of_file ALGORITHM FILE
hash_of_file() {
  expect_file "$2"
  REPLY=$(sh "$support_dir/checksum.sh" "$1" - <"$2") || exit 1
  REPLY=${REPLY%% *}
}

# copy_into FOLDER MODE PATH... copies files, links and folders with their times. An empty MODE keeps their modes.
copy_into() {
  _folder=$1 _mode=$2
  shift 2
  make_folders "$_folder"
  for _file; do
    [ -e "$_file" ] || [ -h "$_file" ] || die "cannot find $_file"
    (copy_entry "$_file" "$_folder/${_file##*/}") || exit 1
  done
}

# install_into FOLDER MODE PATH... does the same below DESTDIR, and says so.
install_into() {
  absolute_path "$1"
  shift
  _announces=1
  copy_into "$DESTDIR$REPLY" "$@"
  _announces=''
}

copy_entry() {
  [ -z "$_announces" ] || print_line "-- Installing: ${2%/}"
  if [ -d "$1" ] && [ ! -h "$1" ]; then
    make_folders "$2"
    for _entry in $(folder_entries "$1"); do copy_entry "$1/$_entry" "$2/$_entry"; done
  elif [ -h "$1" ] || ! [ "$1" -ef "$2" ]; then
    rm -f -- "$2" && cp -P -- "$1" "$2" || exit 1
    [ -h "$1" ] || { touch -r "$1" -- "$2" && { [ -z "$_mode" ] || chmod "$_mode" "$2"; }; } || exit 1
  fi
}

# Prints the names in a folder, hidden ones too.
folder_entries() {
  set +f
  for _entry in "$1"/* "$1"/.[!.]* "$1"/..?*; do
    if [ -e "$_entry" ] || [ -h "$_entry" ]; then printf "%s$separator" "${_entry##*/}"; fi
  done
  set -f
}

# glob flat|deep|follow FOLDERS BASE PATTERN... gives a sorted list of paths, relative to BASE unless that is empty.
# FOLDERS says whether they are listed too.
glob() {
  _reach=$1 _list_folders=$2 _base=$3 _found=''
  shift 3
  for _path in $(glob_each "$@" | sort_items -u); do
    REPLY=$_path
    [ -z "$_base" ] || relative_path "$_base" "$_path"
    _found="$_found;$REPLY"
  done
  REPLY=${_found#;}
}

glob_each() {
  for _pattern; do
    case $_pattern in /*) ;; *) _pattern=$PWD/$_pattern ;; esac
    _folder=${_pattern%%[*?[]*} _folder=${_folder%/*}
    glob_below "$_folder" "${_pattern#"$_folder"/}"
  done
}

glob_below() {
  for _entry in $(folder_entries "$1"); do
    if [ "${2#*/}" != "$2" ]; then
      ! is_like "$_entry" "${2%%/*}" || glob_below "$1/$_entry" "${2#*/}"
    elif [ "$_reach" != flat ] && [ -d "$1/$_entry" ] && { [ "$_reach" = follow ] || [ ! -h "$1/$_entry" ]; }; then
      ! is_true "$_list_folders" || printf "%s$separator" "$1/$_entry"
      glob_below "$1/$_entry" "$2"
    elif is_like "$_entry" "$2" && { [ "$_reach" != flat ] || [ ! -d "$1/$_entry" ] || is_true "$_list_folders"; }; then
      printf "%s$separator" "$1/$_entry"
    fi
  done
}
