// Elements and fields as a record of bytes has them: what `dbm` shows, and what COBOL, Pascal and IMAGE are told.

import { foldName, isText, Misfit, quote, readType, refuse, suggest, TEXT } from "../values/index.ts";
import type { Attributes, Declarations, FieldDeclaration, FileDeclaration } from "./declarations.ts";
import { type Described, entryIn, type FileKind, keyIn, looseKeyIn, REDEFINES } from "./entities.ts";
import { withoutExtension } from "./lookup.ts";
import { readStorage, type Storage, storageOf } from "./storage.ts";
import { walkDown } from "./walk-down.ts";

export interface Item {
  readonly name: string;
  readonly alias: string | undefined;
  /** Its own, over those of its elements. */
  readonly attributes: Attributes;
  /** Of one value. */
  readonly storage: Storage;
  /** Whether the dictionary gives its storage, which otherwise follows from its type. */
  readonly isDeclared: boolean;
  /** Text of no set length, or a blob. */
  readonly isUnbounded: boolean;
  /** How many values it has. */
  readonly count: number;
  /** The element that it is a back reference to. */
  readonly reference: Item | undefined;
  readonly children: readonly Child[];
}

export interface Child extends Item {
  /** Counted from 1. */
  readonly start: number;
  /** If it starts another layout of its parent: the name of that. */
  readonly redefines: string | undefined;
}

/** Text alone, as the map that it stands for. `own` is the element's name, if this is an element. */
export function attributesOf({ elements }: Declarations, declared: FieldDeclaration, own?: string): Attributes {
  if (typeof declared !== "string") return declared;
  const isElement = foldName(declared) !== foldName(own ?? "") && keyIn(elements, declared) !== undefined;
  return isElement ? { element: declared } : { type: declared };
}

export function bytesOf({ storage, count }: Item): number {
  return storage.bytes * count;
}

/** The elements that have been met, since many may hold the same one. */
export type ItemsMet = Map<string, Item>;

/** `check` reports a loop among elements. Here it is only cut, as those on the way have not been met yet. */
function itemMet({ elements }: Declarations, name: string, met: ItemsMet): Item | undefined {
  return met.get(keyIn(elements, name) ?? name);
}

function childrenOf(declarations: Declarations, { children, subfields }: Attributes, met: ItemsMet): Child[] {
  const found: Child[] = [];
  let redefines: string | undefined;
  for (const [name, { alias, start = 1 }] of Object.entries(children ?? {})) {
    const child = name === REDEFINES ? undefined : itemMet(declarations, name, met);
    if (child) found.push({ ...child, alias, start, redefines });
    redefines = name === REDEFINES ? (alias ?? "FILLER") : undefined;
  }
  let next = 1;
  for (const [name, declared] of Object.entries(subfields ?? {})) {
    const child = itemFrom(declarations, name, attributesOf(declarations, declared), met);
    found.push({ ...child, start: child.attributes.start ?? next, redefines: undefined });
    next = found[found.length - 1].start + bytesOf(child);
  }
  return found;
}

function itemFrom(declarations: Declarations, name: string, own: Attributes, met: ItemsMet): Item {
  const above = own.element === undefined ? undefined : itemMet(declarations, own.element, met);
  const said = Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined));
  // A type of its own sets aside the storage that went with its element's.
  const attributes: Attributes = { ...above?.attributes, ...(own.type ? { storage: undefined } : {}), ...said };
  const read = readType(attributes.type ?? "text");
  const type = read === undefined || read instanceof Misfit ? TEXT : read;
  const given = attributes.storage === undefined ? undefined : readStorage(attributes.storage, attributes.sign);
  const storage = given instanceof Misfit ? undefined : given;
  return {
    name,
    alias: own.alias,
    attributes,
    storage: storage ?? storageOf(type),
    isDeclared: storage !== undefined,
    isUnbounded: !storage && (type.kind === "blob" || (isText(type) && type.length === undefined)),
    count: attributes.repeats ?? 1,
    reference: own.type || own.storage ? undefined : above,
    children: own.children || own.subfields ? childrenOf(declarations, own, met) : (above?.children ?? []),
  };
}

/** The elements that something is made of, by their declared names. */
function elementsIn(declarations: Declarations, { element, children = {}, subfields = {} }: Attributes): string[] {
  const named = [...(element === undefined ? [] : [element]), ...Object.keys(children)];
  return [
    ...named.flatMap((name) => keyIn(declarations.elements, name) ?? []),
    ...Object.values(subfields).flatMap((part) => elementsIn(declarations, attributesOf(declarations, part))),
  ];
}

export function elementItem(declarations: Declarations, name: string, met: ItemsMet = new Map()): Item | undefined {
  const { elements = {} } = declarations;
  const key = keyIn(elements, name);
  if (key === undefined) return undefined;
  const own = (each: string): Attributes => attributesOf(declarations, elements[each], each);
  walkDown(key, {
    below: (each) => elementsIn(declarations, own(each)),
    isDone: (each) => met.has(each),
    leave: (each) => met.set(each, itemFrom(declarations, each, own(each), met)),
  });
  return met.get(key);
}

