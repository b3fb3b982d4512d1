// A target's sources, grouped by the command line that compiles them.
import type { GeneratedFile } from "../../../ir/files.js";
import type { CompileGroup, Source } from "../../../ir/targets.js";
import type { Traced } from "../../../model/properties.js";
import { isMarkedGenerated } from "../../../model/sources.js";
import type { Bytes } from "../../../support/bytes.js";
import { getOrCreate, uniqueBy } from "../../../support/collections.js";
import { splitList } from "../../../support/values.js";
import { evaluateGenex, evaluateGenexList } from "../../genex/evaluate.js";
import { compilerOf, launcherOf, plainArguments } from "../driver.js";
import { type Argument, compileArguments, flagOf, flagsOf } from "../flags.js";
import { isPlaceholder, reportCustomRule, ruleTemplate } from "../rule-templates.js";
import { locateDependency, type SourceFile } from "../sources.js";
import { perTarget, type TargetView } from "../view.js";
import { compileFlagsOf } from "./compile-flags.js";
import { definitionsOf, sortDefinitions } from "./definitions.js";
import { includeFolder, includesOf } from "./includes.js";
import { withMeasuredLengths } from "./own-paths.js";
import {
  ownPrecompiledHeaders,
  precompiledHeaderArguments,
  precompiledHeaderOf,
  usesPrecompiledHeader,
} from "./precompiled-headers.js";
import { type CompiledSource, compiledSourcesOf } from "./unity.js";

type CommandLine = Omit<CompileGroup, "sources">;

/** What one source adds to the command line of its language. */
interface Extras {
  readonly defines: readonly Argument[];
  readonly includes: readonly Argument[];
  readonly flagsBefore: readonly Argument[];
  readonly flagsAfter: readonly Argument[];
}

const NO_EXTRAS: Extras = { defines: [], includes: [], flagsBefore: [], flagsAfter: [] };

/** With no extras, the language alone. */
function keyOf(language: Bytes, { defines, includes, flagsBefore, flagsAfter }: Extras): Bytes {
  const lists = [defines, includes, flagsBefore, flagsAfter].map((args) => args.map(({ value }) => value).join("\0"));
  return lists.some(Boolean) ? [language, ...lists].join("\n") : language;
}

export function compileGroupsOf(view: TargetView): CompileGroup[] {
  const { lift } = view.resolution.anchors;
  const groups = new Map<Bytes, CommandLine & { sources: Source[] }>();
  const add = (language: Bytes, extras: Extras, source: Source): void => {
    const create = (): CommandLine & { sources: Source[] } => ({ ...commandLine(view, language, extras), sources: [] });
    getOrCreate(groups, extras === NO_EXTRAS ? language : keyOf(language, extras), create).sources.push(source);
  };
  for (const { language, precompiled } of ownPrecompiledHeaders(view)) {
    const flagsAfter = precompiledHeaderArguments(view, language, "CREATE");
    add(
      language,
      { ...NO_EXTRAS, flagsAfter },
      {
        path: lift(precompiled.source),
        origin: view.originOf("PRECOMPILE_HEADERS"),
        position: -1,
        depends: [lift(precompiled.header)],
        precompiledAs: lift(precompiled.output),
      },
    );
  }
  for (const [position, source] of compiledSourcesOf(view).entries()) {
    const depends = dependenciesOf(view, source).map(lift);
    const { path, origin, language } = source;
    const isGenerated = isMarkedGenerated(view.resolution.model, path);
    const plain = { path: lift(path), origin, position };
    const described = depends.length > 0 ? { ...plain, depends } : plain;
    add(language, extrasOf(view, source), isGenerated ? { isGenerated, ...described } : described);
  }
  return [...groups.values()].map((group) => withMeasuredLengths(view, group));
}

/** The unity files and the headers to precompile. */
export function generatedSourcesOf(view: TargetView): GeneratedFile[] {
  const { lift } = view.resolution.anchors;
  const file = (path: Bytes, text: Bytes, property: Bytes): GeneratedFile => ({
    path: lift(path),
    content: { kind: "text", text: lift(text) },
    origin: view.originOf(property),
  });
  return [
    ...compiledSourcesOf(view).flatMap(({ path, unity }) => (unity ? [file(path, unity.text, "UNITY_BUILD")] : [])),
    ...ownPrecompiledHeaders(view).flatMap(({ precompiled: { header, source, text } }) => [
      file(header, text, "PRECOMPILE_HEADERS"),
      file(source, "\n", "PRECOMPILE_HEADERS"),
    ]),
  ];
}

