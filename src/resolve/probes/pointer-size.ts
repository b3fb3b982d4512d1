// Nearly every library writes a package version file, which records the size of a pointer. make fills in its own.
import type { GeneratedFile } from "../../ir/files.js";
import type { Setting } from "../../ir/graph.js";
import { setting } from "../../ir/text.js";
import { POINTER_SIZE_FILES, relyOnFact, TOOLCHAIN_FACTS } from "../../model/probes.js";
import type { Resolution } from "../context.js";

const NAME = "SIZEOF_VOID_P";
const VARIABLE = `CMAKE_${NAME}`;

export function withPointerSize(
  { model, anchors }: Resolution,
  files: readonly GeneratedFile[],
): { files: GeneratedFile[]; settings: Setting[] } {
  const actual = model.state(TOOLCHAIN_FACTS).get(VARIABLE)?.actual.values[VARIABLE];
  // A project that sets the variable itself means that size everywhere.
  const recorded = [...model.state(POINTER_SIZE_FILES)].filter(([, { size }]) => size === actual);
  const byPath = new Map(recorded.map(([path, record]) => [anchors.lift(path), record]));
  const records = [...byPath.values()];
  const filled = files.map((file): GeneratedFile => {
    const text = file.content.kind === "text" ? file.content.text : "";
    const record = records.find(({ size, textFor }) => text.includes(textFor(size)));
    if (record) {
      const { size, textFor } = record;
      return { ...file, content: { kind: "text", text: text.replace(textFor(size), () => textFor(setting(NAME))) } };
    }
    const edited = byPath.get(file.path);
    if (edited) relyOnFact(model, VARIABLE, edited.origin);
    return file;
  });
  const isUsed = filled.some((file, index) => file !== files[index]);
  const size: Setting = {
    name: NAME,
    kind: "pointer-size",
    value: [actual ?? ""],
    description: "the size of a pointer",
  };
  return { files: filled, settings: isUsed ? [size] : [] };
}
