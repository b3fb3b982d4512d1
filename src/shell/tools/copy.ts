// cmake -E copy and its relatives. Plain cases in a recipe are cp; the rest goes to copy.sh.
import type { Word } from "../../ir/commands.js";
import type { Text } from "../../ir/text.js";
import { basename, dirname } from "../../support/paths.js";
import { isKnown, operator, type Site, type Translation, wholePath } from "../call.js";
import { unsupported } from "../unsupported.js";

type Condition = "--if-different" | "--if-newer";

export function copyFiles(condition?: Condition): Translation {
  return (written, site, { support }) => {
    const [option, folder, ...rest] = written;
    const args = option === "-t" && folder !== undefined ? [...rest, withSlash(folder)] : written;
    const isPlain = site.allowsOperators && args.length >= 2 && args.every((arg) => isKnown(arg) && arg[0] !== "-");
    const inline = isPlain ? copyInline(args.filter(isKnown), condition, site) : undefined;
    return inline ?? ["sh", support.helper("copy.sh"), ...(condition ? [condition] : []), ...args];
  };
}

export function copyFolders(condition?: Condition): Translation {
  return (args, _, { support }) => [
    "sh",
    support.helper("copy.sh"),
    ...(condition ? [condition] : []),
    "--folders",
    ...args,
  ];
}

function withSlash(folder: Word): Word {
  return typeof folder === "string" ? `${folder}/` : unsupported("cmake -E copy -t with a folder that the shell names");
}

function copyInline(paths: readonly Text[], condition: Condition | undefined, site: Site): Word[] | undefined {
  const [source = "", ...others] = paths.slice(0, -1);
  const destination = paths.at(-1) ?? "";
  const whole = wholePath(destination, site.folder);
  // cp refuses to copy a file onto itself.
  const copiesItself = [source, ...others].some((path) => {
    const from = wholePath(path, site.folder);
    return from !== undefined && (from === whole || dirname(from) === whole);
  });
  if (copiesItself || condition === "--if-newer" || (condition && others.length > 0)) return undefined;

  const isFolder = others.length > 0 || /(^|\/)\.{0,2}$/.test(destination) || whole === site.folder;
  const parent = whole && dirname(whole);
  const hasParent = isFolder || !destination.includes("/") || (parent !== undefined && parent === site.folder);
  const copy = [...(hasParent ? [] : ["mkdir", "-p", dirname(destination), operator("&&")]), "cp", "-f", ...paths];
  if (!condition) return copy;

  // A comparison for each thing that the destination may be, or brackets, would read worse than the helper.
  const isFile = whole !== undefined && site.files?.includes(whole);
  if (!hasParent || !(isFolder || isFile)) return undefined;
  const old = isFolder ? `${destination.replace(/\/$/, "")}/${basename(source)}` : destination;
  return ["cmp", "-s", source, old, operator("||"), ...copy];
}
