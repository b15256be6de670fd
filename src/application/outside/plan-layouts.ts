// From a copybook, the data and the options, to a layout for each type of record that the data holds.

import type { LayoutDeclaration, LayoutSettings } from "../../dictionary/index.ts";
import { type Copybook, readCopybook } from "../../formats/copybook/index.ts";
import {
  bestFits,
  betterThan,
  choosing,
  examine,
  flagsFor,
  isCalled,
  Layout,
  sampleOf,
  sharingLength,
  typeCells,
  variantCalled,
  variantNames,
  variantsOf,
} from "../../layouts/index.ts";
import type { TextSource } from "../../text/index.ts";
import { quote, refuse, suggest } from "../../values/index.ts";
import { type LayoutOptions, settingsIn } from "./layout-options.ts";
import { refuseIfSwapped } from "./mix-ups.ts";
import { distinctNames } from "./names.ts";

export interface LayoutRequest {
  readonly source: TextSource;
  readonly data: TextSource | undefined;
  /** Of the file, if there is just one. */
  readonly name: string;
  readonly options: LayoutOptions;
  note(message: string): void;
}

export interface PlannedLayouts {
  readonly copybook: Copybook;
  /** By the name of each one's file. */
  readonly layouts: ReadonlyMap<string, LayoutDeclaration>;
}

/** Up to this, a layout is taken to suit the data. */
const SLIGHT = 0.001;
/** Above this, most records cannot be read. */
const GRAVE = 0.5;

function chosenRecords({ records }: Copybook, names: readonly string[]): LayoutDeclaration[] {
  const known = records
    .flatMap(({ record, items }) => [record, ...items.map(({ name }) => name)])
    .flatMap((name) => name ?? []);
  const isChosen = (name: string | undefined): boolean => names.some((each) => isCalled({ item: { name } }, each));
  for (const name of names)
    if (!known.some((each) => isCalled({ item: { name: each } }, name)))
      refuse("unknown-name", `the copybook has no ${quote(name)}`, suggest(name, known));
  const named = records.filter(({ record }) => isChosen(record));
  return (named.length > 0 ? named : records).map((record) => choosing(record, names));
}

/** Says what it has found, and what else would suit the data better than what was given. */
export async function settle(
  records: readonly LayoutDeclaration[],
  given: LayoutSettings,
  data: TextSource,
  note: LayoutRequest["note"],
): Promise<LayoutSettings> {
  const [sample, name] = [await sampleOf(data), data.name ?? data.path];
  const examination = examine(records, given, sample);
  const [found, better] = [flagsFor(examination.settings, given), betterThan(examination, records, sample)];
  if (found) note(`${name} is read as with ${found}, going by its first records.`);
  if (better) note(`${name} would make more sense with ${better}.`);
  if (!better && examination.oddness > GRAVE)
    note(
      `few records of ${name} suit this layout. If it is the right one, they may be longer (--record-length), or have been changed by a transfer as text.`,
    );
  return examination.settings;
}

function oddnessOf(records: readonly LayoutDeclaration[], given: LayoutSettings, data: TextSource): Promise<number> {
  return sampleOf(data).then((sample) => examine(records, given, sample).oddness);
}

