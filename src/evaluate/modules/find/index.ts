import type { Module } from "../../core/command.js";
import { curses } from "./curses.js";
import { doxygen } from "./doxygen.js";
import { gtest } from "./gtest.js";
import { LIBC_PART_MODULES } from "./libc-parts.js";
import { LIBRARY_PACKAGES } from "./libraries.js";
import { libraryModule } from "./library-module.js";
import { opengl } from "./opengl.js";
import { openmp } from "./openmp.js";
import { openssl } from "./openssl.js";
import { bison, flex } from "./parser-generators.js";
import { pkgConfig } from "./pkg-config.js";
import { PROGRAM_MODULES } from "./programs.js";
import { PYTHON_MODULES } from "./python.js";

export const FIND_MODULES: readonly Module[] = [
  ...LIBRARY_PACKAGES.map(libraryModule),
  ...LIBC_PART_MODULES,
  ...PROGRAM_MODULES,
  ...PYTHON_MODULES,
  bison,
  curses,
  doxygen,
  flex,
  gtest,
  opengl,
  openmp,
  openssl,
  pkgConfig,
];