export function fieldItems(declarations: Declarations, { fields = {} }: FileDeclaration): Item[] {
  const met: ItemsMet = new Map();
  return Object.entries(fields).map(([name, declared]) => {
    const own = attributesOf(declarations, declared);
    for (const element of elementsIn(declarations, own)) elementItem(declarations, element, met);
    const item = itemFrom(declarations, name, own, met);
    // A field is its element, and no back reference to it.
    return { ...item, reference: item.isDeclared ? item.reference?.reference : undefined };
  });
}

/** A file that does not say is like KSAM's if it has a key. */
export function kindOf({ kind, key }: FileDeclaration): FileKind {
  return kind ?? (key?.length ? "ksam" : "sequential");
}

/** The bases or forms files that hold a file. */
export function parentsOfFile({ files = {} }: Declarations, name: string): string[] {
  return Object.keys(files).filter((parent) => entryIn(files[parent].children, name));
}

/** What IMAGE calls a base. An import adds `_BASE` where a set has the same name. */
export function baseName(name: string): string {
  return name
    .replace(/_BASE$/, "")
    .toUpperCase()
    .slice(0, 6);
}

/** What a program's comments can say of an entry, a line for each. */
export function remarksOn({ label, responsibility, description }: Described): string[] {
  const lines = [label, responsibility && `Responsibility: ${responsibility}`, ...(description?.split("\n") ?? [])];
  return lines.flatMap((line) => line?.trim() || []);
}

/** `SET(BASE)` names a file as the child of another. */
function childCalled({ files = {} }: Declarations, name: string): Subject | undefined {
  const [, child, within] = /^(.+?)\s*\((.+)\)$/.exec(name) ?? [];
  const [file, parent] = [child, within].map((each) => each && looseKeyIn(files, each));
  if (!file || !parent) return undefined;
  return entryIn(files[parent].children, file) ? { file, parent } : refuse("bad-call", `${file} is not in ${parent}`);
}

export type Subject = { readonly file: string; readonly parent?: string } | { readonly element: Item };

/** What declarations for a program are asked for: a file, an element, or else a study. With no name, every file. */
export function subjectsOf(declarations: Declarations, name: string | undefined, isElement = false): Subject[] {
  const { files = {}, elements = {} } = declarations;
  if (name === undefined && isElement)
    return Object.keys(elements).map((each) => ({ element: elementItem(declarations, each) as Item }));
  if (name === undefined)
    return Object.keys(files).flatMap((file) => (parentsOfFile(declarations, file).length > 0 ? [] : { file }));
  const file = isElement ? undefined : looseKeyIn(files, withoutExtension(name));
  if (file) return [{ file }];
  const element = elementItem(declarations, looseKeyIn(elements, name) ?? name);
  const study = isElement || element ? undefined : entryIn(declarations.studies, name);
  if (study) {
    const units = [
      ...Object.values(study.encounters ?? {}).flatMap((each) => Object.keys(each.units)),
      ...(study.units ?? []),
    ];
    return [...new Set(units.map((unit) => keyIn(files, unit) ?? unit))].map((unit) => ({ file: unit }));
  }
  const child = isElement || element ? undefined : childCalled(declarations, name);
  if (child) return [child];
  const known = [...(isElement ? [] : Object.keys(files)), ...Object.keys(elements)];
  return element
    ? [{ element }]
    : refuse("unknown-name", `there is no ${isElement ? "" : "file or "}element ${quote(name)}`, suggest(name, known));
}

/** Children that overlap, or follow `$REDEFINES`, are in another layout of the same bytes. */
export function layoutsOf({ children }: Item): Child[][] {
  const layouts: Child[][] = [];
  let open = 0;
  for (const child of children) {
    if (child.redefines !== undefined) open = layouts.length;
    const isClear = (other: Child): boolean =>
      other.start + bytesOf(other) <= child.start || child.start + bytesOf(child) <= other.start;
    const layout = layouts.slice(open).find((each) => each.every(isClear));
    if (layout) layout.push(child);
    else layouts.push([child]);
  }
  return layouts;
}

/** The children of a compound element lie within each of its values, unless they reach across them. */
export function isDividedWhole({ children, storage }: Item): boolean {
  return children.some((child) => child.start + bytesOf(child) - 1 > storage.bytes);
}

/** A layout in the order of its bytes, with the length of each gap. */
export function withGaps(layout: readonly Child[], bytes: number): (Child | number)[] {
  let next = 1;
  const parts = layout
    .toSorted((a, b) => a.start - b.start)
    .flatMap((child) => {
      const gap = child.start - next;
      next = child.start + bytesOf(child);
      return [gap, child];
    });
  return [...parts, bytes + 1 - next].filter((part) => typeof part !== "number" || part > 0);
}
