// The line that a screen begins with: its name, its file, how many records it shows, its procedure and its keywords.

import { fieldsOf } from "../../dictionary/index.ts";
import { type Opened, type Program, plainProgram, readFileSpec } from "../../procedures/index.ts";
import type { PageBreak, Trait } from "../../sittings/index.ts";
import { foldName, quote, suggest } from "../../values/index.ts";
import { type Desk, fault, openFile } from "../desk.ts";
import { readProcedure } from "../procedure.ts";
import { type Line, type Source, wordsOf } from "../source/preprocess.ts";
import { bare } from "./outline.ts";

export interface Repetition {
  readonly records: number;
  readonly lines: number;
}

export interface Header extends Repetition {
  readonly opened: Opened;
  readonly procedure: string | undefined;
  readonly traits: Set<Trait>;
  password?: string;
  rounding?: number;
  pageBreak?: PageBreak;
}

const TRAITS: Readonly<Record<string, Trait | undefined>> = {
  INSERT: "inserts",
  DELETE: "deletes",
  APPEND: "appends",
  MATCH: "matches",
  STAY: "stays",
  NEXT: "findsNext",
  PREV: "findsPrevious",
  LFEXIT: "holdsChanges",
  LFBACK: "holdsChanges",
  NOWRITE: "writesOnRequest",
  AUTOCR: "entersWhenFull",
  NOCOMMA: "hidesCommas",
  NOMSG: "hidesHelp",
  NOBR: "barsBranching",
  NOXR: "barsReturn",
  NOEX: "barsExit",
  NOTR: "barsOpening",
};
/** A page does as these ask without being told. */
const USUAL = /^(TABBING|COMMA|132|\d+X\d+|SHORT|NOTMO|ADD|RLKOUT)$/;
const IDLE = /^(QUERY|NOLOG|NOSB|NOGRID|(SP|TT)\d+)$/;
const CLASHES: readonly (readonly [string, string])[] = [
  ["INSERT", "MATCH"],
  ["PREV", "NEXT"],
  ["NOWRITE", "LFEXIT"],
  ["NOWRITE", "LFBACK"],
  ["COMMA", "NOCOMMA"],
];
const MOST_RECORDS = 72;
const MOST_LINES = 15;

export function readRepetition(word: string | undefined): Repetition | undefined {
  const [, records, lines = "1"] = /^(\d+)(?:\/(\d+))?$/.exec(word ?? "") ?? [];
  if (records === undefined) return undefined;
  if (Number(records) < 1 || Number(records) > MOST_RECORDS || Number(lines) < 1 || Number(lines) > MOST_LINES)
    fault(undefined, `a screen shows 1 to ${MOST_RECORDS} records of 1 to ${MOST_LINES} lines, not ${word}`);
  return { records: Number(records), lines: Number(lines) };
}

/** `BREAK [KEY] [=XXX]`. With no key named, it is the first. */
function readBreak(desk: Desk, { file, index }: Opened, words: string[], { place }: Line): PageBreak {
  const key = fieldsOf(index);
  const isNamed =
    words[0] !== undefined && !words[0].startsWith("=") && (file.fieldsByName.get(words[0]) || !isKeyword(words[0]));
  const name = isNamed ? (words.shift() as string) : key[0]?.name;
  const at = key.findIndex((field) => foldName(field.name) === foldName(name ?? ""));
  if (at < 0)
    fault(
      place,
      `BREAK needs a field of the key of ${file.name}, not ${quote(name ?? "")}`,
      suggest(
        name ?? "",
        key.map((field) => field.name),
      ),
    );
  desk.use?.(key[at], place);
  if (words[0] === "=") words.splice(0, 2, `=${words[1]}`);
  const part = words[0]?.startsWith("=") ? (words.shift() as string).slice(1).toUpperCase() : undefined;
  if (part?.startsWith(".")) {
    const subfield = file.fields.find(
      (field) => field.parent === key[at].name && foldName(field.name).endsWith(foldName(part.slice(1))),
    );
    return {
      fields: [
        ...key.slice(0, at),
        subfield ?? fault(place, `${key[at].name} has no subfield ${quote(part.slice(1))}`),
      ],
    };
  }
  const characters = part === "YY" ? 4 : part === "YY-MMM" ? 7 : part?.length;
  if (part !== undefined && !(key[at].type.kind === "date" ? /^YY(-MMM)?$/ : /^[XA9]+$/).test(part))
    fault(
      place,
      `cannot read ${quote(`=${part}`)} as a part of ${key[at].name}`,
      "Write it like =XXX, =A99, =YY or =YY-MMM.",
    );
  return { fields: key.slice(0, at + 1), characters };
}

