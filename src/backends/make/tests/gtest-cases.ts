// gtest_discover_tests: one test of the graph stands for the cases that its program lists once it is built.
import type { Test } from "../../../ir/tests.js";
import type { Lowering } from "../lowering.js";
import { assign, comment, type Statement, use } from "../syntax.js";
import gtestCases from "./gtest-cases.sh?raw";
import { property } from "./schedule.js";

export function listsItsCases(test: Test): boolean {
  return property(test, "DISCOVERY").includes("gtest");
}

/** What stands before the test's name in its recipe. */
export function casesCommand({ spell }: Lowering, test: Test): string {
  const words = ["PREFIX", "SUFFIX", "PRETTY"].map((name) => property(test, `DISCOVERY_${name}`).join(","));
  return [use("run_cases"), ...words.map(spell.argument)].join(" ");
}

/** `selection` is what run-test.sh gets before a test's name. */
export function casesRunner({ graph, spell, support }: Lowering, selection: string): Statement[] {
  if (!graph.tests.some(listsItsCases)) return [];
  const script = spell.file(support.add({ name: "gtest-cases.sh", content: gtestCases }));
  return [
    comment("$(run_cases) does the same for each case that a GoogleTest program lists."),
    assign("run_cases", "=", [`sh ${script} ${selection}`]),
  ];
}
