// Finds where the install prefix and the library folder flow, by evaluating with made-up values in their place.
import type { Definition } from "../evaluate/startup.js";
import type { BuildGraph } from "../ir/graph.js";
import { ANY_PREFIX, type Switch } from "../ir/switches.js";
import { LIBDIR, PREFIX, type Text } from "../ir/text.js";
import type { Bytes } from "../support/bytes.js";
import { unique } from "../support/collections.js";
import type { Problem } from "../support/diagnostics.js";
import type { Run, RunRequest } from "./run.js";

const PREFIX_VARIABLE = "CMAKE_INSTALL_PREFIX";
const LIBDIR_VARIABLE = "CMAKE_INSTALL_LIBDIR";
const MARKER = "cmake2make-marker";
const MARKED_PREFIXES: Readonly<Record<Bytes, Bytes>> = {
  [ANY_PREFIX]: `/${MARKER}/prefix`,
  "/opt/%": `/opt/${MARKER}-prefix`,
};
const MARKED_LIBDIRS: Readonly<Record<Bytes, Bytes>> = { "1": `${MARKER}-lib`, "2": `${MARKER}-lib/${MARKER}-arch` };

/** GNUInstallDirs puts these outside the prefixes /usr and /opt/NAME. */
const MACHINE_FOLDER = /^CMAKE_INSTALL_(FULL_)?(SYSCONFDIR|LOCALSTATEDIR|RUNSTATEDIR)$/;

export interface InstallFolders {
  /** Each is left out when the project does not depend on it, or when it could not be followed. */
  readonly prefix?: Switch;
  readonly depth?: Switch;
  /** False when `prefix` is there only to refuse some values. */
  readonly marksPrefix: boolean;
  /** The values of `prefix` for which nothing can be derived. */
  readonly refusals: ReadonlyMap<Bytes, Problem>;
}

export function requestFor(prefix: Bytes | undefined, depth: Bytes | undefined): Required<RunRequest> {
  const [markedPrefix, markedLibdir] = [MARKED_PREFIXES[prefix ?? ""], MARKED_LIBDIRS[depth ?? ""]];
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
  const used = [...base.used];
  const usesPrefix = base.used.has(PREFIX_VARIABLE) || used.some((name) => name.startsWith("CMAKE_INSTALL_FULL_"));
  const usual = base.graph.project.prefix;
  const special = used.some((name) => MACHINE_FOLDER.test(name)) ? ["/usr", "/opt/%"] : [];
  const literal = unique([...special, ...base.comparedPrefixes]);
  const refusals = new Map<Bytes, Problem>();
  // Under the prefix /, GNUInstallDirs moves every folder.
  if (base.usedByModules.has(PREFIX_VARIABLE) && usual !== "/" && !literal.includes("/"))
    refusals.set("/", refusalOf("its folders differ"));
  const ofUsual =
    literal.find((value) => value === usual) ??
    (special.length > 0 && usual.startsWith("/opt/") ? "/opt/%" : ANY_PREFIX);
  const prefixSwitch = (first: Bytes): Switch => {
    const values = unique([first, ANY_PREFIX, ...literal, ...refusals.keys()]);
    return {
      name: values.some((value) => value.includes("%")) ? "PREFIX_KIND" : "PREFIX",
      kind: "prefix",
      values,
      description: "",
    };
  };
  const libdir = libdirOf(base);
  const depth = depthSwitch(base, libdir);
  if (!usesPrefix && !depth)
    return { marksPrefix: false, refusals, prefix: refusals.size > 0 ? prefixSwitch(ANY_PREFIX) : undefined };

  const expected = describe(base.graph, usual, libdir);
  const agrees = (prefix: Bytes, marked: Switch | undefined): boolean => {
    const run = attempt(requestFor(prefix, marked?.values[0]));
    return run !== undefined && describe(run.graph, usual, libdir) === expected;
  };
  if (agrees(ofUsual, depth)) return { marksPrefix: true, prefix: prefixSwitch(ofUsual), depth, refusals };
  if (depth && agrees(ofUsual, undefined)) return { marksPrefix: true, prefix: prefixSwitch(ofUsual), refusals };

  // The project's own prefix is a case by itself. All others are one case, if two very different ones agree.
  const marker = `/${MARKER}/of/another/length`;
  const other: RunRequest = {
    definitions: [{ name: PREFIX_VARIABLE, type: "PATH", value: marker }],
    markers: [[marker, PREFIX]],
  };
  const [first, second] = [other, requestFor(ANY_PREFIX, undefined)].map((request) => {
    const run = attempt(request);
    return run && describe(run.graph, usual, libdir);
  });
  if (first === undefined || first !== second || first.toLowerCase().includes(MARKER)) {
    for (const value of [ANY_PREFIX, ...literal])
      if (value !== usual) refusals.set(value, refusalOf("the project computes with it"));
  }
  return { marksPrefix: true, prefix: prefixSwitch(usual), refusals };
}

function refusalOf(reason: Bytes): Problem {
  return { id: "frozen-prefix", message: `${reason}; convert again with this prefix as -DCMAKE_INSTALL_PREFIX` };
}

function libdirOf({ resolution: { model } }: Run): Bytes {
  return model.root.variables.get(LIBDIR_VARIABLE) ?? model.cache.get(LIBDIR_VARIABLE)?.value ?? "";
}

function depthSwitch(base: Run, libdir: Bytes): Switch | undefined {
  const isUsed = base.used.has(LIBDIR_VARIABLE) || base.used.has("CMAKE_INSTALL_FULL_LIBDIR");
  if (!isUsed || base.graph.installs.length === 0 || !/^[\w+-]+(\/[\w+-]+)?$/.test(libdir)) return undefined;
  const { model } = base.resolution;
  const entry = model.cache.get(LIBDIR_VARIABLE);
  // GNUInstallDirs chose it by this machine and prefix, and so must make.
  const followsMachine =
    entry?.value === libdir &&
    entry.help !== "" &&
    !entry.declared &&
    !model.root.variables.get("CMAKE_TOOLCHAIN_FILE") &&
    !model.cache.has("CMAKE_TOOLCHAIN_FILE");
  const values = libdir.includes("/") ? ["2", "1"] : ["1", "2"];
  return {
    name: "LIBDIR_DEPTH",
    kind: "depth",
    values,
    description: "",
    usualValue: followsMachine ? undefined : libdir,
  };
}

/** What a graph builds under one prefix and library folder, as text that can be compared. */
function describe(graph: BuildGraph, prefix: Text, libdir: Bytes): string {
  const text = JSON.stringify({ ...graph, project: undefined, leftOut: undefined }, (key, value: unknown) => {
    if (key === "origin" || key === "via") return undefined;
    return value instanceof Map ? [...value] : value;
  });
  const inJson = (value: string): string => JSON.stringify(value).slice(1, -1);
  return text.replaceAll(PREFIX, () => inJson(prefix)).replaceAll(LIBDIR, libdir);
}
