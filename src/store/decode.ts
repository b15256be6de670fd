// From what an engine gives, to records.
import { DictumError, quote, type Value } from "../values/index.ts";
import type { Dialect, RawColumns } from "./engine.ts";
import type { Column, StoredRecord, Table } from "./table.ts";

function unreadable(table: Table, id: unknown, { name, type }: Column, stored: unknown): DictumError {
  return new DictumError({
    code: "damaged",
    record: `${table.name} #${id}`,
    field: name,
    message: `the database holds ${quote(`${stored}`)}, which is not a value of type ${type.spelling}`,
    mend: "Correct it with the SQL tool that put it there, or run dictum verify --repair.",
  });
}

/**
 * Not by `map`, whose arrays are of another inner kind once it has been optimised. All the code that had met a row
 * would then be compiled again.
 */
function blankRow({ columns }: Table): Value[] {
  const row: Value[] = [];
  while (row.length < columns.length) row.push(null);
  return row;
}

/** The first so many. It goes a column at a time, so that each loop meets only one type. */
export function decodeRecords(
  dialect: Dialect,
  table: Table,
  slots: readonly number[],
  [ids, versions, ...columns]: RawColumns,
  most = ids.length,
): StoredRecord[] {
  const [blank, records]: [Value[], (StoredRecord & { values: Value[] })[]] = [blankRow(table), []];
  for (let at = 0; at < most && at < ids.length; at++)
    records.push({ id: Number(ids[at]), version: Number(versions[at]), values: blank.slice() });
  for (let position = 0; position < slots.length; position++) {
    const [slot, column] = [slots[position], columns[position]];
    const { decode } = dialect.codec(table.columns[slot].type);
    let at = 0;
    try {
      for (; at < records.length; at++) if (column[at] !== null) records[at].values[slot] = decode(column[at]);
    } catch {
      throw unreadable(table, ids[at], table.columns[slot], column[at]);
    }
  }
  return records;
}
