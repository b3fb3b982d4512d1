import type { Module } from "../../core/command.js";
import { CAPABILITY_MODULES } from "./capabilities.js";
import { checkState } from "./check-state.js";
import { FLAG_MODULES } from "./flags.js";
import { NAME_MODULES } from "./names.js";
import { SOURCE_MODULES } from "./sources.js";
import { findThreads } from "./threads.js";
import { TYPE_MODULES } from "./types.js";

const GUARDED = [...NAME_MODULES, ...TYPE_MODULES, ...SOURCE_MODULES, checkState];

export const CHECK_MODULES: readonly Module[] = [
  ...GUARDED.map((module) => ({ ...module, isGuarded: true })),
  ...FLAG_MODULES,
  ...CAPABILITY_MODULES,
  findThreads,
];
