// Places targets in columns, each to the left of what it depends on.
import type { TargetSummary } from "../../jobs/project/describe.js";
import { groupBy } from "../../support/collections.js";

export interface GraphNode {
  readonly label: string;
  /** More than one where like targets share a box. */
  readonly names: readonly string[];
  readonly kind: TargetSummary["kind"];
  readonly dependsOn: readonly string[];
}

/** More boxes than this tell a reader nothing that the table does not. */
const MOST_NODES = 60;
const MOST_ALIKE = 4;
const SWEEPS = 4;

/** The boxes worth drawing: crowds of tests become one, and the least used go when there are too many. */
export function nodesToDraw(targets: readonly TargetSummary[]): GraphNode[] {
  const users = groupBy(
    targets.flatMap((target) => target.dependsOn),
    (name) => name,
  );
  const alike = groupBy(targets, ({ name, kind, dependsOn }) =>
    JSON.stringify(users.has(name) ? name : [kind, dependsOn]),
  );
  const nodes = [...alike.values()].flatMap((group) => {
    const singles = group.map(({ name, kind, dependsOn }) => ({ label: name, names: [name], kind, dependsOn }));
    if (group.length <= MOST_ALIKE) return singles;
    const names = group.map((target) => target.name);
    return singles
      .slice(0, 1)
      .map((first) => ({ ...first, label: `${first.label} and ${names.length - 1} more`, names }));
  });
  const weight = ({ label, dependsOn }: GraphNode): number => (users.get(label)?.length ?? 0) + dependsOn.length;
  const kept = new Set(nodes.toSorted((a, b) => weight(b) - weight(a)).slice(0, MOST_NODES));
  return nodes.filter((node) => kept.has(node));
}

export function edgesBetween(nodes: readonly GraphNode[]): [from: GraphNode, to: GraphNode][] {
  const byName = new Map(nodes.map((node) => [node.names[0], node]));
  return nodes.flatMap((from) =>
    from.dependsOn.flatMap((name) => byName.get(name) ?? []).map((to): [GraphNode, GraphNode] => [from, to]),
  );
}

/** The columns from left to right, each in an order in which few edges cross. */
export function arrange(nodes: readonly GraphNode[]): GraphNode[][] {
  const edges = edgesBetween(nodes);
  const outgoing = groupBy(edges, ([from]) => from);
  const heights = new Map<GraphNode, number>();
  const heightOf = (node: GraphNode): number => {
    if (!heights.has(node)) {
      // Set first, so that a cycle of static libraries ends here.
      heights.set(node, -1);
      heights.set(node, Math.max(-1, ...(outgoing.get(node) ?? []).map(([, to]) => heightOf(to))) + 1);
    }
    return heights.get(node) ?? 0;
  };
  const columns = [...groupBy(nodes, heightOf)].sort(([a], [b]) => b - a).map(([, column]) => column);
  const neighbours = groupBy([...edges, ...edges.map(([from, to]) => [to, from] as const)], ([node]) => node);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const column of columns) {
      const rows = new Map(columns.flatMap((each) => each.map((node, row) => [node, row - each.length / 2] as const)));
      const pull = (node: GraphNode): number => {
        const near = (neighbours.get(node) ?? []).map(([, other]) => rows.get(other) ?? 0);
        return near.length === 0 ? nodes.length : near.reduce((sum, row) => sum + row) / near.length;
      };
      column.sort((a, b) => pull(a) - pull(b));
    }
  }
  return columns;
}
