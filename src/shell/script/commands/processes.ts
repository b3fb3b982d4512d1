// execute_process and message.
import type { Word } from "../../../ir/commands.js";
import { CMAKE, partsOf, replaceHoles } from "../../../ir/text.js";
import { isCMake } from "../../call.js";
import { unsupported } from "../../unsupported.js";
import { type Keywords, literalOf, readKeywords, refused } from "../arguments.js";
import { joinWords } from "../code.js";
import { UNKNOWN } from "../knowledge.js";
import type { Script } from "../script.js";
import { type Argument, isFixed, runTime, type Value, WORKING_DIRECTORY } from "../values.js";
import type { Handler } from "./handler.js";

const KEYWORDS = {
  COMMAND: Infinity,
  ...{ WORKING_DIRECTORY: 1, INPUT_FILE: 1, RESULT_VARIABLE: 1, RESULTS_VARIABLE: 1, COMMAND_ERROR_IS_FATAL: 1 },
  ...{ OUTPUT_FILE: 1, OUTPUT_VARIABLE: 1, OUTPUT_QUIET: 0, OUTPUT_STRIP_TRAILING_WHITESPACE: 0 },
  ...{ ERROR_FILE: 1, ERROR_VARIABLE: 1, ERROR_QUIET: 0, ERROR_STRIP_TRAILING_WHITESPACE: 0 },
  ...{ ECHO_OUTPUT_VARIABLE: 0, ECHO_ERROR_VARIABLE: 0, ENCODING: 1, TIMEOUT: 1 },
  ...refused("COMMAND_ECHO", "ENVIRONMENT", "ENVIRONMENT_MODIFICATION"),
};

/** Where one of the two output streams goes. */
interface Stream {
  readonly file: Value | undefined;
  readonly variable: Value | undefined;
  readonly isKept: boolean;
}

function streamOf({ has, value }: Keywords, name: "OUTPUT" | "ERROR"): Stream {
  const file = value(`${name}_FILE`) ?? (has(`${name}_QUIET`) ? "/dev/null" : undefined);
  const variable = value(`${name}_VARIABLE`);
  return { file, variable, isKept: variable !== undefined && file === undefined };
}

export const executeProcess: Handler = (script, args) => {
  const keywords = readKeywords(script, args, KEYWORDS);
  const { rest, groups, has, value } = keywords;
  const commands = groups.get("COMMAND") ?? [];
  if (rest.length > 0 || commands.length === 0) return executeWithUnknownKeywords(script, args);
  const [output, error] = [streamOf(keywords, "OUTPUT"), streamOf(keywords, "ERROR")];
  const merges = output.isKept
    ? error.isKept && output.variable === error.variable
    : !!output.file && output.file === error.file;
  const option = (name: string, text: Value | undefined): string[] =>
    text === undefined ? [] : [`${name} ${script.spell.word(text)}`];
  const [result, results] = [value("RESULT_VARIABLE"), value("RESULTS_VARIABLE")];
  const folder = value("WORKING_DIRECTORY");
  const options = [
    ...option("--in", folder === WORKING_DIRECTORY ? undefined : folder),
    ...option("--timeout", value("TIMEOUT")),
    ...option("--stdin", value("INPUT_FILE")),
    ...(output.isKept ? ["--keep-stdout"] : option("--stdout", output.file)),
    ...(merges ? ["--merge"] : error.isKept ? ["--keep-stderr"] : option("--stderr", error.file)),
  ];
  const pipeline = commands.flatMap((command, at) => [
    ...(at > 0 ? ['"$separator"'] : []),
    ...commandWords(script, command),
  ]);
  script.code.push(joinWords(["execute", ...options, "--", ...pipeline]));

  const keep = (name: "OUTPUT" | "ERROR", { variable }: Stream): void => {
    if (variable === undefined) return;
    const text = runTime(`process_${name.toLowerCase()}`);
    if (has(`ECHO_${name}_VARIABLE`))
      script.code.push(`${script.command("printf %s", text)}${name === "ERROR" ? " >&2" : ""}`);
    if (has(`${name}_STRIP_TRAILING_WHITESPACE`)) script.assignReply(variable, script.command("strip_end", text));
    else script.assign(variable, text);
  };
  keep("OUTPUT", output);
  if (error.variable !== output.variable) keep("ERROR", error);
  if (result !== undefined) script.assign(result, runTime("process_result"));
  if (results !== undefined) script.assign(results, runTime("process_results"));
  const fatal = has("COMMAND_ERROR_IS_FATAL")
    ? literalOf(groups.get("COMMAND_ERROR_IS_FATAL")?.[0]?.[0], "a mode")
    : "NONE";
  if (fatal !== "NONE") script.emit("expect_success", runTime(fatal === "ANY" ? "process_results" : "process_result"));
};

const executeWithUnknownKeywords: Handler = (script, args) => {
  const computed = args.find((arg) => !isFixed(arg.value)) ?? unsupported("execute_process() with these arguments");
  script.emit("execute_with_keywords", ...args);
  script.change(computed.value, UNKNOWN);
};

/** Such as CC, which may be several words. */
function isSetting(value: Value): boolean {
  const [only, ...others] = partsOf(value);
  return only?.kind === "setting" && others.length === 0;
}

/** A command of the pipeline, which may itself be a call of cmake. */
function commandWords(script: Script, command: readonly Argument[]): string[] {
  const words = command.map((arg, at): Word => {
    const isOneWordOfSetting = at > 0 && arg.quoted && isSetting(arg.value) && !isCMake(arg.value);
    return isFixed(arg.value) && !isOneWordOfSetting ? arg.value : { shell: script.spell.argument(arg) };
  });
  return script.surroundings.translator.translate(words, { kind: "script", allowsOperators: false }).map((word) => {
    if (typeof word !== "string")
      return replaceHoles(word.shell, script.spell.word).replaceAll(WORKING_DIRECTORY, '"$PWD"');
    return isSetting(word) ? `$(${script.command("setting_words", word)})` : script.spell.word(word);
  });
}

const WARNINGS = new Set(["WARNING", "AUTHOR_WARNING", "DEPRECATION"]);
const MODES =
  /^(FATAL_ERROR|SEND_ERROR|WARNING|AUTHOR_WARNING|DEPRECATION|NOTICE|STATUS|VERBOSE|DEBUG|TRACE|CHECK_\w+)$/;

/** A message that quotes a command line does not need cmake for that. */
function withProgramName(arg: Argument): Argument {
  return { ...arg, value: arg.value.replaceAll(CMAKE, "cmake") };
}

export const message: Handler = (script, args) => {
  const [first] = args;
  if (first?.spreads && args.length > 1 && /^\uE020\w+\uE021$/.test(first.value)) {
    unsupported("message() with a mode that only the build knows");
  }
  const mode = MODES.exec(first?.value ?? "")?.[0];
  if (mode?.startsWith("CHECK_")) unsupported(`message(${mode})`);
  if (mode === "VERBOSE" || mode === "DEBUG" || mode === "TRACE") return;
  const text = script.joined(args.slice(mode ? 1 : 0).map(withProgramName), "");
  const printError = (line: Value): number => script.code.push(`${script.command("print_line", line)} >&2`);
  if (mode === "STATUS") script.emit("print_line", `-- ${text}`);
  else if (mode === "FATAL_ERROR") {
    script.emit("die", text);
    script.known = undefined;
  } else if (mode === "SEND_ERROR") {
    printError(`error: ${text}`);
    script.code.push("_failed=1");
  } else printError(WARNINGS.has(mode ?? "") ? `warning: ${text}` : text);
};
