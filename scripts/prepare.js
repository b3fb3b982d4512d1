// Makes good what npm gets wrong when it installs a git URL globally. The --global flag reaches the install that
// npm runs inside its temporary clone, which then skips the build's tools and links the clone in place of the package.
import { execFileSync } from "node:child_process";
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { basename } from "node:path";

if (!existsSync("node_modules/antlr-ng")) {
  const local = ["--global=false", "--location=project", "--prefix=.", "--include=dev"];
  execFileSync("npm", ["install", ...local, "--ignore-scripts", "--no-audit", "--no-fund"], { stdio: "inherit" });
}

const clone = realpathSync(".");
const installed = `${process.env.npm_config_global_prefix}/lib/node_modules/cmake2make`;
const isOuterInstall = basename(clone).startsWith("git-clone") && !process.env._PACOTE_NO_PREPARE_;
if (
  isOuterInstall &&
  existsSync(installed) &&
  lstatSync(installed).isSymbolicLink() &&
  realpathSync(installed) === clone
) {
  unlinkSync(installed);
  mkdirSync(installed);
}
