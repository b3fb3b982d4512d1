// target_sources(FILE_SET).
import { Properties } from "../../../model/properties.js";
import type { FileSet } from "../../../model/target.js";
import type { Bytes } from "../../../support/bytes.js";
import { parseKeywords } from "../../../support/keywords.js";
import { isAbsolute } from "../../../support/paths.js";
import { splitList } from "../../../support/values.js";
import { badArguments } from "../../core/command.js";
import type { Addition } from "./usage-requirements.js";

export const FILE_SET_KEYWORDS = { FILE_SET: "value", TYPE: "value", BASE_DIRS: "list", FILES: "list" } as const;

const TYPES = ["HEADERS", "CXX_MODULES"];

export function addFileSets(addition: Addition): void {
  const groups: Bytes[][] = [];
  for (const item of addition.items) {
    if (item === "FILE_SET") groups.push([]);
    groups.at(-1)?.push(item);
  }
  for (const group of groups) addFileSet(addition, group);
}

function addFileSet(addition: Addition, args: readonly Bytes[]): void {
  const { call, cmake, target, visibility } = addition;
  const { origin } = call;
  const parsed = parseKeywords(FILE_SET_KEYWORDS, args);
  if (parsed.rest[0] !== undefined) badArguments(call, `unexpected argument "${parsed.rest[0]}"`, parsed.rest[0]);
  if (target.type === "UTILITY") badArguments(call, "a custom target cannot have a file set", "FILE_SET");
  const name = parsed.FILE_SET ?? badArguments(call, "FILE_SET needs a name", "FILE_SET");
  const isNew = !target.fileSets.has(name);
  const fileSet = target.fileSets.get(name) ?? createFileSet(addition, name, parsed.TYPE);
  if ((parsed.TYPE ?? fileSet.type) !== fileSet.type || fileSet.visibility !== visibility) {
    badArguments(call, `the file set "${name}" was declared as ${fileSet.visibility} ${fileSet.type}`, name);
  }
  const { sourceFolder } = cmake.directory;
  const anchored = (paths: readonly Bytes[]): Bytes =>
    paths.map((path) => (isAbsolute(path) || path.startsWith("$<") ? path : `${sourceFolder}/${path}`)).join(";");
  if (parsed.FILES?.length) fileSet.files.push({ value: anchored(parsed.FILES), origin });
  const baseDirectories = parsed.BASE_DIRS?.length ? anchored(parsed.BASE_DIRS) : isNew ? sourceFolder : "";
  if (baseDirectories === "") return;
  fileSet.baseDirectories.push({ value: baseDirectories, origin });
  for (const folder of fileSet.type === "HEADERS" ? splitList(baseDirectories) : []) {
    const entry = `$<BUILD_INTERFACE:${folder}>`;
    if (visibility !== "INTERFACE") target.properties.append("INCLUDE_DIRECTORIES", entry, origin);
    if (visibility !== "PRIVATE") target.properties.append("INTERFACE_INCLUDE_DIRECTORIES", entry, origin);
  }
}

function createFileSet({ call, target, visibility }: Addition, name: Bytes, givenType: Bytes | undefined): FileSet {
  const type = givenType ?? (TYPES.includes(name) ? name : badArguments(call, `"${name}" needs a TYPE`, name));
  if (!TYPES.includes(type)) badArguments(call, `a file set's TYPE is ${TYPES.join(" or ")}`, type);
  if (name !== type && !/^[a-z0-9]\w*$/.test(name)) {
    badArguments(call, "a file set's name has letters, digits and _, and starts in lower case or with a digit", name);
  }
  const fileSet: FileSet = { name, type, visibility, baseDirectories: [], files: [], properties: new Properties() };
  target.fileSets.set(name, fileSet);
  return fileSet;
}
