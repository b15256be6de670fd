import { allOf, type Expression, fieldNode, literal, operation } from "../expression/index.ts";
import { INTEGER, quote, refuse, TEXT, type Value } from "../values/index.ts";
import type { Session } from "./session.ts";
import type { Order, Reading, StoredRecord, Table } from "./table.ts";

type Cell = string | number | null;

export type Entry<Shape> = Shape & { readonly id: number };

export interface RegisterReading<Shape> extends Pick<Reading, "backwards" | "limit"> {
  /** Values for the first columns of an index. */
  readonly equal?: Partial<Shape>;
  /** Values for any columns. Unlike `equal`, they leave the entries in order of arrival. */
  readonly only?: Partial<Shape>;
  /** Start beyond this id. `equal` must then give all of the index. */
  readonly after?: number;
  /** The columns that are wanted, if not all. */
  readonly columns?: readonly (keyof Shape & string)[];
}

function toValue(cell: Cell): Value {
  // SQLite would keep it, and PostgreSQL would end the transaction.
  if (typeof cell === "string" && cell.includes("\0"))
    refuse("bad-value", `${quote(cell)} holds a NUL character`, "Take it out.");
  return typeof cell === "number" ? BigInt(cell) : cell;
}

/** One of Dictum's own tables, read and written as plain objects of text and whole numbers. */
export class Register<Shape extends { readonly [Name in keyof Shape]: Cell }> {
  readonly table: Table;
  readonly #names: (keyof Shape & string)[];

  constructor(
    name: string,
    columns: { readonly [Name in keyof Shape]: Shape[Name] extends string | null ? "text" : "integer" },
    indexes: readonly (readonly (keyof Shape & string)[])[] = [],
  ) {
    this.#names = Object.keys(columns) as (keyof Shape & string)[];
    this.table = {
      name,
      columns: this.#names.map((column) => ({ name: column, type: columns[column] === "text" ? TEXT : INTEGER })),
      indexes: indexes.map((parts) => ({
        name: `${name}_by_${parts.join("_")}`,
        parts: parts.map((part) => ({ slot: this.#names.indexOf(part), descending: false })),
        unique: false,
      })),
    };
  }

  async *scan(
    session: Session,
    reading: RegisterReading<Shape> = {},
    pageSize?: number,
  ): AsyncGenerator<Entry<Shape>[]> {
    for await (const page of session.scan(this.table, this.#readingOf(reading), pageSize))
      yield page.map((record) => this.#entryOf(record));
  }

  async all(session: Session, reading: RegisterReading<Shape> = {}): Promise<Entry<Shape>[]> {
    return (await session.all(this.table, this.#readingOf(reading))).map((record) => this.#entryOf(record));
  }

  async first(session: Session, reading: RegisterReading<Shape> = {}): Promise<Entry<Shape> | undefined> {
    const record = await session.first(this.table, this.#readingOf(reading));
    return record && this.#entryOf(record);
  }

  async get(session: Session, id: number): Promise<Entry<Shape> | undefined> {
    const [record] = await session.get(this.table, [id]);
    return record && this.#entryOf(record);
  }

  /** Whether each of these keys, which name the same columns, has an entry. */
  async has(session: Session, keys: readonly Partial<Shape>[]): Promise<boolean[]> {
    if (keys.length === 0) return [];
    const values = keys.map((key) => this.#keyOf(key).values);
    const found = await session.lookup(this.table, this.#keyOf(keys[0]).order, values, []);
    return found.map((record) => record !== undefined);
  }

  async lastId(session: Session): Promise<number> {
    return (await this.first(session, { backwards: true, columns: [] }))?.id ?? 0;
  }

  insert(session: Session, entries: readonly Entry<Shape>[]): Promise<void> {
    const records = entries.map((entry) => this.#recordOf(entry));
    return session.insert(this.table, records);
  }

  /** Inserts under the next ids. */
  async append(session: Session, entries: readonly Shape[]): Promise<void> {
    if (entries.length === 0) return;
    const last = await this.lastId(session);
    const numbered = entries.map((entry, at) => ({ ...entry, id: last + at + 1 }));
    await this.insert(session, numbered);
  }

  update(session: Session, entry: Entry<Shape>): Promise<void> {
    return session.update(this.table, [this.#recordOf(entry)]);
  }

  async remove(session: Session, equal: Partial<Shape>, picks?: (entry: Entry<Shape>) => boolean): Promise<void> {
    for await (const page of this.scan(session, { equal })) {
      const ids = (picks ? page.filter(picks) : page).map(({ id }) => id);
      await session.remove(this.table, ids);
    }
  }

  #readingOf({ equal: given = {}, only, after, columns, backwards, limit }: RegisterReading<Shape>): Reading {
    const { order, values: equal } = this.#keyOf(given);
    const from = after === undefined ? undefined : { values: [...equal, BigInt(after)] };
    const slots = columns?.map((column) => this.#names.indexOf(column));
    return { order, equal, from, where: only && this.#conditionOf(only), slots, backwards, limit };
  }

  #conditionOf(only: Partial<Shape>): Expression | undefined {
    const tests = this.table.columns.flatMap(({ name, type }, slot) => {
      const cell = only[name as keyof Shape];
      return cell === undefined ? [] : [operation("=", fieldNode({ name, type, slot }), literal(type, toValue(cell)))];
    });
    return allOf(...tests);
  }

  #keyOf(equal: Partial<Shape>): { order: Order; values: Value[] } {
    const names = Object.keys(equal) as (keyof Shape & string)[];
    const index = this.table.indexes.find(({ parts }) =>
      names.every((name, at) => this.#names[parts[at]?.slot] === name),
    );
    if (names.length > 0 && !index) throw new Error(`Expected that ${this.table.name} has an index on ${names}`);
    const order = names.length > 0 && index ? index.parts : [];
    return { order, values: names.map((name) => toValue(equal[name] as Cell)) };
  }

  #entryOf({ id, values }: StoredRecord): Entry<Shape> {
    const entry: Record<string, unknown> = { id };
    for (const [slot, name] of this.#names.entries()) {
      entry[name] = typeof values[slot] === "bigint" ? Number(values[slot]) : values[slot];
    }
    return entry as Entry<Shape>;
  }

  #recordOf(entry: Entry<Shape>): StoredRecord {
    return { id: entry.id, version: 1, values: this.#names.map((name) => toValue(entry[name])) };
  }
}
