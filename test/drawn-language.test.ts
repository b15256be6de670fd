import fc from "fast-check";
import { expect, test } from "vitest";
import { SCREEN_KEYS } from "../src/screens/index.ts";
import { desk, FINES, LIBRARY, LIST, MEMBERS } from "./support/lending-library.ts";
import { officeOf, refusal } from "./support/office.ts";
import { sitAt } from "./support/sitting.ts";

test("subscreens, menus, buttons and the screen subroutines", async () => {
  const here = await officeOf("sqlite", LIBRARY);
  const sit = (parts) => here.lay(desk(parts)) ?? sitAt("desk", here.app);

  let at = await sit({
    header: "PASSW sesame",
    fields:
      "BAR| Tools MENU T| More| Out QUIT| Leave|MENU T| Z EXECUTE ZZ| Zero it|BP JUMP 'Last'| ACTION=%home 5 CR %subs 1",
    layout: "JUMP--",
    more: "SUBSCREEN MONEY LOCK|TITLE Money|E OWES %MESSAGE| DISPLAY Owed by NAME-|E ADULT %CHECKBOX|E WARD %RADIOBUTTON| VALUE N &North| VALUE S South|ER FLAG/A2|BC TICK 'Flag'| FIELD=FLAG| ATTACH_TOP=OWES|SCREEN|---OWES ADULT- WARD-|SUBSCREEN SECRET|TITLE %%|D PIN|SCREEN|PIN-",
    locals: "W$W/I",
    program: "IF M$M EQ 'ZZ' THEN OWES = 0 ; W$W = 1 END",
  });
  expect(at.scene).toMatchObject({ fields: [], question: { isSecret: true } });
  expect((await refusal(at.answer("barley"))).message).toMatch(/not the screen's password/);
  await (await at.answer("sesame")).strike({ kind: "button", name: "JUMP" });
  expect(at.scene).toMatchObject({ cursor: "OWES", hint: "Owed by Cy", subscreen: "1" });
  expect([at.scene.keys.includes("next"), (await at.strike({ kind: "subscreen", name: "SECRET" })).shown.PIN]).toEqual([
    false,
    undefined,
  ]);
  await (await at.press("enter")).strike({ kind: "type", text: "", by: "enter" });
  expect((await at.type("E")).refusal).toMatch(/not one of its choices/);
  expect((await (await at.type("S")).strike({ kind: "button", name: "TICK" })).scene.buttons.TICK.isChecked).toBe(true);
  await (await at.strike({ kind: "menu", name: "Tools" })).answer("Z");
  expect((await here.dump("member"))[2]).toBe("005,Cy,0.00,S,0,");

  at = await sit({
    fields: "E PIN|E WARD|ER PICK/I %LOOKUP_ARRAYS IDS/I(2) WORDS/A4(2)| DISPLAY WORDS| RETURN IDS|DR ABOUT/A20",
    layout: "PIN- WARD- PICK- ABOUT-",
    more: "BRANCHES|R DESK SAME|%%Read",
    locals:
      "HIDE/A4(2) 'PIN'|SHUT/A4(2) 'WAR'|CODES/A2(2) 'R'|IDS/I(2) 11 22|FLAGS/I(2)|WORDS/A4(2) 'one' 'two'|PICK/I|ABOUT/A20|KIND/A20|SEQ/I|Y/I|X/I|SAID/A8",
    program: `IF S$S EQ 'BEGREC' THEN STAT = DISPFLDS(-1, HIDE) ; STAT = EDFLDS(-1, SHUT) ; STAT = AUTOBR(0, CODES) ; STAT = READBR(0, CODES) END
      |IF S$S NE 'NAME' OR M$M NE 'UP' THEN STOP END
      |STAT = MSGBOX('Rename?', 'Sure', 2, 3) ; IF STAT EQ 7 THEN NAME = 'Ada' ; STOP END
      |STAT = ASKSCR(1, 1, 'Why?', SAID, 8) ; PICK = POPUP(0, 0, 2, IDS, FLAGS, WORDS) ; STAT = REFRESH(0, 0, 0, 0)
      |STAT = FLDINFO(1, SEQ, ABOUT, KIND, Y, X, FLAGS) ; ABOUT = NCAT(ABOUT, SAID, KIND) ; STAT = SETKEY('%home') ; STAT = NOEK(STAT)`,
  });
  expect(at.scene.fields.map(({ name, isEditable }) => name + Number(isEditable))).toEqual([
    "CARD1",
    "NAME1",
    "WARD0",
    "PICK1",
    "ABOUT0",
  ]);
  await (await (await at.type("", "Al")).answer("Y")).answer("typo");
  expect([at.scene.question.choices[1].label, (await here.dump("member"))[0]]).toEqual([
    "two",
    "001,Ada,10.00,N,1,4711",
  ]);
  expect((await at.answer("2")).shown).toMatchObject({ NAME: "Al", PICK: "22", ABOUT: "TYPOX999" });
  expect([at.scene.cursor, at.scene.fields[0].isSecret]).toEqual(["CARD", true]);
  await (await (await at.go("PICK")).strike({ kind: "look" })).strike({ kind: "pick", row: 0 });
  expect(at.shown.PICK).toBe("11");
  await at.strike({ kind: "branch", name: "R" });
  expect(at.scene.fields.filter(({ isEditable }) => isEditable).map(({ name }) => name)).toEqual(["CARD"]);

  at = await sit({
    fields: "DR TITLE/A10",
    layout: "TITLE-----",
    locals: "N/I|CODE/A1 E|TITLE/A10|KEYS/A4(2) 'CODE'|BOTH/A6(2) 'TITLE'|NONE/A1(2)",
    program:
      "IF N EQ 0 THEN STAT = RECOPN(1, N, 0, 'WARD.TAB', KEYS, BOTH, BOTH, NONE) ; STAT = RECIDX(0, N, 0) END|IF S$S EQ 'EOFREC' THEN STAT = RECIDX(1, N, 0) END",
  });
  expect([at.shown.TITLE, (await at.press("next", "next")).shown.TITLE]).toEqual(["East", "South"]);

  here.write("batch.rms", "FILE MEMBER\nLOCAL\nSTAT/I\nPROGRAM\nSTAT = MSGBOX('Hello')\n");
  expect((await refusal(here.app.maint("batch"))).message).toMatch(/batch.rms:5.*needs a screen/);
});

test("a field of the dictionary keeps its codes, its range, its default and its references", async () => {
  const here = await officeOf("sqlite", {
    "dictionary.yaml": `
      codelists: { size: { S: Small, L: Large } }
      files:
        shop: { key: [id], fields: { id: integer, name: text(9) } }
        order:
          key: [number]
          indexes: { by_shop: [shop] }
          fields:
            number: { type: integer, default: next }
            shop: { type: integer, references: shop }
            size: { type: text(1), codes: size, default: S }
            count: { type: integer, range: [0, 9], required: true }
            twice: { type: integer, computed: count * 2 }`,
    "shop.csv": "id,name\n1,Corner\n2,Quay\n",
    "orders.trs":
      "ORDERS order 1 APPEND\nE number\nE shop\nE size\nD D%size\nE count\nD twice\nSCREEN\nnu- sh- si- D%-- co- tw-\nEND\n",
  });
  const at = await sitAt("orders", here.app);
  expect([at.scene.mode, at.shown["D%size"]]).toEqual(["append", "Small"]);
  expect((await (await at.type("")).strike({ kind: "look" })).scene.window.rows).toEqual([
    ["1", "Corner"],
    ["2", "Quay"],
  ]);
  expect((await at.type("7", "M")).scene.problems[0].code).toBe("unknown-code");
  expect((await at.type("L", "10")).scene.problems[0].code).toBe("out-of-range");
  expect((await at.type("4")).shown.twice).toBe("8");
  expect((await at.press("next")).scene).toMatchObject({ cursor: "shop", problems: [{ code: "broken-reference" }] });
  await (await (await at.type("2")).press("next", "enter")).type("1", "", "0");
  await at.press("next", "append");
  expect(await here.dump("order")).toEqual(["1,2,L,4,8", "2,1,S,0,0"]);
  expect((await (await (await at.press("indexes")).answer("1")).press("next")).shown.number).toBe("1");
});

test("check gives each fault its line, and notes what has no effect", async () => {
  const here = await officeOf("sqlite", LIBRARY);
  const faults = [
    [{ header: "INSRT" }, /:1: .*Did you mean INSERT/],
    [{ header: "NOWRITE LFEXIT" }, /:1: .*cannot go together/],
    [{ fields: "V A/I B + 1|V B/I 2" }, /:4: B is used above/],
    [{ fields: "CLF OWES GT 0|No" }, /:4: a CLF check/],
    [{ fields: "LINK WARD.TAB|KC OWES|L TITLE|END" }, /:4: OWES\/D2 cannot go into CODE/],
    [{ fields: "LINK FINE.MAS|K CARD|L CARD|END" }, /:6: CARD is already a field/],
    [{ fields: "LINK WARD.TAB|K WARD" }, /:4: this LINK paragraph has no END/],
    [{ fields: "DR STAT/A4" }, /:4: STAT is I/],
    [{ fields: "ER NEW", layout: "NEW-" }, /^[^\n]*:4: .*given no type[^\n]*$/],
    [{ fields: "BP GO| ACTION=%brnc Q", layout: "GO--" }, /:5: the screen has no branch "Q"/],
    [{ fields: "E WARD %LOOKUP WARD.TAB| DISPLAY CODE| TOTAL CODE" }, /:6: TOTAL and SUMMARY go together/],
    [{ fields: "E WARD %LOOKUP WARD.TAB| DISPLAY CODE TITLE/AVG" }, /:5: TITLE is not a number/],
    [{ fields: "E WARD %LOOKUP WARD.TAB| DISPLAY CODE| DETAILBREAK FEE" }, /:6: "FEE" is not in the key/],
    [{ fields: "E WARD %LOOKUP WARD.TAB| DISPLAY CODE| TOTAL CODE| SUMMARY CODE FEE" }, /:7: there is no free column/],
    [{ fields: "E WARD %LOOKUP WARD.TAB| DISPLAY CODE| SELECT FEE GT 0| SELECT FEE LT 9" }, /:7: .*only one SELECT/],
    [{ layout: "NAME-" }, /:6: NAME is on the screen twice/],
    [{ more: "BRANCHES|A DESK OWES|Again" }, /:8: OWES\/D2 cannot go into CARD/],
    [{ more: "BRANCHES|A NOWHERE/DESK|Away" }, /:8: there is no file of screens/],
  ];
  for (const [parts, expected] of faults) {
    here.lay(desk(parts));
    expect(
      (await here.app.check()).map(({ place, message, mend = "" }) => `:${place.line}: ${message} ${mend}`).join("\n"),
    ).toMatch(expected);
  }
  here.lay(desk({ fields: "COLOR 37 NAME|BOX DEFAULT", layout: "Press <Enter>!|+====+|! -5 !|+====+" }));
  expect((await here.dictum("check")).stderr).toMatch(/desk.trs:4: COLOR has no effect/);
  const { pieces } = (await here.app.openScreen("desk")).drawings[0];
  expect(pieces.map(({ kind, text }) => text ?? kind).join()).toBe("field,field,Press <Enter>!,box,box,box,-5,box");
});

test("no damage to a screen's text, and no run of strokes, makes a crash or a false record", async () => {
  const here = await officeOf("sqlite", { ...LIBRARY, ...FINES, "members.trs": MEMBERS, "list.rms": LIST });
  const sampling = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 60) };
  const [text, name] = [
    fc.constantFrom("1", "5", "7", "N", "Y", "-3", "", " ", "\0", "é".repeat(30)),
    fc.constantFrom("CARD", "NAME", "WARD", "SUM", "F", "0", "constructor"),
  ];
  const stroke = fc.oneof(
    fc.record({ kind: fc.constant("key"), key: fc.constantFrom(...SCREEN_KEYS.filter((key) => key !== "exit")) }),
    fc.record({ kind: fc.constantFrom("type", "answer", "look"), text }),
    fc.record({ kind: fc.constantFrom("go", "button", "branch", "subscreen", "menu"), name }),
    fc.record({ kind: fc.constant("pick"), row: fc.nat(2) }),
  );
  for (const screen of ["members", "fines"]) {
    const at = await sitAt(screen, here.app);
    for (const each of fc.sample(stroke, sampling)) await at.strike(each);
  }
  const members = (await here.dump("member"))
    .map((line) => line.split(","))
    .filter(([, who]) => who.replaceAll('"', ""));
  expect((await here.dump("byname")).toSorted()).toEqual(members.map(([card, who]) => `${who},${card}`).toSorted());

  const words = (here.read("members.trs") + here.read("fines.trs")).split(/(?<=\s)(?=\S)/);
  for (const [at, other] of fc.sample(fc.tuple(fc.nat(words.length - 1), fc.nat(2 * words.length)), sampling)) {
    here.write("members.trs", words.with(at, words[other] ?? "\n").join(""));
    for (const { place } of await here.app.check()) expect(place.line).toBeGreaterThan(0);
  }
});

