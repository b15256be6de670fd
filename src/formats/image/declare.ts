// What a schema comes to in a dictionary: an element for each item, a file for each set and one for the base, and classes.

import {
  type Attributes,
  type ClassDeclaration,
  type Declarations,
  domainOf,
  elementItem,
  entryIn,
  type FieldAccess,
  type FieldDeclaration,
  type FileAccess,
  type FileDeclaration,
  faultInStorage,
  keyIn,
  type Member,
  Places,
  type Storage,
  type StorageCode,
  spellStorage,
} from "../../dictionary/index.ts";
import { counted, foldName, LIMITS, Named, quote, suggest } from "../../values/index.ts";
import { fault } from "./read.ts";
import { bytesInUnit, type ClassList, type DataSet, type Schema, type SchemaItem } from "./schema.ts";

/** As many digits as its bytes can need. J keeps to what COBOL allows, and a real to what it tells apart. */
function sizeOf(code: string, bytes: number): number {
  if (code === "P") return 2 * bytes - 1;
  if (code === "J") return { 2: 4, 4: 9, 8: 18 }[bytes] ?? 28;
  if (/[IK]/.test(code)) return `${2n ** BigInt(8 * bytes - Number(code === "I"))}`.length;
  return /[RE]/.test(code) ? 2 * bytes - 1 : bytes;
}

function elementOf({ name, code, count, length, place }: SchemaItem): Attributes {
  const bytes = length * bytesInUnit(code);
  if (!Number.isInteger(bytes))
    fault(place, `${name} is P${length}, which is no whole number of bytes`, "Make its length even.");
  const storage: Storage = {
    code: code as StorageCode,
    positive: false,
    size: sizeOf(code, bytes),
    decimals: 0,
    bytes,
  };
  const wrong = faultInStorage(storage);
  if (wrong) fault(place, `${name} is ${code}${length}, of ${bytes} bytes, and that type ${wrong}`);
  return { ...domainOf(storage), storage: spellStorage(storage), repeats: count > 1 ? count : undefined };
}

function nameFor(outside: string): string {
  return outside.replace(/[-/]/g, "_");
}

/** Only where `generate image` could not work it out. */
function aliasFor(name: string, outside: string): string | undefined {
  return foldName(name.replaceAll("_", "-")) === foldName(outside) ? undefined : outside;
}

function distinct<Each extends SchemaItem | DataSet>(all: readonly Each[], what: string): Named<Each> {
  const seen = new Set<string>();
  for (const { name, place } of all)
    if (seen.size === seen.add(foldName(nameFor(name))).size)
      fault(place, `the ${what} ${name} is there twice`, "Take one out, or rename it.");
  return new Named(all);
}

/** `leading` is how many paths lead from it. */
function checkSet(
  set: DataSet,
  items: Named<SchemaItem>,
  sets: Named<DataSet>,
  leading: number,
  note: (message: string) => void,
): void {
  if (set.entries.length > LIMITS.fields)
    fault(set.place, `${set.name} has more than ${counted(LIMITS.fields, "item")}`);
  const [names, met] = [new Set(set.entries.map(({ item }) => foldName(item))), new Set<string>()];
  for (const { item, master, sort, place, paths } of set.entries) {
    if (!items.get(item)) fault(place, `there is no item ${quote(item)}`, suggest(item, items.names));
    if (met.size === met.add(foldName(item)).size) fault(place, `${set.name} has ${item} twice`);
    if ((master || paths !== undefined) && items.get(item)?.count !== 1)
      fault(place, `${item} is compound, so it cannot be a search item`);
    if (master && (sets.get(master)?.kind ?? "detail") === "detail")
      fault(place, `there is no master ${quote(master)}`, suggest(master, sets.names));
    if (sort && !names.has(foldName(sort))) fault(place, `the sort item ${sort} is not in ${set.name}`);
    if (paths !== undefined && paths !== leading)
      note(`${place.path}:${place.line}: ${set.name} counts ${paths} paths, and has ${leading}.`);
  }
  if (set.kind !== "detail" && set.entries.filter(({ paths }) => paths !== undefined).length !== 1)
    fault(
      set.place,
      `the master ${set.name} needs just one search item`,
      "Put its count of paths after it, as in ACCOUNT (2).",
    );
  if (set.entries.filter(({ isPrimary }) => isPrimary).length > 1)
    fault(set.place, `${set.name} has two primary paths`);
}

