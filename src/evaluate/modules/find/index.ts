import type { Module } from "../../core/command.js";

export const FIND_MODULES: readonly Module[] = [];
