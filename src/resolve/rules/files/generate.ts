// file(GENERATE), which CMake carries out after configuring.
import { GENERATE_REQUESTS, type GenerateRequest } from "../../../model/generate-requests.js";
import type { Provenance } from "../../../model/written-files.js";
import type { Bytes } from "../../../support/bytes.js";
import { unique } from "../../../support/collections.js";
import { fail } from "../../../support/diagnostics.js";
import { absolute, isInside, relative } from "../../../support/paths.js";
import type { Resolution } from "../../context.js";
import type { GenexContext } from "../../genex/context.js";
import { evaluateGenex } from "../../genex/evaluate.js";

export function generatedPaths(resolution: Resolution, request: GenerateRequest): Bytes[] {
  return unique(evaluationsOf(resolution, request).map((context) => outputPath(request, context)));
}

/** Writes the files beside those that configuring wrote, and records where each came from. */
export function generateFiles(resolution: Resolution): void {
  const { host, model } = resolution;
  const written = resolution.state(GENERATED_TEXTS);
  written.clear();
  for (const request of model.state(GENERATE_REQUESTS)) {
    const { source, directory, origin } = request;
    const input = "input" in source ? absolute(directory.sourceFolder, source.input) : undefined;
    for (const context of evaluationsOf(resolution, request)) {
      const template = "content" in source ? source.content : host.readFile(input ?? "");
      if (template === undefined) fail("missing-file", `file(GENERATE) cannot read ${input}`, { origin });
      const path = outputPath(request, context);
      const text = input === undefined ? template : withNewlines(template, "\n");
      const content = withNewlines(evaluateGenex(text, context), request.newline);
      if ((written.get(path) ?? content) !== content) {
        fail("conflicting-output", `file(GENERATE) would write ${path} more than once, with different contents`, {
          origin,
          help: "give each content an OUTPUT of its own, or add a CONDITION",
        });
      }
      written.set(path, content);
      host.writeFile(path, storable(content), request.mode ?? (input === undefined ? 0o644 : host.status(input)?.mode));
      model.writtenFiles.set(path, provenanceOf(context, input, content === template));
    }
  }
}

/** make can copy an input or configure it again, but cannot evaluate generator expressions in it. */
function provenanceOf(
  { resolution, origin }: GenexContext,
  input: Bytes | undefined,
  isUnchanged: boolean,
): Provenance {
  const { model, anchors, diagnostics } = resolution;
  if (input === undefined) return { kind: "written", origin };
  const earlier = model.writtenFiles.get(input);
  if (isUnchanged) return earlier ? { ...earlier, origin } : { kind: "copied", from: input, origin };
  const template = earlier?.kind === "configured" ? earlier.template : input;
  if (!isInside(anchors.roots.scratch, template)) {
    diagnostics.note({
      id: "frozen-template",
      message: `${relative(anchors.roots.source, template)} holds generator expressions, so make does not read it`,
      origin,
      help: "the result is stored in make-support/; make later changes there",
    });
  }
  return { kind: "written", origin };
}

/** What was written, by path. Unlike the file, this keeps the holes that stand for object files. */
export const GENERATED_TEXTS = { create: () => new Map<Bytes, Bytes>() };

function storable(content: Bytes): Bytes {
  return content.replace(/[^\x00-\xff]/g, "");
}

/** CMake goes by lines here, so the last gets an ending too. */
function withNewlines(content: Bytes, newline: GenerateRequest["newline"]): Bytes {
  if (newline === undefined || content === "") return content;
  return content.replace(/\r?\n$/, "").replace(/\r?\n/g, newline) + newline;
}

/** A request is evaluated once for each language for which its condition holds. */
function evaluationsOf(resolution: Resolution, request: GenerateRequest): GenexContext[] {
  const { model } = resolution;
  const { directory, origin, condition, target } = request;
  const head = target ? model.findTarget(target, directory) : undefined;
  return (model.languages.size > 0 ? [...model.languages] : [""])
    .map((language) => ({ resolution, directory, origin, head, language, callPolicies: request.policies }))
    .filter((context) => {
      const value = condition ? evaluateGenex(condition, context) : "1";
      if (value === "0" || value === "1") return value === "1";
      return fail("bad-genex", `the CONDITION of file(GENERATE) must be 0 or 1, but is "${value}"`, { origin });
    });
}

function outputPath(request: GenerateRequest, context: GenexContext): Bytes {
  return absolute(request.directory.binaryFolder, evaluateGenex(request.output, context));
}
