// Changes a dictionary's YAML to say something new. Only the lines that must change are touched, so the author's
// layout is kept, and comments go with their entries when those move or are renamed.

import { isMap, isScalar, Lexer, type Node, type Pair, parseDocument, type YAMLMap } from "yaml";
import { type Declarations, type Path, SECTIONS } from "../../dictionary/index.ts";
import { type DictionarySource, isCodelist } from "./document.ts";
import { readYamlPart } from "./read-dictionary.ts";
import { entriesOf, render, scalar } from "./render.ts";

type Entries = Record<string, unknown>;

type Renames = readonly (readonly [now: string, old: string])[];

interface Splice {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** One entry of a map as it is written: the comments and blank lines from `lead`, and itself from `start`. */
interface Written {
  readonly pair: Pair<Node, Node>;
  readonly lead: number;
  readonly start: number;
  readonly end: number;
}

/** Within an entry, the maps whose order means something. */
const ORDERED = ["fields", "subfields", "children", "elements", "secondary", "files", "procedures"];

/** Nothing, unless YAML writes it as a map, as it does a list of codes. */
function mapOf(value: unknown, path: Path): Map<string, unknown> | undefined {
  const entries = Array.isArray(value) && !isCodelist(path) ? undefined : entriesOf(value, path);
  return entries && new Map(entries as [string, unknown][]);
}

/** Those of the renames that fit one map: its old name is gone, and its new one was not there. */
function renamesIn(renamed: Renames, before: readonly string[], after: readonly string[]): Map<string, string> {
  const fits = ([now, old]: readonly [string, string]): boolean =>
    before.includes(old) && !after.includes(old) && after.includes(now) && !before.includes(now);
  return new Map(renamed.filter(fits));
}

function joined(lines: readonly string[]): string {
  return lines.map((line) => `${line}\n`).join("");
}

/** A comment on the first line stays there, and any others go above. */
function withComments(old: string, [first, ...rest]: readonly string[], indent: string): string {
  const tokens = [...new Lexer().lex(old)];
  const comments = tokens.filter((token, at) => token.startsWith("#") && tokens[at - 1] !== "\x1f");
  const [opening] = old.split("\n");
  const beside = comments[0] && opening.endsWith(comments[0]) ? (comments.shift() as string) : "";
  const line = beside ? `${first} `.padEnd(opening.length - beside.length) + beside : first;
  return joined([...comments.map((comment) => indent + comment), line, ...rest]);
}

function writtenIn(text: string, map: YAMLMap<Node, Node>, isTop: boolean): Map<string, Written> {
  const written = new Map<string, Written>();
  let lead: number | undefined;
  for (const pair of map.items) {
    const { key, value } = pair;
    const start = text.slice(0, key.range?.[0]).lastIndexOf("\n") + 1;
    const end = text.indexOf("\n", Math.max(key.range?.[1] ?? 0, (value?.range?.[1] ?? 0) - 1)) + 1;
    if (lead === undefined) {
      const above = isTop ? [] : text.slice(0, start).split(/(?<=\n)/);
      lead = start - above.slice(above.findLastIndex((line) => !/^\s*#/.test(line)) + 1).join("").length;
    }
    written.set(isScalar(key) ? `${key.value}` : "", { pair, lead, start, end });
    lead = end;
  }
  return written;
}

/** Nothing, if the map cannot be changed entry by entry, and must be written anew. */
function spliceOf(
  text: string,
  map: unknown,
  path: Path,
  values: readonly [before: unknown, after: unknown],
  renamed: Renames,
): Splice | undefined {
  const [before, after] = values.map((value) => mapOf(value, path));
  if (!before || !after || !isMap(map) || map.flow || map.items.length === 0) return undefined;
  const written = writtenIn(text, map as YAMLMap<Node, Node>, path.length === 0);
  const [all, wanted] = [[...written.values()], [...after.keys()]];
  const indent = text.slice(all[0].start, all[0].pair.key.range?.[0]);
  if (wanted.length === 0 || indent.trim()) return undefined;
  const positions = new Map(all.map((place, at) => [place, at]));
  const isOrdered = isCodelist(path) || (path.length > 2 && ORDERED.includes(`${path.at(-1)}`));
  const renames = renamesIn(renamed, [...written.keys()], wanted);
  const writtenAs = (name: string): Written | undefined => written.get(renames.get(name) ?? name);

  const entryText = (name: string, place: Written | undefined, isFirst: boolean): string => {
    const [old, now] = [before.get(renames.get(name) ?? name), after.get(name)];
    const lines = (): string[] => render([...path, name], now, indent);
    if (!place) return path.length > 0 ? joined(lines()) : joined(isFirst ? [...lines(), ""] : ["", ...lines()]);
    const { pair, lead, start, end } = place;
    const isSame = JSON.stringify(old) === JSON.stringify(now);
    const within = isSame ? undefined : spliceOf(text, pair.value, [...path, name], [old, now], renamed);
    if (!isSame && !within) return text.slice(lead, start) + withComments(text.slice(start, end), lines(), indent);
    const [keyStart, keyEnd] = pair.key.range ?? [start, start];
    const head = text.slice(lead, keyStart) + (renames.has(name) ? scalar(name) : text.slice(keyStart, keyEnd));
    return (
      head +
      (within ? text.slice(keyEnd, within.start) + within.text + text.slice(within.end, end) : text.slice(keyEnd, end))
    );
  };

  // Where order means nothing the author's is kept, and a new entry follows the one that it follows in `after`.
  let position = -1;
  const placed = wanted.map((name, at) => {
    const place = writtenAs(name);
    position = isOrdered ? at : ((place && positions.get(place)) ?? position);
    return { name, place, position };
  });
  const kept = new Set(placed.map(({ place }) => place));
  const isAlone = placed.every(({ place }) => !place);
  const texts = placed
    .toSorted((a, b) => a.position - b.position)
    .map(({ name, place, position: at }) => {
      // What was said above an entry that is gone may head those that follow, so it stays.
      const from = (place && positions.get(place)) ?? 0;
      let first = from;
      while (first > 0 && !kept.has(all[first - 1])) first--;
      return leadsOf(text, all.slice(first, from)) + entryText(name, place, at < 0);
    });
  const last = leadsOf(text, all.slice(all.findLastIndex((place) => kept.has(place)) + 1));
  return {
    start: all[0].lead,
    end: all[all.length - 1].end,
    text: isAlone ? last + texts.join("").replace(/\n\n$/, "\n") : texts.join("") + last,
  };
}

function leadsOf(text: string, gone: readonly Written[]): string {
  return gone
    .map(({ lead, start }) => text.slice(lead, start))
    .filter((lines) => lines.trim())
    .join("");
}

function revised(source: string, before: Declarations, after: Entries, renamed: Renames): string {
  const text = source.replace(/\r\n?/g, "\n").replace(/(?<=[^\n])$/, "\n");
  const { contents } = parseDocument(text, { schema: "failsafe", uniqueKeys: false });
  const splice = spliceOf(text, contents, [], [{ ...before }, after], renamed) ?? {
    start: contents?.range?.[0] ?? text.length,
    end: text.length,
    text: Array.from(mapOf(after, []) ?? [], ([name, value]) => joined(render([name], value, ""))).join("\n"),
  };
  const result = text.slice(0, splice.start) + splice.text + text.slice(splice.end);
  return source.includes("\r\n") ? result.replaceAll("\n", "\r\n") : result;
}

/**
 * Gives the sources that must change for all of them to declare `wanted`, with their new text. Whatever none of them
 * declares yet goes in the last, unless it is an old entry under a new name.
 */
export function reviseSources(
  sources: readonly DictionarySource[],
  wanted: Declarations,
  renamed: Renames = [],
): DictionarySource[] {
  const parts = sources.map((source) => readYamlPart(source).declarations ?? {});
  return sources.flatMap((source, at) => {
    const isSection = (name: string): boolean => SECTIONS.some((section) => section === name);
    const after: Entries = Object.fromEntries(Object.entries(parts[at]).filter(([name]) => !isSection(name)));
    for (const section of SECTIONS) {
      const homes = new Map(
        parts.flatMap((part, home) => Object.keys(part[section] ?? {}).map((name) => [name, home])),
      );
      const renames = renamesIn(renamed, [...homes.keys()], Object.keys(wanted[section] ?? {}));
      const entries = Object.entries(wanted[section] ?? {}).filter(
        ([name]) => (homes.get(renames.get(name) ?? name) ?? parts.length - 1) === at,
      );
      after[section] = entries.length > 0 ? Object.fromEntries(entries) : undefined;
    }
    const isSame = SECTIONS.every(
      (section) => JSON.stringify(after[section] ?? {}) === JSON.stringify(parts[at][section] ?? {}),
    );
    return isSame ? [] : { path: source.path, text: revised(source.text, parts[at], after, renamed) };
  });
}
