import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { office } from "./support/office.ts";
import { serve } from "./support/server.ts";
import { needs } from "./support/tools.ts";
import { largeStudy, trial } from "./support/trial.ts";

const executablePath = needs("Chromium", "chromium", "chromium-browser", "google-chrome");
const PASSWORD = "a few unrelated words";
const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

describe.skipIf(!executablePath)("a study in a browser", () => {
  let browser = null;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath });
  });
  afterAll(() => browser.close());

  const press = (within, name) => within.getByRole("button", { name, exact: true }).click();
  const follow = (page, name) => page.getByRole("link", { name, exact: true }).first().click();
  const see = (within, text) => within.getByText(text).first().waitFor();
  const box = (page, name) => page.locator(`.questions [name="${name}"]`);

  /** Each entry is followed by Enter, as a keyer types. */
  async function key(page, from, ...entries) {
    await box(page, from).focus();
    for (const entry of entries) {
      await page.keyboard.type(entry);
      await page.keyboard.press("Enter");
    }
  }

  async function expectAccessible(page) {
    const { violations } = await page.evaluate(`${AXE}; axe.run()`);
    expect(
      violations
        .filter(({ impact }) => impact === "serious" || impact === "critical")
        .map(({ id, nodes }) => `${id} ${nodes[0].html}`),
    ).toEqual([]);
  }

  async function signedIn(here, ...names) {
    for (const name of names) await (await here.app.accounts()).add(name, "admin", PASSWORD);
    const [server, faults] = [await serve(here), []];
    onTestFinished(() => expect([faults, server.log]).toEqual([[], ""]));
    return Promise.all(
      names.map(async (name) => {
        const context = await browser.newContext({ baseURL: server.url });
        onTestFinished(() => context.close());
        context.on("weberror", (fault) => faults.push(fault.error()));
        context.setDefaultTimeout(20_000);
        await context.request.post("/api/session", {
          data: { name, password: PASSWORD },
          headers: { Origin: new URL(server.url).origin },
        });
        return context.newPage();
      }),
    );
  }

  test("two users key a form, differ, and settle it; it is then queried, signed and locked", async () => {
    const here = await trial("sqlite");
    const [ann, bob] = await signedIn(here, "ann", "bob");
    await ann.goto("/study?study=pressure");
    await see(ann, "124");
    await expectAccessible(ann);
    await follow(ann, "106, Week 4, Vital signs: lacking");
    await key(ann, "day", "28", "2025-04-12", "151", "94", "nd", "71.5", "");
    await see(ann, "Saved 106, 28");
    await see(ann, "keyed once");
    const { _id } = await here.app.file("vitals").get(106, 28);
    await ann.goto(`/second?file=vitals&id=${_id}`);
    await see(ann, "Another person must key it");

    const received = [];
    bob.on(
      "response",
      (response) => response.url().includes("/api/") && received.push(response.text().catch(() => "")),
    );
    await bob.goto("/keying");
    await follow(bob, "Key again 106, 28");
    await key(bob, "seen", "12 Apr 2025", "115", "94", "72", "71.5");
    await expect
      .poll(() => bob.locator(".field:has-text('differs from the first keying') > label").allInnerTexts())
      .toEqual(["Systolic (mmHg)", "Pulse (a minute)"]);
    expect((await Promise.all(received)).join()).not.toMatch(/\b151\b|71\.5/);
    await press(bob, "Save second keying");
    await see(bob, "2 differences to settle");

    await ann.goto("/keying?status=differs");
    await follow(ann, "Settle 106, 28");
    await ann.getByLabel("Systolic: first, 151").check();
    await press(ann, "Settle");
    await see(ann, "Pulse: the keyings differ");
    await expectAccessible(ann);
    await ann.getByLabel("Pulse: second, 72").check();
    await press(ann, "Settle");
    await see(ann.getByRole("row", { name: "106, 28" }), "verified");
    expect(await here.dump("vitals", { where: "day = 28 and patient = 106" })).toEqual([
      "106,28,week_4,2025-04-12,151,94,72,71.5,113.0",
    ]);

    await follow(ann, "Pressure study");
    await follow(ann, "106, Week 4, Vital signs: verified");
    await press(ann, "Raise a query");
    await ann.getByLabel("Question").fill("<b>Which arm?</b>");
    await press(ann, "Raise");
    await see(ann.locator(".oversight li"), "<b>Which arm?</b>");
    await bob.goto("/queries");
    await press(bob, "Answer query 1");
    await bob.getByLabel("Answer", { exact: true }).fill("The left");
    await bob.keyboard.press("Enter");
    await see(bob, "The left");

    await press(ann, "Sign");
    await ann.getByLabel("Lock it").check();
    await ann.getByLabel("Your password", { exact: true }).fill("not the password");
    await ann.keyboard.press("Enter");
    await see(ann, "The password is wrong");
    await ann.getByLabel("Your password", { exact: true }).fill(PASSWORD);
    await ann.keyboard.press("Enter");
    await see(ann, "ann has signed and locked vitals 106, 28");
    expect(await box(ann, "pulse").isDisabled()).toBe(true);
    await expectAccessible(ann);
    await here.expectSound();
  });

  test("a form asks only what applies, and a correction needs its reason and the latest version", async () => {
    const here = await trial("sqlite");
    const [page] = await signedIn(here, "ann");
    await page.goto("/subject?study=pressure&subject=300");
    await page.getByRole("link", { name: "Enrolment Lacking" }).click();
    await key(page, "initials", "ABC", "2025-05-01", "act", "F", "Mar 2019");
    expect(await box(page, "cigarettes").count()).toBe(0);
    await key(page, "smokes", "y");
    await page.getByLabel("Kidney disease").check();
    await press(page, "Save");
    await see(page, "A value is required");
    await key(page, "cigarettes", "12");
    await press(page, "Save");
    await see(page, "Details");
    expect(await here.dump("enrolment", { where: "patient = 300" })).toEqual([
      "300,ABC,2025-05-01,active,F,2019-03,true,12,false,true,false",
    ]);

    await box(page, "diagnosed").fill("unk");
    await press(page, "Save");
    await see(page, "needs a reason");
    const enrolment = here.app.file("enrolment");
    await enrolment.update(await enrolment.get(300), { cigarettes: 21 }, { reason: "Transposed" });
    await page.getByLabel("Reason").fill("She is not sure");
    await press(page, "Save");
    await see(page, "Someone else has changed Cigarettes a day to 21");
    await press(page, "Save");
    await expect.poll(() => enrolment.get(300)).toMatchObject({ diagnosed_instead: "UNK", cigarettes: 21 });

    await page.goto("/study?study=pressure");
    await press(page, "Export");
    const [download] = await Promise.all([page.waitForEvent("download"), press(page, "CDISC ODM")]);
    expect(download.suggestedFilename()).toBe("pressure-odm.zip");
  });

  test("a study of 2,000 fields opens at one form, and saves it", async () => {
    const here = await office("sqlite", largeStudy());
    const [page] = await signedIn(here, "ann");
    await page.goto("/subject?study=large&subject=1");
    await page.getByRole("link", { name: "Form 60 Lacking" }).last().click();
    await key(page, "item_1", "ND", "Y", "1.5");
    await page.keyboard.press("Control+s");
    await see(page, "Saved 1, 2");
    expect(await here.app.file("form_60").get(1, 2)).toMatchObject({ item_1_instead: "ND", item_3: "1.5" });
  });
});
