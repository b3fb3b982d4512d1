// set, unset, math and the commands that take arguments apart.
import { dirname } from "../../../support/paths.js";
import { splitList } from "../../../support/values.js";
import { wholePath } from "../../call.js";
import { unsupported } from "../../unsupported.js";
import { environmentName, literalOf, readKeywords, refused } from "../arguments.js";
import { assignInCaller } from "../callables.js";
import { isSet, UNKNOWN, UNSET } from "../knowledge.js";
import type { Script } from "../script.js";
import { type Argument, isFixed, isLiteral, runTime, shellName, type Value } from "../values.js";
import { type Handler, subcommands } from "./handler.js";

function inEnvironment(name: Value): string | undefined {
  const inner = /^ENV\{(.+)\}$/s.exec(name)?.[1];
  return inner && environmentName(inner);
}

export const set: Handler = (script, [first, ...args]) => {
  const name = script.single(first);
  const variable = inEnvironment(name);
  if (variable) return script.emit("set_environment", variable, ...args);
  const cache = args.findIndex((arg, at) => arg.value === "CACHE" && at >= args.length - 4);
  if (cache >= 0 && args.length - cache < 3) unsupported("this use of the cache");
  if (cache >= 0) return setDefault(script, name, args.slice(0, cache), args.slice(cache + 1));
  const isForCaller = args.at(-1)?.value === "PARENT_SCOPE";
  const items = isForCaller ? args.slice(0, -1) : args;
  const store = (value?: Value): void =>
    isForCaller ? assignInCaller(script, name, value) : script.assign(name, value);
  if (items.length === 0) return store();
  const value = script.joined(items, ";");
  if (!items.every((item) => item.spreads)) return store(value);
  // A list that turns out empty unsets the variable.
  if (isForCaller) assignInCaller(script, name, value, true);
  else script.assignOrUnset(name, value, value);
};

/** A script has no cache to keep, so an entry is a default for what the command line may give. */
function setDefault(
  script: Script,
  name: Value,
  items: readonly Argument[],
  [type, , force]: readonly Argument[],
): void {
  if (force || type?.value === "INTERNAL" || script.place.frame || !isLiteral(name))
    unsupported("this use of the cache");
  if (script.cache.has(name) && !/PATH/.test(type?.value ?? "")) return;
  if (script.fact(name) !== UNSET) unsupported("this use of the cache");
  const value = script.joined(items, ";");
  script.assign(name, value);
  script.cache.set(name, isFixed(value) ? value : undefined);
}

export const option: Handler = (script, [first, , value]) => {
  const name = literalOf(first, "an option");
  setDefault(script, name, [value ?? { value: "OFF", quoted: false, spreads: false }], []);
};

export const unset: Handler = (script, [first, scope]) => {
  const name = script.single(first);
  const variable = inEnvironment(name);
  if (variable) script.emit("unset", variable);
  else if (!scope) script.assign(name);
  else if (scope.value === "PARENT_SCOPE") assignInCaller(script, name, undefined);
  else unsupported("this use of the cache");
};

export const math = subcommands("math", {
  EXPR(script, args) {
    const { rest, value } = readKeywords(script, args, { OUTPUT_FORMAT: 1 });
    if (rest.length !== 2) unsupported("math() with these arguments");
    const [output = "", expression = ""] = rest.map((arg) => script.single(arg));
    const format = value("OUTPUT_FORMAT") ?? "DECIMAL";
    if (format !== "DECIMAL" && format !== "HEXADECIMAL") unsupported("this OUTPUT_FORMAT");
    script.assignReply(output, script.command("calculate", expression, ...(format === "DECIMAL" ? [] : ["0x%x"])));
  },
});

export const separateArguments: Handler = (script, [first, mode, ...args]) => {
  const name = script.single(first);
  if (!mode) {
    const text = script.read(name);
    return text === "" ? undefined : script.changeList(name, text, script.command("replace_text", " ", ";", text));
  }
  if (!/^(UNIX|NATIVE)_COMMAND$/.test(mode.value) || args.length > 1) unsupported("this form of separate_arguments()");
  script.assignReply(name, script.command("split_command_line", script.joined(args, ";")));
};

