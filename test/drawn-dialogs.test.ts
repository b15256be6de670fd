// Look-up windows with totals and buttons, dialogs, help, and what the dictionary lends to a `.trs` screen.

import { expect, test } from "vitest";
import { desk, LIBRARY } from "./support/lending-library.ts";
import { officeOf } from "./support/office.ts";
import { sitAt } from "./support/sitting.ts";

async function library() {
  const here = await officeOf("sqlite", LIBRARY);
  return [here, (parts) => here.lay(desk(parts)) ?? sitAt("desk", here.app)];
}

test("a look-up window totals its records, and has buttons of its own", async () => {
  const [, sit] = await library();
  const at = await sit({
    fields: `ER ONE/I %LOOKUP FINE.MAS| DISPLAY CARD SEQ SUM/3| TOTAL CARD| SUMMARY CARD 'Most'/ALIGN=SEQ SUM/MAX| RETURN SEQ
      | PUSHBUTTON 'Note' ACTION=M$M_11 &TRANSFER SUM INTO SEEN| PUSHBUTTON Take M$M_12 &OK
      |ER ALL/X999 %LOOKUP FINE.MAS| DETAILBREAK CARD| CREATE SHARE/D2 6.00 / (SEQ - 2)| SELECT SEQ NE 2
      | DISPLAY CARD SEQ/C SUM SHARE/LA| TOTAL EOF| SUMMARY 'All' SUM/AVG| TRANSFER CARD INTO ALL|DR SEEN/D2`,
    layout: "ONE- ALL- SEEN-",
    locals: "P$P/A30|F$UNCKEY/A4|SEEN/D2",
    program: "IF M$M NE 'UX' THEN P$P = NCAT(P$P, M$M, ':', F$UNCKEY) END",
  });
  const look = async (more) => (await at.strike({ kind: "look", ...more })).scene.window;
  const lines = ({ rows }) => rows.map((row) => row.join("|"));
  await at.go("ONE");
  expect([lines(await look()), at.scene.window.totals, at.scene.window.buttons]).toEqual([
    ["001|1|1.00", "001|2|2.00", "001|3|7.00", "001|Most|7.00", "005|1|2.50", "005|Most|2.50"],
    [3, 5],
    ["Note", "Take"],
  ]);
  expect((await at.strike({ kind: "pick", row: 3 })).refusal).toMatch(/not a row/);
  expect(lines(await look({ search: "7" }))).toEqual(["001|3|7.00"]);
  expect(lines(await look({ text: "5" }))).toEqual(["005|1|2.50", "005|Most|2.50"]);
  await at.strike({ kind: "pick", row: 0, button: 0 });
  expect([at.shown.SEEN, at.shown.ONE, at.scene.printed]).toEqual(["2.50", "0", [expect.stringMatching(/^11:/)]]);
  await look();
  await at.strike({ kind: "pick", row: 2, button: 1 });
  expect([at.shown.ONE, at.scene.printed]).toEqual(["3", ["UP:12"]]);

  expect(lines(await look())).toEqual(["001|2|8.00|6.00", "005|1|2.50|-6.00", "All||3.50|"]);
  await at.strike({ kind: "pick", row: 1 });
  expect([at.shown.ALL, at.scene.printed.at(-1)]).toEqual(["005", "FX:LKUP"]);
});

