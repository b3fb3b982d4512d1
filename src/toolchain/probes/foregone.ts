// The usual questions that are sure to fail, and so need no compiler: those about other systems' headers and flags.
import type { Bytes } from "../../support/bytes.js";
import { compilerOf, type Inquiry } from "./inquiry.js";
import { includeFoldersOf } from "./inputs.js";
import { arePlain } from "./plain-flags.js";

/** To GCC and Clang, one of MSVC's flags is the name of an input file. */
const MSVC_FLAG = /(?<=^| )\/[\w:-]+$/;

export function isSureToFail(inquiry: Inquiry, exists: (folder: Bytes, name: Bytes) => boolean): boolean {
  const [source, another] = inquiry.question.sources;
  if (!source || another || !("subject" in source) || inquiry.exports !== "") return false;
  const { identity, userFlags } = compilerOf(inquiry, source.language);
  if (!arePlain(source.flags.replace(MSVC_FLAG, ""), userFlags)) return false;
  const file = MSVC_FLAG.exec(source.flags)?.[0];
  if (file !== undefined && inquiry.question.link && !exists("/", file)) return true;
  if (identity.frameworkFolders.length > 0 || identity.includeFolders.length === 0) return false;
  const folders = includeFoldersOf(inquiry);
  return source.subject.headers.some(
    (name) => /^[\w/.+-]+$/.test(name) && !name.includes("..") && !folders.some((folder) => exists(folder, name)),
  );
}
