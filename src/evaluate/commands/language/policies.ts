// cmake_minimum_required() and cmake_policy().
import { lastPolicyOf, parsePolicyId, Policies, policyId } from "../../../model/policies.js";
import type { Bytes } from "../../../support/bytes.js";
import { fail } from "../../../support/diagnostics.js";
import { compareVersions } from "../../../support/values.js";
import { badArguments, type Call, type Command, expectArguments, expectOneOf } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { commandWithForms } from "../../core/subcommands.js";

const VERSION = /^\d+\.\d+/;

function parseRange(call: Call, text: Bytes): { least: Bytes; most: Bytes } {
  const dots = text.indexOf("...");
  const [least, most] = dots < 0 ? [text, text] : [text.slice(0, dots), text.slice(dots + 3)];
  if (!VERSION.test(least) || !VERSION.test(most)) {
    badArguments(call, `"${text}" is neither a version such as 3.16 nor a range such as 3.16...4.0`, text);
  }
  if (compareVersions(least, most) > 0) badArguments(call, `the range ${text} runs backwards`, text);
  return { least, most };
}

/** CMake 4 refuses versions before 3.5. Here they get the behaviour that CMake 3 gave them. */
function applyVersion(cmake: Interpreter, { least, most }: { least: Bytes; most: Bytes }): void {
  const seen = cmake.model.cmakeVersion;
  if (compareVersions(least, seen) > 0) {
    fail("cmake-version", `this project needs CMake ${least}, but sees ${seen}`, {
      help: `to try all the same, convert with --cmake-version ${least}`,
    });
  }
  const last = Math.max(lastPolicyOf(most), lastPolicyOf(policyFloor(cmake)));
  const known = lastPolicyOf(seen);
  let policies = new Policies(Math.min(last, known));
  for (let policy = last + 1; policy <= known; policy++) {
    const name = `CMAKE_POLICY_DEFAULT_${policyId(policy)}`;
    const status = cmake.variables.peek(name);
    if (status === "OLD" || status === "NEW") policies = policies.with(policy, status);
    else if (status) fail("bad-arguments", `${name} is "${status}", but must be OLD, NEW or empty`);
  }
  changePolicies(cmake, () => policies);
}

function changePolicies(cmake: Interpreter, update: (policies: Policies) => Policies): void {
  const { variables, directory } = cmake;
  cmake.policyStack.change(update);
  const listfile = variables.peek("CMAKE_CURRENT_LIST_FILE");
  if (cmake.mode === "project" && listfile === `${directory.sourceFolder}/CMakeLists.txt`) {
    variables.set("CMAKE_PARENT_LIST_FILE", cmake.isNew(198) ? undefined : listfile);
  }
}

function policyFloor(cmake: Interpreter): Bytes {
  const floor = cmake.hasVersion("4.0") ? cmake.variables.text("CMAKE_POLICY_VERSION_MINIMUM") : "";
  if (floor === "" || VERSION.test(floor)) return floor;
  return fail("bad-arguments", `CMAKE_POLICY_VERSION_MINIMUM is "${floor}", which is not a version`);
}

const cmakeMinimumRequired: Command = {
  name: "cmake_minimum_required",
  keywords: { VERSION: "value", FATAL_ERROR: "flag" },
  run(call, cmake) {
    const args = call.args.filter((arg) => arg !== "FATAL_ERROR");
    if (args.length === 0) return;
    const [keyword, version, extra] = args;
    if (keyword !== "VERSION" || !version) return badArguments(call, "expected VERSION and a version");
    const range = parseRange(call, version);
    cmake.variables.set("CMAKE_MINIMUM_REQUIRED_VERSION", range.least);
    applyVersion(cmake, range);
    // An argument may mean something to a later CMake that the project knows of.
    const knowsLater = compareVersions(range.most, cmake.model.cmakeVersion) > 0;
    if (extra !== undefined && !knowsLater) badArguments(call, `unknown argument "${extra}"`, extra);
  },
};

function knownPolicy(call: Call, cmake: Interpreter, id: Bytes): number {
  const policy = parsePolicyId(id);
  if (policy !== undefined && policy <= lastPolicyOf(cmake.model.cmakeVersion)) return policy;
  return badArguments(call, `CMake ${cmake.model.cmakeVersion} has no policy "${id}"`, id);
}

const cmakePolicy = commandWithForms("cmake_policy", {
  VERSION: (call, cmake) => applyVersion(cmake, parseRange(call, expectArguments(call, 1, 1)[0])),
  SET(call, cmake) {
    const [id, value] = expectArguments(call, 2, 2);
    const status = expectOneOf(call, value, ["OLD", "NEW"]);
    const policy = knownPolicy(call, cmake, id);
    changePolicies(cmake, (policies) => policies.with(policy, status));
  },
  GET(call, cmake) {
    const [id, output, scope] = expectArguments(call, 2, 3);
    // CMake's own modules ask for the setting of whoever included them, with this undocumented keyword.
    if (scope !== undefined) expectOneOf(call, scope, ["PARENT_SCOPE"]);
    const policies = scope ? cmake.policyStack.outer : cmake.policyStack.current;
    const status = policies.status(knownPolicy(call, cmake, id));
    cmake.variables.set(output, status === "UNSET" ? "" : status);
  },
  GET_WARNING(call, cmake) {
    const [id, output] = expectArguments(call, 2, 2);
    knownPolicy(call, cmake, id);
    cmake.variables.set(output, `Policy ${id} is not set.`);
  },
  PUSH(call, cmake) {
    expectArguments(call, 0, 0);
    cmake.policyStack.push();
  },
  POP(call, cmake) {
    expectArguments(call, 0, 0);
    cmake.policyStack.pop();
  },
});

export const POLICY_COMMANDS = [cmakeMinimumRequired, cmakePolicy];
