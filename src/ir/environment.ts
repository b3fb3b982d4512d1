// The changes that a test or `cmake -E env` makes to the environment, as arguments for env(1).

import type { Word } from "./commands.js";
import { quoteText } from "./shell-text.js";
import type { Text } from "./text.js";

/** What stands before and after the inherited value; with `inherits`, the glue that joins them to it. */
interface Value {
  readonly before: Text;
  readonly after: Text;
  readonly inherits?: { readonly glueBefore: string; readonly glueAfter: string };
}

const GLUE = new Map([
  ["string", ""],
  ["path_list", ":"],
  ["cmake_list", ";"],
]);

export class EnvironmentChanges {
  /** Null for a variable that is unset. */
  private readonly values = new Map<string, Value | null>();
  private checkpoint = new Map<string, Value | null>();

  /** NAME=VALUE. A name alone is unset. */
  assign(assignment: Text): void {
    const equals = assignment.indexOf("=");
    if (equals < 0) this.values.set(assignment, null);
    else this.values.set(assignment.slice(0, equals), { before: assignment.slice(equals + 1), after: "" });
  }

  /** From now on `reset` goes back to this state. */
  keep(): void {
    this.checkpoint = new Map(this.values);
  }

  /** NAME=OPERATION:VALUE, as in ENVIRONMENT_MODIFICATION. False if it is not understood. */
  modify(modification: Text): boolean {
    const [, name = "", operation = "", text = ""] = /^([^=]+)=(\w+):(.*)$/s.exec(modification) ?? [];
    const [, kind = "", side] = /^(\w+)_(append|prepend)$/.exec(operation) ?? [];
    const glue = GLUE.get(kind);
    const kept = this.checkpoint.get(name);
    if (operation === "set") this.assign(`${name}=${text}`);
    else if (operation === "unset") this.values.set(name, null);
    else if (operation === "reset" && kept === undefined) this.values.delete(name);
    else if (operation === "reset") this.values.set(name, kept ?? null);
    else if (glue === undefined || !/^[A-Za-z_]\w*$/.test(name)) return false;
    else this.values.set(name, extend(this.values.get(name), side === "append", glue, text));
    return true;
  }

  words(): Word[] {
    const entries = [...this.values];
    return [
      ...entries.flatMap(([name, value]) => (value ? [] : ["-u", name])),
      ...entries.flatMap(([name, value]) => (value ? [assignmentWord(name, value)] : [])),
    ];
  }
}

function extend(old: Value | null | undefined, appends: boolean, glue: string, text: Text): Value {
  const inherits = old === undefined ? { glueBefore: "", glueAfter: "" } : old?.inherits;
  const { before, after } = old ?? { before: "", after: "" };
  if (before + after !== "") {
    return appends
      ? { before, after: after + glue + text, inherits }
      : { before: text + glue + before, after, inherits };
  }
  if (appends) return { before, after: text, inherits: inherits && { ...inherits, glueAfter: glue } };
  return { before: text, after, inherits: inherits && { ...inherits, glueBefore: glue } };
}

function assignmentWord(name: string, { before, after, inherits }: Value): Word {
  if (!inherits) return `${name}=${before}${after}`;
  const inherited = `"\${${name}:+${inherits.glueBefore}$${name}${inherits.glueAfter}}"`;
  return { shell: `${name}=${quoteText(before)}${inherited}${quoteText(after)}` };
}
