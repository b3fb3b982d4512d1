// What configuring wrote.
import type { ConfiguredContent, GeneratedFile } from "../../../ir/files.js";
import type { BuildGraph } from "../../../ir/graph.js";
import { BUILD, hasHoles, showText, type Text } from "../../../ir/text.js";
import { folderOf } from "../../../repair/paths.js";
import { declaredFiles, recipesOf } from "../../../repair/recipes.js";
import { permissionsOf } from "../../../support/builtins/permissions.js";
import type { Bytes } from "../../../support/bytes.js";
import { unique } from "../../../support/collections.js";
import { fail } from "../../../support/diagnostics.js";
import { BUILD_VARIABLE, call, hideExpressions, section, SOURCE_VARIABLE, type Speller } from "./speller.js";

export function generatedFiles(graph: BuildGraph, spell: Speller): Bytes[][] {
  const readBack = new Set(
    graph.files.flatMap(({ content }) =>
      content.kind === "copy" ? [content.from] : content.kind === "configured" ? [content.template] : [],
    ),
  );
  const order = ({ path, content }: GeneratedFile): number =>
    readBack.has(path) ? 0 : content.kind === "removed" ? 2 : 1;
  const files = graph.files.toSorted((a, b) => order(a) - order(b));
  return [folders(graph, spell), ...files.map((file) => commandsFor(file, readBack.has(file.path), spell))];
}

/** The folders that the project's own directories used to bring with them. */
function folders(graph: BuildGraph, spell: Speller): Bytes[] {
  const paths = [
    ...graph.files.flatMap(({ path, content }) =>
      content.kind === "folder" ? [path] : content.kind === "link" ? [folderOf(path)] : [],
    ),
    ...recipesOf(graph).flatMap((recipe) => [recipe.workingDirectory, ...declaredFiles(recipe).map(folderOf)]),
    ...graph.tests.map(({ workingDirectory }) => workingDirectory),
  ];
  const below = unique(paths).filter((path) => path.startsWith(`${BUILD}/`));
  return below.length > 0 ? [call("file", ["MAKE_DIRECTORY", ...below.map((path) => spell.plain(path))])] : [];
}

function commandsFor(file: GeneratedFile, isReadBack: boolean, spell: Speller): Bytes[] {
  const { content, origin } = file;
  const path = spell.plain(file.path);
  const permissions = section("FILE_PERMISSIONS", permissionsOf(file.mode));
  switch (content.kind) {
    case "configured":
      return configured(content, [path, ...permissions], spell);
    case "copy":
      return [call("configure_file", [spell.plain(content.from), path, "COPYONLY", ...permissions])];
    case "link":
      return [call("file", ["CREATE_LINK", spell.plain(content.pointsTo), path, "SYMBOLIC"])];
    case "folder":
      return [];
    case "removed": {
      const change = content.movedTo === undefined ? ["REMOVE", path] : ["RENAME", path, spell.plain(content.movedTo)];
      return [`if(EXISTS ${path})`, call("file", change), "endif()"];
    }
    case "text":
      if (content.text.includes("\0")) {
        const help = "make the file with a custom command, or check it in";
        fail("unsupported", `${showText(file.path)} is binary, and a CMakeLists.txt cannot hold it`, { origin, help });
      }
      // file(GENERATE) leaves an unchanged file alone, but writes too late for configure_file to read it.
      if (isReadBack) return [call("file", ["WRITE", path, longText(content.text, spell)])];
      return [
        call("file", [
          "GENERATE",
          "OUTPUT",
          path,
          "CONTENT",
          longText(hideExpressions(content.text), spell),
          ...permissions,
        ]),
      ];
  }
}

export function longText(text: Text, spell: Speller): Bytes {
  if (hasHoles(text) || !text.includes("\n") || text.includes("\r")) {
    return `"${text
      .split("\n")
      .map((line) => spell.inner(line))
      .join("\n")}"`;
  }
  let fence = "";
  while (`${text}]`.includes(`]${fence}]`) || text.endsWith(`]${fence}`)) fence += "=";
  return `[${fence}[\n${text}]${fence}]`;
}

function configured(content: ConfiguredContent, destination: readonly Bytes[], spell: Speller): Bytes[] {
  const options = [
    ...(content.atOnly ? ["@ONLY"] : []),
    ...(content.escapeQuotes ? ["ESCAPE_QUOTES"] : []),
    ...section("NEWLINE_STYLE", content.newline ? [content.newline === "\n" ? "LF" : "CRLF"] : []),
  ];
  // The template may use the very variables that paths are written with here, so those are given last.
  const anchors = [SOURCE_VARIABLE, BUILD_VARIABLE, "CMAKE_CURRENT_SOURCE_DIR"];
  const values = content.values.filter(({ name, value }) => spell.inner(value) !== `\${${name}}`);
  const hides = values.some(({ name }) => anchors.includes(name));
  const assign = (name: Bytes, value: Bytes): Bytes => call("set", [name, value]);
  const [path = "", ...rest] = destination;
  const files = [spell.plain(content.template), path];
  const assignments = [
    ...(hides ? [assign("template_and_result", files.join(" "))] : []),
    ...values
      .toSorted((a, b) => anchors.indexOf(a.name) - anchors.indexOf(b.name))
      .map(({ name, value }) => assign(name, `"${spell.inner(value)}"`)),
  ];
  const command = call("configure_file", [...(hides ? ["${template_and_result}"] : files), ...options, ...rest]);
  return assignments.length > 0 ? ["block(SCOPE_FOR VARIABLES)", ...assignments, command, "endblock()"] : [command];
}
