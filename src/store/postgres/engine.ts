// Every transaction begins by locking the settings table. That is what makes writers take turns, and what keeps the
// shape of the tables still under a reader. Unlike an advisory lock, it is granted before the snapshot is taken.

import pg from "pg";
import { refuse } from "../../values/index.ts";
import type { Dispatcher } from "../dispatcher.ts";
import type { Connection, Engine, EngineOptions, Mode } from "../engine.ts";
import { isReading } from "../engine.ts";
import { busy } from "../failures.ts";
import { withoutPassword } from "../location.ts";
import { Schema } from "../schema.ts";
import { SETTINGS } from "../settings.ts";
import type { Table } from "../table.ts";
import { Turns } from "../turns.ts";
import { PostgresConnection } from "./connection.ts";
import { isConnectionLost, type Server, unreachable } from "./errors.ts";
import { createPool, ignore, MOST_CONNECTIONS } from "./pool.ts";

const LOCKS: Record<Mode, string> = {
  read: "ACCESS SHARE",
  scan: "ACCESS SHARE",
  write: "EXCLUSIVE",
  bulk: "EXCLUSIVE",
  alter: "ACCESS EXCLUSIVE",
};
/** Any number that other programs are unlikely to lock. */
const FIRST_USE_LOCK = 0x44_49_43_54;

/** Local to each transaction, so that they also hold behind a pooler. */
const SETTINGS_OF_A_TRANSACTION = [
  "DateStyle = ISO",
  "extra_float_digits = 3",
  "bytea_output = hex",
  "jit = off",
  // Every read has an index to go by, but the planner cannot know how far a load has filled a table.
  "enable_seqscan = off",
  // So that a writer whose machine has gone does not keep its turn for hours.
  "tcp_keepalives_idle = 30",
  "tcp_keepalives_interval = 5",
  "tcp_keepalives_count = 6",
];

/** A server may be set to answer a commit before it is on the disk. Any stricter setting is kept. */
const DURABLY =
  "SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off'";

/** The journal is long texts, which PostgreSQL's own method is slow to compress. A method that was chosen is kept. */
const QUICK_COMPRESSION = `SELECT set_config(name, 'lz4', true) FROM pg_settings
  WHERE name = 'default_toast_compression' AND source = 'default' AND 'lz4' = ANY(enumvals)`;

class PostgresEngine implements Engine, Server {
  readonly location: string;
  readonly wait: number;
  readonly #turnTable: Table;
  readonly #url: string;
  readonly #pool: pg.Pool;
  readonly #turns = new Turns();
  #schema = "";
  #dispatcher: Dispatcher | undefined;

  constructor(url: string, { wait, isAside }: EngineOptions) {
    this.#turnTable = isAside ? { ...SETTINGS.table, name: "_dictum_aside" } : SETTINGS.table;
    this.location = withoutPassword(url);
    this.wait = wait;
    this.#url = url;
    this.#pool = createPool(url, { allowExitOnIdle: true, types: { getTypeParser: () => String } });
  }

  async prepare(): Promise<void> {
    const connection = await this.#begin("BEGIN ISOLATION LEVEL READ COMMITTED", ignore);
    try {
      const [[encoding, name]] = await connection.run("SELECT current_setting('server_encoding'), current_schema()");
      if (name === null)
        refuse("storage", `${this.location} has no schema to use`, "Create the one in its search_path.");
      this.#schema = name as string;
      if (encoding !== "UTF8") {
        refuse("storage", `${this.location} is in ${encoding}`, "Create the database with ENCODING 'UTF8'.");
      }
      const schema = new Schema(connection);
      const isNew = async (): Promise<boolean> => (await schema.lacking([this.#turnTable])).length > 0;
      if (await isNew()) {
        await connection.run("SELECT pg_advisory_xact_lock($1)", [FIRST_USE_LOCK]);
        if (await isNew()) await schema.createTable(this.#turnTable);
      }
      await connection.commit();
    } finally {
      await connection.rollBack();
    }
  }

  async begin(mode: Mode, deadline: number): Promise<Connection> {
    const release = isReading(mode) ? ignore : await this.#turns.take(deadline);
    if (!release) throw busy(this.location, this.wait);
    // A name must never find a table in a later schema, nor one of the system's before a file of the same name.
    const path = `search_path = ${pg.escapeIdentifier(this.#schema)}, pg_catalog`;
    const settings = [
      path,
      ...SETTINGS_OF_A_TRANSACTION,
      `lock_timeout = ${Math.min(Math.max(1, Math.round(deadline - Date.now())), 2 ** 31 - 1)}`,
    ];
    const statements = [
      `BEGIN ISOLATION LEVEL ${isReading(mode) ? "REPEATABLE READ READ ONLY" : "READ COMMITTED"}`,
      ...settings.map((setting) => `SET LOCAL ${setting}`),
      `LOCK TABLE ${this.#turnTable.name} IN ${LOCKS[mode]} MODE`,
      ...(isReading(mode) ? [] : [DURABLY]),
      ...(mode === "bulk" ? [QUICK_COMPRESSION] : []),
    ];
    try {
      return await this.#begin(statements.join("; "), release);
    } catch (error) {
      release();
      throw error;
    }
  }

  async dispatcher(): Promise<Dispatcher> {
    const { PostgresDispatcher } = await import("./dispatcher.ts");
    this.#dispatcher ??= new PostgresDispatcher(this.#url, this.#schema, this, this.#pool);
    return this.#dispatcher;
  }

  close(): Promise<void> {
    return this.#pool.end();
  }

  /** A pooled connection may have died unseen. Nothing has been done on it yet, so the next one is tried. */
  async #begin(sql: string, release: () => void): Promise<Connection> {
    for (let tries = 0; ; tries++) {
      const client = await this.#pool.connect().catch((error: unknown) => {
        throw unreachable(error, this);
      });
      let hasBegun = false;
      const connection = new PostgresConnection(client, this, () => hasBegun && release());
      try {
        await connection.run(sql);
        hasBegun = true;
        return connection;
      } catch (error) {
        await connection.rollBack();
        const { cause } = error as Error;
        if (tries === MOST_CONNECTIONS || cause === undefined || !isConnectionLost(cause)) throw error;
      }
    }
  }
}

export async function connect(url: string, options: EngineOptions): Promise<Engine> {
  const engine = new PostgresEngine(url, options);
  try {
    await engine.prepare();
  } catch (error) {
    await engine.close();
    throw error;
  }
  return engine;
}
