// Since 4.3, make reads "&:" as a separator of its own, even where the & ends a file's name or comes out of a variable.
import { flatten, mapStatements, type Section } from "../text/syntax.js";

export function withoutGroupedTargets(sections: readonly Section[]): readonly Section[] {
  const endsInAmpersand = (word: string): boolean => /(^|[^&\s])&$/.test(word);
  const isAtRisk = sections.some(({ statements }) =>
    flatten(statements).some((one) =>
      (one.kind === "rule" ? one.targets : one.kind === "assignment" ? one.words : []).some(endsInAmpersand),
    ),
  );
  if (!isAtRisk) return sections;
  const apart = (target: string, index: number, { length }: readonly string[]): string =>
    index === length - 1 && /[&)]$/.test(target) ? `${target} ` : target;
  return mapStatements(sections, (one) => (one.kind === "rule" ? { ...one, targets: one.targets.map(apart) } : one));
}
