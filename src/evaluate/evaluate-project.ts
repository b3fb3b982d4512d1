import { Model } from "../model/model.js";
import type { Bytes } from "../support/bytes.js";
import type { Diagnostics } from "../support/diagnostics.js";
import { commandsOf } from "../syntax/tree.js";
import { Interpreter } from "./core/interpreter.js";
import type { Session } from "./core/session.js";
import { LIBRARY } from "./library.js";
import { type Definition, defineStartupVariables } from "./startup.js";

export interface EvaluationRequest {
  readonly sourceRoot: Bytes;
  readonly buildRoot: Bytes;
  readonly definitions: readonly Definition[];
  /** Called before the first line runs, to attach observers. */
  readonly prepare?: (cmake: Interpreter) => void;
}

/** CMake's configure step. Throws a ProjectError at the first fatal error. */
export function evaluateProject(session: Session, request: EvaluationRequest, diagnostics: Diagnostics): Model {
  const model = new Model(request.sourceRoot, request.buildRoot, session.options.cmakeVersion);
  const cmake = new Interpreter(session, model, LIBRARY, diagnostics, "project");
  defineStartupVariables(cmake, request.definitions);
  request.prepare?.(cmake);
  supplyMissingProject(cmake);
  cmake.runCurrentDirectory();
  return model;
}

/** CMake calls project() itself when the top file does not spell it out. */
function supplyMissingProject(cmake: Interpreter): void {
  const { host, model, session } = cmake;
  const listfile = session.listfiles.parse(host, `${model.root.sourceFolder}/CMakeLists.txt`);
  if (!commandsOf(listfile).some(({ name }) => name.toLowerCase() === "project")) cmake.call("project", "Project");
}
