# CMake's regular expressions. They take the first way to match and have groups; awk's take the longest and have none.
# The pattern is in $_PATTERN, and the text, with a full stop added, on standard input. By `action`:
#   first, all, replace   print the result and then the groups of the last match, as shell words
#   keep, drop            filter items that each end with the byte 037
# Unless `anchor` is "start", ^ matches wherever a repeated search goes on.

BEGIN {
  RS = "\037"
  pattern = ENVIRON["_PATTERN"]
  at = 1
  compile_group(0)
  if (at <= length(pattern)) refuse()
  add("done")
}

{ record[NR] = $0 }

END {
  if (failed) exit 1
  if (action == "keep" || action == "drop") {
    for (item = 1; item < NR; item++) {
      load(record[item])
      if (search(1, 0) == (action == "keep")) printf "%s%s", record[item], RS
    }
    exit
  }
  for (item = 1; item <= NR; item++) whole = whole (item > 1 ? RS : "") record[item]
  load(substr(whole, 1, length(whole) - 1))
  printf "'"
  for (from = 1; from <= size + 1 && search(from, found && was_empty); from = mark[1]) {
    if (action == "replace") print_replacement()
    else print_quoted((found ? ";" : "") slice(mark[0], mark[1]))
    found = 1
    was_empty = mark[0] == mark[1]
    for (slot = 0; slot < 2 * groups; slot++) last[slot] = mark[slot]
    if (action == "first") break
  }
  if (action == "replace") print_quoted(slice(from, size + 1))
  for (slot = 0; found && slot < 2 * groups; slot += 2) {
    printf "' '"
    print_quoted(slice(last[slot], last[slot + 1]))
  }
  print "'"
}

function refuse() {
  print "\"" pattern "\" is not a regular expression, or has a bad replacement" | "cat >&2"
  failed = 1
  exit 1
}

# The program is a row of steps. A fork tries step `first`, and on failure `second`.
function add(kind, target) {
  step[++steps] = kind
  first[steps] = target
  return steps
}

function fork(where, preferred, other) {
  step[where] = "fork"
  first[where] = preferred
  second[where] = other
}

function compile_group(inner, number, branch, exits, count, i) {
  if ((number = groups++) > 9) refuse()
  add("mark", 2 * number)
  for (;;) {
    branch = add("skip")
    while (at <= length(pattern) && !index("|)", substr(pattern, at, 1))) compile_piece()
    if (substr(pattern, at, 1) != "|") break
    at++
    exits[++count] = add("jump")
    fork(branch, branch + 1, steps + 1)
  }
  for (i = 1; i <= count; i++) first[exits[i]] = steps + 1
  add("mark", 2 * number + 1)
  if (inner && substr(pattern, at++, 1) != ")") refuse()
}

function compile_piece(start, c) {
  start = add("skip")
  c = substr(pattern, at++, 1)
  if (index("*+?", c) || (c == "\\" && at > length(pattern))) refuse()
  if (c == "(") compile_group(1)
  else if (c == "[") compile_set()
  else if (index("^$.", c)) add(c)
  else member[add("set"), c == "\\" ? substr(pattern, at++, 1) : c] = 1
  c = substr(pattern, at, 1)
  if (c == "" || !index("*+?", c)) return
  at++
  if (c != "?") fork(add("fork"), start + 1, steps + 1)
  if (c != "+") fork(start, start + 1, steps + 1)
}

function compile_set(begin, c, high, code) {
  add("set")
  if (substr(pattern, at, 1) == "^") negated[steps] = ++at
  for (begin = at; (c = substr(pattern, at++, 1)) != "]" || at == begin + 1;) {
    if (c == "") refuse()
    high = substr(pattern, at, 1)
    if (c != "-" || at == begin + 1 || high == "]") member[steps, c] = 1
    else {
      for (code = 1; code < 256; code++) {
        c = sprintf("%c", code)
        if (c >= substr(pattern, at - 2, 1) && c <= high) member[steps, c] = 1
      }
      at++
    }
  }
}

function load(subject) {
  text = subject
  size = split(text, letter, "")
}

function slice(begin, end, part) {
  if (end - begin > 64) return substr(text, begin, end - begin)
  while (begin < end) part = part letter[begin++]
  return part
}

function search(begin, skip_empty, start) {
  for (start = begin; start <= size + 1; start++)
    if (match_at(start, anchor == "start" ? 1 : begin, skip_empty && start == begin)) return 1
  return 0
}

# The stack holds the forks still to try, and (as negative steps) the marks to put back on the way to them.
function match_at(position, beginning, skip_empty, now, kind, depth, holds, i) {
  for (i = 2; i < 2 * groups; i++) mark[i] = 0
  for (now = 1;;) {
    kind = step[now]
    holds = 1
    if (kind == "set") holds = position <= size && ((now, letter[position++]) in member) != (now in negated)
    else if (kind == "fork") {
      if (depth > steps * (size + 2)) refuse()
      stack_step[++depth] = second[now]
      stack_value[depth] = position
      now = first[now] - 1
    } else if (kind == "mark") {
      stack_step[++depth] = -first[now]
      stack_value[depth] = mark[first[now]]
      mark[first[now]] = position
    } else if (kind == "jump") now = first[now] - 1
    else if (kind == ".") holds = position++ <= size
    else if (kind == "^") holds = position == beginning
    else if (kind == "$") holds = position > size
    else if (kind == "done") {
      if (!skip_empty || position > mark[0]) return 1
      holds = 0
    }
    now++
    if (holds) continue
    for (; depth > 0 && stack_step[depth] <= 0; depth--) mark[0 - stack_step[depth]] = stack_value[depth]
    if (depth < 1) return 0
    now = stack_step[depth]
    position = stack_value[depth--]
  }
}

function print_replacement(template, out, i, c) {
  template = ENVIRON["_REPLACEMENT"]
  out = slice(from, mark[0])
  while ((i = index(template, "\\"))) {
    c = substr(template, i + 1, 1)
    if (c !~ /[0-9n\\]/) refuse()
    out = out substr(template, 1, i - 1) (c == "n" ? "\n" : c == "\\" ? c : slice(mark[2 * c], mark[2 * c + 1]))
    template = substr(template, i + 2)
  }
  print_quoted(out template)
}

function print_quoted(part) {
  gsub(/'/, "'\"'\"'", part)
  printf "%s", part
}
