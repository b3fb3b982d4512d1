// cmake --build, cmake --install and ctest on the project's own build folder, as goals of the same Makefile.
import type { Word } from "../ir/commands.js";
import { BUILD, goalOf, setting, type Text } from "../ir/text.js";
import { isKnown, type Site, textOf, type Translation, wholePath } from "./call.js";
import { unsupported } from "./unsupported.js";

/** make runs a line that mentions $(MAKE) even under -n. That suits a recipe, but not a test. */
function make(site: Site, ...args: Word[]): Word[] {
  const program = setting(site.kind === "recipe" ? "MAKE" : "MAKE_COMMAND");
  return [program, "--no-print-directory", `-C${setting("CURDIR")}`, "-f", setting("MAKEFILE"), ...args];
}

type OptionKind = "flag" | "value" | "values";

/** Options by name, each with its values. One that `known` lacks has no equal in make. */
function readOptions(program: string, args: readonly Word[], known: Record<string, OptionKind>): Map<string, Text[]> {
  const options = new Map<string, Text[]>();
  const words = args.flatMap(
    (arg) => /^(--[\w-]+)=(.*)$|^(-j)(\d+)$/s.exec(textOf(arg))?.slice(1).filter(Boolean) ?? [arg],
  );
  let open: { values: Text[]; kind: OptionKind } | undefined;
  for (const word of words) {
    if (typeof word !== "string") return unsupported(`${program} with ${word.shell}`);
    const kind = Object.hasOwn(known, word) ? known[word] : undefined;
    if (kind) {
      open = kind === "flag" ? undefined : { values: options.get(word) ?? [], kind };
      options.set(word, open?.values ?? []);
    } else if (open && word[0] !== "-") {
      open.values.push(word);
      if (open.kind !== "values") open = undefined;
    } else unsupported(`${program} ${word}`);
  }
  return options;
}

function folderOf(word: Word | undefined, site: Site): Text | undefined {
  return isKnown(word) ? wholePath(word, site.folder) : undefined;
}

const OWN_GOALS: Readonly<Record<string, string>> = {
  all: "all",
  clean: "clean",
  install: "install",
  "install/strip": "install-strip",
  test: "test",
};

export const translateBuild: Translation = ([written, ...args], site, { graph }) => {
  const options = readOptions("cmake --build", args, {
    ...{ "--target": "values", "-t": "values", "--config": "value", "--parallel": "value", "-j": "value" },
    ...{ "--verbose": "flag", "-v": "flag", "--": "flag" },
  } as const);
  const folder = folderOf(written, site);
  const names = [...(options.get("--target") ?? []), ...(options.get("-t") ?? [])];
  const goals = (names.length > 0 ? names : ["all"]).map((name) => {
    const target = graph.targets.find((candidate) => candidate.name === name);
    if (target && (folder === BUILD || folder === target.binaryFolder)) return goalOf(name);
    const own = folder === BUILD && Object.hasOwn(OWN_GOALS, name) ? OWN_GOALS[name] : undefined;
    return own ?? unsupported("cmake --build of another build folder, or of a target that the Makefile lacks");
  });
  return make(site, ...goals, ...(options.has("--verbose") || options.has("-v") ? ["V=1"] : []));
};

export const translateInstall: Translation = ([written, ...args], site) => {
  const options = readOptions("cmake --install", args, {
    "--component": "value",
    "--config": "value",
    "--strip": "flag",
  });
  if (folderOf(written, site) !== BUILD) unsupported("cmake --install of another build folder");
  const component = (options.get("--component") ?? []).map((name) => `COMPONENT=${name}`);
  return make(site, "-o", "all", options.has("--strip") ? "install-strip" : "install", ...component);
};

/** With -o all nothing is built first, as under ctest; a call from within the build would otherwise never end. */
export const translateCTest: Translation = (args, site, { graph }) => {
  const options = readOptions("ctest", args, {
    ...{ "-R": "value", "--tests-regex": "value", "-L": "value", "--label-regex": "value", "--test-dir": "value" },
    ...{ "-C": "value", "--build-config": "value", "-j": "value", "--parallel": "value", "--progress": "flag" },
    ...{ "--output-on-failure": "flag", "-V": "flag", "-VV": "flag", "--verbose": "flag" },
    ...{ "--force-new-ctest-process": "flag" },
  } as const);
  if (site.kind === "test") unsupported("ctest within a test");
  if (folderOf(options.get("--test-dir")?.[0] ?? ".", site) !== BUILD) unsupported("ctest for one folder's tests");
  const pick = (variable: string, ...names: string[]): Text[] => {
    const patterns = names.flatMap((name) => options.get(name) ?? []);
    return patterns.length > 1
      ? unsupported(`ctest with several ${names[0]}`)
      : patterns.map((text) => `${variable}=${text}`);
  };
  const labels = pick("LABELS", "-L", "--label-regex");
  if (labels.length > 0 && !graph.tests.some((test) => test.properties.has("LABELS"))) return ["true"];
  return make(site, "-o", "all", "test", ...pick("TESTS", "-R", "--tests-regex"), ...labels);
};
