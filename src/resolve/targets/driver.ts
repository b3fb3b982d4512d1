// What a compile and a link have in common: the compiler's command, and the flags of the language.
import { CMAKE, type Text } from "../../ir/text.js";
import type { Bytes } from "../../support/bytes.js";
import { splitShellWords } from "../../support/shell-words.js";
import { isOn, makeCIdentifier, splitList } from "../../support/values.js";
import { evaluateGenex } from "../genex/evaluate.js";
import { type Argument, compileArguments } from "./flags.js";
import { buildTypeArguments, compilerSetting, languageName } from "./settings.js";
import { perTarget, type TargetView } from "./view.js";

/** The compiler, and the arguments that choose its target system. */
export const compilerOf = perTarget("compiler", (view, language: Bytes, step: "COMPILE" | "LINK"): Text[] => {
  if (view.variable(`CMAKE_${language}_COMPILER`) === "") {
    view.error("language-not-enabled", `"${view.target.name}" needs the language ${language}, which is not enabled`, {
      help: `name it in project(), or call enable_language(${language}) in the top directory`,
    });
  }
  const option = (name: Bytes, value: Bytes): Bytes[] => {
    const flag = view.variable(`CMAKE_${language}_COMPILE_OPTIONS_${name}`);
    if (flag === "" || value === "") return [];
    return flag.endsWith(" ") ? [flag.slice(0, -1), value] : [flag + value];
  };
  const args = [
    ...option("TARGET", view.variable(`CMAKE_${language}_COMPILER_TARGET`)),
    ...option("EXTERNAL_TOOLCHAIN", view.variable(`CMAKE_${language}_COMPILER_EXTERNAL_TOOLCHAIN`)),
    ...option("SYSROOT", view.definition(`CMAKE_SYSROOT_${step}`) ?? view.variable("CMAKE_SYSROOT")),
  ];
  const compiler = compilerSetting(view.resolution, (name) => view.definition(name), language);
  return [compiler, ...args.map(view.resolution.anchors.lift)];
});

/** RULE_LAUNCH_COMPILE or _LINK, then the language's launcher. */
export function launcherOf(view: TargetView, language: Bytes, step: "COMPILE" | "LINK"): Text[] {
  const name = `RULE_LAUNCH_${step}`;
  let rule = view.property(name);
  for (let at: typeof view.target.directory | undefined = view.target.directory; at; at = at.parent) {
    rule ??= at.properties.get(name);
  }
  rule ??= view.resolution.model.properties.get(name) ?? "";
  const own = view.evaluated(`${language}_${step === "LINK" ? "LINKER" : "COMPILER"}_LAUNCHER`, { language });
  const words = [...splitShellWords(evaluateGenex(rule, view.context({ language }))), ...splitList(own)];
  return withoutCMake(words.map(view.resolution.anchors.lift));
}

/** `cmake -E env NAME=VALUE` is a common launcher, and the system's env does the same. */
function withoutCMake(words: readonly Text[]): Text[] {
  const at = words.findIndex((word, index) => word === CMAKE && words[index + 1] === "-E");
  const [tool, first = ""] = words.slice(at + 2);
  const isPlain = at >= 0 && tool === "env" && !first.startsWith("-");
  return isPlain ? words.toSpliced(at, 2) : [...words];
}

export function plainArguments(values: readonly Bytes[], origin?: Argument["origin"]): Argument[] {
  return values.map((value) => ({ value, origin }));
}

/** CMAKE_<LANG>_FLAGS, and those of the build type. */
export const languageArguments = perTarget("flags", (view, language: Bytes): Argument[] => {
  const variable = `CMAKE_${language}_FLAGS`;
  const split = compileArguments;
  const name = `${makeCIdentifier(language)}_BUILD_FLAGS`;
  const description = `the ${languageName(language)} flags of the build type`;
  return [...split(view.variable(variable)), ...buildTypeArguments(view, { variable, name, description, split })];
});

export function usesIpo(view: TargetView, language: Bytes): boolean {
  const name = "INTERPROCEDURAL_OPTIMIZATION";
  const { properties, directory, policies } = view.target;
  if (!policies.isNew(69) || (language !== "C" && language !== "CXX")) return false;
  const values = [properties, directory.properties].map((owner) =>
    owner.get(view.perBuildType(`${name}_*`, owner) ?? name),
  );
  return isOn(values.find((value) => value !== undefined));
}

export function ipoArguments(view: TargetView, language: Bytes): Argument[] {
  const options = usesIpo(view, language) ? view.list(`CMAKE_${language}_COMPILE_OPTIONS_IPO`) : [];
  return plainArguments(options, view.originOf("INTERPROCEDURAL_OPTIMIZATION"));
}

/** Apple's architectures, SDK and oldest system. */
export function architectureArguments(view: TargetView, language: Bytes): Argument[] {
  if (!view.isApple || language === "ASM_NASM" || language === "ASM-ATT") return [];
  const architectures = splitList(view.property(view.perBuildType("OSX_ARCHITECTURES_*") ?? "OSX_ARCHITECTURES"));
  const [sdk, oldest] = [view.variable("CMAKE_OSX_SYSROOT"), view.variable("CMAKE_OSX_DEPLOYMENT_TARGET")];
  const sdkFlag = view.variable(`CMAKE_${language}_SYSROOT_FLAG`);
  const oldestFlag = view.variable(`CMAKE_${language}_OSX_DEPLOYMENT_TARGET_FLAG`);
  return plainArguments([
    ...architectures.flatMap((architecture) => ["-arch", architecture]),
    ...(sdkFlag && sdk && sdk !== "/" ? [sdkFlag, sdk] : []),
    ...(oldestFlag && oldest ? [oldestFlag + oldest] : []),
  ]);
}
