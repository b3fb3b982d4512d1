import type { Word } from "../../ir/commands.js";
import { below, type Text } from "../../ir/text.js";
import { isKnown, type Site, textOf, type Translation } from "../call.js";
import { unsupported } from "../unsupported.js";

const ENDINGS: Readonly<Record<string, RegExp>> = { z: /gz$/, j: /bz2$/, J: /xz$/ };

export const tar: Translation = ([letters, archive, ...rest], site) => {
  if (!isKnown(letters) || archive === undefined) return unsupported("this form of cmake -E tar");
  const [action, ...others] = letters.match(/[cxt]/g) ?? [];
  if (!action || others.length > 0 || /[^-cxtvfzjJ]/.test(letters)) return unsupported(`cmake -E tar ${letters}`);
  const options: Word[] = [];
  const members: Word[] = [];
  let takesOptions = true;
  for (const word of rest) {
    if (!takesOptions || !textOf(word).startsWith("--")) members.push(action === "c" ? memberName(word, site) : word);
    else if (word === "--") takesOptions = false;
    else if (word === "--touch") options.push("-m");
    else if (isKnown(word) && word.startsWith("--files-from=")) options.push("-T", word.slice("--files-from=".length));
    else if (!/^--format=(gnutar|paxr?)$/.test(textOf(word))) unsupported(`cmake -E tar ${textOf(word)}`);
  }
  const verbose = letters.includes("v") ? "v" : "";
  if (action !== "c" && /\.(zip|jar|whl|7z)["']?$/i.test(textOf(archive))) {
    if (action === "t" || rest.length > 0 || textOf(archive).includes(".7z")) unsupported("this use of a zip archive");
    return ["unzip", verbose ? "-o" : "-oq", archive];
  }
  // When reading, cmake goes by the content and not by the letters. So does tar, but busybox's not for a tiny file.
  const letter = /[zjJ]/.exec(letters)?.[0] ?? "";
  const compression = action === "c" || ENDINGS[letter]?.test(textOf(archive)) ? letter : "";
  const guard = members.some((member) => textOf(member).startsWith("-")) ? ["--"] : [];
  return ["tar", `-${action}${verbose}${compression}f`, archive, ...options, ...guard, ...members];
};

/** cmake stores a whole path relative to the working directory. */
function memberName(word: Word, { folder }: Site): Word {
  const text: Text = textOf(word);
  if (/^[\0-!#-.0-\xff]/.test(text)) return word;
  const inside = isKnown(word) && folder ? below(folder, word) : undefined;
  return inside === undefined ? unsupported("cmake -E tar with a path outside the working directory") : inside || ".";
}
