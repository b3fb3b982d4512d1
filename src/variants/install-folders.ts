// Finds where the install prefix and the library folder flow, by evaluating with made-up values in their place.
import type { Definition } from "../evaluate/startup.js";
import type { TemplateValue } from "../ir/files.js";
import type { BuildGraph } from "../ir/graph.js";
import { ANY_DEPTH, ANY_PREFIX, type Switch } from "../ir/switches.js";
import { LIBDIR, PREFIX, type Text } from "../ir/text.js";
import type { Bytes } from "../support/bytes.js";
import { unique } from "../support/collections.js";
import type { Problem } from "../support/diagnostics.js";
import { isInside } from "../support/paths.js";
import { isOn } from "../support/values.js";
import type { Run, RunRequest } from "./run.js";

const PREFIX_VARIABLE = "CMAKE_INSTALL_PREFIX";
const LIBDIR_VARIABLE = "CMAKE_INSTALL_LIBDIR";
const MARKER = "cmake2make-marker";
const DEEP_LIBDIR = `${MARKER}-lib/${MARKER}-arch`;
const MARKED_LIBDIRS: Readonly<Record<Bytes, Bytes>> = { 1: `${MARKER}-lib`, 2: DEEP_LIBDIR, [ANY_DEPTH]: DEEP_LIBDIR };

/** GNUInstallDirs puts these outside the prefixes /usr and /opt/NAME. */
const MACHINE_FOLDER = /^CMAKE_INSTALL_(FULL_)?(SYSCONFDIR|LOCALSTATEDIR|RUNSTATEDIR)$/;

export interface InstallFolders {
  /** Each is left out when the project does not depend on it, or when it could not be followed. */
  readonly prefix?: Switch;
  readonly depth?: Switch;
  /** False when `prefix` is there only to refuse some values. */
  readonly marksPrefix: boolean;
  /** The values of `prefix` for which nothing is derived. */
  readonly refused: ReadonlySet<Bytes>;
}

export const NO_INSTALL_FOLDERS: InstallFolders = { marksPrefix: false, refused: new Set() };

export const PREFIX_REFUSAL: Problem = {
  id: "frozen-prefix",
  message: "the project treats it in a way of its own; convert again with it as -DCMAKE_INSTALL_PREFIX",
};

/** A made-up prefix of a kind. Undefined for a kind that is one prefix. */
function markedPrefixOf(kind: Bytes | undefined): Bytes | undefined {
  if (kind === ANY_PREFIX) return `/${MARKER}/prefix`;
  return kind?.endsWith("%") ? `${kind.replace(/\/?%$/, "")}/${MARKER}-prefix` : undefined;
}

/** The narrowest of the kinds that a prefix belongs to. */
function kindOf(prefix: Bytes, kinds: readonly Bytes[]): Bytes {
  if (kinds.includes(prefix)) return prefix;
  const patterns = kinds.filter((kind) => kind.endsWith("%") && prefix.startsWith(kind.slice(0, -1)));
  return patterns.sort((a, b) => b.length - a.length)[0] ?? ANY_PREFIX;
}

export function requestFor(prefix: Bytes | undefined, depth: Bytes | undefined): Required<RunRequest> {
  const [markedPrefix, markedLibdir] = [markedPrefixOf(prefix), MARKED_LIBDIRS[depth ?? ""]];
  const definitions: Definition[] = [];
  const markers: [Bytes, Text][] = [];
  if (prefix !== undefined) definitions.push({ name: PREFIX_VARIABLE, type: "PATH", value: markedPrefix ?? prefix });
  if (markedPrefix) markers.push([markedPrefix, PREFIX]);
  if (markedLibdir) {
    definitions.push({ name: LIBDIR_VARIABLE, type: "PATH", value: markedLibdir });
    markers.push([markedLibdir, LIBDIR]);
  }
  return { definitions, markers };
}

/** `attempt` evaluates, and gives undefined when the project fails. */
export function followInstallFolders(base: Run, attempt: (request: RunRequest) => Run | undefined): InstallFolders {
  const usual = base.graph.project.prefix;
  const libdir = libdirOf(base);
  const { derived, refused } = specialPrefixes(base, usual);
  const kindOfUsual = kindOf(usual, derived);
  const result = (first: Bytes, depth?: Switch): InstallFolders => {
    // Where LIBDIR is no setting, only a branch can follow GNUInstallDirs' choice of it.
    const forLibdir = !depth && usesLibdir(base) && base.usedByModules.has(PREFIX_VARIABLE) ? ["/usr"] : [];
    const values = unique([first, ANY_PREFIX, ...derived, ...forLibdir, ...refused]);
    const name = values.some((value) => value.includes("%")) ? "PREFIX_KIND" : "PREFIX";
    return { marksPrefix: true, prefix: { name, kind: "prefix", values, description: "" }, depth, refused };
  };
  const offered = depthSwitches(base, libdir);
  // A LIBDIR with a fixed default would overrule a project that chooses the folder by the prefix.
  const movesLibdir = (kind: Bytes): boolean => {
    const run = kind === kindOfUsual ? base : attempt(requestFor(kind, undefined));
    return run !== undefined && libdirOf(run) !== libdir;
  };
  const mayChoose = offered[0]?.usualValue !== undefined && base.comparedPrefixes.size > 0;
  const depths = mayChoose && [...derived, ANY_PREFIX].some(movesLibdir) ? [] : offered;
  const usesPrefix = [...base.used].some((name) => name === PREFIX_VARIABLE || name.startsWith("CMAKE_INSTALL_FULL_"));
  if (!usesPrefix && !usesLibdir(base))
    return refused.size > 0 ? { ...result(ANY_PREFIX), marksPrefix: false } : NO_INSTALL_FOLDERS;

  const outcomeOf = (request: RunRequest): string | undefined => {
    const run = attempt(request);
    return run && describe(run.graph, usual, libdir);
  };
  const expected = describe(base.graph, usual, libdir);
  for (const depth of [...depths, undefined]) {
    if (outcomeOf(requestFor(kindOfUsual, depth?.values[0])) === expected) return result(kindOfUsual, depth);
  }
  // The project's own prefix is a case by itself. All others are one case, if two very different ones agree.
  const marker = `/${MARKER}/of/another/length`;
  const first = outcomeOf({
    definitions: [{ name: PREFIX_VARIABLE, type: "PATH", value: marker }],
    markers: [[marker, PREFIX]],
  });
  if (
    first === undefined ||
    first.toLowerCase().includes(MARKER) ||
    first !== outcomeOf(requestFor(ANY_PREFIX, undefined))
  ) {
    for (const kind of [ANY_PREFIX, ...derived]) if (markedPrefixOf(kind)) refused.add(kind);
  }
  refused.delete(usual);
  return result(usual);
}

