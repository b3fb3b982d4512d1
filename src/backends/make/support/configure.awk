# Fills in a template, as CMake's configure_file did.
#
#   awk -f configure.awk TEMPLATE OUTPUT [OPTION...] NAME=VALUE... [FROM:FILE] [TEXT:NAME=FILE]
#
# @ONLY leaves ${NAME} alone, ESCAPE_QUOTES puts a backslash before each " of a value, and CRLF ends lines that way.
# EXACT replaces the given @NAME@s, changes nothing else, and drops the final line end. There
# @IF_NAME@one@ELSE@other@END@ gives one or, when IF_NAME is empty, the other.
# FROM: reads NAME=VALUE lines from a file. TEXT: takes one value from a file, filled in as with EXACT.

BEGIN {
  template = ARGV[1]
  for (i = 3; i < ARGC; i++) take(ARGV[i])
  while ((status = (getline text < template)) > 0) {
    count++
    if ("EXACT" in option) lines[count] = exact((count > 1 ? "\n" : "") text)
    else lines[count] = expand(directive(text)) ("CRLF" in option ? "\r\n" : "\n")
  }
  if (status < 0) stop("cannot be read")
  printf "" > ARGV[2]
  for (i = 1; i <= count; i++) printf "%s", lines[i] > ARGV[2]
  exit close(ARGV[2]) != 0
}

function take(argument,    file, at, name, text, joint) {
  if (argument ~ /^FROM:/) {
    file = substr(argument, 6)
    while ((getline argument < file) > 0) take(argument)
  } else if (argument ~ /^TEXT:/) {
    name = substr(argument, 6, index(argument, "=") - 6)
    file = substr(argument, index(argument, "=") + 1)
    for (joint = ""; (getline text < file) > 0; joint = "\n") value[name] = value[name] joint exact(text)
  } else if ((at = index(argument, "=")) > 0) value[substr(argument, 1, at - 1)] = substr(argument, at + 1)
  else option[argument] = 1
}

function stop(message) {
  printf "%s:%d: error: %s\n", template, count, message | "cat >&2"
  exit 1
}

function lookup(name) {
  if (!(name in value)) stop("the Makefile gives no value for " name "; add " name "=... to the command for this file")
  return value[name]
}

function is_true(text) {
  return !(toupper(text) ~ /^(0|OFF|NO|FALSE|N|IGNORE)?$/ || text == "" || text ~ /(^|-)NOTFOUND$/)
}

function directive(text,    start, indent, rest, name, is_01) {
  sub(/\r$/, "", text)
  if (!match(text, /#[ \t]*cmakedefine(01)?[ \t]+[A-Za-z_0-9]*/)) return text
  start = substr(text, 1, RSTART)
  name = substr(text, RSTART + 1, RLENGTH - 1)
  indent = substr(name, 1, index(name, "c") - 1)
  rest = substr(text, RSTART + length(indent) + 12)
  is_01 = rest ~ /^01/
  sub(/^[ \t]*cmakedefine(01)?[ \t]+/, "", name)
  if (is_01) return start indent "define" substr(rest, 3) (name != "" && is_true(lookup(name)) ? " 1" : " 0")
  return name != "" && is_true(lookup(name)) ? start indent "define" rest : "/* #undef " name " */"
}

function filled(name,    text, done, at) {
  if (name == "") return ""
  text = lookup(name)
  while ("ESCAPE_QUOTES" in option && (at = index(text, "\"")) > 0) {
    done = done substr(text, 1, at - 1) "\\\""
    text = substr(text, at + 1)
  }
  return done text
}

# References nest, so what has been read of each open one waits on a stack.
function expand(text,    depth, read, kind, size) {
  depth = 0
  while (match(text, /[@$}]/)) {
    read[depth] = read[depth] substr(text, 1, RSTART - 1)
    text = substr(text, RSTART)
    if (match(text, /^@[A-Za-z_0-9\/.+-]+@/)) {
      size = RLENGTH
      read[depth] = read[depth] filled(substr(text, 2, size - 2))
    } else if (!("@ONLY" in option) && match(text, /^[$](ENV|CACHE)?[{]/)) {
      size = RLENGTH
      kind[++depth] = substr(text, 2, size - 2)
      read[depth] = ""
    } else if (depth > 0 && text ~ /^[}]/) {
      size = 1
      read[depth - 1] = read[depth - 1] filled(kind[depth] == "" ? read[depth] : kind[depth] "{" read[depth] "}")
      depth--
    } else {
      size = 1
      read[depth] = read[depth] substr(text, 1, 1)
    }
    text = substr(text, size + 1)
  }
  if (depth > 0) stop("a ${ is never closed")
  return read[0] text
}

# hidden counts the open choices from the outermost one that leaves its text out.
function exact(text,    done, name, is_known) {
  while (match(text, /@[A-Za-z_0-9]+@/)) {
    name = substr(text, RSTART + 1, RLENGTH - 2)
    is_known = name in value || (choices && name ~ /^(ELSE|END)$/)
    if (!hidden) done = done substr(text, 1, RSTART - is_known)
    text = substr(text, RSTART + (is_known ? RLENGTH : 1))
    if (!is_known) continue
    if (name ~ /^IF_/) { choices++; if (hidden || value[name] == "") hidden++ }
    else if (name == "ELSE") { if (hidden < 2) hidden = !hidden }
    else if (name == "END") { choices--; if (hidden) hidden-- }
    else if (!hidden) done = done value[name]
  }
  return hidden ? done : done text
}
