// Copying, renaming, deleting and joining the files that are not data files: a job's printouts, and what it exchanges
// with other systems. None of it is in the journal, so it is kept away from the database and the instruction files.

import { createReadStream } from "node:fs";
import { readdir, rename, rm, stat } from "node:fs/promises";
import { basename, dirname, extname, join } from "node:path";
import { fitsPattern, pathToWrite, readFileSpec, translated } from "../../procedures/index.ts";
import { explainFileError, isDatabaseFile, linesOf, writeText } from "../../text/index.ts";
import { quote, refuse } from "../../values/index.ts";
import type { Command, Task } from "../commands/workshop.ts";
import type { Desk } from "../desk.ts";

const DATA = /^(MAS|TAB|DER|IDX|FLG)$/;
const INSTRUCTIONS = /\.(def|rms|rep|trs|acf|com|mov|tap)$/i;
/** What ADMINS compiled. Nothing is compiled here, so there is never one to copy or to delete. */
const COMPILED = /\.(rmo|tro|rpo)$/i;

function withoutVersion(written: string): string {
  return written.replace(/;[\d*]*$/, "");
}

/** For a name that no data file has: whether its ending is plainly not that of one. */
export function isOtherFile({ dictionary, logicals }: Desk, written: string): boolean {
  const ending = extname(withoutVersion(translated(written, logicals)))
    .slice(1)
    .toUpperCase();
  const isData = DATA.test(ending) || [...dictionary.files].some(({ adminsType }) => adminsType === ending);
  return /^\w+$/.test(ending) && !isData;
}

function pathIn({ shelf: { folder }, logicals }: Desk, written: string): string {
  return pathToWrite({ folder, logicals }, withoutVersion(written));
}

/** An instruction file is changed only if a report of the same run has written it. */
export function pathToChange(desk: Desk, written: string): string {
  const path = pathIn(desk, written);
  if (INSTRUCTIONS.test(path) && !desk.shelf.isWritten(path))
    refuse("forbidden", `${quote(written)} is an instruction file, which a job cannot replace or delete`);
  return path;
}

/** With `*` for any characters of a name. There is at least one. */
async function pathsMatching(desk: Desk, written: string): Promise<string[]> {
  const pattern = pathIn(desk, written);
  const entries = await readdir(dirname(pattern), { withFileTypes: true }).catch(() => []);
  const paths = entries
    .filter((entry) => entry.isFile() && !entry.name.startsWith(".") && fitsPattern(basename(pattern), entry.name))
    .map(({ name }) => pathIn(desk, join(dirname(pattern), name)));
  for (const path of paths)
    if (await isDatabaseFile(path)) refuse("forbidden", `${quote(basename(path))} is a database or a backup`);
  if (paths.length > 0) return paths.sort();
  const namesake = desk.dictionary.files.get(readFileSpec(written).name);
  return refuse(
    "not-found",
    `there is no file ${quote(written)}`,
    namesake && `The data file ${namesake.name} has another ending.`,
  );
}

/** Each file with where it goes: to a new name, or under its own into a folder. */
async function couplesOf(desk: Desk, from: string, to: string): Promise<[source: string, target: string][]> {
  const [sources, named] = [await pathsMatching(desk, from), translated(to, desk.logicals).replaceAll("\\", "/")];
  const isFolder = (await stat(join(desk.shelf.folder, named)).catch(() => undefined))?.isDirectory();
  if (to.includes("*") || (sources.length > 1 && !isFolder))
    refuse(
      "bad-source",
      `${quote(from)} cannot go to ${quote(to)}`,
      "Give one new name, or for several files a folder.",
    );
  return sources.map((source) => {
    const target = pathToChange(desk, isFolder ? join(named, basename(source)) : to);
    if (!isFolder && !isOtherFile(desk, target) && extname(target))
      refuse("bad-source", `${quote(to)} is the name of a data file`, "To fill one from a text, use IE or FACQUIR.");
    return target === source
      ? refuse("bad-source", `${quote(from)} and ${quote(to)} are the same file`)
      : [source, target];
  });
}

function exists(path: string): Promise<boolean> {
  return stat(path).then(Boolean, () => false);
}

/** `mayReplace` is asked of each file that is in the way. */
export function copyingOthers(
  desk: Desk,
  from: string,
  to: string,
  mayReplace: (name: string) => Promise<boolean>,
): Task {
  return async () => {
    for (const [source, target] of COMPILED.test(from) ? [] : await couplesOf(desk, from, to))
      if (!(await exists(target)) || (await mayReplace(basename(target))))
        await writeText(target, createReadStream(source));
  };
}

export function renamingOthers(desk: Desk, from: string, to: string): Task {
  return async () => {
    const couples = COMPILED.test(from) ? [] : await couplesOf(desk, from, to);
    for (const [source, target] of couples) {
      pathToChange(desk, source);
      if (await exists(target)) refuse("data-loss", `${basename(target)} is there already`, "Delete it first.");
    }
    for (const [source, target] of couples)
      await rename(source, target).catch((error: unknown) => Promise.reject(explainFileError(error, target)));
  };
}

export async function pathsToDelete(desk: Desk, names: readonly string[]): Promise<string[]> {
  const paths = new Set<string>();
  for (const name of names.filter((each) => !COMPILED.test(withoutVersion(each))))
    for (const path of await pathsMatching(desk, name)) paths.add(pathToChange(desk, path));
  return [...paths];
}

export async function deleteAll(paths: readonly string[]): Promise<void> {
  for (const path of paths) await rm(path).catch((error: unknown) => Promise.reject(explainFileError(error)));
}

/** AdmJoin: the lines of a text, each joined to the next unless it ends in the sign that ends a record. */
export const JOIN: Command = {
  dependsOnTheRun: true,
  async plan(workshop, { operands }) {
    const [goesOn, ends] = [/^-s.$/i, /^-r.$/i].map((form) => operands.find((word) => form.test(word))?.[2]);
    const [from, to, extra] = operands.filter((word) => !/^-[sr].$/i.test(word));
    if (!goesOn || !ends || goesOn === ends || !to || extra || from.includes("*"))
      refuse("bad-source", "cannot read this AdmJoin", "Write it like AdmJoin -s@ -r$ IN.LIS OUT.LIS.");
    async function* joined(path: string): AsyncGenerator<string> {
      let isOpen = false;
      for await (const lines of linesOf({ path, name: from, isSource: true })) {
        let text = "";
        for (const line of lines) {
          const marked = line.replace(/ $/, "");
          const sign = marked.at(-1);
          isOpen = sign !== ends;
          text += sign === ends ? `${marked.slice(0, -1)}\n` : sign === goesOn ? marked.slice(0, -1) : line;
        }
        yield text;
      }
      if (isOpen) yield "\n";
    }
    return async () => writeText(pathToChange(workshop, to), joined((await pathsMatching(workshop, from))[0]));
  },
};
