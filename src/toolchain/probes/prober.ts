// Answers questions with as few runs of the compiler as give the same answers.
import type { Bytes } from "../../support/bytes.js";
import { getOrCreate, groupBy, uniqueBy } from "../../support/collections.js";
import { type Host, isFile } from "../../support/host.js";
import { basename, dirname, isInside } from "../../support/paths.js";
import type { Subject } from "../../support/question.js";
import type { CompilerIdentity } from "../identify.js";
import { type Build, Builder, type Inquiry } from "./build.js";
import { type Inputs, InputWatcher, isFollowable } from "./inputs.js";
import { Store } from "./store.js";
import { isRefuted, isSelfContained, isSuspected, programAbout, sizeIn } from "./subjects.js";

export interface Answer {
  readonly built: boolean;
  /** The compiler's messages. For a subject they may be about other subjects too. */
  readonly output: Bytes;
  /** For a subject of the kind `size`. */
  readonly size?: Bytes;
  /** When the inquiry asked for it. */
  readonly product?: Bytes;
  /** The files of the build folder that the compiler read. */
  readonly generatedInputs: readonly Bytes[];
}

interface Known {
  readonly answer: Answer;
  readonly inputs: Inputs;
  readonly digest: string;
}

/** Inquiries that one program answers together. */
type Group = readonly [Inquiry, ...Inquiry[]];

export class Prober {
  private readonly known = new Map<string, Known | undefined>();
  private readonly keys = new WeakMap<Inquiry | CompilerIdentity, string>();
  private readonly builder: Builder;
  private readonly watcher: InputWatcher;
  private readonly store: Store<Known>;

  constructor(
    private readonly host: Host,
    readonly scratch: Bytes,
  ) {
    this.builder = new Builder(host, `${scratch}/probes`);
    this.watcher = new InputWatcher(host, scratch);
    this.store = new Store(host, scratch);
  }

  /** The answer, if it is known and nothing that it depends on has changed. */
  recall(inquiry: Inquiry): Answer | undefined {
    const key = this.keyOf(inquiry);
    const known = getOrCreate(this.known, key, () => this.store.read(key));
    return known && known.digest === this.watcher.digest(inquiry, known.inputs) ? known.answer : undefined;
  }

  /** Runs the compiler, and returns the answers in the same order. */
  answer(inquiries: readonly Inquiry[]): Answer[] {
    const distinct = uniqueBy(inquiries, (inquiry) => this.keyOf(inquiry));
    let groups = [...groupBy(distinct, (inquiry) => this.groupKey(inquiry)).values()].flatMap(asGroup);
    while (groups.length > 0) {
      const builds = this.builder.build(groups.map(together));
      groups = builds.flatMap((build, index) => this.conclude(groups[index] ?? [], build));
    }
    return inquiries.flatMap((inquiry) => this.known.get(this.keyOf(inquiry))?.answer ?? []);
  }

  /** Records what a build proves, and returns what must be built again in smaller groups. */
  private conclude(group: readonly Inquiry[], build: Build): Group[] {
    const [first] = group;
    if (!first) return [];
    if (group.length > 1 && build.built && usesOtherArchives(first, build)) return group.map((inquiry) => [inquiry]);
    const inputs = this.watcher.inputsOf(first, build);
    const digest = this.watcher.digest(first, inputs);
    const open = group.filter((inquiry, index) => {
      const subject = subjectOf(inquiry);
      if (!build.built && group.length > 1 && !(subject && isRefuted(subject, build.output))) return true;
      const known = { answer: this.answerOf(inquiry, build, inputs, index), inputs, digest };
      this.known.set(this.keyOf(inquiry), known);
      if (isFollowable(inquiry) && !WAS_KILLED.test(build.output)) this.store.write(this.keyOf(inquiry), known);
      return false;
    });
    const suspects = open.filter((inquiry) => isSuspected(subjectOf(inquiry) ?? NO_SUBJECT, build.output));
    const alone = suspects.length === 0 && open.length === group.length ? open : suspects;
    return [
      ...alone.map((inquiry): Group => [inquiry]),
      ...asGroup(open.filter((inquiry) => !alone.includes(inquiry))),
    ];
  }

  private answerOf(inquiry: Inquiry, build: Build, inputs: Inputs, index: number): Answer {
    const { built, output } = build;
    return {
      built,
      output,
      size: built && subjectOf(inquiry)?.kind === "size" ? sizeIn(build.product(), index) : undefined,
      product: built && inquiry.keepsProduct ? build.product() : undefined,
      generatedInputs: [...build.headersRead, ...inputs.paths].filter((path) => this.isGenerated(path)),
    };
  }

  private isGenerated(path: Bytes): boolean {
    return isInside(this.scratch, path) && isFile(this.host, path);
  }

  private keyOf(inquiry: Inquiry): string {
    return getOrCreate(this.keys, inquiry, () => this.store.keyOf([inquiry.question, this.settingOf(inquiry)]));
  }

  private groupKey(inquiry: Inquiry): string {
    const subject = subjectOf(inquiry);
    if (!subject || !isSelfContained(subject) || inquiry.question.sources.length > 1) return this.keyOf(inquiry);
    const { sources, link } = inquiry.question;
    const shared = sources.map((source) => ({ ...source, subject: { ...subject, name: "" } }));
    return this.store.keyOf([shared, link, this.settingOf(inquiry)]);
  }

  private settingOf({ compilers, exports, keepsProduct }: Inquiry): unknown {
    const described = [...compilers].map(([language, { identity, ...command }]) => [
      language,
      command,
      getOrCreate(this.keys, identity, () => this.store.keyOf([identity.description, identity.linkFolders])),
    ]);
    return [described, exports, keepsProduct ?? false];
  }
}

const NO_SUBJECT: Subject = { kind: "headers", name: "", headers: [] };

/** A failure that says nothing of the question. */
const WAS_KILLED = /No space left|Killed|Terminated|Interrupt|[Oo]ut of memory|cannot execute|Cannot allocate/;

export function subjectOf({ question }: Inquiry): Subject | undefined {
  const source = question.sources.at(-1);
  return source && "subject" in source ? source.subject : undefined;
}

function asGroup([first, ...rest]: readonly Inquiry[]): Group[] {
  return first ? [[first, ...rest]] : [];
}

function together(group: Group): Inquiry {
  const [first] = group;
  if (group.length === 1) return first;
  const subjects = group.flatMap((inquiry) => subjectOf(inquiry) ?? []);
  const sources = first.question.sources.map(({ language, flags }) => {
    return {
      language,
      flags,
      name: language === "CXX" ? "src.cxx" : "src.c",
      content: programAbout(subjects, language),
    };
  });
  return { ...first, question: { ...first.question, sources } };
}

/** From a static library one subject may pull in a member that another needs, and could not have had alone. */
function usesOtherArchives({ compilers }: Inquiry, build: Build): boolean {
  const own = [...compilers.values()].flatMap((compiler) => compiler.identity.linkFolders);
  const isToolchains = (path: Bytes): boolean =>
    /^lib(gcc\w*|c|\w+_nonshared|pthread|dl|rt|util|clang_rt.*)\.a$/.test(basename(path)) &&
    (path.includes("/../") || own.includes(dirname(path)));
  return build.linkerRead.some((path) => path.endsWith(".a") && !isToolchains(path));
}
