// Turns what try_compile() and the check modules are given into the command lines that CMake would run.
import { type Bytes, trim, upperCase } from "../../../support/bytes.js";
import { unique } from "../../../support/collections.js";
import { fail } from "../../../support/diagnostics.js";
import { absolute, basename, dirname, isInside } from "../../../support/paths.js";
import { HERE, type ProbeCode, type ProbeSource, type Question } from "../../../support/question.js";
import { shellQuote, splitShellWords } from "../../../support/shell-words.js";
import { OverlayHost } from "../../../support/system/overlay-host.js";
import { isOn, splitList } from "../../../support/values.js";
import { BUILD_TYPE_FLAGS } from "../../../toolchain/languages.js";
import { standardLevels } from "../../../toolchain/standards.js";
import type { Interpreter } from "../../core/interpreter.js";
import { targetFlags } from "./find-compiler.js";
import { type Usage, usageOf } from "./imported-usage.js";

export type TrialSource = ProbeCode & { readonly language: Bytes };

export interface Trial {
  readonly sources: readonly TrialSource[];
  /** Shell text for compiling and linking. */
  readonly flags?: Bytes;
  /** As for add_definitions(). */
  readonly definitions?: readonly Bytes[];
  readonly includeFolders?: readonly Bytes[];
  readonly linkOptions?: readonly Bytes[];
  readonly linkFolders?: readonly Bytes[];
  readonly libraries?: readonly Bytes[];
  readonly linkerLanguage?: Bytes;
  /** Variables that have another value in the test project than in the calling one. */
  readonly overrides?: Readonly<Record<Bytes, Bytes | undefined>>;
}

export function questionOf(cmake: Interpreter, trial: Trial): Question {
  const lines = new CommandLines(cmake, trial);
  const sources = trial.sources.map((source) => ({
    ...source,
    flags: source.language && lines.compile(source.language),
  }));
  if (lines.variable("CMAKE_TRY_COMPILE_TARGET_TYPE") === "STATIC_LIBRARY") return { sources };
  const languages = sources.map((source) => source.language);
  const link = lines.link(trial.linkerLanguage ?? (languages.includes("CXX") ? "CXX" : "C"));
  return withLinkerScripts(cmake, { sources, link });
}

