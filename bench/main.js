// npm run bench: tables go to standard output, progress to standard error. docs/performance.md has the method.
import { availableParallelism, cpus, loadavg, totalmem } from "node:os";
import { measure } from "./measure.js";
import { parseOptions, USAGE } from "./options.js";
import { chooseGroups } from "./projects.js";
import { table } from "./tables.js";
import { CommandFailed, MEASURES_MEMORY, versionOf } from "./timing.js";

function describeSetting({ cmake, runs, fullRuns, jobs }) {
  const memory = Math.round(totalmem() / 2 ** 30);
  const facts = [
    `${availableParallelism()} x ${cpus()[0]?.model}, ${memory} GiB, load ${loadavg()[0].toFixed(1)} at the start`,
    `Node ${process.version}; ${[cmake, "make", process.env.CC ?? "cc"].map(versionOf).filter(Boolean).join("; ")}`,
    `Ninja ${versionOf("ninja") ?? "is not installed, so its columns are empty"}`,
    `Medians of ${runs} runs, and of ${fullRuns} for full builds, with -j${jobs}; a ratio above 1 favours cmake2make`,
    ...(MEASURES_MEMORY ? [] : ["GNU time is not installed, so the memory columns are empty"]),
  ];
  return facts.map((fact) => `- ${fact}`).join("\n");
}

/** A project that fails has no row, and makes the exit code 1. */
function tryToMeasure(project, options) {
  console.error(`measuring ${project.name}`);
  try {
    return measure(project, options);
  } catch (error) {
    if (!(error instanceof CommandFailed)) throw error;
    console.error(error.message);
    console.log(`\n${project.name} failed, and is left out.`);
    process.exitCode = 1;
    return {};
  }
}

function bench(options) {
  console.log(describeSetting(options));
  for (const group of chooseGroups(options)) {
    const projects = group.projects.map((project) => ({ name: project.name, results: tryToMeasure(project, options) }));
    for (const part of options.parts) process.stdout.write(table(part, group.name, projects));
  }
}

function readOptions() {
  try {
    return parseOptions(process.argv.slice(2));
  } catch (error) {
    console.error(`bench: ${error.message}\n\n${USAGE}`);
    return process.exit(2);
  }
}

// npm puts the tests' CMake first, behind a launcher whose start in Node would count against the peer.
process.env.PATH = process.env.PATH.split(":")
  .filter((folder) => !folder.endsWith("node_modules/.bin"))
  .join(":");

const options = readOptions();
if (options.help) console.log(USAGE);
else bench(options);
