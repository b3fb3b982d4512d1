// Builds many questions side by side, as CMake would: each source is compiled, and then the objects are linked.
import type { Bytes } from "../../support/bytes.js";
import type { Environment, Host, JobResult } from "../../support/host.js";
import type { ProbeSource } from "../../support/question.js";
import { shellQuote } from "../../support/shell-words.js";
import { inEnglish } from "../identify.js";
import { BackgroundJobs, runSideBySide, type ShellJob } from "../side-by-side.js";
import { compilerOf, type Inquiry, preambleOf } from "./inquiry.js";
import { type Compiled, filesReadBy, type Link, linkCommand, Linker, seemsToNeedNoLink } from "./linking.js";
import { needsOfLoneMain } from "./object-symbols.js";
import { programAbout } from "./subjects.js";

export interface Build {
  readonly built: boolean;
  /** The messages of the compiler and the linker. */
  readonly output: Bytes;
  /** Whether it failed for a reason that says nothing of the question, such as a signal or a full disk. */
  readonly wasDisturbed: boolean;
  /** The program; where none was linked, the objects. */
  readonly product: () => Bytes;
  /** Whether its object offers main() alone, and needs nothing. */
  readonly isBare: () => boolean;
  readonly headersRead: readonly Bytes[];
  readonly linkerRead: readonly Bytes[];
}

/** What -H adds to the compiler's messages. */
const HEADER_TRACE = /^\.+[!x]? (.+)\n|^Multiple include guards may be useful for:\n(?:[^:\n]*\n)*/gm;

const DISTURBANCE = /No space left|Killed|Terminated|Interrupt|[Oo]ut of memory|cannot execute|Cannot allocate/;

type Compile = Compiled & ShellJob;

export class Builder {
  private folders = 0;
  private readonly environment: Environment;
  private readonly linker: Linker;
  private readonly started = new Map<Inquiry, { compile: Compile; jobs: BackgroundJobs }>();

  constructor(
    private readonly host: Host,
    private readonly scratch: Bytes,
  ) {
    this.environment = inEnglish(host.environment);
    this.linker = new Linker(host, scratch, this.environment);
  }

  /** Begins a build in the background, which `build` takes up. */
  start(inquiry: Inquiry): void {
    const compile = this.prepare(inquiry);
    const { folder, objects } = compile;
    const links = inquiry.question.link && !seemsToNeedNoLink(inquiry) ? [linkCommand(inquiry, objects)] : [];
    const steps = [compile, ...links.map((command) => ({ folder, command: `test -f 0.o && { ${command}; }` }))];
    this.started.set(inquiry, { compile, jobs: new BackgroundJobs(this.host, steps, this.environment) });
  }

  wasStarted(inquiry: Inquiry): boolean {
    return this.started.has(inquiry);
  }

  isRunning(inquiry: Inquiry): boolean {
    const jobs = this.started.get(inquiry)?.jobs;
    return jobs !== undefined && !jobs.poll();
  }

  build(inquiries: readonly Inquiry[]): Build[] {
    const steps = new Map<Inquiry, { compile: Compile; compiled?: JobResult; link?: Link }>();
    const compileAll = (due: readonly Inquiry[]): void => {
      const compiles = due.map((inquiry) => this.prepare(inquiry));
      const results = runSideBySide(this.host, compiles, this.environment);
      compiles.forEach((compile, index) => steps.set(compile.inquiry, { compile, compiled: results[index] }));
    };
    compileAll(inquiries.filter((inquiry) => !this.started.has(inquiry)));
    for (const inquiry of inquiries) {
      const { compile, jobs } = this.started.get(inquiry) ?? {};
      this.started.delete(inquiry);
      const [compiled, result] = jobs?.wait() ?? [];
      if (!compile || !compiled) continue;
      const link = compiled.status === 0 && result ? { compiled: compile, result, hasProgram: true } : undefined;
      steps.set(inquiry, { compile, compiled, link });
    }
    compileAll(inquiries.filter((inquiry) => !steps.has(inquiry)));

    for (const step of steps.values()) {
      if (step.compiled?.status === 0 && step.compile.inquiry.question.link)
        step.link ??= this.linker.plan(step.compile);
    }
    this.linker.run([...steps.values()].flatMap(({ link }) => link ?? []));
    return inquiries.flatMap((inquiry) => {
      const { compile, compiled, link } = steps.get(inquiry) ?? {};
      if (!compile) return [];
      const objects = (): Bytes => this.readAll(compile.folder, compile.objects);
      const product = (): Bytes => (link?.hasProgram ? this.readAll(link.compiled.folder, ["probe"]) : objects());
      return { ...describe(compiled, link?.result), product, isBare: () => needsOfLoneMain(objects())?.length === 0 };
    });
  }

  private prepare(inquiry: Inquiry): Compile {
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
    return { inquiry, folder, objects, command: preambleOf(inquiry) + commands.join(" && ") };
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

function describe(compiled: JobResult | undefined, linked: JobResult | undefined): Omit<Build, "product" | "isBare"> {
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
    linkerRead: filesReadBy(linked),
  };
}
