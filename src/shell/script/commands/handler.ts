import { unsupported } from "../../unsupported.js";
import { literalOf } from "../arguments.js";
import type { Script } from "../script.js";
import type { Argument, Value } from "../values.js";

/** Compiles one command of a script. */
export type Handler = (script: Script, args: readonly Argument[]) => void;

export const HASHES = ["MD5", "SHA1", "SHA224", "SHA256", "SHA384", "SHA512"];

/** A command whose first argument picks the form. */
export function subcommands(command: string, forms: Readonly<Record<string, Handler>>): Handler {
  return (script, [first, ...args]) => {
    const name = literalOf(first, `a form of ${command}()`);
    const handler = Object.hasOwn(forms, name) ? forms[name] : undefined;
    return handler ? handler(script, args) : unsupported(`${command}(${name})`);
  };
}

/**
 * A command that is one call of a library function. `shape` has a letter for each of its arguments:
 *
 *     v  one value                *  any number of values         >  the variable that gets the reply
 *     <  a variable to read       =  a variable to read, and then to set unless it is empty
 *
 * The function gets `fixed`, and then what the arguments give, in their order.
 */
export function libraryCall(name: string, shape: string, ...fixed: Value[]): Handler {
  return (script, args) => {
    const spare = args.length - shape.replace("*", "").length;
    if (spare < 0 || (spare > 0 && !shape.includes("*"))) unsupported("a command with these arguments");
    const queue = [...args];
    let output: Value | undefined;
    let changed: Value | undefined;
    const words = [...shape].flatMap((letter): (Value | Argument)[] => {
      if (letter === "*") return queue.splice(0, spare);
      const value = script.single(queue.shift());
      if (letter === ">" || letter === "=") output = value;
      if (letter === "=") return [(changed = script.read(value))];
      return letter === ">" ? [] : [letter === "<" ? script.read(value) : value];
    });
    const command = script.command(name, ...fixed, ...words);
    if (output === undefined) script.code.push(command);
    else if (changed === undefined) script.assignReply(output, command);
    else if (changed !== "") script.changeList(output, changed, command);
  };
}
