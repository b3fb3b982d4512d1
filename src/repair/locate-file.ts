// Weighs what a recipe was seen to write against one file that it declares.
import { below, BUILD, SOURCE, type Text } from "../ir/text.js";
import { groupBy, unique } from "../support/collections.js";
import { basename } from "../support/paths.js";
import { couldBe, folderOf, isInProject, isKnown, resolvePath, UNKNOWN } from "./paths.js";
import type { Effects, Invocation } from "./writes/effects.js";

export type Location =
  | { readonly kind: "right" }
  /** A program is told to write into the declared folder, under names of its own choosing. */
  | { readonly kind: "likely" }
  | { readonly kind: "elsewhere"; readonly path: Text }
  /** Everything that the recipe writes is known, and this is not among it. */
  | { readonly kind: "never" }
  /** `candidates` are the other places that the evidence points to, if any. */
  | { readonly kind: "undecided"; readonly candidates: readonly Text[] };

export interface Evidence {
  readonly effects: Effects;
  /** Whether another rule, or this one under another name, declares the file or needs it as an input. */
  isSpokenFor(path: Text): boolean;
  exists(path: Text): boolean;
}

/** An argument of a program about which nothing is known, read as a path. */
interface Operand {
  readonly path: Text;
  readonly role: "output" | "output-folder" | "other";
}

const OUTPUT_OPTION = /^(-o|--?(out|output|outfile|(out|output|header|tables)-file|defines|header|dest|destination))$/;
const FOLDER_OPTION =
  /^--?((out|output|dest|destination|target|gen)[-_]?(dir|directory|folder|path)|\w+_out|outputdir)$/;

