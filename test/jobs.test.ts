import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { seeded } from "./support/examples.ts";
import { ENGINES, MAIN, officeOf, refusal } from "./support/office.ts";

const TILL = {
  "till.def": "MAS 9\nTILL I KEY1\nHELD D2\n",
  "till.csv": "TILL,HELD\n1,10\n",
  "add.rms": "FILE TILL\nPROGRAM\nHELD = HELD + <SUM>\n",
};

describe.each(ENGINES)("a job on %s", (engine) => {
  const till = (more) => officeOf(engine, { ...TILL, ...more });

  it("restarts at the step that failed, with the answers and logical names that it had, and is undone whole", async () => {
    const shop = await till({
      "day.acf": "cmp add\n <FLOAT>\nmaint add\n$ AdmLcr L_NEXT 100\ncom rest\ndisplay $L_NEXT$ and <FLOAT>\n",
      "rest.acf": "maint share\ncmp add\n <L_NEXT>\nmaint add\n",
      "share.rms": "FILE TILL\nPROGRAM\nHELD = HELD / 0\n",
    });
    expect((await refusal(shop.app.run("day", { params: { FLOAT: "5" } }))).message).toMatch(
      /share.rms:3: till 1: division by zero.*dictum run day --restart/s,
    );
    expect((await shop.app.log("day")).steps.map(({ state }) => state)).toEqual(["done", "done", "done", "failed"]);
    shop.write("share.rms", "FILE TILL\nPROGRAM\nHELD = HELD / 3\n");
    expect((await shop.app.run("day", { restart: true })).printed).toEqual(["100 and 5"]);
    expect(await shop.dump("till")).toEqual(["1,105.00"]);
    expect((await refusal(shop.app.run("day", { restart: true }))).code).toBe("not-found");
    expect(await shop.app.undoJob("day")).toHaveLength(3);
    expect(await shop.dump("till")).toEqual(["1,10.00"]);
    await shop.expectSound();
  });

  it("never posts twice, whenever it is killed", async () => {
    const steps = 60;
    const shop = await till({ "many.acf": `${"maint add\n".repeat(steps - 1)}dictum maint add --param SUM=1\n` });
    let kills = 0;
    for (let isFinished = false; !isFinished; kills++) {
      const child = spawn(
        process.execPath,
        [MAIN, "run", "many", "--param", "SUM=1", ...(kills > 0 ? ["--restart"] : [])],
        { cwd: shop.folder, env: shop.env },
      );
      const exit = once(child, "exit");
      await once(child.stderr, "data");
      await setTimeout(((kills * 37) % 23) * 4 + kills * 8);
      child.kill("SIGKILL");
      await exit;
      isFinished = (await shop.app.log("many")).state === "finished";
    }
    expect(kills).toBeGreaterThan(1);
    expect(await shop.dump("till")).toEqual([`1,${10 + steps}.00`]);
    await shop.expectSound();
  });

  it("carries a record's values to logical names and back", async () => {
    const shop = await till({
      "av.acf": ["a_fl till.mas", "a_op F", "a_till 1"]
        .map((line) => `admlcr ${line}\n`)
        .join("")
        .concat("av\ndisplay $A_HELD$\nadmlcr a_held 7.25\nadmlcr a_op W\nav\n"),
    });
    expect([(await shop.app.run("av")).printed, await shop.dump("till")]).toEqual([["10.00"], ["1,7.25"]]);
  });

  it("keeps the table that a procedure had when it was compiled", async () => {
    const shop = await till({
      "rate.def": "TAB 9\nRATE D2\n",
      "rate.csv": "RATE\n3\n",
      "use.rms": "FILE TILL\nTABLE RATE\nPROGRAM\nHELD = HELD * RATE(1)\n",
      "use.acf": "cmp use\ndelete rate.tab\nmaint use\n",
    });
    await shop.app.run("use");
    expect(await shop.dump("till")).toEqual(["1,30.00"]);
  });

  it("the town's payroll and payables balance", async () => {
    const town = await seeded("town", engine);
    const sum = async (from, field, where) =>
      (await town.app.query({ from, where, columns: [`sum(${field}) as sum`] }).rows())[0].sum;
    const before = await town.dump("account");
    await town.app.run("payroll", { params: { ENDING: "2026-04-03" } });
    await town.app.run("payables", { params: { DAY: "2026-03-31" } });
    expect(await sum("account", "spent", "object = '5100'")).toBe(await sum("pay", "gross"));
    expect(await sum("account", "spent", "object <> '5100'")).toBe(await sum("cheque", "amount"));
    expect(await sum("invoice", "paid", "cheque_no is not missing")).toBe(await sum("cheque", "amount"));
    expect((await refusal(town.app.run("payroll", { params: { ENDING: "2026-04-03" } }))).message).toContain(
      "That fortnight has been paid",
    );
    for (const job of ["payables", "payroll"]) await town.app.undoJob(job);
    expect(await town.dump("account")).toEqual(before);
    const warnings = [];
    expect([await town.app.check({ onWarning: (warning) => warnings.push(warning) }), warnings]).toEqual([[], []]);
  });
});

