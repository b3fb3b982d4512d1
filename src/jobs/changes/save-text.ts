import { fromUnicode } from "../../support/bytes.js";
import { SystemHost } from "../../support/system/system-host.js";
import type { Message } from "../messages.js";
import { absolutePath } from "../options.js";
import { collecting } from "../collecting.js";
import { planChanges } from "./change-set.js";
import { writeChanges } from "./write-changes.js";

/** Writes a file such as a report, whole or not at all, and gives the errors. */
export async function saveText(file: string, text: string): Promise<Message[]> {
  const host = new SystemHost();
  const wanted = { path: absolutePath(file), content: fromUnicode(text) };
  const run = await collecting({ source: absolutePath(".") }, () => writeChanges(host, planChanges(host, [wanted])));
  return run.messages;
}
