// if, foreach and while, and the commands that leave them.
import type { Block, Statement } from "../../syntax/blocks.js";
import type { CommandNode } from "../../syntax/tree.js";
import { unsupported } from "../unsupported.js";
import { expandArguments, literalOf, readKeywords, refused } from "./arguments.js";
import { type Code, joinWords } from "./code.js";
import { compileCondition, type Test } from "./conditions.js";
import { type Knowledge, meetAll, SET, UNSET } from "./knowledge.js";
import type { Script } from "./script.js";
import { type Argument, runTime, shellName } from "./values.js";

/** A condition, and the commands that must run before it. */
function conditionOf(script: Script, head: CommandNode): { before: Code; test: Test } {
  let test: Test = true;
  const before = script.nested({}, () => {
    if (head.name.toLowerCase() !== "else") test = compileCondition(script, expandArguments(script, head));
  });
  return { before, test };
}

function inOneLine(before: Code, test: string): string {
  return [...before.filter((line) => typeof line === "string"), test].join("; ");
}

/** if(POLICY x) around cmake_policy(SET x) matters only for the policies that scripts depend on. */
function onlySetsOtherPolicy(script: Script, { clauses }: Block): boolean {
  const [{ head, body }] = clauses;
  const policy = /^if\s*\(\s*POLICY\s+(\w+)\s*\)$/i.exec(
    head.range.file.text.slice(head.range.start, head.range.end),
  )?.[1];
  const setsPolicies = body.every((inner) => inner.kind === "command" && inner.name.toLowerCase() === "cmake_policy");
  return policy !== undefined && script.policies.exists(policy) === undefined && clauses.length === 1 && setsPolicies;
}

export function compileIf(script: Script, block: Block): void {
  if (onlySetsOtherPolicy(script, block)) return;
  const entry = script.known;
  const exits: (Knowledge | undefined)[] = [];
  let isExhaustive = false;
  for (const { head, body } of block.clauses) {
    script.known = entry?.copy();
    const { before, test } = conditionOf(script, head);
    const isFirst = exits.length === 0;
    if (isFirst) script.code.push(...before);
    if (test === false) continue;
    if (test === true && isFirst) return script.compile(body);
    if (test === true) script.code.push("else");
    else if (isFirst) script.code.push(`if ${test.text}; then`);
    else script.code.push(`elif ${inOneLine(before, test.text)}; then`);
    const indented = script.nested({ isConditional: true }, () => script.compile(body));
    script.code.push({ indented });
    exits.push(script.known);
    if ((isExhaustive = test === true)) break;
  }
  if (exits.length > 0) script.code.push("fi");
  script.known = meetAll(isExhaustive ? exits : [...exits, entry]);
}

/** Compiles a loop again with less knowledge each time, until what it starts with also holds at its end. */
function compileLoop(script: Script, { clauses }: Block, opening: () => string): void {
  for (let entry = script.known; entry;) {
    const loopExits: Knowledge[] = [];
    script.known = entry.copy();
    const head = opening();
    const indented = script.nested({ loopExits, isConditional: true }, () => script.compile(clauses[0].body));
    script.known = meetAll([entry, script.known, ...loopExits]);
    if (script.known?.equals(entry)) {
      script.code.push(`${head}; do`, { indented }, "done");
      return;
    }
    entry = script.known;
  }
}

export function compileWhile(script: Script, block: Block): void {
  compileLoop(script, block, () => {
    script.startStatement();
    const { before, test } = conditionOf(script, block.clauses[0].head);
    return `while ${typeof test === "boolean" ? String(test) : inOneLine(before, test.text)}`;
  });
}

export function compileForeach(script: Script, block: Block): void {
  const [first, ...args] = expandArguments(script, block.clauses[0].head);
  const name = literalOf(first, "a loop variable");
  const words = loopWords(script, args);
  if (words.length === 0) return;
  const restore = keepVariable(script, name, block.end.range.start);
  const [only, second] = args;
  const { body } = block.clauses[0];
  if (only && !second && !only.spreads && !mayLeaveLoop(script, body)) {
    script.assign(name, only.value);
    script.compile(body);
  } else {
    compileLoop(script, block, () => {
      script.change(name, SET);
      return joinWords(["for", shellName(name), "in", ...words]);
    });
  }
  restore();
}

/** A macro may hold a break(). */
function mayLeaveLoop(script: Script, body: readonly Statement[]): boolean {
  return body.some((statement) => {
    const name = statement.name.toLowerCase();
    if (statement.kind === "block") return statement.clauses.some((clause) => mayLeaveLoop(script, clause.body));
    return name === "break" || name === "continue" || script.callables.get(name)?.isMacro === true;
  });
}

function loopWords(script: Script, args: readonly Argument[]): string[] {
  const [form, ...rest] = args;
  if (form?.value === "RANGE") {
    const bounds = rest.map((arg) => script.single(arg));
    if (bounds.length === 0 || bounds.length > 3) unsupported("this range");
    return [`$(${script.command("range", ...(bounds.length === 1 ? ["0"] : []), ...bounds)})`];
  }
  if (args.some((arg, at) => at > 0 && arg.value === "IN")) unsupported("a loop with several variables");
  if (form?.value !== "IN") return args.map(script.spell.argument);
  readKeywords(script, rest, refused("ZIP_LISTS"));
  let section = "";
  return rest.flatMap((arg) => {
    if (arg.value === "LISTS" || arg.value === "ITEMS") section = arg.value;
    if (arg.value === section) return [];
    if (section === "ITEMS") return [script.spell.argument(arg)];
    const list = script.read(script.single(arg));
    return list === "" ? [] : [`$(${script.command("all_items", list)})`];
  });
}

/** Gives what puts a loop's variable back as it was. */
function keepVariable(script: Script, name: string, loop: number): () => void {
  if (script.outOfReach.has(name) && script.known?.get(name) === UNSET) return () => script.assign(name);
  const fact = script.fact(name);
  const unsets = script.policies.isNew("CMP0124");
  if (typeof fact === "string") return () => script.assign(name, fact);
  if (fact === UNSET) return () => script.assign(name, unsets ? undefined : "");
  const [variable, outer] = [shellName(name), `${name}_before_${loop}`];
  if (fact === SET || !unsets) {
    script.assign(outer, runTime(variable));
    return () => script.assign(name, runTime(shellName(outer)));
  }
  script.assign(outer, runTime(`${variable}+=$${variable}`));
  return () => {
    const kept = shellName(outer);
    script.change(name, fact);
    script.code.push(`if [ -n "$${kept}" ]; then ${variable}=\${${kept}#=}; else unset ${variable}; fi`);
  };
}

export function leaveLoop(keyword: "break" | "continue"): (script: Script) => void {
  return (script) => {
    const exits = script.place.loopExits ?? unsupported(`${keyword}() outside a loop`);
    if (script.known) exits.push(script.known);
    script.code.push(keyword);
    script.known = undefined;
  };
}
