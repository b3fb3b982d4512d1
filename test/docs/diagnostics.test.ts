import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";

test("docs/diagnostics.md names every id that the source uses", () => {
  const sources = readdirSync("src", { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".ts"));
  const ids = sources.flatMap((name) =>
    [
      ...readFileSync(`src/${name}`, "utf8").matchAll(/(?:\bfail\(|\.warn\(|\.note\(|\bid:)\s*"([a-z]+(?:-[a-z]+)*)"/g),
    ].map(([, id]) => id),
  );
  expect(ids).toContain("missing-source");
  const page = readFileSync("docs/diagnostics.md", "utf8");
  expect([...new Set(ids)].filter((id) => !page.includes(`\`${id}\``))).toEqual([]);
});
