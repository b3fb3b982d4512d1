// The parts of the benchmark, as Markdown tables.
import { geometricMean } from "./timing.js";

const column = (heading, value, digits = 0) => ({ heading, value, digits });
const time = (heading, name) => column(`${heading} ms`, (result) => result[name]?.milliseconds, 1);
const memory = (heading, name) => column(`${heading} MiB`, (result) => result[name].kibibytes / 1024);
const ratio = (heading, value) => ({ ...column(heading, value, 2), isRatio: true });
const speedUp = (heading, peer, ours) =>
  ratio(heading, (result) => result[peer]?.milliseconds / result[ours].milliseconds);

const BUILD_COLUMNS = [
  time("ours", "ours"),
  time("Ninja", "ninja"),
  time("CMake's Makefiles", "makefiles"),
  speedUp("Ninja / ours", "ninja", "ours"),
  speedUp("Makefiles / ours", "makefiles", "ours"),
];

export const PARTS = {
  convert: {
    title: "Converting, against CMake's configure and generate",
    columns: [
      time("cold", "cold"),
      time("probed", "probed"),
      time("warm", "warm"),
      time("CMake", "cmake"),
      speedUp("CMake / cold", "cmake", "cold"),
      speedUp("CMake / probed", "cmake", "probed"),
      speedUp("CMake / warm", "cmake", "warm"),
      memory("cold", "cold"),
      memory("CMake", "cmake"),
    ],
  },
  lines: {
    title: "Lines",
    columns: [
      column("Makefile", ({ ours }) => ours),
      column("make-support", ({ support }) => support),
      column("CMake's makefiles", ({ cmake }) => cmake),
      ratio("CMake / Makefile", ({ ours, cmake }) => cmake / ours),
    ],
  },
  full: { title: "A full build", columns: BUILD_COLUMNS },
  idle: { title: "A build with nothing to do", columns: BUILD_COLUMNS },
  edit: { title: "A build after one edit", columns: BUILD_COLUMNS },
};

/** One part's table for a group's projects, each a name with its results. Empty if none has this part. */
export function table(part, group, projects) {
  const { title, columns } = PARTS[part];
  const measured = projects.filter(({ results }) => results[part]);
  if (measured.length === 0) return "";
  const cells = columns.map(({ heading, value, digits, isRatio }) => {
    const values = measured.map(({ results }) => value(results[part]));
    const show = (number) => (Number.isFinite(number) ? number.toFixed(digits) : "-");
    return [heading, ...values.map(show), isRatio ? show(geometricMean(values)) : ""];
  });
  const names = ["Project", ...measured.map(({ name }) => name), "geometric mean"];
  return `\n### ${title}: ${group}\n\n${layOut([names, ...cells])}`;
}

/** Names to the left, numbers to the right. */
function layOut(columns) {
  const padded = columns.map((cells, index) => {
    const width = Math.max(...cells.map((cell) => cell.length));
    const [heading, ...rest] = cells.map((cell) => (index === 0 ? cell.padEnd(width) : cell.padStart(width)));
    return [heading, (index === 0 ? "" : ":").padStart(width, "-"), ...rest];
  });
  return padded[0].map((_, row) => `| ${padded.map((cells) => cells[row]).join(" | ")} |\n`).join("");
}
