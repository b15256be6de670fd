import { expect, test } from "vitest";
import { audit, executablePath, signedIn } from "./support/browser.ts";
import { desk, LIBRARY } from "./support/lending-library.ts";
import { officeOf } from "./support/office.ts";

const LOANS = `
  files:
    loan:
      key: [number]
      fields:
        number: { type: integer, default: next }
        late: boolean
        days: { type: integer, required: true, shown_when: late }
        note: text(9)
  screens:
    loan_entry: { file: loan, fields: [late, days, note] }`;

test.skipIf(!executablePath)("a declared screen asks only what applies, and a drawn one asks in dialogs", async () => {
  const here = await officeOf("sqlite", {
    ...LIBRARY,
    "dictionary.yaml": LOANS,
    ...desk({
      fields:
        "ER ONE/I %LOOKUP FINE.MAS| DISPLAY CARD SEQ SUM| TOTAL CARD| SUMMARY 'Owed' SUM| RETURN SEQ| PUSHBUTTON Amend M$M_01 &TRANSFER SUM INTO SEEN",
      layout: "ONE-",
      locals: "W$W/I|SEEN/D2|PROMPTS/A9(2) 'Who' 'Owes'|FIELDS/A9(2) 'NAME' 'SEEN'",
      program: "IF M$M EQ '01' THEN STAT = DLGBOX('Amend', PROMPTS, FIELDS) ; OWES = SEEN ; W$W = STAT END",
    }),
  });
  const { page, see, press, eventually } = await signedIn(here, "/screen?name=loan_entry");
  const [days, focused] = [
    page.getByLabel("Days"),
    (name) => page.getByLabel(name).and(page.locator(":focus")).waitFor(),
  ];
  await focused("Late");
  expect(await days.count()).toBe(0);
  await page.keyboard.type("y\n");
  await focused("Days");
  await page.keyboard.type("4\n");
  // An answer stays in view while it is there, so that it is not saved unseen.
  await page.getByLabel("Late").fill("n");
  await days.fill("");
  await days.waitFor({ state: "detached" });
  await page.getByLabel("Note").fill("Torn");
  await page.keyboard.press("Control+s");
  await eventually(() => here.dump("loan")).toEqual(["1,false,,Torn"]);

  await page.goto("/screen?name=desk");
  await page.locator("[data-cursor]:focus").waitFor();
  await page.keyboard.type("\n\n");
  await page.keyboard.press("F3");
  await page.getByRole("row", { name: "Owed 10.00" }).waitFor();
  await page.getByRole("row", { name: "001 3 7.00" }).click();
  await press("Amend");
  await focused("Who");
  expect(await page.getByLabel("Owes").inputValue()).toBe("7.00");
  await page.keyboard.type("Adah\nmuch\n\n");
  await see('"much"');
  await audit(page);
  await focused("Owes");
  await page.keyboard.type("6\n\n");
  await eventually(async () => (await here.dump("member"))[0]).toBe("001,Adah,6.00,N,1,4711");
});