export const parseArguments: Handler = (script, args) => {
  const fromArgv = args[0]?.value === "PARSE_ARGV";
  const head = args.slice(fromArgv ? 2 : 0, fromArgv ? 6 : 4).map((arg) => script.single(arg));
  const [prefix = "", ...keywords] = head;
  if (head.length < 4) unsupported("cmake_parse_arguments() with these arguments");
  if (fromArgv) {
    const skipped = literalOf(args[1], "a count of arguments");
    script.emit("parse_function_arguments", skipped, ...head);
  } else {
    const lists = args.slice(4).map((arg) => ({ ...arg, spreads: true }));
    script.emit("parse_arguments", ...head, ...lists);
  }
  if (!isLiteral(head.join(""))) return script.known?.forgetAll();
  for (const keyword of splitList([...keywords, "UNPARSED_ARGUMENTS;KEYWORDS_MISSING_VALUES"].join(";"))) {
    script.change(`${prefix}_${keyword}`, UNKNOWN);
  }
};

const PATH_PARTS: Readonly<Record<string, string>> = {
  DIRECTORY: "path_folder",
  PATH: "path_folder",
  NAME: "path_name",
  EXT: "path_extension",
  LAST_EXT: "path_last_extension",
  NAME_WE: "path_without_extension",
  NAME_WLE: "path_without_last_extension",
  ABSOLUTE: "absolute_path",
  REALPATH: "real_path",
};

export const getFilenameComponent: Handler = (script, args) => {
  const [output = "", path = ""] = args.slice(0, 2).map((arg) => script.single(arg));
  const part = literalOf(args[2], "a part of a path");
  const { rest, value } = readKeywords(script, args.slice(3), { BASE_DIR: 1, ...refused("CACHE") });
  const name = Object.hasOwn(PATH_PARTS, part) && rest.length === 0 ? PATH_PARTS[part] : undefined;
  if (!name) return unsupported(`get_filename_component(${part})`);
  // A script finds the files to include this way, so these must be known before the build.
  const whole = isFixed(path) ? wholePath(path, undefined) : undefined;
  if (whole !== undefined && !whole.includes("..") && !whole.includes("\uE010")) {
    if (part === "ABSOLUTE") return script.assign(output, whole);
    if (name === "path_folder" && whole === path && /.\//.test(path)) return script.assign(output, dirname(path));
  }
  const base = value("BASE_DIR");
  script.assignReply(output, script.command(name, path, ...(base === undefined ? [] : [base])));
};

/** Sets a variable to the program's path, unless it names one already. */
function findProgram(script: Script, variable: string, names: readonly Argument[], isRequired: boolean): void {
  const fact = script.fact(variable);
  const found = shellName(variable);
  const search = `${script.command("find_program", ...names)} || REPLY=${script.spell.word(`${variable}-NOTFOUND`)}`;
  if (script.place.frame) unsupported("looking for a program inside a function");
  if (fact === UNSET) script.assignReply(variable, search);
  else {
    const old = script.spell.word(script.read(variable));
    const isMissing = `is_like ${old} '*NOTFOUND'${isSet(fact) ? "" : ` || [ -z "\${${found}+set}" ]`}`;
    script.code.push(`if ${isMissing}; then ${search}; ${found}=$REPLY; else ${found}=${old}; fi`);
    script.change(variable, UNKNOWN);
  }
  if (isRequired) {
    script.code.push(
      `${script.command("is_true", runTime(found))} || ${script.command("die", `${variable} was not found`)}`,
    );
  }
}

export const findProgramCommand: Handler = (script, [first, ...args]) => {
  const { rest, groups, has } = readKeywords(script, args, {
    ...{ NAMES: Infinity, DOC: 1, REQUIRED: 0, NO_CACHE: 0 },
    ...refused("HINTS", "PATHS", "PATH_SUFFIXES", "NAMES_PER_DIR", "VALIDATOR"),
  });
  const names = [...rest, ...(groups.get("NAMES")?.flat() ?? [])];
  if (rest.length > 1 || names.some((name) => /^NO_|^CMAKE_FIND|^ONLY_/.test(name.value)))
    unsupported("this find_program()");
  findProgram(script, literalOf(first, "a variable"), names, has("REQUIRED"));
};

/** Scripts that stamp a build with its revision ask for Git. */
export const findPackage: Handler = (script, [name, ...args]) => {
  const { rest, has } = readKeywords(script, args, { QUIET: 0, REQUIRED: 0 });
  if (name?.value !== "Git" || rest.length > 0) return unsupported("find_package()");
  findProgram(script, "GIT_EXECUTABLE", [{ ...name, value: "git" }], has("REQUIRED"));
  script.assignReply("Git_FOUND", 'REPLY=FALSE; ! is_true "$v_GIT_EXECUTABLE" || REPLY=TRUE');
  script.assign("GIT_FOUND", script.read("Git_FOUND"));
  for (const version of ["GIT_VERSION_STRING", "Git_VERSION"]) script.outOfReach.add(version);
};