/** A layout for each type that is named or met. Nothing, if no option asks for types and none can be made out. */
async function typed(
  variants: readonly LayoutDeclaration[],
  copybook: Copybook,
  { data, name, options, note }: LayoutRequest,
): Promise<LayoutDeclaration[] | undefined> {
  const isAsked = options.typeField !== undefined || options.type !== undefined;
  const layouts = sharingLength(variants).map((variant) => new Layout(variant));
  const cells = typeCells(layouts, options.typeField, (item) => copybook.valuesOf(item));
  if (!cells)
    return isAsked
      ? refuse("bad-call", "no item can be seen to tell the types apart", "Name it with --type-field.")
      : undefined;
  const meanings = new Map<string, Layout>();
  for (const [at, { column, codec }] of cells.entries()) {
    const values = cells.every((cell) => cell === cells[at] || cell.column.part.item !== column.part.item)
      ? copybook.valuesOf(column.part.item)
      : [];
    for (const value of values)
      meanings.set(codec.type.kind === "text" ? value.trimEnd() : `${Number(value)}`, layouts[at]);
  }
  for (const pair of options.type ?? []) {
    const [, value, record] =
      /^(.*)=(.+)$/.exec(pair) ??
      refuse("bad-call", `--type ${pair} names no record`, "Write it like H=HEADER-RECORD.");
    meanings.set(value, variantCalled(layouts, record));
  }
  const fits = data && !options.type ? await bestFits(layouts, cells[0], data) : undefined;
  for (const [value, best] of fits ?? []) {
    if (meanings.has(value) || best.length === 0) continue;
    const names = best.map(({ declaration }) => declaration.record).join(" or ");
    if (best.length > 1)
      refuse(
        "ambiguous",
        `the records whose ${cells[0].column.name} is ${quote(value)} could be ${names}`,
        "Say what each value means, as in --type H=HEADER-RECORD.",
      );
    meanings.set(value, best[0]);
  }
  if (meanings.size === 0)
    return isAsked
      ? refuse(
          "bad-call",
          "the types of record cannot be made out",
          "Say what each value means, as in --type H=HEADER-RECORD.",
        )
      : undefined;
  if (!options.type) {
    const flags = [...meanings].map(([value, { declaration }]) => `--type ${value}=${declaration.record}`);
    note(`the records are told apart as with --type-field ${cells[0].column.part.item.name} ${flags.join(" ")}.`);
  }
  if (variants[0].record_format === "abutting") refuse("bad-call", "abutting records cannot be of several types");
  return layouts.flatMap((layout, at) => {
    const [is, others] = [true, false].map((isOwn) =>
      [...meanings].filter(([, meant]) => (meant === layout) === isOwn).map(([value]) => value),
    );
    return is.length > 0
      ? { ...layout.declaration, type: { source: name, item: cells[at].column.part.item.name ?? "", is, others } }
      : [];
  });
}

export async function planLayouts(request: LayoutRequest): Promise<PlannedLayouts> {
  const { source, data, name, options, note } = request;
  const copybook = await readCopybook(source, note).catch(async (error: unknown) => {
    await refuseIfSwapped(source, data);
    throw error;
  });
  const [records, given] = [chosenRecords(copybook, options.choose ?? []), settingsIn(options)];
  const isAsked = options.typeField !== undefined || options.type !== undefined;
  const variants = isAsked || data ? records.flatMap(variantsOf) : [];
  if (isAsked && variants.length < 2)
    refuse("bad-call", "the copybook has just one type of record", "Leave out --type and --type-field.");
  // One layout is enough while it reads every record well.
  const isMixed = async (from: TextSource): Promise<boolean> =>
    records.length > 1 ||
    (await oddnessOf(records, given, from)) > SLIGHT + 2 * (await oddnessOf(variants, given, from));
  const hasTypes = isAsked || (variants.length > 1 && data !== undefined && (await isMixed(data)));
  const settings = data ? await settle(hasTypes ? variants : records, given, data, note) : given;
  const settled = ({ record, items }: LayoutDeclaration): LayoutDeclaration => ({ record, ...settings, items });
  const types = hasTypes ? await typed(variants.map(settled), copybook, request) : undefined;
  const kinds = records.flatMap(variantNames);
  const listed = kinds.join(", ");
  const mend = "Name one with --choose, or the item that tells them apart with --type-field.";
  if (!types && data && records.length > 1) refuse("ambiguous", `the copybook has the records ${listed}`, mend);
  if (!types && kinds.length > records.length)
    note(`of ${listed}, which share their bytes, only the first definition is read. ${mend}`);
  const layouts = types ?? records.map(settled);
  const names =
    layouts.length === 1
      ? [name]
      : distinctNames(
          layouts.map(({ record }) => record ?? name),
          "record",
        );
  return { copybook, layouts: new Map(layouts.map((layout, at) => [names[at], layout])) };
}
