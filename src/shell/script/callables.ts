// Functions become sh functions. Macros and included files are compiled in place.
import { showText } from "../../ir/text.js";
import type { Bytes } from "../../support/bytes.js";
import type { Block, Statement } from "../../syntax/blocks.js";
import { textOf } from "../../syntax/tree.js";
import { wholePath } from "../call.js";
import { unsupported } from "../unsupported.js";
import { expandArguments, literalOf, readKeywords } from "./arguments.js";
import { SET, UNKNOWN } from "./knowledge.js";
import type { Callable, Frame, Script } from "./script.js";
import type { Source } from "./sources.js";
import { type Argument, isFixed, REPLY, runTime, shellName, type Value } from "./values.js";

export function define(script: Script, { name: kind, clauses: [{ head, body }] }: Block): void {
  const [name = "", ...parameters] = expandArguments(script, head).map((arg) => literalOf(arg, `a ${kind}'s name`));
  const earlier = script.callables.get(name.toLowerCase());
  if ((earlier && earlier.body !== body) || script.place.substitutions) unsupported(`defining ${name} here`);
  script.callables.set(name.toLowerCase(), { parameters, body, isMacro: kind === "macro", policies: script.policies });
}

export function call(script: Script, name: Bytes, callable: Callable, args: readonly Argument[]): void {
  if (!args.some((arg) => arg.spreads) && args.length < callable.parameters.length) {
    unsupported(`${name}() with too few arguments`);
  }
  const { policies } = script;
  script.policies = callable.policies;
  (callable.isMacro ? expandMacro : callFunction)(script, name, callable, args);
  script.policies = policies;
}

function sourceOf(body: readonly Statement[]): Bytes {
  const texts = body.map((statement) =>
    statement.kind === "command"
      ? textOf(statement)
      : statement.clauses.map((clause) => textOf(clause.head) + sourceOf(clause.body)).join(""),
  );
  return texts.join("\n");
}

function functionName(name: Bytes): string {
  return `f${shellName(name).slice(1)}`;
}

/** A function is compiled once, knowing only what holds at all of its calls. */
function callFunction(script: Script, name: Bytes, callable: Callable, args: readonly Argument[]): void {
  const { known, hindsight } = script;
  if (!known) return;
  const assumed = hindsight.entries.get(name);
  const entry = assumed?.meet(known) ?? known.copy();
  hindsight.entries.set(name, entry);
  if (script.frames.has(name) && !assumed?.equals(entry)) script.isStale = true;
  script.emit(functionName(name), ...args);
  script.known = entry.copy();
  const frame = script.frames.get(name) ?? compileFunction(script, name, callable);
  script.known = known;
  if (frame.file !== script.place.file && sourceOf(callable.body).includes("CMAKE_CURRENT_LIST_")) {
    unsupported(`${name}(), which asks for the file that calls it`);
  }
  for (const result of frame.isFinished ? frame.results : [REPLY]) {
    // Most functions are told by an argument where their result goes.
    const at = callable.parameters.findIndex(
      (each) => frame.untouched.has(each) && runTime(shellName(each)) === result,
    );
    const isNamed = at >= 0 && !args.slice(0, at).some((arg) => arg.spreads);
    script.change((isNamed ? args[at]?.value : undefined) ?? result, UNKNOWN);
  }
}

function openFrame({ place }: Script): Frame {
  return { file: place.file, locals: new Set(), results: new Set(), untouched: new Set(), isFinished: false };
}

function compileFunction(script: Script, name: Bytes, { parameters, body }: Callable): Frame {
  const frame = openFrame(script);
  script.frames.set(name, frame);
  const place = {
    frame,
    loopExits: undefined,
    substitutions: undefined,
    expanding: [],
    isConditional: false,
    isInBlock: false,
  };
  const indented = script.nested(place, () => {
    script.code.push({ locals: frame.locals });
    parameters.forEach((parameter, index) => script.assign(parameter, runTime(String(index + 1))));
    for (const parameter of parameters) frame.untouched.add(parameter);
    if (/ARG[CVN]/.test(sourceOf(body))) script.code.push(`bind_arguments ${parameters.length} "$@"`);
    script.compile(body);
    if (script.known) script.code.push("leave_scope");
  });
  frame.isFinished = true;
  const gap = { comment: "" };
  script.prologue.set(functionName(name), [gap, `${functionName(name)}() {`, { indented }, "}"]);
  return frame;
}

export function compileBlock(script: Script, { clauses: [{ head, body }] }: Block): void {
  const { rest, has, groups } = readKeywords(script, expandArguments(script, head), {
    SCOPE_FOR: Infinity,
    PROPAGATE: Infinity,
  });
  if (rest.length > 0 || has("SCOPE_FOR")) unsupported("this form of block()");
  const frame = openFrame(script);
  const { known, policies } = script;
  script.known = known?.copy();
  const code = script.nested({ frame, loopExits: undefined, isInBlock: true }, () => {
    script.code.push({ locals: frame.locals });
    script.compile(body);
    propagate(script, groups.get("PROPAGATE")?.flat() ?? []);
  });
  script.code.push(...code, "leave_scope");
  [script.known, script.policies] = [known, policies];
  for (const result of frame.results) script.change(result, UNKNOWN);
}