test("NREC, branches by their first letter, files that are only read, and help", async () => {
  const [here, sit] = await library();
  here.write("desk.hlp", "CARD 16 24\nNUMBER\n  The card.\n\n    <Three> digits!\nANY\n  Ask at the desk.\n");
  let at = await sit({
    header: "RLKOUT",
    fields:
      "V SIGN/A5 %BOLD 'Hello'|DR WANTED/X999|BAR 1 OPTIONS=VISIBLE| About HELP NUM| Cards|BP TWO| ACTION=%nrec 2 %down|BP TOP| ACTION=%nrec %up",
    layout: "SIGN- TWO-- TOP--",
    more: "BRANCHES|NEAR DESK WANTED|Onwards",
    locals: "B$B/A2|WANTED/X999 003",
    program: "IF M$M EQ 'UP' AND S$S EQ 'NAME' THEN B$B = NAME END",
  });
  const button = async (name) => (await at.strike({ kind: "button", name })).shown.CARD;
  const move = async (text) => (await (await at.press("move")).answer(text)).shown.CARD;
  expect([at.shown.SIGN, await button("TWO"), await move("-1"), await move("99"), await button("TOP")]).toEqual([
    "Hello",
    "005",
    "002",
    "005",
    "001",
  ]);
  expect([await move("x"), at.refusal]).toEqual(["001", '"x" is not a whole number']);
  expect((await at.press("help")).scene.question.text).toBe("The card.\n\n  <Three> digits!");
  expect((await at.strike({ kind: "menu", name: "About" })).scene.question.text).toMatch(/^The card/);
  expect((await at.type("", "H")).scene.question.text).toMatch(/^The card/);
  await (await at.answer()).go("NAME");
  expect((await at.press("help")).scene.question.text).toBe("Ask at the desk.");
  expect((await at.type("N")).shown.CARD).toBe("005");

  here.write(
    "seen.trs",
    "SEEN FINE.MAS-RX 1 DELETE\nE CARD\nE SEQ\nE SUM\nER NOTE/A4\nSCREEN\nCARD- SEQ- SUM- NOTE-\nEND\n",
  );
  at = await sitAt("seen", here.app);
  expect([at.scene.fields.map(({ isEditable }) => isEditable), at.scene.keys.includes("delete")]).toEqual([
    [true, true, false, true],
    false,
  ]);
});

test("MOVFLD fills a link's record and an appended one, and VIEWTEXT shows a file", async () => {
  const [here, sit] = await library();
  here.write("notes.txt", "Shut on\n  Sundays\n");
  const at = await sit({
    fields: "LINK WARD.TAB W|K WARD|L TITLE|END|APPEND RECEIPT.MAS SLIP R|CARD|END|DR SLIP/A1|D TITLE",
    layout: "TITLE-----",
    locals: "SLIP/A1|SUM/D2 1.25|FEE/D2 9.00|TITLE/A10|P$P/A30|A/I|B/I|C/I|D/I",
    program: `IF M$M NE 'UP' OR S$S NE 'NAME' THEN STOP END
      |IF NAME EQ 'Notes' THEN STAT = VIEWTEXT('notes.txt', 1, 1, 9, 9) ; A = VIEWTEXT('none.txt', 1, 1, 9, 9) ; P$P = NCAT(P$P, STAT, A) ; STOP END
      |A = MOVFLD('MEMBER.MAS', 'RECEIPT.MAS', 'SUM', 'SUM', STAT) ; SLIP = 'R' ; TITLE = 'Upper'
      |B = MOVFLD('MEMBER.MAS', 'WARD.TAB', 'TITLE', 'FEE', STAT) ; C = MOVFLD('MEMBER.MAS', 'WARD.TAB', 'CODE', 'FEE', STAT)
      |D = MOVFLD('MEMBER.MAS', 'FINE.MAS', 'SUM', 'SUM', STAT) ; P$P = NCAT(P$P, A, B, C, D)`,
  });
  expect((await at.type("", "Al")).scene.printed[0].match(/.{5}/g).map(Number)).toEqual([1, 1, -11, -2]);
  expect([await here.dump("receipt"), (await here.dump("ward"))[1]]).toEqual([["001,1.25"], "N,North,3.00"]);
  await at.press("next");
  expect(await here.dump("ward")).toEqual(["E,East,0.00", "N,Upper,9.00", "S,South,4.00"]);
  expect((await at.type("", "Notes")).scene.question).toMatchObject({ text: "Shut on\n  Sundays", isDocument: true });
  expect((await at.answer()).scene.printed[0].match(/.{5}/g).map(Number)).toEqual([1, -1]);
});

