// LIST, DISPLAY and REPORT: entries in columns.

import {
  checkDictionary,
  type EntityKind,
  elementItem,
  fieldItems,
  type Item,
  isNumber,
  kindOf,
  STORAGE_CODES,
} from "../dictionary/index.ts";
import { compareText, counted } from "../values/index.ts";
import { elementsIn } from "./class-ties.ts";
import { askCriteria, type Criterion } from "./criteria.ts";
import { Back, Stop } from "./dialogue.ts";
import { countOf, typeOf } from "./element-prompts.ts";
import { type Entities, type Entries, FILE_TYPES } from "./entries.ts";
import { askSecondary } from "./field-tie.ts";
import { isSame } from "./maps.ts";
import { familyOf } from "./member-ties.ts";
import type { Session } from "./session.ts";

type Columns = Record<string, string | number | undefined>;

export function table(rows: readonly Columns[], indent = ""): string[] {
  const headings = [...new Set(rows.flatMap(Object.keys))];
  const cells = [
    headings.map((heading) => `${heading}:`),
    ...rows.map((row) => headings.map((heading) => `${row[heading] ?? ""}`)),
  ];
  const widths = headings.map((_, at) => cells.reduce((most, row) => Math.max(most, row[at].length), 0));
  return rows.length === 0
    ? []
    : cells.map((row) => (indent + row.map((cell, at) => cell.padEnd(widths[at])).join("  ")).trimEnd());
}

export function isPrinted({ options }: Session): boolean {
  return options.has("PRINT") || options.has("TPRINT");
}

export function indented(text: string | undefined, indent: string): string[] {
  return (
    text
      ?.trimEnd()
      .split("\n")
      .map((line) => indent + line) ?? []
  );
}

function alphabetical(a: string, b: string): number {
  return compareText(a.toUpperCase(), b.toUpperCase());
}

function itemColumns(item: Item): Columns {
  const { size, decimals, bytes } = item.isUnbounded ? { size: 0, decimals: 0, bytes: 0 } : item.storage;
  return { ELEMENT: item.name, TYPE: typeOf(item), SIZE: size, DEC: decimals, LENGTH: bytes, COUNT: countOf(item) };
}

function columnsOf(entries: Entries, kind: EntityKind, name: string): Columns {
  const { responsibility: RESPONSIBILITY } = entries.get(kind, name);
  if (kind === "element") return { ...itemColumns(entries.item(name)), RESPONSIBILITY };
  if (kind === "file") return { FILE: name, TYPE: FILE_TYPES[kindOf(entries.get(kind, name))], RESPONSIBILITY };
  if (kind === "location") {
    const { group, account, cpu } = entries.get(kind, name);
    return { LOCATION: name, GROUP: group, ACCOUNT: account, CPU: cpu };
  }
  const language = kind === "procedure" && { LANGUAGE: entries.get(kind, name).language };
  return {
    [kind.toUpperCase()]: entries.shown(kind, name),
    TYPE: entries.get(kind, name).type,
    ...language,
    RESPONSIBILITY,
  };
}

/** With PRINT, each has its description under it. */
function withDescriptions(
  session: Session,
  rows: readonly Columns[],
  descriptions: readonly (string | undefined)[],
): string[] {
  return table(rows).flatMap((line, at) => [
    line,
    ...indented(isPrinted(session) ? descriptions[at - 1] : undefined, "    "),
  ]);
}

export function summary(session: Session, kind: EntityKind, names: readonly string[]): string[] {
  const { entries } = session;
  return withDescriptions(
    session,
    names.map((name) => columnsOf(entries, kind, name)),
    names.map((name) => entries.get(kind, name).description),
  );
}

/** An empty answer chooses all, unless it ends a REPEAT. */
async function choose({ dialogue, entries, options }: Session, kind: EntityKind): Promise<string[]> {
  const [meets, text] = await askCriteria(dialogue, kind.toUpperCase()).catch((error: unknown) => {
    throw error instanceof Back ? new Stop() : error;
  });
  if (text === "" && options.has("REPEAT")) throw new Stop();
  const names = entries
    .names(kind)
    .filter((name) => [entries.shown(kind, name), name].slice(0, /\s/.test(text) ? 1 : 2).some(meets));
  return options.has("SORT") ? names.sort(alphabetical) : names;
}

function found(count: number): string {
  return `${counted(count, "RECORD", "RECORDS")} FOUND`;
}

/** The prompts after the name and the type, each with the column that it chooses by. */
function promptsFor(kind: EntityKind, type: Criterion, typeText: string): Record<string, string> {
  if (kind === "location") return { GROUP: "GROUP", ACCOUNT: "ACCOUNT", CPU: "CPU" };
  if (kind !== "element")
    return { ...(kind === "procedure" && { LANGUAGE: "LANGUAGE" }), RESPONSIBILITY: "RESPONSIBILITY" };
  if (typeText === "*") return { "ELEMENT REFERENCE": "REFERENCE" };
  const isNumeric = typeText !== "" && STORAGE_CODES.some((code) => isNumber(code) && (type(code) || type(`${code}+`)));
  return {
    SIZE: "SIZE",
    ...(isNumeric && { DECIMAL: "DEC" }),
    "STORAGE LENGTH": "LENGTH",
    COUNT: "COUNT",
    RESPONSIBILITY: "RESPONSIBILITY",
  };
}

