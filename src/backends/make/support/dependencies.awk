# Reads dependency files, whose names come on standard input, and prints one set of rules without repeats.
#
#   mode=objects   for the files that the compiler wrote beside each OBJECT as OBJECT.d
#   mode=command   for the DEPFILE of a command: relative paths start at $FOLDER, and the target is $STAMP
#
# With one_line=1 a ; stands for each line end, so that the rules can pass through make's $(shell).

BEGIN {
  ORS = one_line ? ";" : "\n"
  here = ENVIRON["HERE"] "/"
}

{ read_rules($0) }

END {
  for (i = 1; i <= count; i++) {
    if (!(users[files[i]] in group)) order[++groups] = users[files[i]]
    group[users[files[i]]] = group[users[files[i]]] " " prerequisite(files[i])
    # An empty rule for each file, so that deleting one is no error.
    all = all " " target(files[i])
  }
  for (i = 1; i <= groups; i++) print substr(order[i], 2) ":" group[order[i]]
  if (count) print substr(all, 2) ":"
}

function read_rules(file,    user, text, words, size, i, state, finished) {
  user = target(mode == "command" ? ENVIRON["STAMP"] : substr(file, 1, length(file) - 2))
  while ((getline text < file) > 0) {
    if (text == "# finished") finished = 1
    if (text ~ /^#/) continue
    gsub(/\\ /, "\001", text)
    size = split(text, words, /[ \t\r]+/)
    for (i = 1; i <= size; i++) {
      if (words[i] == "" || words[i] == "\\") continue
      if (state == "") state = words[i] ~ /:$/ ? (mode == "objects" ? "source" : "headers") : ""
      else if (state == "source") state = "headers"
      else add(user, words[i])
    }
    if (text !~ /\\\r?$/) state = ""
  }
  close(file)
  # The compile was interrupted or failed, so neither the object nor this list can be trusted.
  if (mode == "objects" && !finished) print user ": FORCE"
}

function add(user, file) {
  if (!(file in cleaned)) cleaned[file] = clean(file)
  file = cleaned[file]
  if (file ~ /[;*?\\]/ || (user, file) in seen) return
  seen[user, file] = 1
  if (!(file in users)) files[++count] = file
  users[file] = users[file] " " user
}

# Undoes the escapes, and spells a file of this tree as the Makefile does.
function clean(file) {
  gsub(/\001/, " ", file)
  gsub(/\\#/, "#", file)
  gsub(/\\:/, ":", file)
  gsub(/[$][$]/, "$", file)
  if (mode == "command" && file !~ /^\//) file = ENVIRON["FOLDER"] "/" file
  if (index(file, here) == 1 && index(ENVIRON["B"], here) != 1) file = substr(file, length(here) + 1)
  while (sub(/\/\.?\//, "/", file)) continue
  return file
}

function prerequisite(file) {
  gsub(/[$]/, "$$", file)
  gsub(/[ #:|]/, "\\\\&", file)
  gsub(/=/, "$(firstword =)", file)
  return file
}

function target(file) {
  file = prerequisite(file)
  gsub(/%/, "\\\\%", file)
  gsub(/\\[|]/, "|", file)
  return file
}
