import type { Bytes } from "../support/bytes.js";
import type { Slot } from "./model.js";

/**
 * Each result of string(LENGTH) for a text that starts with the source root, and by how much it exceeds the root's
 * own length. Projects cut that many characters off __FILE__, so the number changes when the project moves.
 */
export const SOURCE_PATH_LENGTHS: Slot<Map<Bytes, number>> = { create: () => new Map() };
