// The subcommands of cmake -E, as POSIX commands.
import type { Word } from "../../ir/commands.js";
import { EnvironmentChanges } from "../../ir/environment.js";
import { hasHoles } from "../../ir/text.js";
import { isCMake, isCTest, isKnown, operator, textOf, type Translation, viaShell, wholePath } from "../call.js";
import { unsupported } from "../unsupported.js";
import { copyFiles, copyFolders } from "./copy.js";
import { tar } from "./tar.js";

/** A program whose arguments are all paths. */
function onPaths(...program: string[]): Translation {
  return (paths) => [...program, ...(paths.some((path) => textOf(path).startsWith("-")) ? ["--"] : []), ...paths];
}

function checksum(algorithm: string): Translation {
  return (files, _, { support }) => ["sh", support.helper("checksum.sh"), algorithm, ...files];
}

function print(format: string): Translation {
  return (args) => {
    if (!args.every(isKnown)) return viaShell(`printf "${format}" "$*"`, args);
    const text = args.join(" ");
    // Some echo would act on a backslash, or take an option.
    const suitsEcho = format !== "%s" && !/^-|\\/.test(text) && !hasHoles(text);
    return suitsEcho ? ["echo", text] : ["printf", format, text];
  };
}

const compareFiles: Translation = (args, site, translator) => {
  // cmp tells a missing file by the status 2, where cmake has 1. Only a script can see that.
  if (args.length === 2 && site.kind !== "script") return onPaths("cmp")(args, site, translator);
  return ["sh", translator.support.helper("compare.sh"), ...args];
};

const changeDirectory: Translation = ([folder, ...command], site, translator) => {
  if (folder === undefined || command.length === 0) return unsupported("cmake -E chdir without a command");
  const inside = { ...site, folder: isKnown(folder) ? wholePath(folder, site.folder) : undefined };
  const words = translator.translate(command, { ...inside, allowsOperators: false });
  if (!site.allowsOperators) return viaShell('cd "$1" && shift && exec "$@"', [folder, ...words]);
  return ["cd", folder, operator("&&"), ...words];
};

const environment: Translation = (args, site, translator) => {
  const changes = new EnvironmentChanges();
  // From the first word that the shell computes, assignments can only be passed on in their order.
  const passed: Word[] = [];
  let at = 0;
  for (let word = args[at]; word !== undefined && !isCMake(word) && !isCTest(word); word = args[++at]) {
    if (word === "--") {
      at++;
      break;
    }
    if (typeof word === "string" && !/^-|=/.test(word)) break;
    if (typeof word !== "string" || (passed.length > 0 && word[0] !== "-")) passed.push(word);
    else if (passed.length > 0) unsupported(`cmake -E env ${word} after a computed word`);
    else if (word.startsWith("--unset=")) changes.assign(word.slice("--unset=".length));
    else if (word[0] !== "-") changes.assign(word);
    else {
      const modification = word === "--modify" ? args[++at] : undefined;
      if (typeof modification !== "string" || !changes.modify(modification)) unsupported(`this cmake -E env ${word}`);
    }
  }
  const command = translator.translate(args.slice(at), { ...site, allowsOperators: false });
  if (command.length + passed.length === 0) unsupported("cmake -E env without a command");
  if (textOf(command[0] ?? "").includes("=")) unsupported("cmake -E env with = in the program's name");
  return ["env", ...changes.words(), ...passed, ...command];
};

const remove: Translation = (args, site, translator) => {
  const count = args.findIndex((arg) => arg === "--" || !/^-[rRf]+$/.test(textOf(arg)));
  const options = args.slice(0, count < 0 ? undefined : count).map(textOf);
  const paths = args.slice(options.length).filter((arg, index) => arg !== "--" || index > 0);
  const recursive = options.some((option) => /r/i.test(option)) ? "r" : "";
  if (options.some((option) => option.includes("f"))) return onPaths("rm", `-${recursive}f`)(paths, site, translator);
  // Without -f and with a terminal, rm would ask about a read-only file.
  if (!site.allowsOperators) return viaShell(`rm ${recursive && "-r "}-- "$@" </dev/null`, paths);
  return [...onPaths("rm", ...(recursive ? ["-r"] : []))(paths, site, translator), operator("</dev/null")];
};

