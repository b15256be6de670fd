// All that can be decided about a change from the record alone.
import { allIndexes, type Field, type FileDefinition, fieldsOf, rulesOf } from "../../dictionary/index.ts";
import type { Row } from "../../expression/index.ts";
import { isText, LIMITS, type Problem } from "../../values/index.ts";
import { type Change, differs, type Outcome, takes } from "./change.ts";

type Writable<Fixed> = { -readonly [Name in keyof Fixed]: Fixed[Name] };

/** The lists of fields that some index holds, and whose values could outgrow it. */
function longIndexesOf(file: FileDefinition): (readonly Field[])[] {
  const mostBytes = ({ type }: Field): number =>
    isText(type) ? 4 * (type.length ?? LIMITS.keyBytes) : type.kind === "blob" ? LIMITS.keyBytes + 1 : 0;
  const indexed = [...allIndexes(file).map(fieldsOf), ...file.references.map(({ fields }) => fields)];
  return indexed.filter((fields) => fields.reduce((sum, field) => sum + mostBytes(field), 0) > LIMITS.keyBytes);
}

/** Gives the check that a record's values fit the file's indexes. */
export function indexSizeCheck(file: FileDefinition): (row: Row, errors: Problem[]) => void {
  const indexes = longIndexesOf(file);
  return (row, errors) => {
    for (const fields of indexes) {
      const sizes = fields.map(({ slot }) => {
        const value = row[slot];
        return typeof value === "string" || value instanceof Uint8Array ? Buffer.byteLength(value) : 0;
      });
      if (sizes.reduce((sum, size) => sum + size) <= LIMITS.keyBytes) continue;
      const message = `this is too long for a key or an index, which holds ${LIMITS.keyBytes} bytes`;
      const field = fields[sizes.indexOf(Math.max(...sizes))].name;
      errors.push({ code: "bad-value", field, message, mend: "Shorten it, or take the field out of the index." });
    }
  };
}

/** Fills in defaults and computed fields. */
export function complete(file: FileDefinition, change: Change, rules = rulesOf(file)): Outcome {
  const { before, given } = change;
  const outcome: Writable<Outcome> = {
    change,
    action: "delete",
    row: undefined,
    record: undefined,
    errors: [],
    warnings: [],
  };
  if (!given) return outcome;
  outcome.row = rules.complete(given, before?.values, outcome);
  outcome.action = !before ? "insert" : differs(file.fields, before.values, outcome.row) ? "update" : undefined;
  return outcome;
}

export function checkRecords(file: FileDefinition, outcomes: readonly Outcome[], rules = rulesOf(file)): void {
  const checkSize = indexSizeCheck(file);
  for (const outcome of outcomes) {
    if (!outcome.row) continue;
    rules.check(outcome.row, outcome);
    checkSize(outcome.row, outcome.errors);
  }
}

/** As in most batch work: they are all updates, and none changes a key, a unique value or a reference. */
export function concernNoOtherRecord(file: FileDefinition, outcomes: readonly Outcome[]): boolean {
  const unique = allIndexes(file).filter((index) => index.unique || index === file.key);
  const binding = [...unique.flatMap(fieldsOf), ...file.references.flatMap(({ fields }) => fields)];
  return outcomes.every((outcome) => outcome.action === "update" && !takes(outcome, binding));
}