/** The prefixes that the project or GNUInstallDirs singles out. Only the usual ones are worth a branch. */
function specialPrefixes(base: Run, usual: Bytes): { derived: Bytes[]; refused: Set<Bytes> } {
  const special = unique([
    ...([...base.used].some((name) => MACHINE_FOLDER.test(name)) ? ["/usr", "/opt/%"] : []),
    ...base.comparedPrefixes,
    // Under the prefix /, GNUInstallDirs moves every folder.
    ...(base.usedByModules.has(PREFIX_VARIABLE) ? ["/"] : []),
  ]);
  const derived = special.filter((prefix) =>
    [kindOf(usual, special), kindOf("/usr/local", special), "/usr", "/opt/%"].includes(prefix),
  );
  return { derived, refused: new Set(special.filter((prefix) => !derived.includes(prefix))) };
}

function usesLibdir({ used }: Run): boolean {
  return used.has(LIBDIR_VARIABLE) || used.has("CMAKE_INSTALL_FULL_LIBDIR");
}

function libdirOf({ resolution: { model } }: Run): Bytes {
  return model.root.variables.get(LIBDIR_VARIABLE) ?? model.cache.get(LIBDIR_VARIABLE)?.value ?? "";
}

/** The ways to keep LIBDIR a setting, the best first: with any depth alike, or with a branch for each. */
function depthSwitches(base: Run, libdir: Bytes): Switch[] {
  if (!usesLibdir(base) || base.graph.installs.length === 0 || !/^[\w+-]+(\/[\w+-]+)?$/.test(libdir)) return [];
  const { model } = base.resolution;
  const entry = model.cache.get(LIBDIR_VARIABLE);
  // Where GNUInstallDirs chose it by this machine and prefix, make must choose in the same way.
  const isChosenByModule = entry?.value === libdir && entry.help !== "" && !entry.declared;
  const usualValue = isChosenByModule && !isOn(model.variable(model.root, "CMAKE_CROSSCOMPILING")) ? undefined : libdir;
  const depth = { name: "LIBDIR_DEPTH", kind: "depth", description: "", usualValue } as const;
  // The deep marker can vouch for both depths only when it is compared with a shallow folder.
  return libdir.includes("/")
    ? [{ ...depth, values: ["2", "1"] }]
    : [
        { ...depth, values: [ANY_DEPTH] },
        { ...depth, values: ["1", "2"] },
      ];
}

/** Under a prefix that was evaluated as it is, template values name it as PREFIX, like those under any other. */
export function withPrefixHoles(graph: BuildGraph, prefix: Bytes | undefined): BuildGraph {
  if (prefix === undefined || markedPrefixOf(prefix)) return graph;
  const lift = ({ name, value, ...rest }: TemplateValue): TemplateValue => ({
    ...rest,
    name,
    value:
      /prefix|dir/i.test(name) && isInside(prefix, value) && prefix !== "/"
        ? PREFIX + value.slice(prefix.length)
        : value,
  });
  const files = graph.files.map((file) =>
    file.content.kind === "configured"
      ? { ...file, content: { ...file.content, values: file.content.values.map(lift) } }
      : file,
  );
  return { ...graph, files };
}

/** What a graph builds under one prefix and library folder, as text that can be compared. */
function describe(graph: BuildGraph, prefix: Text, libdir: Bytes): string {
  // Export files are our own words, which differ when they have a hole to work with.
  const files = graph.files.filter(({ origin }) => origin?.command !== "install" && origin?.command !== "export");
  const text = JSON.stringify({ ...graph, files, project: undefined, leftOut: undefined }, (key, value: unknown) => {
    if (key === "origin" || key === "via") return undefined;
    return value instanceof Map ? [...value] : value;
  });
  const inJson = (value: string): string => JSON.stringify(value).slice(1, -1);
  return text.replaceAll(PREFIX, () => inJson(prefix)).replaceAll(LIBDIR, libdir);
}
