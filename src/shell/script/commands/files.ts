import { modeOf } from "../../../support/builtins/permissions.js";
import { unsupported } from "../../unsupported.js";
import { literalOf, readKeywords, refused } from "../arguments.js";
import { type Argument, REPLY } from "../values.js";
import { type Handler, HASHES, libraryCall, subcommands } from "./handler.js";

function expectCount(rest: readonly Argument[], count: number, command: string): void {
  if (rest.length !== count) unsupported(`${command} with these arguments`);
}

const read: Handler = (script, args) => {
  const { rest, has, value } = readKeywords(script, args, { HEX: 0, OFFSET: 1, LIMIT: 1 });
  expectCount(rest, 2, "file(READ)");
  const [path = "", output = ""] = rest.map((arg) => script.single(arg));
  const part = has("OFFSET") || has("LIMIT") ? [value("OFFSET") ?? "0", value("LIMIT") ?? ""] : [];
  if (!has("HEX") && part.length > 0) unsupported("file(READ) of a part of a text");
  script.assignReply(output, script.command(has("HEX") ? "read_hex" : "read_file", path, ...part));
};

const strings: Handler = (script, args) => {
  const { rest, has, value } = readKeywords(script, args, { REGEX: 1, LIMIT_COUNT: 1, NO_HEX_CONVERSION: 0 });
  expectCount(rest, 2, "file(STRINGS)");
  if (has("REGEX") && script.hindsight.readsGroups && script.policies.isNew("CMP0159")) {
    unsupported("the groups that file(STRINGS REGEX) sets");
  }
  const [path = "", output = ""] = rest.map((arg) => script.single(arg));
  const limits = has("REGEX") || has("LIMIT_COUNT") ? [value("REGEX") ?? "", value("LIMIT_COUNT") ?? "0"] : [];
  script.assignReply(output, script.command("read_strings", path, ...limits));
};

function glob(recurses: boolean): Handler {
  return (script, [first, ...args]) => {
    const output = script.single(first);
    const schema = { LIST_DIRECTORIES: 1, RELATIVE: 1, FOLLOW_SYMLINKS: 0, ...refused("CONFIGURE_DEPENDS") };
    const { rest, has, value } = readKeywords(script, args, schema);
    const follows = has("FOLLOW_SYMLINKS") || !script.policies.isNew("CMP0009");
    const reach = !recurses ? "flat" : follows ? "follow" : "deep";
    const folders = value("LIST_DIRECTORIES") ?? String(!recurses);
    script.assignReply(output, script.command("glob", reach, folders, value("RELATIVE") ?? "", ...rest));
  };
}

const TYPE_MODES = new Map([
  ["FILE", "644"],
  ["DIRECTORY", "644"],
  ["PROGRAM", "755"],
  ["EXECUTABLE", "755"],
]);

function octalMode(permissions: readonly Argument[]): string {
  const names = permissions.map((arg) => literalOf(arg, "a permission"));
  if (!names.every((name) => /^((OWNER|GROUP|WORLD)_(READ|WRITE|EXECUTE)|SET[UG]ID)$/.test(name)))
    unsupported("this permission");
  return modeOf(names).toString(8);
}

const changeMode: Handler = (script, args) => {
  const schema = { PERMISSIONS: Infinity, ...refused("FILE_PERMISSIONS", "DIRECTORY_PERMISSIONS") };
  const { rest, groups } = readKeywords(script, args, schema);
  const permissions = groups.get("PERMISSIONS")?.flat() ?? unsupported("file(CHMOD) without PERMISSIONS");
  script.code.push(`${script.command("chmod", "--", octalMode(permissions), ...rest)} || exit 1`);
};

function copy(installs: boolean): Handler {
  return (script, args) => {
    const { rest, groups, has, value } = readKeywords(script, args, {
      ...{ DESTINATION: 1, FILES: Infinity, TYPE: 1, USE_SOURCE_PERMISSIONS: 0, NO_SOURCE_PERMISSIONS: 0 },
      ...refused("PATTERN", "REGEX", "FILES_MATCHING", "DIRECTORY_PERMISSIONS"),
      ...{ FILE_PERMISSIONS: Infinity, PERMISSIONS: Infinity },
      ...refused("FOLLOW_SYMLINK_CHAIN", "RENAME", "OPTIONAL", "MESSAGE_NEVER", "MESSAGE_LAZY", "FILES_FROM_DIR"),
    });
    const destination = value("DESTINATION") ?? unsupported("a copy without a destination");
    const keepsModes = has("USE_SOURCE_PERMISSIONS") || (!installs && !has("NO_SOURCE_PERMISSIONS"));
    const usual = keepsModes ? "" : (TYPE_MODES.get(value("TYPE") ?? "FILE") ?? unsupported("this TYPE of file"));
    const permissions = (groups.get("FILE_PERMISSIONS") ?? groups.get("PERMISSIONS"))?.flat();
    const mode = permissions ? octalMode(permissions) : usual;
    const paths = [...rest, ...(groups.get("FILES")?.flat() ?? [])];
    script.emit(installs ? "install_into" : "copy_into", destination, mode, ...paths);
  };
}

