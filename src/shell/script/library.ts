// The functions that compiled scripts call. A project gets only those that its scripts use.
import conditions from "../runtime/conditions.sh?raw";
import core from "../runtime/core.sh?raw";
import files from "../runtime/files.sh?raw";
import lists from "../runtime/lists.sh?raw";
import processes from "../runtime/processes.sh?raw";
import strings from "../runtime/strings.sh?raw";

const HEADER = `# Functions that the *.cmake.sh scripts share. Most leave their result in REPLY.
# A script's variable NAME is v_NAME here, and a list is its items joined by semicolons.`;

/** Each function with the comment above it. */
function definitions(): Map<string, string> {
  const chunks = [core, conditions, strings, lists, files, processes].flatMap((text) =>
    text.trimEnd().split(/(?<=\n\})\n\n/),
  );
  return new Map(chunks.map((chunk) => [/^(\w+)\(\) \{/m.exec(chunk)?.[1] ?? "", chunk]));
}

/** The functions that these scripts need, in the order of the library. */
export function functionsFor(scripts: readonly string[]): string[] {
  const all = definitions();
  const needed = new Set(scripts);
  for (const text of needed) {
    const code = text.replace(/^ *#.*$/gm, "");
    for (const [, name = ""] of code.matchAll(/(?:^|[ ('`])([a-z_]+)(?=$|[ );])/gm)) needed.add(all.get(name) ?? "");
  }
  return [...all.values()].filter((chunk) => needed.has(chunk));
}

export function printLibrary(functions: readonly string[]): string {
  return `${[HEADER, ...functions].join("\n\n")}\n`;
}
