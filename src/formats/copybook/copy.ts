// COPY statements, with REPLACING.

import { readdir } from "node:fs/promises";
import { basename, dirname, join, parse } from "node:path";
import { encodingSeenIn } from "../../layouts/index.ts";
import { readText, startOf, type TextSource } from "../../text/index.ts";
import { DictumError, foldName, LIMITS, quote } from "../../values/index.ts";
import { fault, type Word, wordsOf } from "./words.ts";

const ENDINGS = ["", ".cpy", ".cbl", ".cob", ".copy", ".cpb", ".txt"];

/** A copybook may itself be in EBCDIC. Only its remarks and literals can hold more than ASCII, so any page will do. */
async function textOf({ path, name = path }: TextSource): Promise<string> {
  const bytes = await startOf({ path, name });
  const source = { path, name, isSource: true, encoding: encodingSeenIn({ bytes, size: bytes.length }) };
  return readText(source).catch((error: unknown) =>
    error instanceof DictumError ? readText({ ...source, encoding: "latin1" }) : Promise.reject(error),
  );
}

function unquoted(text: string): string {
  return text.replace(/^(["']|==)(.*)\1$/s, "$2");
}

/** It is looked for beside the copybook that names it, whatever its letter case. */
async function findCopy({ text, place }: Word, folder: string): Promise<string> {
  const wanted = foldName(basename(unquoted(text)));
  const names = await readdir(folder);
  const [found] = ENDINGS.flatMap((ending) => names.filter((name) => foldName(name) === wanted + ending));
  return (
    found ??
    fault(place, `there is no copybook ${quote(unquoted(text))} to copy`, `Put it beside ${parse(place.path).base}.`)
  );
}

/** `:TAG:` and `(TAG)` stand for parts of words. Any other text is whole words, unless it is LEADING or TRAILING. */
function replaced(words: readonly Word[], phrase: readonly Word[]): readonly Word[] {
  const rules: { from: string[]; to: string; part: string | undefined }[] = [];
  for (const rest = [...phrase]; rest.length > 0; ) {
    const part = /^(LEADING|TRAILING)$/i.test(rest[0].text) ? rest.shift()?.text.toUpperCase() : undefined;
    const [from, by, to] = rest.splice(0, 3);
    if (!to || by.text.toUpperCase() !== "BY") fault(phrase[0].place, "REPLACING is written ==OLD== BY ==NEW==");
    const bare = ({ text }: Word): string => (text.startsWith("==") ? unquoted(text).trim() : text);
    rules.push({ from: bare(from).toUpperCase().split(/\s+/), to: bare(to), part });
  }
  const result: Word[] = [];
  for (let at = 0; at < words.length; at++) {
    let { text, place } = words[at];
    const whole = rules.find(({ from }) => from.every((word, next) => words[at + next]?.text.toUpperCase() === word));
    if (whole) [text, at] = [whole.to, at + whole.from.length - 1];
    for (const {
      from: [old],
      to,
      part,
    } of whole ? [] : rules) {
      const pattern = `${part === "LEADING" ? "^" : ""}${old.replace(/\W/g, "\\$&")}${part === "TRAILING" ? "$" : ""}`;
      if (part || /^[:(].*[:)]$/.test(old)) text = text.replace(new RegExp(pattern, "gi"), () => to);
    }
    result.push(...(whole ? text.split(/\s+/) : [text]).filter(Boolean).map((word) => ({ text: word, place })));
  }
  return result;
}

/** With each COPY statement replaced by what it copies. */
export async function wordsIn(
  source: TextSource,
  depth = 0,
  budget: { words: number } = { words: LIMITS.copybookWords },
): Promise<Word[]> {
  const { path, name = path } = source;
  const words = wordsOf(await textOf(source), name);
  budget.words -= words.length + 100;
  if (budget.words < 0) fault({ path: name }, "the copybook is too long");
  const result: Word[] = [];
  for (let at = 0; at < words.length; at++) {
    if (words[at].text.toUpperCase() !== "COPY") {
      result.push(words[at]);
      continue;
    }
    let end = at;
    while (end < words.length && words[end].text !== ".") end++;
    const [copy, named, ...rest] = words.slice(at, end);
    if (!named) fault(copy.place, "COPY names no copybook");
    if (depth === LIMITS.copyDepth) fault(copy.place, `${named.text} copies itself`);
    const found = await findCopy(named, dirname(path));
    const copied = await wordsIn(
      { path: join(dirname(path), found), name: join(dirname(name), found) },
      depth + 1,
      budget,
    );
    const replacing = rest.findIndex(({ text }) => text.toUpperCase() === "REPLACING");
    for (const word of replacing < 0 ? copied : replaced(copied, rest.slice(replacing + 1))) result.push(word);
    at = end;
  }
  return result;
}
