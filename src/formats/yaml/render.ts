// Declarations as a person would write them: a line for each small thing, and a block for each large one.

import { stringify } from "yaml";
import type { CodeDeclaration, Path } from "../../dictionary/index.ts";
import { isCodelist, MEMBERS } from "./document.ts";

const WIDEST = 118;
const BLOCKS = ["fields", "indexes", "subfields", "rules", "layout"];

/** Asking the library is slow, and most texts are names or types. */
const SURELY_PLAIN = /^(?!(?:true|false|null)$)[a-z]\w*(?:\(\d+\))?$/i;

export function scalar(text: string): string {
  if (SURELY_PLAIN.test(text)) return text;
  const isPlain =
    /^[\p{L}\p{N}_][\p{L}\p{N}_ ().$#/-]*$/u.test(text) && stringify(text, { lineWidth: 0 }) === `${text}\n`;
  return isPlain ? text : JSON.stringify(text);
}

/** As YAML has it: the entries of a map, the items of a list with no names, or for a scalar, nothing. */
export function entriesOf(value: unknown, path: Path): [name: string | undefined, value: unknown][] | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  if (!Array.isArray(value)) return Object.entries(value).filter(([, each]) => each !== undefined);
  return isCodelist(path)
    ? value.map(({ code, label }: CodeDeclaration) => [code, label ?? null])
    : value.map((item) => [undefined, item]);
}

/** Members of which nothing is said are a list of their names. */
function shortened(value: unknown, path: Path): unknown {
  if (path.length !== 3 || !MEMBERS.includes(`${path[2]}`) || typeof value !== "object" || value === null) return value;
  return Object.values(value).every((each) => JSON.stringify(each) === "{}") ? Object.keys(value) : value;
}

/** A limit or a default needs no quotes if an editor, which takes it for a number, would spell that the same. */
function isPlainNumber(text: string, path: Path): boolean {
  const isValue = path.at(-1) === "default" || ["range", "usual"].includes(`${path.at(-2)}`);
  return isValue && /^-?\d+(\.\d+)?$/.test(text) && `${Number(text)}` === text;
}

export function inline(whole: unknown, path: Path = []): string {
  const value = shortened(whole, path);
  const entries = entriesOf(value, path);
  if (!entries)
    return value === null ? "~" : typeof value === "string" && !isPlainNumber(value, path) ? scalar(value) : `${value}`;
  const texts = entries.map(
    ([name, each], at) => (name === undefined ? "" : `${scalar(name)}: `) + inline(each, [...path, name ?? at]),
  );
  return Array.isArray(value) && !isCodelist(path)
    ? `[${texts.join(", ")}]`
    : texts.length > 0
      ? `{ ${texts.join(", ")} }`
      : "{}";
}

/** The lines of the last name in the path, with its value. */
export function render(path: Path, value: unknown, indent: string): string[] {
  const [name, entries] = [`${path.at(-1)}`, entriesOf(shortened(value, path), path)];
  const isLarge =
    path.length === 1 ||
    (path.length === 2 && path[0] === "files") ||
    (path.length === 3 && BLOCKS.includes(name)) ||
    (path[2] === "layout" && name === "items");
  if (!entries?.length || !isLarge) {
    const line = `${indent}${scalar(name)}: ${inline(value, path)}`;
    if (!entries?.length || line.length <= WIDEST) return [line];
  }
  const within = entries.flatMap(([key, each], at) =>
    key === undefined ? `${indent}  - ${inline(each, [...path, at])}` : render([...path, key], each, `${indent}  `),
  );
  return [`${indent}${scalar(name)}:`, ...within];
}
