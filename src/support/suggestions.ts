import { type Bytes, lowerCase } from "./bytes.js";

/** `did you mean "x"?` for the candidate nearest to a mistyped word, if any is near. */
export function didYouMean(word: Bytes, candidates: Iterable<Bytes>): Bytes | undefined {
  let best: Bytes | undefined;
  let bestDistance = Math.min(3, Math.max(1, Math.floor(word.length / 3))) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) >= bestDistance) continue;
    const distance = editDistance(lowerCase(word), lowerCase(candidate));
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best === undefined ? undefined : `did you mean "${best}"?`;
}

/** Insertions, deletions, replacements and swaps of neighbours count one each. */
function editDistance(a: Bytes, b: Bytes): number {
  const width = b.length + 1;
  const table: number[] = [];
  const at = (i: number, j: number): number => table[i * width + j] ?? Infinity;
  for (let i = 0; i <= a.length; i++) {
    for (let j = 0; j <= b.length; j++) {
      if (i === 0 || j === 0) table.push(i + j);
      else {
        const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
        const replaced = at(i - 1, j - 1) + Number(a[i - 1] !== b[j - 1]);
        table.push(Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, replaced, swapped ? at(i - 2, j - 2) + 1 : Infinity));
      }
    }
  }
  return at(a.length, b.length);
}
