// Writes the graph's texts in CMake's language, with a variable for each hole.
import type { BuildGraph, Setting } from "../../../ir/graph.js";
import type { Target } from "../../../ir/targets.js";
import { below, BUILD, partsOf, SOURCE, type Text, type TextPart } from "../../../ir/text.js";
import type { Bytes } from "../../../support/bytes.js";
import { basename } from "../../../support/paths.js";
import { escapeRegExp } from "../../../support/regex/escape.js";
import { asArgument, escapeText } from "../spelling.js";

export const SOURCE_VARIABLE = "SOURCE_ROOT";
export const BUILD_VARIABLE = "CMAKE_CURRENT_BINARY_DIR";

/** The settings for which CMake has a variable of its own. */
const OWN_VARIABLES: Readonly<Record<string, string>> = {
  CMAKE: "CMAKE_COMMAND",
  CTEST: "CMAKE_CTEST_COMMAND",
  CPACK: "CMAKE_CPACK_COMMAND",
  CC: "CMAKE_C_COMPILER",
  CXX: "CMAKE_CXX_COMPILER",
  AR: "CMAKE_AR",
};

export class Speller {
  /** The settings that have been spelt, and so must be declared. */
  readonly usedSettings = new Set<Setting>();
  private readonly settings: ReadonlyMap<string, Setting>;
  private readonly targets: ReadonlyMap<Bytes, Target>;
  private readonly products = new Map<Text, Target>();

  constructor(
    readonly graph: BuildGraph,
    /** Whether the new listfile lies in the source root. */
    readonly isInSource: boolean,
  ) {
    this.settings = new Map(graph.settings.map((setting) => [setting.name, setting]));
    this.targets = new Map(graph.targets.map((target) => [target.name, target]));
    for (const target of graph.targets) {
      for (const { path } of target.link?.symlinks ?? []) this.products.set(path, target);
      if (target.link) this.products.set(target.link.output, target);
    }
  }

  targetNamed(name: Bytes): Target | undefined {
    return this.targets.get(name);
  }

  /** The target whose program or library this is. */
  targetOf(path: Text): Target | undefined {
    return this.products.get(path);
  }

  /** The setting that a text consists of, if it is nothing else. */
  settingOf(text: Text): Setting | undefined {
    const [part, ...rest] = partsOf(text);
    return part?.kind === "setting" && rest.length === 0 ? this.settings.get(part.name) : undefined;
  }

  /** As between quotes. `literal` changes the bytes before they are escaped. */
  inner(text: Text, literal: (bytes: Bytes) => Bytes = (bytes) => bytes): Bytes {
    return partsOf(text)
      .map((part) => (part.kind === "literal" ? escapeText(literal(part.bytes)) : this.hole(part)))
      .join("");
  }

  /** For a command that reads no generator expressions. */
  plain(text: Text): Bytes {
    return asArgument(this.inner(text));
  }

  /** For a command that does. */
  argument(text: Text): Bytes {
    return asArgument(this.inner(text, hideExpressions));
  }

  /** One item of a list, which takes effect only where the generator expression `condition` holds. */
  item(text: Text, condition?: Bytes): Bytes {
    const isConditional = condition !== undefined;
    const spelt = this.inner(text, (bytes) => hideExpressions(isConditional ? bytes.replaceAll(">", "\0") : bytes));
    const item = spelt.replaceAll("\0", "$<ANGLE-R>").replaceAll(";", "\\;");
    return isConditional ? `"$<${condition}:${item}>"` : asArgument(item);
  }

  source(path: Text): Bytes {
    return this.argument((this.isInSource && below(SOURCE, path)) || path);
  }

  /** A word of a command. A product is named through its target, which also makes the command wait for it. */
  word(text: Text): Bytes {
    const target = this.targetOf(text);
    return target?.link?.output === text ? `$<TARGET_FILE:${target.name}>` : this.argument(text);
  }

  /** A folder of products, relative to the build folder where it can be. */
  productFolder(path: Text): Bytes {
    return this.argument(below(BUILD, path) || path);
  }

  private hole(part: Exclude<TextPart, { kind: "literal" }>): Bytes {
    if (part.kind === "object") {
      const name = escapeText(escapeRegExp(basename(part.source)));
      return `$<FILTER:$<TARGET_OBJECTS:${part.target}>,INCLUDE,/${name}[.]o>`;
    }
    if (part.kind === "root") {
      if (part.root === "source") return this.isInSource ? "${CMAKE_CURRENT_SOURCE_DIR}" : `\${${SOURCE_VARIABLE}}`;
      return part.root === "prefix" ? "${CMAKE_INSTALL_PREFIX}" : `\${${BUILD_VARIABLE}}`;
    }
    // Only make knows $(MAKE), and the new file may be built with Ninja.
    if (part.name === "MAKE") return "make";
    const own = OWN_VARIABLES[part.name];
    const setting = own === undefined ? this.settings.get(part.name) : undefined;
    if (setting) this.usedSettings.add(setting);
    return own !== undefined || setting ? `\${${own ?? part.name}}` : `$(${part.name})`;
  }
}

export function hideExpressions(bytes: Bytes): Bytes {
  return bytes.replaceAll("$<", "$<1:$><");
}

/** The layout is the formatter's business. A `listed` command gets a line for each argument after its first. */
export function call(name: string, args: readonly Bytes[], listed = false): Bytes {
  const [first = "", ...rest] = args;
  return listed ? `${name}(${first}\n${rest.join(" ")})` : `${name}(${args.join(" ")})`;
}

/** A keyword and its values, or nothing when there are none. */
export function section(keyword: string, values: readonly Bytes[]): Bytes[] {
  return values.length > 0 ? [keyword, ...values] : [];
}
