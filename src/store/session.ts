import { allOf, compileFilter, slotsOf, splitCondition } from "../expression/index.ts";
import { type DictumError, isExact, type Value } from "../values/index.ts";
import { decodeRecords } from "./decode.ts";
import { type Connection, columnsOf, type RawColumns } from "./engine.ts";
import { isDamage } from "./failures.ts";
import { Schema } from "./schema.ts";
import { type PageRequest, selectClauses, stretchesOf } from "./select.ts";
import {
  ARRIVAL,
  allSlots,
  columnAt,
  narrowed,
  type Order,
  positionOf,
  type Reading,
  type StoredRecord,
  type Table,
  widened,
} from "./table.ts";

/** How many records are read or written at a time: enough to hide a round trip, and few enough to die young. */
export const PAGE_SIZE = 1000;

/** For batch work, which does more for each page. With any longer, the collector would have to keep them. */
export const LONG_PAGE = 2 * PAGE_SIZE;

/** So many records whose ids lie close together are quicker to read as a page than one by one. */
const WORTH_A_PAGE = 100;

/** Those that were asked for, and those that give a record's place in the order. */
function slotsFor(table: Table, { slots, order = [] }: Reading, more: readonly number[] = []): readonly number[] {
  return slots ? [...new Set([...slots, ...order.map(({ slot }) => slot), ...more])] : allSlots(table);
}

/** One transaction's way to the tables, the same on every engine. */
export class Session {
  readonly schema: Schema;
  readonly #connection: Connection;
  /** Nothing is written, so a scan's next page can be fetched while this one is in use. */
  readonly #readsAhead: boolean;

  constructor(connection: Connection, readsAhead = false) {
    this.#readsAhead = readsAhead;
    this.#connection = connection;
    this.schema = new Schema(connection);
  }

  /**
   * If `work` meets damage, what it wrote is taken back and the error is given, so that the transaction can go on.
   * PostgreSQL would otherwise refuse every further statement.
   */
  async attempt<Result>(work: () => Promise<Result>): Promise<Result | DictumError> {
    await this.#connection.run("SAVEPOINT attempt");
    const result = await work().catch(async (error: unknown) => {
      if (!isDamage(error)) throw error;
      await this.#connection.run("ROLLBACK TO attempt");
      return error;
    });
    await this.#connection.run("RELEASE attempt");
    return result;
  }

  /** No page is empty. Nothing is held open between pages, so the table may be written to meanwhile. */
  async *scan(table: Table, reading: Reading = {}, pageSize = PAGE_SIZE): AsyncGenerator<StoredRecord[]> {
    if (table.composition?.unshown.length) {
      for await (const page of this.scan(widened(table, table.composition), reading, pageSize))
        yield narrowed(table, page);
      return;
    }
    const { sql, rest } = splitCondition(
      allOf(...[reading.where, table.composition?.where].filter((part) => part !== undefined)),
    );
    const meets = rest && compileFilter(rest);
    const slots = slotsFor(table, reading, rest && slotsOf(rest));
    let { from, limit: wanted = Number.POSITIVE_INFINITY } = reading;
    const sizeFor = (left: number): number => (meets ? pageSize : Math.min(pageSize, left));
    const fetch = (left: number, keepToOrder: boolean): Promise<RawColumns> =>
      this.#select(table, { ...reading, where: sql, slots, from, limit: sizeFor(left), keepToOrder });
    const { dialect } = this.#connection;
    let ahead: Promise<RawColumns> | undefined;
    try {
      for (let keepToOrder = false; wanted > 0; keepToOrder = true) {
        const [columns, size] = [await (ahead ?? fetch(wanted, keepToOrder)), sizeFor(wanted)];
        const isLast = columns[0].length < size;
        if (!isLast) {
          const [last] = decodeRecords(
            dialect,
            table,
            slots,
            columns.map((column) => [column[size - 1]]),
          );
          from = positionOf(last, reading.order);
        }
        // The next page is asked for before this one is decoded, so that the two overlap.
        ahead = this.#readsAhead && !isLast && (meets || wanted > size) ? fetch(wanted - size, true) : undefined;
        ahead?.catch(() => undefined);
        const page = decodeRecords(dialect, table, slots, columns, size);
        const picked = meets ? page.filter(({ values }) => meets(values)).slice(0, wanted) : page;
        wanted -= picked.length;
        if (picked.length > 0) yield picked;
        if (isLast) return;
      }
    } finally {
      await ahead?.catch(() => undefined);
    }
  }