test("a script's codes give screens, dialogs and reports their labels and their actions", async () => {
  const here = await officeOf("sqlite", { "dictionary.yaml": "title: Pottery\n" });
  here.lay({
    "pots.ddm": `
      ADD CT=GLAZES /ADD=("10", "Salt", "KILN2") /ADD=("20", "Ash", " ") /ADD=("30", "Tin", "KILN1")
      ADD EL=GLAZE /FORMAT=X99 /CODELIST=GLAZES /LABEL=Finish /JUSTIFICATION=L /HELP1="Pick one." /DESCR="Its coat."
      ADD EL=POT /FORMAT=I
      ADD EL=SHOP /FORMAT=A2
      ADD EL=TITLE /FORMAT=A9
      ADD FILE=SHOPS /FIELD=(SHOP /KEY1) /FIELD=TITLE
      ADD CL=SHOPS /FILE=SHOPS
      ADD CT=SHOPS /DEPOSITORY=SHOPS
      ADD EL=BUYER /FORMAT=A2 /CODELIST=SHOPS
      ADD FILE=POTS /FIELD=(POT /KEY1) /FIELD=GLAZE /FIELD=BUYER`,
    "more.ddm": 'MOD CT=GLAZES /MOD=("30", "Tin", "KILN3")\n',
    "pots.trs": `
      POTS POTS.MAS 1 POTS.RMO
      E POT
      E GLAZE %LOOKUP ADD
       DISPLAY {D}DESCR {D}UAC
      E BUYER %LOOKUP ADD
       DISPLAY {D}DESCR
      ER OTHER/@GLAZE
      DR L%OTHER/A9
      DR SAID/A30
      BP ASK
       ACTION=M$M_01
      SCREEN
      POT- GLAZE- D%GL--- BUYER- D%BU--- OTHER- L%OTHER- SAID- ASK--
      END`,
    "pots.rms": `
      FILE POTS.MAS
      LOCAL
      M$M/A2
      U%GLAZE/A16
      SAID/A30
      STAT/I
      WHO/A4
      COUNT/I 2
      NEXT/@GLAZE
      PROMPTS/A9(3) 'Who:' 'How many' 'Glaze'
      FIELDS/A9(4) 'WHO' 'COUNT' 'NEXT'
      OPTIONS/I(3) 2
      PROGRAM
      SAID = U%GLAZE
      IF M$M EQ '01' THEN STAT = DLGBOX('Order', PROMPTS, FIELDS, OPTIONS) ; SAID = NCAT(SAID, WHO, ':', NEXT, ':', STAT) END`,
    "pots.rep": "REPORT POTS\nFILE POTS.MAS\nDETAIL\n     D%GL--- U%GLAZE- D%BUYER--\nEND\n",
  });
  for (const script of ["pots.ddm", "more.ddm"]) await here.app.import(here.path(script));
  await here.app.apply();
  await here.load("shops", "SHOP,TITLE\nCO,Corner\nQU,Quay\n");
  await here.load("pots", "POT,GLAZE,BUYER\n1,10,CO\n2,20,CO\n");
  expect(await here.app.check()).toEqual([]);

  const at = await sitAt("pots", here.app);
  expect(at.shown).toMatchObject({ "D%GLAZE": "Salt", "D%BUYER": "Corner", SAID: "KILN2", "L%OTHER": "Finish" });
  expect((await (await at.type("")).strike({ kind: "look" })).scene).toMatchObject({
    hint: "Its coat. Pick one.",
    window: {
      rows: [
        ["Salt", "KILN2"],
        ["Ash", ""],
        ["Tin", "KILN3"],
      ],
    },
  });
  expect((await at.type("30", "QU")).shown).toMatchObject({ "D%GLAZE": "Tin", "D%BUYER": "Quay", SAID: "KILN3" });
  expect([(await at.type("40")).scene.problems[0].code, (await at.type("20")).shown.OTHER]).toEqual([
    "unknown-code",
    "20",
  ]);

  const fill = async (...texts) => (await at.strike({ kind: "answer", texts })).scene.question?.entries;
  await at.strike({ kind: "button", name: "ASK" });
  expect(at.scene.question.entries).toMatchObject([{ label: "Who" }, { text: "2" }, { options: { length: 3 } }]);
  expect((await fill("al")).length).toBe(3);
  expect((await fill("al", "few", "40")).map(({ text, problem }) => [text, problem])).toEqual([
    ["al", undefined],
    ["few", expect.stringMatching(/"few"/)],
    ["40", '"40" is not one of its codes'],
  ]);
  expect([await fill("al", "3", "20"), at.shown.SAID]).toEqual([undefined, "AL:20:00001"]);
  await (await at.strike({ kind: "button", name: "ASK" })).answer();
  expect(at.shown.SAID).toBe("AL:20:00000");

  const printed = await here.text(await here.app.report("pots"), "text");
  expect(printed.trim().split(/\s+/)).toEqual(["Tin", "KILN3", "Quay", "Ash", "Corner"]);
});
