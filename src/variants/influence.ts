// Reads the project's text for the switches that meet in one condition, directly or through other variables.
// Random choices would rarely satisfy a condition on many switches at once, so these are tried in full.
import type { Bytes } from "../support/bytes.js";
import { getOrCreate, uniqueBy } from "../support/collections.js";
import { nestBlocks, type Statement } from "../syntax/blocks.js";
import { argumentsOf, type CommandNode, type Listfile } from "../syntax/tree.js";

/** A set of switches: bit n stands for the nth. */
type Influence = bigint;

const NAME = /[\w.+-]+/g;
const REFERENCE = /\$\{([\w.+-]+)\}/g;

/** `variables` names, for each switch, the CMake variable that it sets. */
export function groupsOfSwitches(listfiles: readonly Listfile[], variables: readonly Bytes[]): number[][] {
  const flow = new Flow(variables);
  const programs = listfiles.map(nestBlocks);
  do {
    flow.hasGrown = false;
    for (const program of programs) flow.follow(program, 0n);
  } while (flow.hasGrown);
  const groups = [...flow.groups];
  const largest = groups.filter((group) => !groups.some((other) => other !== group && (other & group) === group));
  const members = largest.map((group) =>
    variables.flatMap((_, index) => ((group >> BigInt(index)) & 1n ? [index] : [])),
  );
  return uniqueBy(members, String).filter((group) => group.length > 1);
}

class Flow {
  readonly groups = new Set<Influence>();
  hasGrown = false;
  private readonly influences = new Map<Bytes, Influence>();

  constructor(variables: readonly Bytes[]) {
    variables.forEach((name, index) => this.influences.set(name, 1n << BigInt(index)));
  }

  /** `control` holds the switches that decide whether these statements run. */
  follow(statements: readonly Statement[], control: Influence): void {
    for (const statement of statements) {
      if (statement.kind === "command") {
        this.followCommand(statement, control);
        continue;
      }
      let inner = control;
      for (const { head, body } of statement.clauses) {
        if (statement.name === "if" || statement.name === "while") inner |= this.influenceOf(textOf(head).match(NAME));
        this.groups.add(inner);
        this.follow(body, inner);
      }
    }
  }

  private followCommand(command: CommandNode, control: Influence): void {
    const name = command.name.toLowerCase();
    const [variable = "", ...values] = argumentsOf(command).map((argument) => argument.value);
    for (const value of values)
      if (value.includes("$<")) this.groups.add(control | this.influenceOf(referencesIn(value)));
    if (name === "cmake_dependent_option")
      this.spread(variable, control | this.influenceOf(values.slice(2).join(" ").match(NAME)));
    if (name !== "set" && name !== "unset" && name !== "option") return;
    const references = referencesIn(values.join(" "));
    // What is added to a list does not interact with what is in it already.
    if (!references.includes(variable)) this.spread(variable, control | this.influenceOf(references));
  }

  private spread(variable: Bytes, influence: Influence): void {
    const known = getOrCreate(this.influences, variable, () => 0n);
    this.hasGrown ||= (known | influence) !== known;
    this.influences.set(variable, known | influence);
  }

  private influenceOf(names: readonly Bytes[] | null): Influence {
    return (names ?? []).reduce((all, name) => all | (this.influences.get(name) ?? 0n), 0n);
  }
}

function textOf(command: CommandNode): Bytes {
  return argumentsOf(command)
    .map((argument) => argument.value)
    .join(" ");
}

function referencesIn(text: Bytes): Bytes[] {
  return [...text.matchAll(REFERENCE)].map(([, name = ""]) => name);
}
