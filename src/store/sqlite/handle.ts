import Database from "better-sqlite3";
import { DictumError } from "../../values/index.ts";
import type { RawRecord } from "../engine.ts";
import { columnsOf, type Selection } from "../engine.ts";
import { Clash, diskFull, failure } from "../failures.ts";
import type { Channel, Request, Selecting, Statement } from "./channel.ts";

const MOST_STATEMENTS = 200;
/** For the moments in which even a reader is shut out: recovery after a crash, and the last connection's clean-up. */
const BRIEF_WAIT = 10_000;
const CACHE = "cache_size = -32000";
/** SQLite sorts in runs the size of its cache. Runs that fit the processor's own make an index in half the time. */
const CACHE_FOR_SORTING = "cache_size = -2000";
const PRAGMAS = [
  "page_size = 16384",
  "journal_mode = WAL",
  "synchronous = FULL",
  CACHE,
  "threads = 2",
  "journal_size_limit = 67108864",
];

/** SQLite's errors in a user's words. Any other error is left as it is. */
function explained(error: unknown, path: string): unknown {
  if (!(error instanceof Database.SqliteError)) return error;
  const { code, message } = error;
  if (code === "SQLITE_FULL") return diskFull(path, error);
  if (code.startsWith("SQLITE_CONSTRAINT")) return new Clash(path, message, error);
  if (/^SQLITE_(CORRUPT|NOTADB)/.test(code) || /^no such (table|column)|has no column named/.test(message)) {
    const mend = "If it is the right file, go back to a backup with dictum restore.";
    return new DictumError({ code: "damaged", message: `${path} is damaged: ${message}`, mend }, { cause: error });
  }
  const mend = "Check that the disk has room, and that you may write to the file and to its folder.";
  return failure(
    code.startsWith("SQLITE_BUSY") ? "busy" : "storage",
    `SQLite cannot use ${path}: ${message}`,
    mend,
    error,
  );
}

/** One SQLite file, which is opened on first use, with the statements that have been prepared on it. */
export class Handle implements Channel {
  readonly #path: string;
  readonly #role: "reader" | "writer";
  readonly #statements = new Map<string, Database.Statement<unknown[]>>();
  #database: Database.Database | undefined;

  constructor(path: string, role: "reader" | "writer") {
    this.#path = path;
    this.#role = role;
  }

  async request(request: Request): Promise<RawRecord[]> {
    return this.carryOut(request);
  }

  carryOut(request: Request): RawRecord[] {
    if ("sql" in request) return this.#run(request);
    const parts: RawRecord[] = [];
    let count = 0;
    for (const selection of request.selections) {
      if (count >= request.enough && parts.length > 0) break;
      const part = this.#gathered(request, selection) ?? this.#listed(request, selection);
      count += Number(part[0]);
      parts.push(part);
    }
    return parts;
  }

  /**
   * SQLite writes a column as JSON, and JavaScript reads that, in a third of the time that the driver takes to hand over
   * its values one by one. SQLite keeps a subquery's order for such an aggregate.
   */
  #gathered({ inJson }: Selecting, { sql, parameters }: Selection): RawRecord | undefined {
    if (!inJson) return undefined;
    const [lists, named] = [
      inJson.map((_, at) => `json_group_array("${at}:")`),
      inJson.map((each, at) => `${each} AS "${at}:"`),
    ];
    try {
      return this.#run({ sql: `SELECT count(*), ${lists} FROM (SELECT ${named} ${sql})`, parameters })[0];
    } catch (error) {
      if (((error as Error).cause as { code?: string } | undefined)?.code === "SQLITE_TOOBIG") return undefined;
      throw error;
    }
  }

  #listed({ columns }: Selecting, { sql, parameters }: Selection): RawRecord {
    const rows = this.#run({ sql: `SELECT ${columns} ${sql}`, parameters });
    return [rows.length, ...columnsOf(rows, columns.length)];
  }

  async close(): Promise<void> {
    this.#database?.close();
  }

  #run({ sql, parameters = [], width }: Statement): RawRecord[] {
    // After a full disk SQLite rolls back by itself, and would then commit each further statement alone.
    if (!this.#database?.inTransaction && !sql.startsWith("BEGIN")) {
      if (sql === "ROLLBACK") return [];
      throw failure("storage", "an earlier error ended this transaction", "Run it again.");
    }
    const sorts = /^CREATE (UNIQUE )?INDEX/.test(sql);
    try {
      if (sorts) this.#database?.pragma(CACHE_FOR_SORTING);
      const statement = this.#prepare(sql);

      if (statement.reader && width === undefined) return statement.all(...parameters) as RawRecord[];
      if (width === undefined) statement.run(...parameters);
      const rows: RawRecord[] = [];
      for (let start = 0; width && start < parameters.length; start += width) {
        const some = parameters.slice(start, start + width);
        if (statement.reader) rows.push(statement.all(...some));
        else statement.run(...some);
      }
      return rows;
    } catch (error) {
      throw explained(error, this.#path);
    } finally {
      if (sorts) this.#database?.pragma(CACHE);
    }
  }

  #prepare(sql: string): Database.Statement<unknown[]> {
    let statement = this.#statements.get(sql);
    if (!statement) {
      if (this.#statements.size === MOST_STATEMENTS) this.#statements.clear();
      this.#database ??= this.#open();
      statement = this.#database.prepare(sql);
      this.#statements.set(sql, statement.reader ? statement.raw() : statement);
    }
    return statement;
  }

  #open(): Database.Database {
    const database = new Database(this.#path, { timeout: BRIEF_WAIT }).defaultSafeIntegers(true);
    try {
      for (const pragma of PRAGMAS) database.pragma(pragma);
      // SQLite's own waiting would stop the thread, so a writer fails at once and is tried again later.
      if (this.#role === "writer") database.pragma("busy_timeout = 0");
      return database;
    } catch (error) {
      database.close();
      throw error;
    }
  }
}
