// The libraries of a link as the linker's arguments.
import type { Target } from "../../../model/target.js";
import type { Bytes } from "../../../support/bytes.js";
import { unique } from "../../../support/collections.js";
import { isDirectory } from "../../../support/host.js";
import { basename, dirname } from "../../../support/paths.js";
import { isNotFound, isOn } from "../../../support/values.js";
import { artifactsOf, installNameFolderOf, platformKind } from "../artifacts.js";
import { reportNotFound } from "../compile/includes.js";
import { type Argument, shellArguments, wrapLinkerOptions } from "../flags.js";
import { frameworkAt } from "../frameworks.js";
import { perTarget, type TargetView } from "../view.js";
import { hasElfSoname } from "./elf.js";
import { applyPattern, effectiveFeature, type Feature, featureOf } from "./link-features.js";
import { importedValue, type LinkItem } from "./link-items.js";
import { isFlag, type LinkEntry, linkOrderOf } from "./link-order.js";
import { linkedLanguagesOf } from "./linker-language.js";

export const linkLineOf = perTarget("link line", (view, language: Bytes) => new LinkLine(view, language));

export const implicitLinkFolders = perTarget("link folders", (view, language: Bytes): ReadonlySet<Bytes> => {
  const ofPlatform = view.list("CMAKE_PLATFORM_IMPLICIT_LINK_DIRECTORIES");
  const architecture = view.variable("CMAKE_LIBRARY_ARCHITECTURE");
  return new Set([
    ...ofPlatform,
    ...(architecture ? ofPlatform.map((folder) => `${folder}/${architecture}`) : []),
    ...view.list(`CMAKE_${language}_IMPLICIT_LINK_DIRECTORIES`),
  ]);
});

type Linkage = "STATIC" | "DYNAMIC";

class LinkLine {
  readonly args: Argument[] = [];
  /** The files whose change relinks the target. */
  readonly files: Bytes[] = [];
  /** Shared libraries, by the name under which they are loaded. */
  readonly loaded: Bytes[] = [];
  /** Those of them that only other shared libraries link. */
  readonly loadedIndirectly: Bytes[] = [];
  /** Files that are linked by name, so that their folders must be searched. */
  readonly searched: Bytes[] = [];
  /** Where the runtime libraries of other languages are. */
  readonly languageFolders: Bytes[] = [];
  private readonly usualLinkage: Linkage;
  private linkage: Linkage;
  private feature?: Feature & { readonly name: Bytes };
  private group?: Feature & { readonly of: LinkItem["group"] };

  constructor(
    private readonly view: TargetView,
    private readonly language: Bytes,
  ) {
    this.linkage = this.usualLinkage = view.isOn("LINK_SEARCH_START_STATIC") ? "STATIC" : "DYNAMIC";
    const { objects, libraries } = linkOrderOf(view, language);
    for (const { item, through } of objects) this.addFile({ value: item.name, origin: item.origin, library: through });
    for (const entry of libraries) {
      if (entry.isRuntimeOnly) this.addRuntimeOnly(entry.item);
      else this.add(entry);
    }
    this.enterGroup(undefined);
    this.enterFeature(undefined);
    this.setLinkage(view.isOn("LINK_SEARCH_END_STATIC") ? "STATIC" : this.usualLinkage);
    this.addLanguageRuntimes();
    // Before CMP0003, the folder of each library given by its path was searched for those given by name.
    const searchesByName = this.args.some(({ value }) => value.startsWith("-l"));
    if (searchesByName && !view.target.policies.isNew(3))
      this.searched.push(...this.files.filter((file) => file.startsWith("/")));
  }

  private add({ item, through }: LinkEntry): void {
    const { target, name, origin } = item;
    const isFileless = target?.type === "OBJECT_LIBRARY" || target?.type === "INTERFACE_LIBRARY";
    const libraryName = target?.imported && isFileless && importedValue(this.view.of(target), "IMPORTED_LIBNAME");
    if ((isFileless && !libraryName) || target?.type === "UTILITY") return;
    this.enterGroup(item);
    this.enterFeature(isFlag(item) ? undefined : item);
    const from = { origin, library: target ? { target, through } : through };
    if (libraryName) this.addByName({ ...from, value: libraryName });
    else if (target) this.addTarget(target, from);
    else if (isNotFound(name)) reportNotFound(this.view, name, origin);
    else if (name.startsWith("/") || frameworkAt(this.view, name)) this.addPath({ ...from, value: name });
    else this.addByName({ ...from, value: name });
  }

