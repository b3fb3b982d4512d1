import { Policies } from "../../model/policies.js";
import { fail } from "../../support/diagnostics.js";

interface Level {
  policies: Policies;
  /** A function's level is weak: a change inside it also reaches the caller. */
  readonly weak: boolean;
  readonly pushedByProject: boolean;
}

export class PolicyStack {
  private readonly levels: [Level, ...Level[]] = [{ policies: new Policies(), weak: false, pushedByProject: false }];

  get current(): Policies {
    return this.top.policies;
  }

  /** The settings one level out: the caller's, inside a function. */
  get outer(): Policies {
    return (this.levels.at(-2) ?? this.top).policies;
  }

  change(update: (policies: Policies) => Policies): void {
    for (const level of this.levels.toReversed()) {
      level.policies = update(level.policies);
      if (!level.weak) return;
    }
  }

  push(): void {
    this.levels.push({ policies: this.current, weak: false, pushedByProject: true });
  }

  pop(): void {
    if (!this.top.pushedByProject) fail("policy-stack", "cmake_policy(POP) has no matching PUSH");
    this.levels.pop();
  }

  /** Runs `work` with its own policy settings, as for an included file or a subdirectory. */
  isolated<T>(work: () => T): T {
    return this.within({ policies: this.current, weak: false, pushedByProject: false }, work);
  }

  /** Runs the body of a function or macro under the policies of its definition. */
  recorded<T>(policies: Policies, work: () => T): T {
    return this.within({ policies, weak: true, pushedByProject: false }, work);
  }

  private get top(): Level {
    return this.levels.at(-1) ?? this.levels[0];
  }

  private within<T>(level: Level, work: () => T): T {
    const depth = this.levels.length;
    this.levels.push(level);
    try {
      const result = work();
      if (this.top !== level) fail("policy-stack", "cmake_policy(PUSH) has no matching POP");
      return result;
    } finally {
      this.levels.length = depth;
    }
  }
}
