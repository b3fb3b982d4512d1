#!/bin/sh
# copy.sh [--if-different | --if-newer] [--folders] SOURCE... DESTINATION
# Copies files, or with --folders what the folders hold. Links are followed, missing folders are made, and a copy
# takes the place of whatever was there and has the mode of its source.

when=always folders=''
case $1 in --if-different | --if-newer) when=$1 && shift ;; esac
case $1 in --folders) folders=1 && shift ;; esac
for destination; do :; done
umask_before=$(umask)

fail() {
  printf 'copy.sh: %s\n' "$1" >&2
  exit 1
}

copy_file() {
  [ -e "$1" ] || fail "$1 does not exist"
  if [ "$1" -ef "$2" ]; then return; fi
  if [ -f "$2" ]; then
    case $when in
      --if-different) cmp -s -- "$1" "$2" && return ;;
      --if-newer) [ "$1" -nt "$2" ] || return 0 ;;
    esac
  fi
  mkdir -p -- "$(dirname -- "$2")" && rm -f -- "$2" && umask 0 && cp -- "$1" "$2" || exit 1
  umask "$umask_before"
}

copy_folder() {
  [ -d "$1" ] || fail "$1 is not a folder"
  mkdir -p -- "$2" || exit 1
  for entry in "$1"/* "$1"/.[!.]* "$1"/..?*; do
    if [ -d "$entry" ]; then
      copy_folder "$entry" "$2/${entry##*/}"
    elif [ -e "$entry" ] || [ -h "$entry" ]; then
      copy_file "$entry" "$2/${entry##*/}"
    fi
  done
}

[ $# -ge 2 ] || fail "a source and a destination are needed"
[ $# = 2 ] || [ -n "$folders" ] || [ -d "$destination" ] || fail "$destination is not a folder"
while [ $# -gt 1 ]; do
  if [ -n "$folders" ]; then
    copy_folder "$1" "$destination"
  elif [ -d "$1" ]; then
    mkdir -p -- "$destination" || exit 1
  elif [ -d "$destination" ]; then
    copy_file "$1" "$destination/${1##*/}"
  else
    copy_file "$1" "$destination"
  fi
  shift
done
