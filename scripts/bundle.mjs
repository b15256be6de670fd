// Node spends over a millisecond on each module that it loads, so a few bundles start a command far sooner than the
// source's hundreds of files would. They share their chunks, so the library and the commands have one of each class.

import { rmSync } from "node:fs";
import { isAbsolute, resolve } from "node:path";
import { build, watch } from "rolldown";

const LIBRARY = "src/application/library.ts";
const FOLDER = "dist/node";

/** Puts all that the library loads at once into one chunk. The rest is loaded when it is needed. */
function coreChunk() {
  let core;
  return (id, graph) => {
    if (!core) {
      core = new Set([resolve(LIBRARY)]);
      for (const each of core) for (const used of graph.getModuleInfo(each)?.importedIds ?? []) core.add(used);
    }
    return core.has(id) ? "core" : null;
  };
}

function bundleOf(input, output) {
  return {
    input,
    platform: "node",
    external: (name) => !name.startsWith(".") && !isAbsolute(name) && !name.startsWith("src/"),
    // Hooks are given the library by a late import, which breaks a cycle and is not meant to defer anything.
    checks: { ineffectiveDynamicImport: false },
    output: { dir: FOLDER, sourcemap: true, keepNames: true, ...output },
  };
}

const bundles = [
  bundleOf(
    { main: "src/cli/main.ts", library: LIBRARY, worker: "src/server/worker.ts" },
    { codeSplitting: { groups: [{ name: coreChunk(), debugName: "core" }] } },
  ),
  // SQLite's thread is waited for, and needs little of the core. As CommonJS it does without the module loader too.
  bundleOf({ "thread-main": "src/store/sqlite/thread-main.ts" }, { format: "cjs", entryFileNames: "[name].cjs" }),
];

rmSync(FOLDER, { recursive: true, force: true });
if (process.argv.includes("--watch")) watch(bundles);
else await build(bundles);
