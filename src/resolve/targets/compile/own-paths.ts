// Code that looks at the paths of its own sources, which CMake gives to the compiler as absolute ones.
import type { CompileGroup, Flag } from "../../../ir/targets.js";
import { BUILD, SOURCE } from "../../../ir/text.js";
import { SOURCE_PATH_LENGTHS } from "../../../model/path-lengths.js";
import type { Bytes } from "../../../support/bytes.js";
import { getOrCreate } from "../../../support/collections.js";
import type { Host } from "../../../support/host.js";
import { relative } from "../../../support/paths.js";
import { sourcesOf } from "../sources.js";
import type { TargetView } from "../view.js";

const MEASURE = `$(($(printf %s ${SOURCE} | wc -c)`;

/** Has the build measure the source root where a definition holds its length. */
export function withMeasuredLengths({ resolution }: TargetView, group: CompileGroup): CompileGroup {
  const lengths = resolution.model.state(SOURCE_PATH_LENGTHS);
  if (lengths.size === 0) return group;
  const measured = (flag: Flag): Flag => {
    const [, start, number = ""] = /^((?:-D)?\w+=)(\d+)$/.exec(flag.text) ?? [];
    const surplus = lengths.get(number);
    const { file, start: from, end } = flag.origin?.range ?? {};
    // A number that the command spells out is the same only by chance.
    if (surplus === undefined || file?.text.slice(from, end).includes(flag.text)) return flag;
    return { ...flag, text: `${start}${MEASURE}+${surplus}))`, isShell: true };
  };
  return { ...group, defines: group.defines.map(measured), flags: group.flags.map(measured) };
}

export function seesItsPaths(view: TargetView, compiles: readonly CompileGroup[]): boolean {
  if (compiles.some(({ defines, flags }) => defines.some(dependsOnPaths) || flags.some(dependsOnPaths))) return true;
  const { target, resolution } = view;
  const folder = relative(resolution.model.root.sourceFolder, target.directory.sourceFolder);
  if (compiles.length === 0) return false;
  // A test's framework may hide __FILE__ in any header, and tests find their data and their expected output by it.
  if (/(^|[/_-])(unit)?test(s|ing|suite)?($|[/_-])/i.test(folder)) return true;
  return (
    (target.type === "EXECUTABLE" || /test|example/i.test(folder)) &&
    sourcesOf(view).some(({ kind, path }) => kind !== "object" && usesOwnPath(resolution.host.base, path))
  );
}

function dependsOnPaths({ text, isMake }: Flag): boolean {
  const isRooted = text.includes(SOURCE) || text.includes(BUILD);
  const stripsRoot = isRooted && (/^-f[a-z]+-prefix-map=/.test(text) || (isMake === true && !text.includes("abspath")));
  return stripsRoot || OWN_PATH.test(text) || text.includes(MEASURE);
}

const OWN_PATH = /__FILE__|__BASE_FILE__|__builtin_FILE|source_location/;

/** By the host that outlives each evaluation, so that a file is read once. */
const SCANNED = new WeakMap<Host, Map<Bytes, boolean>>();

/** With __LINE__ beside it, __FILE__ is only part of a message. */
function usesOwnPath(host: Host, path: Bytes): boolean {
  return getOrCreate(
    getOrCreate(SCANNED, host, () => new Map()),
    path,
    () => {
      const text = host.readFile(path) ?? "";
      return OWN_PATH.test(text) && text.split("\n").some((line) => OWN_PATH.test(line) && !line.includes("__LINE__"));
    },
  );
}
