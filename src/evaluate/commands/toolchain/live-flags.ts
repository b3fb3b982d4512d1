// Leaves to make a check whose answer only adds flags: `if(HAVE_X) add_compile_options(-Wx) endif()`.
//
// The body runs whatever the answer, and marks its flags. Marked flags may be moved between variables and handed to
// a target. Whatever else reads them gets them as the real answers have it, and those checks become assumptions.
import { type Check, CHECKS } from "../../../model/probes.js";
import { hasMarks, markFlag, settleMarks } from "../../../support/answer-marks.js";
import type { Bytes } from "../../../support/bytes.js";
import type { SourceRange } from "../../../support/source.js";
import { isOff, isOn } from "../../../support/values.js";
import type { Block, Statement } from "../../../syntax/blocks.js";
import { argumentsOf, type CommandNode, textOf } from "../../../syntax/tree.js";
import type { Call } from "../../core/command.js";
import type { Substitutions } from "../../core/expansion.js";
import type { Interpreter } from "../../core/interpreter.js";

/** The commands that only add flags, as they must be written. */
const ADDS_FLAGS =
  /^(?:add_(?:compile_options|compile_definitions|definitions)\s*\(|target_compile_(?:options|definitions)\s*\(\s*\S+\s+PRIVATE\s|(?:list|string)\s*\(\s*APPEND\s|set\s*\(\s*(\S+)\s+"?\$\{\1\}[\s;])/i;
const ESCAPES_THE_TARGET = /\b(PUBLIC|INTERFACE|CACHE|ENV)\b|\$</;
/** A reference that touches other text would make the flag part of a longer word. */
const GLUED_REFERENCE = /[^\s";({}]\$\{|\}[^\s";)}]|\}\$/;
/** Nothing in the graph follows from the flags that these see. */
const ONLY_LOOK = new Set(["message", "project", "enable_language"]);
const PLAIN_FLAG = /^[\w=+,.:-]+$/;

export function leaveFlagChecksToMake(cmake: Interpreter): void {
  const flags = new LiveFlags(cmake);
  cmake.takeOverBlock = (block, substitute) => flags.takeOver(block, substitute);
}

function onlyAddsFlags(statement: Statement): statement is CommandNode {
  return (
    statement.kind === "command" && ADDS_FLAGS.test(textOf(statement)) && !ESCAPES_THE_TARGET.test(textOf(statement))
  );
}

function isMessage(statement: Statement): statement is CommandNode {
  return statement.kind === "command" && /^message\s*\(\s*STATUS\b/i.test(textOf(statement));
}

class LiveFlags {
  private readonly marked = new Map<Bytes, Check>();
  /** The heads of loops that only hand each item on. */
  private readonly forwardingLoops = new Set<SourceRange>();

  constructor(private readonly cmake: Interpreter) {}

  /** True when it has run the block. */
  takeOver({ name, clauses: [{ head, body }, ...others] }: Block, substitute: Substitutions | undefined): boolean {
    if (name === "foreach" && this.marked.size > 0 && forwardsItems(head, body)) this.forwardingLoops.add(head.range);
    if (name !== "if" || others.length > 0 || head.elements.length !== 1 || this.cmake.model.state(CHECKS).length === 0)
      return false;
    const commands = body.filter(onlyAddsFlags);
    if (commands.length === 0 || !body.every((statement) => onlyAddsFlags(statement) || isMessage(statement)))
      return false;
    const check = this.checkOf(head, substitute);
    const withMarks = (call: Call): Bytes[] | undefined => check && this.markedArguments(call, check.name);
    if (!check || !commands.every((command) => this.cmake.withCall(command, substitute, withMarks))) return false;

    check.addsFlags = true;
    this.marked.set(check.name, check);
    this.cmake.variables.screen = this.screen;
    for (const statement of body) {
      if (!isMessage(statement)) this.runMarked(statement as CommandNode, substitute, withMarks);
      else if (check.answer === "yes") this.cmake.run([statement], substitute);
    }
    return true;
  }

  private runMarked(
    command: CommandNode,
    substitute: Substitutions | undefined,
    withMarks: (call: Call) => Bytes[] | undefined,
  ): void {
    this.cmake.withCall(command, substitute, (call) =>
      this.cmake.call(call.origin.command, ...(withMarks(call) ?? call.args)),
    );
  }

  /** The check that `if(NAME)` or `if(${NAME})` tests, found without reading its answer. */
  private checkOf(head: CommandNode, substitute: Substitutions | undefined): Check | undefined {
    const [argument] = argumentsOf(head);
    if (argument?.style !== "unquoted") return undefined;
    const checkNamedBy = (value: Bytes): Check | undefined => {
      const [name = "", ...more] = this.cmake.withCall(
        { ...head, elements: [{ ...argument, value }] },
        undefined,
        (call) => call.args,
      );
      const [check, ...namesakes] = this.cmake.model.state(CHECKS).filter((made) => made.name === name);
      return check && more.length + namesakes.length === 0 && this.isPlainAnswer(check) ? check : undefined;
    };
    const written = substitute ? substitute(argument.value) : argument.value;
    const inner = /^\$\{((?:[\w.+-]|\$\{[\w.+-]+\})+)\}$/.exec(written)?.[1];
    return (inner === undefined ? undefined : checkNamedBy(inner)) ?? checkNamedBy(written);
  }

  private isPlainAnswer({ name, answer, results, readsGenerated }: Check): boolean {
    const result = results.find(({ variable }) => variable === name);
    if (!result || readsGenerated || !/^[\w.+-]+$/.test(name) || !isOn(result.yes) || !isOff(result.no)) return false;
    return (answer === "yes" || answer === "no") && this.cmake.variables.peek(name) === result[answer];
  }

  /** The arguments with each added flag marked; undefined when the call adds anything but plain flags. */
  private markedArguments({ args, origin: { command } }: Call, check: Bytes): Bytes[] | undefined {
    const { variables, model, directory } = this.cmake;
    const [first = "", second = ""] = args;
    const mark = (
      head: readonly Bytes[],
      added: readonly Bytes[],
      tail: readonly Bytes[] = [],
    ): Bytes[] | undefined => {
      const isPlain = added.every((text) => text.split(/[ ;]/).every((word) => word === "" || PLAIN_FLAG.test(word)));
      return isPlain
        ? [...head, ...added.map((text) => text.replace(/[^ ;]+/g, (flag) => markFlag(flag, check))), ...tail]
        : undefined;
    };
    if (command === "list") return mark(args.slice(0, 2), args.slice(2));
    if (command === "string")
      return args.length === 3 && /^[ ;]/.test(args[2] ?? "") ? mark([first, second], args.slice(2)) : undefined;
    if (command !== "set") {
      const isOnTarget = command.startsWith("target_");
      if (
        args.slice(isOnTarget ? 2 : 0).some((flag) => flag.includes(" ")) ||
        (isOnTarget && !model.findTarget(first, directory))
      )
        return undefined;
      return mark(args.slice(0, isOnTarget ? 2 : 0), args.slice(isOnTarget ? 2 : 0));
    }
    const tail = args.at(-1) === "PARENT_SCOPE" ? ["PARENT_SCOPE"] : [];
    const value = args.slice(1, args.length - tail.length).join(";");
    const old = variables.peek(first) ?? "";
    // When the answer is no, the parent would have kept its own value, which must therefore be this one.
    if (!value.startsWith(old) || (tail.length > 0 && variables.current.has(first))) return undefined;
    const added = mark([], [value.slice(old.length)]);
    return added && [first, old + added.join(""), ...tail];
  }

  private readonly screen = (value: Bytes): Bytes => {
    if (!hasMarks(value) || this.movesFlagsOnly()) return value;
    return settleMarks(value, (name) => {
      const check = this.marked.get(name);
      if (check && !ONLY_LOOK.has(this.cmake.origin.command)) check.steers = true;
      return check?.answer === "yes";
    });
  };

  private movesFlagsOnly(): boolean {
    const { origin } = this.cmake;
    const text = textOf(origin);
    const isMove = ADDS_FLAGS.test(text) || origin.command === "set" || this.forwardingLoops.has(origin.range);
    return isMove && !ESCAPES_THE_TARGET.test(text) && !GLUED_REFERENCE.test(text);
  }
}

/** Whether a loop does nothing but add its item somewhere, so that a round for an absent flag adds nothing else. */
function forwardsItems(head: CommandNode, [statement, ...more]: readonly Statement[]): boolean {
  const item = argumentsOf(head)[0]?.value;
  if (!statement || more.length > 0 || !onlyAddsFlags(statement) || /ZIP_LISTS/.test(textOf(head))) return false;
  return (
    textOf(statement)
      .replace(ADDS_FLAGS, "")
      .replace(/^\s*\w+\s+(?=\S)|[\s")]/g, "") === `\${${item}}`
  );
}
