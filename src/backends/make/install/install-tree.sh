#!/bin/sh
# install-tree.sh [OPTION...] FROM TO
# Installs what the folder FROM holds into the folder TO. Links stay links. A REGEX is tried on whole paths.
#
#   --file-mode MODE    --folder-mode MODE   644 and 755 by default; "same" keeps those of the source
#   --exclude REGEX                          leave out these files and folders
#   --mode MODE REGEX                        give them this mode
#   --only-matching     --match REGEX        install only files that some REGEX matches
#   --match-root                             try each REGEX on FROM itself too
#   --optional                               do nothing if FROM is missing
#   --remove                                 remove the files and links that installing puts in TO

file_mode=644 folder_mode=755 only_matching='' match_root='' optional='' remove='' rules=''
while :; do
  case $1 in
    --file-mode) file_mode=$2 && shift ;;
    --folder-mode) folder_mode=$2 && shift ;;
    --exclude) rules="${rules}exclude $2\\n" && shift ;;
    --match) rules="${rules}0 $2\\n" && shift ;;
    --mode) rules="$rules$2 $3\\n" && shift 2 ;;
    --only-matching) only_matching=1 ;;
    --match-root) match_root=1 ;;
    --optional) optional=1 ;;
    --remove) remove=1 ;;
    *) break ;;
  esac
  shift
done
[ -d "$1" ] || [ -z "$optional$remove" ] || exit 0
from=$(CDPATH='' cd -- "$1" && pwd) || exit 1
to=$2

# One line "KIND PATH" for each entry, parents first. A link to a folder has the kind L.
list_entries() {
  cd "$from" &&
    find . -type d -exec printf 'd %s\n' {} + &&
    find . -type f -exec printf 'f %s\n' {} + &&
    find . -type l \( -exec test -d {} \; -exec printf 'L %s\n' {} \; -o -exec printf 'l %s\n' {} \; \)
}

# Keeps the entries to install, as "KIND MODE PATH". The modes of folders come last, so that they can be filled first.
choose_entries() {
  FROM=$from LC_ALL=C awk -v rules="$rules" -v only_matching="$only_matching" -v match_root="$match_root" \
    -v file_mode="$file_mode" -v folder_mode="$folder_mode" '
    function either(a, b, sum, place, bit) {
      for (place = 1; place <= 1000; place *= 10)
        for (bit = 1; bit <= 4; bit *= 2)
          if (int(int(a / place) % 10 / bit) % 2 || int(int(b / place) % 10 / bit) % 2) sum += bit * place
      return sum
    }
    BEGIN { count = split(rules, rule, "\n") - 1 }
    {
      path = parent = substr($0, 3)
      sub(/\/[^\/]*$/, "", parent)
      skipped = parent in excluded
      matched = mode = 0
      for (i = 1; i <= count && (path != "." || match_root); i++) {
        gap = index(rule[i], " ")
        if ((ENVIRON["FROM"] substr(path, 2)) !~ substr(rule[i], gap + 1)) continue
        matched = 1
        if (rule[i] ~ /^exclude/) skipped = 1
        else mode = either(mode, substr(rule[i], 1, gap - 1))
      }
      if (skipped || (only_matching && !matched && $1 ~ /[fl]/)) excluded[path] = 1
      else if ($1 != "d") print $1, (mode ? mode : file_mode), path
      else {
        print "d - " path
        last[++folders] = "m " (mode ? mode : folder_mode) " " path
      }
    }
    END { while (folders) print last[folders--] }'
}

mode_of() {
  ls -ld "$1" | awk '{
    for (i = 2; i <= 10; i++) bits = bits * 2 + (substr($1, i, 1) ~ /[rwxst]/)
    for (i = 4; i <= 10; i += 3) special = special * 2 + (substr($1, i, 1) ~ /[sStT]/)
    printf "%o", special * 512 + bits
  }'
}

copy_file() {
  [ "$1" -ef "$2" ] || { rm -f -- "$2" && cp -- "$1" "$2" && chmod "$3" "$2"; }
}

entries=$(list_entries) || exit 1
printf '%s\n' "$entries" | choose_entries | while IFS='' read -r line; do
  kind=${line%% *} line=${line#* }
  mode=${line%% *} path=${line#* .}
  case $remove$kind$mode in [fm]same) mode=$(mode_of "$from$path") ;; esac
  case $remove$kind in
    1[flL]) rm -f -- "$to$path" ;;
    d) mkdir -p -- "$to$path" ;;
    m) chmod "$mode" "$to$path" ;;
    f) copy_file "$from$path" "$to$path" "$mode" ;;
    [lL]) ln -sfn -- "$(readlink "$from$path")" "$to$path" ;;
  esac || exit 1
done
