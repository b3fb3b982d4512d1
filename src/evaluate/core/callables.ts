// function() and macro().
import type { Bytes } from "../../support/bytes.js";
import { dirname } from "../../support/paths.js";
import { lineOf } from "../../support/source.js";
import { isFlowControl, type Statement } from "../../syntax/blocks.js";
import { badArguments, type Call, expectArguments } from "./command.js";
import type { Substitutions } from "./expansion.js";
import type { Interpreter } from "./interpreter.js";

/** `outer` holds the parameters of the macro, if any, inside which the definition stands. */
export function defineFunction(cmake: Interpreter, definition: Call, body: Statement[], outer?: Substitutions): void {
  const { range } = definition.origin;
  define(cmake, definition, ({ variables }, name, parameters) =>
    variables.inScope(() => {
      for (const [parameter, value] of parameters) variables.set(parameter, value);
      variables.set("CMAKE_CURRENT_FUNCTION", name);
      variables.set("CMAKE_CURRENT_FUNCTION_LIST_FILE", range.file.path);
      variables.set("CMAKE_CURRENT_FUNCTION_LIST_DIR", dirname(range.file.path));
      variables.set("CMAKE_CURRENT_FUNCTION_LIST_LINE", String(lineOf(range)));
      cmake.runBody(body, outer);
    }),
  );
}

export function defineMacro(cmake: Interpreter, definition: Call, body: Statement[], outer?: Substitutions): void {
  cmake.directory.properties.append("MACROS", definition.args[0] ?? "", definition.origin);
  define(cmake, definition, (_, _name, parameters) => {
    const references = parameters.map(([parameter, value]) => [`\${${parameter}}`, value] as const);
    // A long call has mostly ARGVn, which few words name.
    const numbered = references.splice(references.findLastIndex(([reference]) => reference === "${ARGV}") + 1);
    cmake.run(body, (written) => {
      const text = replaceEach(outer ? outer(written) : written, references);
      return text.includes("${ARGV") ? replaceEach(text, numbered) : text;
    });
  });
}

function replaceEach(written: Bytes, references: Parameters): Bytes {
  let text = written;
  for (const [reference, value] of references) {
    if (!text.includes("${")) break;
    if (text.includes(reference)) text = text.replaceAll(reference, () => value);
  }
  return text;
}

type Parameters = readonly (readonly [name: Bytes, value: Bytes])[];

function define(
  cmake: Interpreter,
  definition: Call,
  invoke: (cmake: Interpreter, name: Bytes, parameters: Parameters) => void,
): void {
  const [name, ...formals] = expectArguments(definition, 1);
  if (isFlowControl(name) || /^(break|continue|return)$/i.test(name)) {
    badArguments(definition, `${name} is flow control and cannot be redefined`, name);
  }
  const policies = cmake.policyStack.current;
  cmake.defineCommand({
    name: name.toLowerCase(),
    run(call) {
      expectArguments(call, formals.length);
      const { args } = call;
      const parameters: Parameters = [
        ...formals.map((formal, index) => [formal, args[index] ?? ""] as const),
        ["ARGC", String(args.length)],
        ["ARGN", args.slice(formals.length).join(";")],
        ["ARGV", args.join(";")],
        ...args.map((arg, index) => [`ARGV${index}`, arg] as const),
      ];
      cmake.policyStack.recorded(policies, () => invoke(cmake, name, parameters));
    },
  });
}
