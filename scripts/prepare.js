// Installs the build's own tools if npm has not. It skips them when it installs a git URL globally, because the
// --global flag reaches the install that it runs inside the clone.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";

if (!existsSync("node_modules/antlr-ng")) {
  const local = ["--global=false", "--location=project", "--prefix=.", "--include=dev"];
  execFileSync("npm", ["install", ...local, "--ignore-scripts", "--no-audit", "--no-fund"], { stdio: "inherit" });
}