it("asks a person again when an answer fails its validation", async () => {
  const shop = await officeOf("sqlite", {
    ...TILL,
    "ask.acf":
      "VALIDATE <Till>/I FILE till\n&&No such till\nCAPS ON\ndisplay <Till> <Note>\npause Stop here\nmaint add\n",
  });
  const answers = ["x", "2", "1", "fine", "n"];
  expect((await shop.app.run("ask", { ask: async () => answers.shift() })).printed).toEqual(["1 FINE", "Stop here"]);
  expect(shop.warnings).toEqual([expect.stringContaining("is not a number"), expect.stringContaining("No such till")]);
});

it("runs the host's programs only if the dictionary lets it, and with no shell", async () => {
  const shop = await officeOf("sqlite", { ...TILL, "host.acf": "maint add\necho <SUM> ; $HOME `id`\n" });
  const params = { SUM: "1" };
  expect((await refusal(shop.app.run("host", { params }))).message).toMatch(/^host.acf:2: there is no command "echo"/);
  expect(await shop.dump("till")).toEqual(["1,10.00"]);
  await shop.apply("host_commands: true");
  expect((await shop.app.run("host", { params })).printed).toEqual(["1 ; $HOME `id`"]);
});

it("refuses a job that calls itself, and a restart of steps that have changed", async () => {
  const shop = await officeOf("sqlite", { ...TILL, "self.acf": "com self\n", "two.acf": "display one\nmaint add\n" });
  expect((await refusal(shop.app.run("self"))).message).toMatch(/^self.acf:1: jobs are nested more than 10 deep/);
  await refusal(shop.app.run("two"));
  shop.write("two.acf", "maint add\n");
  expect((await refusal(shop.app.run("two", { restart: true }))).message).toContain(
    "this step is not the one that was done here",
  );
});

it("check follows a job's dialogues through the files that it makes, and where-used finds them", async () => {
  const shop = await officeOf("sqlite", {
    ...TILL,
    "slip.acf": "copy till.mas spare.der\nprod\n spare w\n till\n helt\n till\n till\n held\n CR\nmaint add\n",
  });
  expect((await shop.app.check()).map(({ place, mend }) => [place, mend])).toEqual([
    [{ path: "slip.acf", line: 2 }, "Did you mean HELD?"],
  ]);
  expect((await shop.dictum("where-used", "till.held")).stdout).toMatch(
    /slip.acf:10: job slip\n.*add.rms:3: procedure add/,
  );
});

it("a job may cut its commands' names short, and assigns, lists and deletes logical names as ADMINS does", async () => {
  const shop = await officeOf("sqlite", {
    ...TILL,
    "names.fil": "! The year's\n-tP L_YEAR 2031\nL_NOTE  end of %L_YEAR%\n",
    "names.acf": `
      scr tills
      mai add
      admlcr -tp option Kb
      admlcr option +k
      admlcr option -K
      admltr option
      admlcr @names.fil
      admlcr -t d home /srv
      admlcr books home:books
      admltr -f books
      admlsh l_
      admldl l_*
      admltr l_year
      admlsh -L book`,
  });
  expect((await shop.app.run("names", { params: { SUM: "1" } })).printed).toEqual([
    "bk",
    "/srv/books",
    "L_NOTE end of 2031",
    "L_YEAR 2031",
    "-tP BOOKS home:books",
  ]);
  expect(await shop.dump("till")).toEqual(["1,11.00"]);
});
