import {
  type CodeDeclaration,
  type ItemDeclaration,
  type LayoutDeclaration,
  labelFor,
} from "../../dictionary/index.ts";
import { decimalMarkIn, itemKey, Layout, readPicture } from "../../layouts/index.ts";
import type { TextSource } from "../../text/index.ts";
import { DictumError, describeProblem, type Place, refuse } from "../../values/index.ts";
import { wordsIn } from "./copy.ts";
import { type Entry, type Item, readEntry, USAGES } from "./entry.ts";
import { isSpecialNames, SpecialNames } from "./special-names.ts";
import { fault, sentencesOf, type Word } from "./words.ts";

export interface Copybook {
  /** One for each level 01. */
  readonly records: readonly LayoutDeclaration[];
  /** From level 88. */
  labelsOf(item: ItemDeclaration): readonly CodeDeclaration[];
  /** From its VALUE clause. */
  valuesOf(item: ItemDeclaration): readonly string[];
}

interface Said {
  readonly place: Place;
  readonly values: readonly string[];
  readonly labels: CodeDeclaration[];
}

/** Of a whole program, only the records of its files. */
function dataSentences(sentences: readonly Word[][]): Word[][] {
  const spelled = sentences.map((words) =>
    words
      .slice(0, 2)
      .map(({ text }) => text.toUpperCase())
      .join(" "),
  );
  const start =
    ["FILE SECTION", "WORKING-STORAGE SECTION", "LINKAGE SECTION"]
      .map((header) => spelled.indexOf(header))
      .find((at) => at >= 0) ?? -1;
  const end = spelled.findIndex(
    (header, at) => at > start && / (SECTION|DIVISION)$/.test(header) && !/^\d/.test(header),
  );
  return sentences
    .slice(start + 1, end < 0 ? undefined : end)
    .filter((words) => !/^[FS]D$/i.test(words[0].text) && !isSpecialNames(words));
}

/** USAGE, SIGN and SYNC on a group are for the items in it. */
function elementary({ item, usage: own }: Entry, groups: readonly Entry[]): Item {
  const spelled = own ?? groups.findLast(({ usage }) => usage)?.usage ?? "DISPLAY";
  const made: Item = { ...item, ...USAGES[spelled], ...item };
  const picture = made.picture === undefined ? undefined : readPicture(made.picture, made.decimal_comma);
  if (!made.usage && picture?.kind === "number" && picture.isSigned)
    made.sign ??= groups.findLast((group) => group.item.sign)?.item.sign;
  if (spelled === "NATIONAL" && picture?.kind !== "national") refuse("bad-source", "only PIC N can be NATIONAL");
  if (picture?.symbols.includes("G")) made.usage = "bytes";
  if (made.usage && groups.some((group) => group.item.sync)) made.sync = true;
  if (picture?.kind === "text" && /^COMP-[5X]$/.test(spelled))
    return { ...made, picture: "9(18)", length: picture.width };
  if (picture && spelled === "COMP-X")
    made.length = Math.ceil((picture.digits * Math.log2(10) + Number(picture.isSigned)) / 8);
  if (picture?.isSigned && made.usage === "signless") made.usage = "packed";
  // A text in a group of packed numbers is still a text.
  return picture && picture.kind !== "number" && made.usage !== "bytes" && !own ? { ...made, usage: undefined } : made;
}

function placed<Result>(place: Place, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof DictumError
      ? new DictumError(error.problems.map((problem) => ({ ...problem, place: problem.place ?? place })))
      : error;
  }
}

export async function readCopybook(source: TextSource, note: (message: string) => void): Promise<Copybook> {
  const constants = new Map<string, string>();
  const entries: (Entry & Said)[] = [];
  const sentences = sentencesOf(await wordsIn(source), note);
  const specialNames = new SpecialNames(sentences);
  for (const words of dataSentences(sentences)) {
    const entry = readEntry(words, constants);
    const { level, name = "" } = entry.item;
    const label = (code: string): string => labelFor(name || "value") + (entry.values.length > 1 ? ` (${code})` : "");
    if (level === 88) entries.at(-1)?.labels.push(...entry.values.map((code) => ({ code, label: label(code) })));
    else if (level === 78) constants.set(name.toUpperCase(), entry.values[0] ?? "");
    else if (level !== 66)
      entries.push({
        ...entry,
        item: specialNames.withCurrency({ ...entry.item, level: level === 77 ? 1 : level }),
        place: words[0].place,
        labels: [],
      });
  }
  if (entries.length === 0)
    fault(
      { path: source.name ?? source.path },
      "this describes no record",
      "A copybook has entries such as 05 NAME PIC X(20).",
    );

  if (specialNames.hasDecimalComma(entries, note))
    for (const { item } of entries)
      if (/[.,]/.test(item.picture ?? "") && !decimalMarkIn(item.picture ?? "")) item.decimal_comma = true;

  const said = new Map<ItemDeclaration, Said>();
  const records: { record?: string; items: Item[]; place: Place }[] = [];
  let groups: Entry[] = [];
  const inRecord = new Set<string>();
  for (const [at, entry] of entries.entries()) {
    const {
      item: { level, name, depending_on },
      place,
    } = entry;
    groups = groups.filter((group) => group.item.level < level);
    const isGroup = (entries[at + 1]?.item.level ?? 0) > level;
    if (
      !isGroup &&
      entries[at + 1]?.item.level === level &&
      !entry.usage &&
      !entry.item.picture &&
      !groups.some(({ usage }) => usage)
    ) {
      note(
        describeProblem({
          code: "bad-source",
          place,
          field: name,
          message: "it has no picture and holds nothing, so it takes no room",
        }),
      );
      continue;
    }
    const item = isGroup
      ? { ...entry.item, sign: undefined, sync: undefined }
      : placed(place, () => elementary(entry, groups));
    if (level === 1 || records.length === 0) {
      records.push({ record: level === 1 ? name : undefined, items: [], place });
      inRecord.clear();
    }
    const { items } = records[records.length - 1];
    if (depending_on && !inRecord.has(itemKey(depending_on))) {
      note(
        describeProblem({
          code: "bad-source",
          place,
          field: name,
          message: `${depending_on} is not in the record, so the table is taken to be full`,
        }),
      );
      item.depending_on = undefined;
    }
    if (level === 1) item.redefines = undefined;
    if (level > 1 || !isGroup || item.occurs || item.picture) {
      items.push(item);
      if (name !== undefined) inRecord.add(itemKey(name));
    }
    said.set(item, entry);
    if (isGroup) groups.push(entry);
  }
  const hasValues = ({ items }: { items: readonly Item[] }): boolean =>
    items.some(({ name, picture, usage }) => name && (picture ?? usage));
  const kept = records.some(hasValues) ? records.filter(hasValues) : records;
  for (const { place, ...record } of kept) placed(place, () => new Layout(record, (item) => said.get(item)?.place));
  // An item that is chosen is a copy, which its name still finds.
  const byName = new Map([...said].reverse().map(([{ name }, entry]) => [name, entry]));
  const about = (item: ItemDeclaration): Said | undefined => said.get(item) ?? byName.get(item.name);
  return {
    records: kept.map(({ record, items }) => ({ record, items })),
    labelsOf: (item) => about(item)?.labels ?? [],
    valuesOf: (item) => about(item)?.values ?? [],
  };
}