/** With no list, all may read. Who may write a set may do anything to it, whatever its items say. */
function classOf(
  number: number,
  { sets }: Schema,
  items: Named<SchemaItem>,
  fileOf: (set: string) => string,
): ClassDeclaration {
  const files: Record<string, FileAccess> = {};
  const fields: Record<string, FieldAccess> = {};
  const accessBy = (list: ClassList | undefined): FieldAccess =>
    list?.writers.includes(number) ? "update" : !list || list.readers.includes(number) ? "read" : "none";
  for (const set of sets) {
    const [file, access] = [fileOf(set.name), accessBy(set.classes)];
    if (access === "none") continue;
    const listed = set.entries.flatMap(({ item }) => items.get(item) ?? []).filter(({ classes }) => classes);
    const mayUpdate = listed.some(({ classes }) => accessBy(classes) === "update");
    files[file] = access === "update" ? "write" : mayUpdate ? "update" : "read";
    if (files[file] === "update") fields[`${file}.*`] = "read";
    for (const { name, classes } of listed)
      if (access === "read" || accessBy(classes) === "update") fields[`${file}.${nameFor(name)}`] = accessBy(classes);
  }
  return { files, fields: Object.keys(fields).length > 0 ? fields : undefined };
}

/** An element that is declared alike is shared. One that differs, and a set of another base, get the base's name before theirs. */
export function declarationsOf(
  schema: Schema,
  standing: Declarations,
  note: (message: string) => void,
): { declarations: Declarations; places: Places } {
  const [items, sets, places] = [distinct(schema.items, "item"), distinct(schema.sets, "set"), new Places()];
  const paths = new Map<DataSet | undefined, number>();
  for (const { master = "" } of schema.sets.flatMap(({ entries }) => entries))
    paths.set(sets.get(master), (paths.get(sets.get(master)) ?? 0) + 1);
  for (const set of sets) checkSet(set, items, sets, paths.get(set) ?? 0, note);
  const isTaken = (name: string): boolean =>
    [...sets].some((set) => foldName(nameFor(set.name)) === foldName(name)) ||
    (entryIn(standing.files, name) ?? { kind: "base" }).kind !== "base";
  const base = nameFor(schema.name) + (isTaken(nameFor(schema.name)) ? "_BASE" : "");
  const elsewhere = (what: string, name: string): string => {
    note(`The dictionary has another ${what} ${name}, so this one is ${base}_${name}.`);
    return `${base}_${name}`;
  };
  const elements: Record<string, Attributes> = {};
  const elementNames = new Map<SchemaItem | undefined, string>();
  for (const item of items) {
    const [name, element] = [nameFor(item.name), elementOf(item)];
    const known = elementItem(standing, name);
    const isAlike =
      known?.storage.code === item.code &&
      known.storage.bytes === item.length * bytesInUnit(item.code) &&
      known.count === item.count;
    const called = isAlike ? known.name : known ? elsewhere("element", name) : name;
    if (!isAlike) elements[called] = element;
    elementNames.set(item, called);
    places.set(["elements", called], item.place);
  }
  const isOwn = (name: string): boolean =>
    !keyIn(standing.files, name) || !!entryIn(entryIn(standing.files, base)?.children, name);
  const fileNames = new Map(
    [...sets].map((set) => [set, isOwn(nameFor(set.name)) ? nameFor(set.name) : elsewhere("file", nameFor(set.name))]),
  );
  const fileOf = (set: string): string => fileNames.get(sets.get(set) as DataSet) as string;
  const fieldOf = (item: string): string => nameFor(items.get(item)?.name ?? item);

  const children: Record<string, Member> = {};
  const files: Record<string, FileDeclaration> = { [base]: { kind: "base", children } };
  for (const { name, kind, entries, capacity, blockmax, classes, place } of sets) {
    const file = fileOf(name);
    const fields = entries.map(({ item, master, sort, place: where }): [string, FieldDeclaration] => {
      const [field, element] = [fieldOf(item), elementNames.get(items.get(item)) as string];
      const alias = aliasFor(field, item);
      places.set(["files", file, "fields", field], where);
      return [
        field,
        master || alias
          ? { element, alias, references: master && fileOf(master), chain_sorted_by: sort && fieldOf(sort) }
          : element,
      ];
    });
    const [key, primary] = [
      entries.find(({ paths }) => paths !== undefined),
      entries.find(({ isPrimary }) => isPrimary),
    ];
    places.set(["files", file], place);
    children[file] = {
      alias: aliasFor(file, name),
      capacity,
      blockmax,
      open: (!classes && schema.classes.length > 0) || undefined,
    };
    files[file] = {
      kind,
      key: key && [fieldOf(key.item)],
      primary_path: primary && fieldOf(primary.item),
      fields: Object.fromEntries(fields),
    };
  }

  if (schema.classes.length > 0)
    note("The passwords are not kept. Give each person an account in their class, with dictum user add.");
  const classes: Record<string, ClassDeclaration> = {};
  const numbers = new Set(
    Object.values(standing.classes ?? {})
      .filter((each) => each.base !== base)
      .map(({ number }) => number),
  );
  for (const own of schema.classes) {
    // Each base numbers its classes from 1, and a dictionary has one series.
    let number = own;
    while (numbers.has(number)) number += 100;
    classes[`class_${number}`] = { number, base, ...classOf(own, schema, items, fileOf) };
  }
  return { declarations: { elements, files, ...(schema.classes.length > 0 && { classes }) }, places };
}
