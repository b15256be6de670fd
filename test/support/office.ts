// An application in a folder of its own, with a database of its own, for the length of one test.

import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import Sqlite from "better-sqlite3";
import { open } from "dictum";
import pg from "pg";
import { expect, inject, onTestFinished, TestRunner } from "vitest";

export const ENGINES = ["sqlite", "postgres"];
export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const MAIN = join(ROOT, "dist/node/main.js");

export function skipWithoutPostgres() {
  if (!inject("postgres")) TestRunner.getCurrentTest().context.skip("PostgreSQL is not installed");
}

async function onPostgres(url, sql) {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(sql).finally(() => client.end())).rows;
}

export async function finished(child) {
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "exit")]);
  return { status, stdout, stderr };
}

function unindented(text) {
  const [, indent] = /^\n( *)/.exec(text) ?? [];
  return indent === undefined ? text : text.replaceAll(`\n${indent}`, "\n").slice(1).trimEnd().concat("\n");
}

class Office {
  warnings = [];
  #opened = [];
  #inputs = 0;

  constructor(folder, db) {
    this.folder = folder;
    this.db = db;
    this.env = { ...process.env, ...(db && { DICTUM_DB: db }) };
  }

  path(name) {
    return join(this.folder, name);
  }

  write(name, content) {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), content);
    return this.path(name);
  }

  read(name) {
    return readFileSync(this.path(name), "utf8");
  }

  /** Another user, with connections of their own. */
  async open(options = {}) {
    const application = await open(this.folder, {
      db: this.db,
      onWarning: (warning) => this.warnings.push(warning),
      ...options,
    });
    this.#opened.push(application);
    return application;
  }

  /** Writes instruction files and the like, by name. Their lines lose the indent of the first. */
  lay(files) {
    for (const [name, content] of Object.entries(files)) this.write(name, unindented(content));
  }

  apply(dictionary, options) {
    this.write("dictionary.yaml", dictionary);
    return this.app.apply(options);
  }

  load(file, content, options) {
    return this.app.load(file, this.write(`in${++this.#inputs}.txt`, content), options);
  }

  async text(listing, format = "csv") {
    await listing.write(this.path("out.txt"), format);
    return this.read("out.txt");
  }

  /** The lines under the headings. */
  async dump(file, options) {
    return (await this.text(this.app.dump(file, options))).split("\n").slice(1, -1);
  }

  async expectSound() {
    expect((await this.app.verify()).faults).toEqual([]);
  }

  /** Runs the built command. */
  dictum(...words) {
    return finished(
      spawn(process.execPath, [MAIN, ...words], { cwd: this.folder, env: this.env, stdio: ["ignore", "pipe", "pipe"] }),
    );
  }

  /** Starts one of test/programs on this application. */
  program(name, ...words) {
    return spawn(process.execPath, [join(ROOT, "test/programs", name), this.folder, ...words], { env: this.env });
  }

  /** Behind Dictum's back, as an SQL tool would. */
  async sql(statement, path = "data/dictum.db") {
    if (this.db) return onPostgres(this.db, statement);
    const database = new Sqlite(this.path(path));
    try {
      const prepared = database.prepare(statement);
      return prepared.reader ? prepared.all() : prepared.run();
    } finally {
      database.close();
    }
  }

  async close() {
    for (const application of this.#opened.splice(0)) await application.close();
    rmSync(this.folder, { recursive: true, force: true });
  }
}

/** With a dictionary, it has been applied. */
export async function office(engine, dictionary, { server = inject("postgres") } = {}) {
  if (engine === "postgres") skipWithoutPostgres();
  const schema = `test_${randomBytes(6).toString("hex")}`;
  if (engine === "postgres") await onPostgres(server, `CREATE SCHEMA ${schema}`);
  const db =
    engine === "postgres" ? `${server}?options=-c%20search_path%3D${schema}&application_name=${schema}` : undefined;
  const made = new Office(mkdtempSync(join(tmpdir(), "dictum-test-")), db);
  onTestFinished(() => made.close());
  made.app = await made.open();
  if (dictionary !== undefined) await made.apply(dictionary);
  return made;
}

/** The refusal that some work must end in. */
export async function refusal(work) {
  const error = await work.then(
    () => expect.unreachable("it was not refused"),
    (thrown) => thrown,
  );
  if (error.name !== "DictumError") throw error;
  return error;
}

/** A CSV of `count` rows, numbered from 1. */
export function csv(headings, count, row) {
  return `${[headings, ...Array.from({ length: count }, (_, at) => row(at + 1))].join("\n")}\n`;
}

/** An application of these files, applied. One that ends in `.csv` is loaded into the file of its name. */
export async function officeOf(engine, files) {
  const made = await office(engine);
  made.lay(files);
  await made.app.apply();
  for (const name of Object.keys(files).filter((each) => each.endsWith(".csv")))
    await made.app.load(name.slice(0, -4), made.path(name));
  return made;
}
