// The measurements of one project, by the name of the part that shows them.
import { mkdtempSync, realpathSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CMakeMakefiles, CMakeNinja, Ours, remove } from "./contenders.js";
import { inTurn, versionOf } from "./timing.js";

export function measure(project, options) {
  const work = mkdtempSync(join(realpathSync(tmpdir()), "cmake2make-bench-"));
  const wants = (...parts) => parts.some((part) => options.parts.includes(part));
  try {
    const ours = new Ours(project, join(work, "ours"), options);
    const makefiles = new CMakeMakefiles(project, join(work, "makefiles"), options);
    const results = {};
    if (wants("convert", "lines")) {
      results.convert = conversion(ours, makefiles, wants("convert") ? options.runs : 1);
      results.lines = { ours: ours.makefileLines(), support: ours.supportLines(), cmake: makefiles.makefileLines() };
    }
    if (project.isBuilt && wants("full", "idle", "edit")) {
      const ninja = versionOf("ninja") && new CMakeNinja(project, join(work, "ninja"), options);
      const builders = { ours, makefiles, ...(ninja && { ninja }) };
      results.full = race(builders, wants("full") ? options.fullRuns : 1, fullBuild);
      // Some builds settle only in a second run.
      race(builders, 1, (builder) => builder.build());
      if (wants("idle")) results.idle = race(builders, options.runs, (builder) => builder.build());
      if (wants("edit")) results.edit = afterOneEdit(builders, options.runs);
    }
    return results;
  } finally {
    remove(work);
  }
}

function conversion(ours, makefiles, runs) {
  return inTurn(runs, {
    cold: () => ours.generate(),
    probed: () => ours.generate({ forgets: ["conversions"] }),
    warm: () => ours.generate({ forgets: [] }),
    cmake: () => makefiles.generate(),
  });
}

function race(builders, runs, step) {
  const contenders = Object.entries(builders).map(([name, builder]) => [name, () => step(builder)]);
  return inTurn(runs, Object.fromEntries(contenders));
}

function fullBuild(builder) {
  builder.startOver();
  if (builder instanceof CMakeMakefiles) builder.generate("-DCMAKE_EXPORT_COMPILE_COMMANDS=ON");
  else builder.generate();
  return builder.build();
}

function afterOneEdit(builders, runs) {
  const sources = builders.makefiles.compiledSources();
  const middle = sources[Math.floor(sources.length / 2)];
  if (middle === undefined) return undefined;
  return race(builders, runs, (builder) => {
    builder.edit(middle);
    return builder.build();
  });
}