const COMPILE_PLACEHOLDERS = /^<(DEFINES|INCLUDES|FLAGS|OBJECT|SOURCE)>$/;

const sharedCommandLine = perTarget("command line", (view, language: Bytes): CommandLine & { ofRule: Argument[] } => {
  const compiler = compilerOf(view, language, "COMPILE");
  const variable = `CMAKE_${language}_COMPILE_OBJECT`;
  const { program, words } = ruleTemplate(view, variable, COMPILE_PLACEHOLDERS);
  if (program !== `<CMAKE_${language}_COMPILER>`) reportCustomRule(view, variable);
  const takes = (placeholder: Bytes): boolean => words.some(({ value }) => value === `<${placeholder}>`);
  const { defines, strays } = takes("DEFINES") ? definitionsOf(view, language) : { defines: [], strays: [] };
  return {
    language,
    launcher: launcherOf(view, language, "COMPILE"),
    compiler,
    defines: defines.map((definition) => flagOf(view, definition)),
    includes: takes("INCLUDES") ? includesOf(view, language) : [],
    flags: [...flagsOf(view, strays), ...(takes("FLAGS") ? compileFlagsOf(view, language) : [])],
    ofRule: words.filter((word) => !isPlaceholder(word)),
  };
});

function commandLine(view: TargetView, language: Bytes, extras: Extras): CommandLine {
  const { ofRule, ...shared } = sharedCommandLine(view, language);
  return {
    ...shared,
    defines: [...shared.defines, ...extras.defines.map((definition) => flagOf(view, definition))],
    includes: [...extras.includes.map((folder) => includeFolder(view, language, folder)), ...shared.includes],
    flags: [...flagsOf(view, extras.flagsBefore), ...shared.flags, ...flagsOf(view, [...extras.flagsAfter, ...ofRule])],
  };
}

function extrasOf(view: TargetView, source: SourceFile): Extras {
  const { properties, language } = source;
  const precompiled = usesPrecompiledHeader(source) ? precompiledHeaderArguments(view, language, "USE") : [];
  if (properties.isEmpty) return precompiled.length === 0 ? NO_EXTRAS : { ...NO_EXTRAS, flagsAfter: precompiled };

  if (properties.has("OBJECT_OUTPUTS")) {
    view.warn("unsupported-feature", "the Makefile has no rule for the OBJECT_OUTPUTS of a source", {
      origin: properties.entries("OBJECT_OUTPUTS")[0]?.origin,
      help: "let what needs those files depend on the target instead",
    });
  }
  const evaluate = ({ value, origin }: Traced): Argument[] =>
    plainArguments(evaluateGenexList(value, view.context({ origin, language })), origin);
  const items = (name: Bytes): Argument[] => properties.entries(name).flatMap(evaluate);
  const perBuildType = view.perBuildType("COMPILE_DEFINITIONS_*", properties) ?? "";
  const { defines, strays } = sortDefinitions(view, [...items("COMPILE_DEFINITIONS"), ...items(perBuildType)]);
  const origin = properties.entries("COMPILE_FLAGS").at(-1)?.origin ?? source.origin;
  const rawFlags = evaluateGenex(properties.get("COMPILE_FLAGS") ?? "", view.context({ origin, language }));
  const namesLanguage = properties.has("LANGUAGE") && view.target.policies.isNew(119);
  const explicitLanguage = namesLanguage ? view.list(`CMAKE_${language}_COMPILE_OPTIONS_EXPLICIT_LANGUAGE`) : [];
  return {
    defines,
    includes: uniqueBy(items("INCLUDE_DIRECTORIES"), ({ value }) => value),
    flagsBefore: [...strays, ...plainArguments(explicitLanguage, properties.entries("LANGUAGE")[0]?.origin)],
    flagsAfter: [...compileArguments(rawFlags, { origin }), ...items("COMPILE_OPTIONS"), ...precompiled],
  };
}

function dependenciesOf(view: TargetView, source: CompiledSource): Bytes[] {
  const members = source.unity?.members ?? [];
  const precompiled = usesPrecompiledHeader(source) ? precompiledHeaderOf(view, source.language) : undefined;
  if (members.length === 0 && !precompiled && source.properties.isEmpty) return [];
  return [
    ...members.map(({ path }) => path),
    ...[source, ...members]
      .flatMap(({ properties }) => splitList(properties.get("OBJECT_DEPENDS")))
      .map((name) => locateDependency(view, name)),
    ...(precompiled ? [precompiled.output] : []),
  ];
}