const createLink: Handler = (script, args) => {
  const { rest, has } = readKeywords(script, args, { SYMBOLIC: 0, COPY_ON_ERROR: 0 });
  expectCount(rest, 2, "file(CREATE_LINK)");
  const name = has("COPY_ON_ERROR") ? "link_or_copy" : "create_link";
  script.emit(name, ...rest.map((arg) => script.single(arg)), ...(has("SYMBOLIC") ? ["-s"] : []));
};

const copyFile: Handler = (script, args) => {
  const { rest, has } = readKeywords(script, args, { ONLY_IF_DIFFERENT: 0, INPUT_MAY_BE_RECENT: 0 });
  expectCount(rest, 2, "file(COPY_FILE)");
  script.emit(
    "copy_one",
    ...(has("ONLY_IF_DIFFERENT") ? ["--if-different"] : []),
    ...rest.map((arg) => script.single(arg)),
  );
};

const configure: Handler = (script, args) => {
  const { rest, has, value } = readKeywords(script, args, { OUTPUT: 1, CONTENT: 1, "@ONLY": 0, ESCAPE_QUOTES: 0 });
  expectCount(rest, 0, "file(CONFIGURE)");
  const output = value("OUTPUT") ?? unsupported("file(CONFIGURE) without OUTPUT");
  script.emit("configure_text", value("CONTENT") ?? "", ...["@ONLY", "ESCAPE_QUOTES"].filter(has));
  script.emit("update_file", output, REPLY);
};

const realPath: Handler = (script, args) => {
  const { rest, value } = readKeywords(script, args, { BASE_DIRECTORY: 1 });
  expectCount(rest, 2, "file(REAL_PATH)");
  const [path = "", output = ""] = rest.map((arg) => script.single(arg));
  script.assignReply(output, script.command("real_path", path, value("BASE_DIRECTORY") ?? "."));
};

export const file = subcommands("file", {
  READ: read,
  STRINGS: strings,
  WRITE: libraryCall("write_file", "v*"),
  APPEND: libraryCall("append_file", "v*"),
  CONFIGURE: configure,
  TOUCH: libraryCall("touch_files", "*", "--"),
  TOUCH_NOCREATE: libraryCall("touch_files", "*", "-c"),
  MAKE_DIRECTORY: libraryCall("make_folders", "*"),
  REMOVE: libraryCall("remove_files", "*"),
  REMOVE_RECURSE: libraryCall("remove_trees", "*"),
  RENAME: libraryCall("rename_file", "vv"),
  CHMOD: changeMode,
  COPY: copy(false),
  INSTALL: copy(true),
  COPY_FILE: copyFile,
  CREATE_LINK: createLink,
  READ_SYMLINK: libraryCall("read_link", "v>"),
  SIZE: libraryCall("file_size", "v>"),
  GLOB: glob(false),
  GLOB_RECURSE: glob(true),
  REAL_PATH: realPath,
  RELATIVE_PATH: libraryCall("relative_path", ">vv"),
  TO_CMAKE_PATH: libraryCall("search_path_as_list", "v>"),
  TO_NATIVE_PATH: libraryCall("native_path", "v>"),
  ...Object.fromEntries(HASHES.map((hash) => [hash, libraryCall("hash_of_file", "v>", hash.toLowerCase())])),
});

export const configureFile: Handler = (script, [template, output, ...args]) => {
  const { rest, value } = readKeywords(script, args, { NEWLINE_STYLE: 1, IMMEDIATE: 0, USE_SOURCE_PERMISSIONS: 0 });
  if (!/^(LF|UNIX)$/.test(value("NEWLINE_STYLE") ?? "LF")) unsupported("configure_file() with this NEWLINE_STYLE");
  const options = rest.map((arg) => literalOf(arg, "an option"));
  const unknown = options.find((word) => !/^(COPYONLY|@ONLY|ESCAPE_QUOTES|NO_SOURCE_PERMISSIONS)$/.test(word));
  if (unknown) unsupported(`configure_file(${unknown})`);
  const chosen = options.includes("COPYONLY")
    ? ["COPYONLY"]
    : options.filter((word) => word !== "NO_SOURCE_PERMISSIONS");
  script.emit("configure_file", script.single(template), script.single(output), ...chosen);
  if (options.includes("NO_SOURCE_PERMISSIONS")) script.code.push('chmod 644 "$_configured"');
};