/** A file of that name stays. */
const removeFolders: Translation = (folders, site) => {
  const [only, second] = folders;
  if (!site.allowsOperators || second !== undefined || !isKnown(only) || only[0] === "-") {
    return viaShell('for path; do test ! -d "$path" || rm -rf -- "$path" || exit; done', folders);
  }
  return ["test", "!", "-d", only, operator("||"), "rm", "-rf", only];
};

/** The link takes the place of a file or link, but never goes into a folder of that name. */
function link(...options: string[]): Translation {
  return ([target, path, ...rest], site) => {
    if (target === undefined || path === undefined || rest.length > 0) return unsupported("a link without two names");
    if (!site.allowsOperators || ![target, path].every((word) => isKnown(word) && word[0] !== "-")) {
      return viaShell(`rm -f -- "$2" && ${["ln", ...options].join(" ")} -- "$1" "$2"`, [target, path]);
    }
    return ["rm", "-f", path, operator("&&"), "ln", ...options, target, path];
  };
}

/** mv would move into a folder that is in the way. */
const rename: Translation = (args, site, translator) => {
  const destination = args[1];
  const isFile = isKnown(destination) && site.files?.includes(wholePath(destination, site.folder) ?? "");
  if (isFile) return onPaths("mv", "-f")(args, site, translator);
  return viaShell('{ test ! -d "$2" || rmdir -- "$2"; } && mv -f -- "$1" "$2"', args);
};

const time: Translation = (command, site, translator) =>
  viaShell(
    'start=$(date +%s); "$@"; status=$?; echo "Elapsed time (seconds): $(($(date +%s) - start))"; exit $status',
    translator.translate(command, { ...site, allowsOperators: false }),
  );

const TOOLS: Readonly<Record<string, Translation>> = {
  cat: (files) => ["cat", ...files],
  chdir: changeDirectory,
  compare_files: compareFiles,
  copy: copyFiles(),
  copy_directory: copyFolders(),
  copy_directory_if_different: copyFolders("--if-different"),
  copy_directory_if_newer: copyFolders("--if-newer"),
  copy_if_different: copyFiles("--if-different"),
  copy_if_newer: copyFiles("--if-newer"),
  create_hardlink: link(),
  create_symlink: link("-s"),
  echo: print("%s\\n"),
  echo_append: print("%s"),
  env: environment,
  environment: () => ["env"],
  false: () => ["false"],
  make_directory: onPaths("mkdir", "-p"),
  md5sum: checksum("md5"),
  remove: (args, ...rest) =>
    onPaths("rm", "-f")(
      args.filter((arg) => arg !== "-f"),
      ...rest,
    ),
  remove_directory: removeFolders,
  rename,
  rm: remove,
  sha1sum: checksum("sha1"),
  sha224sum: checksum("sha224"),
  sha256sum: checksum("sha256"),
  sha384sum: checksum("sha384"),
  sha512sum: checksum("sha512"),
  sleep: (times) => (times.length === 1 ? ["sleep", ...times] : viaShell('for time; do sleep "$time"; done', times)),
  tar,
  time,
  touch: onPaths("touch"),
  touch_nocreate: onPaths("touch", "-c"),
  true: () => ["true"],
};

export const translateTool: Translation = ([name = "", ...args], site, translator) => {
  const tool = typeof name === "string" && Object.hasOwn(TOOLS, name) ? TOOLS[name] : undefined;
  return tool ? tool(args, site, translator) : unsupported(`cmake -E ${textOf(name)}`);
};
