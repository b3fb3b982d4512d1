// Tells the resolver what came from a .pc file, so that the Makefile calls pkg-config for it or owns up to its paths.
import { OUTSIDE } from "../../../../model/outside.js";
import type { Bytes } from "../../../../support/bytes.js";
import { absolute, basename } from "../../../../support/paths.js";
import type { Interpreter } from "../../../core/interpreter.js";
import { recordPkgConfigUse } from "../../../modules/find/pkg-config.js";
import type { Flags } from "./flags.js";
import { namesFile } from "./lookup.js";

/** An absolute path that is a word, follows an option, or follows a comma or an equals sign. */
const PATH_IN_FLAG = /(?:^(?:-[A-Za-z]+)?|[,=])(\/[^,]+)/g;

/** `label` is what the package's settings are named after. */
export function recordPackage(cmake: Interpreter, module: Bytes, flags: readonly Flags[], label = module): void {
  const { findings } = cmake.model.state(OUTSIDE);
  const { origin } = cmake;
  const name = basename(label).replace(/\.pc$/, "");
  const record = (kind: "folder" | "file", words: readonly Bytes[]): void => {
    const written = words.flatMap((word) => [...word.matchAll(PATH_IN_FLAG)].flatMap((match) => match[1] ?? []));
    // Some paths reach the Makefile as they were written, and others without their dots and doubled slashes.
    for (const path of new Set(written.flatMap((each) => [each, absolute("/", each)])))
      findings.push({ kind, path, variable: name, package: name, wasGiven: false, origin });
  };
  for (const { folders, options } of flags) {
    record("folder", folders);
    record("file", options);
  }

  if (!namesFile(module)) recordPkgConfigUse(cmake, { name, modules: [module], askedBy: "project" });
}
