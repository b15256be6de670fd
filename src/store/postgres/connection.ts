import { pipeline } from "node:stream/promises";
import type pg from "pg";
import { from as copyFrom } from "pg-copy-streams";
import { assert, type Value } from "../../values/index.ts";
import type { Connection, RawRecord, Selection } from "../engine.ts";
import { columnsOf, type RawColumns } from "../engine.ts";
import { failure } from "../failures.ts";
import { columnList, columnSql, ordered, orderList, quoteName, tableSql, withArrival } from "../sql.ts";
import { allSlots, columnAt, type Order, type StoredRecord, type Table } from "../table.ts";
import { copyData } from "./copy.ts";
import { codecOf, POSTGRES } from "./dialect.ts";
import { explained, isConnectionLost, type Server, unconfirmed } from "./errors.ts";

/** Below this many values, COPY's extra round trip costs more than it saves. */
const WORTH_COPYING = 400;
/** After this many new records, the planner is told at once what the table holds. */
const WORTH_ANALYZING = 10_000;

/** Many rows as one parameter for each column, which `unnest` makes a table again: `given(c0, c1, …)`. */
class Arrays {
  readonly parameters: (string | number | null)[][] = [];
  readonly #casts: string[] = [];

  get table(): string {
    const arrays = this.#casts.map((cast, at) => `$${at + 1}::${cast}[]`);
    return `unnest(${arrays.join(", ")}) WITH ORDINALITY AS "given:"(${this.names.join(", ")}, "position:")`;
  }

  get names(): string[] {
    return this.#casts.map((_, at) => `"${at}:"`);
  }

  addColumn(table: Table, slot: number, values: readonly Value[]): void {
    const { cast, encode } = codecOf(columnAt(table, slot).type);
    this.#casts.push(cast);
    this.parameters.push(values.map((value) => (value === null ? null : encode(value))));
  }

  static of(table: Table, slots: readonly number[], records: readonly StoredRecord[]): Arrays {
    const arrays = new Arrays();
    arrays.#casts.push("bigint", "bigint");
    arrays.parameters.push(
      records.map(({ id }) => id),
      records.map(({ version }) => version),
    );
    for (const slot of slots) {
      const column = records.map(({ values }) => values[slot]);
      arrays.addColumn(table, slot, column);
    }
    return arrays;
  }
}

export class PostgresConnection implements Connection {
  readonly dialect = POSTGRES;
  readonly #client: pg.PoolClient;
  readonly #server: Server;
  readonly #inserted = new Map<string, number>();
  /** Each COPY that waits for its turn takes in more records, unless something other than an insert has come between. */
  readonly #gathering = new Map<string, { pieces: Buffer[]; done: Promise<void> }>();
  #release: (() => void) | undefined;
  #committed = false;
  #last: Promise<unknown> = Promise.resolve();

  /** `release` is called once, when the transaction ends. */
  constructor(client: pg.PoolClient, server: Server, release: () => void) {
    this.#client = client;
    this.#server = server;
    this.#release = release;
  }

  run(text: string, values: readonly unknown[] = []): Promise<RawRecord[]> {
    this.#gathering.clear();
    return this.#query(text, values);
  }

  async select(
    table: Table,
    slots: readonly number[],
    selections: readonly Selection[],
    enough: number,
  ): Promise<RawColumns> {
    let records: RawRecord[] = [];
    for (const { sql, parameters } of selections) {
      if (records.length < enough)
        records = records.concat(await this.run(`SELECT ${columnList(POSTGRES, table, slots)} ${sql}`, parameters));
    }
    return columnsOf(records, slots.length + 2);
  }

  insert(table: Table, records: readonly StoredRecord[]): Promise<unknown> {
    const target = `${quoteName(table.name)} (${columnList(POSTGRES, table, allSlots(table))})`;
    this.#inserted.set(table.name, (this.#inserted.get(table.name) ?? 0) + records.length);
    if (records.length * table.columns.length >= WORTH_COPYING) return this.#copy(target, copyData(table, records));
    const codecs = table.columns.map(({ type }) => codecOf(type));
    const parameters: unknown[] = [];
    const rows = records.map(({ id, version, values }) => {
      const cells = codecs.map(({ encode }, slot) => (values[slot] === null ? null : encode(values[slot])));
      return `(${[id, version, ...cells].map((cell) => POSTGRES.placeholder(parameters.push(cell)))})`;
    });
    return this.#query(`INSERT INTO ${target} VALUES ${rows}`, parameters);
  }

