// What `prettier --plugin cmake2make/prettier-plugin` loads.
import { createPlugin } from "./backends/cmake/format/plugin.js";
import { LIBRARY } from "./evaluate/library.js";

const moduleCommands = [...LIBRARY.modules.values()].flatMap((module) => module.commands ?? []);
const plugin = createPlugin([...moduleCommands, ...LIBRARY.commands]);

export const { languages, parsers, printers } = plugin;
export default plugin;
