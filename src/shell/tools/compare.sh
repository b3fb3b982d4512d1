#!/bin/sh
# compare.sh [--ignore-eol] FILE FILE
# Exits with 0 if the files are the same, and with 1 if they differ or one is missing.

lines() {
  LC_ALL=C tr '\000' '\001' <"$1" | LC_ALL=C awk '{ sub(/\r$/, ""); print }' && echo .
}

if [ "$1" = --ignore-eol ]; then
  [ -f "$2" ] && [ -f "$3" ] && [ "$(lines "$2")" = "$(lines "$3")" ]
else
  cmp -s -- "$1" "$2"
fi || exit 1
