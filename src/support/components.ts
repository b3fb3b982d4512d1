/** For each node, the nodes that it points to. */
export type Edges = readonly (readonly number[])[];

interface Visit {
  readonly order: number;
  /** The earliest open visit that it reaches. */
  lowest: number;
  isOpen: boolean;
}

/**
 * The strongly connected components of a graph (Tarjan), each sorted, and each after all that it points to.
 * Without recursion, because a chain of libraries may be thousands long.
 */
export function stronglyConnected(edges: Edges): number[][] {
  const components: number[][] = [];
  const visits = new Map<number, Visit>();
  const open: number[] = [];
  const enter = (node: number): { node: number; visit: Visit; start: number; next: number } => {
    const visit = { order: visits.size, lowest: visits.size, isOpen: true };
    visits.set(node, visit);
    return { node, visit, start: open.push(node) - 1, next: 0 };
  };
  for (let root = 0; root < edges.length; root++) {
    const path = visits.has(root) ? [] : [enter(root)];
    for (let step = path.at(-1); step; step = path.at(-1)) {
      const { node, visit } = step;
      const successor = edges[node]?.[step.next];
      if (successor !== undefined) {
        const seen = visits.get(successor);
        if (!seen) path.push(enter(successor));
        else {
          if (seen.isOpen) visit.lowest = Math.min(visit.lowest, seen.lowest);
          step.next++;
        }
        continue;
      }
      path.pop();
      if (visit.lowest !== visit.order) continue;
      const component = open.splice(step.start).sort((a, b) => a - b);
      for (const member of component) visits.set(member, { order: 0, lowest: 0, isOpen: false });
      components.push(component);
    }
  }
  return components;
}
