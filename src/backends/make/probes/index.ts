// Has make ask the compiler what CMake asked, before anything is built.
import type { TemplateValue } from "../../../ir/files.js";
import type { CheckProbe, FactProbe } from "../../../ir/probes.js";
import { groupBy, unique } from "../../../support/collections.js";
import { FLAG_COMPLAINT } from "../../../support/question.js";
import type { Lowering } from "../lowering.js";
import { literalWord } from "../text/spelling.js";
import {
  assign,
  call,
  comment,
  MADE_ELSEWHERE,
  rule,
  type Section,
  section,
  type Statement,
  use,
} from "../text/syntax.js";
import { placeOf, probeList } from "./probe-list.js";
import probeScript from "./probe.sh?raw";

const FOLDER = `${use("B")}/.probe`;
const ANSWERS = `${FOLDER}/answers`;
const ASSUMED = `${FOLDER}/assumed`;

export function lowerProbes(lowering: Lowering): Section[] {
  return [...lowerPointerSize(lowering), ...lowerQuestions(lowering)];
}

function lowerPointerSize({ graph }: Lowering): Section[] {
  const [compiler, flags] = settingsOf(graph.project.languages.includes("C") ? "C" : "CXX").map(use);
  const ask = `$(shell echo __SIZEOF_POINTER__ | ${compiler} ${use("CPPFLAGS")} ${flags} -E -P - 2>/dev/null)`;
  return graph.settings
    .filter(({ kind }) => kind === "pointer-size")
    .map(({ name, value }) =>
      section(name, [
        comment("For the package version file"),
        assign(name, ":=", [`$(lastword ${value.join("")} $(if $(filter trust,${use("PROBES")}),,${ask}))`]),
      ]),
    );
}

function lowerQuestions(lowering: Lowering): Section[] {
  const { probes } = lowering.graph;
  if (probes.length === 0) return [];
  const facts = probes.filter((probe) => probe.kind === "fact");
  const checks = probes.filter((probe) => probe.kind === "check");
  lowering.help.push(["PROBES", "warn: build although an assumption about the compiler fails; trust: do not ask it"]);
  return [
    section("probes", [
      comment("Probes. make asks the compiler what CMake asked, and stops where this file assumes another answer."),
      assign("PROBES", "?=", ["check"]),
      ...lowerFacts(lowering, facts),
      ...lowerChecks(lowering, checks, facts.length > 0 ? [ASSUMED] : []),
    ]),
  ];
}

/** For the values of a template that probes give. */
export function templateInputs(
  _: Lowering,
  values: readonly TemplateValue[],
): { words: string[]; prerequisites: string[] } {
  return values.length === 0
    ? { words: [], prerequisites: [] }
    : { words: [`FROM:${ANSWERS}`], prerequisites: [ANSWERS] };
}

function settingsOf(language: string): [compiler: string, flags: string] {
  return language === "CXX" ? ["CXX", "CXXFLAGS"] : ["CC", "CFLAGS"];
}

/** The preprocessor judges these, so they need no helper file. */
function lowerFacts(lowering: Lowering, facts: readonly FactProbe[]): Statement[] {
  if (facts.length === 0) return [];
  const { spell } = lowering;
  const byLanguage = [...groupBy(facts, (fact) => fact.language)].sort(([a], [b]) => a.length - b.length);
  const lists = byLanguage.map(([language, ofLanguage]) => {
    const claims = ofLanguage.map((fact) => {
      const place = placeOf(lowering, fact).replace(/[^\w./:+ -]/g, "?");
      return `${literalWord(fact.condition)} ${literalWord(`${place} assumes that ${fact.name} is ${fact.answer}`)}`;
    });
    return assign(`${language}_ASSUMPTIONS`, "=", claims, { column: claims.length > 1 });
  });
  const tests = byLanguage.map(([language, [fact]]) => {
    const [compiler, flags] = settingsOf(language).map(use);
    const command = [compiler, ...(fact?.flags ?? []).map(spell.word), use("CPPFLAGS"), flags].join(" ");
    const kind = language === "CXX" ? "c++" : "c";
    return `${use("assume")} ${use(`${language}_ASSUMPTIONS`)} | ${command} -E -x ${kind} - >/dev/null &&`;
  });
  const advice = "echo 'Convert again with this compiler, or build anyway with PROBES=warn.' >&2";
  const hash = use("hash");
  lowering.beforeBuilding.push(ASSUMED);
  return [
    ...lists,
    assign("assume", "=", [`printf '${hash}if !(%s)\\n${hash}error "%s"\\n${hash}endif\\n'`]),
    assign("ASSUME_COMMAND", "=", [
      `: >${ASSUMED}; test ${use("PROBES")} = trust && exit;`,
      ...tests,
      `exit; ${advice}; test ${use("PROBES")} = warn`,
    ]),
    rule([ASSUMED], {
      prerequisites: [call("changed", "ASSUME_COMMAND")],
      recipe: [call("run", "ASK", "ASSUME_COMMAND", "compiler")],
    }),
  ];
}

function lowerChecks(lowering: Lowering, checks: readonly CheckProbe[], orderOnly: readonly string[]): Statement[] {
  if (checks.length === 0) return [];
  const { spell, support } = lowering;
  const list = probeList(lowering, checks);
  const files = [
    support.add({ name: "probe.sh", content: probeScript.replace("@FLAG_COMPLAINT@", FLAG_COMPLAINT) }),
    support.add({ name: "probes.txt", content: list.text }),
  ];
  const languages = unique(
    checks.flatMap((check) => [...check.sources, check.link].flatMap((step) => step?.language || [])),
  );
  const settings = unique([...languages.sort().flatMap(settingsOf), "CPPFLAGS", "LDFLAGS", "LDLIBS", ...list.settings]);
  const command = [
    `$(foreach name,${settings.join(" ")},$(name)=${call("quote", "$($(name))")})`,
    ...list.roots,
    `sh ${files.map(spell.file).join(" ")} ${FOLDER} ${use("PROBES")}`,
  ];
  const stamp = `${FOLDER}/asked`;
  lowering.beforeBuilding.push(ANSWERS);
  return [
    assign("PROBE_COMMAND", "=", command),
    rule([stamp], {
      prerequisites: [...files.map(spell.prerequisite), call("changed", "PROBE_COMMAND")],
      orderOnly,
      recipe: [call("run", "ASK", "PROBE_COMMAND", "probes")],
    }),
    // The answers are rewritten only when one changes, so that a new LDFLAGS does not recompile everything.
    rule([ANSWERS], { prerequisites: [stamp], recipe: [MADE_ELSEWHERE] }),
  ];
}
