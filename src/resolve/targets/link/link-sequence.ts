// The order of a link line, as a problem on numbered nodes.
import { type Edges, stronglyConnected } from "../../../support/components.js";

export interface LinkConstraints {
  /** A node must be followed by each node that it points to. */
  readonly edges: Edges;
  /** What the target links directly, as written. */
  readonly direct: readonly number[];
  /** Whether the direct nodes must come first, as written, even if that means repeating them. */
  readonly keepsDirectOrder: boolean;
  /** How often a node's cycle must be repeated at least. */
  readonly multiplicityOf: (node: number) => number;
}

/** Nodes that need each other, or a single node. */
interface Component {
  readonly members: readonly number[];
  readonly needs: Component[];
  /** While the line owes it an appearance: the members still to come in this round, and the rounds. */
  owed?: { members: Set<number>; rounds: number };
}

/** The direct nodes, and then the fewest more that satisfy every constraint, in CMake's order. */
export function linkSequence({ edges, direct, keepsDirectOrder, multiplicityOf }: LinkConstraints): number[] {
  const components = stronglyConnected(edges).map((members): Component => ({ members, needs: [] }));
  const componentOf = new Map(components.flatMap((component) => component.members.map((node) => [node, component])));
  edges.forEach((successors, node) => {
    const from = componentOf.get(node);
    for (const to of successors.map((successor) => componentOf.get(successor)))
      if (to && to !== from) from?.needs.push(to);
  });

  const sequence: number[] = [];
  const owe = (component: Component): NonNullable<Component["owed"]> => {
    const { members } = component;
    const rounds = members.length === 1 ? 1 : Math.max(2, ...members.map(multiplicityOf));
    return (component.owed = { members: new Set(members), rounds });
  };
  const emit = (node: number, component: Component): void => {
    sequence.push(node);
    const owed = component.owed ?? owe(component);
    owed.members.delete(node);
    if (owed.members.size > 0) return;
    owed.members = new Set(component.members);
    if (--owed.rounds > 0) return;
    component.owed = undefined;
    component.needs.forEach(owe);
  };
  for (const node of direct) {
    const component = componentOf.get(node);
    if (component && keepsDirectOrder) emit(node, component);
    else if (component) owe(component);
  }
  for (const component of inRankOrder(components)) {
    while (component.owed) emit(component.owed.members.values().next().value ?? 0, component);
  }
  return sequence;
}

/** A topological order. Walking backwards keeps the written order wherever nothing constrains it. */
function inRankOrder(components: readonly Component[]): Component[] {
  const finished: Component[] = [];
  const seen = new Set<Component>();
  const path: { component?: Component; left: Component[] }[] = [{ left: [...components] }];
  for (let step = path.at(-1); step; step = path.at(-1)) {
    const next = step.left.pop();
    if (!next) {
      path.pop();
      if (step.component) finished.push(step.component);
    } else if (!seen.has(next)) {
      seen.add(next);
      path.push({ component: next, left: [...next.needs] });
    }
  }
  return finished.reverse();
}