/** An argument with these is a line of some language, even where it ends like a path. */
const CODE = /[<>|;\n]|[ \t].*["']|["'].*[ \t]/;

/** The evidence, sorted once for all the files that a recipe declares. */
interface Sorted extends Evidence {
  readonly operands: readonly Operand[];
  readonly operandsByName: ReadonlyMap<Text, readonly Operand[]>;
  /** The written paths whose folder is known, and something of their name. */
  readonly placed: readonly Text[];
}

export function locateFiles(files: readonly Text[], evidence: Evidence): [Text, Location][] {
  const { effects } = evidence;
  const operands = effects.opaque.flatMap((call) => operandsOf(call, effects));
  const operandsByName = groupBy(operands, ({ path }) => basename(path));
  const placed = [...effects.written].filter((path) => isKnown(folderOf(path)) && basename(path) !== UNKNOWN);
  return files.map((file) => [file, locateFile(file, { ...evidence, operands, operandsByName, placed })]);
}

function locateFile(file: Text, { effects, isSpokenFor, exists, operands, operandsByName, placed }: Sorted): Location {
  const name = basename(file);
  const isWithin = (path: Text): boolean => below(file, path) !== undefined;
  if (placed.some((path) => couldBe(path, file)) || [...effects.written, ...effects.folders].some(isWithin))
    return RIGHT;
  if (operands.some(({ path, role }) => path === file || (role === "output" && file.startsWith(`${path}.`))))
    return RIGHT;

  const isFree = (path: Text): boolean => isKnown(path) && !isSpokenFor(path);
  const namesakes = (role: Operand["role"]): Text[] =>
    (operandsByName.get(name) ?? []).filter((operand) => operand.role === role).map(({ path }) => path);
  // What is unknown before a whole name, as in ${prefix}a.h, is most likely a folder.
  const isNamesake = (path: Text): boolean => couldBe(basename(path), name) && !path.endsWith(UNKNOWN + name);
  const sure = [...placed.filter(isNamesake).map((path) => `${folderOf(path)}/${name}`), ...namesakes("output")].filter(
    isFree,
  );
  const named = namesakes("other").filter(isFree);
  const folders = operands.filter(({ role }) => role === "output-folder").map(({ path }) => path);
  // A file that is written and then handed to another program may be only a step on the way.
  if (sure.length > 0) return decide(file, sure, !sure.some((path) => named.includes(path)));
  // An argument that names no file that is there, or that anything else makes, cannot be an input.
  if (named.length > 0) return decide(file, named, !named.some(exists));
  if (folders.includes(folderOf(file))) return { kind: "likely" };
  if (folders.some((folder) => below(folder, file) !== undefined)) return { kind: "undecided", candidates: [] };
  if (folders.length > 0) return decide(file, folders.map((folder) => `${folder}/${name}`).filter(isFree), true);
  if (effects.isComplete) return { kind: "never" };
  return { kind: "undecided", candidates: likelyPlaces(file, effects, operands).filter(isFree) };
}

const RIGHT: Location = { kind: "right" };

/** Among several, the one that shares the most trailing folders with the declared path. */
function decide(file: Text, paths: readonly Text[], isSure: boolean): Location {
  const names = file.split("/").reverse();
  const likeness = (path: Text): number =>
    path
      .split("/")
      .reverse()
      .findIndex((name, at) => name !== names[at]);
  const best = Math.max(...paths.map(likeness));
  const candidates = unique(paths.filter((path) => likeness(path) === best));
  const [path] = candidates;
  const isDecided = isSure && path !== undefined && candidates.length === 1 && isInProject(path);
  return isDecided ? { kind: "elsewhere", path } : { kind: "undecided", candidates };
}

/** A program that is told nothing of the declared folder, and runs in another, probably writes there. */
function likelyPlaces(file: Text, effects: Effects, operands: readonly Operand[]): Text[] {
  const root = file.startsWith(BUILD) ? BUILD : SOURCE;
  const folders = effects.opaque.map((call) => call.folder);
  const home = folderOf(file);
  const leadsThere = (path: Text): boolean => below(path, file) !== undefined || folderOf(path) === home;
  const isTold = folders.some(leadsThere) || operands.some(({ path }) => path.startsWith(root) && leadsThere(path));
  return isTold ? [] : unique(folders.map((folder) => `${folder}/${basename(file)}`));
}

function operandsOf({ argv, folder }: Invocation, effects: Effects): Operand[] {
  return argv.slice(1).flatMap((word, at): Operand[] => {
    const joined = /^([^=]+)=(.*)|^(-[a-zA-Z])([^-].*[./].*|[\uE000\uE001].*)/.exec(word);
    const option = joined?.[1] ?? joined?.[3] ?? argv[at] ?? "";
    const value = joined?.[2] ?? joined?.[4] ?? word;
    if (value.startsWith("-") || value === "") return [];
    // A path may stand inside a longer argument, such as a line of Python.
    const inner = value.slice(1).match(/[\uE000\uE001][^ \t"',;)]*/g) ?? [];
    const path = resolvePath(folder, value);
    const isFolder =
      FOLDER_OPTION.test(option) || (OUTPUT_OPTION.test(option) && (effects.isFolder(path) || value.endsWith("/")));
    const role = isFolder ? "output-folder" : OUTPUT_OPTION.test(option) ? "output" : "other";
    const inside = inner.map((text): Operand => ({ path: resolvePath(folder, text), role: "other" }));
    return CODE.test(word) ? inside : [{ path, role }, ...inside];
  });
}

/** The same judgement from the files that a run of the recipe was seen to write. */
export function locateObserved(file: Text, declared: readonly Text[], written: readonly Text[]): Location {
  if (written.some((path) => below(file, path) !== undefined)) return RIGHT;
  const undeclared = written.filter((path) => !declared.includes(path));
  const namesakes = undeclared.filter((path) => basename(path) === basename(file));
  if (namesakes.length > 0) return decide(file, namesakes, true);
  // One file of a kind missing and one unexpected is a misspelt name.
  const suffix = /\.\w+$/.exec(file)?.[0];
  const isAlike = (path: Text): boolean => suffix !== undefined && path.endsWith(suffix);
  const missing = declared.filter((path) => isAlike(path) && !written.includes(path));
  const alike = undeclared.filter(isAlike);
  return alike.length > 0 ? decide(file, alike, missing.length === 1 && alike.length === 1) : { kind: "never" };
}
