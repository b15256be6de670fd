import { spawn } from "node:child_process";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { csv, ENGINES, finished, MAIN, office, refusal, skipWithoutPostgres } from "./support/office.ts";
import { startPostgres } from "./support/postgres.ts";
import { caller, serve } from "./support/server.ts";

const NOTES = "files: { note: { key: [id], fields: { id: integer, words: text } } }";
/** A limit on the size of a file stands in for a small disk, which only root could mount. */
const ROOM_KB = 2048;

function withLittleRoom(here, ...words) {
  const script = `ulimit -f ${ROOM_KB}; exec "$@"`;
  return finished(
    spawn("bash", ["-c", script, "-", process.execPath, MAIN, ...words], { cwd: here.folder, env: here.env }),
  );
}

/** One that may be filled or stopped without harm to other tests. */
async function ownPostgres(options) {
  skipWithoutPostgres();
  const server = await startPostgres(options);
  onTestFinished(() => server.stop());
  return server;
}

const manyNotes = () => csv("id,words", 30_000, (id) => `${id + 1},${"word ".repeat(30)}${id}`);

test.each(ENGINES)("a full disk under %s refuses the load, and loses nothing", async (engine) => {
  const server = engine === "postgres" ? await ownPostgres({ largestFileKb: ROOM_KB }) : undefined;
  const here = await office(engine, NOTES, { server: server?.url });
  await here.load("note", "id,words\n1,kept\n");
  here.write("many.csv", manyNotes());
  const { status, stderr } = await withLittleRoom(here, "load", "note", "many.csv");
  expect([status, stderr]).toEqual([1, expect.stringMatching(/(disk|File too large)[\s\S]*Nothing was changed/)]);
  expect(await here.dump("note")).toEqual(["1,kept"]);
  await here.expectSound();
});

test("a full disk leaves the last backup, and the last dump, as they were", async () => {
  const here = await office("sqlite", NOTES);
  await here.app.backup(here.path("safe.bak"));
  await here.load("note", manyNotes());
  here.write("out.csv", "as it was");
  expect((await withLittleRoom(here, "backup", "safe.bak")).status).toBe(1);
  expect((await withLittleRoom(here, "dump", "note", "-o", "out.csv")).status).toBe(1);
  expect((await here.dictum("--db", "safe.bak", "verify")).stdout).toContain("Head: transaction 1");
  expect(here.read("out.csv")).toBe("as it was");
});

/** A way to the server that is cut, once, when the client sends what `cut.at` matches. */
async function frailLine(url) {
  const cut = {};
  const line = createServer((client) => {
    const server = connect(Number(new URL(url).port), "127.0.0.1");
    for (const socket of [client, server]) socket.on("error", () => socket.destroy());
    server.pipe(client);
    client.on("close", () => server.end());
    client.on("data", (bytes) => {
      const isCut = cut.at?.test(bytes.toString("latin1"));
      if (!isCut || cut.isDelivered) server.write(bytes);
      if (isCut) [cut.at] = [undefined, client.destroy()];
    });
  });
  await once(line.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void line.close());
  return { cut, url: Object.assign(new URL(url), { port: line.address().port }).href };
}

test.each([
  ["in the middle of a load", { at: /word 9000\n/ }, "Nothing was changed", 0],
  ["before the commit arrives", { at: /COMMIT\b/ }, "Either all of the work was done or none", 0],
  [
    "before the commit is answered",
    { at: /COMMIT\b/, isDelivered: true },
    "Either all of the work was done or none",
    30_000,
  ],
])("a connection that drops %s is reported, and the next use works", async (_, when, message, count) => {
  const here = await office("postgres", NOTES);
  const { cut, url } = await frailLine(here.db);
  const app = await here.open({ db: url });
  await app.file("note").get(1);
  Object.assign(cut, when);
  expect((await refusal(app.load("note", here.write("many.csv", manyNotes())))).message).toContain(message);
  expect(await app.transaction(() => app.query({ columns: ["count() as n"] }).rows())).toEqual([{ n: count }]);
  await here.expectSound();
});

