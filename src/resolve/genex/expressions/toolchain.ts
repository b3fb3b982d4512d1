// The build type, the platform, the compilers, and the language being compiled or linked.
import { relyOnFact } from "../../../model/probes.js";
import { type Bytes, upperCase } from "../../../support/bytes.js";
import { compareVersions, splitList } from "../../../support/values.js";
import { buildTypeIn, importedConfigurationOf, isBuildTypeAmong } from "../../targets/index.js";
import type { GenexContext } from "../context.js";
import { type Expression, type ExpressionTable, type GenexCall, headOf, invalid } from "../expression.js";

const LANGUAGES = ["C", "CXX", "CUDA", "OBJC", "OBJCXX", "Fortran", "HIP", "ISPC"];
const COMPILER_FACTS = ["ID", "FRONTEND_VARIANT", "LINKER_ID", "LINKER_FRONTEND_VARIANT"];

export const TOOLCHAIN: ExpressionTable = {
  CONFIG: {
    arity: [0, Infinity],
    evaluate: (call) => (call.count === 0 ? buildTypeOf(call.context) : isConfig(call.args(), call.context)),
  },
  CONFIGURATION: { arity: [0, 0], evaluate: ({ context }) => buildTypeOf(context) },
  PLATFORM_ID: {
    arity: [0, Infinity],
    evaluate: (call) =>
      ask(call.context, "CMAKE_SYSTEM_NAME", (name) => (call.count === 0 ? name : call.args().includes(name))),
  },
  ...Object.fromEntries(LANGUAGES.flatMap(compilerExpressions)),

  COMPILE_LANGUAGE: valueOrTest(compileLanguage),
  COMPILE_LANG_AND_ID: languageAndCompiler(compileLanguage),
  LINK_LANGUAGE: valueOrTest((call) => {
    if (call.count === 0 && call.context.libraries) invalid("among link libraries, $<LINK_LANGUAGE> needs an argument");
    return linkLanguage(call);
  }),
  LINK_LANG_AND_ID: languageAndCompiler(linkLanguage),
};

/** An answer drawn from a fact about the toolchain. make checks that fact, where another would change the answer. */
function ask<Answer>(context: GenexContext, variable: Bytes, answerFor: (value: Bytes) => Answer): Answer {
  const { model } = context.resolution;
  const answer = answerFor(model.variable(context.directory, variable) ?? "");
  relyOnFact(model, variable, context.origin, (other) => answerFor(other.values[variable] ?? "") === answer);
  return answer;
}

/** Without arguments the value; with them, whether it is one of them. */
function valueOrTest(valueOf: (call: GenexCall) => Bytes): Expression {
  return {
    arity: [0, Infinity],
    evaluate: (call) => (call.count === 0 ? valueOf(call) : call.args().includes(valueOf(call))),
  };
}

function buildTypeOf({ resolution, directory }: GenexContext): Bytes {
  return buildTypeIn(resolution, directory);
}

function isConfig(names: readonly Bytes[], context: GenexContext): boolean {
  if (!/^\w*$/.test(names[0] ?? "")) invalid(`"${names[0]}" is not the name of a configuration`);
  if (!context.current?.imported) return isBuildTypeAmong(context.resolution, context.directory, names);
  const accepted = configsInForce(context);
  return names.some((name) => accepted.includes(upperCase(name)));
}

/** In the properties of an imported target its chosen configuration counts too, and before CMP0199 all mapped ones. */
function configsInForce({ resolution, current, directory }: GenexContext): Bytes[] {
  const config = upperCase(buildTypeIn(resolution, directory));
  const suffix = current?.imported ? importedConfigurationOf(resolution, current) : undefined;
  if (suffix === undefined) return [config];
  const mapped = directory.policies.isNew(199) ? "" : current?.properties.get(`MAP_IMPORTED_CONFIG_${config}`);
  return [config, ...splitList(upperCase(`${suffix.slice(1)};${mapped ?? ""}`))];
}

function compilerExpressions(language: Bytes): [string, Expression][] {
  const fact = (most: number, test: (value: Bytes, args: Bytes[]) => boolean): Expression => ({
    arity: [0, most],
    evaluate(call) {
      if (!call.context.head) headOf(call);
      const args = call.args();
      return ask(call.context, `CMAKE_${call.name}`, (value) => (args.length === 0 ? value : test(value, args)));
    },
  });
  const identity = fact(Infinity, isOneOf);
  const version = fact(1, isVersion);
  return [
    ...COMPILER_FACTS.map((name): [string, Expression] => [`${language}_COMPILER_${name}`, identity]),
    [`${language}_COMPILER_VERSION`, version],
  ];
}

function isOneOf(id: Bytes, candidates: readonly Bytes[]): boolean {
  if (id === "") return candidates[0] === "";
  return candidates.some((name) => (/^\w*$/.test(name) ? name === id : invalid(`"${name}" is not a compiler's name`)));
}

function isVersion(version: Bytes, [wanted = ""]: readonly Bytes[]): boolean {
  if (!/^[\d.]*$/.test(wanted)) invalid(`"${wanted}" is not a version`);
  return version === "" ? wanted === "" : compareVersions(version, wanted) === 0;
}

function compileLanguage({ name, context }: GenexCall): Bytes {
  if (context.seen) context.seen.language = true;
  if (context.language !== undefined || context.property) return context.language ?? "";
  return invalid(`$<${name}> only has a value in compile options, definitions, include folders and file(GENERATE)`);
}

function linkLanguage({ name, context }: GenexCall): Bytes {
  if (context.seen) context.seen.linkLanguage = true;
  return context.linkLanguage ?? invalid(`$<${name}> only has a value in link libraries, options, folders and depends`);
}

function languageAndCompiler(languageOf: (call: GenexCall) => Bytes): Expression {
  return {
    arity: [2, Infinity],
    evaluate(call) {
      const [wanted, ...ids] = call.args();
      return languageOf(call) === wanted && ask(call.context, `CMAKE_${wanted}_COMPILER_ID`, (id) => isOneOf(id, ids));
    },
  };
}
