// A layout's items as a tree, each with its size and its place when every table is full.

import { type ItemDeclaration, nameFrom } from "../dictionary/index.ts";
import { DictumError, foldName, inMegabytes, LIMITS, type Place, refuse } from "../values/index.ts";
import { codecFor } from "./codecs/choose.ts";
import type { Codec, Machine } from "./codecs/codec.ts";

export interface Part {
  readonly item: ItemDeclaration;
  readonly parent: Part | undefined;
  readonly parts: Part[];
  /** Unless it is a group. */
  codec?: Codec;
  /** In the record, with every subscript at 1. */
  offset: number;
  /** Of one occurrence. */
  size: number;
  /** Those that share its bytes, itself among them. */
  sharers: Part[];
  counter?: Part;
  /** Of items that share their bytes, the one that is chosen is read, or else the first that is not all filler. */
  isRead: boolean;
}

export type PlaceOf = (item: ItemDeclaration) => Place | undefined;

export function* partsIn(part: Part): Generator<Part> {
  for (const inner of part.parts) {
    yield inner;
    yield* partsIn(inner);
  }
}

/** The same for all spellings of an item's name. */
export function itemKey(name: string): string {
  return foldName(name.replaceAll("-", "_"));
}

export function isCalled({ item }: Pick<Part, "item">, name: string): boolean {
  return item.name !== undefined && itemKey(item.name) === itemKey(name);
}

function isNamed({ item, codec, parts }: Part): boolean {
  return codec ? Boolean(item.name) : parts.some(isNamed);
}

function chooseAmong(sharers: readonly Part[]): void {
  const read = sharers.find(({ item }) => item.chosen) ?? sharers.find(isNamed) ?? sharers[0];
  for (const part of sharers) part.isRead = part === read;
}

/** The named items that hold values and are read. */
export function leavesOf(part: Part): Part[] {
  return part.parts
    .filter(({ isRead }) => isRead)
    .flatMap((inner) => (!inner.codec ? leavesOf(inner) : inner.item.name ? [inner] : []));
}

/** The tables that it is in, outermost first. */
export function tablesOf(part: Part | undefined): Part[] {
  return part ? [...tablesOf(part.parent), ...(part.item.occurs ? [part] : [])] : [];
}

function treeOf(items: readonly ItemDeclaration[]): Part {
  const partOf = (item: ItemDeclaration, parent?: Part): Part => ({
    item,
    parent,
    parts: [],
    offset: 0,
    size: 0,
    sharers: [],
    isRead: true,
  });
  const open = [partOf({ level: 0 })];
  for (const item of items) {
    while ((open[open.length - 1].item.level ?? 1) >= (item.level ?? 1)) open.pop();
    const parent = open[open.length - 1];
    parent.parts.push(partOf(item, parent));
    if (open.push(parent.parts[parent.parts.length - 1]) > LIMITS.levels)
      refuse("bad-source", "the items are nested too deeply");
  }
  return open[0];
}

function boundaryOf({ item, codec }: Part, { compiler }: Machine): number {
  const isAligned = item.sync && ["binary", "native", "float", "double"].includes(item.usage ?? "");
  if (!isAligned || !codec || compiler === "microfocus" || ![2, 4, 8].includes(codec.size)) return 1;
  return compiler === "ibm" && item.usage !== "double" ? Math.min(codec.size, 4) : codec.size;
}

function roundedUp(offset: number, boundary: number): number {
  return Math.ceil(offset / boundary) * boundary;
}

const OF_ITS_PLACE = new Set(["level", "name", "field", "redefines", "start"]);

