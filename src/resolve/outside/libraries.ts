// Outside libraries on link lines: from a path of this machine to a name that the linker finds.
import type { Flag, Target } from "../../ir/targets.js";
import { hasHoles, type Text } from "../../ir/text.js";
import type { Bytes } from "../../support/bytes.js";
import { getOrCreate, unique } from "../../support/collections.js";
import { isFile } from "../../support/host.js";
import { basename, dirname } from "../../support/paths.js";
import type { Resolution } from "../context.js";
import { implicitFolders, ownerOfFlag } from "./owners.js";
import { type OutsideItem, replaceRuns, type RunKind } from "./runs.js";
import { stemOf } from "./setting-table.js";

const LIBRARY_FILE = /^lib(.+?)\.(a|so|dylib|tbd)(\.\d+)*$/;
/** Parts of the C library, which nobody needs a setting for. */
const PLAIN_NAMES = new Set(["c", "m", "dl", "rt", "pthread", "util", "resolv"]);

function searchFolders(words: readonly Text[]): Text[] {
  return words.filter((word) => word.startsWith("-L")).map((word) => word.slice(2));
}

/** Finds libraries by name as the linker does. */
export class LinkerSearch {
  readonly implicit: readonly Bytes[];
  private readonly isApple: boolean;
  private readonly results = new Map<Bytes, { path: Bytes | undefined }>();

  /** `products` are the project's own libraries, which do not exist yet. */
  constructor(
    private readonly resolution: Resolution,
    private readonly products: ReadonlySet<Text> = new Set(),
  ) {
    this.implicit = implicitFolders(resolution, "LINK");
    this.isApple = resolution.model.root.variables.get("APPLE") !== undefined;
  }

  /** The real path of what `-l<name>` gives. */
  find(name: Bytes, folders: readonly Text[]): Bytes | undefined {
    return getOrCreate(this.results, [name, ...folders].join("\0"), () => {
      const suffixes = this.isApple ? [".tbd", ".dylib", ".a"] : [".so", ".a"];
      const files = name.startsWith(":") ? [name.slice(1)] : suffixes.map((suffix) => `lib${name}${suffix}`);
      const { anchors, host } = this.resolution;
      const path = [...folders, ...this.implicit]
        .flatMap((folder) => files.map((file) => `${folder}/${file}`))
        .find((candidate) => this.products.has(candidate) || isFile(host, anchors.locate(candidate)));
      return { path: path && this.real(path) };
    }).path;
  }

  real(path: Text): Bytes {
    return (hasHoles(path) ? undefined : this.resolution.host.realPath(path)) ?? path;
  }

  /** The -l word for a library that the linker finds by itself, also with these -L folders; else its path. */
  spell(path: Bytes, folders: readonly Text[] = []): Bytes {
    const file = basename(path);
    const names = [LIBRARY_FILE.exec(file)?.[1], this.isApple ? undefined : `:${file}`];
    const real = this.real(path);
    const name = names.find((each) => each && this.find(each, []) === real && this.find(each, folders) === real);
    return name === undefined ? path : `-l${name}`;
  }
}

function libraryKind(
  resolution: Resolution,
  linker: LinkerSearch,
  foldersOf: ReadonlyMap<readonly Flag[], readonly Text[]>,
): RunKind<Flag> {
  const keyOfName = (word: Text, folders: readonly Text[]): Bytes => linker.find(word.slice(2), folders) ?? word;
  return {
    suffix: "_LIBS",
    description: (subject) => `the linker flags for ${subject}`,
    pkgConfigOptions: ["--libs-only-L", "--libs-only-l"],
    keysOf: (answer) =>
      answer.filter((word) => word.startsWith("-l")).map((word) => keyOfName(word, searchFolders(answer))),
    classify(flag, list): OutsideItem | undefined {
      const { text } = flag;
      const isName = text.startsWith("-l");
      if (hasHoles(text) || !(isName || (text.startsWith("/") && LIBRARY_FILE.test(basename(text))))) return undefined;
      const folders = foldersOf.get(list) ?? [];
      if (isName) return { path: keyOfName(text, folders), key: keyOfName(text, folders), words: [text] };
      const name = LIBRARY_FILE.exec(basename(text))?.[1] ?? "";
      const owner = ownerOfFlag(resolution, flag, text) ?? stemOf(name);
      const stemAlone = stemOf(name).startsWith(owner) ? stemOf(name) : `${owner}_${stemOf(name)}`;
      // pkg-config may come to name the folder of any other outside library with -L.
      const neighbours = list.filter((other) => other.text.startsWith("/")).map((other) => dirname(other.text));
      const word = linker.spell(
        text,
        unique([...folders, ...neighbours.filter((folder) => !linker.implicit.includes(folder))]),
      );
      return { path: text, key: linker.real(text), owner, stemAlone, words: [word] };
    },
    withHole: (first, text) => ({ ...first, text }),
  };
}

/** What needs no setting: a search folder that the linker has anyway goes, and a part of the C library is named. */
function simplified(linker: LinkerSearch, flags: readonly Flag[], folders: readonly Text[]): readonly Flag[] {
  if (!flags.some(({ text }) => /^(-L)?\//.test(text))) return flags;
  const areAllImplicit = folders.every((folder) => linker.implicit.includes(folder));
  return flags.flatMap((flag) => {
    if (flag.text.startsWith("-L")) return areAllImplicit ? [] : [flag];
    const isPlain = flag.text.startsWith("/") && PLAIN_NAMES.has(LIBRARY_FILE.exec(basename(flag.text))?.[1] ?? "");
    return [isPlain ? { ...flag, text: linker.spell(flag.text, folders) } : flag];
  });
}

export function nameLibraries(resolution: Resolution, targets: readonly Target[]): Target[] {
  const links = targets.flatMap(({ link }) => link ?? []);
  const products = links.flatMap(({ output, symlinks }) => [output, ...symlinks.map(({ path }) => path)]);
  const linker = new LinkerSearch(resolution, new Set(products));
  const foldersOf = new Map<readonly Flag[], readonly Text[]>();
  const lists = new Map(
    links.map((link) => {
      const folders = searchFolders([...link.flags, ...link.libraries].map(({ text }) => text));
      const list = simplified(linker, link.libraries, folders);
      foldersOf.set(list, folders);
      return [link, list];
    }),
  );
  const replace = replaceRuns(resolution, libraryKind(resolution, linker, foldersOf), [...lists.values()]);
  return targets.map((target) => {
    const { link } = target;
    const libraries = link && replace(lists.get(link) ?? []);
    if (!link || !libraries || libraries === link.libraries) return target;
    const named = new Set(link.libraries.map(({ text }) => text).filter((text) => text.startsWith("/")));
    return { ...target, link: { ...link, libraries, depends: link.depends.filter((path) => !named.has(path)) } };
  });
}
