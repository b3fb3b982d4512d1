import type { Bytes } from "../../../support/bytes.js";
import { isFile } from "../../../support/host.js";
import { dirname } from "../../../support/paths.js";
import type { Module } from "../../core/command.js";
import { isTrue, setAll } from "../authoring.js";
import { handleStandardArgs } from "../utilities/standard-args.js";
import { compiles, find } from "./finding.js";
import { pkgConfigHints } from "./pkg-config.js";

const HEADERS = ["ncurses/ncurses.h", "ncurses/curses.h", "ncurses.h", "curses.h"];
const USES_CBREAK = '#ifdef __cplusplus\nextern "C"\n#endif\nint cbreak(void);\nint main(void) { return cbreak(); }\n';

export const curses: Module = {
  name: "FindCurses",
  run(cmake) {
    const wide = isTrue(cmake, "CURSES_NEED_WIDE") ? "w" : "";
    const plain = find(cmake, "library", "CURSES_CURSES_LIBRARY", ["curses"]);
    const ncurses = find(cmake, "library", "CURSES_NCURSES_LIBRARY", [`ncurses${wide}`]);
    const usesNcurses = plain === undefined || wide !== "" || isTrue(cmake, "CURSES_NEED_NCURSES");
    const library = usesNcurses ? ncurses : plain;
    const spelled = (header: Bytes): Bytes => header.replace("ncurses/", `ncurses${wide}/`);
    const hints = library === undefined ? [] : [`${dirname(dirname(library))}/include`];
    const include = find(cmake, "path", "CURSES_INCLUDE_PATH", usesNcurses ? HEADERS.map(spelled) : ["curses.h"], {
      hints,
    });
    for (const header of HEADERS) {
      const variable = `CURSES_HAVE_${header.replace(/\W/g, "_").toUpperCase()}`;
      const path = `${include}/${spelled(header)}`;
      cmake.variables.set(variable, include && isFile(cmake.host, path) ? path : `${variable}-NOTFOUND`);
    }
    // Some systems keep the terminal functions in a library of their own.
    const isSplit =
      usesNcurses && library !== undefined && !compiles(cmake, "CURSES_NCURSES_HAS_CBREAK", USES_CBREAK, [library]);
    const extra = isSplit ? find(cmake, "library", "CURSES_EXTRA_LIBRARY", [`tinfo${wide}`, "tinfo"]) : undefined;
    const form = find(cmake, "library", "CURSES_FORM_LIBRARY", [`form${wide}`]);
    setAll(cmake, {
      CURSES_LIBRARY: cmake.variables.get("CURSES_LIBRARY") ?? library ?? "CURSES_LIBRARY-NOTFOUND",
      CURSES_INCLUDE_DIR: include,
      CURSES_INCLUDE_DIRS: include,
      CURSES_CFLAGS: pkgConfigHints(cmake, `ncurses${wide}`, "NCURSES").definitions.join(";"),
      FORM_LIBRARY: form,
    });
    cmake.variables.set(
      "CURSES_LIBRARIES",
      [cmake.variables.get("CURSES_LIBRARY"), extra, form].filter(Boolean).join(";"),
    );
    handleStandardArgs(cmake, "Curses", { requiredVariables: ["CURSES_LIBRARY", "CURSES_INCLUDE_PATH"] });
  },
};
