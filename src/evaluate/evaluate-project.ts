import { Model } from "../model/model.js";
import { LAST_REMOVED_POLICY, Policies } from "../model/policies.js";
import type { Bytes } from "../support/bytes.js";
import type { Diagnostics } from "../support/diagnostics.js";
import { commandsOf } from "../syntax/tree.js";
import { Interpreter, type Library } from "./core/interpreter.js";
import type { Session } from "./core/session.js";
import { type Definition, defineStartupVariables } from "./startup.js";

export interface EvaluationRequest {
  readonly sourceRoot: Bytes;
  readonly buildRoot: Bytes;
  readonly definitions: readonly Definition[];
  /** Called before the first line runs, to attach observers. */
  readonly prepare?: (cmake: Interpreter) => void;
  /** That of the evaluation which started this one. */
  readonly budget?: Interpreter["budget"];
}

/** CMake's configure step. Throws a ProjectError at the first fatal error. */
export function evaluateProject(
  session: Session,
  library: Library,
  request: EvaluationRequest,
  diagnostics: Diagnostics,
): Model {
  const model = new Model(request.sourceRoot, request.buildRoot, session.options.cmakeVersion);
  const cmake = new Interpreter(session, model, library, diagnostics, "project", request.budget);
  defineStartupVariables(cmake, request.definitions);
  request.prepare?.(cmake);
  prepareTopFile(cmake);
  cmake.runCurrentDirectory();
  return model;
}

/** What a top file may use without stating a version of CMake. */
const ELEMENTARY =
  /^(project|set|if|elseif|else|endif|add_executable|add_library|target_link_libraries|option|message)$/;

/** What CMake decides from the names of the top file's commands, before it runs the first. */
function prepareTopFile(cmake: Interpreter): void {
  const { host, model, session } = cmake;
  const listfile = session.listfiles.parse(host, `${model.root.sourceFolder}/CMakeLists.txt`);
  const names = commandsOf(listfile).map(({ name }) => name.toLowerCase());
  // Any other project is one that CMake 4 refuses, and is read as CMake 3 read it.
  const suitsCMake4 = names.includes("cmake_minimum_required") || names.every((name) => ELEMENTARY.test(name));
  if (suitsCMake4 && cmake.hasVersion("4.0")) cmake.policyStack.change(() => new Policies(LAST_REMOVED_POLICY));
  if (!names.includes("project")) cmake.call("project", "Project");
}
