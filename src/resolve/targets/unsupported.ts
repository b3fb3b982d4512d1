// What changes a build under CMake and cannot be carried over.
import type { Target as BuiltTarget } from "../../ir/targets.js";
import type { Slot } from "../../model/model.js";
import type { Bytes } from "../../support/bytes.js";
import type { Problem } from "../../support/diagnostics.js";
import { isOff } from "../../support/values.js";
import type { Resolution } from "../context.js";
import type { TargetView } from "./view.js";

const FINDINGS: Slot<{ target: Bytes; problem: Problem }[]> = { create: () => [] };

/** Notes something without which the target comes out wrong. How grave that is shows once the graph is complete. */
export function reportUnsupported(view: TargetView, what: Bytes, details: Omit<Problem, "id" | "message">): void {
  const { name, origin } = view.target;
  const problem = {
    id: "unsupported-feature",
    message: `"${name}" uses ${what}, which is not supported`,
    origin,
    ...details,
  };
  view.resolution.state(FINDINGS).push({ target: name, problem });
}

/** An error for each finding that the default build needs, and a warning for the others. */
export function reportFindings(resolution: Resolution, targets: readonly BuiltTarget[]): void {
  const findings = resolution.state(FINDINGS);
  if (findings.length === 0) return;
  const byName = new Map(targets.map((target) => [target.name, target]));
  const needed = new Set(targets.filter(({ inAll }) => inAll).map(({ name }) => name));
  for (const name of needed) {
    for (const other of [...(byName.get(name)?.linked ?? []), ...(byName.get(name)?.after ?? [])]) needed.add(other);
  }
  for (const { target, problem } of findings) resolution.diagnostics[needed.has(target) ? "error" : "warn"](problem);
}

const QT_HELP = "run the Qt tool from add_custom_command, as qt_wrap_cpp, qt_wrap_ui and qt_add_resources do";
const BUNDLE_HELP = "build a plain program or library, and assemble the bundle in a custom command";

/** By property: what to do instead. */
const UNSUPPORTED = Object.entries({
  CXX_MODULE_STD: "include the standard headers instead of importing std",
});
const UNSUPPORTED_WITH_QT = Object.entries({ AUTOMOC: QT_HELP, AUTOUIC: QT_HELP, AUTORCC: QT_HELP });
const UNSUPPORTED_ON_APPLE = Object.entries({ FRAMEWORK: BUNDLE_HELP, BUNDLE: BUNDLE_HELP });

/** Checks that CMake runs beside the compiler. The products are the same without them. */
const CHECKERS =
  /^(\w+_(CLANG_TIDY|CPPCHECK|CPPLINT|ICSTAT|INCLUDE_WHAT_YOU_USE|PVS_STUDIO)|LINK_WHAT_YOU_USE|VERIFY_\w+_HEADER_SETS)$/;

export function checkSupport(view: TargetView): void {
  const { target } = view;
  // Without Qt, CMake itself ignores AUTOMOC.
  const hasQt = ["Qt4::moc", "Qt5::Core", "Qt6::Core"].some((name) =>
    view.resolution.model.findTarget(name, target.directory),
  );
  const isBundle = view.isApple && target.type === "EXECUTABLE" && view.isOn("MACOSX_BUNDLE");
  for (const [name, help] of [
    ...UNSUPPORTED,
    ...(hasQt ? UNSUPPORTED_WITH_QT : []),
    ...(view.isApple && target.type !== "EXECUTABLE" ? UNSUPPORTED_ON_APPLE : []),
    ...(isBundle ? [["MACOSX_BUNDLE", BUNDLE_HELP] as const] : []),
  ]) {
    if (view.isOn(name)) reportUnsupported(view, name, { origin: view.originOf(name), help });
  }
  for (const { type, files } of target.fileSets.values()) {
    if (type !== "CXX_MODULES") continue;
    reportUnsupported(view, "C++ modules", {
      origin: files[0]?.origin,
      help: "build the project with its headers instead",
    });
  }
  for (const name of target.properties.names()) {
    if (!CHECKERS.test(name) || isOff(view.property(name))) continue;
    view.resolution.diagnostics.warn({
      id: "checker-left-out",
      message: `the Makefile does not run the check that ${name} asks for`,
      help: 'run it apart; "make compile_commands.json" gives such tools the commands',
    });
  }
}
