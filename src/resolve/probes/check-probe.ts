// One check, freed of this machine's paths.
import type { Word } from "../../ir/commands.js";
import type { CheckProbe, ProbeUnit } from "../../ir/probes.js";
import { hasHoles } from "../../ir/text.js";
import type { Check } from "../../model/probes.js";
import type { Bytes } from "../../support/bytes.js";
import { basename, dirname } from "../../support/paths.js";
import type { ProbeSource } from "../../support/question.js";
import { splitShellWords } from "../../support/shell-words.js";
import { splitList } from "../../support/values.js";
import type { Resolution } from "../context.js";

export function checkProbe(resolution: Resolution, check: Check, isAssumed: boolean): CheckProbe {
  const { name, question, results, origin } = check;
  const { link } = question;
  return {
    kind: "check",
    name: check.templates.size > 0 ? name : withoutPaths(resolution, name),
    isAssumed,
    origin,
    results,
    sources: question.sources.map((source) => unitOf(resolution, source)),
    link: link && {
      language: link.language,
      flags: wordsOf(resolution, link.flags),
      libraries: wordsOf(resolution, link.libraries).map((word) => byName(resolution, link.language, word)),
    },
    // grep reads a line at a time.
    rejects: (check.rejects ?? []).map((pattern) => pattern.replaceAll("[^\n]", ".").replaceAll("\n", "")),
    ...runAndAnswer(resolution, check),
  };
}

/** Projects name a check after its flag, and a flag such as -ffile-prefix-map holds a path of this machine. */
function withoutPaths({ anchors: { roots } }: Resolution, name: Bytes): Bytes {
  const spelled = (path: Bytes): RegExp => new RegExp(path.replace(/[^A-Za-z0-9]/g, "."), "gi");
  return name.replace(spelled(roots.build), "BUILD").replace(spelled(roots.source), "SOURCE");
}

export function wordsOf({ anchors }: Resolution, text: Bytes): Word[] {
  if (/`|\$\(|"\$here"/.test(text)) return [{ shell: anchors.lift(text) }];
  // What still names scratch space is the shadow of the source tree, from which this check read nothing.
  return splitShellWords(text)
    .map(anchors.lift)
    .filter((word) => !word.startsWith(`-I${anchors.roots.scratch}/`));
}

/** A library in a folder that the linker searches anyway may lie elsewhere on another machine. */
function byName({ model }: Resolution, language: Bytes, word: Word): Word {
  if (typeof word !== "string") return word;
  const name = /^lib(.+)\.(so|dylib|tbd)$/.exec(basename(word))?.[1];
  const searched = splitList(model.root.variables.get(`CMAKE_${language}_IMPLICIT_LINK_DIRECTORIES`));
  return name && searched.includes(dirname(word)) ? `-l${name}` : word;
}

function unitOf(resolution: Resolution, source: ProbeSource): ProbeUnit {
  const { lift } = resolution.anchors;
  const unit = { language: source.language, flags: wordsOf(resolution, source.flags) };
  if ("subject" in source) return { ...unit, subject: source.subject };
  if ("content" in source) return { ...unit, name: source.name, content: lift(source.content) };
  // The file mostly lies among the CMake files, which may go; so keep a copy, unless it needs its neighbours.
  const content = resolution.host.readFile(source.path);
  return content === undefined || /include\s*"|\0/.test(content)
    ? { ...unit, path: lift(source.path) }
    : { ...unit, name: basename(source.path), content };
}

function runAndAnswer({ anchors }: Resolution, { run, answer }: Check): Pick<CheckProbe, "run" | "answer"> {
  if (!run) return { answer };
  const args = run.args.map(anchors.lift);
  // A shell cannot tell these exit codes from signals.
  const status = answer.replace(/^exit (129|1[3-5]\d)$/, "exit FAILED_TO_RUN");
  const showsOutput = run.reports === "output" && answer.startsWith("exit") && !hasHoles(anchors.lift(run.output));
  if (showsOutput)
    return { run: { reports: "output", args }, answer: `${status}: ${run.output.replace(/[\n\0]/g, " ")}` };
  return { run: { reports: run.reports === "success" ? "success" : "status", args }, answer: status };
}
