// Writes the type declarations of the public entry points, and of only the files that those refer to.
import { dirname, resolve } from "node:path";
import ts from "typescript";

const entries = ["src/index.ts", "src/prettier-plugin.ts"].map((entry) => resolve(entry));
const { config } = ts.readConfigFile("tsconfig.json", ts.sys.readFile);
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ".");
const program = ts.createProgram(entries, {
  ...options,
  declaration: true,
  emitDeclarationOnly: true,
  noCheck: true,
  // Keeps Node's own types out, so that a user of the library need not install them.
  stripInternal: true,
  outDir: "dist/types",
});

const wanted = new Set(entries);
for (const file of wanted) {
  program.emit(program.getSourceFile(file), (path, text) => {
    ts.sys.writeFile(path, text);
    for (const [, name] of text.matchAll(/"(\.[^"]*)\.js"/g)) wanted.add(resolve(dirname(file), `${name}.ts`));
  });
}
