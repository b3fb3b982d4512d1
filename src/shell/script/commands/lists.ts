import { unsupported } from "../../unsupported.js";
import { literalOf, readKeywords } from "../arguments.js";
import type { Script } from "../script.js";
import { isFixed, isLiteral, runTime, shellName } from "../values.js";
import { type Handler, libraryCall, subcommands } from "./handler.js";
import { followAnchorPolicy } from "./strings.js";

function followPolicy(script: Script): void {
  script.require("skip_empty_items", script.policies.isNew("CMP0007") ? "" : "1");
}

function listCall(name: string, shape: string, ...fixed: string[]): Handler {
  return (script, args) => {
    followPolicy(script);
    libraryCall(name, shape, ...fixed)(script, args);
  };
}

function extend(atEnd: boolean): Handler {
  return (script, [first, ...items]) => {
    if (items.length === 0) return;
    const name = script.single(first);
    const old = script.read(name);
    if (!isLiteral(name) || items.some((item) => item.spreads)) {
      const command = script.command(atEnd ? "list_append" : "list_prepend", old, ...items);
      return script.assignReply(
        name,
        command,
        items.every((item) => item.spreads),
      );
    }
    const added = script.joined(items, ";");
    const variable = shellName(name);
    const glued = (list: string): string => (atEnd ? `${list};` : `;${list}`);
    const rest = isFixed(old) ? old && glued(old) : runTime(`${variable}:+${glued(`$${variable}`)}`);
    script.assign(name, atEnd ? rest + added : added + rest);
  };
}

function pop(order: string): Handler {
  return (script, [first, ...args]) => {
    followPolicy(script);
    const name = literalOf(first, "a list's name");
    const outputs = args.map((arg) => script.single(arg));
    const list = script.read(name);
    const rest = script.temporary(script.command("list_pop", order, list, String(Math.max(outputs.length, 1))));
    if (list !== "") script.changeList(name, list, `REPLY=${script.spell.assigned(rest)}`);
    outputs.forEach((output, at) =>
      script.assignOrUnset(output, runTime(`_popped${at + 1}`), runTime(`_popped${at + 1}+set`)),
    );
  };
}

const insert: Handler = (script, [first, index, ...items]) => {
  followPolicy(script);
  const name = script.single(first);
  script.assignReply(name, script.command("list_insert", script.read(name), script.single(index), ...items));
};

const filter: Handler = (script, args) => {
  const [list, mode, keyword, pattern] = args;
  if (!list || !pattern || keyword?.value !== "REGEX" || args.length > 4) return unsupported("this list(FILTER)");
  const action =
    mode?.value === "INCLUDE" ? "keep" : mode?.value === "EXCLUDE" ? "drop" : unsupported("this list(FILTER)");
  listCall("list_filter", "=v", action)(script, [list, pattern]);
};

/** For each action, the library function that gets its arguments and then an item, and how many arguments it has. */
const TRANSFORMS = new Map<string, readonly [name: string, count: number]>([
  ["APPEND", ["put_after", 1]],
  ["PREPEND", ["put_before", 1]],
  ["TOLOWER", ["lower_case", 0]],
  ["TOUPPER", ["upper_case", 0]],
  ["STRIP", ["strip_ends", 0]],
  ["REPLACE", ["regex_replace", 2]],
]);

const transform: Handler = (script, [first, action, ...args]) => {
  followPolicy(script);
  const { rest, value } = readKeywords(script, args, { OUTPUT_VARIABLE: 1 });
  const [name, count] = TRANSFORMS.get(action?.value ?? "") ?? unsupported("this action of list(TRANSFORM)");
  if (rest.length !== count) unsupported("list(TRANSFORM) of some items only");
  if (name === "regex_replace") followAnchorPolicy(script);
  const list = script.single(first);
  const command = script.command("list_transform", script.read(list), name, ...rest.map((arg) => script.single(arg)));
  script.assignReply(value("OUTPUT_VARIABLE") ?? list, command);
};

export const list = subcommands("list", {
  APPEND: extend(true),
  PREPEND: extend(false),
  LENGTH: listCall("list_length", "<>"),
  GET: listCall("list_get", "<*>"),
  JOIN: listCall("list_join", "<v>"),
  SUBLIST: listCall("list_slice", "<vv>"),
  FIND: listCall("list_find", "<v>"),
  INSERT: insert,
  FILTER: filter,
  TRANSFORM: transform,
  POP_FRONT: pop("list_items"),
  POP_BACK: pop("reversed_items"),
  REMOVE_ITEM: listCall("list_remove", "=*"),
  REMOVE_AT: listCall("list_remove_at", "=*"),
  REMOVE_DUPLICATES: listCall("list_unique", "="),
  REVERSE: listCall("list_reverse", "="),
  SORT: listCall("list_sort", "="),
});
