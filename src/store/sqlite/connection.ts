import { assert, type Present, type Value } from "../../values/index.ts";
import type { Codec, Connection, RawColumns, RawRecord, Selection } from "../engine.ts";
import { columnList, columnSql, createIndexSql, ordered, orderList, quoteName, tableSql, withArrival } from "../sql.ts";
import { allSlots, columnAt, type Order, type StoredRecord, type Table } from "../table.ts";
import type { Channel, Request } from "./channel.ts";
import { inJson, SQLITE } from "./dialect.ts";

const MOST_PARAMETERS = 32_766;
const ROWS_A_STATEMENT = 100;
const WORTH_JSON = 100;
const SHORT_IN_JSON = 14;
/** From this many new records on, if they outnumber the old, building an index afresh beats keeping it up. */
const BULK = 20_000;

interface Inserted {
  count: number;
  /** Nearly how many records the table had before, once that is known. */
  before: number;
  indexes: "kept" | "dropped" | "rebuilt";
}

function codecsOf(table: Table, slots: readonly number[]): Codec[] {
  return slots.map((slot) => SQLITE.codec(columnAt(table, slot).type));
}

/**
 * `JSON.parse` enters each short string in the engine's table of unique strings, which takes longer than all the rest of
 * its work. A list of plain short texts is cut apart instead. One with a null in it then comes out too short.
 */
function listIn(list: string | unknown[], count: number): unknown[] {
  if (typeof list !== "string") return list;
  const isPlain = list.length < count * SHORT_IN_JSON && list.startsWith('["') && !list.includes("\\");
  const texts = isPlain ? list.slice(2, -2).split('","') : undefined;
  return texts?.length === count ? texts : JSON.parse(list);
}

/** For each record in turn: its values in `slots`, its version and its id. */
function parametersOf(table: Table, slots: readonly number[], records: readonly StoredRecord[]): unknown[] {
  const codecs = codecsOf(table, slots);
  // An array that is made to size counts as having holes, and is many times slower to send to a thread.
  const parameters: unknown[] = [];
  for (const { id, version, values } of records) {
    for (let at = 0; at < slots.length; at++) {
      const value = values[slots[at]];
      parameters.push(value === null ? null : codecs[at].encode(value));
    }
    parameters.push(version, id);
  }
  return parameters;
}

/** Each method makes all of its requests before it waits for any, so that they keep their order behind a writer. */
export class SqliteConnection implements Connection {
  readonly dialect = SQLITE;
  readonly #channel: Channel;
  readonly #inserted = new Map<Table, Inserted>();
  #release: (() => Promise<unknown>) | undefined;
  #committed = false;

  /** The channel's transaction has begun. `release` is called once, when it ends. */
  constructor(channel: Channel, release: () => Promise<unknown>) {
    this.#channel = channel;
    this.#release = release;
  }

  run(sql: string, parameters?: readonly unknown[], width?: number): Promise<RawRecord[]> {
    return this.#request({ sql, parameters, width });
  }

