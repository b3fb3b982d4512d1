import * as parts from "../../../support/builtins/path-parts.js";
import type { Bytes } from "../../../support/bytes.js";
import { splitList } from "../../../support/values.js";
import { checkArity, type ExpressionTable, family, invalid, type Operation, pure } from "../expression.js";

export const PATHS: ExpressionTable = {
  PATH_EQUAL: pure(2, (a, b) => parts.genericPath(a) === parts.genericPath(b)),
  SHELL_PATH: pure(1, (list) => {
    const paths = splitList(list);
    const isAbsolute = paths.length > 0 && paths.every((path) => /^([/~]|[^\x00-\xff])/.test(path));
    return isAbsolute ? paths.join(":") : invalid(`"${list}" is not an absolute path`);
  }),
  PATH: family({
    ...Object.fromEntries(Object.entries(parts.PATH_PARTS).flatMap(partOperations)),
    IS_ABSOLUTE: [1, 1, ([path]) => path.startsWith("/")],
    IS_RELATIVE: [1, 1, ([path]) => !path.startsWith("/")],
    IS_PREFIX: withFlag("NORMALIZE", 2, ([prefix = "", path = ""], normalize) =>
      parts.isPathPrefix(normalIf(normalize, prefix), normalIf(normalize, path)),
    ),
    CMAKE_PATH: eachPath("NORMALIZE", 0, (path, normalize) => normalIf(normalize, parts.genericPath(path))),
    NATIVE_PATH: eachPath("NORMALIZE", 0, (path, normalize) => normalIf(normalize, path)),
    APPEND: [1, Infinity, ([list, ...tails]) => mapPaths(list, (path) => tails.reduce(parts.appendPath, path))],
    REMOVE_FILENAME: eachPath(undefined, 0, parts.removeFilename),
    REPLACE_FILENAME: eachPath(undefined, 1, (path, _, name) => parts.replaceFilename(path, name)),
    REMOVE_EXTENSION: eachPath("LAST_ONLY", 0, parts.removeExtension),
    REPLACE_EXTENSION: eachPath("LAST_ONLY", 1, (path, lastOnly, to) => parts.replaceExtension(path, to, lastOnly)),
    NORMAL_PATH: eachPath(undefined, 0, parts.normalPath),
    RELATIVE_PATH: [
      2,
      2,
      ([list, base], { context }) => {
        const ways = mapPaths(list, (path) => parts.relativePath(path, base));
        context.resolution.anchors.addComputed(ways, context.origin);
        return ways;
      },
    ],
    ABSOLUTE_PATH: eachPath("NORMALIZE", 1, (path, normalize, base) =>
      normalIf(normalize, parts.appendPath(base, path)),
    ),
  }),
};

function partOperations([name, partOf]: [string, (path: Bytes, lastOnly: boolean) => Bytes]): [string, Operation][] {
  return [
    [`GET_${name}`, eachPath(name === "EXTENSION" || name === "STEM" ? "LAST_ONLY" : undefined, 0, partOf)],
    [`HAS_${name}`, [1, 1, ([path]) => partOf(path, false) !== ""]],
  ];
}

function normalIf(normalize: boolean, path: Bytes): Bytes {
  return normalize ? parts.normalPath(path) : path;
}

function mapPaths(list: Bytes, change: (path: Bytes) => Bytes): Bytes {
  return splitList(list).map(change).join(";");
}

/** An operation whose arguments may be preceded by a flag. */
function withFlag(
  flag: string | undefined,
  count: number,
  compute: (args: readonly Bytes[], hasFlag: boolean) => Bytes | boolean,
): Operation {
  return [
    1,
    Infinity,
    (args, call) => {
      const hasFlag = args[0] === flag;
      checkArity(`PATH:${call.arg(0)}`, args.length - Number(hasFlag), [count, count]);
      return compute(args.slice(Number(hasFlag)), hasFlag);
    },
  ];
}

/** An operation on each path of a list, with up to one more argument. */
function eachPath(
  flag: string | undefined,
  operands: 0 | 1,
  change: (path: Bytes, hasFlag: boolean, operand: Bytes) => Bytes,
): Operation {
  return withFlag(flag, 1 + operands, ([list = "", operand = ""], hasFlag) =>
    mapPaths(list, (path) => change(path, hasFlag, operand)),
  );
}
