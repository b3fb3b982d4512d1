import type { Module } from "../../core/command.js";

export const CHECK_MODULES: readonly Module[] = [];
