#!/bin/sh
# checksum.sh md5|sha1|sha224|sha256|sha384|sha512 FILE...
# Prints "sum  name" for each file, with whichever program this system has for it.

algorithm=$1 status=0
shift

sum_of_input() {
  if command -v "${algorithm}sum" >/dev/null; then
    "${algorithm}sum"
  elif [ "$algorithm" = md5 ]; then
    md5 -q
  else
    shasum -a "${algorithm#sha}"
  fi
}

for file; do
  if sum=$(if [ "$file" = - ]; then sum_of_input; else sum_of_input <"$file"; fi); then
    printf '%s  %s\n' "${sum%% *}" "$file"
  else
    status=1
  fi
done
exit "$status"
