// A conversion that would see all that an earlier one saw takes that one's draft, and evaluates nothing.
import { machine, release, type } from "node:os";
import { hashOf } from "../../support/builtins/hashes.js";
import { fromUnicode, toUnicode } from "../../support/bytes.js";
import type { Host } from "../../support/host.js";
import { CacheFolder } from "../../support/system/cache-folder.js";
import type { Draft, DraftRequest } from "../draft.js";
import { hasErrors } from "../messages.js";
import { Journal } from "./journal.js";
import type { Observations } from "./observations.js";
import { stillHold } from "./still-hold.js";

/** Records need no format of their own: each is read only by the build of cmake2make that wrote it. */
const FOLDER = "conversions";
/** Of the key, in a record's name. So there are at most 256, and a new one may displace an old one. */
const NAME_DIGITS = 2;
/** A record holds the project's text. */
const PRIVATE = 0o600;

interface Kept {
  readonly key: string;
  readonly observations: Observations;
  readonly printed: readonly (readonly ["stdout" | "stderr", string])[];
  readonly draft: Draft;
}

export async function keptOrFresh(
  host: Host,
  build: string,
  request: DraftRequest,
  makeDraft: (request: DraftRequest) => Promise<Draft>,
): Promise<Draft> {
  const { options } = request;
  const folder = new CacheFolder(host, FOLDER);
  const key = keyOf(host, build, request);
  const name = key.slice(0, NAME_DIGITS);
  const text = folder.read(name);
  const kept = text?.startsWith(`{"key":"${key}"`) ? (JSON.parse(toUnicode(text)) as Kept) : undefined;
  if (kept && stillHold(host, kept.observations)) {
    options.onProgress?.("nothing has changed since an earlier conversion, whose result is used");
    for (const [stream, line] of kept.printed) options.onPrint?.(stream, line);
    return kept.draft;
  }

  const journal = new Journal(host.environment);
  const printed: Kept["printed"][number][] = [];
  const onPrint = (stream: "stdout" | "stderr", line: string): void => {
    printed.push([stream, line]);
    options.onPrint?.(stream, line);
  };
  const draft = await makeDraft({ ...request, options: { ...options, onPrint }, journal });
  const { observations } = journal;
  if (observations && !hasErrors(draft.messages)) {
    folder.write(name, fromUnicode(JSON.stringify({ key, observations, printed, draft } satisfies Kept)), PRIVATE);
  }
  return draft;
}

/** All that a conversion is given. What is done with its draft afterwards does not count. */
function keyOf({ environment }: Host, build: string, { options, ...request }: DraftRequest): string {
  const shaping = { ...options, mode: "", patch: "", patchRoot: "", force: "", strict: "" };
  const system = [process.version, type(), release(), machine(), process.cwd(), process.umask(), process.getuid?.()];
  return hashOf("SHA256", fromUnicode(JSON.stringify([build, shaping, request, system, [...environment].sort()])));
}
