// The dependency graph in the languages of Graphviz and Mermaid.
import { printable } from "../paint.js";
import { edgesBetween, type GraphNode } from "./layout.js";

const DOT_SHAPES: Record<GraphNode["kind"], string> = {
  executable: "shape=box, style=rounded",
  static: "shape=box",
  shared: "shape=box, peripheries=2",
  module: "shape=component",
  object: "shape=box3d",
  interface: "shape=box, style=dashed",
  utility: "shape=note",
};

export function toDot(name: string, nodes: readonly GraphNode[]): string {
  const quoted = (text: string): string => `"${printable(text).replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;
  return [
    `digraph ${quoted(name)} {`,
    "  rankdir=LR;",
    ...nodes.map(({ label, kind }) => `  ${quoted(label)} [${DOT_SHAPES[kind]}];`),
    ...edgesBetween(nodes).map(([from, to]) => `  ${quoted(from.label)} -> ${quoted(to.label)};`),
    "}\n",
  ].join("\n");
}

export function toMermaid(nodes: readonly GraphNode[]): string {
  const ids = new Map(nodes.map((node, index) => [node, `t${index}`]));
  const box = ({ label, kind }: GraphNode): string => {
    const text = `"${label.replace(/[^\w .+-]/gu, (char) => `#${char.codePointAt(0)};`)}"`;
    return kind === "executable" ? `([${text}])` : kind === "utility" ? `{{${text}}}` : `[${text}]`;
  };
  return [
    "flowchart LR",
    ...nodes.map((node) => `  ${ids.get(node)}${box(node)}`),
    ...edgesBetween(nodes).map(([from, to]) => `  ${ids.get(from)} --> ${ids.get(to)}`),
    "",
  ].join("\n");
}
