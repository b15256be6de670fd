// Makes a fresh clone ready to run: installs the packages if the lock file is newer than they are, and builds.

import { spawnSync } from "node:child_process";
import { existsSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";

const root = new URL("..", import.meta.url);
const changed = (path) => statSync(new URL(path, root), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function run(command) {
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * To build a git URL, npm runs a second install in a temporary clone. If the first is global so is the second, which
 * puts a link to the clone where the first is unpacking. The two then spoil each other's files, and the clone is deleted.
 */
function isLinkedToTemporaryClone() {
  const { _PACOTE_NO_PREPARE_: isForGit, npm_config_global_prefix: prefix = "" } = process.env;
  const places = ["lib/node_modules/dictum", "node_modules/dictum"].map((path) => join(prefix, path));
  return Boolean(isForGit) && places.some((path) => existsSync(path) && realpathSync(path) === realpathSync(root));
}

if (isLinkedToTemporaryClone()) {
  console.error("npm cannot install a git URL globally in this way. Run it again with --install-links.");
  process.exit(1);
}

// As npm's `prepare`, this follows an install, unless that was a global one, which leaves the tools out.
const isPreparing = process.env.npm_lifecycle_event === "prepare";
const mustInstall = isPreparing
  ? changed("node_modules/typescript") === 0
  : changed("node_modules/.package-lock.json") < changed("package-lock.json");

if (mustInstall) {
  console.error("Installing. If SQLite has to be compiled, this takes a few minutes.");
  // This ends with `prepare`, and so builds.
  run("npm ci --global=false --prefix . --include=dev --no-audit --no-fund");
} else run("npm run --silent build");
