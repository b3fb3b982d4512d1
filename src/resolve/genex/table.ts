import type { Bytes } from "../../support/bytes.js";
import type { Expression } from "./expression.js";
import { ARTIFACTS } from "./expressions/artifacts.js";
import { LINKING } from "./expressions/linking.js";
import { LISTS } from "./expressions/lists.js";
import { LOGIC } from "./expressions/logic.js";
import { PATHS } from "./expressions/paths.js";
import { STRINGS } from "./expressions/strings.js";
import { TARGETS } from "./expressions/targets.js";
import { TOOLCHAIN } from "./expressions/toolchain.js";

let table: ReadonlyMap<Bytes, Expression> | undefined;

/** Every generator expression, by name. Built on first use, since some of them call back into the evaluator. */
export function allExpressions(): ReadonlyMap<Bytes, Expression> {
  return (table ??= new Map(
    [LOGIC, STRINGS, LISTS, PATHS, TOOLCHAIN, LINKING, TARGETS, ARTIFACTS].flatMap(Object.entries),
  ));
}

export function findExpression(name: Bytes): Expression | undefined {
  return allExpressions().get(name);
}
