// gtest_discover_tests and its like: one test of the graph stands for the cases that its program lists once it is built.
import type { Test } from "../../../ir/tests.js";
import type { Text } from "../../../ir/text.js";
import type { Lowering } from "../lowering.js";
import { assign, comment, type Statement, use } from "../text/syntax.js";
import { property } from "./schedule.js";
import testCases from "./test-cases.sh?raw";

export function listsItsCases(test: Test): boolean {
  return test.properties.has("DISCOVERY");
}

/** What stands before the test's name in its recipe. */
export function casesCommand({ spell }: Lowering, test: Test): string {
  const joined = (...names: string[]): Text => names.flatMap((name) => property(test, name)).join(",");
  const words = [joined("DISCOVERY_PREFIX"), joined("DISCOVERY_SUFFIX"), joined("DISCOVERY", "DISCOVERY_PRETTY")];
  return [use("run_cases"), ...words.map(spell.argument)].join(" ");
}

/** `selection` is what run-test.sh gets before a test's name. */
export function casesRunner({ graph, spell, support }: Lowering, selection: string): Statement[] {
  if (!graph.tests.some(listsItsCases)) return [];
  const script = spell.file(support.add({ name: "test-cases.sh", content: testCases }));
  return [
    comment("$(run_cases) does the same for each case that a program lists."),
    assign("run_cases", "=", [`sh ${script} ${selection}`]),
  ];
}
