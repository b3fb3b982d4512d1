import type { Bytes } from "../../../support/bytes.js";
import { isFile } from "../../../support/host.js";
import { isAbsolute } from "../../../support/paths.js";
import { expectArguments, type Module } from "../../core/command.js";
import type { Interpreter } from "../../core/interpreter.js";

interface InstallFolder {
  readonly name: string;
  /** The folder that this one follows unless the user sets it. */
  readonly below?: string;
  readonly usual: Bytes | ((cmake: Interpreter) => Bytes);
}

const FOLDERS: readonly InstallFolder[] = [
  { name: "BINDIR", usual: "bin" },
  { name: "SBINDIR", usual: "sbin" },
  { name: "LIBEXECDIR", usual: "libexec" },
  { name: "SYSCONFDIR", usual: "etc" },
  { name: "SHAREDSTATEDIR", usual: "com" },
  { name: "LOCALSTATEDIR", usual: "var" },
  { name: "LIBDIR", usual: libraryFolder },
  { name: "INCLUDEDIR", usual: "include" },
  { name: "OLDINCLUDEDIR", usual: "/usr/include" },
  { name: "DATAROOTDIR", usual: "share" },
  { name: "DATADIR", below: "DATAROOTDIR", usual: "" },
  { name: "INFODIR", below: "DATAROOTDIR", usual: "/info" },
  { name: "LOCALEDIR", below: "DATAROOTDIR", usual: "/locale" },
  { name: "MANDIR", below: "DATAROOTDIR", usual: "/man" },
  { name: "DOCDIR", below: "DATAROOTDIR", usual: (cmake) => `/doc/${cmake.variables.text("PROJECT_NAME")}` },
  { name: "RUNSTATEDIR", below: "LOCALSTATEDIR", usual: "/run" },
];

/** These belong to the machine, so under a system prefix they lie outside it. */
const MACHINE_FOLDERS = new Set(["SYSCONFDIR", "LOCALSTATEDIR", "RUNSTATEDIR"]);

export const gnuInstallDirs: Module = {
  name: "GNUInstallDirs",
  commands: [
    {
      name: "gnuinstalldirs_get_absolute_install_dir",
      run(call, cmake) {
        const [result, variable, kind = cmake.variables.text("dir")] = expectArguments(call, 2);
        cmake.variables.set(result, fullPath(cmake, variable, kind));
      },
    },
  ],
  run(cmake) {
    for (const folder of FOLDERS) define(cmake, folder);
    for (const { name } of FOLDERS) {
      cmake.variables.set(`CMAKE_INSTALL_FULL_${name}`, fullPath(cmake, `CMAKE_INSTALL_${name}`, name));
    }
  },
};

function define(cmake: Interpreter, folder: InstallFolder): void {
  const { variables } = cmake;
  const variable = `CMAKE_INSTALL_${folder.name}`;
  const entry = variables.cache.get(variable);
  if (entry?.type === "UNINITIALIZED") entry.type = "PATH";
  if (variables.get(variable) === undefined) {
    const value = folder.below === undefined ? defaultOf(cmake, folder) : "";
    variables.setCache(variable, value, "PATH", `Where to install: ${folder.name}`);
  }
  variables.cache.get(variable)?.properties.set("ADVANCED", "1");
  if (folder.below !== undefined && variables.text(variable) === "") {
    const derived = variables.text(`CMAKE_INSTALL_${folder.below}`) + usualOf(cmake, folder);
    // Outside a prefix below /opt, run comes before the package's own folder: /var/run/opt/name.
    variables.set(variable, cmake.isNew(192) ? derived.replace(/^\/var(\/opt\/.*)\/run$/, "/var/run$1") : derived);
  }
}

function usualOf(cmake: Interpreter, { usual }: InstallFolder): Bytes {
  return typeof usual === "string" ? usual : usual(cmake);
}

function defaultOf(cmake: Interpreter, folder: InstallFolder): Bytes {
  const usual = usualOf(cmake, folder);
  const prefix = cmake.variables.text("CMAKE_INSTALL_PREFIX");
  if (MACHINE_FOLDERS.has(folder.name))
    return (cmake.isNew(192) && prefix !== "/" ? outsidePrefix(prefix, usual) : undefined) ?? usual;
  return prefix === "/" && cmake.isNew(193) && !isAbsolute(usual) ? `usr/${usual}` : usual;
}

function outsidePrefix(prefix: Bytes, folder: Bytes, separator = ""): Bytes | undefined {
  if (/^\/(usr\/?)?$/.test(prefix)) return `/${folder}`;
  return /^\/opt\/(?!homebrew\/)/.test(prefix) ? `/${folder}${separator}${prefix}` : undefined;
}

function fullPath(cmake: Interpreter, variable: Bytes, kind: Bytes): Bytes {
  const { variables } = cmake;
  const folder = variables.text(variable);
  if (isAbsolute(folder)) return folder;
  const prefix = variables.text("CMAKE_INSTALL_PREFIX");
  // Newer releases double the slash before /opt here.
  const separator = cmake.hasVersion("4.1") ? "/" : "";
  if (MACHINE_FOLDERS.has(kind)) return outsidePrefix(prefix, folder, separator) ?? `${prefix}/${folder}`;
  if (prefix !== "/") return `${prefix}/${folder}`;
  const belowUsr = folder.startsWith("usr/") ? folder : `usr/${folder}`;
  if (!cmake.isNew(193)) variables.set(variable, belowUsr);
  return `/${belowUsr}`;
}

function libraryFolder(cmake: Interpreter): Bytes {
  const { variables, host } = cmake;
  if (!/^(Linux|kFreeBSD|GNU)$/.test(variables.text("CMAKE_SYSTEM_NAME"))) return "lib";
  if (variables.isOn("CMAKE_CROSSCOMPILING")) return "lib";
  const prefix = variables.text("CMAKE_INSTALL_PREFIX");
  if (cmake.environment.get("CONDA_PREFIX") === prefix) return "lib";
  if (isFile(host, "/etc/alpine-release") || isFile(host, "/etc/arch-release")) return "lib";
  if (!isFile(host, "/etc/debian_version")) return variables.get("CMAKE_SIZEOF_VOID_P") === "8" ? "lib64" : "lib";
  const architecture = /^\/usr\/?$/.test(prefix) ? variables.text("CMAKE_LIBRARY_ARCHITECTURE") : "";
  return architecture === "" ? "lib" : `lib/${architecture}`;
}
