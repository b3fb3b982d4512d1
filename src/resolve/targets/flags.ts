// From CMake's two ways of giving flags, lists of options and strings of shell text, to single arguments.
import type { Flag } from "../../ir/targets.js";
import { hasHoles } from "../../ir/text.js";
import { isMarkedGenerated } from "../../model/sources.js";
import type { Bytes } from "../../support/bytes.js";
import { absolute } from "../../support/paths.js";
import { splitShellWords } from "../../support/shell-words.js";
import type { Origin } from "../../support/source.js";
import { isGenerated } from "../rules/index.js";
import { type Reached, routeTo } from "./link/link-items.js";
import type { TargetView } from "./view.js";

/** One argument, still with the paths of this machine. */
export interface Argument {
  readonly value: Bytes;
  readonly origin?: Origin;
  readonly library?: Reached;
  readonly isShell?: boolean;
  readonly isMake?: boolean;
}

const ROUTES = new WeakMap<Reached, readonly Bytes[]>();

export function flagOf({ resolution }: TargetView, { value, origin, library, isShell, isMake }: Argument): Flag {
  const text = resolution.anchors.lift(value);
  const flag = isShell ? { text, origin, isShell } : isMake ? { text, origin, isMake } : { text, origin };
  if (!library) return flag;
  return {
    ...flag,
    // On demand, because all routes together are cubic in the length of a chain of libraries.
    get via() {
      if (!ROUTES.has(library)) ROUTES.set(library, routeTo(library));
      return ROUTES.get(library);
    },
  };
}

/** The arguments as flags of the graph, with relative paths anchored where CMake's Makefiles run the compiler. */
export function flagsOf(view: TargetView, args: readonly Argument[]): Flag[] {
  return args.map((arg, index) => {
    const previous = index === 0 ? "" : (args[index - (args[index - 1]?.value === "-Xlinker" ? 2 : 1)]?.value ?? "");
    const value = arg.isShell || arg.isMake ? arg.value : anchored(view, arg.value, previous);
    return flagOf(view, value === arg.value ? arg : { ...arg, value });
  });
}

const SHELL_WORD = /(?:\\[^]|'[^']*'|"(?:\\[^]|`[^`]*`|[^"\\])*"|`[^`]*`|\$\((?:[^()]|\([^()]*\))*\)|[^ \t\r\n])+/g;