function isKeyword(word: string): boolean {
  const keyword = word.toUpperCase();
  return (
    Object.hasOwn(TRAITS, keyword) || USUAL.test(keyword) || IDLE.test(keyword) || /^(PASSW|NOP|SCALE)$/.test(keyword)
  );
}

/** `-R`, `-RM` or `-RX`. */
export function isOnlyRead(spec: string): boolean {
  return readFileSpec(spec).access.replace("SORT", "").includes("R");
}

export function readHeader(desk: Desk, line: Line): Header {
  const [{ place }, [, spec, ...words]] = [line, wordsOf(bare(line.text))];
  const log = words[0] !== undefined && !/^\d/.test(words[0]) && /^\d/.test(words[1] ?? "") ? words.shift() : undefined;
  const repetition = readRepetition(words.shift());
  if (!spec || !repetition)
    fault(
      place,
      "a screen begins with its name, its file and how many records it shows",
      "Write it like CARDS TIMECARD.MAS 1.",
    );
  const opened = openFile(desk, spec, place);
  const named = words.findIndex((word) => /\.RM[OS]$/i.test(word));
  const header: Header = {
    ...repetition,
    opened,
    procedure: named < 0 ? undefined : words.splice(named, 1)[0],
    traits: new Set(),
  };
  const [seen, idle] = [new Set<string>(), log ? [log] : []];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const keyword = word.toUpperCase();
    seen.add(keyword);
    if (Object.hasOwn(TRAITS, keyword)) header.traits.add(TRAITS[keyword] as Trait);
    else if (keyword === "BREAK") header.pageBreak = readBreak(desk, opened, words, line);
    else if (keyword === "PASSW") header.password = words.shift() ?? fault(place, "PASSW needs a password");
    else if (keyword === "NOP") header.rounding = 0;
    else if (keyword === "SCALE")
      header.rounding = Number(
        /^\d\d?$/.exec(words.shift() ?? "")?.[0] ?? fault(place, "SCALE needs a power of ten, as in SCALE 3"),
      );
    else if (IDLE.test(keyword)) idle.push(keyword);
    else if (!USUAL.test(keyword))
      fault(
        place,
        `a screen has no keyword ${quote(word)}`,
        suggest(word, [...Object.keys(TRAITS), "BREAK", "PASSW", "SCALE"]),
      );
  }
  for (const [one, other] of CLASHES)
    if (seen.has(one) && seen.has(other)) fault(place, `${one} and ${other} cannot go together`);
  if (seen.has("NOWRITE") && !header.procedure)
    fault(place, "with NOWRITE, only a procedure can have a record written, and this screen has none");
  if (header.records > 1 && header.traits.has("holdsChanges"))
    fault(place, "LFEXIT and LFBACK are only for a screen of one record");
  if (desk.logicals.hasOption(",") && !seen.has("COMMA")) header.traits.add("hidesCommas");
  if (isOnlyRead(spec)) {
    header.traits.add("onlyReads");
    for (const trait of ["inserts", "appends", "deletes"] as const) header.traits.delete(trait);
  }
  if (header.records > 1 || isOnlyRead(spec))
    idle.push(...["INSERT", "APPEND", "DELETE"].filter((keyword) => seen.has(keyword)));
  for (const word of idle)
    desk.note({
      code: "bad-source",
      place,
      message: `${word} has no effect ${!Object.hasOwn(TRAITS, word) ? "here" : header.records > 1 ? "on a screen of several records" : "on a file that is only read"}`,
    });
  return header;
}

/** Nothing, if a parameter that is left open names its file. */
export async function programFor(
  desk: Desk,
  { opened, procedure }: Header,
  { place }: Line,
  source: Source,
): Promise<Program | undefined> {
  if (!procedure) return plainProgram(opened);
  const path = desk.shelf.need(procedure, "procedure", ["rms"], place.path);
  const program = await readProcedure(desk, { ...source, path });
  if (program && program.frame.file !== opened.file)
    fault(place, `${path} is a procedure on ${program.frame.file?.name}, and this screen is on ${opened.file.name}`);
  return program && { ...program, index: opened.index };
}