  private enterGroup(item: LinkItem | undefined): void {
    if (this.group?.of === item?.group) return;
    this.enterFeature(undefined);
    this.args.push(...(this.group?.after ?? []));
    const of = item?.group;
    this.group = item && of && { of, ...featureOf(this.view, this.language, "GROUP", of.feature, item.origin) };
    this.args.push(...(this.group?.before ?? []));
  }

  private enterFeature(item: LinkItem | undefined): void {
    const name = item && effectiveFeature(this.view, this.language, item);
    if (this.feature?.name === name) return;
    this.args.push(...(this.feature?.after ?? []));
    this.feature =
      item && name ? { name, ...featureOf(this.view, this.language, "LIBRARY", name, item.origin) } : undefined;
    this.args.push(...(this.feature?.before ?? []));
  }

  private push(arg: Argument, library = arg.value): void {
    if (this.feature) this.args.push(...applyPattern(this.view, this.language, this.feature, library, arg));
    else this.args.push(arg);
  }

  private addFile(arg: Argument): void {
    this.push(arg);
    this.files.push(arg.value);
  }

  private addTarget(target: Target, from: Omit<Argument, "value">): void {
    const library = this.view.of(target);
    const arg = { ...from, value: artifactsOf(library).file };
    if (target.type === "EXECUTABLE") {
      // Only on Apple systems does a plugin name the program that will load it.
      const flag = this.view.variable(`CMAKE_SHARED_MODULE_LOADER_${this.language}_FLAG`);
      if (flag !== "" && this.view.target.type === "MODULE_LIBRARY") this.push({ ...arg, value: flag + arg.value });
      return;
    }
    if (frameworkAt(this.view, arg.value)) return this.addPath(arg);
    if (target.type !== "STATIC_LIBRARY") this.setLinkage("DYNAMIC");
    this.noteLoaded({ target, name: target.name });
    if (target.type === "SHARED_LIBRARY" && isOn(target.imported ? importedValue(library, "IMPORTED_NO_SONAME") : "")) {
      return this.addBySearch(arg);
    }
    if (target.type === "SHARED_LIBRARY" && this.view.isOn("LINK_DEPENDS_NO_SHARED")) this.push(arg);
    else this.addFile(arg);
  }

  private addPath(arg: Argument): void {
    const { view } = this;
    const path = arg.value;
    const framework = frameworkAt(view, path);
    if (framework && this.feature) return this.push(arg, framework.name);
    if (framework) return void this.args.push({ ...arg, value: "-framework" }, { ...arg, value: framework.name });
    if (isDirectory(view.resolution.host, path)) {
      return view.warn("bad-link-item", `"${path}" is a folder, so "${view.target.name}" does not link it`, {
        origin: arg.origin,
      });
    }
    const linkage = this.parseFileName(basename(path))?.linkage;
    this.noteLoaded({ name: path });
    const isImplicit = implicitLinkFolders(view, this.language).has(dirname(path));
    if (linkage && isImplicit && !view.target.policies.isNew(60))
      return this.addByName({ ...arg, value: basename(path) });
    if (linkage === "DYNAMIC" && !isImplicit && lacksSoname(view, path)) return this.addBySearch(arg);
    this.setLinkage(linkage === "DYNAMIC" ? linkage : this.usualLinkage);
    this.addFile(arg);
  }

  /** The linker would record the whole path of a library that has no soname. */
  private addBySearch(arg: Argument): void {
    this.searched.push(arg.value);
    this.addByName({ ...arg, value: basename(arg.value) });
  }

