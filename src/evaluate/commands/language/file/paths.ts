// The forms of file() that find and convert paths.
import { glob } from "../../../../support/builtins/globs.js";
import { type Bytes, compareBytes } from "../../../../support/bytes.js";
import { unique } from "../../../../support/collections.js";
import { absolute, isAbsolute, relative, toCMakePath } from "../../../../support/paths.js";
import { isOff, isOn } from "../../../../support/values.js";
import { badArguments, expectArguments, expectKeywords } from "../../../core/command.js";
import type { Subcommand, Subcommands } from "../../../core/subcommands.js";

/** An option holds for the patterns after it. */
function globbing(recurse: boolean): Subcommand {
  return {
    keywords: { LIST_DIRECTORIES: "value", RELATIVE: "value", CONFIGURE_DEPENDS: "flag", FOLLOW_SYMLINKS: "flag" },
    run(call, cmake) {
      const [output, ...args] = expectArguments(call, 1);
      const options = { recurse, listDirectories: !recurse, followLinks: !cmake.isNew(9) };
      let base = "";
      let found: Bytes[] = [];
      for (let arg = args.shift(); arg !== undefined; arg = args.shift()) {
        if (arg === "LIST_DIRECTORIES") {
          const value = args.shift() ?? badArguments(call, `${arg} needs a value`, arg);
          if (!isOn(value) && !isOff(value)) badArguments(call, `"${value}" is neither true nor false`, value);
          options.listDirectories = isOn(value);
        } else if (arg === "RELATIVE") base = args.shift() ?? "";
        else if (arg === "FOLLOW_SYMLINKS") options.followLinks = true;
        else if (arg === "CONFIGURE_DEPENDS") {
          if (cmake.mode === "script") badArguments(call, `${arg} cannot be used in a script`, arg);
        } else {
          const pattern = arg.startsWith("/") ? arg : `${cmake.directory.sourceFolder}/${arg}`;
          const paths = glob(cmake.host, pattern, options);
          found = found.concat(
            base === "" ? paths : paths.map((path) => (isAbsolute(base) ? relative(base, path) : "")),
          );
          cmake.freeze("glob", pattern);
          continue;
        }
        if (args.length === 0 && arg !== "LIST_DIRECTORIES" && (recurse || arg !== "FOLLOW_SYMLINKS"))
          badArguments(call, `a pattern must follow ${arg}`, arg);
      }
      cmake.variables.set(output, unique(found).sort(compareBytes).join(";"));
    },
  };
}

/** Of two colons in a row, the second belongs to the next path. */
function splitSearchPath(paths: Bytes): Bytes[] {
  return paths.replace(/:(:?)/g, "\0$1").split("\0");
}

const REAL_PATH_KEYWORDS = { BASE_DIRECTORY: "value", EXPAND_TILDE: "flag" } as const;

export const PATH_FORMS: Subcommands = {
  GLOB: globbing(false),
  GLOB_RECURSE: globbing(true),
  REAL_PATH: {
    since: "3.19",
    keywords: REAL_PATH_KEYWORDS,
    run(call, cmake) {
      const [written, output, ...args] = expectArguments(call, 2);
      const options = expectKeywords(call, REAL_PATH_KEYWORDS, args);
      const home = options.EXPAND_TILDE ? cmake.environment.get("HOME") : undefined;
      const path = written.replace(/^~(?=\/|$)/, (tilde) => home ?? tilde);
      const joined = path.startsWith("/") ? path : `${cmake.sourcePath(options.BASE_DIRECTORY ?? "")}/${path}`;
      const collapsed = absolute("/", joined);
      cmake.variables.set(output, cmake.host.realPath(cmake.isNew(152) ? joined : collapsed) ?? collapsed);
    },
  },
  RELATIVE_PATH(call, cmake) {
    const [output, folder, file] = expectArguments(call, 3, 3);
    const notFull = [folder, file].find((path) => !isAbsolute(path));
    if (notFull !== undefined) badArguments(call, `"${notFull}" is not an absolute path`, notFull);
    const way = relative(cmake.sourcePath(folder), cmake.sourcePath(file));
    cmake.model.relativePaths.push({ value: way, origin: call.origin });
    cmake.variables.set(output, /(^|\/)\.\.$/.test(way) ? `${way}/` : way);
  },
  TO_CMAKE_PATH(call, cmake) {
    const [paths, output] = expectArguments(call, 2, 2);
    const home = cmake.environment.get("HOME");
    cmake.variables.set(
      output,
      splitSearchPath(paths)
        .map((path) => toCMakePath(path, home))
        .join(";"),
    );
  },
  TO_NATIVE_PATH(call, cmake) {
    const [paths, output] = expectArguments(call, 2, 2);
    const escaped = splitSearchPath(paths).map((path) => path.replace(/(?<=.)\/\/+/g, "/").replace(/(?<!\\) /g, "\\ "));
    cmake.variables.set(output, escaped.join(";"));
  },
};
