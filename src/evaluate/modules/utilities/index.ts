import type { Module } from "../../core/command.js";

export const UTILITY_MODULES: readonly Module[] = [];
