// The tools and the flags of each build type, as settings that make's user may override.
import type { Setting } from "../../ir/graph.js";
import { setting, type Text } from "../../ir/text.js";
import type { Slot } from "../../model/model.js";
import { type Bytes, upperCase } from "../../support/bytes.js";
import { getOrCreate } from "../../support/collections.js";
import { findOnPath } from "../../support/host.js";
import { basename } from "../../support/paths.js";
import { splitShellWords } from "../../support/shell-words.js";
import { makeCIdentifier, splitList } from "../../support/values.js";
import type { Resolution } from "../context.js";
import { type Argument, flagsOf } from "./flags.js";
import { buildTypesOf, type TargetView, unobservedBuildType } from "./view.js";

/** By name, then by what they hold. */
const SETTINGS: Slot<Map<string, Map<Bytes, Setting>>> = { create: () => new Map() };

export function declaredSettings(resolution: Resolution): Setting[] {
  return [...resolution.state(SETTINGS).values()].flatMap((variants) => [...variants.values()]);
}

/** The hole of a setting. Where directories disagree, the later values get NAME_2 and so on. */
function declare(resolution: Resolution, name: string, key: Bytes, describe: () => Omit<Setting, "name">): Text {
  const variants = getOrCreate(resolution.state(SETTINGS), name, () => new Map());
  const numbered = variants.size === 0 ? name : `${name}_${variants.size + 1}`;
  return setting(getOrCreate(variants, key, () => ({ name: numbered, ...describe() })).name);
}

export function toolSetting(resolution: Resolution, name: string, description: Bytes, command: readonly Bytes[]): Text {
  const { host, anchors } = resolution;
  const [program = "", ...args] = command;
  return declare(resolution, name, command.join("\0"), () => {
    const isOnPath = findOnPath(host, basename(program)) === program;
    const value = [isOnPath ? basename(program) : program, ...args].map(anchors.lift);
    return { kind: "tool", value, description };
  });
}

const COMPILER_SETTINGS = new Map(Object.entries({ C: "CC", ASM: "AS", "ASM-ATT": "AS", ASM_NASM: "NASM" }));
const LANGUAGE_NAMES = new Map(
  Object.entries({
    CXX: "C++",
    OBJC: "Objective-C",
    OBJCXX: "Objective-C++",
    ASM: "assembly",
    "ASM-ATT": "assembly",
    ASM_NASM: "NASM",
  }),
);

export function languageName(language: Bytes): Bytes {
  return LANGUAGE_NAMES.get(language) ?? language;
}

type Lookup = (variable: Bytes) => Bytes | undefined;

function compilerCommand(lookUp: Lookup, language: Bytes): Bytes[] {
  const variable = `CMAKE_${language}_COMPILER`;
  return [...splitList(lookUp(variable)), ...splitShellWords(lookUp(`${variable}_ARG1`) ?? "")];
}

export function compilerSetting(resolution: Resolution, lookUp: Lookup, language: Bytes): Text {
  const command = compilerCommand(lookUp, language);
  // Assembly and Objective-C mostly go through the C or C++ compiler, and should follow a change of it.
  const driver = ["C", "CXX"].find((other) => compilerCommand(lookUp, other).join() === command.join());
  const owner = language === "CXX" ? language : (driver ?? language);
  const name = COMPILER_SETTINGS.get(owner) ?? makeCIdentifier(owner);
  return toolSetting(resolution, name, `the ${languageName(owner)} compiler`, command);
}

export function archiverSetting(resolution: Resolution, program: Bytes): Text {
  return toolSetting(resolution, "AR", "the archiver", [program]);
}

/** Declares the top directory's tools first, so that they get the plain names, and anchors every mention of them. */
export function anchorTools(resolution: Resolution): void {
  const { model, anchors } = resolution;
  const lookUp: Lookup = (name) => model.variable(model.root, name);
  const tools = [...model.languages].flatMap((language) => {
    const [program, ...args] = compilerCommand(lookUp, language);
    return program ? [{ program, args, hole: compilerSetting(resolution, lookUp, language) }] : [];
  });
  const archiver = lookUp("CMAKE_AR");
  if (archiver) tools.push({ program: archiver, args: [], hole: archiverSetting(resolution, archiver) });
  for (const { program, args, hole } of tools.reverse()) {
    if (program.startsWith("/") && args.length === 0) anchors.add(program, hole);
  }
}

export interface BuildTypeFlags {
  /** CMAKE_C_FLAGS, which stands for CMAKE_C_FLAGS_<CONFIG>. */
  readonly variable: Bytes;
  readonly name: string;
  readonly description: Bytes;
  readonly split: (text: Bytes) => Argument[];
}

/** The flags that follow the build type, as one setting; nothing when no build type has any. */
export function buildTypeArguments(
  view: TargetView,
  { variable, name, description, split }: BuildTypeFlags,
): Argument[] {
  const { resolution } = view;
  const textOf = (buildType: Bytes): Bytes => (buildType ? view.variable(`${variable}_${upperCase(buildType)}`) : "");
  if (view.hasOwnBuildType) return split(textOf(view.buildType));
  const texts = buildTypesOf(resolution).map(textOf);
  if (texts.every((text) => /^ *$/.test(text))) return [];
  // A setting holds plain words only.
  if (texts.some((text) => /[$`]/.test(text))) return split(textOf(view.buildType));
  const wordsOf = (buildType: Bytes): Text[] => flagsOf(view, split(textOf(buildType))).map(({ text }) => text);
  return [{ value: buildTypeSetting(resolution, name, description, wordsOf) }];
}

/** The hole of a setting that has other words for each build type. */
export function buildTypeSetting(
  resolution: Resolution,
  name: string,
  description: Bytes,
  wordsOf: (buildType: Bytes) => Text[],
): Text {
  const byBuildType = new Map(buildTypesOf(resolution).map((buildType) => [buildType, wordsOf(buildType)]));
  const key = [...byBuildType.values()].map((words) => words.join("\0")).join("\n");
  const value = wordsOf(unobservedBuildType(resolution));
  return declare(resolution, name, key, () => ({ kind: "flags", value, byBuildType, description }));
}
