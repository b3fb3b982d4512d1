// TEST_INCLUDE_FILES, which Catch2, doctest and their like use to ask a built program for its cases. Each such
// program becomes one test, whose cases `make test` lists if it knows how.
import type { Recipe, Word } from "../../../ir/commands.js";
import type { Target } from "../../../ir/targets.js";
import type { Test } from "../../../ir/tests.js";
import { CMAKE, type Text } from "../../../ir/text.js";
import type { Directory } from "../../../model/directory.js";
import type { Traced } from "../../../model/properties.js";
import type { Bytes } from "../../../support/bytes.js";
import type { Problem } from "../../../support/diagnostics.js";
import { basename } from "../../../support/paths.js";
import { splitList } from "../../../support/values.js";
import type { Resolution } from "../../context.js";
import { isTested, type Products } from "./tests.js";

/** The values that a discovery script is given, such as EXECUTABLE. Most scripts put TEST_ before the names. */
type Parameters = ReadonlyMap<string, Text>;

export interface Discovery {
  readonly tests: Test[];
  /** The build events that would have listed the cases. */
  readonly replaced: Set<Recipe>;
}

export function discoverTests(resolution: Resolution, targets: readonly Target[], products: Products): Discovery {
  const { anchors, host, model, diagnostics } = resolution;
  const events = targets.flatMap((target) => target.afterLink);
  const makers = new Map(events.flatMap((recipe) => recipe.byproducts.map((file) => [file, recipe] as const)));
  const discovery: Discovery = { tests: [], replaced: new Set() };
  for (const directory of model.directories) {
    for (const { value: file, origin } of includedFiles(directory)) {
      const code = anchors.lift(host.readFile(file) ?? "");
      const included = [...code.matchAll(/include\("([^"]*)"\)/g)].map(([, path = ""]) => path);
      const recipe = included.map((path) => makers.get(path)).find(Boolean);
      const parameters = recipe ? parametersOfRecipe(recipe) : parametersOfCode(code);
      const isDiscovery = parameters.has("EXECUTABLE");
      if (isDiscovery && recipe) discovery.replaced.add(recipe);
      if (!isTested(resolution, directory)) continue;
      if (!isDiscovery) {
        diagnostics.warn({ ...isNotRead(file), origin });
        continue;
      }
      const style = listingStyle(resolution, recipe ? recipe.lines.flat().slice(-1) : included);
      const test = wholeProgram(parameters, style, anchors.lift(directory.binaryFolder), products);
      discovery.tests.push({ ...test, origin });
      if (!test.properties.has("DISCOVERY")) diagnostics.warn({ ...runsAsOne(test.name), origin });
    }
  }
  return discovery;
}

/** The styles of test-cases.sh, by the option with which a discovery script asks for the cases. */
const LISTING_OPTIONS = [
  ["doctest", "--list-test-cases"],
  ["catch2", "--list-test-names-only"],
  ["catch3", "--list-tests"],
] as const;

type Style = (typeof LISTING_OPTIONS)[number][0];

function listingStyle({ anchors, host }: Resolution, scripts: readonly Word[]): Style | undefined {
  const code = scripts.map((path) => typeof path === "string" && host.readFile(anchors.locate(path))).join();
  return LISTING_OPTIONS.find(([, option]) => code.includes(option))?.[0];
}

function runsAsOne(name: Bytes): Problem {
  const message = `the cases of ${name} run as one test, where ctest would list and run each by itself`;
  return { id: "tests-run-together", message };
}

function isNotRead(file: Bytes): Problem {
  return {
    id: "test-include-file",
    message: `ctest runs ${basename(file)} before testing; \`make test\` does not, and lacks any test that it adds`,
    help: "declare those tests with add_test()",
  };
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
    words.flatMap((word) => (typeof word === "string" ? [/^(?:-D)?(?:TEST_)?(\w+)=(.*)$/s.exec(word)] : [])),
  );
}

/** From a call with arguments such as `TEST_EXECUTABLE [==[path]==]`. */
function parametersOfCode(code: Text): Parameters {
  return toParameters([...code.matchAll(/\bTEST_(\w+) +\[==\[(.*?)\]==\]/gs)]);
}

function toParameters(matches: readonly (RegExpMatchArray | null)[]): Parameters {
  return new Map(matches.flatMap((match) => (match ? [[match[1] ?? "", match[2] ?? ""] as const] : [])));
}

function wholeProgram(
  parameters: Parameters,
  style: Style | undefined,
  binaryFolder: Text,
  products: Products,
): Omit<Test, "origin"> {
  const list = (...names: string[]): Text[] => names.flatMap((name) => splitList(parameters.get(name)));
  const [program = ""] = list("EXECUTABLE");
  const target: Bytes | undefined = products.get(program);
  const filter = list("FILTER").map((pattern) => `--gtest_filter=${pattern}`);
  const pairs = list("PROPERTIES");
  const properties = new Map<string, Text[]>();
  for (let at = 0; at < pairs.length; at += 2) properties.set(pairs[at] ?? "", splitList(pairs[at + 1]));
  const spec = list("SPEC").map((pattern) => (style === "doctest" ? `--test-case=${pattern}` : pattern));
  if (style && spec.length === 0) {
    properties
      .set("DISCOVERY", [style])
      .set("DISCOVERY_PREFIX", list("PREFIX"))
      .set("DISCOVERY_SUFFIX", list("SUFFIX"));
  } else {
    // A limit that was meant for one case would be too short for all of them.
    properties.delete("TIMEOUT");
  }
  return {
    name: [...list("PREFIX"), target ?? basename(program), ...list("SUFFIX")].join(""),
    command: [...list("EXECUTOR", "EMULATOR"), program, ...spec, ...filter, ...list("EXTRA_ARGS", "ARGS")],
    workingDirectory: parameters.get("WORKING_DIR") || binaryFolder,
    targets: target === undefined ? [] : [target],
    properties,
  };
}
