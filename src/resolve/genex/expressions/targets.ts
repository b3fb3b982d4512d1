// Questions about targets, their properties, their sources and their file sets.
import type { Directory } from "../../../model/directory.js";
import { parsePolicyId } from "../../../model/policies.js";
import { findSourceProperties } from "../../../model/sources.js";
import { compilesSources, type FileSet } from "../../../model/target.js";
import type { Bytes } from "../../../support/bytes.js";
import { absolute } from "../../../support/paths.js";
import { splitList } from "../../../support/values.js";
import { isGenerated } from "../../rules/commands/outputs.js";
import { hasCompileFeature, objectsOf, targetProperty } from "../../targets/index.js";
import type { GenexContext } from "../context.js";
import { evaluateGenex } from "../evaluate.js";
import {
  checkTargetName,
  type ExpressionTable,
  findTarget,
  type GenexCall,
  headOf,
  invalid,
  namedOptions,
  namedTarget,
} from "../expression.js";

const MAX_EVALUATION_DEPTH = 100;

const NESTING = { create: () => ({ depth: 0 }) };

export const TARGETS: ExpressionTable = {
  TARGET_EXISTS: { arity: [1, 1], evaluate: (call) => exists(call) },
  TARGET_NAME_IF_EXISTS: { arity: [1, 1], evaluate: (call) => (exists(call) ? call.arg(0) : "") },
  TARGET_NAME: {
    arity: [1, 1],
    greedy: true,
    evaluate: (call) => (call.isLiteral(0) ? call.arg(0) : invalid("$<TARGET_NAME> takes a literal name")),
  },
  TARGET_POLICY: {
    arity: [1, 1],
    evaluate: (call) => headOf(call).policies.isNew(parsePolicyId(call.arg(0)) ?? invalid("this is not a policy")),
  },
  TARGET_PROPERTY: { arity: [1, 2], evaluate: property },
  TARGET_OBJECTS: { arity: [1, 1], evaluate: objects },
  COMPILE_FEATURES: {
    arity: [1, Infinity],
    evaluate(call) {
      const target = headOf(call);
      return call.args().every((feature) => hasCompileFeature(target, feature, call.context));
    },
  },

  GENEX_EVAL: { arity: [1, 1], greedy: true, evaluate: (call) => evaluateAgain(call.arg(0), call.context) },
  TARGET_GENEX_EVAL: {
    arity: [2, 2],
    greedy: true,
    evaluate(call) {
      const target = namedTarget(call.arg(0), call.context);
      return evaluateAgain(call.arg(1), { ...call.context, head: target, current: target });
    },
  },

  FILE_SET_EXISTS: { arity: [2, 2], evaluate: (call) => fileSetOf(call) !== undefined },
  FILE_SET_PROPERTY: {
    arity: [3, 3],
    evaluate: (call) =>
      fileSetProperty(fileSetOf(call) ?? invalid(`there is no file set "${call.arg(0)}"`), call.arg(2)),
  },
  SOURCE_EXISTS: {
    arity: [1, 2],
    evaluate: (call) => isSource(sourcePath(call), scopeOfSource(call, call.args().slice(1)), call.context),
  },
  SOURCE_PROPERTY: { arity: [2, 3], evaluate: sourceProperty },
};

function exists(call: GenexCall): boolean {
  return findTarget(checkTargetName(call.arg(0)), call.context) !== undefined;
}

function property(call: GenexCall): Bytes {
  const { context } = call;
  const name = call.arg(call.count - 1);
  const written = call.count === 2 ? call.arg(0) : undefined;
  const target = written === undefined ? headOf(call) : namedTarget(written, context);
  if (!/^\w+$/.test(name)) invalid(`"${name}" is not the name of a property`);
  const isAlias = written !== undefined && written !== target.name;
  if (name === "ALIASED_TARGET") return isAlias ? target.name : "";
  if (name === "ALIAS_GLOBAL") return isAlias ? (context.resolution.model.aliases.has(written) ? "TRUE" : "FALSE") : "";

  for (let frame = context.property; frame; frame = frame.parent) {
    if (frame.target !== target || frame.name !== name) continue;
    // A longer circle is how mutually dependent libraries look, and adds nothing.
    return frame === context.property ? invalid(`${name} of "${target.name}" refers to itself`) : "";
  }
  const nesting = context.resolution.state(NESTING);
  // Link libraries that ask for a property which they themselves decide start each round with a fresh context.
  if (nesting.depth > MAX_EVALUATION_DEPTH) invalid(`${name} of "${target.name}" depends on its own value`);
  nesting.depth++;
  try {
    return targetProperty(target, name, { ...context, property: { target, name, parent: context.property } }) ?? "";
  } finally {
    nesting.depth--;
  }
}

function objects(call: GenexCall): Bytes {
  const { context } = call;
  const target = namedTarget(call.arg(0), context);
  if (!compilesSources(target)) invalid(`"${target.name}" compiles nothing, so it has no objects`);
  context.seen?.built.add(target);
  return objectsOf(context.resolution, target).join(";");
}

function evaluateAgain(text: Bytes, context: GenexContext): Bytes {
  const { evaluating = [] } = context;
  const key = `${context.head?.name} ${text}`;
  if (evaluating.includes(key) || evaluating.length > MAX_EVALUATION_DEPTH) invalid(`${text} refers to itself`);
  return evaluateGenex(text, { ...context, evaluating: [...evaluating, key] });
}

function fileSetOf(call: GenexCall): FileSet | undefined {
  const { TARGET = "" } = namedOptions([call.arg(1)], ["TARGET"]);
  return namedTarget(TARGET, call.context).fileSets.get(call.arg(0) || invalid("the file set's name is empty"));
}

function fileSetProperty(fileSet: FileSet, name: Bytes): Bytes {
  return name === "" ? invalid("the property's name is empty") : (fileSet.properties.get(name) ?? "");
}

function scopeOfSource({ context }: GenexCall, args: readonly Bytes[]): Directory {
  const { DIRECTORY, TARGET_DIRECTORY } = namedOptions(args, ["DIRECTORY", "TARGET_DIRECTORY"]);
  if (TARGET_DIRECTORY !== undefined) return namedTarget(TARGET_DIRECTORY, context).directory;
  if (DIRECTORY === undefined) return context.directory;
  const path = absolute(context.directory.sourceFolder, DIRECTORY || invalid("the DIRECTORY is empty"));
  const { directories } = context.resolution.model;
  return (
    directories.find(({ sourceFolder, binaryFolder }) => sourceFolder === path || binaryFolder === path) ??
    invalid(`${DIRECTORY} is not a directory of the project`)
  );
}

function sourcePath(call: GenexCall): Bytes {
  return absolute(call.context.directory.sourceFolder, call.arg(0) || invalid("the source's name is empty"));
}

function isSource(path: Bytes, directory: Directory, { resolution }: GenexContext): boolean {
  if (findSourceProperties(directory, path) || isGenerated(resolution, path)) return true;
  const listed = directory.targets.flatMap((target) => splitList(target.properties.get("SOURCES")));
  return listed.some((source) => absolute(directory.sourceFolder, source) === path);
}

function sourceProperty(call: GenexCall): Bytes {
  const source = sourcePath(call);
  const options = call.args().slice(1);
  const name = options.pop() || invalid("the property's name is empty");
  const directory = scopeOfSource(call, options);
  if (!isSource(source, directory, call.context)) invalid(`"${source}" is not a source of the project`);
  return findSourceProperties(directory, source)?.get(name) ?? "";
}
