// target_precompile_headers: a generated header that includes the others, and the flags that make and use it.
import type { Bytes } from "../../../support/bytes.js";
import { unique } from "../../../support/collections.js";
import { isOn } from "../../../support/values.js";
import { plainArguments } from "../driver.js";
import type { Argument } from "../flags.js";
import { requirementsOf } from "../requirements.js";
import type { SourceFile } from "../sources.js";
import { perTarget, type TargetView } from "../view.js";
import { compiledSourcesOf, privateFolderOf } from "./unity.js";

export interface PrecompiledHeader {
  /** The target that compiles it, which REUSE_FROM makes another one. */
  readonly owner: TargetView;
  readonly header: Bytes;
  readonly text: Bytes;
  /** The empty source that the compiler is run on. */
  readonly source: Bytes;
  readonly output: Bytes;
}

const EXTENSIONS = new Map(
  Object.entries({ C: ["h", "c"], CXX: ["hxx", "cxx"], OBJC: ["objc.h", "m"], OBJCXX: ["objcxx.hxx", "mm"] }),
);

export function usesPrecompiledHeader({ properties }: SourceFile): boolean {
  return !isOn(properties.get("SKIP_PRECOMPILE_HEADERS"));
}

export const precompiledHeaderOf = perTarget(
  "precompiled header",
  (view, language: Bytes): PrecompiledHeader | undefined => {
    const [headerSuffix, sourceSuffix] = EXTENSIONS.get(language) ?? [];
    if (headerSuffix === undefined || view.isOn("DISABLE_PRECOMPILE_HEADERS")) return undefined;
    const donor = donorOf(view);
    if (donor) return precompiledHeaderOf(donor, language);
    const headers = requirementsOf(view, "PRECOMPILE_HEADERS", { language }).map(({ value }) => value);
    const isUsed = (source: SourceFile): boolean => source.language === language && usesPrecompiledHeader(source);
    if (headers.length === 0 || !compiledSourcesOf(view).some(isUsed)) return undefined;
    const includes = headers.map((header) => `#include ${/^["<]/.test(header) ? header : `"${header}"`}`);
    const guarded = language === "CXX" ? ["#ifdef __cplusplus", ...includes, "#endif"] : includes;
    const header = `${privateFolderOf(view)}/cmake_pch.${headerSuffix}`;
    return {
      owner: view,
      header,
      text: [view.variable("CMAKE_PCH_PROLOGUE"), ...guarded, ""].join("\n"),
      source: `${header}.${sourceSuffix}`,
      output: header + view.variable("CMAKE_PCH_EXTENSION"),
    };
  },
);

function donorOf(view: TargetView): TargetView | undefined {
  const name = view.property("PRECOMPILE_HEADERS_REUSE_FROM");
  if (!name) return undefined;
  const donor = view.resolution.model.findTarget(name, view.target.directory);
  if (donor) return view.of(donor);
  view.error("unknown-target", `there is no target "${name}" whose precompiled headers could be reused`, {
    origin: view.originOf("PRECOMPILE_HEADERS_REUSE_FROM"),
  });
  return undefined;
}

/** The headers that the target itself must precompile. */
export function ownPrecompiledHeaders(view: TargetView): { language: Bytes; precompiled: PrecompiledHeader }[] {
  return unique(compiledSourcesOf(view).map(({ language }) => language)).flatMap((language) => {
    const precompiled = precompiledHeaderOf(view, language);
    return precompiled?.owner === view ? [{ language, precompiled }] : [];
  });
}

export function precompiledHeaderArguments(view: TargetView, language: Bytes, step: "CREATE" | "USE"): Argument[] {
  const precompiled = precompiledHeaderOf(view, language);
  if (!precompiled) return [];
  const options = (name: Bytes): Bytes[] => view.list(`CMAKE_${language}_COMPILE_OPTIONS_${name}_PCH`);
  const values = [
    ...(view.isOn("PCH_WARN_INVALID") ? options("INVALID") : []),
    ...(step === "CREATE" && view.isOn("PCH_INSTANTIATE_TEMPLATES") ? options("INSTANTIATE_TEMPLATES") : []),
    ...options(step),
  ].map((value) =>
    value.replace("<PCH_HEADER>", () => precompiled.header).replace("<PCH_FILE>", () => precompiled.output),
  );
  return plainArguments(values, view.originOf("PRECOMPILE_HEADERS"));
}
