// Running programs against the clock.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { performance } from "node:perf_hooks";

export class CommandFailed extends Error {}

/** Runs a program to its end, and gives the milliseconds that took. */
export function run([program, ...args], { cwd, env } = {}) {
  const settings = { cwd, env: { ...process.env, ...env }, stdio: ["ignore", "ignore", "pipe"], maxBuffer: Infinity };
  const start = performance.now();
  const { status, stderr, error } = spawnSync(program, args, settings);
  const milliseconds = performance.now() - start;
  if (status !== 0) {
    const reason = error?.message ?? stderr.toString().slice(-2000);
    throw new CommandFailed(`${[program, ...args].join(" ")} failed:\n${reason}`);
  }
  return { milliseconds };
}

/** The first line that a program prints for --version, or undefined if it is not installed. */
export function versionOf(program) {
  const { status, stdout } = spawnSync(program, ["--version"], { encoding: "utf8" });
  return status === 0 ? stdout.split("\n")[0] : undefined;
}

export const MEASURES_MEMORY = versionOf("time")?.includes("GNU") ?? false;

/** Like `run`, and also gives the peak memory of the largest process, which GNU time writes to the file `record`. */
export function runWithMemory(command, record, settings) {
  if (!MEASURES_MEMORY) return run(command, settings);
  const { milliseconds } = run(["time", "-f", "%M", "-o", record, ...command], settings);
  return { milliseconds, kibibytes: Number(readFileSync(record, "utf8")) };
}

/** Calls the contenders in turn, so that a change in the machine's load falls on all of them alike. */
export function inTurn(runs, contenders) {
  const names = Object.keys(contenders);
  const rounds = Array.from({ length: runs }, () => names.map((name) => contenders[name]()));
  return Object.fromEntries(names.map((name, index) => [name, summarise(rounds.map((round) => round[index]))]));
}

function summarise(samples) {
  return {
    milliseconds: median(samples.map(({ milliseconds }) => milliseconds)),
    kibibytes: Math.max(...samples.map(({ kibibytes = NaN }) => kibibytes)),
  };
}

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

export function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}
