// An export as a zip file, from the command line and over HTTP.

import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { officeOf } from "./support/office.ts";
import { serve } from "./support/server.ts";
import { needs } from "./support/tools.ts";

const unzip = needs("Info-ZIP", "unzip");

const DICTIONARY = `
files:
  visit:
    key: [patient]
    fields: { patient: integer, surname: text, pulse: { type: integer, default: 60 } }
  allocation: { key: [patient], fields: { patient: integer, arm: text } }
studies:
  heart: { subject: patient, encounters: { first: { units: { visit: 1, allocation: 1 } } } }
classes:
  blinded: { files: { visit: read }, fields: { visit.surname: none } }
`;

test.skipIf(!unzip)("the zip holds what the folder does, and over HTTP only what the class may read", async () => {
  const here = await officeOf("sqlite", { "dictionary.yaml": DICTIONARY });
  await here.load("visit", "patient,surname,pulse\n1,Okafor,71\n");
  await here.load("allocation", "patient,arm\n1,placebo\n");
  const unzipped = (path, ...names) => execFileSync(unzip, ["-p", path, ...names], { encoding: "utf8" });
  await here.app.export(here.path("folder"), { format: "r" });
  await here.app.export(here.path("r.zip"), { format: "r", zip: true });
  for (const name of ["visit.csv", "allocation.csv", "read.R"])
    expect(unzipped(here.path("r.zip"), name)).toBe(here.read(`folder/${name}`));

  const [server, accounts] = [await serve(here, "--no-worker"), await here.app.accounts()];
  await accounts.add("bea", "blinded");
  const headers = { Authorization: `Bearer ${await accounts.token("bea")}` };
  const asked = (query) => fetch(new URL(`/api/export?${query}`, server.url), { headers });
  for (const format of ["r", "xpt", "redcap", "odm"]) {
    const response = await asked(`name=heart&format=${format}`);
    const all = unzipped(here.write("got.zip", Buffer.from(await response.arrayBuffer())));
    expect(all, format).toMatch(/pulse/i);
    expect(all, format).not.toMatch(/surname|Okafor|allocation|placebo/i);
  }
  expect(unzipped(here.path("got.zip"), "notes.txt")).toContain("its default is not carried over");
  expect((await asked("name=allocation")).status).toBe(400);
  expect((await asked("format=sav")).status).toBe(400);

  await here.load("visit", `patient,surname\n2,${"x".repeat(201)}\n`);
  await expect(here.app.export(here.path("r.zip"), { format: "xpt", zip: true })).rejects.toThrow("200");
  expect(unzipped(here.path("r.zip"), "visit.csv")).toContain("Okafor");
});
