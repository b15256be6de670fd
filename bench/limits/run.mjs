// Times the command line on each of the shapes, and marks those that miss the aim. It fails if one gives no answer.
// `node bench/limits/run.mjs [WORD…]` takes only the shapes that have one of the words in their names.

import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { commandFor, DICTIONARY, SHAPES } from "./shapes.mjs";

const MAIN = fileURLToPath(new URL("../../dist/node/main.js", import.meta.url));
const [MOST_SECONDS, MOST_MEGABYTES, PATIENCE_SECONDS] = [3, 512, 15];
/** Loaded ahead of the command, to tell what it has used on a descriptor of its own. */
const USAGE = `data:text/javascript,import { writeSync } from "node:fs"; import { isMainThread } from "node:worker_threads";
  if (isMainThread) process.on("exit", () => writeSync(3, JSON.stringify(process.resourceUsage())));`;

function run(folder, words) {
  const began = performance.now();
  const { status, signal, output } = spawnSync(process.execPath, ["--import", USAGE, MAIN, ...words], {
    cwd: folder,
    env: { PATH: process.env.PATH },
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    timeout: PATIENCE_SECONDS * 1000,
    killSignal: "SIGKILL",
  });
  const [, , told, usage] = output;
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(usage || "{}");
  const isAnswer = (status === 0 || status === 1) && !told.includes("a fault of its own");
  return {
    seconds: (performance.now() - began) / 1000,
    processor: (userCPUTime + systemCPUTime) / 1e6,
    megabytes: maxRSS / 1024,
    outcome: isAnswer ? ["read", "refused"][status] : `ended by ${signal ?? "a fault"}`,
    told: told.split("\n", 1)[0].slice(0, 90),
  };
}

function measure([name, count, text]) {
  const folder = mkdtempSync(join(tmpdir(), "dictum-limits-"));
  const write = (path, content) => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  };
  try {
    write("dictionary/jars.yaml", DICTIONARY);
    const words = commandFor(name);
    if (words[0] === "load") run(folder, ["apply"]);
    write(name, text(count));
    return run(folder, words);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const wanted = process.argv.slice(2);
const results = [];
for (const [title, shape] of Object.entries(SHAPES)) {
  if (wanted.length > 0 && !wanted.some((word) => title.includes(word))) continue;
  const { seconds, processor, megabytes, outcome, told } = measure(shape);
  const isOver = seconds > MOST_SECONDS || megabytes > MOST_MEGABYTES;
  if (outcome.startsWith("ended")) process.exitCode = 1;
  results.push({ title, seconds, megabytes });
  const figures = `${seconds.toFixed(1).padStart(5)} s (${processor.toFixed(1)} of processor) ${megabytes.toFixed(0).padStart(5)} MB`;
  console.log(`${isOver ? "!" : " "} ${title.padEnd(34)}${figures}  ${outcome}${told && `: ${told}`}`);
}
for (const [figure, unit] of Object.entries({ seconds: "s", megabytes: "MB" })) {
  const [worst] = results.toSorted((a, b) => b[figure] - a[figure]);
  if (worst) console.log(`At most ${worst[figure].toFixed(1)} ${unit}, for ${worst.title}.`);
}
