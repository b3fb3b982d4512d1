// Builds many questions side by side, as CMake would: each source is compiled, and then the objects are linked.
import type { Bytes } from "../../support/bytes.js";
import { getOrCreate, unique } from "../../support/collections.js";
import { fail } from "../../support/diagnostics.js";
import type { Host } from "../../support/host.js";
import { HERE, type ProbeSource, type Question } from "../../support/question.js";
import { shellQuote } from "../../support/shell-words.js";
import type { CompilerIdentity } from "../identify.js";
import { type JobResult, runSideBySide, type ShellJob } from "../side-by-side.js";
import { programAbout } from "./subjects.js";

export interface ProbeCompiler {
  /** Shell text. */
  readonly command: Bytes;
  /** The user's CFLAGS or CXXFLAGS, and LDFLAGS. They come after the project's, as in the Makefile. */
  readonly userFlags: Bytes;
  readonly userLinkFlags: Bytes;
  /** The flags that it had when it was identified. */
  readonly identifiedWith: Bytes;
  readonly identity: CompilerIdentity;
}

/** A question, and who is to answer it. */
export interface Inquiry {
  readonly question: Question;
  /** By language. */
  readonly compilers: ReadonlyMap<Bytes, ProbeCompiler>;
  /** Shell commands that repeat the project's changes to the environment. */
  readonly exports: Bytes;
  /** Whether the caller needs the built file itself. */
  readonly keepsProduct?: boolean;
}

export interface Build {
  readonly built: boolean;
  /** The messages of the compiler and the linker. */
  readonly output: Bytes;
  /** Whether it failed for a reason that says nothing of the question, such as a signal or a full disk. */
  readonly wasDisturbed: boolean;
  /** The program; without a link, the objects. */
  readonly product: () => Bytes;
  readonly headersRead: readonly Bytes[];
  readonly linkerRead: readonly Bytes[];
}

export function compilerOf(inquiry: Inquiry, language: Bytes): ProbeCompiler {
  return (
    inquiry.compilers.get(language) ??
    fail("language-not-enabled", `this check needs the language ${language}, which is not enabled`, {
      help: `add ${language} to project(), or call enable_language(${language}) first`,
    })
  );
}

/** What -H adds to the compiler's messages. */
const HEADER_TRACE = /^\.+[!x]? (.+)\n|^Multiple include guards may be useful for:\n(?:[^:\n]*\n)*/gm;

const DISTURBANCE = /No space left|Killed|Terminated|Interrupt|[Oo]ut of memory|cannot execute|Cannot allocate/;

interface Link extends ShellJob {
  result?: JobResult;
}

export class Builder {
  private folders = 0;
  private readonly links = new Map<Bytes, Link>();

  constructor(
    private readonly host: Host,
    private readonly scratch: Bytes,
  ) {}

  build(inquiries: readonly Inquiry[]): Build[] {
    const environment = new Map(this.host.environment).set("LC_ALL", "C");
    const compiles = inquiries.map((inquiry) => this.prepare(inquiry));
    const compiled = runSideBySide(this.host, compiles, environment);

    const links = inquiries.map((inquiry, index) => {
      const { folder = "", objects = [] } = compiles[index] ?? {};
      const command = compiled[index]?.status === 0 && linkCommand(inquiry, objects);
      return command ? this.linkOf(command, folder, objects) : undefined;
    });
    const due = unique(links.flatMap((link) => (link && !link.result ? [link] : [])));
    runSideBySide(this.host, due, environment).forEach((result, index) => Object.assign(due[index] ?? {}, { result }));

    return compiles.map(({ folder, objects }, index) => {
      const link = links[index];
      const product = (): Bytes => (link ? this.readAll(link.folder, ["probe"]) : this.readAll(folder, objects));
      return { ...describe(compiled[index], link?.result), product };
    });
  }

  /** Equal objects link equally, and all checks of headers or of warning flags give the same object. */
  private linkOf(command: Bytes, folder: Bytes, objects: readonly Bytes[]): Link {
    if (command.includes(HERE) || command.includes(this.scratch)) return { folder, command };
    return getOrCreate(this.links, `${command}\0${this.readAll(folder, objects)}`, () => ({ folder, command }));
  }

  private prepare(inquiry: Inquiry): ShellJob & { objects: Bytes[] } {
    const folder = `${this.scratch}/probes/${this.folders++}`;
    this.host.makeDirectory(folder);
    const objects: Bytes[] = [];
    const commands: Bytes[] = [];
    for (const source of inquiry.question.sources) {
      const file = this.place(source, folder);
      if (source.language === "") continue;
      const { command, userFlags } = compilerOf(inquiry, source.language);
      const object = `${objects.length}.o`;
      objects.push(object);
      commands.push(`${command} ${source.flags} ${userFlags} -pipe -H -o ${object} -c ${shellQuote(file)}`);
    }
    return { folder, objects, command: preamble(inquiry) + commands.join(" && ") };
  }

  private place(source: ProbeSource, folder: Bytes): Bytes {
    if ("path" in source) return source.path;
    const [name, content] =
      "subject" in source
        ? [source.language === "CXX" ? "src.cxx" : "src.c", programAbout([source.subject], source.language)]
        : [source.name, source.content];
    this.host.writeFile(`${folder}/${name}`, content);
    return `./${name}`;
  }

  private readAll(folder: Bytes, names: readonly Bytes[]): Bytes {
    return names.map((name) => this.host.readFile(`${folder}/${name}`) ?? "").join("");
  }
}

function preamble({ exports }: Inquiry): Bytes {
  return `here=.; ${exports}`;
}

function linkCommand(inquiry: Inquiry, objects: readonly Bytes[]): Bytes | undefined {
  const { link } = inquiry.question;
  if (!link) return undefined;
  const { command, userFlags, userLinkFlags } = compilerOf(inquiry, link.language);
  return `${preamble(inquiry)}${command} ${link.flags} ${userFlags} ${userLinkFlags} -Wl,-t ${objects.join(" ")} -o probe ${link.libraries}`;
}

function describe(compiled: JobResult | undefined, linked: JobResult | undefined): Omit<Build, "product"> {
  const headersRead: Bytes[] = [];
  const messages = (compiled?.stderr ?? "").replace(HEADER_TRACE, (_, header: Bytes | undefined) => {
    if (header) headersRead.push(header);
    return "";
  });
  return {
    built: compiled?.status === 0 && (linked?.status ?? 0) === 0,
    output: (compiled?.stdout ?? "") + messages + (linked?.stderr ?? ""),
    wasDisturbed: [compiled, linked].some((job) => job && (job.status > 125 || DISTURBANCE.test(job.stderr))),
    headersRead,
    linkerRead: [...(linked?.stdout ?? "").matchAll(/(?:^|\()(\/[^()\n]+)/gm)].flatMap((match) => match[1] ?? []),
  };
}
