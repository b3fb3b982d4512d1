import type { Module } from "../../core/command.js";
import { CAPABILITY_MODULES } from "./capabilities.js";
import { checkState } from "./check-state.js";
import { FLAG_MODULES } from "./flags.js";
import { NAME_MODULES } from "./names.js";
import { SOURCE_MODULES } from "./sources.js";
import { findThreads } from "./threads.js";
import { TYPE_MODULES } from "./types.js";

export const CHECK_MODULES: readonly Module[] = [
  ...NAME_MODULES,
  ...TYPE_MODULES,
  ...SOURCE_MODULES,
  ...FLAG_MODULES,
  ...CAPABILITY_MODULES,
  checkState,
  findThreads,
];