/** Takes into the question the files that the project wrote for the linker, which it mostly removes afterwards. */
function withLinkerScripts({ host, model }: Interpreter, { sources, link }: Required<Question>): Question {
  if (!`${link.flags} ${link.libraries}`.includes(model.root.binaryFolder)) return { sources, link };
  const scripts = new Map<Bytes, ProbeSource>();
  const adopt = (text: Bytes): Bytes =>
    text.replace(/(?<=(?:^| )-Wl,[\w,=-]*)(["']?)(\/[\w./+-]+)\1(?=,| |$)/g, (word, _, path: Bytes) => {
      const content = isInside(model.root.binaryFolder, path) ? host.readFile(path) : undefined;
      if (content === undefined || content.includes("\0")) return word;
      scripts.set(path, { language: "", flags: "", name: basename(path), content });
      return `${HERE}/${basename(path)}`;
    });
  const adopted = sources.map((source) => ({ ...source, flags: adopt(source.flags) }));
  const linked = { ...link, flags: adopt(link.flags), libraries: adopt(link.libraries) };
  return { sources: [...scripts.values(), ...adopted], link: linked };
}

const DEFINITION = /^-D[A-Za-z_]\w*(=.*)?$/s;

class CommandLines {
  constructor(
    private readonly cmake: Interpreter,
    private readonly trial: Trial,
  ) {}

  variable(name: Bytes): Bytes {
    return this.trial.overrides?.[name] ?? this.cmake.variables.text(name);
  }

  compile(language: Bytes): Bytes {
    const { definitions = [], includeFolders = [] } = this.trial;
    const usage = this.usage(language);
    const defines = [
      ...definitions.filter((text) => DEFINITION.test(text)),
      ...usage.interfaceOf("COMPILE_DEFINITIONS").map((text) => `-D${text.replace(/^-D/, "")}`),
    ];
    const implicit = this.cmake.variables.list(`CMAKE_${language}_IMPLICIT_INCLUDE_DIRECTORIES`);
    const searched = (folders: readonly Bytes[]): Bytes[] =>
      unique(folders.map((folder) => absolute(this.testFolder, folder))).filter((folder) => !implicit.includes(folder));
    const systemFolders = [
      ...usage.interfaceOf("INCLUDE_DIRECTORIES"),
      ...splitList(this.variable(`CMAKE_${language}_STANDARD_INCLUDE_DIRECTORIES`)),
    ];
    return join(
      quote(unique(defines).sort()),
      quote(withShadows(this.cmake, searched(includeFolders), this.trial).map((folder) => `-I${folder}`)),
      quote(searched(systemFolders).flatMap((folder) => ["-isystem", folder])),
      this.languageFlags(language),
      this.standardFlag(language, usage),
      isOn(this.variable("CMAKE_POSITION_INDEPENDENT_CODE")) ? "-fPIE" : "",
      ...definitions.filter((text) => !DEFINITION.test(text)),
      quote(usage.interfaceOf("COMPILE_OPTIONS").flatMap(optionWords)),
    );
  }

  link(language: Bytes): Required<Question>["link"] {
    const { linkOptions = [], linkFolders = [] } = this.trial;
    const usage = this.usage(language);
    const passesLinkerFlags = this.cmake.isNew(56) || this.cmake.hasVersion("4.0");
    const implicit = this.cmake.variables.list(`CMAKE_${language}_IMPLICIT_LINK_DIRECTORIES`);
    const isElsewhere = (folder: Bytes): boolean => !implicit.includes(folder);
    const folders = [...linkFolders, ...usage.interfaceOf("LINK_DIRECTORIES")].filter(isElsewhere);
    const shared = usage.libraries.filter((item) => /^\/.*\.(so[.\d]*|dylib)$/.test(item));
    const runtimeFolders = unique([...folders, ...shared.map(dirname).filter(isElsewhere)]);
    const flags = join(
      withoutWarnings(this.languageFlags(language)),
      this.trial.overrides?.CMAKE_EXE_LINKER_FLAGS ??
        (passesLinkerFlags ? this.variable("CMAKE_EXE_LINKER_FLAGS") : ""),
      this.cmake.isNew(210) ? this.variable(`CMAKE_${language}_LINK_FLAGS`) : "",
      quote([...linkOptions, ...usage.interfaceOf("LINK_OPTIONS")].flatMap(optionWords)),
    );
    const libraries = join(
      quote(folders.map((folder) => `-L${folder}`)),
      quote(isOn(this.variable("CMAKE_SKIP_RPATH")) ? [] : runtimeFolders.map((folder) => `-Wl,-rpath,${folder}`)),
      ...usage.libraries.map((item) =>
        /^[-$`]/.test(item) ? item : item[0] === "/" ? shellQuote(item) : linkName(item),
      ),
      this.variable(`CMAKE_${language}_STANDARD_LIBRARIES`),
    );
    return { language, flags, libraries };
  }

  /** Relative include folders start from the test project, so they find nothing. */
  private get testFolder(): Bytes {
    return `${this.cmake.model.root.binaryFolder}/CMakeFiles/CMakeTmp`;
  }

  private usage(language: Bytes): Usage {
    return usageOf(this.cmake, this.trial.libraries ?? [], language);
  }

  private languageFlags(language: Bytes): Bytes {
    const buildType = upperCase(
      this.trial.overrides?.CMAKE_BUILD_TYPE ?? this.variable("CMAKE_TRY_COMPILE_CONFIGURATION"),
    );
    const ofBuildType = this.cmake.isNew(66)
      ? buildType && this.variable(`CMAKE_${language}_FLAGS_${buildType}`)
      : BUILD_TYPE_FLAGS[buildType];
    const own = this.variable(`CMAKE_${language}_FLAGS`);
    return join(quote(targetFlags(this.cmake, language)), own, this.trial.flags, ofBuildType);
  }

  private standardFlag(language: Bytes, usage: Usage): Bytes {
    const { cmake, trial } = this;
    const isGiven = Object.keys(trial.overrides ?? {}).some((name) => /_(STANDARD|EXTENSIONS)/.test(name));
    const setting = (name: Bytes): Bytes =>
      isGiven || cmake.isNew(67) ? this.variable(`CMAKE_${language}_${name}`) : "";
    const levels = standardLevels(language);
    const usual = this.variable(`CMAKE_${language}_STANDARD_DEFAULT`);
    const extensions =
      setting("EXTENSIONS") || (cmake.isNew(128) ? this.variable(`CMAKE_${language}_EXTENSIONS_DEFAULT`) : "ON");
    let wanted = setting("STANDARD") || (cmake.isNew(128) && setting("EXTENSIONS") ? usual : "");
    for (const feature of usage.interfaceOf("COMPILE_FEATURES")) {
      const needed = feature.replace(`${language.toLowerCase()}_std_`, "");
      if (levels.indexOf(needed) > levels.indexOf(wanted || usual)) wanted = needed;
    }
    if (wanted === "") return "";
    const flagOf = (level: Bytes): Bytes =>
      this.variable(`CMAKE_${language}${level}_${isOn(extensions) ? "EXTENSION" : "STANDARD"}_COMPILE_OPTION`);
    if (!flagOf(wanted) && (isOn(setting("STANDARD_REQUIRED")) || !levels.includes(wanted))) {
      fail("unknown-standard", `this check needs the standard ${language}${wanted}, which the compiler does not know`);
    }
    return (
      levels
        .slice(0, levels.indexOf(wanted) + 1)
        .map(flagOf)
        .findLast(Boolean) ?? ""
    );
  }
}

/** What the project writes into its source tree lies in a shadow of it, where the compiler must look first. */
function withShadows({ host }: Interpreter, folders: readonly Bytes[], { sources }: Trial): Bytes[] {
  const shadowOf = (folder: Bytes): Bytes[] => {
    if (!(host instanceof OverlayHost)) return [];
    const written = host.changedPaths().find((path) => isInside(folder, path) && host.locate(path));
    return written ? [`${host.locate(written)?.slice(0, -written.length)}${folder}`] : [];
  };
  const beside = sources.flatMap((source) => ("path" in source ? shadowOf(dirname(source.path)) : []));
  return [...beside, ...folders.flatMap((folder) => [...shadowOf(folder), folder])];
}

/** They are on the compile line too, and say nothing to a plain link. Without them more checks share one link. */
function withoutWarnings(flags: Bytes): Bytes {
  return /-flto|-X|['"\\]/.test(flags) ? flags : flags.replace(/(?<=^| )-W(?!error( |$))[a-z][\w+=-]+( |$)/g, "");
}

function join(...texts: (Bytes | undefined)[]): Bytes {
  return texts.flatMap((text) => trim(text ?? "").replaceAll("\n", " ") || []).join(" ");
}

function quote(words: readonly Bytes[]): Bytes {
  return words.map(shellQuote).join(" ");
}

function linkName(item: Bytes): Bytes {
  return `-l${item.replace(/^lib(.+)\.(a|so|dylib)$/, "$1")}`;
}

/** -Wl, serves both GCC and Clang, so the check stays valid when make is given the other. */
function optionWords(option: Bytes): Bytes[] {
  const [, linker, shell, rest = option] = /^(LINKER:)?(SHELL:)?(.*)$/s.exec(option) ?? [];
  const words = shell ? splitShellWords(rest) : [rest];
  return linker ? [`-Wl,${words.join(",")}`] : words;
}
