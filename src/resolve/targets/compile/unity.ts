// Unity builds: several sources compiled as one generated file that includes them.
import { Properties } from "../../../model/properties.js";
import { hashOf } from "../../../support/builtins/hashes.js";
import { type Bytes, lowerCase } from "../../../support/bytes.js";
import { groupBy } from "../../../support/collections.js";
import { isInside, relative } from "../../../support/paths.js";
import { isOn } from "../../../support/values.js";
import { type SourceFile, sourcesOf } from "../sources.js";
import { perTarget, type TargetView } from "../view.js";

export interface CompiledSource extends SourceFile {
  /** For a unity file: its text, and the sources that it includes. */
  readonly unity?: { readonly text: Bytes; readonly members: readonly SourceFile[] };
}

const EXTENSIONS = new Map(Object.entries({ C: "c", CXX: "cxx", OBJC: "m", OBJCXX: "mm" }));

const OWN_FLAGS = ["COMPILE_OPTIONS", "COMPILE_DEFINITIONS", "COMPILE_FLAGS", "INCLUDE_DIRECTORIES"];

/** Where the files that we generate for a target go. */
export function privateFolderOf({ resolution, target }: TargetView): Bytes {
  return `${resolution.model.root.binaryFolder}/.obj/${target.name}`;
}

/** What the compiler is run on, in link order. */
export const compiledSourcesOf = perTarget("sources", (view): readonly CompiledSource[] => {
  const sources = sourcesOf(view).filter(({ kind }) => kind === "compiled");
  if (!view.isOn("UNITY_BUILD")) return sources;
  const unities = [...EXTENSIONS].flatMap(([language, suffix]) => {
    const candidates = sources.filter((source) => source.language === language && mayBeBatched(source));
    return [...batchesOf(view, candidates)].map(([name, members]): CompiledSource => ({
      path: `${privateFolderOf(view)}/unity_${name}_${lowerCase(language)}.${suffix}`,
      origin: view.originOf("UNITY_BUILD"),
      kind: "compiled",
      language,
      properties: propertiesFor(view, members),
      unity: { members, text: members.map((member) => inclusionOf(view, member)).join("") },
    }));
  });
  const batched = new Set(unities.flatMap(({ unity }) => unity?.members ?? []));
  // CMake puts each unity file in front of all that it has so far.
  return [...unities.reverse(), ...sources.filter((source) => !batched.has(source))];
});

/** CMake's relocatable unity files name their members from the source root, and so search it for every header. */
function propertiesFor(view: TargetView, members: readonly SourceFile[]): Properties {
  const properties = new Properties();
  const { sourceFolder, binaryFolder } = view.resolution.model.root;
  const isSource = ({ path }: SourceFile): boolean => isInside(sourceFolder, path) && !isInside(binaryFolder, path);
  if (view.isOn("UNITY_BUILD_RELOCATABLE") && members.some(isSource)) {
    properties.set("INCLUDE_DIRECTORIES", sourceFolder, view.originOf("UNITY_BUILD_RELOCATABLE"));
  }
  return properties;
}

function mayBeBatched({ properties }: SourceFile): boolean {
  return !isOn(properties.get("SKIP_UNITY_BUILD_INCLUSION")) && !OWN_FLAGS.some((name) => properties.has(name));
}

function batchesOf(view: TargetView, sources: readonly SourceFile[]): Map<Bytes, SourceFile[]> {
  if (view.property("UNITY_BUILD_MODE") === "GROUP") {
    const grouped = sources.filter(({ properties }) => properties.has("UNITY_GROUP"));
    return groupBy(grouped, ({ properties }) => properties.get("UNITY_GROUP") ?? "");
  }
  const size = Number.parseInt(view.property("UNITY_BUILD_BATCH_SIZE") ?? "", 10) || Infinity;
  let index = 0;
  return groupBy(sources, () => String(Math.floor(index++ / size)));
}

function inclusionOf(view: TargetView, { path }: SourceFile): Bytes {
  const macro = view.property("UNITY_BUILD_UNIQUE_ID");
  const lines = [
    ...(macro ? [`#undef ${macro}`, `#define ${macro} unity_${uniqueIdOf(view, path)}`] : []),
    view.property("UNITY_BUILD_CODE_BEFORE_INCLUDE"),
    `#include "${path}"`,
    view.property("UNITY_BUILD_CODE_AFTER_INCLUDE"),
  ];
  return lines.flatMap((line) => (line ? [`${line}\n`] : [])).join("");
}

/** The same wherever the project is. */
function uniqueIdOf({ target: { directory } }: TargetView, path: Bytes): Bytes {
  const name = isInside(directory.binaryFolder, path)
    ? `BLD_${relative(directory.binaryFolder, path)}`
    : `SRC_${relative(directory.sourceFolder, path)}`;
  return hashOf("MD5", name);
}
