// The make back end: build graphs in, one Makefile and its support files out.
export { type MakeOutput, MakefileWriter } from "./makefile-writer.js";
export { digestOf, MANIFEST, readManifest, readMark } from "./finishing/mark.js";
export { SETTING_NAMES } from "./finishing/name-clashes.js";
export { SUPPORT_FOLDER } from "./text/spelling.js";
