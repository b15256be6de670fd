import type { Value } from "../values/index.ts";
import type { Connection, Dialect, RawColumns, RawRecord, Selection } from "./engine.ts";
import type { Order, StoredRecord, Table } from "./table.ts";

/** Enough to keep the database busy, and few enough to keep memory flat. */
const MOST_BEHIND = 8;

/**
 * Lets the work go on while its writes are being stored. A connection does things in the order asked, so every read
 * still sees them. A write that fails is reported by a later call, and at the latest by the commit.
 */
export class WriteBehind implements Connection {
  readonly dialect: Dialect;
  readonly #inner: Connection;
  readonly #writes: Promise<unknown>[] = [];

  constructor(inner: Connection) {
    this.dialect = inner.dialect;
    this.#inner = inner;
  }

  insert(table: Table, records: readonly StoredRecord[]): Promise<void> {
    return this.#leave(this.#inner.insert(table, records));
  }

  update(table: Table, slots: readonly number[], records: readonly StoredRecord[]): Promise<void> {
    return this.#leave(this.#inner.update(table, slots, records));
  }

  remove(table: Table, ids: readonly number[]): Promise<void> {
    return this.#leave(this.#inner.remove(table, ids));
  }

  catchUp(table: Table, order?: Order): Promise<void> {
    return this.#leave(this.#inner.catchUp(table, order));
  }

  run(sql: string, parameters?: readonly unknown[]): Promise<RawRecord[]> {
    return this.#after(this.#inner.run(sql, parameters));
  }

  select(
    table: Table,
    slots: readonly number[],
    selections: readonly Selection[],
    enough: number,
  ): Promise<RawColumns> {
    return this.#after(this.#inner.select(table, slots, selections, enough));
  }

  lookup(
    table: Table,
    order: Order,
    keys: readonly (readonly Value[])[],
    slots: readonly number[],
    all: boolean,
  ): Promise<RawRecord[][]> {
    return this.#after(this.#inner.lookup(table, order, keys, slots, all));
  }

  names(): Promise<string[]> {
    return this.#after(this.#inner.names());
  }

  damage(): Promise<string[]> {
    return this.#after(this.#inner.damage());
  }

  async commit(): Promise<void> {
    await this.#keepWithin(0);
    await this.#inner.commit();
  }

  async rollBack(): Promise<void> {
    await Promise.allSettled(this.#writes.splice(0));
    await this.#inner.rollBack();
  }

  #leave(write: Promise<unknown>): Promise<void> {
    write.catch(() => undefined);
    this.#writes.push(write);
    return this.#keepWithin(MOST_BEHIND);
  }

  async #after<Result>(reading: Promise<Result>): Promise<Result> {
    reading.catch(() => undefined);
    // Those that are left after it need not be waited for.
    for (const write of [...this.#writes]) await write;
    return reading;
  }

  /** One that fails stays at the front, so that nothing can succeed after it. */
  async #keepWithin(count: number): Promise<void> {
    while (this.#writes.length > count) {
      const [first] = this.#writes;
      await first;
      if (this.#writes[0] === first) this.#writes.shift();
    }
  }
}