export function arrange(items: readonly ItemDeclaration[], machine: Machine, placeOf?: PlaceOf): Part {
  const root = treeOf(items);
  /** By `itemKey`: the latest whole number of each name. */
  const counters = new Map<string, Part>();
  const fail = ({ item }: Part, message: string, mend?: string): never => {
    throw new DictumError({ code: "bad-source", place: placeOf?.(item), field: item.name ?? "FILLER", message, mend });
  };

  /** Most items are stored as some other is, and a codec is large. */
  const codecs = new Map<string, Codec>();
  function codecOf(item: ItemDeclaration): Codec {
    const key = JSON.stringify(item, (attribute, value: unknown) => (OF_ITS_PLACE.has(attribute) ? undefined : value));
    const codec = codecs.get(key) ?? codecFor(item, machine);
    codecs.set(key, codec);
    return codec;
  }

  function measure(part: Part): void {
    try {
      if (part.parts.length === 0) part.codec = codecOf(part.item);
    } catch (error) {
      throw error instanceof DictumError ? fail(part, error.problems[0].message, error.problems[0].mend) : error;
    }
    if (!part.codec && part.item.picture)
      fail(part, "it has a picture, and yet holds other items", "Check their levels.");
    const { depending_on: counter } = part.item;
    if (counter === undefined) return;
    part.counter =
      counters.get(itemKey(counter)) ?? fail(part, `it depends on ${counter}, which is not a whole number before it`);
  }

  function lay(group: Part): void {
    let end = group.offset;
    const earlier = new Map<string, Part>();
    for (const part of group.parts) {
      const { name, redefines, start, occurs = 1 } = part.item;
      measure(part);
      if (name !== undefined && part.codec?.type.kind === "integer") counters.set(itemKey(name), part);
      // Only the item before can be redefined, but for filler its name is often spelled loosely.
      const shared =
        redefines === undefined
          ? undefined
          : (earlier.get(itemKey(redefines)) ??
            fail(part, `it redefines ${redefines}, which is not before it at its level`));
      earlier.set(itemKey(name || "filler"), part);
      part.sharers = shared?.sharers ?? [];
      part.sharers.push(part);
      part.offset = shared?.offset ?? (start ? group.offset + start - 1 : roundedUp(end, boundaryOf(part, machine)));
      if (part.codec) part.size = part.codec.size;
      else lay(part);
      // Each occurrence must be aligned as the first is.
      if (part.item.occurs)
        for (const inner of partsIn(part)) part.size = roundedUp(part.size, boundaryOf(inner, machine));
      end = Math.max(end, part.offset + part.size * occurs);
      if (end > LIMITS.fixedRecord) fail(part, `it makes the record longer than ${inMegabytes(LIMITS.fixedRecord)}`);
    }
    group.size = end - group.offset;
    for (const part of group.parts) if (part.sharers.length > 1 && part.sharers[0] === part) chooseAmong(part.sharers);
  }

  lay(root);
  return root;
}

/** Where two items have one name, each is called by its group's too: `BILL_TO_CITY`. */
export function fieldNames(leaves: readonly Part[]): Map<Part, string> {
  const spelled = (words: readonly (string | undefined)[]): string => {
    const written = words.filter(Boolean).join("_");
    return nameFrom(written) ?? nameFrom(`${written}_item`) ?? "item";
  };
  const counts = new Map<string, number>();
  for (const { item } of leaves)
    counts.set(foldName(item.name ?? ""), (counts.get(foldName(item.name ?? "")) ?? 0) + 1);
  const [taken, copies] = [new Set<string>(), new Map<string, number>()];
  return new Map(
    leaves.map((part) => {
      const { name = "", field } = part.item;
      const wanted = field ?? spelled([counts.get(foldName(name)) === 1 ? undefined : part.parent?.item.name, name]);
      const first = tablesOf(part)
        .map(() => "_1")
        .join("");
      let free = wanted;
      const series = `${foldName(wanted)} ${first}`;
      while (!field && (taken.has(foldName(free)) || taken.has(foldName(free + first)))) {
        copies.set(series, (copies.get(series) ?? 1) + 1);
        free = `${wanted}_no${copies.get(series)}`;
      }
      taken.add(foldName(free)).add(foldName(free + first));
      return [part, free];
    }),
  );
}
