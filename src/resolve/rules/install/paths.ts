import { PREFIX, type Text } from "../../../ir/text.js";
import type { Bytes } from "../../../support/bytes.js";
import { fail } from "../../../support/diagnostics.js";
import { absolute, relative } from "../../../support/paths.js";
import type { GenexContext } from "../../genex/context.js";
import { evaluateGenex } from "../../genex/evaluate.js";

/** CMake pastes paths into its install script, where a variable that the project escaped gets its value. */
export function evaluateInstallPath(written: Bytes, context: GenexContext): Text {
  return evaluateGenex(written, context).replace(/\$(ENV)?\{([^}]*)\}/g, (reference, isEnvironment, name: Bytes) => {
    if (!isEnvironment && name === "CMAKE_INSTALL_PREFIX") return PREFIX;
    if (!isEnvironment && (name === "CMAKE_INSTALL_CONFIG_NAME" || name === "BUILD_TYPE"))
      return context.resolution.config;
    return fail("unsupported-install", `the path ${written} reads ${reference} while installing`, {
      origin: context.origin,
      help: "give the variable its value while configuring, by removing the backslash before it",
    });
  });
}

/** A folder, or a file in it, as a whole path. */
export function installPath(context: GenexContext, folder: Bytes, name: Bytes = "."): Text {
  const path = `${evaluateInstallPath(folder, context) || "."}/${name}`;
  if (path.startsWith("/")) return context.resolution.anchors.lift(absolute("/", path));
  const below = withoutDots(path.startsWith(PREFIX) ? `.${path.slice(PREFIX.length)}` : path);
  return below === "" ? PREFIX : `${PREFIX}/${context.resolution.anchors.lift(below)}`;
}

/** A relative path in its shortest form, which may still climb. */
function withoutDots(path: Bytes): Bytes {
  const base = "/_".repeat(path.split("/").length);
  return relative(base, absolute(base, path));
}
