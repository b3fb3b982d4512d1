// Custom targets that only call on CMake's own machinery, and have no meaning in a build without it.
import type { Target } from "../../ir/targets.js";
import { CMAKE, CTEST, setting, type Text } from "../../ir/text.js";
import type { Problem } from "../../support/diagnostics.js";

const CPACK = setting("CPACK");

/** Why the target is left out, if it is. */
export function reasonToLeaveOut({ name, recipe, inAll, origin }: Target): Problem | undefined {
  const lines = (recipe?.lines ?? []).map((line) => line.map((word) => (typeof word === "string" ? word : word.shell)));
  if (inAll || lines.length === 0) return undefined;
  if (/uninstall/i.test(name) && lines.every(uninstalls)) {
    return { id: "replaced-target", message: `the target ${name} is replaced by \`make uninstall\``, origin };
  }
  if ((name === "check" || name === "test") && lines.every(([program]) => program === CTEST || program === "ctest")) {
    return {
      id: "replaced-target",
      message: `the target ${name} is replaced by \`make ${name}\`, without ctest`,
      origin,
    };
  }
  if (lines.some(([program]) => program === CPACK || program === "cpack")) {
    const help = "package what `make install DESTDIR=folder` gives";
    return { id: "cpack-target", message: `the target ${name} is left out, because it runs cpack`, origin, help };
  }
  return undefined;
}

function uninstalls(line: readonly Text[]): boolean {
  const runsScript = (line[0] === CMAKE || line[0] === "cmake") && line.includes("-P");
  return runsScript || line.some((word) => word.endsWith("install_manifest.txt"));
}
