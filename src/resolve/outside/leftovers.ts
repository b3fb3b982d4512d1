// Says what the Makefile takes over from the converting machine.
import type { BuildGraph, Setting } from "../../ir/graph.js";
import { OUTSIDE } from "../../model/outside.js";
import type { Bytes } from "../../support/bytes.js";
import { unique } from "../../support/collections.js";
import { absolute, dirname, isInside } from "../../support/paths.js";
import { escapeRegExp } from "../../support/regex/escape.js";
import type { Origin } from "../../support/source.js";
import type { Resolution } from "../context.js";
import { forEachText } from "../rules/texts.js";
import { givenPaths } from "./neighbours.js";
import { implicitFolders } from "./owners.js";
import { OUTSIDE_SETTINGS } from "./setting-table.js";

/** Naming one file in these says nothing about the others. */
const SHARED_PREFIX = /^\/(usr(\/local)?)?$/;

function pointedAtTest(resolution: Resolution): (path: Bytes) => boolean {
  const { pointedAt, findings } = resolution.model.state(OUTSIDE);
  const foundBySearch = new Set(findings.filter(({ wasGiven }) => !wasGiven).map(({ path }) => path));
  const given = findings
    .filter(({ path }) => !foundBySearch.has(path))
    .map(({ path, kind }) => (kind === "library" ? dirname(path) : path));
  const folders = [
    ...pointedAt,
    ...given,
    ...givenPaths(resolution, /^PKG_CONFIG_/).filter((path) => !SHARED_PREFIX.test(path)),
  ];
  return (path) => folders.some((folder) => isInside(folder, path));
}

function pathsOf({ value, query }: Setting): Bytes[] {
  return query ? [] : value.flatMap((word) => /^(?:-I)?(\/.*)/.exec(word)?.[1] ?? []);
}

/** The paths that searches came upon, and that another machine need not have. */
function machinePaths(resolution: Resolution): Bytes[] {
  const { model, anchors } = resolution;
  const everywhere = new Set([
    "/usr/include",
    "/bin/sh",
    "/usr/bin/env",
    ...implicitFolders(resolution, "INCLUDE"),
    ...implicitFolders(resolution, "LINK"),
  ]);
  const { findings, pkgConfigUses } = model.state(OUTSIDE);
  const found = [
    ...findings.flatMap(({ kind, path }) => (kind === "library" ? [path, dirname(path)] : [path])),
    ...pkgConfigUses
      .flatMap((use) => (use.askedBy === "project" ? (use.ask("--cflags-only-I", "--libs-only-L") ?? []) : []))
      .map((word) => absolute("/", word.slice(2))),
    ...resolution
      .state(OUTSIDE_SETTINGS)
      .all()
      .flatMap(({ found = [] }) => found),
  ];
  return unique(found).filter(
    (path) => path.startsWith("/") && path !== "/" && !everywhere.has(path) && anchors.lift(path) === path,
  );
}

export function warnOfMachinePaths(resolution: Resolution, graph: BuildGraph): void {
  const isPointedAt = pointedAtTest(resolution);
  const warned = new Set<Bytes>();
  const warn = (path: Bytes, origin: Origin | undefined, help: Bytes): void => {
    if (warned.has(path) || isPointedAt(path)) return;
    warned.add(path);
    resolution.diagnostics.warn({
      id: "machine-path",
      message: `the Makefile holds ${path}, a path of this machine`,
      origin,
      help,
    });
  };
  for (const setting of resolution.state(OUTSIDE_SETTINGS).all()) {
    for (const path of pathsOf(setting)) warn(path, setting.origin, `on another machine, run make ${setting.name}=...`);
  }
  const paths = machinePaths(resolution).sort((a, b) => b.length - a.length);
  if (paths.length === 0) return;
  const pattern = new RegExp(
    `(?<![\\w./\\uE000-\\uE011]|<BOOL:)(?:-[IL])?(${paths.map(escapeRegExp).join("|")})(?![\\w.+-])`,
  );
  const targets = graph.targets.map(({ compiles, link, ...rest }) => [
    rest,
    compiles.map(({ defines, includes, flags }) =>
      [...defines, ...includes, ...flags].map(({ text, origin }) => ({ text, origin })),
    ),
    {
      origin: rest.origin,
      words: [
        link?.rpath,
        link?.installRpath,
        [...(link?.flags ?? []), ...(link?.libraries ?? [])].map(({ text }) => text),
      ],
    },
  ]);
  forEachText([targets, graph.commands, graph.files, graph.tests, graph.installs], (text, origin) => {
    const path = text.includes("/") ? pattern.exec(text)?.[1] : undefined;
    if (path !== undefined) warn(path, origin, "on another machine, change it there or convert again");
  });
}

export function noteOptionalPackages({ model, diagnostics }: Resolution): void {
  const searches = model.state(OUTSIDE).packages.filter(({ name }) => name !== "Threads" && name !== "PkgConfig");
  const required = new Set(searches.filter((search) => search.required).map(({ name }) => name));
  const optional = searches.filter(({ name, nested }) => !nested && !required.has(name));
  if (optional.length === 0) return;
  const found = unique(optional.filter((search) => search.found).map(({ name }) => name));
  const missed = unique(optional.map(({ name }) => name)).filter((name) => !found.includes(name));
  const listed = (label: Bytes, names: Bytes[]): Bytes[] => (names.length > 0 ? [`${label} ${names.join(", ")}`] : []);
  diagnostics.note({
    id: "frozen-packages",
    message: `the Makefile keeps this machine's optional packages: ${[...listed("with", found), ...listed("without", missed)].join("; ")}`,
    help: "to change that, install one or pass -D CMAKE_DISABLE_FIND_PACKAGE_<Name>=ON, and convert again",
  });
}