  async select(
    table: Table,
    slots: readonly number[],
    selections: readonly Selection[],
    enough: number,
  ): Promise<RawColumns> {
    const json = enough < WORTH_JSON ? [undefined] : slots.map((slot) => inJson(table.columns[slot]));
    const parts = await this.#request({
      columns: ["_id", "_version", ...slots.map((slot) => columnSql(SQLITE, table, slot))],
      inJson: json.every((each) => each !== undefined) ? ["_id", "_version", ...json] : undefined,
      selections,
      enough,
    });
    const lists = parts.map(([count, ...part]) =>
      part.map((list) => listIn(list as string | unknown[], Number(count))),
    );
    return lists.reduce((all, more) => all.map((list, at) => list.concat(more[at])));
  }

  insert(table: Table, records: readonly StoredRecord[]): Promise<unknown> {
    return Promise.all([
      ...this.#noteInserts(table, records.length),
      ...this.#inBatches(table, allSlots(table), records),
    ]);
  }

  /** Every record is there, so each insert turns into an update. That takes two thirds of the time of UPDATE FROM. */
  update(table: Table, slots: readonly number[], records: readonly StoredRecord[]): Promise<unknown> {
    const settings = [...slots.map((slot) => columnSql(SQLITE, table, slot)), "_version"].map(
      (column) => `${column} = excluded.${column}`,
    );
    return Promise.all(
      this.#inBatches(table, slots, records, ` ON CONFLICT (_id) DO UPDATE SET ${settings.join(", ")}`),
    );
  }

  async remove(table: Table, ids: readonly number[]): Promise<void> {
    await this.run(`DELETE FROM ${quoteName(table.name)} WHERE _id IN (SELECT value FROM temp.json_each(?))`, [
      JSON.stringify(ids),
    ]);
  }

  lookup(
    table: Table,
    order: Order,
    keys: readonly (readonly Value[])[],
    slots: readonly number[],
    all: boolean,
  ): Promise<RawRecord[][]> {
    const given = order.slice(0, keys[0].length).map(({ slot }) => slot);
    const codecs = codecsOf(table, given);
    const sql = `SELECT ${columnList(SQLITE, table, slots)} FROM ${tableSql(SQLITE, table)}
      WHERE ${given.map((slot) => `${ordered(SQLITE, table, slot)} = ?`).join(" AND ")}
      ORDER BY ${orderList(SQLITE, table, withArrival(order))}${all ? "" : " LIMIT 1"}`;
    const parameters: unknown[] = [];
    for (const key of keys)
      for (let at = 0; at < given.length; at++) parameters.push(codecs[at].encode(key[at] as Present));
    return this.run(sql, parameters, given.length) as Promise<RawRecord[][]>;
  }

  async catchUp(table: Table, order?: Order): Promise<void> {
    const inserted = this.#inserted.get(table);
    if (inserted?.indexes !== "dropped") return;
    const dropped = table.indexes.filter(({ unique }) => !unique);
    if (order && !dropped.some(({ parts }) => parts === order)) return;
    inserted.indexes = "rebuilt";
    // An attempt that was rolled back may have brought them back.
    const statements = dropped.flatMap((index) => [
      `DROP INDEX IF EXISTS ${quoteName(index.name)}`,
      createIndexSql(SQLITE, table, index),
    ]);
    await Promise.all(statements.map((sql) => this.run(sql)));
  }

  async names(): Promise<string[]> {
    return (await this.run("SELECT name FROM sqlite_schema")).map(([name]) => `${name}`);
  }

  async damage(): Promise<string[]> {
    return (await this.run("PRAGMA integrity_check(20)")).flatMap(([finding]) =>
      finding === "ok" ? [] : [`${finding}`],
    );
  }

  async commit(): Promise<void> {
    for (const table of this.#inserted.keys()) await this.catchUp(table);
    await this.run("COMMIT");
    this.#committed = true;
  }

  async rollBack(): Promise<void> {
    const release = this.#release;
    this.#release = undefined;
    if (release && !this.#committed) await this.#channel.request({ sql: "ROLLBACK" }).catch(() => undefined);
    await release?.();
  }

  #request(request: Request): Promise<RawRecord[]> {
    assert(this.#release, "a session is not used after its transaction has ended");
    return this.#channel.request(request);
  }

  /**
   * Inserts the records, many at a time, and gives the requests. It says OR FAIL: a failure ends the transaction in any
   * case, and that spares SQLite a journal to undo the one statement by.
   */
  #inBatches(
    table: Table,
    slots: readonly number[],
    records: readonly StoredRecord[],
    ending = "",
  ): Promise<unknown>[] {
    const columns = [...slots.map((slot) => columnSql(SQLITE, table, slot)), "_version", "_id"];
    const statement = (values: string): string =>
      `INSERT OR FAIL INTO ${quoteName(table.name)} (${columns.join(", ")}) ${values}${ending}`;
    const width = slots.length + 2;
    const batch = Math.min(ROWS_A_STATEMENT, Math.floor(MOST_PARAMETERS / width));
    const [tuple, whole] = [`(?${", ?".repeat(width - 1)})`, records.length - (records.length % batch)];
    const runFor = (some: readonly StoredRecord[], count: number): Promise<unknown>[] =>
      some.length === 0
        ? []
        : [
            this.run(
              statement(`VALUES ${tuple}${`, ${tuple}`.repeat(count - 1)}`),
              parametersOf(table, slots, some),
              width * count,
            ),
          ];
    return [...runFor(records.slice(0, whole), batch), ...runFor(records.slice(whole), 1)];
  }

  /** Gives the requests that it has made. */
  #noteInserts(table: Table, count: number): Promise<unknown>[] {
    const inserted = this.#inserted.get(table);
    if (!inserted) {
      const first: Inserted = { count, before: Number.POSITIVE_INFINITY, indexes: "kept" };
      this.#inserted.set(table, first);
      return [
        this.run(`SELECT max(_id) FROM ${quoteName(table.name)}`).then(([[last]]) => (first.before = Number(last))),
      ];
    }
    inserted.count += count;
    if (inserted.indexes !== "kept" || inserted.count < Math.max(BULK, inserted.before)) return [];
    inserted.indexes = "dropped";
    return table.indexes
      .filter(({ unique }) => !unique)
      .map(({ name }) => this.run(`DROP INDEX IF EXISTS ${quoteName(name)}`));
  }
}
