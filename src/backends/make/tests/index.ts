// `make test`. Each test is a phony goal, so that make's -j runs them side by side; its name is the path of its log.
import type { Test } from "../../../ir/tests.js";
import { getOrCreate, unique } from "../../../support/collections.js";
import type { Lowering } from "../lowering.js";
import { Names } from "../text/names.js";
import { literalWord } from "../text/spelling.js";
import { assign, call, comment, rule, type Section, section, type Statement, use } from "../text/syntax.js";
import { casesCommand, casesRunner, listsItsCases } from "./cases.js";
import { invocationOf } from "./invocation.js";
import { LOGS, type TestRecipe, testRules } from "./rules.js";
import runTest from "./run-test.sh?raw";
import { schedule } from "./schedule.js";

const VERDICTS = `${LOGS}/.verdicts`;
const START = `${LOGS}/.start`;
const LONGEST_LOG_NAME = 100;

const PICKED = call("quote", "$(or $(value TESTS),.)");

/** Enough when exit statuses alone decide, so that a small project needs no helper file. */
const INLINE_RUNNER = [
  "run() { test_name=$$1 test_folder=$$2; shift 2;",
  `printf '%s\\n' "$$test_name" | grep -Eq -e ${PICKED} || return 0;`,
  `if (cd "$$test_folder" && exec "$$@") </dev/null >$@ 2>&1; then set PASS; else set FAIL; awk 1 $@; fi;`,
  `printf '%s %s\\n' $$1 "$$test_name" | tee -a ${VERDICTS}; }; run`,
];

const SUMMARY = [
  `@awk '{ n[$$1]++ } $$1 == "FAIL" { failed = failed "\\n  " substr($$0, 6) } END { \\`,
  `  printf "%d passed, %d skipped, %d failed%s\\n", n["PASS"], n["SKIP"], n["FAIL"], (failed ? ":" failed : ""); \\`,
  `  exit (n["FAIL"] || !NR) }' ${VERDICTS}`,
].join("\n");

export function lowerTests(lowering: Lowering): Section[] {
  const { graph, spell, diagnostics, goals } = lowering;
  if (graph.tests.length === 0) return ownTestTarget(lowering);
  const names = new Names([]);
  const logNames = new Map<Test, string>();
  const nameOf = (test: Test): string =>
    getOrCreate(logNames, test, () => names.claim(test.name.slice(0, LONGEST_LOG_NAME)));

  const runs = schedule(graph.tests).map((entry) => {
    const { options, command } = invocationOf(entry, diagnostics);
    return { test: entry.test, after: entry.after, options, command };
  });
  const recipes = runs.map(({ test, after, options, command }): TestRecipe => {
    const words = [
      `$(Q)${listsItsCases(test) ? casesCommand(lowering, test) : use("run_test")}`,
      literalWord(test.name),
      spell.file(test.workingDirectory),
      ...options.map((option) => option.map(spell.argument).join(" ")),
      ...command.map(spell.word),
    ];
    return { name: nameOf(test), after: after.map(nameOf), words };
  });

  const hasLabels = graph.tests.some((test) => test.properties.has("LABELS"));
  const needsHelper = hasLabels || runs.some(({ test, options }) => options.length > 0 || listsItsCases(test));
  lowering.help.push(["TESTS", "run only the tests whose name matches this regular expression"]);
  if (hasLabels) lowering.help.push(["LABELS", "run only the tests with a label that matches this regular expression"]);
  const outsideAll = unique(graph.tests.flatMap((test) => test.targets)).filter(
    (name) => lowering.findTarget(name)?.inAll === false,
  );
  const entries = ["test", ...(goals.isTaken("check") ? [] : ["check"])];
  return [
    section(
      "tests",
      [comment("Tests")],
      [
        assign("TESTS", ":=", []),
        ...(hasLabels ? [assign("LABELS", ":=", [])] : []),
        assign("TEST_LOGS", ":=", [`${use("B")}/.test`]),
        assign(
          "ALL_TESTS",
          ":=",
          runs.map(({ test }) => nameOf(test)),
        ),
        assign("TEST_RUNS", ":=", [`$(ALL_TESTS:%=${LOGS}/%)`]),
      ],
      runner(lowering, needsHelper, hasLabels),
      [
        rule([".PHONY"], { prerequisites: [...entries, use("TEST_RUNS"), START], key: "phony tests" }),
        rule(entries, {
          prerequisites: [use("TEST_RUNS")],
          recipe: [SUMMARY],
          key: "test",
        }),
        rule([use("TEST_RUNS")], { prerequisites: [START] }),
        rule([START], {
          prerequisites: ["all", ...lowering.goalsOf(outsideAll)],
          recipe: [`@rm -rf ${LOGS} && mkdir -p ${LOGS} && : >${VERDICTS}`],
        }),
      ],
      testRules(lowering, recipes),
    ),
  ];
}

/** Without add_test(), a project may run its tests from a custom target of that name. */
function ownTestTarget(lowering: Lowering): Section[] {
  if (lowering.findTarget("test")?.kind !== "utility") return [];
  return [section("own test target", [rule(["test"], { prerequisites: lowering.goalsOf(["test"]) })])];
}

function runner(lowering: Lowering, needsHelper: boolean, hasLabels: boolean): Statement[] {
  const { spell, support } = lowering;
  const usage = `$(run_test) NAME FOLDER ${needsHelper ? "[OPTION...] " : ""}COMMAND...`;
  const labels = hasLabels ? call("quote", "$(value LABELS)") : "''";
  const helper = (): string => spell.file(support.add({ name: "run-test.sh", content: runTest }));
  return [
    comment(`${usage} prints a test's verdict, and its output if it fails.`),
    assign("run_test", "=", needsHelper ? [`sh ${helper()} $@ ${PICKED} ${labels}`] : INLINE_RUNNER),
    ...casesRunner(lowering, `$@ ${PICKED} ${labels}`),
  ];
}
