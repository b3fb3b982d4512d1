// $<TARGET_FILE> and its many relatives: each of a target's files, and each part of that file's path.
import { hasProduct, type Target } from "../../../model/target.js";
import type { Bytes } from "../../../support/bytes.js";
import { basename, dirname } from "../../../support/paths.js";
import { isOn } from "../../../support/values.js";
import { artifactsOf, outputNameOf, postfixOf } from "../../targets/index.js";
import {
  type Expression,
  type ExpressionTable,
  type GenexCall,
  invalid,
  namedOptions,
  namedTarget,
  oneOf,
} from "../expression.js";

type Artifacts = ReturnType<typeof artifactsOf>;

interface FileKind {
  /** Whether a target has such a file, and how to say which do. */
  readonly accepts?: readonly [(target: Target) => boolean, string];
  /** Left out for the import libraries of DLL platforms, which are empty here. */
  readonly pathOf?: (artifacts: Artifacts) => Bytes;
}

const LIBRARY = [(target: Target) => target.type !== "EXECUTABLE", "a library"] as const;
const SHARED = [(target: Target) => target.type === "SHARED_LIBRARY", "a shared library"] as const;
const LINKABLE = [
  (target: Target) => target.type !== "EXECUTABLE" || isOn(target.properties.get("ENABLE_EXPORTS")),
  "a library, or an executable with ENABLE_EXPORTS",
] as const;
const NEVER = [() => false, "built for Windows, or as an Apple bundle"] as const;

const FILES: Readonly<Record<string, FileKind>> = {
  FILE: { pathOf: ({ file }) => file },
  LINKER_FILE: { accepts: LINKABLE, pathOf: ({ linkerFile }) => linkerFile },
  LINKER_LIBRARY_FILE: { accepts: LIBRARY, pathOf: ({ linkerFile }) => linkerFile },
  SONAME_FILE: { accepts: SHARED, pathOf: ({ sonameFile, file }) => sonameFile ?? file },
  IMPORT_FILE: {},
  LINKER_IMPORT_FILE: { accepts: LINKABLE },
  SONAME_IMPORT_FILE: { accepts: SHARED },
  PDB_FILE: { accepts: NEVER },
};

/** `path` is a function, because a target's folder may be named after its base name. */
type Part = (path: () => Bytes, target: Target, call: GenexCall) => Bytes;

const PARTS: Readonly<Record<string, Part>> = {
  "": (path) => path(),
  _NAME: (path) => basename(path()),
  _DIR: (path) => dirname(path()),
  _PREFIX: (_, target, { context }) => artifactsOf(context.resolution, target).prefix,
  _SUFFIX: (_, target, { context }) => artifactsOf(context.resolution, target).suffix,
  _BASE_NAME(_, target, call) {
    const { resolution } = call.context;
    return outputNameOf(resolution, target) + (includesPostfix(call) ? postfixOf(resolution, target) : "");
  },
};

const NO_DLLS: Expression = { arity: [1, 1], evaluate: (call) => (targetWithFile(call), "") };
const NO_BUNDLE = fileExpression({ accepts: NEVER }, "", () => "");

export const ARTIFACTS: ExpressionTable = {
  ...Object.fromEntries(
    Object.entries(FILES).flatMap(([file, kind]) =>
      Object.entries(PARTS).map(([part, partOf]) => [`TARGET_${file}${part}`, fileExpression(kind, part, partOf)]),
    ),
  ),
  TARGET_RUNTIME_DLLS: NO_DLLS,
  TARGET_RUNTIME_DLL_DIRS: NO_DLLS,
  TARGET_BUNDLE_DIR: NO_BUNDLE,
  TARGET_BUNDLE_DIR_NAME: NO_BUNDLE,
  TARGET_BUNDLE_CONTENT_DIR: NO_BUNDLE,
  TARGET_INTERMEDIATE_DIR: {
    arity: [1, 1],
    evaluate: () => invalid("the Makefile keeps objects elsewhere than CMake does; use $<TARGET_OBJECTS>"),
  },
};

function targetWithFile(call: GenexCall): Target {
  const target = namedTarget(call.arg(0), call.context);
  if (hasProduct(target) || target.type === "UNKNOWN_LIBRARY") return target;
  return invalid(`"${target.name}" is not an executable or a library with a file`);
}

function fileExpression({ accepts, pathOf }: FileKind, part: string, partOf: Part): Expression {
  return {
    arity: [1, part === "_BASE_NAME" ? 2 : 1],
    evaluate(call) {
      const target = targetWithFile(call);
      if (accepts && !accepts[0](target)) invalid(`$<${call.name}> needs a target that is ${accepts[1]}`);
      const needsFile = part === "" || ((part === "_NAME" || part === "_DIR") && !target.policies.isNew(112));
      if (needsFile) call.context.seen?.built.add(target);
      return pathOf ? partOf(() => pathOf(artifactsOf(call.context.resolution, target)), target, call) : "";
    },
  };
}

function includesPostfix(call: GenexCall): boolean {
  const { POSTFIX = "INCLUDE" } = namedOptions(call.args().slice(1), ["POSTFIX"]);
  return oneOf(POSTFIX, ["INCLUDE", "EXCLUDE"]) === "INCLUDE";
}
