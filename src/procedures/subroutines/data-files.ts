import type { Derivation, Field, FileDefinition, Index } from "../../dictionary/index.ts";
import { PAGE_SIZE } from "../../store/index.ts";
import { counted, refuse, type Value } from "../../values/index.ts";
import type { Cell } from "../cell.ts";
import { type DataType, dataTypeOf, I } from "../data-type.ts";
import { openSpec } from "../file-spec.ts";
import { type Machine, refuseIfInterrupted } from "../machine.ts";
import { areAlike, areSame, cellAt, entryIn, isText, layCut, setWhole, valueAs } from "./cells.ts";
import { blameOn, datumIn, keyFor, openOther, recordsFrom, valueFor } from "./other-file.ts";
import { ANY_ARITY, fail, giving, warn, withStatus } from "./signature.ts";
import type { Subroutines } from "./subroutine.ts";

async function nextInSeries(cells: readonly Cell[], machine: Machine): Promise<number> {
  if (cells.length !== 4) return -1;
  const [[name, , , target], { logicals }] = [cells, machine.host];
  if (!isText(name)) return -2;
  const { file, index, buffer, keyFields } = openOther(name.text, machine) ?? fail(-3);
  const key = [0, 1].map((at) => {
    const field = keyFields[at] ?? fail(-4 - at);
    return keyFor(field, valueAs(dataTypeOf(field), cells[at + 1], logicals, areSame) ?? fail(-4 - at));
  });
  const isCounter = (field: Field | undefined): boolean => field !== undefined && dataTypeOf(field).spelling === "F";
  const [last, step, limit] = file.fields.filter((field) => !keyFields.includes(field));
  if (!isCounter(last) || !isCounter(step)) return -6;
  if (!["number", "text"].includes(target.type.kind) && !/^9+$/.test(target.type.shape)) return -7;
  const [held = fail(-9)] = await buffer.find(index as Index, key);
  const numberIn = (field: Field): bigint => datumIn(held.values, field) as bigint;
  const most = isCounter(limit) && numberIn(limit) > 0n ? numberIn(limit) : undefined;
  const sum = numberIn(last) + numberIn(step);
  const next = most !== undefined && sum > most ? numberIn(step) : sum;
  target.set(entryIn(target.type, `${next}`, logicals) ?? fail(-8));
  const given: Value[] = [];
  given[last.slot] = next === most ? 0n : next;
  buffer.update(held, given, blameOn(machine));
  return 1;
}

async function append([name, records]: readonly Cell[], machine: Machine): Promise<number> {
  const [{ host }, count] = [machine, Math.abs(records.whole)];
  if (name.isZero) return -1;
  if (count === 0) return 1;
  const { file, index } = openOther(name.text, machine) ?? openSpec(host.buffers.view.catalog.dictionary, name.text);
  if (index !== file.key) return -4;
  const namesakes = file.fields.flatMap((field) => {
    const cell = field.computed ? undefined : machine.find(field.name);
    return cell ? [{ field, cell }] : [];
  });
  const pairs = namesakes.filter(({ field, cell }) => areAlike(dataTypeOf(field), cell.type));
  if (pairs.length === 0)
    refuse(
      "bad-source",
      `no field of ${file.name} has the name and type of one here`,
      "Declare those that OUTPUT is to write.",
    );
  for (const { field, cell } of pairs) {
    if (count > (cell.size ?? count))
      refuse(
        "out-of-range",
        `OUTPUT is to write ${count} records, but ${field.name} has ${counted(cell.size ?? 0, "element")}`,
      );
  }
  for (let number = 1; number <= count && !host.trace; number++) {
    const given: Value[] = [];
    for (const { field, cell } of pairs)
      given[field.slot] = valueFor(field, (cell.size ? cellAt(cell, number) : cell).value);
    host.buffers.of(file).insert(given, blameOn(machine));
    if (host.buffers.isDue) await host.buffers.flushDue();
    refuseIfInterrupted(host);
  }
  return pairs.length < namesakes.length ? -3 : 1;
}

/** The texts by number, or the status that says why there are none. */
export async function messagesOf(machine: Machine): Promise<Map<number, string> | number> {
  const name = machine.host.logicals.get("ADM$MESSAGEFILE");
  const other = name && openOther(name, machine);
  if (!other) return -1;
  const [number, text] = other.file.fields;
  if (!text || !areAlike(dataTypeOf(number), I) || text.type.kind !== "text") return -2;
  const messages = new Map<number, string>();
  for await (const { values } of recordsFrom(other, machine, undefined, { pageSize: PAGE_SIZE }))
    messages.set(Number(datumIn(values, number)), datumIn(values, text) as string);
  return messages;
}

function loadedMessages(): { messages?: Map<number, string> } {
  return {};
}

async function getMessage([number, target]: readonly Cell[], machine: Machine): Promise<number> {
  const loaded = machine.state(loadedMessages);
  const messages = loaded.messages ?? (await messagesOf(machine));
  if (typeof messages === "number") return messages;
  loaded.messages = messages;
  if (!layCut([target], messages.get(number.whole) ?? fail(0)))
    warn(machine, `message ${number.whole} was cut to fit ${target.name}`, "Widen the field.");
  return 1;
}

/** By family: ADMINS's code for it, and how many 16-bit words it takes if that is fixed. */
const STORAGE: Readonly<Record<string, readonly [code: number, words?: number]>> = {
  D: [1, 3],
  L: [2, 2],
  I: [3, 1],
  DA: [4, 1],
  A: [5],
  X: [6],
  F: [7, 4],
  DT: [8, 2],
  TM: [9, 2],
};

