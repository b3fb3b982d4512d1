// Collects the observations of one conversion. Whatever it is not sure of makes the conversion unrepeatable.
import type { Bytes } from "../../support/bytes.js";
import type {
  ClockReading,
  Environment,
  JobResult,
  ProcessRequest,
  ProcessResult,
  Witness,
} from "../../support/host.js";
import { absolute, isInside } from "../../support/paths.js";
import { cachePath } from "../../support/system/cache-folder.js";
import { PROBES_FOLDER } from "../../toolchain/probes/store.js";
import {
  changesFrom,
  type CompilerDescription,
  descriptionDigest,
  type Look,
  type Observations,
  type Query,
  resultDigest,
} from "./observations.js";

export class Journal implements Witness {
  /** What is in the scratch folder follows from the rest. */
  scratch: Bytes | undefined;
  private isRepeatable = true;
  private readonly cache: Bytes | undefined;
  private readonly looks = new Map<string, Look>();
  private readonly clock = new Map<string, ClockReading>();
  private readonly compilers: CompilerDescription[] = [];
  private readonly queries: Query[] = [];

  constructor(private readonly environment: Environment) {
    this.cache = cachePath(environment, PROBES_FOLDER);
  }

  /** Undefined when they do not account for the result. */
  get observations(): Observations | undefined {
    const { compilers, queries } = this;
    return this.isRepeatable
      ? { looks: [...this.looks.values()], clock: [...this.clock.values()], compilers, queries }
      : undefined;
  }

  /** Whether a look at this path is to be told to `sawLook`. */
  minds(path: Bytes): boolean {
    return this.isRepeatable && !this.isOurs(path);
  }

  sawLook(...look: Look): void {
    const [way, path, digest, most] = look;
    const key = `${way} ${most} ${path}`;
    const earlier = this.looks.get(key);
    // A file that changes during the conversion, or a device, which reading uses up.
    if (earlier ? earlier[2] !== digest : way === "content" && path.startsWith("/dev/")) this.sawUnrepeatable();
    if (!earlier) this.looks.set(key, most === undefined ? [way, path, digest] : look);
  }

  sawWrite(path: Bytes): void {
    if (!this.isOurs(path)) this.sawUnrepeatable();
  }

  /** `program` is the content of a check's. */
  sawProcess({ environment, ...request }: ProcessRequest, result: ProcessResult, program?: Bytes): void {
    if (request.kind === "compiler") return;
    const changes = changesFrom(this.environment, environment ?? this.environment);
    const argv = program === undefined ? request.argv : request.argv.with(0, "");
    const isInScratch = this.isOurs(request.cwd);
    const isKnown = request.kind === "query" || (program !== undefined && isInScratch);
    if (!isKnown || this.namesScratch([argv, request.input, changes, program])) return this.sawUnrepeatable();
    const cwd = isInScratch ? "/" : request.cwd;
    this.queries.push({ request: { ...request, argv, cwd }, program, changes, digest: resultDigest(result) });
  }

  sawClock(reading: ClockReading): void {
    this.clock.set(JSON.stringify(reading), reading);
  }

  sawCompiler(command: Bytes, environment: Environment, result: JobResult): void {
    const changes = changesFrom(this.environment, environment);
    if (this.namesScratch([command, changes])) this.sawUnrepeatable();
    this.compilers.push({ command, changes, digest: descriptionDigest(result) });
  }

  sawUnrepeatable(): void {
    this.isRepeatable = false;
  }

  private isOurs(path: Bytes): boolean {
    const { scratch, cache } = this;
    if (scratch === undefined || !isInside(scratch, path)) return cache !== undefined && isInside(cache, path);
    // A way through the scratch folder and out again cannot be taken once that is gone.
    if (path.includes("/..") && !isInside(scratch, absolute("/", path))) this.sawUnrepeatable();
    return true;
  }

  private namesScratch(values: readonly unknown[]): boolean {
    return this.scratch !== undefined && values.flat(2).join(" ").includes(this.scratch);
  }
}
