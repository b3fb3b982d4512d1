// Keeps an evaluation that would never end, or would exhaust the memory, from doing so.
import { getHeapStatistics } from "node:v8";
import { fail } from "../../support/diagnostics.js";
import { LIMITS } from "../../support/limits.js";

const CHECK_EVERY_MS = 50;
const LOOK_FOR_LOOP = { help: "look for a loop whose condition never changes" };

/** Up to this depth the stack is far from full. */
const SHALLOW = 20;
/** As arguments, these take 128 KiB of the stack. */
const STACK_RESERVE = { length: 16_384 };

export class Budget {
  /** How many commands are running inside one another. */
  depth = 0;
  private reserve: unknown[] | undefined;
  private readonly startedMs = process.uptime() * 1000;
  private readonly startedCpu = process.cpuUsage();
  private nextCheckMs = this.startedMs + CHECK_EVERY_MS;

  constructor(private readonly seconds: number = LIMITS.evaluationSeconds) {}

  /**
   * Throws the engine's own error while there is still room. At the very end of the stack an overflow can take any
   * form: an error that a command mistakes for its own, or a crash of V8's compiler of regular expressions.
   */
  checkStack(): void {
    if (this.depth > SHALLOW) Reflect.apply(Boolean, undefined, (this.reserve ??= Array.from(STACK_RESERVE)));
  }

  /** Called before each command. Only processor time counts, so a busy machine or a slow compiler costs nothing. */
  spend(): void {
    const now = process.uptime() * 1000;
    if (now < this.nextCheckMs) return;
    this.nextCheckMs = now + CHECK_EVERY_MS;
    const { user, system } = process.cpuUsage(this.startedCpu);
    // Processor time is that of all threads, so it can run ahead of the clock.
    if (Math.min((user + system) / 1e6, (now - this.startedMs) / 1e3) > this.seconds) {
      fail("limit", `evaluation was still going after ${this.seconds} seconds`, LOOK_FOR_LOOP);
    }
    const heap = getHeapStatistics();
    if (heap.used_heap_size > heap.heap_size_limit * 0.6)
      fail("limit", "evaluation is running out of memory", LOOK_FOR_LOOP);
  }
}

export function checkIterations(count: number): void {
  if (count > LIMITS.iterations) fail("limit", `this loop runs more than ${LIMITS.iterations} times`, LOOK_FOR_LOOP);
}
