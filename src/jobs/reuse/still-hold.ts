import type { Host } from "../../support/host.js";
import { askCompiler } from "../../toolchain/identify.js";
import { descriptionDigest, LOOKS, type Observations, resultDigest, withChanges } from "./observations.js";

/**
 * Whether a conversion would see the same again. Programs come last and in their order, so none is run that the
 * conversion itself would not run.
 */
export function stillHold(host: Host, { looks, compilers, queries }: Observations): boolean {
  return (
    looks.every(([way, path, digest, most]) => LOOKS[way](host, path, most) === digest) &&
    queries.every(({ request, changes, digest }) => {
      return resultDigest(host.run({ ...request, environment: withChanges(host.environment, changes) })) === digest;
    }) &&
    compilers.every(({ command, changes, digest }) => {
      return descriptionDigest(askCompiler(host, command, withChanges(host.environment, changes))) === digest;
    })
  );
}
