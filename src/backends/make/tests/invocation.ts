// A test's properties as the options of run-test.sh, and its command.
import type { Word } from "../../../ir/commands.js";
import { EnvironmentChanges } from "../../../ir/environment.js";
import type { Test } from "../../../ir/tests.js";
import { showText, type Text } from "../../../ir/text.js";
import { unique } from "../../../support/collections.js";
import type { Diagnostics } from "../../../support/diagnostics.js";
import { toAwkRegex } from "../../../support/regex/posix.js";
import { hasFlag, property, type Scheduled } from "./schedule.js";

export interface Invocation {
  /** Each an option with its value. None when the exit status alone decides. */
  readonly options: readonly (readonly Text[])[];
  readonly command: readonly Word[];
}

const NOT_CARRIED_OVER = ["TIMEOUT_AFTER_MATCH", "TIMEOUT_SIGNAL_NAME", "RESOURCE_GROUPS"];

export function invocationOf({ test, needs, serves, isCircular }: Scheduled, diagnostics: Diagnostics): Invocation {
  const each = (option: string, values: readonly Text[]): Text[][] => values.map((value) => [option, value]);
  const selection = [
    ...each("--label", unique([test, ...serves].flatMap((picked) => property(picked, "LABELS")))),
    ...each("--for", unique(serves.map(({ name }) => name))),
  ];
  if (hasFlag(test, "DISABLED")) return { options: [...selection, ["--disabled"]], command: [] };

  const refuse = (reason: string): Invocation => {
    const help = "correct the test's properties";
    diagnostics.warn({ id: "bad-test", message: `the test ${test.name} ${reason}`, origin: test.origin, help });
    return { options: [...selection, ["--cannot-run", reason]], command: [] };
  };
  if (isCircular) return refuse("waits for itself");
  const environment = new EnvironmentChanges();
  for (const assignment of property(test, "ENVIRONMENT")) environment.assign(assignment);
  environment.keep();
  const bad = property(test, "ENVIRONMENT_MODIFICATION").find((modification) => !environment.modify(modification));
  if (bad !== undefined) return refuse(`cannot modify the environment by ${showText(bad)}`);
  warnOfIgnored(test, diagnostics);

  const options = [
    ...selection,
    ...each("--needs", unique(needs.map(({ name }) => name))),
    ...each("--needs-file", property(test, "REQUIRED_FILES")),
    ...each(
      "--timeout",
      property(test, "TIMEOUT").filter((seconds) => Number(seconds) > 0),
    ),
    ...each("--pass", property(test, "PASS_REGULAR_EXPRESSION").map(toAwkRegex)),
    ...each("--fail", property(test, "FAIL_REGULAR_EXPRESSION").map(toAwkRegex)),
    ...each("--skip", property(test, "SKIP_REGULAR_EXPRESSION").map(toAwkRegex)),
    ...each("--skip-status", property(test, "SKIP_RETURN_CODE")),
    ...(hasFlag(test, "WILL_FAIL") ? [["--will-fail"]] : []),
  ];
  const changes = environment.words();
  return { options, command: changes.length > 0 ? ["env", ...changes, ...test.command] : test.command };
}

function warnOfIgnored(test: Test, diagnostics: Diagnostics): void {
  for (const name of NOT_CARRIED_OVER.filter((candidate) => test.properties.has(candidate))) {
    diagnostics.warn({
      id: "test-property",
      message: `"make test" runs ${test.name} without its property ${name}`,
      origin: test.origin,
      help: "use TIMEOUT or RESOURCE_LOCK where they do the job",
    });
  }
}