test("a worker whose connection drops as it reports a job done goes on to the next, and repeats nothing", async () => {
  const here = await office("postgres", "files: { tally: { fields: { n: integer } } }");
  here.lay({ "add.rms": "FILE TALLY\nPROGRAM\nN = N + 1\n", "add.acf": "maint add\n" });
  await here.load("tally", "n\n0\n");
  await (await here.app.accounts()).add("ada", "admin");
  const submissions = await here.app.as("ada").submissions();
  const [, { id }] = [await submissions.submit("add", {}), await submissions.submit("add", {})];
  const [{ cut, url }, stopper] = [await frailLine(here.db), new AbortController()];
  cut.at = /delete from \S+_private_jobs as jobs\s+using/;
  const working = (await here.open({ db: url })).work({ signal: stopper.signal });
  await expect.poll(() => submissions.get(id), { timeout: 90_000 }).toMatchObject({ state: "done" });
  stopper.abort();
  await working;
  expect(here.warnings.join()).toContain("will be started again");
  expect(await here.dump("tally")).toEqual(["2"]);
});

test("a server that is not there is named, without the password", async () => {
  const here = await office("sqlite");
  const closed = createServer().listen(0, "127.0.0.1");
  await once(closed, "listening");
  const db = `postgres://ada:hunter2@127.0.0.1:${closed.address().port}/books`;
  await once(closed.close(), "close");
  const { status, stderr } = await here.dictum("--db", db, "history");
  expect([status, stderr]).toEqual([1, expect.stringContaining(`cannot connect to ${db.replace(":hunter2", "")}`)]);
});

test("while its database is down a server answers 503 in every lane, and afterwards goes on", async () => {
  const database = await ownPostgres();
  const here = await office("postgres", NOTES, { server: database.url });
  const server = await serve(here, "--no-worker");
  const call = await caller(here, server, "ada", "admin");
  expect((await call("POST", "files/note/records", { id: 1 })).status).toBe(201);
  const printout = `printout?query=${JSON.stringify({ columns: ["id"] })}`;
  const askAll = () =>
    Promise.all([
      call("POST", "files/note/records", { id: 2 }),
      call("GET", "files/note/records"),
      call("GET", "query?column=id"),
      call("GET", printout),
    ]);
  await database.whileDown(async () => {
    for (const { status, text, headers } of await askAll()) {
      expect([status, headers.get("Retry-After")]).toEqual([503, "5"]);
      expect(text).toContain("the database cannot be reached");
      expect(text).not.toContain("127.0.0.1");
    }
    expect((await fetch(`${server.url}/health/ready`)).status).toBe(503);
  });
  expect(server.log).toContain("cannot connect to postgres://");
  expect((await askAll()).map(({ status }) => status)).toEqual([201, 200, 200, 200]);
  expect(await here.dump("note")).toEqual(["1,", "2,"]);
});

test("what PostgreSQL gives up on is told with its mend, and changes nothing", async () => {
  const here = await office("postgres", NOTES);
  // A true failure to serialize takes a replica, so a trigger raises its SQLSTATE.
  await here.sql(`
    CREATE FUNCTION trip() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
      IF NEW.words = 'slow' THEN PERFORM pg_sleep(600); END IF;
      RAISE 'tripped' USING ERRCODE = NEW.words;
    END $$;
    CREATE TRIGGER trip BEFORE INSERT ON note FOR EACH ROW EXECUTE FUNCTION trip()`);
  const hasty = await here.open({ db: here.db.replace("options=", "options=-c%20statement_timeout%3D1000%20") });
  for (const [app, words, code, told] of [
    [here.app, "40001", "busy", /PostgreSQL refuses: tripped.*Try again.*hot_standby_feedback/s],
    [here.app, "40P01", "busy", /Another program has locked Dictum's tables/],
    [hasty, "slow", "storage", /statement timeout.*statement_timeout\. Raise that for Dictum's role/s],
  ]) {
    const error = await refusal(app.load("note", here.write("one.csv", `id,words\n1,${words}\n`)));
    expect([error.code, error.message]).toEqual([code, expect.stringMatching(told)]);
    expect(error.message).toContain("Nothing was changed");
  }
  expect(await here.dump("note")).toEqual([]);
  await here.expectSound();
});
