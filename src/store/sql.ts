// The pieces of SQL that both engines use. Names are always quoted, and values are always parameters.

import { foldName } from "../values/index.ts";
import type { Dialect } from "./engine.ts";
import type { PartColumn } from "./table.ts";
import { ARRIVAL, columnAt, ID, type Order, type Table, type TableIndex } from "./table.ts";

/** Each statement is put together afresh, from the same few names. */
const quoted = new Map<string, string>();

/** In lower case, so that in other tools people need no quotes. */
export function quoteName(name: string): string {
  if (!quoted.has(name)) quoted.set(name, `"${foldName(name).replaceAll('"', '""')}"`);
  return quoted.get(name) as string;
}

export function columnSql(dialect: Dialect, table: Table, slot: number): string {
  return dialect.columnName(columnAt(table, slot).name);
}

/** A column, or what is compared with it, as the orders on that column see it. */
export function ordered(dialect: Dialect, table: Table, slot: number, sql = columnSql(dialect, table, slot)): string {
  return columnAt(table, slot).caseBlind ? dialect.caseBlind(sql) : sql;
}

export function columnList(dialect: Dialect, table: Table, slots: readonly number[]): string {
  return ["_id", "_version", ...slots.map((slot) => columnSql(dialect, table, slot))].join(", ");
}

export function withArrival(order: Order): Order {
  return order.at(-1)?.slot === ID ? order : [...order, ARRIVAL];
}

export function orderList(dialect: Dialect, table: Table, order: Order, backwards = false): string {
  const parts = order.map(({ slot, descending }) => {
    const down = descending !== backwards;
    return slot === ID ? `_id${down ? " DESC" : ""}` : `${ordered(dialect, table, slot)} ${dialect.direction(down)}`;
  });
  return parts.join(", ");
}

export function createIndexSql(dialect: Dialect, table: Table, { name, parts, unique }: TableIndex): string {
  const columns = orderList(dialect, table, dialect.indexesNameId && !unique ? withArrival(parts) : parts);
  return `CREATE ${unique ? "UNIQUE " : ""}INDEX ${quoteName(name)} ON ${quoteName(table.name)} (${columns})`;
}

/** What stands after FROM, to read it. */
export function tableSql(dialect: Dialect, table: Table): string {
  if (!table.composition) return quoteName(table.name);
  const { main, joins, columns } = table.composition;
  const parts = [main, ...joins.map((join) => join.table)];
  const sqlOf = ({ part, slot }: PartColumn): string => `part${part}.${columnSql(dialect, parts[part], slot)}`;
  const joined = joins.map(({ table: other, on }, at) => {
    const tests = on.map(({ slot, equals }) =>
      [{ part: at + 1, slot }, equals].map((side) => ordered(dialect, other, slot, sqlOf(side))).join(" = "),
    );
    return ` LEFT JOIN ${quoteName(other.name)} AS part${at + 1} ON ${tests.join(" AND ")}`;
  });
  const list = [
    "part0._id",
    "part0._version",
    ...columns.map((column, slot) => `${sqlOf(column)} AS ${columnSql(dialect, table, slot)}`),
  ];
  return `(SELECT ${list.join(", ")} FROM ${quoteName(main.name)} AS part0${joined.join("")}) AS ${quoteName(table.name)}`;
}
