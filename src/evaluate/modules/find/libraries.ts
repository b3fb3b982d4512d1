// The packages that are one header and one library. A new one is an entry here.
import { type Bytes, upperCase } from "../../../support/bytes.js";
import type { Interpreter } from "../../core/interpreter.js";
import { isTrue, setAll, truth } from "../authoring.js";
import { definedVersion, find, importTarget, resultOf, versionParts } from "./finding.js";
import { findOwnConfig, type LibraryPackage } from "./library-module.js";
import { pkgConfigQuery } from "./pkg-config.js";

function named(...variables: Bytes[]): (version: Bytes) => Record<Bytes, Bytes> {
  return (version) => Object.fromEntries(variables.map((variable) => [variable, version]));
}

function findHelperProgram(cmake: Interpreter, variable: Bytes, name: Bytes, target: Bytes): void {
  const program = find(cmake, "program", variable, [name]);
  if (program !== undefined) importTarget(cmake, target, "EXECUTABLE", { IMPORTED_LOCATION: program });
}

export const LIBRARY_PACKAGES: readonly LibraryPackage[] = [
  {
    name: "ALSA",
    header: "alsa/asoundlib.h",
    libraries: ["asound"],
    version: (read) => definedVersion(read("alsa/version.h"), "SND_LIB_VERSION_STR"),
    versionVariables: named("ALSA_VERSION_STRING"),
  },
  {
    name: "BZip2",
    stem: "BZIP2",
    header: "bzlib.h",
    libraries: ["bz2", "bzip2"],
    debugLibraries: ["bz2d", "bzip2d"],
    version: (read) => /libbzip2 version ([\d.]+)/.exec(read("bzlib.h"))?.[1],
    versionVariables: named("BZIP2_VERSION", "BZIP2_VERSION_STRING"),
    finish({ host, variables }) {
      const header = host.readFile(`${variables.text("BZIP2_INCLUDE_DIR")}/bzlib.h`) ?? "";
      variables.setCache("BZIP2_NEED_PREFIX", header.includes("BZ2_bzCompressInit") ? "1" : "");
    },
  },
  {
    name: "CURL",
    header: "curl/curl.h",
    libraries: ["curl"],
    debugLibraries: ["libcurl-d"],
    target: "CURL::libcurl",
    pkgConfig: "libcurl",
    version: (read) => definedVersion(read("curl/curlver.h"), "LIBCURL_VERSION"),
    versionVariables: named("CURL_VERSION_STRING"),
    shortcut: (cmake) => !isTrue(cmake, "CURL_NO_CURL_CMAKE") && findOwnConfig(cmake, "CURL"),
    hasComponents: true,
    more(cmake) {
      const components = cmake.variables.list("CURL_FIND_COMPONENTS");
      if (components.length === 0) return;
      const supported = ["protocols", "features"].flatMap(
        (kind) => pkgConfigQuery(cmake)(`--variable=supported_${kind}`, "libcurl") ?? [],
      );
      const words = upperCase(supported.join(" ")).split(" ");
      for (const name of components) cmake.variables.set(`CURL_${name}_FOUND`, truth(words.includes(upperCase(name))));
    },
    finish(cmake) {
      // CMake's module names the library a second time when pkg-config knows it, and link lines should agree.
      const target = cmake.model.findTarget("CURL::libcurl", cmake.directory);
      if (!cmake.hasVersion("4.3") || !pkgConfigQuery(cmake)("--exists", "libcurl")) return;
      target?.properties.set("INTERFACE_LINK_LIBRARIES", target.properties.get("IMPORTED_LOCATION"), cmake.origin);
    },
  },
  {
    name: "EXPAT",
    header: "expat.h",
    libraries: ["expat", "expatw"],
    debugLibraries: ["expatd", "expatwd"],
    pkgConfig: "expat",
    version: (read) => definedVersion(read("expat.h"), "XML_MAJOR_VERSION", "XML_MINOR_VERSION", "XML_MICRO_VERSION"),
    versionVariables: named("EXPAT_VERSION_STRING"),
  },
  {
    name: "Fontconfig",
    header: "fontconfig/fontconfig.h",
    libraries: ["fontconfig"],
    pkgConfig: "fontconfig",
    pkgConfigPrefix: "PKG_FONTCONFIG",
    flagsVariable: "Fontconfig_COMPILE_OPTIONS",
    version: (read) => definedVersion(read("fontconfig/fontconfig.h"), "FC_MAJOR", "FC_MINOR", "FC_REVISION"),
  },
  {
    name: "Freetype",
    stem: "FREETYPE",
    header: "ft2build.h",
    headerFolders: ["freetype2"],
    includeVariable: "FREETYPE_INCLUDE_DIR_ft2build",
    libraries: ["freetype"],
    debugLibraries: ["freetyped"],
    rootVariable: "FREETYPE_DIR",
    version: (read) =>
      definedVersion(read("freetype/freetype.h"), "FREETYPE_MAJOR", "FREETYPE_MINOR", "FREETYPE_PATCH"),
    versionVariables: named("FREETYPE_VERSION_STRING"),
    finish: ({ variables }) =>
      variables.set("FREETYPE_INCLUDE_DIR_freetype2", variables.get("FREETYPE_INCLUDE_DIR_ft2build")),
  },
  {
    name: "GIF",
    header: "gif_lib.h",
    libraries: ["gif", "ungif"],
    rootVariable: "GIF_DIR",
    version: (read) => definedVersion(read("gif_lib.h"), "GIFLIB_MAJOR", "GIFLIB_MINOR", "GIFLIB_RELEASE"),
  },
  {
    name: "GnuTLS",
    stem: "GNUTLS",
    header: "gnutls/gnutls.h",
    libraries: ["gnutls"],
    pkgConfig: "gnutls",
    flagsVariable: "GNUTLS_DEFINITIONS",
    version: (read) => definedVersion(read("gnutls/gnutls.h"), "GNUTLS_VERSION"),
    versionVariables: named("GNUTLS_VERSION", "GNUTLS_VERSION_STRING"),
  },
  {
    name: "JPEG",
    header: "jpeglib.h",
    libraries: ["jpeg"],
    debugLibraries: ["jpegd"],
    version: (read) => definedVersion(read("jpeglib.h") + read("jconfig.h"), "JPEG_LIB_VERSION"),
  },
  {
    name: "LibArchive",
    header: "archive.h",
    libraries: ["archive"],
    version: (read) => definedVersion(read("archive.h"), "ARCHIVE_VERSION_ONLY_STRING"),
  },
  {
    name: "LibLZMA",
    stem: "LIBLZMA",
    header: "lzma.h",
    libraries: ["lzma"],
    debugLibraries: ["lzmad"],
    version: (read) =>
      definedVersion(read("lzma/version.h"), "LZMA_VERSION_MAJOR", "LZMA_VERSION_MINOR", "LZMA_VERSION_PATCH"),
    versionVariables: (version) => ({
      ...named("LIBLZMA_VERSION", "LIBLZMA_VERSION_STRING")(version),
      ...versionParts("LIBLZMA_VERSION", version),
    }),
    // Every release since 5.0 has these functions.
    finish: (cmake) =>
      setAll(cmake, named("LIBLZMA_HAS_AUTO_DECODER", "LIBLZMA_HAS_EASY_ENCODER", "LIBLZMA_HAS_LZMA_PRESET")("1")),
  },
  {
    name: "LibXml2",
    stem: "LIBXML2",
    header: "libxml/xpath.h",
    headerFolders: ["libxml2"],
    libraries: ["xml2"],
    pkgConfig: "libxml-2.0",
    pkgConfigPrefix: "PC_LIBXML",
    flagsVariable: "LIBXML2_DEFINITIONS",
    version: (read) => definedVersion(read("libxml/xmlversion.h"), "LIBXML_DOTTED_VERSION"),
    versionVariables: named("LIBXML2_VERSION_STRING"),
    more: (cmake) => findHelperProgram(cmake, "LIBXML2_XMLLINT_EXECUTABLE", "xmllint", "LibXml2::xmllint"),
  },
  {
    name: "LibXslt",
    stem: "LIBXSLT",
    header: "libxslt/xslt.h",
    libraries: ["xslt"],
    pkgConfig: "libxslt",
    flagsVariable: "LIBXSLT_DEFINITIONS",
    version: (read) => definedVersion(read("libxslt/xsltconfig.h"), "LIBXSLT_DOTTED_VERSION"),
    versionVariables: named("LIBXSLT_VERSION_STRING"),
    more(cmake, places) {
      findHelperProgram(cmake, "LIBXSLT_XSLTPROC_EXECUTABLE", "xsltproc", "LibXslt::xsltproc");
      const include = find(cmake, "path", "LIBXSLT_EXSLT_INCLUDE_DIR", ["libexslt/exslt.h"]);
      const library = find(cmake, "library", "LIBXSLT_EXSLT_LIBRARY", ["exslt"], places);
      if (library === undefined) return;
      cmake.variables.set("LIBXSLT_EXSLT_LIBRARIES", library);
      importTarget(cmake, "LibXslt::LibExslt", "UNKNOWN", {
        IMPORTED_LOCATION: library,
        INTERFACE_INCLUDE_DIRECTORIES: include,
      });
    },
  },
  {
    name: "PNG",
    header: "png.h",
    includeVariable: "PNG_PNG_INCLUDE_DIR",
    libraries: ["png", "png18", "png17", "png16", "png15", "png14", "png12"],
    debugLibraries: ["pngd", "png16d"],
    needs: "ZLIB",
    version: (read) => definedVersion(read("png.h"), "PNG_LIBPNG_VER_STRING"),
    versionVariables: named("PNG_VERSION_STRING"),
    finish(cmake) {
      const { variables } = cmake;
      variables.set("PNG_INCLUDE_DIR", variables.get("PNG_INCLUDE_DIRS"));
      // An archive does not bring the maths library along.
      if (variables.get("CMAKE_SYSTEM_NAME") !== "Linux" || !resultOf(cmake, "PNG_LIBRARY")?.endsWith(".a")) return;
      variables.set("PNG_LIBRARIES", `${variables.get("PNG_LIBRARIES")};m`);
      cmake.call("set_property", "TARGET", "PNG::PNG", "PROPERTY", "INTERFACE_LINK_LIBRARIES", "ZLIB::ZLIB;m");
    },
  },
  {
    name: "SQLite3",
    header: "sqlite3.h",
    libraries: ["sqlite3", "sqlite"],
    pkgConfig: "sqlite3",
    version: (read) => definedVersion(read("sqlite3.h"), "SQLITE_VERSION"),
    finish: (cmake) =>
      importTarget(cmake, "SQLite::SQLite3", "UNKNOWN", {
        IMPORTED_LOCATION: resultOf(cmake, "SQLite3_LIBRARY"),
        INTERFACE_INCLUDE_DIRECTORIES: resultOf(cmake, "SQLite3_INCLUDE_DIR"),
      }),
  },
  {
    name: "TIFF",
    header: "tiff.h",
    libraries: ["tiff"],
    debugLibraries: ["tiffd"],
    version: (read) => /LIBTIFF, Version ([\d.]+)/.exec(read("tiffvers.h"))?.[1],
    versionVariables: named("TIFF_VERSION_STRING"),
    hasComponents: true,
    more(cmake, places) {
      if (!cmake.variables.list("TIFF_FIND_COMPONENTS").includes("CXX")) return;
      const library = find(cmake, "library", "TIFFXX_LIBRARY", ["tiffxx"], places);
      cmake.variables.set("TIFF_CXX_FOUND", truth(library !== undefined));
      if (library)
        importTarget(cmake, "TIFF::CXX", "UNKNOWN", {
          IMPORTED_LOCATION: library,
          INTERFACE_LINK_LIBRARIES: "TIFF::TIFF",
        });
    },
    finish(cmake) {
      const extra = isTrue(cmake, "TIFF_CXX_FOUND") ? cmake.variables.list("TIFFXX_LIBRARY") : [];
      cmake.variables.set("TIFF_LIBRARIES", [...cmake.variables.list("TIFF_LIBRARIES"), ...extra].join(";"));
    },
  },
  {
    name: "ZLIB",
    header: "zlib.h",
    libraries: ["z", "zlib"],
    debugLibraries: ["zd", "zlibd"],
    rootVariable: "ZLIB_ROOT",
    version: (read) => /^[\d.]*\d/.exec(definedVersion(read("zlib.h"), "ZLIB_VERSION") ?? "")?.[0],
    versionVariables(version) {
      const [ZLIB_MAJOR_VERSION = "", ZLIB_MINOR_VERSION = "", ZLIB_PATCH_VERSION = "", ZLIB_VERSION_TWEAK = ""] =
        version.split(".");
      const older = { ZLIB_MAJOR_VERSION, ZLIB_MINOR_VERSION, ZLIB_PATCH_VERSION, ZLIB_VERSION_TWEAK };
      return { ZLIB_VERSION_STRING: version, ...versionParts("ZLIB_VERSION", version), ...older };
    },
  },
];