test("near and chained links, look-up menus, locked ranges, calculated branches and guarded records", async () => {
  const here = await officeOf("sqlite", LIBRARY);
  const sit = (parts) => here.lay(desk(parts)) ?? sitAt("desk", here.app);

  let at = await sit({
    fields: `LINKLE MEMBER.MAS =N_|KC ABOUT|L WARD|END|LINK WARD.TAB|K N_WARD|C ABOUT|L TITLE|END|ER ABOUT/X999|D TITLE|DR L%NAME/A9
      |ER WHICH/I %BOLD %LOOKUP_MENU| IDENT BOTH| %LOOKUP FINE.MAS| LINK =M_ MEMBER.MAS KEY IS CARD| KEY_RANGE CARD CARD| CREATE TWICE/D2 SUM * 2
      | DISPLAY SEQ M_NAME TWICE| RETURN SEQ| %LOOKUP SLIPS.TAB| DISPLAY SAYS/6|ER OTHER/I %LOOKUP_MENU =BOTH`,
    layout: "ABOUT- TITLE- WHICH- OTHER- L%-",
  });
  expect((await (await at.go("ABOUT")).type("4")).shown).toMatchObject({ TITLE: "South", "L%NAME": "Name" });
  expect((await (await at.strike({ kind: "look", text: "2" })).answer("1")).scene.window.rows).toEqual([
    ["2", "Ada", "4.00"],
    ["3", "Ada", "14.00"],
  ]);
  expect((await at.strike({ kind: "pick", row: 1 })).shown.WHICH).toBe("3");
  expect((await (await at.strike({ kind: "look" })).answer("2")).scene.window).toMatchObject({
    rows: [["Nobody"]],
    canPick: false,
  });

  here.write("owed.trs", "OWN FINE.MAS 1 INSERT NOTR\nDL CARD\nE SEQ\nE SUM\nSCREEN\nCARD- SEQ- SUM-\nEND\n");
  expect((await refusal(here.app.openScreen("owed"))).code).toBe("not-found");
  at = await sit({
    fields: "DR B$TO/A12",
    more: "BRANCHES|C B$TO/XX|%%Fines",
    locals: "B$B/A2|R$R/A2|B$TO/A12 OWED/OWN|B$KEYFIELDS/A4(2) 'CARD'",
    program: "IF S$S EQ 'NAME' THEN B$B = 'C' END",
  });
  await at.type("", "Ada");
  expect([(await at.press("last", "next")).shown, at.scene.cursor]).toEqual([
    { CARD: "001", SEQ: "3", SUM: "7.00" },
    "SEQ",
  ]);
  await (await (await (await at.type("9")).answer("Y")).type("5")).press("next");
  expect((await here.dump("fine"))[3]).toBe("001,9,5.00");

  at = await sit({
    locals: "F$F/I|LAST/A10|B$OB/I|TIMES/I|M$MSG/A9|G$TMO/I 60|B$B/A2",
    program: `IF S$S EQ 'BEGREC' AND LAST NE 'CARD' THEN F$F = 1 END|IF S$S EQ 'G$TMO' THEN B$B = 'CB' END
      |IF S$S EQ 'EOFREC' THEN TIMES = TIMES + 1 ; B$OB = TIMES % 2 ; M$MSG = NCAT(M$MSG, TIMES) ; STOP END|IF M$M EQ 'UP' THEN LAST = S$S END`,
  });
  expect([(await at.type("2")).shown.NAME, (await at.press("next")).shown.NAME, Number(at.scene.status)]).toEqual([
    "Bo",
    "Ada",
    4,
  ]);
  expect([at.scene.timeout, (await at.press("timeout")).scene.hasEnded]).toEqual([60, true]);
});