  update(table: Table, slots: readonly number[], records: readonly StoredRecord[]): Promise<unknown> {
    const given = Arrays.of(table, slots, records);
    const [id, ...sources] = given.names;
    const targets = ["_version", ...slots.map((slot) => columnSql(POSTGRES, table, slot))];
    const settings = targets.map((target, at) => `${target} = ${sources[at]}`).join(", ");
    const sql = `UPDATE ${quoteName(table.name)} SET ${settings} FROM ${given.table} WHERE _id = ${id} AND _id = ANY($1)`;
    return this.run(sql, given.parameters);
  }

  async remove(table: Table, ids: readonly number[]): Promise<void> {
    await this.run(`DELETE FROM ${quoteName(table.name)} WHERE _id = ANY($1::bigint[])`, [ids]);
  }

  async lookup(
    table: Table,
    order: Order,
    keys: readonly (readonly Value[])[],
    slots: readonly number[],
    all: boolean,
  ): Promise<RawRecord[][]> {
    const given = new Arrays();
    const tests = keys[0].map((_, at) => {
      const column = keys.map((key) => key[at]);
      given.addColumn(table, order[at].slot, column);
      return `${ordered(POSTGRES, table, order[at].slot)} = ${ordered(POSTGRES, table, order[at].slot, given.names[at])}`;
    });
    const sorting = orderList(POSTGRES, table, withArrival(order));
    const chain = `SELECT ${columnList(POSTGRES, table, slots)}${all ? `, row_number() OVER (ORDER BY ${sorting}) AS "rank:"` : ""}
      FROM ${tableSql(POSTGRES, table)} WHERE ${tests.join(" AND ")}${all ? "" : ` ORDER BY ${sorting} LIMIT 1`}`;
    const sql = `SELECT found.*, "position:" FROM ${given.table}, LATERAL (${chain}) AS found${all ? ' ORDER BY "rank:"' : ""}`;
    const found: RawRecord[][] = keys.map(() => []);
    for (const raw of await this.run(sql, given.parameters)) found[Number(raw.at(-1)) - 1].push(raw);
    return found;
  }

  async catchUp(): Promise<void> {
    // Dropping an index would shut readers out until the commit, so here they are always kept up.
  }

  async names(): Promise<string[]> {
    const sql = `SELECT relname FROM pg_catalog.pg_class LEFT JOIN pg_catalog.pg_index ON indexrelid = pg_class.oid
      WHERE relnamespace = to_regnamespace(quote_ident(current_schema())) AND indisvalid IS NOT FALSE`;
    return (await this.run(sql)).map(([name]) => `${name}`);
  }

  async damage(): Promise<string[]> {
    const sql = "SELECT checksum_failures FROM pg_catalog.pg_stat_database WHERE datname = current_database()";
    const failures = Number((await this.run(sql))[0][0]);
    return failures > 0 ? [`the server has counted ${failures} pages whose checksum is wrong`] : [];
  }

  async commit(): Promise<void> {
    for (const [name, count] of this.#inserted)
      if (count >= WORTH_ANALYZING) await this.run(`ANALYZE ${quoteName(name)}`);
    const { command } = await this.#client.query("COMMIT").catch((error: unknown) => {
      const hasWritten = this.#inserted.size > 0;
      throw hasWritten && isConnectionLost(error) ? unconfirmed(error, this.#server) : explained(error, this.#server);
    });
    this.#committed = true;
    // After an error, PostgreSQL answers COMMIT by rolling back.
    if (command !== "COMMIT") throw failure("storage", "an earlier error ended this transaction", "Run it again.");
  }

  async rollBack(): Promise<void> {
    const release = this.#release;
    if (!release) return;
    this.#release = undefined;
    let isBroken = false;
    if (!this.#committed) await this.#client.query("ROLLBACK").catch(() => (isBroken = true));
    this.#client.release(isBroken);
    release();
  }

  #query(text: string, values: readonly unknown[]): Promise<RawRecord[]> {
    return this.#use(async (client) => (await client.query({ text, values: [...values], rowMode: "array" })).rows);
  }

  #copy(target: string, data: Buffer): Promise<void> {
    const gathering = this.#gathering.get(target);
    if (gathering) {
      gathering.pieces.push(data);
      return gathering.done;
    }
    const pieces = [data];
    const done = this.#use((client) => {
      if (this.#gathering.get(target)?.pieces === pieces) this.#gathering.delete(target);
      return pipeline(pieces, client.query(copyFrom(`COPY ${target} FROM STDIN`)));
    });
    this.#gathering.set(target, { pieces, done });
    return done;
  }

  async #use<Result>(work: (client: pg.PoolClient) => Promise<Result>): Promise<Result> {
    assert(this.#release, "a session is not used after its transaction has ended");
    // The driver takes one statement at a time.
    const result = this.#last.then(() => work(this.#client));
    this.#last = result.catch(() => undefined);
    return result.catch((error: unknown) => Promise.reject(explained(error, this.#server)));
  }
}
