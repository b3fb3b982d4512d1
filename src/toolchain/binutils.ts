// Finds the archiver and its kin that go with a compiler.
import type { Bytes } from "../support/bytes.js";
import { type Environment, findOnPath, type Host } from "../support/host.js";
import { basename, dirname } from "../support/paths.js";
import type { CompilerIdentity } from "./identify.js";

/** Variable name to path, or undefined for a tool that is not there. */
export function findBinutils(
  host: Host,
  environment: Environment,
  compiler: { readonly language: Bytes; readonly path: Bytes; readonly identity?: CompilerIdentity },
  isApple: boolean,
): Map<Bytes, Bytes | undefined> {
  const { family, version = "" } = compiler.identity ?? {};
  const [, prefix = "", suffix = ""] =
    /^(.+-)?(?:clang(?:\+\+)?|g?cc|[gc]\+\+)(-[\d.]+)?(?:-\w+)?$/.exec(basename(compiler.path)) ?? [];
  const find = (...names: Bytes[]): Bytes | undefined => {
    for (const name of names) {
      const path = findOnPath(host, `${dirname(compiler.path)}/${name}`) ?? findOnPath(host, name, environment);
      if (path) return path;
    }
    return undefined;
  };
  const major = version.split(".")[0] ?? "";
  const tool = (name: Bytes): Bytes | undefined => {
    const prefersLlvm = family === "Clang" && !(isApple && (name === "ar" || name === "strip"));
    return find(...(prefersLlvm ? [`${prefix}llvm-${name}${suffix}`, `llvm-${name}`] : []), prefix + name, name);
  };
  // These wrappers understand the objects of link-time optimisation.
  const wrapper = (name: Bytes): Bytes | undefined => {
    const stem = family === "GNU" ? `${prefix}gcc-${name}` : `llvm-${name}`;
    return family === "AppleClang" ? tool(name) : find(`${stem}-${major}`, stem);
  };
  const tools = ["ar", "ranlib", "strip", "nm", "objdump", "objcopy", "readelf", "addr2line"];
  return new Map([
    ...[...tools, ...(isApple ? ["install_name_tool"] : [])].map(
      (name) => [`CMAKE_${name.toUpperCase()}`, tool(name)] as const,
    ),
    ["CMAKE_LINKER", find(...(family === "Clang" && !isApple ? ["ld.lld"] : []), `${prefix}ld`, "ld")],
    ...(family ? ["ar", "ranlib"] : []).map(
      (name) => [`CMAKE_${compiler.language}_COMPILER_${name.toUpperCase()}`, wrapper(name)] as const,
    ),
  ]);
}
