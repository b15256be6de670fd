// Finding things in a dictionary by the names that users give, and naming them back.

import { type Expression, fieldNode, type Row, readCondition, type Scope } from "../expression/index.ts";
import {
  foldName,
  formatValue,
  type Identity,
  identityOf,
  quote,
  refuse,
  suggest,
  type Value,
} from "../values/index.ts";
import { looseKeyIn } from "./entities.ts";
import type { Dictionary, Field, FileDefinition, Index } from "./model.ts";
import type { Study } from "./study-model.ts";

/** `PEOPLE.MAS` is the file `people`. */
export function withoutExtension(name: string): string {
  return name.replace(/\.\w{1,3}$/, "");
}

export function fileNamed({ files, views }: Pick<Dictionary, "files" | "views">, name: string): FileDefinition {
  const bare = withoutExtension(name);
  return (
    files.get(bare) ??
    views.get(bare) ??
    refuse("unknown-name", `there is no file ${quote(name)}`, suggest(bare, [...files.names, ...views.names]))
  );
}

/** A file, or those of a base that have records, or the units of a study. */
export function filesUnder(dictionary: Dictionary, name: string): FileDefinition[] {
  const { files } = dictionary.declarations;
  const key = looseKeyIn(files, name) ?? name;
  const children = files?.[key]?.children;
  const study = files?.[key] || dictionary.views.get(name) ? undefined : dictionary.studies.get(name);
  if (study) return study.units.map(({ file }) => file);
  return children
    ? Object.keys(children).flatMap((child) => dictionary.files.get(child) ?? [])
    : [fileNamed(dictionary, key)];
}

export function fieldNamed(file: FileDefinition, name: string): Field {
  const { fieldsByName } = file;
  const message = `${file.name} has no field ${quote(name)}`;
  return fieldsByName.get(name) ?? refuse("unknown-name", message, suggest(name, fieldsByName.names));
}

/** A field, or all the values of a repeating one. */
export function fieldsCalled(file: Pick<FileDefinition, "fields" | "fieldsByName">, name: string): Field[] {
  const field = file.fieldsByName.get(name);
  return field ? [field] : file.fields.filter(({ repeat }) => repeat && foldName(repeat.name) === foldName(name));
}

/** Where a file holds an element: in the field of that name, or else in the only one that is declared by it. */
export function fieldsFor(file: FileDefinition, element: string): Field[] {
  const called = fieldsCalled(file, element);
  const declared = file.fields.filter((field) => field.element && foldName(field.element) === foldName(element));
  const isOne = new Set(declared.map(({ name, repeat }) => repeat?.name ?? name)).size === 1;
  return called.length > 0 || !isOne ? called : declared;
}

/** The key, under the name `key`, and then the other indexes. */
export function allIndexes(file: FileDefinition): Index[] {
  return file.key ? [file.key, ...file.indexes] : [...file.indexes];
}

export function indexNamed(file: FileDefinition, name: string): Index {
  const indexes = allIndexes(file);
  const found = indexes.find((index) => foldName(index.name) === foldName(name));
  const names = indexes.map((index) => index.name);
  return found ?? refuse("unknown-name", `${file.name} has no index ${quote(name)}`, suggest(name, names));
}

export function fieldsOf(index: Index | undefined): Field[] {
  return index?.parts.map((part) => part.field) ?? [];
}

export function valuesOf(fields: readonly Field[], row: Row): Value[] {
  return fields.map((field) => row[field.slot]);
}

/** The value as keys and indexes tell it from others. */
export function keyValue({ caseBlind }: Pick<Field, "caseBlind">, value: Value): Value {
  return caseBlind && value !== null ? (value as string).replace(/[A-Z]+/g, (letters) => letters.toLowerCase()) : value;
}

/** Equal for the keys that an index on these fields takes to be the same. The key may be only the first of them. */
export function keyIdentity(fields: readonly Field[], key: readonly Value[]): Identity {
  if (key.length === 1 && !fields[0].caseBlind) return identityOf(key);
  return identityOf(key.map((value, at) => keyValue(fields[at], value)));
}

/** `N, 2`. */
export function describeValues(fields: readonly Field[], row: Row): string {
  return fields.map((field) => formatValue(field.type, row[field.slot])).join(", ");
}

/** `invoice 1042`, or in a file with no key `jotting #7`. */
export function describeRecord(file: FileDefinition, { id, values }: { id: number; values: Row }): string {
  return `${file.name} ${file.key ? describeValues(fieldsOf(file.key), values) : `#${id}`}`;
}

/** The names that an expression on one file can use. */
export function scopeOf(file: Pick<FileDefinition, "name" | "fields" | "fieldsByName">): Scope {
  return {
    names: file.fieldsByName.names,
    resolve(name, qualifier) {
      if (qualifier !== undefined && foldName(qualifier) !== foldName(file.name)) return undefined;
      const field = file.fieldsByName.get(name);
      if (field) return fieldNode(field);
      const repeated = fieldsCalled(file, name);
      return repeated.length > 0 ? repeated.map(fieldNode) : undefined;
    },
  };
}

/** A user's `where`, if there is one. */
export function conditionOn(file: FileDefinition, source: string | undefined): Expression | undefined {
  return source?.trim() ? readCondition(source, scopeOf(file)) : undefined;
}

/** A required field is still missing where it is not shown, or has a code instead. */
export function isNeverMissing({ required, shownWhen, instead }: Field): boolean {
  return required && !shownWhen && !instead;
}

export function studyNamed({ studies }: Pick<Dictionary, "studies">, name: string): Study {
  return studies.get(name) ?? refuse("unknown-name", `there is no study ${quote(name)}`, suggest(name, studies.names));
}