/** Splits shell text. A word that the shell would expand is kept as it was written. */
export function shellArguments(text: Bytes, from: Omit<Argument, "value"> = {}): Argument[] {
  return (text.match(SHELL_WORD) ?? []).map((word) => {
    if (!/["'\\`$]/.test(word)) return { ...from, value: word };
    const active = word.replace(/\\[^]|'[^']*'|"((?:\\[^]|[^"\\])*)"/g, (_, inner = "") => inner.replace(/\\[^]/g, ""));
    // The loader's own tokens reach the linker as they are under CMake's Makefiles, which link without a shell.
    const isShell = /`|\$(?!\{?(ORIGIN|LIB|PLATFORM)\b)[\w({]/.test(active);
    return isShell ? { ...from, value: word, isShell } : { ...from, value: splitShellWords(word).join("") };
  });
}

/** Shell text for a compile, which CMake pastes into its build files, where $ is the build tool's own. */
export function compileArguments(text: Bytes, from: Omit<Argument, "value"> = {}): Argument[] {
  if (!text.includes("$")) return shellArguments(text, from);
  return [...withoutMakeReferences(text).matchAll(SHELL_WORD)].flatMap(({ 0: masked, index }) => {
    const word = text.slice(index, index + masked.length);
    return word === masked
      ? shellArguments(word.replaceAll("$$", "$"), from)
      : [{ ...from, value: word, isMake: true }];
  });
}

/** The text with each character of a $(...) blanked out, since make expands those before a shell splits words. */
function withoutMakeReferences(text: Bytes): Bytes {
  let depth = 0;
  return text.replace(/\$[$(]|[^]/g, (token) => {
    const isInside = depth > 0 || token === "$(";
    if (isInside && token.endsWith("(")) depth++;
    else if (isInside && token === ")") depth--;
    return isInside ? "_".repeat(token.length) : token;
  });
}

/** Options of a list, with each SHELL: group split into its words. */
export function optionArguments(options: readonly Argument[]): Argument[] {
  return options.flatMap((option) =>
    option.value.startsWith("SHELL:")
      ? splitShellWords(option.value.slice("SHELL:".length)).map((value) => ({ ...option, value }))
      : [option],
  );
}

/** Replaces LINKER: by the compiler's way of passing options on to the linker. */
export function wrapLinkerOptions(view: TargetView, language: Bytes, options: readonly Argument[]): Argument[] {
  return options.flatMap((option) => {
    if (!option.value.startsWith("LINKER:")) return [option];
    const text = option.value.slice("LINKER:".length);
    const words = text.startsWith("SHELL:")
      ? splitShellWords(text.slice("SHELL:".length))
      : (text.match(/[^,]+/g) ?? []);
    return wrapped(view, language, words).map((value) => ({ ...option, value }));
  });
}

function wrapped(view: TargetView, language: Bytes, words: readonly Bytes[]): readonly Bytes[] {
  const wrapper = view.list(`CMAKE_${language}_LINKER_WRAPPER_FLAG`);
  const separator = view.variable(`CMAKE_${language}_LINKER_WRAPPER_FLAG_SEP`);
  const last = wrapper.pop();
  if (last === undefined || words.length === 0) return words;
  // A last item of one space means that the option is an argument of its own.
  const wrap = (word: Bytes): Bytes[] => [...wrapper, last === " " ? word : last + word];
  return separator === "" ? words.flatMap(wrap) : wrap(words.join(separator));
}

const TAKES_FOLDER = "-I|-L|-F|-isystem|-iquote|-idirafter|-rpath-link";
const TAKES_OUTPUT = "--?Map|--out-implib";
/** These files are also looked for along a search path, so only one that is in the binary folder is anchored. */
const TAKES_INPUT =
  "-B|-include|-imacros|-T|--script|--?version-script|--dynamic-list|--retain-symbols-file|--?specs|" +
  "-(?:un)?exported_symbols_list|-order_file|-f(?:sanitize-(?:black|ignore)list|profile-use)|@";

const JOINED_PATH = new RegExp(`^((${TAKES_FOLDER}|${TAKES_OUTPUT}|${TAKES_INPUT})=?)([^]*)$`);
const ALWAYS_A_PATH = new RegExp(`^(${TAKES_FOLDER}|${TAKES_OUTPUT})$`);

function anchored(view: TargetView, word: Bytes, previous: Bytes): Bytes {
  if (word.startsWith("-Wl,")) {
    const parts = word.split(",");
    parts[0] = previous.startsWith("-Wl,") ? previous.slice(previous.lastIndexOf(",") + 1) : "";
    const anchoredParts = parts.slice(1).map((part, index) => anchored(view, part, parts[index] ?? ""));
    return ["-Wl", ...anchoredParts].join(",");
  }
  if (!word.startsWith("-") && !word.startsWith("@")) {
    const isInput = JOINED_PATH.exec(previous)?.[3] === "" || /\.(a|o|so)$/.test(word);
    return isInput ? anchoredPath(view, previous, word) : word;
  }
  const joined = JOINED_PATH.exec(word);
  if (!joined) return word;
  const [, start = "", option = "", path = ""] = joined;
  return path === "" ? word : start + anchoredPath(view, option, path);
}

function anchoredPath({ resolution, target }: TargetView, option: Bytes, path: Bytes): Bytes {
  if (/^([/=$-]|$)/.test(path) || hasHoles(path)) return path;
  const full = absolute(target.directory.binaryFolder, path);
  const isThere = (): boolean =>
    resolution.host.status(full) !== undefined ||
    isMarkedGenerated(resolution.model, full) ||
    isGenerated(resolution, full);
  return ALWAYS_A_PATH.test(option) || isThere() ? full : path;
}
