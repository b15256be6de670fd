import { once } from "node:events";
import { request } from "node:http";
import pg from "pg";
import { expect, onTestFinished, test } from "vitest";
import { csv, officeOf, refusal } from "./support/office.ts";
import { caller, serve } from "./support/server.ts";

const FILES = {
  "dictionary.yaml": `
    files:
      note: { key: [id], fields: { id: integer } }
    reports:
      notes: { columns: [id] }
  `,
  "note.csv": csv("id", 3, (id) => id),
  "endless.rms": "FILE NOTE\nPROGRAM\nAGAIN: GOTO AGAIN\n",
  "endless.rep": "FILE ENDLESS.RMO\nEXECUTE\nDETAIL ID\n",
};
const PATIENTLY = { timeout: 60_000 };

test("a report whose caller has left stops, is logged as 499, and leaves its worker free", async () => {
  const here = await officeOf("postgres", FILES);
  const server = await serve(here, "--no-worker", "--log", "json");
  const call = await caller(here, server, "ada", "admin");
  const headers = { Authorization: `Bearer ${await (await here.app.accounts()).token("ada")}` };
  const holder = new pg.Client(here.db);
  await holder.connect();
  onTestFinished(() => holder.end());
  const waiting = () => here.sql("SELECT 1 FROM pg_locks WHERE relation = 'note'::regclass AND NOT granted");

  for (const path of ["reports/notes", "reports/endless"]) {
    // The lock keeps the report at its first page until the caller has gone.
    await holder.query("BEGIN; LOCK TABLE note");
    const asking = request(`${server.url}/api/${path}?format=csv`, { headers }).end();
    await expect.poll(waiting, PATIENTLY).toHaveLength(1);
    await once(asking.destroy(), "error");
    await fetch(`${server.url}/health/ready`);
    await holder.query("COMMIT");
    const logged = () => server.log.split("\n").find((line) => line.includes(path));
    await expect.poll(logged, PATIENTLY).toBeDefined();
    expect(JSON.parse(logged())).toMatchObject({ event: "request", status: 499 });
  }
  expect((await call("GET", "reports/notes?format=csv")).text).toMatch(/1\s+2\s+3/);
});

test("on SQLite, which never keeps a report waiting, its signal is still heard", async () => {
  const here = await officeOf("sqlite", { ...FILES, "note.csv": csv("id", 5000, (id) => id) });
  const stopper = new AbortController();
  const writing = here.app.report({ columns: ["count()"] }, { signal: stopper.signal }).write(here.path("out.csv"));
  setImmediate(() => stopper.abort());
  expect((await refusal(writing)).code).toBe("interrupted");
  expect(() => here.read("out.csv")).toThrow("ENOENT");
});
