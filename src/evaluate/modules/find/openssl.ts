import type { Bytes } from "../../../support/bytes.js";
import { environmentPath } from "../../commands/packages/search-path.js";
import type { Module } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";
import { isTrue, setAll, truth } from "../authoring.js";
import { handleStandardArgs } from "../utilities/standard-args.js";
import { definedVersion, find, importTarget, preferringStatic } from "./finding.js";
import { pkgConfigHints, pkgConfigQuery, valuesOf } from "./pkg-config.js";

/** Before 3.0 the version is a number, 0xMNNFFPPS, whose PP counts letters. */
function readVersion(header: Bytes): Bytes | undefined {
  const [, ...fields] = /^0x(.)(..)(..)(..)/.exec(definedVersion(header, "OPENSSL_VERSION_NUMBER") ?? "") ?? [];
  const [major, minor, fix, patch = 0] = fields.map((field) => parseInt(field, 16));
  const older =
    major === undefined ? undefined : `${major}.${minor}.${fix}${patch > 0 ? String.fromCharCode(96 + patch) : ""}`;
  return definedVersion(header, "OPENSSL_VERSION_STR") ?? older;
}

/** What the static libcrypto needs after it. */
function staticDependencies(cmake: Interpreter): Bytes[] {
  const names = valuesOf(pkgConfigQuery(cmake)("--static", "--libs", "openssl") ?? ["-ldl"], "-l");
  const others = names.filter((name) => !["ssl", "crypto", "dl", "pthread"].includes(name));
  cmake.call("find_package", "Threads", "QUIET", "OPTIONAL");
  return [...others, ...cmake.variables.list("CMAKE_THREAD_LIBS_INIT"), ...cmake.variables.list("CMAKE_DL_LIBS")];
}

export const openssl: Module = {
  name: "FindOpenSSL",
  includes: ["FindPackageHandleStandardArgs"],
  run(cmake) {
    const roots = [...cmake.variables.list("OPENSSL_ROOT_DIR"), ...environmentPath(cmake, "OPENSSL_ROOT_DIR")];
    const { includeFolders, libraryFolders } = pkgConfigHints(cmake, "openssl");
    const isStatic = isTrue(cmake, "OPENSSL_USE_STATIC_LIBS");
    const include = find(cmake, "path", "OPENSSL_INCLUDE_DIR", ["openssl/ssl.h"], {
      hints: [...roots, ...includeFolders],
      suffixes: ["include"],
    });
    const places = { hints: [...roots, ...libraryFolders], suffixes: ["lib", "lib64"] };
    const [ssl, crypto] = preferringStatic(cmake, isStatic, () =>
      ["ssl", "crypto"].map((name) => find(cmake, "library", `OPENSSL_${name.toUpperCase()}_LIBRARY`, [name], places)),
    );
    const version = include && readVersion(cmake.host.readFile(`${include}/openssl/opensslv.h`) ?? "");
    const [major, minor, fix] = version?.match(/\d+/g) ?? [];
    const extra = isStatic && crypto ? staticDependencies(cmake) : [];
    const list = (...files: (Bytes | undefined)[]): Bytes => [...files.filter(Boolean), ...extra].join(";");
    setAll(cmake, {
      OpenSSL_VERSION: version,
      OPENSSL_VERSION: version,
      OPENSSL_VERSION_MAJOR: major,
      OPENSSL_VERSION_MINOR: minor,
      OPENSSL_VERSION_FIX: fix,
      OPENSSL_SSL_LIBRARIES: list(ssl),
      OPENSSL_CRYPTO_LIBRARIES: list(crypto),
      OPENSSL_LIBRARIES: list(ssl, crypto),
    });
    for (const component of cmake.variables.list("OpenSSL_FIND_COMPONENTS")) {
      const file = new Map([
        ["SSL", ssl],
        ["Crypto", crypto],
      ]).get(component);
      cmake.variables.set(`OpenSSL_${component}_FOUND`, truth(Boolean(include && file)));
    }
    const found = handleStandardArgs(cmake, "OpenSSL", {
      requiredVariables: ["OPENSSL_CRYPTO_LIBRARY", "OPENSSL_INCLUDE_DIR"],
      versionVariable: "OPENSSL_VERSION",
      handleVersionRange: true,
      handleComponents: true,
    });
    if (!found) return;
    const importLibrary = (name: Bytes, file: Bytes | undefined, links: readonly Bytes[]): void =>
      importTarget(cmake, name, "UNKNOWN", {
        IMPORTED_LOCATION: file,
        INTERFACE_INCLUDE_DIRECTORIES: include,
        INTERFACE_LINK_LIBRARIES: links,
      });
    importLibrary("OpenSSL::Crypto", crypto, extra);
    if (ssl) importLibrary("OpenSSL::SSL", ssl, ["OpenSSL::Crypto", ...extra]);
    importTarget(cmake, "OpenSSL::applink", "INTERFACE", {});
  },
};
