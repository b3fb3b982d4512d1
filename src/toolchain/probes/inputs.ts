// Everything outside a question that its answer depends on: the files that were read, and those that were looked for.
import { hashOf } from "../../support/builtins/hashes.js";
import type { Bytes } from "../../support/bytes.js";
import { getOrCreate, unique } from "../../support/collections.js";
import type { Host } from "../../support/host.js";
import { absolute, dirname, isInside } from "../../support/paths.js";
import { HERE } from "../../support/question.js";
import { splitShellWords } from "../../support/shell-words.js";
import type { Build } from "./build.js";
import type { Inquiry } from "./inquiry.js";

export interface Inputs {
  /** Header names, each of which counts in every include folder: a new file there may hide the one that was read. */
  readonly headers: readonly Bytes[];
  readonly paths: readonly Bytes[];
}

/** Where the linker looks by itself, besides the folders that the compiler names. */
const LINKERS_OWN = ["/usr/local/lib", "/usr/local/lib64", "/usr/local/lib32", "/etc/ld.so.cache"];

/** Flags that move the search paths or read files in ways that are not followed here. */
const UNFOLLOWED =
  /^(@|-B|-F|-i(?!system|quote|dirafter)|-{1,2}(specs|sysroot|target|stdlib|gcc-toolchain|include|config)|-arch|-m(32|x32|64|16|abi)|-f(plugin|modules|use-ld)|-X(clang|preprocessor)|-Wp,(?!-[DU]))|[`$]/;

function flagWords({ question, compilers }: Inquiry): Bytes[] {
  const { sources, link } = question;
  const texts = [...sources.map((source) => source.flags), link?.flags, link?.libraries];
  const users = [...compilers.values()].flatMap((compiler) => [compiler.userFlags, compiler.userLinkFlags]);
  return splitShellWords([...texts, ...users].join(" ").replaceAll(HERE, "."));
}

/** Whether `inputsOf` sees all that the answer depends on, so that another run may trust it. */
export function isFollowable(inquiry: Inquiry): boolean {
  const known = splitShellWords([...inquiry.compilers.values()].map((compiler) => compiler.identifiedWith).join(" "));
  const isTargetFlag = (word: Bytes): boolean => known.includes(word) && /^(-m|--|-arch|-isysroot|-stdlib)/.test(word);
  return inquiry.exports === "" && flagWords(inquiry).every((word) => !UNFOLLOWED.test(word) || isTargetFlag(word));
}

export function includeFoldersOf(inquiry: Inquiry): Bytes[] {
  const words = flagWords(inquiry);
  const named = words.flatMap((word, index) => {
    const folder = /^-(?:I|isystem|iquote|idirafter)(.*)/.exec(word)?.[1];
    return folder === undefined ? [] : [absolute("/", folder || (words[index + 1] ?? ""))];
  });
  const beside = inquiry.question.sources.flatMap((source) => ("path" in source ? [dirname(source.path)] : []));
  const implicit = [...inquiry.compilers.values()].flatMap((compiler) => compiler.identity.includeFolders);
  return unique([...beside, ...named, ...implicit]);
}

const MISSING_HEADER = /fatal error: (?:(.+): No such file or directory|'(.+)' file not found)$/gm;
const HEADER_TEST = /has_include\w*\s*\(\s*[<"]([^>"\n]+)/g;

export class InputWatcher {
  private readonly stamps = new Map<Bytes, Bytes>();
  private readonly headerStamps = new Map<Bytes, Map<Bytes, Bytes>>();
  private readonly testedBy = new Map<Bytes, Bytes[]>();

  constructor(
    private readonly host: Host,
    private readonly scratch: Bytes,
  ) {}

  inputsOf(inquiry: Inquiry, build: Build): Inputs {
    const { sources, link } = inquiry.question;
    const folders = includeFoldersOf(inquiry);
    const read = unique(build.headersRead.filter((path) => path.startsWith("/"))).map((path) => absolute("/", path));
    const files = [...read, ...sources.flatMap((source) => ("path" in source ? [source.path] : []))];
    const missing = [...build.output.matchAll(MISSING_HEADER)].map((match) => match[1] ?? match[2] ?? "");
    const tested = [
      ...files.flatMap((file) => this.headersTestedBy(file)),
      ...sources.flatMap((source) => ("content" in source ? headerTests(source.content) : [])),
    ];
    const names = (path: Bytes): Bytes[] =>
      folders.filter((folder) => isInside(folder, path)).map((folder) => path.slice(folder.length + 1));
    const identities = [...inquiry.compilers.values()].map((compiler) => compiler.identity);
    const searched = link ? [...identities.flatMap((identity) => identity.linkFolders), ...LINKERS_OWN] : [];
    return {
      headers: unique([...read.flatMap(names), ...missing, ...tested]),
      paths: unique([
        ...files.filter((file) => names(file).length === 0),
        ...missing.flatMap((name) => files.map((file) => absolute(dirname(file), name))),
        ...build.linkerRead.map((path) => absolute("/", path)),
        ...searched,
        ...splitShellWords(`${link?.flags} ${link?.libraries}`).flatMap((word) => word.match(/\/[^,=]+/g) ?? []),
        ...identities.flatMap((identity) => identity.parts),
      ]),
    };
  }

  /** Changes when any input does, or appears. */
  digest(inquiry: Inquiry, { headers, paths }: Inputs): string {
    const folders = includeFoldersOf(inquiry);
    const known = folders.some((folder) => isInside(this.scratch, folder))
      ? new Map<Bytes, Bytes>()
      : getOrCreate(this.headerStamps, folders.join("\0"), () => new Map());
    const stampInAll = (name: Bytes): Bytes => folders.map((folder) => this.stampHeader(folder, name)).join();
    const stamps = [
      ...paths.map((path) => this.stamp(path)),
      ...headers.map((name) => getOrCreate(known, name, () => stampInAll(name))),
    ];
    return hashOf("SHA1", stamps.join("\0"));
  }

  readonly exists = (folder: Bytes, name: Bytes): boolean => {
    const path = absolute(folder, name);
    return isInside(this.scratch, path) ? this.host.status(path) !== undefined : this.stampHeader(folder, name) !== "";
  };

  private stampHeader(folder: Bytes, name: Bytes): Bytes {
    const path = absolute(folder, name);
    return isInside(this.scratch, path) || this.stamp(dirname(path)) ? this.stamp(path) : "";
  }

  private stamp(path: Bytes): Bytes {
    // The build folder is made afresh for each evaluation, so only contents count there.
    if (isInside(this.scratch, path)) {
      const libraries = this.host.readDirectory(path)?.filter((name) => name.startsWith("lib"));
      return libraries?.join("/") ?? hashOf("SHA1", this.host.readFile(path) ?? "\0absent");
    }
    return getOrCreate(this.stamps, path, () => {
      const status = this.host.status(path);
      return status ? `${status.size} ${status.modifiedMs} ${status.mode}` : "";
    });
  }

  private headersTestedBy(file: Bytes): Bytes[] {
    const scan = (): Bytes[] => headerTests(this.host.readFile(file) ?? "");
    return isInside(this.scratch, file) ? scan() : getOrCreate(this.testedBy, file, scan);
  }
}

function headerTests(code: Bytes): Bytes[] {
  return code.includes("has_include") ? [...code.matchAll(HEADER_TEST)].flatMap((match) => match[1] ?? []) : [];
}
