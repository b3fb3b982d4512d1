// Which questions one build can answer together, and what a failure of that build says about each.
import type { Bytes } from "../../support/bytes.js";
import { unique } from "../../support/collections.js";
import type { Question, Subject } from "../../support/question.js";
import type { Build } from "./build.js";
import type { Inquiry } from "./inquiry.js";
import { usesOtherArchives } from "./linking.js";
import { isRefuted, isSelfContained, isSuspected, programAbout, subjectOf } from "./subjects.js";

export interface Grouping {
  /** What is left of a question without the part in which members of a group differ; undefined if it cannot join one. */
  commonPart(question: Question): Question | undefined;
  /** Where not all that have a common part can be asked together. */
  divide?(members: readonly Inquiry[]): Inquiry[][];
  /** A question that succeeds only if each of these would. */
  together(common: Question, members: readonly Question[]): Question;
  /** Whether the build answers for all members. */
  provesAll(build: Build, first: Inquiry): boolean;
  /** Whether it shows that this member fails. */
  refutes(build: Build, member: Question): boolean;
  /** Only a hint where to split. */
  suspects(build: Build, member: Question): boolean;
}

/** Functions, variables, symbols or sizes, in one program. */
const NAMES: Grouping = {
  commonPart(question) {
    const subject = subjectOf(question);
    if (!subject || !isSelfContained(subject) || question.sources.length > 1) return undefined;
    return withSubject(question, { ...subject, name: "" });
  },
  together(common, members) {
    const subjects = members.flatMap((member) => subjectOf(member) ?? []);
    const sources = common.sources.map(({ language, flags }) => {
      const name = language === "CXX" ? "src.cxx" : "src.c";
      return { language, flags, name, content: programAbout(subjects, language) };
    });
    return { ...common, sources };
  },
  provesAll: (build, first) => build.built && !usesOtherArchives(first, build.linkerRead),
  refutes: (build, member) => !build.built && isRefuted(subjectOf(member) as Subject, build.output),
  suspects: (build, member) => isSuspected(subjectOf(member) as Subject, build.output),
};

/**
 * Headers, where each list goes on from the one before. If the longest compiles in silence and brings no symbol, the
 * compiler got through the shorter ones on its way. Lists that merely overlap prove nothing of one another.
 */
const HEADER_CHAINS: Grouping = {
  commonPart(question) {
    const subject = subjectOf(question);
    // Under -Werror a short list may fail for something unused, which a later header uses.
    const isStrict = /-Werror( |$|=unused)|-pedantic-errors/.test(question.sources[0]?.flags ?? "");
    if (subject?.kind !== "headers" || subject.headers.length === 0 || isStrict) return undefined;
    return question.sources.length === 1 ? withSubject(question, { ...subject, headers: [] }) : undefined;
  },
  divide(members) {
    const chains: Inquiry[][] = [];
    const headersOf = ({ question }: Inquiry): readonly Bytes[] => subjectOf(question)?.headers ?? [];
    for (const member of members.toSorted((a, b) => headersOf(b).length - headersOf(a).length)) {
      const isStartOf = ([longest]: Inquiry[]): boolean =>
        headersOf(member).every((header, index) => header === headersOf(longest as Inquiry)[index]);
      const chain = chains.find(isStartOf);
      if (chain) chain.push(member);
      else chains.push([member]);
    }
    return chains;
  },
  together: (_, [longest]) => longest as Question,
  provesAll: (build, { compilers }) =>
    build.built && build.output === "" && build.isBare() && [...compilers.values()].every((one) => !one.userFlags),
  refutes: () => false,
  suspects: () => false,
};

function withSubject(question: Question, subject: Subject): Question {
  return { ...question, sources: question.sources.map((source) => ({ ...source, subject })) };
}

/**
 * A flag that can only add warnings. Not so one that takes warnings away or lowers a level, and not those that GCC
 * complains of unless another is given: -Wformat-security needs -Wformat, which -Wall brings.
 */
const PLAIN_WARNING = /(?<=^| )-W(?!no-|error|format|all|most|everything)[a-z][a-z\d+-]+(?: |$)/g;

function warningsOf({ sources }: Question): Bytes[] {
  return sources.flatMap((source) => source.flags.match(PLAIN_WARNING) ?? []).map((flag) => flag.trimEnd());
}

function withFlags(question: Question, change: (flags: Bytes) => Bytes): Question {
  return { ...question, sources: question.sources.map((source) => ({ ...source, flags: change(source.flags) })) };
}

/** Warning flags on an empty program: if the compiler takes all of them in silence, it takes any few. */
const WARNINGS: Grouping = {
  commonPart(question) {
    const subject = subjectOf(question);
    const isEmptyProgram = subject?.kind === "headers" && subject.headers.length === 0;
    const hasOnlyWords = !/['"\\`$]|-X|-flto/.test(question.sources[0]?.flags ?? "");
    if (!isEmptyProgram || !hasOnlyWords || question.sources.length > 1) return undefined;
    return withFlags(question, (flags) => flags.replace(PLAIN_WARNING, "").trimEnd());
  },
  together: (common, members) =>
    withFlags(common, (flags) => [flags, ...unique(members.flatMap(warningsOf))].join(" ")),
  provesAll: (build) => build.built && build.output === "",
  refutes: (build, member) =>
    !build.built &&
    warningsOf(member).some((flag) => build.output.includes(`error: unrecognized command-line option '${flag}'`)),
  suspects: (build, member) => warningsOf(member).some((flag) => build.output.includes(`'${flag}'`)),
};

export const GROUPINGS: readonly Grouping[] = [NAMES, HEADER_CHAINS, WARNINGS];