function wordsFor({ family, shape, length }: DataType): number {
  if (family === "A") return Math.ceil(length / 2);
  const bytes = (shape.match(/A|99?/g) ?? []).length;
  return STORAGE[family]?.[1] ?? Math.ceil(bytes / 2);
}

function describedFile(): { file?: FileDefinition } {
  return {};
}

async function describeFile([name, ...targets]: readonly Cell[], machine: Machine): Promise<number> {
  const other = openOther(name.text, machine);
  machine.state(describedFile).file = other?.file;
  if (!other) return 0;
  await other.buffer.flush();
  let records = 0;
  for await (const page of machine.host.buffers.view.session.scan(other.buffer.file.table, { slots: [] }))
    records += page.length;
  const keySize = other.keyFields.reduce((words, field) => words + wordsFor(dataTypeOf(field)), 0);
  for (const [at, fact] of [records, 0, other.file.fields.length, keySize, records, 0].entries())
    setWhole(targets[at], fact);
  return 1;
}

/** In the order of ADMINS's codes for them. */
const DERIVATION_CODES: readonly Derivation[] = [
  "sum",
  "filled",
  "average",
  "max",
  "min",
  "first",
  "last",
  "count",
  "same",
];

function describeField(
  [number, name, code, words, key, picture, derivation]: readonly Cell[],
  machine: Machine,
): bigint {
  const file =
    machine.state(describedFile).file ??
    refuse("bad-source", "FIELD has no file to tell of", "Find one with FILE32 first.");
  const field =
    file.fields[number.whole - 1] ??
    refuse("out-of-range", `${file.name} has no field number ${number.whole}`, `Give 1 to ${file.fields.length}.`);
  const [type, parts] = [dataTypeOf(field), file.key?.parts ?? []];
  const part = parts.findIndex((each) => each.field === field);
  name.enter(field.name.toUpperCase());
  setWhole(code, 256 * type.scale + (STORAGE[type.family]?.[0] ?? 0));
  setWhole(words, wordsFor(type));
  setWhole(key, parts[part]?.descending ? -part - 1 : part + 1);
  picture.enter(type.shape);
  setWhole(derivation, field.derive ? DERIVATION_CODES.indexOf(field.derive) + 1 : 0);
  return 0n;
}

export const DATA_FILE_SUBROUTINES: Subroutines = {
  SEQINC: {
    syntax: "STAT = SEQINC(FILE, SERIES, PART, TARGET)",
    summary: `Draws the next number of a series into TARGET. The file has a key of two parts, and then F fields for the
      last number, the step and, if wanted, a maximum. Once the maximum has been drawn, or if it would be passed, the
      count starts again from zero. A run that is refused gives its numbers back.

      Gives 1; −1 for the wrong number of arguments; −2 if FILE is not text; −3 for no such file; −4 and −5 for the
      wrong type of SERIES and of PART; −6 without the F fields; −7 for an unfit TARGET; −8 if the number does not fit
      it, and is not used up; −9 for no such series.`,
    arity: ANY_ARITY,
    result: giving(I),
    waits: true,
    run: withStatus(nextInSeries),
  },
  OUTPUT: {
    syntax: "STAT = OUTPUT(FILE, COUNT)",
    summary: `Adds COUNT records, whatever its sign, to a data file, from the procedure's fields of the same name and type.
      An array gives each record its next element, and any other field gives all the same value. Nothing is added in
      test mode. If there is no such file, or no such field, the run is refused.

      Gives 1; −1 if FILE is blank; −3 if a namesake of another type was left out; −4 if FILE names an index.`,
    arity: [2, 2],
    result: giving(I, "text", "number"),
    waits: true,
    run: withStatus(append),
  },
  GETMSG: {
    syntax: "STAT = GETMSG(NUMBER, TEXT)",
    summary: `Sets TEXT to a message from the data file that ADM$MESSAGEFILE names, whose first two fields are a number and
      a text. The file is read once. Gives 1; 0 for no such message; −1 for no such file; −2 if it has other fields.`,
    arity: [2, 2],
    result: giving(I, "number", "text"),
    waits: true,
    run: withStatus(getMessage),
  },
  FILE32: {
    syntax: "STAT = FILE32(FILE, RECORDS, BLOCKS, FIELDS, KEYSIZE, LASTRECORD, LASTINDEX)",
    summary: `Counts a data file's records and fields, and the 16-bit words that its key would take in ADMINS. There are no
      blocks here, so BLOCKS and LASTINDEX are 0, and LASTRECORD is RECORDS. Gives 1, or 0 for no such file.`,
    arity: [7, 7],
    result: giving(I, "text", "number"),
    waits: true,
    run: withStatus(describeFile),
  },
  FIELD: {
    syntax: "NULL = FIELD(NUMBER, NAME, TYPE, WORDS, KEY, PICTURE, DERIVATION)",
    summary: `Tells of a field of the file that FILE32 last found. TYPE is 1 to 9 for D, L, I, DA, A, X, F, DT and TM, plus
      256 for each decimal place; a long text or a BLOB has 0 for it and for WORDS. KEY is its place in the key, negative
      if it descends. DERIVATION is 1 to 9 for /V, /E, /AVG, /MAX, /MIN, /FI, /LA, /C and /SA.`,
    arity: [7, 7],
    result: giving(I, "number", "text", "number", "number", "number", "text", "number"),
    run: describeField,
  },
};
