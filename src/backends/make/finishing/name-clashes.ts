// A project may call an option B or TARGETS. Its name is the user's interface, so our variable gives way.
import { SWITCH_MARK } from "../merge/condition-text.js";

/** The Makefile's own settings. An option with one of these names cannot be set through make. */
// prettier-ignore
export const SETTING_NAMES: ReadonlySet<string> = new Set([
  "AR", "AS", "ASFLAGS", "BUILD_DIR", "BUILD_TYPE", "CC", "CFLAGS",  "COMPONENT", "CPPFLAGS", "CXX", "CXXFLAGS", "DESTDIR",
  "INSTALL", "LABELS", "LDFLAGS", "LDLIBS", "LIBDIR", "MAKE", "PKG_CONFIG", "PREFIX", "prefix", "PROBES", "SHELL", "STRIP", "TESTS", "V",
]);

export function avoidNameClashes(makefile: string, optionNames: readonly string[]): string {
  const clashing = optionNames.filter((name) => new RegExp(`^ *${name} +[:+]?=`, "m").test(makefile));
  if (clashing.length === 0) return makefile.replaceAll(SWITCH_MARK, "");
  const mention = new RegExp(`\\$\\$|(\\$\\(|^ *)(${clashing.join("|")})(?=[):]| +[:+]?=)`, "gm");
  return makefile
    .replace(mention, (found, _before, name?: string) => (name ? `${found}_` : found))
    .replaceAll(SWITCH_MARK, "");
}
