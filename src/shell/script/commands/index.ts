// The commands that a compiled script can have.
import { unsupported } from "../../unsupported.js";
import { literalOf } from "../arguments.js";
import { include, includeGuard, leaveFunctionOrFile } from "../callables.js";
import { leaveLoop } from "../control-flow.js";
import type { Policies } from "../policies.js";
import type { Script } from "../script.js";
import { configureFile, file } from "./files.js";
import { type Handler, subcommands } from "./handler.js";
import { list } from "./lists.js";
import { executeProcess, message } from "./processes.js";
import { string } from "./strings.js";
import * as variables from "./variables.js";

function usePolicies(script: Script, policies: Policies): void {
  if (script.place.isConditional) unsupported("a policy that only the build knows");
  script.policies = policies;
}

const askForVersion: Handler = (script, [version]) =>
  usePolicies(script, script.policies.forVersion(literalOf(version, "a version")));

export const COMMANDS: Readonly<Record<string, Handler>> = {
  break: leaveLoop("break"),
  cmake_language: subcommands("cmake_language", {
    EXIT: (script, [status]) => script.emit("exit", script.single(status)),
  }),
  cmake_minimum_required: subcommands("cmake_minimum_required", { VERSION: askForVersion }),
  cmake_parse_arguments: variables.parseArguments,
  cmake_policy: subcommands("cmake_policy", {
    VERSION: askForVersion,
    SET: (script, [policy, behaviour]) =>
      usePolicies(script, script.policies.with(literalOf(policy, "a policy"), behaviour?.value === "NEW")),
    PUSH: (script) => void script.policyStack.push(script.policies),
    POP: (script) => usePolicies(script, script.policyStack.pop() ?? unsupported("cmake_policy(POP) without PUSH")),
  }),
  configure_file: configureFile,
  continue: leaveLoop("continue"),
  execute_process: executeProcess,
  file,
  find_package: variables.findPackage,
  find_program: variables.findProgramCommand,
  get_filename_component: variables.getFilenameComponent,
  include,
  include_guard: includeGuard,
  list,
  mark_as_advanced: () => undefined,
  math: variables.math,
  message,
  option: variables.option,
  return: leaveFunctionOrFile,
  separate_arguments: variables.separateArguments,
  set: variables.set,
  string,
  unset: variables.unset,
};
