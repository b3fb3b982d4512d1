// The form of try_compile() that builds a whole project.
import type { Slot } from "../../../model/model.js";
import { CONFIGURE_ONLY_PATHS } from "../../../model/rules.js";
import type { Bytes } from "../../../support/bytes.js";
import { fail } from "../../../support/diagnostics.js";
import { isFile } from "../../../support/host.js";
import { badArguments, type Call } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { lookAheadOf } from "./look-ahead.js";

export interface TestProject {
  readonly sourceFolder: Bytes;
  readonly binaryFolder: Bytes;
  readonly target?: Bytes;
  readonly definitions: Readonly<Record<Bytes, Bytes>>;
}

export interface TestBuild {
  readonly built: boolean;
  readonly output: Bytes;
}

/** Building a project takes the whole tool, of which the evaluator is only a part. So the job lends it. */
export const PROJECT_BUILDER: Slot<{ build?: (project: TestProject) => TestBuild }> = { create: () => ({}) };

const PLATFORM_VARIABLES = [
  ...["C", "CXX", "ASM"].flatMap((language) =>
    ["TARGET", "EXTERNAL_TOOLCHAIN"].map((name) => `CMAKE_${language}_COMPILER_${name}`),
  ),
  ...["SYSROOT", "OSX_ARCHITECTURES", "OSX_DEPLOYMENT_TARGET", "OSX_SYSROOT"].map((name) => `CMAKE_${name}`),
];

export function tryProject(call: Call, cmake: Interpreter, project: TestProject): TestBuild {
  const { session, origin } = cmake;
  if (!isFile(cmake.host, `${project.sourceFolder}/CMakeLists.txt`)) {
    badArguments(call, `${project.sourceFolder} has no CMakeLists.txt`);
  }
  const help = `skip the call when ${call.args[0]} is defined, and give its answer with -D`;
  if (!session.options.mayExecute) {
    cmake.warn("not-executed", "this project was not built, and counts as failed", { help });
    return { built: false, output: "" };
  }
  const build = session.state(PROJECT_BUILDER).build ?? fail("unsupported", "a project cannot be built here", { help });
  lookAheadOf(session).settle();
  cmake.model.state(CONFIGURE_ONLY_PATHS).add(project.binaryFolder);
  cmake.diagnostics.note({
    id: "frozen-check",
    message: `the check ${call.args[0]} builds a whole project, so make keeps the answer that it got here`,
    origin,
    help: "convert again for a machine on which it may differ",
  });
  return build({ ...project, definitions: { ...inherited(cmake), ...project.definitions } });
}

function inherited(cmake: Interpreter): Record<Bytes, Bytes> {
  const { variables } = cmake;
  const passesPlatform = cmake.isNew(137) && !variables.isOn("CMAKE_TRY_COMPILE_NO_PLATFORM_VARIABLES");
  const names = [
    "CMAKE_TOOLCHAIN_FILE",
    ...(variables.isOn("CMAKE_CROSSCOMPILING") ? ["CMAKE_SYSTEM_NAME", "CMAKE_SYSTEM_PROCESSOR"] : []),
    ...[...cmake.model.languages].flatMap((name) => [`CMAKE_${name}_COMPILER`, `CMAKE_${name}_COMPILER_ARG1`]),
    ...(passesPlatform ? [...PLATFORM_VARIABLES, ...variables.list("CMAKE_TRY_COMPILE_PLATFORM_VARIABLES")] : []),
  ];
  const values = names.map((name) => [name, variables.peek(name)]);
  values.push(["CMAKE_BUILD_TYPE", variables.peek("CMAKE_TRY_COMPILE_CONFIGURATION")]);
  return Object.fromEntries(values.filter(([, value]) => value)) as Record<Bytes, Bytes>;
}