  /** CMake pastes these into the command line, so one item may hold several arguments. */
  private addByName(arg: Argument): void {
    const { value } = arg;
    if (value.startsWith("LINKER:") && this.view.since("4.0")) {
      return void this.args.push(...wrapLinkerOptions(this.view, this.language, [arg]));
    }
    const isRaw = /^[-$`]/.test(value);
    const parsed = isRaw ? undefined : this.parseFileName(value);
    this.setLinkage(parsed?.linkage ?? this.usualLinkage);
    const text = isRaw ? value : this.view.variable("CMAKE_LINK_LIBRARY_FLAG") + (parsed?.name ?? value);
    for (const word of shellArguments(text, arg)) this.push(word, word.value.replace(/^-l/, ""));
  }

  /** The name behind a file such as libz.a. */
  private parseFileName(fileName: Bytes): { name: Bytes; linkage: Linkage } | undefined {
    const { view } = this;
    const [, name = "", suffix = "", version] = /^(?:lib)?([^/:]*?)(\.[a-z]+)(\.\d+)?$/.exec(fileName) ?? [];
    if (name === "") return undefined;
    if (suffix === view.variable("CMAKE_STATIC_LIBRARY_SUFFIX") && !version) return { name, linkage: "STATIC" };
    return sharedSuffixes(view).includes(suffix) ? { name, linkage: "DYNAMIC" } : undefined;
  }

  private setLinkage(linkage: Linkage): void {
    if (linkage === this.linkage) return;
    this.linkage = linkage;
    const { target } = this.view;
    const kind = target.type === "EXECUTABLE" ? "EXE" : platformKind(target);
    this.args.push(...shellArguments(this.view.variable(`CMAKE_${kind}_LINK_${linkage}_${this.language}_FLAGS`)));
  }

  private addRuntimeOnly(item: LinkItem): void {
    if (this.view.isApple || (item.target && item.target.type !== "SHARED_LIBRARY")) return;
    const path = this.noteLoaded(item);
    if (path !== undefined) this.loadedIndirectly.push(path);
  }

  private noteLoaded(item: Pick<LinkItem, "target" | "name">): Bytes | undefined {
    const path = loadedAs(this.view, item);
    if (path !== undefined) this.loaded.push(path);
    return path;
  }

  /** What the compiler of each other language would have linked by itself. */
  private addLanguageRuntimes(): void {
    const { view, language } = this;
    const implied = view.list(`CMAKE_${language}_IMPLICIT_LINK_LIBRARIES`).filter((name) => !/^-[^l]/.test(name));
    for (const other of unique(linkedLanguagesOf(view, language)).filter((name) => name !== language)) {
      for (const value of view.list(`CMAKE_${other}_IMPLICIT_LINK_LIBRARIES`)) {
        if (implied.includes(value)) continue;
        if (value.startsWith("/")) this.addPath({ value });
        else this.addByName({ value });
      }
      this.languageFolders.push(...view.list(`CMAKE_${other}_IMPLICIT_LINK_DIRECTORIES`));
    }
  }
}

function sharedSuffixes(view: TargetView): Bytes[] {
  return [view.variable("CMAKE_SHARED_LIBRARY_SUFFIX"), ...view.list("CMAKE_EXTRA_SHARED_LIBRARY_SUFFIXES")];
}

/** The path by which a shared library is found at run time; undefined when no run path is needed for it. */
function loadedAs(view: TargetView, { target, name }: Pick<LinkItem, "target" | "name">): Bytes | undefined {
  const library = target && view.of(target);
  if (library && target.type === "SHARED_LIBRARY") {
    const { sonameFile, file } = artifactsOf(library);
    if (!view.isApple) return sonameFile || file;
    const installName = target.imported
      ? importedValue(library, "IMPORTED_SONAME")
      : installNameFolderOf(library, "build");
    return installName?.startsWith("@rpath/") ? sonameFile || file : undefined;
  }
  if (library && target.type !== "UNKNOWN_LIBRARY") return undefined;
  const path = library ? artifactsOf(library).file : name;
  const suffix = /(\.[a-z]+)(\.\d+)*$/.exec(path)?.[1] ?? "";
  if (!path.startsWith("/") || !sharedSuffixes(view).includes(suffix)) return undefined;
  return !view.isApple || view.resolution.host.readFile(path)?.includes(`@rpath/${basename(path).split(".")[0]}`)
    ? path
    : undefined;
}

function lacksSoname(view: TargetView, path: Bytes): boolean {
  if (!isOn(view.definition("CMAKE_PLATFORM_USES_PATH_WHEN_NO_SONAME"))) return false;
  return !hasElfSoname(view.resolution.host.readFile(path) ?? "");
}