/** Sets a variable of the function's caller, or without a value unsets it; with `ifAny`, an empty REPLY is no value. */
export function assignInCaller(script: Script, name: Value, value?: Value, ifAny = false): void {
  const { frame } = script.place;
  if (!frame) return;
  frame.results.add(name);
  const command = script.command("assign_in_caller", name, ...(value === undefined || ifAny ? [] : [value]));
  script.code.push(ifAny ? `${command} \${REPLY:+"$REPLY"}` : command);
}

function propagate(script: Script, names: readonly Argument[]): void {
  for (const name of names.map((arg) => script.single(arg))) {
    const assign = script.command("assign_in_caller", name);
    script.place.frame?.results.add(name);
    script.code.push(`if ${script.command("look_up", name)}; then ${assign} "$REPLY"; else ${assign}; fi`);
  }
}

export function leaveFunctionOrFile(script: Script, [keyword, ...names]: readonly Argument[]): void {
  const { frame, isIncluded, isConditional } = script.place;
  if (keyword && keyword.value !== "PROPAGATE") unsupported("return() with arguments");
  if (script.place.isInBlock) unsupported("return() inside block()");
  propagate(script, names);
  if (isIncluded && !frame && isConditional) unsupported("return() from an included file, under a condition");
  if (isIncluded && !frame) throw new LeftFile();
  script.code.push(...(frame ? ["leave_scope", "return"] : ['exit "${_failed:-0}"']));
  script.known = undefined;
}

class LeftFile extends Error {}

function expandMacro(script: Script, name: Bytes, { parameters, body }: Callable, args: readonly Argument[]): void {
  const { expanding } = script.place;
  if (expanding.includes(name)) unsupported(`the macro ${name}, which calls itself`);
  const source = sourceOf(body);
  const substitutions = new Map<Bytes, Value>();
  const bind = (parameter: Bytes, compute: () => Value): void => {
    if (!source.includes(`\${${parameter}}`)) return;
    const value = compute();
    const variable = `${name}_macro_${parameter}`;
    substitutions.set(parameter, isFixed(value) ? value : `\${${variable}}`);
    if (isFixed(value)) return;
    script.assign(variable, value);
    script.emit("expect_plain", runTime(shellName(variable)));
  };
  if (/\$\{ARGV\$/.test(source)) unsupported("a macro that numbers its arguments itself");
  const firstSpread = args.findIndex((arg) => arg.spreads);
  const countsAtRunTime = firstSpread >= 0 && (firstSpread < parameters.length || /ARG(C|V\d)/.test(source));
  if (countsAtRunTime) script.emit("set --", ...args);
  const positional = (index: number): Value =>
    countsAtRunTime ? runTime(String(index + 1)) : (args[index]?.value ?? "");
  const from = (index: number): Value => {
    if (!countsAtRunTime) return script.joined(args.slice(index), ";");
    return script.temporary(`${index > 0 ? `shift ${index}; ` : ""}join_with ';' "$@"`);
  };
  parameters.forEach((parameter, index) => bind(parameter, () => positional(index)));
  for (let index = 0; index < (countsAtRunTime ? 10 : args.length); index++)
    bind(`ARGV${index}`, () => positional(index));
  bind("ARGC", () => (countsAtRunTime ? runTime("#") : String(args.length)));
  bind("ARGV", () => from(0));
  bind("ARGN", () => from(parameters.length));
  const { place } = script;
  script.place = { ...place, substitutions, expanding: [...expanding, name] };
  script.compile(body);
  script.place = place;
}

export function include(script: Script, [file, ...options]: readonly Argument[]): void {
  if (!file || !isFixed(file.value)) return unsupported("include() of a file that only the build knows");
  if (file.value === "CMakeParseArguments") return;
  if (options.some((option) => !/^(OPTIONAL|NO_POLICY_SCOPE)$/.test(option.value)))
    unsupported("this form of include()");
  const path = wholePath(file.value, undefined) ?? unsupported(`include(${showText(file.value)})`);
  const { expanding, frame } = script.place;
  if (expanding.includes(path)) unsupported("a file that includes itself");
  const source = script.surroundings.sources.file(path);
  if (frame && /^\s*return\s*\(/im.test(source.text)) unsupported("return() in a file that a function includes");
  const { policies, place } = script;
  script.place = { ...place, file: path, isIncluded: true, substitutions: undefined, expanding: [...expanding, path] };
  try {
    compileSource(script, source);
  } catch (error) {
    if (!(error instanceof LeftFile)) throw error;
  }
  script.place = place;
  if (!options.some((option) => option.value === "NO_POLICY_SCOPE")) script.policies = policies;
}

export function includeGuard(script: Script): void {
  const guard = `included ${showText(script.place.file)}`;
  const fact = script.known?.get(guard);
  if (fact === UNKNOWN || script.place.frame)
    unsupported("include_guard() where only the build knows what was included");
  if (fact === SET) leaveFunctionOrFile(script, []);
  else script.known?.set(guard, SET);
}

export function compileSource(script: Script, { text, statements }: Source): void {
  if (text.includes("CMAKE_MATCH") && !script.hindsight.readsGroups)
    script.isStale = script.hindsight.readsGroups = true;
  if (/CMAKE_ARG[CV]/.test(text)) script.prologue.set("arguments", ['number_arguments "$@"']);
  script.compile(statements);
}
