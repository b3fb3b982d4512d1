import type { TargetSummary } from "../../jobs/project/describe.js";
import { unique } from "../../support/collections.js";
import { type Markup, markup } from "../formats/markup.js";
import { arrange, edgesBetween, type GraphNode, nodesToDraw } from "./layout.js";

interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
}

const BOX_HEIGHT = 28;
const ROW_PITCH = 42;
const COLUMN_GAP = 64;
const MARGIN = 24;
const LETTER_WIDTH = 7.3;
/** A wide graph shrinks this far to fit the page, and scrolls from there on. */
const SMALLEST_SCALE = 0.7;
const LONGEST_LABEL = 36;

export function drawGraph(targets: readonly TargetSummary[]): Markup {
  const nodes = nodesToDraw(targets);
  const columns = arrange(nodes);
  const height = Math.max(...columns.map((column) => column.length)) * ROW_PITCH + MARGIN;
  const boxes = new Map<GraphNode, Box>();
  let x = MARGIN;
  for (const column of columns) {
    const width = Math.ceil(Math.max(...column.map((node) => labelOf(node).length)) * LETTER_WIDTH) + 24;
    const top = (height - column.length * ROW_PITCH + ROW_PITCH - BOX_HEIGHT) / 2;
    column.forEach((node, row) => boxes.set(node, { x, y: top + row * ROW_PITCH, width }));
    x += width + COLUMN_GAP;
  }
  const width = x - COLUMN_GAP + MARGIN;
  const edges = edgesBetween(nodes).map(([from, to]) => drawEdge(boxes.get(from), boxes.get(to)));
  const undrawn = targets.length - nodes.reduce((sum, node) => sum + node.names.length, 0);
  const legend = unique(nodes.map((node) => node.kind)).map((kind) => markup`<span class="key ${kind}">${kind}</span>`);
  return markup`<figure><div class="scroll"><svg role="img" aria-label="Dependency graph" viewBox="0 0 ${width} ${height}" width="${width}" style="min-width: ${Math.round(width * SMALLEST_SCALE)}px">
<marker id="tip" viewBox="0 0 8 8" refX="7" refY="4" markerWidth="6" markerHeight="6" orient="auto"><path d="M0 0L8 4L0 8z"/></marker>
${edges}${[...boxes].map(([node, box]) => drawNode(node, box))}</svg></div>
<figcaption>${legend} An arrow points to what a target needs.${undrawn > 0 ? ` ${undrawn} more are only in the table.` : ""}</figcaption></figure>`;
}

function labelOf({ label }: GraphNode): string {
  return label.length > LONGEST_LABEL ? `${label.slice(0, 14)}…${label.slice(15 - LONGEST_LABEL)}` : label;
}

function drawNode(node: GraphNode, { x, y, width }: Box): Markup {
  return markup`<g class="node ${node.kind}"><title>${node.names.join("\n")}</title><rect x="${x}" y="${y}" width="${width}" height="${BOX_HEIGHT}" rx="6"/><text x="${x + width / 2}" y="${y + 18}">${labelOf(node)}</text></g>\n`;
}

function drawEdge(from: Box | undefined, to: Box | undefined): Markup {
  if (!from || !to) return markup``;
  // The edge that closes a cycle runs backwards, a little lower so that it shows beside its partner.
  const isForward = from.x < to.x;
  const [x1, x2] = isForward ? [from.x + from.width, to.x] : [from.x, to.x + to.width];
  const drop = BOX_HEIGHT / 2 + (isForward ? 0 : 8);
  const [y1, y2] = [from.y + drop, to.y + drop];
  const bend = isForward ? COLUMN_GAP / 2 : -COLUMN_GAP / 2;
  // A long edge in one row would pass for two short ones through the boxes between, so it bows.
  const bow = Math.abs(x2 - x1) > COLUMN_GAP && Math.abs(y2 - y1) < BOX_HEIGHT ? -BOX_HEIGHT : 0;
  return markup`<path class="edge" d="M${x1} ${y1}C${x1 + bend} ${y1 + bow} ${x2 - bend} ${y2 + bow} ${x2} ${y2}" marker-end="url(#tip)"/>\n`;
}
