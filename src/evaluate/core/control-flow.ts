// Runs the block statements: if, foreach, while, function, macro and block.
import type { Bytes } from "../../support/bytes.js";
import { ProjectError } from "../../support/diagnostics.js";
import { parseKeywords } from "../../support/keywords.js";
import type { Block } from "../../syntax/blocks.js";
import { argumentsOf } from "../../syntax/tree.js";
import { checkIterations } from "./budget.js";
import { defineFunction, defineMacro } from "./callables.js";
import { badArguments, type Call } from "./command.js";
import { evaluateCondition } from "./conditions.js";
import { planOf, type Substitutions } from "./expansion.js";
import { iterationsOf } from "./foreach.js";
import type { Interpreter } from "./interpreter.js";

type BlockRunner = (cmake: Interpreter, block: Block, substitute: Substitutions | undefined) => void;

export const runBlock: BlockRunner = (cmake, block, substitute) => {
  if (!cmake.takeOverBlock?.(block, substitute)) RUNNERS[block.name]?.(cmake, block, substitute);
};

const runIf: BlockRunner = (cmake, block, substitute) => {
  const taken = block.clauses.find(
    ({ head }) =>
      planOf(head).name === "else" || cmake.withCall(head, substitute, (call) => evaluateCondition(cmake, call)),
  );
  if (taken) cmake.run(taken.body, substitute);
};

/** One pass through a loop's body; false when the loop must end. */
function runIteration(cmake: Interpreter, block: Block, substitute: Substitutions | undefined): boolean {
  cmake.loopDepth++;
  cmake.run(block.clauses[0].body, substitute);
  cmake.loopDepth--;
  const kind = cmake.jump?.kind;
  if (kind === "break" || kind === "continue") cmake.jump = undefined;
  return kind === undefined || kind === "continue";
}

const runWhile: BlockRunner = (cmake, block, substitute) => {
  const { head } = block.clauses[0];
  let iterations = 0;
  const holds = (call: Call): boolean => {
    checkIterations(iterations++);
    if (argumentsOf(head).length === 0) badArguments(call, "needs a condition");
    try {
      return evaluateCondition(cmake, call);
    } catch (error) {
      // Before CMP0130 a malformed condition just ended the loop.
      if (cmake.isNew(130) || !(error instanceof ProjectError) || error.problem.id === "limit") throw error;
      return false;
    }
  };
  while (cmake.withCall(head, substitute, holds) && runIteration(cmake, block, substitute));
};

const runForeach: BlockRunner = (cmake, block, substitute) => {
  const { variables } = cmake;
  const { names, rows } = cmake.withCall(block.clauses[0].head, substitute, (call) => iterationsOf(cmake, call));
  const saved = names.map((name) => (cmake.isNew(124) ? variables.getNormal(name) : variables.text(name)));
  const assign = (values: readonly (Bytes | undefined)[]): void =>
    names.forEach((name, at) => variables.set(name, values[at]));
  for (const row of rows) {
    assign(row);
    if (!runIteration(cmake, block, substitute)) break;
  }
  assign(saved);
};

const BLOCK_KEYWORDS = { SCOPE_FOR: "list", PROPAGATE: "list" } as const;

function readScopes(call: Call): { scopes: Bytes[]; propagate: Bytes[] } {
  const {
    SCOPE_FOR: scopes = ["VARIABLES", "POLICIES"],
    PROPAGATE: propagate = [],
    rest,
  } = parseKeywords(BLOCK_KEYWORDS, call.args);
  const unknown = [...rest, ...scopes.filter((scope) => scope !== "VARIABLES" && scope !== "POLICIES")][0];
  if (unknown !== undefined) badArguments(call, `unknown argument "${unknown}"`, unknown);
  if (scopes.length === 0) badArguments(call, "SCOPE_FOR needs VARIABLES or POLICIES");
  if (propagate.length > 0 && !scopes.includes("VARIABLES"))
    badArguments(call, "PROPAGATE needs a scope for VARIABLES");
  return { scopes, propagate };
}

const runScopeBlock: BlockRunner = (cmake, block, substitute) => {
  const { variables } = cmake;
  const { scopes, propagate } = cmake.withCall(block.clauses[0].head, substitute, readScopes);
  const body = (): void => cmake.run(block.clauses[0].body, substitute);
  const withPolicies = scopes.includes("POLICIES") ? (): void => cmake.policyStack.isolated(body) : body;
  if (!scopes.includes("VARIABLES")) return withPolicies();
  variables.inScope(() => {
    withPolicies();
    const returned = cmake.jump?.kind === "return" ? cmake.jump.propagate : [];
    for (const name of [...propagate, ...returned]) variables.setInParent(name, variables.getNormal(name));
  });
};

function definer(define: typeof defineFunction): BlockRunner {
  return (cmake, { clauses: [{ head, body }] }, substitute) =>
    cmake.withCall(head, substitute, (call) => define(cmake, call, body, substitute));
}

const RUNNERS: Readonly<Record<string, BlockRunner>> = {
  if: runIf,
  while: runWhile,
  foreach: runForeach,
  block: runScopeBlock,
  function: definer(defineFunction),
  macro: definer(defineMacro),
};
