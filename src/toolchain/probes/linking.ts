// Links the objects of many questions, with as few runs of the linker as give the same results.
import type { Bytes } from "../../support/bytes.js";
import { getOrCreate, groupBy, unique } from "../../support/collections.js";
import type { Environment, Host, JobResult } from "../../support/host.js";
import { basename, dirname } from "../../support/paths.js";
import { HERE } from "../../support/question.js";
import { shellQuote } from "../../support/shell-words.js";
import { runSideBySide } from "../side-by-side.js";
import { compilerOf, type Inquiry, preambleOf } from "./inquiry.js";
import { needsOfLoneMain } from "./object-symbols.js";
import { arePlain } from "./plain-flags.js";
import { subjectOf } from "./subjects.js";

export interface Compiled {
  readonly inquiry: Inquiry;
  readonly folder: Bytes;
  readonly objects: readonly Bytes[];
}

export interface Link {
  readonly compiled: Compiled;
  /** See `needsOfLoneMain`. */
  readonly needs?: readonly Bytes[];
  result?: JobResult;
  /** Whether the program lies in the folder. If not, the object says all that it would. */
  hasProgram?: boolean;
}

const SILENT_SUCCESS: JobResult = { status: 0, stdout: "", stderr: "" };

export class Linker {
  private readonly known = new Map<Bytes, Link>();

  constructor(
    private readonly host: Host,
    private readonly scratch: Bytes,
    private readonly environment: Environment,
  ) {}

  /** Equal objects link equally, so the result may be that of another question. It is there after `run`. */
  plan(compiled: Compiled): Link {
    const { inquiry, folder, objects } = compiled;
    const command = linkCommand(inquiry, objects);
    if (inquiry.keepsProduct || command.includes(HERE) || command.includes(this.scratch)) return { compiled };
    const content = objects.map((name) => this.host.readFile(`${folder}/${name}`) ?? "").join("");
    const needs = objects.length === 1 && hasPlainCode(inquiry) ? needsOfLoneMain(content) : undefined;
    if (needs?.length === 0 && addsNothing(inquiry)) return { compiled, needs, result: SILENT_SUCCESS };
    return getOrCreate(this.known, `${command}\0${content}`, () => ({ compiled, needs }));
  }

  run(links: readonly Link[]): void {
    const due = unique(links).filter((link) => !link.result);
    let groups = [...groupBy(due, (link) => (mayShare(link) ? linkCommand(link.compiled.inquiry, []) : link)).values()];
    while (groups.length > 0) {
      const jobs = groups.map((group) => {
        const { inquiry, folder, objects } = (group[0] as Link).compiled;
        const others = group.slice(1).map(({ compiled }) => shellQuote(`${compiled.folder}/${compiled.objects[0]}`));
        const allowance = others.length > 0 ? ["-Wl,--allow-multiple-definition"] : [];
        return { folder, command: linkCommand(inquiry, [...allowance, ...objects, ...others]) };
      });
      const results = runSideBySide(this.host, jobs, this.environment);
      groups = groups.flatMap((group, index) => conclude(group, results[index] as JobResult));
    }
  }
}

/** Records what a link proves, and returns what must be linked again in smaller groups. */
function conclude(group: readonly Link[], result: JobResult): Link[][] {
  const [first, second] = group as [Link, Link?];
  const provesAll =
    result.status === 0 && result.stderr === "" && !usesOtherArchives(first.compiled.inquiry, filesReadBy(result));
  if (!second || provesAll) {
    for (const link of group) Object.assign(link, { result, hasProgram: !second });
    return [];
  }
  const isSuspect = ({ needs = [] }: Link): boolean => needs.some((name) => result.stderr.includes(`\`${name}'`));
  const [suspects, others] = [group.filter(isSuspect), group.filter((link) => !isSuspect(link))];
  if (suspects.length === 0 || others.length === 0) return group.map((link) => [link]);
  return [...suspects.map((link) => [link]), others];
}

export function linkCommand(inquiry: Inquiry, objects: readonly Bytes[]): Bytes {
  const { language = "", flags, libraries } = inquiry.question.link ?? {};
  const { command, userFlags, userLinkFlags } = compilerOf(inquiry, language);
  return `${preambleOf(inquiry)}${command} ${flags} ${userFlags} ${userLinkFlags} -Wl,-t ${objects.join(" ")} -o probe ${libraries}`;
}

/** From the trace that -t asks for. */
export function filesReadBy(link: JobResult | undefined): Bytes[] {
  const paths = [...(link?.stdout ?? "").matchAll(/(?:^|\()(\/[^()\n]+)/gm)].flatMap((match) => match[1] ?? []);
  return paths.filter((path) => !/\/probes\/\d+\/0\.o$/.test(path));
}

/** From a static library one program may pull in a member that another needs, and could not have had alone. */
export function usesOtherArchives({ compilers }: Inquiry, filesRead: readonly Bytes[]): boolean {
  const own = [...compilers.values()].flatMap((compiler) => compiler.identity.linkFolders);
  const isToolchains = (path: Bytes): boolean =>
    /^lib(gcc\w*|c|\w+_nonshared|pthread|dl|rt|util|clang_rt.*)\.a$/.test(basename(path)) &&
    (path.includes("/../") || own.includes(dirname(path)));
  return filesRead.some((path) => path.endsWith(".a") && !isToolchains(path));
}

function hasPlainCode(inquiry: Inquiry): boolean {
  const { sources, link } = inquiry.question;
  const { userFlags, userLinkFlags, identity } = compilerOf(inquiry, link?.language ?? "");
  return (
    identity.family === "GNU" &&
    identity.linker?.id === "GNU" &&
    identity.canLink &&
    identity.macros.has("__linux__") &&
    arePlain(...sources.map((source) => source.flags), link?.flags ?? "", userFlags, userLinkFlags)
  );
}

/** Whether a main() of ours that needs no symbol links, as the empty program of a working compiler does. */
function addsNothing({ question, exports }: Inquiry): boolean {
  return question.link?.libraries === "" && exports === "" && subjectOf(question) !== undefined;
}

/** Objects that offer only main() cannot help one another, so one link of them all shows that each would link. */
function mayShare({ needs, compiled }: Link): boolean {
  return needs !== undefined && !/-Wl,|-X/.test(compiled.inquiry.question.link?.libraries ?? "");
}

/** Whether a link will probably turn out to be needless. */
export function seemsToNeedNoLink(inquiry: Inquiry): boolean {
  const kind = subjectOf(inquiry.question)?.kind;
  return (kind === "headers" || kind === "size") && addsNothing(inquiry) && hasPlainCode(inquiry);
}
