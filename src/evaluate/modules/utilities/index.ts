import type { Module } from "../../core/command.js";
import { externalProject } from "../fetching/external-project.js";
import { fetchContent } from "../fetching/fetch-content.js";
import { CMAKE_TOOL_MODULES } from "./cmake-tools.js";
import { dependentOption } from "./dependent-option.js";
import { exportHeader } from "./export-header.js";
import { featureSummary } from "./feature-summary.js";
import { findDependencyMacro, selectLibraryConfigurations } from "./find-helpers.js";
import { gnuInstallDirs } from "./gnu-install-dirs.js";
import { googleTest } from "./google-test.js";
import { packageConfigHelpers } from "./package-config-helpers.js";
import { printHelpers } from "./print-helpers.js";
import { SMALL_MODULES } from "./small-modules.js";
import { packageMessage, standardArgs } from "./standard-args.js";
import { writeBasicConfigVersionFile } from "./version-file.js";

export const UTILITY_MODULES: readonly Module[] = [
  ...CMAKE_TOOL_MODULES,
  dependentOption,
  exportHeader,
  externalProject,
  featureSummary,
  fetchContent,
  findDependencyMacro,
  gnuInstallDirs,
  googleTest,
  packageConfigHelpers,
  packageMessage,
  printHelpers,
  ...SMALL_MODULES,
  selectLibraryConfigurations,
  standardArgs,
  writeBasicConfigVersionFile,
];
