// Packages that some C libraries contain and others leave to a library of their own.
import type { Bytes } from "../../../support/bytes.js";
import type { Module } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { isTrue, setAll } from "../authoring.js";
import { handleStandardArgs } from "../utilities/standard-args.js";
import { compiles, definedVersion, find, importTarget, versionParts } from "./finding.js";

interface LibcPart {
  readonly name: string;
  readonly header: Bytes;
  readonly library: Bytes;
  /** An expression of type int that links only where the functions are. */
  readonly use: Bytes;
  /** The macro that holds the version, one byte for each component. */
  readonly versionMacro?: string;
}

const LIBC_PARTS: readonly LibcPart[] = [
  { name: "Backtrace", header: "execinfo.h", library: "execinfo", use: "backtrace((void **)argv, argc)" },
  {
    name: "Iconv",
    header: "iconv.h",
    library: "iconv",
    use: 'iconv_close(iconv_open("", argv[argc - 1]))',
    versionMacro: "_LIBICONV_VERSION",
  },
  {
    name: "Intl",
    header: "libintl.h",
    library: "intl",
    use: "*dgettext(*argv, gettext(argv[argc - 1]))",
    versionMacro: "LIBINTL_VERSION",
  },
];

function findPart(cmake: Interpreter, { name, header, library, use, versionMacro }: LibcPart): void {
  const source = `#include <${header}>\nint main(int argc, char **argv) { return ${use}; }\n`;
  const wasPointedAt = isTrue(cmake, `${name}_LIBRARY`) || isTrue(cmake, `${name}_INCLUDE_DIR`);
  const isBuiltIn = !wasPointedAt && compiles(cmake, `${name}_IS_BUILT_IN`, source);
  const include = isBuiltIn ? "" : find(cmake, "path", `${name}_INCLUDE_DIR`, [header]);
  const file = isBuiltIn ? "" : find(cmake, "library", `${name}_LIBRARY`, [library]);
  const number =
    include && versionMacro && definedVersion(cmake.host.readFile(`${include}/${header}`) ?? "", versionMacro);
  const version =
    number &&
    number
      .slice(2)
      .match(/../g)
      ?.map((byte) => parseInt(byte, 16))
      .join(".");
  if (version) setAll(cmake, { [`${name}_VERSION`]: version, ...versionParts(`${name}_VERSION`, version) });
  const requiredVariables = isBuiltIn ? [`${name}_IS_BUILT_IN`] : [`${name}_LIBRARY`, `${name}_INCLUDE_DIR`];
  if (
    !handleStandardArgs(cmake, name, {
      requiredVariables,
      versionVariable: `${name}_VERSION`,
      handleVersionRange: true,
    })
  )
    return;
  setAll(cmake, { [`${name}_INCLUDE_DIRS`]: include, [`${name}_LIBRARIES`]: file });
  if (name === "Backtrace") cmake.variables.set("Backtrace_HEADER", header);
  importTarget(cmake, `${name}::${name}`, "INTERFACE", {
    INTERFACE_INCLUDE_DIRECTORIES: include,
    INTERFACE_LINK_LIBRARIES: file,
  });
}

export const LIBC_PART_MODULES: readonly Module[] = LIBC_PARTS.map((part) => ({
  name: `Find${part.name}`,
  run: (cmake) => findPart(cmake, part),
}));
