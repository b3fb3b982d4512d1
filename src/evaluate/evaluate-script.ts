import { FROZEN_FACTS } from "../model/frozen-facts.js";
import { Model } from "../model/model.js";
import { LAST_REMOVED_POLICY, parsePolicyId, Policies } from "../model/policies.js";
import type { Bytes } from "../support/bytes.js";
import type { Diagnostics } from "../support/diagnostics.js";
import type { Environment } from "../support/host.js";
import { argumentsOf, commandsOf, type Listfile } from "../syntax/tree.js";
import { Interpreter, type Library } from "./core/interpreter.js";
import type { Session } from "./core/session.js";
import { type Definition, defineStartupVariables } from "./startup.js";

export interface ScriptRequest {
  /** Absolute. */
  readonly file: Bytes;
  readonly cwd: Bytes;
  readonly definitions: readonly Definition[];
  /** The whole command line, for CMAKE_ARGV<n>. */
  readonly argv: readonly Bytes[];
  readonly environment?: Environment;
  /** The evaluation that started this script, which learns what it wrote and what it depended on. */
  readonly parent?: Interpreter;
}

/** A script that names such a policy was written for CMake 3, and so starts with all of them unset. */
function managesRemovedPolicy(script: Listfile): boolean {
  const words = commandsOf(script).flatMap(argumentsOf);
  return words.some(({ value }) => (parsePolicyId(value) ?? Infinity) <= LAST_REMOVED_POLICY);
}

/** As `cmake -P`. Gives the exit code. */
export function evaluateScript(
  session: Session,
  library: Library,
  request: ScriptRequest,
  diagnostics: Diagnostics,
): number {
  const { parent, environment } = request;
  const model = new Model(request.cwd, request.cwd, session.options.cmakeVersion);
  const cmake = new Interpreter(session, model, library, diagnostics, "script", parent?.budget);
  if (environment) {
    cmake.environment.clear();
    for (const [name, value] of environment) cmake.environment.set(name, value);
  }
  defineStartupVariables(cmake, request.definitions);
  cmake.variables.set("CMAKE_SCRIPT_MODE_FILE", request.file);
  cmake.variables.set("CMAKE_ARGC", String(request.argv.length));
  request.argv.forEach((arg, index) => cmake.variables.set(`CMAKE_ARGV${index}`, arg));
  diagnostics.capture(() => {
    if (cmake.hasVersion("4.0") && !managesRemovedPolicy(session.listfiles.parse(cmake.host, request.file))) {
      cmake.policyStack.change(() => new Policies(LAST_REMOVED_POLICY));
    }
    cmake.runFile(request.file);
  });
  if (parent) {
    for (const [path, provenance] of model.writtenFiles) parent.model.writtenFiles.set(path, provenance);
    for (const fact of model.state(FROZEN_FACTS)) parent.model.state(FROZEN_FACTS).push(fact);
  }
  return cmake.jump?.kind === "exit" ? cmake.jump.code : Number(diagnostics.hasErrors);
}