export async function list(session: Session, kind: EntityKind): Promise<void> {
  const { dialogue, entries } = session;
  let names = await choose(session, kind);
  const narrow = async (prompt: string, column: string): Promise<[Criterion, string]> => {
    const [meets, text] = await askCriteria(dialogue, prompt);
    const value = (name: string): unknown =>
      column === "REFERENCE" ? entries.item(name).reference?.name : columnsOf(entries, kind, name)[column];
    names = names.filter((name) => meets(`${value(name) ?? ""}`));
    return [meets, text];
  };
  const [type, text] = kind === "location" ? [Boolean, ""] : await narrow("TYPE", "TYPE");
  for (const [prompt, column] of Object.entries(promptsFor(kind, type, text))) await narrow(prompt, column);
  dialogue.console.print(...summary(session, kind, names), found(names.length));
}

function details(entity: Entities[EntityKind]): Record<string, unknown> {
  const {
    label,
    heading,
    prompt,
    mask,
    edit_mask,
    measured_in,
    sign,
    blank_when_zero,
    justified,
    synchronized,
    element,
  } = entity as Entities["element"];
  const recording = Object.entries((entity as Entities["file"]).recording ?? {});
  return {
    "LONG NAME": label,
    "ELEMENT REFERENCE": element,
    "HEADING TEXT": heading,
    "ENTRY TEXT": prompt,
    "EDIT MASK": mask ?? edit_mask,
    "MEASUREMENT UNITS": measured_in,
    "SIGN POSITION": sign,
    "BLANK WHEN ZERO": blank_when_zero,
    "RIGHT JUSTIFY": justified,
    SYNCHRONIZED: synchronized,
    "RESTRICTED FILE": (entity as Entities["class"]).base,
    ...Object.fromEntries(recording.map(([name, value]) => [name.toUpperCase().replace("_", " "), value])),
  };
}

export async function display(session: Session, kind: EntityKind): Promise<void> {
  const { dialogue, entries } = session;
  const names = await choose(session, kind);
  const resolved = checkDictionary(entries.declarations).dictionary.entries.filter((entry) => entry.kind === kind);
  for (const name of names) {
    const entity = entries.get(kind, name);
    const said = Object.entries(details(entity)).filter(([, value]) => value);
    const uses = new Set(resolved.find((entry) => entry.name === name)?.uses.map(({ by }) => `    ${by}`));
    dialogue.console.print(
      ...table([columnsOf(entries, kind, name)]),
      ...said.map(([what, value]) => `  ${what}: ${value === true ? "YES" : value}`),
      ...(entity.description ? ["  DESCRIPTION:", ...indented(entity.description, "    ")] : []),
      ...(uses.size > 0 ? ["  USED BY:", ...uses] : []),
      "",
    );
  }
  dialogue.console.print(found(names.length));
}

/** A member may be an element, or a field that has none. */
export function itemCalled(entries: Entries, name: string): Item | undefined {
  const { declarations } = entries;
  const bare = name.replace(/^.*\./, "");
  return (
    elementItem(declarations, bare) ??
    entries
      .names("file")
      .flatMap((file) => fieldItems(declarations, entries.get("file", file)))
      .find((item) => isSame(item.name, bare))
  );
}

function itemsIn(entries: Entries, kind: EntityKind, name: string, isSecondary: boolean): (Item | undefined)[] {
  const called = (names: readonly string[]): (Item | undefined)[] => names.map((each) => itemCalled(entries, each));
  if (kind === "class") return called(elementsIn(entries.get(kind, name)));
  if (kind !== "file") return called(Object.keys(entries.get(kind as "group", name).elements ?? {}));
  const file = entries.get(kind, name);
  return isSecondary ? called(Object.keys(file.secondary ?? {})) : fieldItems(entries.declarations, file);
}

export async function report(session: Session, kind: EntityKind): Promise<void> {
  const { dialogue, entries } = session;
  let [title, items] = ["LIST OF DATA ELEMENTS", entries.names("element").map((name) => entries.item(name))];
  if (kind !== "element") {
    const name = await dialogue.first(kind.toUpperCase(), (answer) => entries.find(kind, answer));
    const isSecondary = kind === "file" && (await askSecondary(session, name));
    const family = kind === "class" ? [name] : familyOf(entries, kind, name);
    const format = kind === "file" ? `${isSecondary ? "SECONDARY" : "PRIMARY"} FORMAT ` : "";
    title = `LIST OF ${format}DATA ELEMENTS UNDER ${kind.toUpperCase()}: ${entries.shown(kind, name)}`;
    items = family.flatMap((each) => itemsIn(entries, kind, each, isSecondary)).filter((item) => item !== undefined);
  }
  const distinct = [...new Map(items.map((item) => [item.name.toUpperCase(), item])).values()].sort((a, b) =>
    alphabetical(a.name, b.name),
  );
  const lines = withDescriptions(
    session,
    distinct.map(itemColumns),
    distinct.map(({ attributes }) => attributes.description),
  );
  dialogue.console.print(title, ...(lines.length > 0 ? lines : ["NO ELEMENTS FOUND"]));
}
