import { formatTime } from "../../support/builtins/timestamps.js";
import { Diagnostics } from "../../support/diagnostics.js";
import type { Host } from "../../support/host.js";
import { Scratch } from "../../support/system/scratch.js";
import { askCompiler } from "../../toolchain/identify.js";
import { descriptionDigest, LOOKS, type Observations, type Query, resultDigest, withChanges } from "./observations.js";

/**
 * Whether a conversion would see the same again. Queries come last and in their order, so none is run that the
 * conversion itself would not run.
 */
export function stillHold(host: Host, { looks, clock, compilers, queries }: Observations): boolean {
  return (
    looks.every(([way, path, digest, most]) => LOOKS[way](host, path, most) === digest) &&
    clock.every(({ format, utc, at = Date.now(), text }) => formatTime(at, format, utc) === text) &&
    compilers.every(({ command, changes, digest }) => {
      return descriptionDigest(askCompiler(host, command, withChanges(host.environment, changes))) === digest;
    }) &&
    // Without room for a check's program, it is for the conversion to say so.
    queries.every((query) => new Diagnostics().capture(() => answersTheSame(host, query)))
  );
}

function answersTheSame(host: Host, { request, program, changes, digest }: Query): boolean {
  const environment = withChanges(host.environment, changes);
  if (program === undefined) return resultDigest(host.run({ ...request, environment })) === digest;
  const scratch = new Scratch();
  try {
    const [path, cwd] = [`${scratch.path}/program`, `${scratch.path}/build`];
    host.writeFile(path, program, 0o755);
    host.makeDirectory(cwd);
    const result = host.run({ ...request, argv: request.argv.with(0, path), cwd, environment });
    return resultDigest(result) === digest && host.readDirectory(cwd)?.length === 0;
  } finally {
    scratch.dispose();
  }
}
