// A file with several types of record: which item tells them apart, and which layout each of its values means.

import type { ItemDeclaration, LayoutDeclaration } from "../dictionary/index.ts";
import type { TextSource } from "../text/index.ts";
import { Misfit, quote, refuse, suggest } from "../values/index.ts";
import { isCalled, type Part, partsIn, tablesOf } from "./arrange.ts";
import { FAULTY, oddnessOf } from "./examine.ts";
import { dataOf, type Frame, pagesOf } from "./framing.ts";
import { Layout } from "./layout.ts";
import type { Cell } from "./shape.ts";

const MOST_TYPES = 100;
const TRIED_OF_EACH = 200;

/** With these items read, in place of those that they share their bytes with. */
export function choosing(record: LayoutDeclaration, names: readonly string[]): LayoutDeclaration {
  if (names.length === 0) return record;
  const chosen = new Set<ItemDeclaration>();
  for (const named of partsIn(new Layout(record).root)) {
    if (!names.some((name) => isCalled(named, name))) continue;
    for (let part: Part | undefined = named; part; part = part.parent)
      if (part.sharers.length > 1) chosen.add(part.item);
  }
  return { ...record, items: record.items.map((item) => (chosen.has(item) ? { ...item, chosen: true } : item)) };
}

function groupsIn({ sharers }: Part): Part[] {
  return sharers.filter(({ codec, item }) => !codec && item.name);
}

/** The largest area to be redefined by groups. */
function areaIn(record: LayoutDeclaration): Part | undefined {
  if (record.items.every(({ redefines }) => redefines === undefined)) return undefined;
  const parts = [...partsIn(new Layout(record).root)];
  const isArea = (part: Part): boolean =>
    part.sharers[0] === part && groupsIn(part).length > 1 && !part.sharers.some(({ item }) => item.chosen);
  const areas = new Set(parts.filter(isArea).map(({ sharers }) => sharers));
  return parts
    .filter((part) => areas.has(part.sharers) && tablesOf(part).length === 0)
    .sort((a, b) => b.size - a.size)[0];
}

/** What `variantsOf` would be called. Each of those is a whole record, so many of them cost far more than their names. */
export function variantNames(record: LayoutDeclaration): (string | undefined)[] {
  const area = areaIn(record);
  return area ? groupsIn(area).map(({ item }) => item.name) : [record.record];
}

/** The layouts that a record may have: one for each group that shares its area. */
export function variantsOf(record: LayoutDeclaration): LayoutDeclaration[] {
  const area = areaIn(record);
  if (!area) return [record];
  const [first, ...others] = area.sharers;
  const itemsOf = (part: Part): ItemDeclaration[] => [part, ...partsIn(part)].map(({ item }) => item);
  const redefining = new Set(others.flatMap(itemsOf));
  const [common, positions] = [[] as ItemDeclaration[], new Map<ItemDeclaration, number>()];
  for (const item of record.items)
    if (redefining.has(item)) positions.set(item, common.length);
    else common.push(item);
  return groupsIn(area).map((group) => {
    const at = positions.get(group.item) ?? 0;
    const own =
      group === first ? [] : itemsOf(group).with(0, { ...group.item, redefines: first.item.name ?? "FILLER" });
    const items = [...common.slice(0, at), ...own, ...common.slice(at)];
    return choosing({ ...record, record: group.item.name, items }, [group.item.name as string]);
  });
}

/** The cell that lies where `first` does, in each layout. */
function counterparts(layouts: readonly Layout[], first: Cell): (Cell | undefined)[] {
  return layouts.map(({ fullest }) =>
    fullest.cells.find(({ offset, codec }) => offset === first.offset && codec.size === first.codec.size),
  );
}

/** The item that is named, or else the first that all the layouts have and whose name or values mark it out. */
export function typeCells(
  layouts: readonly Layout[],
  name: string | undefined,
  valuesOf: (item: ItemDeclaration) => readonly string[],
): Cell[] | undefined {
  const isShared = (cells: readonly (Cell | undefined)[]): cells is Cell[] => cells.every((cell) => cell !== undefined);
  if (name !== undefined) {
    const owner = layouts.find(({ columns }) => columns.some(({ part }) => isCalled(part, name))) ?? layouts[0];
    const cells = counterparts(layouts, owner.cellCalled(name));
    return isShared(cells) ? cells : refuse("bad-call", `not every type of record has an item where ${name} is`);
  }
  const candidates = layouts[0].fullest.cells.map((cell) => counterparts(layouts, cell)).filter(isShared);
  return (
    candidates.find(
      (cells) => new Set(cells.flatMap(({ column }) => valuesOf(column.part.item))).size === cells.length,
    ) ??
    candidates.find(([{ column }]) => /(^|_)(TYPE?|KIND|SEG(MENT)?|REC(ORD)?_(ID|CODE|CD))(_|$)/i.test(column.name))
  );
}

/** For each value in the data, the layouts that suit its records best. Nothing, if there are too many values. */
export async function bestFits(
  layouts: readonly Layout[],
  cell: Cell,
  data: TextSource,
): Promise<Map<string, Layout[]> | undefined> {
  const tallies = new Map<string, { tried: number; oddness: number[] }>();
  for await (const { bytes, frames } of pagesOf(layouts[0], data)) {
    for (const frame of frames) {
      const value = layouts[0].readCell(cell, ...dataOf(layouts[0], bytes, frame));
      if (value instanceof Misfit || value === null || frame.fault) continue;
      const written = cell.codec.type.format(value);
      const tally = tallies.get(written) ?? { tried: 0, oddness: layouts.map(() => 0) };
      if (tallies.set(written, tally).size > MOST_TYPES) return undefined;
      if (tally.tried === TRIED_OF_EACH) continue;
      tally.tried += 1;
      for (const [at, layout] of layouts.entries())
        tally.oddness[at] += oddnessOf(layout, bytes, frame) + slackOf(layout, bytes, frame);
    }
  }
  const best = ({ tried, oddness }: { tried: number; oddness: number[] }): Layout[] =>
    layouts.filter((_, at) => oddness[at] === Math.min(...oddness) && oddness[at] < tried * FAULTY);
  return new Map([...tallies].map(([value, tally]) => [value, best(tally)]));
}

/** Among layouts that all read a record, the likeliest has the most numbers, and the fewest texts that start in a blank. */
function slackOf(layout: Layout, bytes: Buffer, frame: Frame): number {
  const [data, start, end] = dataOf(layout, bytes, frame);
  let slack = 0;
  for (const cell of layout.fullest.cells) {
    const value = layout.readCell(cell, data, start, end);
    if (typeof value === "string" && /^ |^$/.test(value)) slack += 1;
    else if (typeof value === "bigint" && cell.codec.spell) slack -= cell.codec.size;
  }
  return slack / 1e6;
}

export function variantCalled(layouts: readonly Layout[], name: string): Layout {
  const names = layouts.map(({ declaration }) => declaration.record ?? "");
  return (
    layouts.find((_, at) => isCalled({ item: { name: names[at] } }, name)) ??
    refuse("unknown-name", `there is no type of record ${quote(name)}`, suggest(name, names))
  );
}
