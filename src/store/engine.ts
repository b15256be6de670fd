// What an engine must supply. `Session` writes all the SQL that the engines can share.
import type { FieldType, Present, Value } from "../values/index.ts";
import type { Dispatcher } from "./dispatcher.ts";
import type { Order, StoredRecord, Table } from "./table.ts";

/** How one type is held in a column. */
export interface Codec {
  /** The column's type, as `CREATE TABLE` wants it. */
  readonly declaration: string;
  encode(value: Present): unknown;
  /** Throws if another program has stored what is no value of the type. */
  decode(stored: unknown): Present;
}

export interface Dialect {
  readonly like: string;
  /** Declares `_id` and `_version`. */
  readonly ownColumns: string;
  readonly tableOptions: string;
  codec(type: FieldType): Codec;
  /** Quoted. */
  columnName(name: string): string;
  /** Counted from 1. */
  placeholder(position: number): string;
  direction(descending: boolean): string;
  /** Text, written so that it compares with its ASCII letters in lower case. */
  caseBlind(text: string): string;
  /** The column, written so that the planner will not leave the order's index for one on it. */
  unindexed(column: string): string;
  /** Whether an index must name `_id` to keep its duplicates in order of arrival. */
  readonly indexesNameId: boolean;
  /** Whether a savepoint that is left open costs more than a statement to release it. */
  readonly releasesSavepoints: boolean;
  /** The select list of a view that shows the values in their usual form, if the table does not. */
  view(table: Table): string | undefined;
}

/** `_id`, `_version`, and then the columns asked for. */
export type RawRecord = readonly unknown[];

/** Many records, turned about: all their ids, all their versions, and so on. */
export type RawColumns = readonly (readonly unknown[])[];

/** A SELECT from its FROM on. */
export interface Selection {
  readonly sql: string;
  readonly parameters: readonly unknown[];
}

/** One open transaction. Every failure comes out of it as a `DictumError`. */
export interface Connection {
  readonly dialect: Dialect;
  run(sql: string, parameters?: readonly unknown[]): Promise<RawRecord[]>;
  /** The records of each selection in turn, until there are at least `enough`. */
  select(table: Table, slots: readonly number[], selections: readonly Selection[], enough: number): Promise<RawColumns>;
  /** This and `update` let go of the records at once. An async function would keep them until they had been stored. */
  insert(table: Table, records: readonly StoredRecord[]): Promise<unknown>;
  update(table: Table, slots: readonly number[], records: readonly StoredRecord[]): Promise<unknown>;
  remove(table: Table, ids: readonly number[]): Promise<void>;
  /** For each key its first record, or with `all` every one, in the order. The keys are equally long, and every value in them fits its column. */
  lookup(
    table: Table,
    order: Order,
    keys: readonly (readonly Value[])[],
    slots: readonly number[],
    all: boolean,
  ): Promise<RawRecord[][]>;
  /** Called before a table is read in an order, or altered, for an engine that lets its indexes fall behind. */
  catchUp(table: Table, order?: Order): Promise<void>;
  /** Of the tables and the sound indexes. */
  names(): Promise<string[]>;
  /** What the engine's own check of its files finds. */
  damage(): Promise<string[]>;
  commit(): Promise<void>;
  /** Never fails, and does nothing once the transaction has ended. */
  rollBack(): Promise<void>;
}

/**
 * A reader sees the database as it stood when it began, and waits for no writer. Writers take turns, which the journal's
 * chain needs in any case; with one lock there is no deadlock. `alter` is a writer that may also wait for readers, and
 * `bulk` one with so much to write that it pays to do that alongside the rest of its work. `scan` is the
 * same for a reader.
 */
export type Mode = "read" | "scan" | "write" | "alter" | "bulk";

export function isReading(mode: Mode): boolean {
  return mode === "read" || mode === "scan";
}

export interface Engine {
  /** For messages. It holds no password. */
  readonly location: string;
  /** It is busy if its turn has not come by the deadline, in milliseconds since 1970. */
  begin(mode: Mode, deadline: number): Promise<Connection>;
  /** If the engine has a queue of its own for background work. */
  dispatcher?(): Promise<Dispatcher>;
  close(): Promise<void>;
}

export interface EngineOptions {
  /** How many seconds a writer waits for its turn. */
  readonly wait: number;
  /** It is a second store for the same application, whose writers do not wait for the first one's. */
  readonly isAside?: boolean;
}

export function columnsOf(records: readonly RawRecord[], width: number): unknown[][] {
  const columns: unknown[][] = [];
  for (let at = 0; at < width; at++) columns.push(records.map((record) => record[at]));
  return columns;
}
