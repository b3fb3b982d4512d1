import type { Bytes } from "../support/bytes.js";

export type CheckName = "compiles" | "links" | "configured" | "products" | "second-make" | "tests" | "install";

/** Paths in a difference start with <source> or <build>, whichever copy they come from. */
export interface Difference {
  /** The source, product, file or test that differs. */
  readonly subject: Bytes;
  /** What is wrong with it, as the rest of a sentence. */
  readonly problem: Bytes;
  readonly target?: Bytes;
  /** The arguments, lines or facts that only CMake's side has. */
  readonly cmake?: readonly Bytes[];
  readonly make?: readonly Bytes[];
}

export interface Check {
  readonly name: CheckName;
  /** How many things were compared. */
  readonly compared: number;
  readonly differences: readonly Difference[];
}

type Contrast = Required<Pick<Difference, "cmake" | "make">> & { readonly isOrderOnly: boolean };

/** What each sequence has that the other lacks, or else the stretch in which their order differs. */
function contrast(cmake: readonly Bytes[], make: readonly Bytes[]): Contrast | undefined {
  const only = { cmake: without(cmake, make), make: without(make, cmake) };
  if (only.cmake.length + only.make.length > 0) return { ...only, isOrderOnly: false };
  const differs = (item: Bytes, at: number): boolean => item !== make[at];
  const [start, end] = [cmake.findIndex(differs), cmake.findLastIndex(differs) + 1];
  return start < 0 ? undefined : { cmake: cmake.slice(start, end), make: make.slice(start, end), isOrderOnly: true };
}

/** No difference, or one that says which `things` of the subject differ. */
export function differenceIn(
  about: Pick<Difference, "subject" | "target">,
  things: string,
  cmake: readonly Bytes[],
  make: readonly Bytes[],
): Difference[] {
  const found = contrast(cmake, make);
  if (!found) return [];
  const problem = found.isOrderOnly ? `has its ${things} in another order` : `has other ${things}`;
  return [{ ...about, problem, cmake: found.cmake, make: found.make }];
}

function without(items: readonly Bytes[], others: readonly Bytes[]): Bytes[] {
  const left = new Map<Bytes, number>();
  for (const other of others) left.set(other, (left.get(other) ?? 0) + 1);
  return items.filter((item) => {
    const amount = left.get(item) ?? 0;
    left.set(item, amount - 1);
    return amount <= 0;
  });
}
