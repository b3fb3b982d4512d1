// Fetched sources are saved beside the Makefile, so that building needs no network and converting again no download.
import type { Slot } from "../../../model/model.js";
import { OUTSIDE } from "../../../model/outside.js";
import { hashOf } from "../../../support/builtins/hashes.js";
import { type Bytes, lowerCase } from "../../../support/bytes.js";
import { fail } from "../../../support/diagnostics.js";
import type { Interpreter } from "../../core/interpreter.js";
import type { Details } from "./details.js";
import { copyTree, download, runStep } from "./download.js";

/** The folder of helpers that an earlier conversion may have written. A job that writes elsewhere says so here. */
export const EARLIER_SUPPORT: Slot<{ folder?: Bytes }> = { create: () => ({}) };

const SOURCE_KEYWORDS = ["URL", "GIT_REPOSITORY", "SVN_REPOSITORY", "HG_REPOSITORY", "CVS_REPOSITORY"];
const IDENTIFYING = [
  ...SOURCE_KEYWORDS,
  "GIT_TAG",
  "GIT_SUBMODULES",
  "URL_HASH",
  "URL_MD5",
  "DOWNLOAD_NAME",
  "DOWNLOAD_NO_EXTRACT",
  "DOWNLOAD_COMMAND",
  "PATCH_COMMAND",
];
const RECEIPT = ".cmake2make-fetched";

export function namesDownload(details: Details): boolean {
  const commands = details.commands("DOWNLOAD");
  return commands ? commands.length > 0 : SOURCE_KEYWORDS.some((keyword) => details.has(keyword));
}

/** What was asked for, as a digest: a URL may hold a password. The project's own place does not count. */
function receiptFor(cmake: Interpreter, details: Details): Bytes {
  const words = IDENTIFYING.flatMap((keyword) => [keyword, ...details.list(keyword)]).join("\n");
  const { scratch } = cmake.session.options;
  const portable = words
    .replaceAll(scratch, "")
    .replaceAll(cmake.model.root.sourceFolder, "")
    .replace(/^\/\S*\/bin\//gm, "");
  return `cmake2make fetched 1\n${hashOf("SHA256", portable)}\n`;
}

/** The folder that holds the sources, patched: from earlier in this run, from an earlier conversion, or fetched now. */
export function vendor(cmake: Interpreter, name: Bytes, details: Details): Bytes {
  const { host, session, model } = cmake;
  const savedAs = `deps/${lowerCase(name).replace(/[^\w+-]/g, "_")}`;
  const receipt = receiptFor(cmake, details);
  const folder = `${session.options.scratch}/fetched/${hashOf("SHA256", receipt).slice(0, 8)}/${savedAs}`;
  const saved = `${session.state(EARLIER_SUPPORT).folder ?? `${model.root.sourceFolder}/make-support`}/${savedAs}`;
  model.state(OUTSIDE).fetched.set(folder, savedAs);
  if (host.readFile(`${folder}/${RECEIPT}`) === receipt) return folder;
  host.remove(folder);
  if (host.readFile(`${saved}/${RECEIPT}`) === receipt) copyTree(host, saved, folder);
  else if (session.options.mayFetch) {
    download(cmake, details, folder);
    runStep(cmake, details.commands("PATCH") ?? [], folder);
    host.writeFile(`${folder}/${RECEIPT}`, receipt);
  } else {
    const source = SOURCE_KEYWORDS.flatMap((keyword) => details.list(keyword))[0];
    fail(
      "needs-fetch",
      `${name} has to be downloaded${source === undefined ? "" : ` from ${source.replace(/\/\/[^/]*@/, "//")}`}`,
      {
        help: `allow that with --fetch, which saves it in make-support/${savedAs}; for FetchContent, -D FETCHCONTENT_SOURCE_DIR_${name.toUpperCase()}=FOLDER names a copy`,
      },
    );
  }
  return folder;
}
