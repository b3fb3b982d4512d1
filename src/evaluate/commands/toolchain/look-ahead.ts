// Checks come one at a time, but are far cheaper many at a time. So evaluation goes on with a guess, and the
// questions are asked together later. If any guess was wrong, the evaluation is thrown away and done again.
import type { Bytes } from "../../../support/bytes.js";
import { getOrCreate } from "../../../support/collections.js";
import { Diagnostics, ProjectError } from "../../../support/diagnostics.js";
import type { Inquiry } from "../../../toolchain/probes/inquiry.js";
import { type Answer, Prober } from "../../../toolchain/probes/prober.js";
import type { Session } from "../../core/session.js";

/** A project with no more questions than this should learn of a wrong guess before it has evaluated all its folders. */
const FEW_QUESTIONS = 2;
/** After so many folders without a question, the checks are probably over. */
const QUIET_FOLDERS = 3;
/** So many that they should not be asked while the first guesses, which often choose their flags, may be wrong. */
const MANY_QUESTIONS = 30;
/** A wrong guess may keep a loop from ending. */
const MOST_GUESSES = 400;
/** A project whose questions differ on every pass would never finish. */
const MOST_PASSES = 12;

interface Guess {
  readonly name: Bytes;
  readonly inquiry: Inquiry;
  readonly namesBuildFolder?: boolean;
  readonly holdsFor: (answer: Answer) => boolean;
}

class WrongGuess extends Error {}

const LOOK_AHEADS = new WeakMap<Session, LookAhead>();

export function lookAheadOf(session: Session): LookAhead {
  return getOrCreate(LOOK_AHEADS, session, () => new LookAhead(new Prober(session.machine, session.options.scratch)));
}

class LookAhead {
  private guesses: Guess[] = [];
  /** The last answer under each variable's name: the best guess when the same check comes with other flags. */
  private readonly lastAnswers = new Map<Bytes, Answer>();
  private unknownSoFar = 0;
  private quietFolders = 0;
  private mayGuess = false;
  private held: (() => void)[] = [];
  /** How many messages this pass has made, and how many of them an earlier pass has shown already. */
  private messages = { made: 0, shown: 0 };

  constructor(private readonly prober: Prober) {}

  /** Holds back a message that may rest on a guess, and shows none twice. */
  whenCertain(show: () => void): void {
    if (this.guesses.length > 0) this.held.push(show);
    else if (++this.messages.made > this.messages.shown) show();
  }

  /** Whether a question that still waits names the build folder, whose files must then stay as they are. */
  get looksAtBuildFolder(): boolean {
    return this.guesses.some((guess) => guess.namesBuildFolder);
  }

  /** Finds a wrong guess before more work rests on it, if the answers are ready or no more questions seem to come. */
  enteringFolder(): void {
    const isUnderWay = ({ inquiry }: Guess): boolean => this.prober.isUnderWay(inquiry);
    const areReady = this.unknownSoFar <= FEW_QUESTIONS && !this.guesses.some(isUnderWay);
    if (areReady || (++this.quietFolders >= QUIET_FOLDERS && this.guesses.length > 1)) this.settle();
  }

  /** Runs `pass` until it has rested on no wrong guess. Each pass must start from nothing. */
  repeat<Result>(diagnostics: Diagnostics, pass: (diagnostics: Diagnostics) => Result): Result {
    for (let passes = 0, shown = 0; ; passes++, shown = Math.max(shown, this.messages.made)) {
      this.mayGuess = passes < MOST_PASSES;
      this.messages = { made: 0, shown };
      let found = new Diagnostics();
      try {
        return this.settled(() => pass(found));
      } catch (error) {
        if (!(error instanceof WrongGuess)) throw error;
        found = new Diagnostics();
      } finally {
        this.mayGuess = false;
        for (const diagnostic of found.all) diagnostics.add(diagnostic);
      }
    }
  }

  /** What `read` makes of the answer, or of a guess at it. Without `guess` the answer is a real one. */
  ask<Reading>(name: Bytes, inquiry: Inquiry, read: (answer: Answer) => Reading, guess?: () => Answer): Reading {
    const known = this.prober.recall(inquiry);
    if (known) {
      this.lastAnswers.set(name, known);
      return read(known);
    }
    this.unknownSoFar++;
    this.quietFolders = 0;
    if (!guess || !this.mayGuess || this.guesses.length >= MOST_GUESSES) {
      this.guesses.push({ name, inquiry, holdsFor: () => true });
      return read(this.settle().at(-1) as Answer);
    }
    // The other cores are idle while the evaluation goes on.
    if (this.guesses.length === 0) this.prober.start(inquiry);
    const reading = read(this.lastAnswers.get(name) ?? guess());
    this.guesses.push({
      name,
      inquiry,
      namesBuildFolder: this.prober.isVolatile(inquiry),
      holdsFor: (answer) => JSON.stringify(read(answer)) === JSON.stringify(reading),
    });
    return reading;
  }

  /** Asks all open questions. Call it before doing anything that cannot be taken back. */
  settle(): Answer[] {
    const { guesses, held } = this;
    this.guesses = [];
    this.held = [];
    const hasNoAnswerYet = guesses.length === this.unknownSoFar;
    if (hasNoAnswerYet && guesses.length >= MANY_QUESTIONS) this.check(guesses.slice(0, FEW_QUESTIONS));
    const answers = this.check(guesses);
    for (const show of held) this.whenCertain(show);
    return answers;
  }

  private check(guesses: readonly Guess[]): Answer[] {
    const answers = this.prober.answer(guesses.map((guess) => guess.inquiry));
    const wrong = guesses.filter(({ name, holdsFor }, index) => {
      const answer = answers[index] as Answer;
      this.lastAnswers.set(name, answer);
      return !holdsFor(answer);
    });
    if (wrong.length > 0) throw new WrongGuess();
    return answers;
  }

  /** An error may come of a wrong guess too. */
  private settled<Result>(work: () => Result): Result {
    try {
      const result = work();
      this.settle();
      return result;
    } catch (error) {
      if (error instanceof ProjectError) this.settle();
      throw error;
    }
  }
}
