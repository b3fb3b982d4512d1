// Answers questions with as few runs of the compiler as give the same answers.
import type { Bytes } from "../../support/bytes.js";
import { getOrCreate, groupBy, uniqueBy } from "../../support/collections.js";
import { type Host, isFile } from "../../support/host.js";
import { isInside } from "../../support/paths.js";
import type { CompilerIdentity } from "../identify.js";
import { type Build, Builder } from "./build.js";
import { isSureToFail } from "./foregone.js";
import { type Grouping, GROUPINGS } from "./grouping.js";
import { type Inputs, InputWatcher, isFollowable } from "./inputs.js";
import type { Inquiry } from "./inquiry.js";
import { Store } from "./store.js";
import { sizeIn, subjectOf } from "./subjects.js";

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

/** Inquiries that one build answers together. */
interface Group {
  readonly members: readonly Inquiry[];
  readonly asked: Inquiry;
  readonly grouping?: Grouping;
}

export class Prober {
  private readonly known = new Map<string, Known | undefined>();
  private readonly keys = new WeakMap<Inquiry | CompilerIdentity, string>();
  private readonly confirmed = new WeakSet<Known>();
  private readonly builder: Builder;
  private readonly watcher: InputWatcher;
  private readonly store: Store<Known>;

  constructor(
    private readonly host: Host,
    private readonly scratch: Bytes,
  ) {
    this.builder = new Builder(host, scratch);
    this.watcher = new InputWatcher(host, scratch);
    this.store = new Store(host, scratch);
  }

  /** The answer, if it is known and nothing that it depends on has changed. */
  recall(inquiry: Inquiry): Answer | undefined {
    if (isSureToFail(inquiry, this.watcher.exists)) return { built: false, output: "", generatedInputs: [] };
    const key = this.keyOf(inquiry);
    const known = getOrCreate(this.known, key, () => this.store.read(key));
    if (!known) return undefined;
    if (this.confirmed.has(known) && !this.isVolatile(inquiry)) return known.answer;
    if (known.digest !== this.watcher.digest(inquiry, known.inputs)) return undefined;
    this.confirmed.add(known);
    return known.answer;
  }

  /** Whether the question names the build folder, whose files change while a project is evaluated. */
  isVolatile({ question }: Inquiry): boolean {
    return JSON.stringify(question).includes(JSON.stringify(this.scratch).slice(1, -1));
  }

  /** Lets the compiler begin on a question that `answer` will be given. */
  start(inquiry: Inquiry): void {
    this.builder.start(inquiry);
  }

  isUnderWay(inquiry: Inquiry): boolean {
    return this.builder.isRunning(inquiry);
  }

  /** Runs the compiler, and returns the answers in the same order. */
  answer(inquiries: readonly Inquiry[]): Answer[] {
    let groups = this.group(uniqueBy(inquiries, (inquiry) => this.keyOf(inquiry)));
    while (groups.length > 0) {
      const builds = this.builder.build(groups.map((group) => group.asked));
      groups = groups.flatMap((group, index) => this.conclude(group, builds[index] as Build));
    }
    return inquiries.flatMap((inquiry) => this.known.get(this.keyOf(inquiry))?.answer ?? []);
  }

  private group(inquiries: readonly Inquiry[]): Group[] {
    const classified = inquiries.map((inquiry) => {
      const groupings = this.builder.wasStarted(inquiry) ? [] : GROUPINGS;
      const kind = groupings.findIndex((candidate) => candidate.commonPart(inquiry.question));
      const grouping = groupings[kind];
      const common = grouping?.commonPart(inquiry.question);
      const key = common ? this.store.keyOf([kind, common, this.settingOf(inquiry)]) : inquiry;
      return { inquiry, grouping, common, key };
    });
    return [...groupBy(classified, ({ key }) => key).values()].flatMap((alike) => {
      const all = alike.map(({ inquiry }) => inquiry);
      const { grouping, common } = alike[0] ?? {};
      return (grouping?.divide?.(all) ?? [all]).flatMap((members) => {
        const [first, second] = members;
        if (!grouping || !common || !first || !second) return members.map(alone);
        const questions = members.map((member) => member.question);
        return { members, grouping, asked: { ...first, question: grouping.together(common, questions) } };
      });
    });
  }

  /** Records what a build proves, and returns what must be built again in smaller groups. */
  private conclude({ members, grouping, asked }: Group, build: Build): Group[] {
    const provesAll = grouping?.provesAll(build, asked) ?? true;
    const open = members.filter(({ question }) => !provesAll && !grouping?.refutes(build, question));
    if (open.length < members.length) {
      const inputs = this.watcher.inputsOf(asked, build);
      const digest = this.watcher.digest(asked, inputs);
      const isLasting = isFollowable(asked) && !build.wasDisturbed;
      if (!isLasting) this.host.witness?.sawUnrepeatable();
      members.forEach((inquiry, index) => {
        if (open.includes(inquiry)) return;
        const known = { answer: this.answerOf(inquiry, build, inputs, index), inputs, digest };
        this.known.set(this.keyOf(inquiry), known);
        this.confirmed.add(known);
        if (isLasting) this.store.write(this.keyOf(inquiry), known);
      });
    }
    const suspects = open.filter(({ question }) => grouping?.suspects(build, question));
    if (suspects.length === 0 && open.length === members.length) return open.map(alone);
    return [...suspects.map(alone), ...this.group(open.filter((inquiry) => !suspects.includes(inquiry)))];
  }

  private answerOf(inquiry: Inquiry, build: Build, inputs: Inputs, index: number): Answer {
    const { built, output } = build;
    return {
      built,
      output,
      size: built && subjectOf(inquiry.question)?.kind === "size" ? sizeIn(build.product(), index) : undefined,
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

  private settingOf({ compilers, exports, keepsProduct }: Inquiry): unknown {
    const described = [...compilers].map(([language, { identity, ...command }]) => [
      language,
      command,
      getOrCreate(this.keys, identity, () => this.store.keyOf([identity.description, identity.linkFolders])),
    ]);
    return [described, exports, keepsProduct ?? false];
  }
}

function alone(inquiry: Inquiry): Group {
  return { members: [inquiry], asked: inquiry };
}
