// A report's parameters: the file that makes their form, and the way that the address and the server name them.

import { type Dictionary, type FileDefinition, labelFor, parametersOf } from "../../dictionary/index.ts";
import { draftOf, type Edits, entryOf, type ReportEntry } from "../../screens/index.ts";

export interface Parameters {
  readonly file: FileDefinition | undefined;
  /** By the name of each field, the name that its entry has in an address. */
  readonly keys: ReadonlyMap<string, string>;
}

/** A `.rep` asks in words of its own, which need not be fit to name a field. */
export function parametersFor(dictionary: Dictionary, { params, query }: ReportEntry): Parameters {
  const fields = Object.entries(params).map(([name, declared], at) =>
    query || typeof declared === "string"
      ? { name, key: name, declared }
      : { name: `answer_${at}`, key: name, declared: { ...declared, label: labelFor(declared.label ?? name) } },
  );
  return {
    file: parametersOf(dictionary, {
      params: Object.fromEntries(fields.map(({ name, declared }) => [name, declared])),
    }),
    keys: new Map(fields.map(({ name, key }) => [name, `param.${key}`])),
  };
}

export function entriesIn({ keys }: Parameters, address: URLSearchParams): Edits {
  return Object.fromEntries(
    [...keys].flatMap(([name, key]) => (address.has(key) ? [[name, address.get(key) as string]] : [])),
  );
}

/** Every parameter, with the defaults that the form shows. Nothing, while one is wanting or wrong. */
export function askingFor({ file, keys }: Parameters, entries: Edits): Record<string, string> | undefined {
  if (!file) return {};
  const { row, errors } = draftOf(file, undefined, entries);
  const given = file.fields.filter(({ name, computed }) => keys.has(name) && !computed);
  return errors.length > 0
    ? undefined
    : Object.fromEntries(given.map((field) => [keys.get(field.name), entryOf(field, row[field.slot])]));
}