  /** For readings that are known to be short. */
  async all(table: Table, reading: Reading = {}, limit = reading.limit): Promise<StoredRecord[]> {
    if (limit !== undefined && limit <= LONG_PAGE && !reading.where && !table.composition) {
      // Spelt out, because to spread a reading and add to it takes as long as to find a record.
      const { order, equal, from, backwards } = reading;
      return this.#page(table, { order, equal, from, backwards, slots: slotsFor(table, reading), limit });
    }
    let records: StoredRecord[] = [];
    for await (const page of this.scan(table, { ...reading, limit }))
      records = records.length === 0 ? page : records.concat(page);
    return records;
  }

  async first(table: Table, reading: Reading = {}): Promise<StoredRecord | undefined> {
    return (await this.all(table, reading, 1))[0];
  }

  /** For each key, the first record in the order that begins with it. A key with a missing part finds nothing. */
  async lookup(
    table: Table,
    order: Order,
    keys: readonly (readonly Value[])[],
    slots: readonly number[] = allSlots(table),
  ): Promise<(StoredRecord | undefined)[]> {
    return (await this.#chains(table, order, keys, slots, false)).map(([first]) => first);
  }

  /** For each key, all the records that begin with it. */
  chains(
    table: Table,
    order: Order,
    keys: readonly (readonly Value[])[],
    slots: readonly number[] = allSlots(table),
  ): Promise<StoredRecord[][]> {
    return this.#chains(table, order, keys, slots, true);
  }

  async get(table: Table, ids: readonly number[], slots?: readonly number[]): Promise<(StoredRecord | undefined)[]> {
    const [least, most] = [Math.min, Math.max].map((pick) => ids.reduce((a, b) => pick(a, b), ids[0]));
    if (ids.length < WORTH_A_PAGE || most - least >= 2 * ids.length || table.composition)
      return this.lookup(
        table,
        [ARRIVAL],
        ids.map((id) => [BigInt(id)]),
        slots,
      );
    const from = { values: [BigInt(least - 1)], inclusive: false };
    const byId: StoredRecord[] = [];
    for (const record of await this.#page(table, { from, slots, limit: most - least + 1 }))
      if (record.id <= most) byId[record.id - least] = record;
    return ids.map((id) => byId[id - least]);
  }

  async insert(table: Table, records: readonly StoredRecord[]): Promise<void> {
    if (records.length > 0) await this.#connection.insert(table, records);
  }

  /** Writes each record's version, and its values in `slots`. */
  async update(
    table: Table,
    records: readonly StoredRecord[],
    slots: readonly number[] = allSlots(table),
  ): Promise<void> {
    if (records.length > 0) await this.#connection.update(table, slots, records);
  }

  async remove(table: Table, ids: readonly number[]): Promise<void> {
    if (ids.length > 0) await this.#connection.remove(table, ids);
  }

  async #chains(
    table: Table,
    order: Order,
    keys: readonly (readonly Value[])[],
    slots: readonly number[],
    all: boolean,
  ): Promise<StoredRecord[][]> {
    const { composition } = table;
    if (composition?.where) {
      const [meets, whole] = [compileFilter(composition.where), widened(table, { ...composition, where: undefined })];
      return (await this.chains(whole, order, keys)).map((chain) =>
        narrowed(
          table,
          chain.filter(({ values }) => meets(values)),
        ),
      );
    }
    const types = order.map(({ slot }) => columnAt(table, slot).type);
    const fits = (value: Value, at: number): boolean => {
      const type = types[at];
      return value !== null && !(isExact(type) && type.check(value as bigint));
    };
    const possible = keys.filter((key) => key.every(fits));
    if (possible.length === 0) return keys.map(() => []);
    await this.#connection.catchUp(table, order);
    const found = await this.#connection.lookup(table, order, possible, slots, all);
    const records = decodeRecords(this.#connection.dialect, table, slots, columnsOf(found.flat(), slots.length + 2));
    let [next, start] = [0, 0];
    return keys.map((key) => {
      if (key !== possible[next]) return [];
      const from = start;
      start += found[next++].length;
      return records.slice(from, start);
    });
  }

  async #page(table: Table, request: PageRequest): Promise<StoredRecord[]> {
    const columns = await this.#select(table, request);
    return decodeRecords(this.#connection.dialect, table, request.slots ?? allSlots(table), columns, request.limit);
  }

  /** It may give more records than the limit. */
  async #select(table: Table, request: PageRequest): Promise<RawColumns> {
    const [connection, slots] = [this.#connection, request.slots ?? allSlots(table)];
    if (!this.#readsAhead) await connection.catchUp(table, request.order ?? []);
    const selections = stretchesOf(request).map((stretch) =>
      selectClauses(connection.dialect, table, request, stretch),
    );
    return selections.length === 0
      ? columnsOf([], slots.length + 2)
      : connection.select(table, slots, selections, request.limit);
  }
}
