// TEST_INCLUDE_FILES, which GoogleTest, Catch2 and doctest use to ask a built program for its cases. Each such
// program becomes one test that runs all its cases.
import type { Recipe } from "../../../ir/commands.js";
import type { Target } from "../../../ir/targets.js";
import type { Test } from "../../../ir/tests.js";
import { CMAKE, type Text } from "../../../ir/text.js";
import type { Directory } from "../../../model/directory.js";
import type { Traced } from "../../../model/properties.js";
import type { Bytes } from "../../../support/bytes.js";
import { basename } from "../../../support/paths.js";
import { splitList } from "../../../support/values.js";
import type { Resolution } from "../../context.js";
import { isTested, type Products } from "./tests.js";

/** The values that a discovery script is given, such as TEST_EXECUTABLE. */
type Parameters = ReadonlyMap<string, Text>;

export interface Discovery {
  readonly tests: Test[];
  /** The build events that would have listed the cases. */
  readonly replaced: Set<Recipe>;
}

export function discoverTests(resolution: Resolution, targets: readonly Target[], products: Products): Discovery {
  const listings = new Map<Text, Recipe>();
  for (const recipe of targets.flatMap((target) => target.afterLink)) {
    if (parametersOfRecipe(recipe).has("TEST_EXECUTABLE"))
      for (const file of recipe.byproducts) listings.set(file, recipe);
  }
  const tests = resolution.model.directories
    .filter((directory) => isTested(resolution, directory))
    .flatMap((directory) => includedFiles(directory).flatMap((file) => testsOfFile(resolution, directory, file)));

  return { tests, replaced: new Set(listings.values()) };

  function testsOfFile({ anchors, host, diagnostics }: Resolution, directory: Directory, file: Traced): Test[] {
    const code = anchors.lift(host.readFile(file.value) ?? "");
    const recipe = [...code.matchAll(/include\("([^"]*)"\)/g)].map(([, path = ""]) => listings.get(path)).find(Boolean);
    const parameters = recipe ? parametersOfRecipe(recipe) : parametersOfCode(code);
    const { origin } = file;
    if (!parameters.has("TEST_EXECUTABLE")) {
      diagnostics.warn({
        id: "test-include-file",
        message: `ctest runs ${basename(file.value)} before testing; \`make test\` does not, and lacks any test that it adds`,
        origin,
        help: "declare those tests with add_test()",
      });
      return [];
    }
    const test = { ...wholeProgram(parameters, anchors.lift(directory.binaryFolder), products), origin };
    diagnostics.warn({
      id: "test-discovery",
      message: `the cases of ${test.name} run as one test, where ctest would list and run each by itself`,
      origin,
    });
    return [test];
  }
}

function includedFiles({ properties }: Directory): Traced[] {
  return ["TEST_INCLUDE_FILE", "TEST_INCLUDE_FILES"]
    .flatMap((name) => properties.entries(name))
    .flatMap(({ value, origin }) => splitList(value).map((path) => ({ value: path, origin })));
}

/** From `cmake -D TEST_EXECUTABLE=... -P script`. */
function parametersOfRecipe({ lines }: Recipe): Parameters {
  const words = lines.length === 1 && lines[0]?.[0] === CMAKE ? lines[0] : [];
  return toParameters(
    words.flatMap((word) => (typeof word === "string" ? [/^(?:-D)?(TEST_\w+)=(.*)$/s.exec(word)] : [])),
  );
}

/** From a call with arguments such as `TEST_EXECUTABLE [==[path]==]`. */
function parametersOfCode(code: Text): Parameters {
  return toParameters([...code.matchAll(/\b(TEST_\w+) +\[==\[(.*?)\]==\]/gs)]);
}

function toParameters(matches: readonly (RegExpMatchArray | null)[]): Parameters {
  return new Map(matches.flatMap((match) => (match ? [[match[1] ?? "", match[2] ?? ""] as const] : [])));
}

function wholeProgram(parameters: Parameters, binaryFolder: Text, products: Products): Omit<Test, "origin"> {
  const list = (name: string): Text[] => splitList(parameters.get(`TEST_${name}`));
  const [program = ""] = list("EXECUTABLE");
  const target: Bytes | undefined = products.get(program);
  const filter = list("FILTER").map((pattern) => `--gtest_filter=${pattern}`);
  const pairs = list("PROPERTIES");
  const properties = new Map<string, Text[]>();
  for (let at = 0; at < pairs.length; at += 2) {
    // A limit that was meant for one case would be too short for all of them.
    if (pairs[at] !== "TIMEOUT") properties.set(pairs[at] ?? "", splitList(pairs[at + 1]));
  }
  return {
    name: [...list("PREFIX"), target ?? basename(program), ...list("SUFFIX")].join(""),
    command: [...list("EXECUTOR"), program, ...list("SPEC"), ...filter, ...list("EXTRA_ARGS")],
    workingDirectory: parameters.get("TEST_WORKING_DIR") || binaryFolder,
    targets: target === undefined ? [] : [target],
    properties,
  };
}
