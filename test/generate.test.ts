// Declarations for other programs, held against their compilers and databases.

import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { dbm, ferries } from "./support/dbm.ts";
import { ENGINES, office, ROOT } from "./support/office.ts";
import { needs } from "./support/tools.ts";

const [cobc, fpc] = [needs("GnuCOBOL", "cobc"), needs("Free Pascal", "fpc")];

/** Overlapping children, a layout with a name, a table of tables, masks, a form, and names that neither language allows. */
async function oddities() {
  const here = await ferries();
  await dbm(
    here,
    `REPEAT C E|LABEL||X|20|!|FRONT||X|12|!|BACK||X|12|!|COUNT||I|9|!|GRID||*|TIDE|3|!|NOTE||S|5|!|OK||B|!
     SHOWN||Z||8|2|||||ZZ,ZZ^.^^DR|!|PAIRS||X|20||2|!|2ND#||R|12|!|]
     REL E|LABEL|FRONT||Y|!|BACK||N|9|!|$REDEFINES|AS-NUMBER|!|COUNT||Y|!|]
     REL E|PAIRS|FRONT|!|BACK|!|]
     C F|ODD||MPER|||Y|F|200|!
     A F|ODD|P|LABEL|!|GRID|!|NOTE|!|OK|!|SHOWN|!|PAIRS|!|2ND#|!|]
     A F|ODD|S|SAILED|!|]
     C F|PANELS||VPLS|!|C F|TICKET||FORM|!|REL F|PANELS|TICKET|!|]|A F|TICKET|HEADS||4|!|FARE||5|!|]`,
  );
  return here;
}

const squeezed = (text) => text.replace(/\s+/g, " ");

test("COBOL lays children over their parent, and Pascal makes variants of them", async () => {
  const { app } = await oddities();
  expect(squeezed(await app.generate("cobol", "label"))).toBe(
    " 01 X-LABEL. 05 FRONT PIC X(12). 05 FILLER PIC X(8). 01 FILLER REDEFINES X-LABEL. 05 FILLER PIC X(8). 05 BACK PIC X(12)." +
      " 01 AS-NUMBER REDEFINES X-LABEL. 05 X-COUNT PIC S9(9) COMP. 05 FILLER PIC X(16). ",
  );
  expect(squeezed(await app.generate("cobol", "grid"))).toBe(
    " 01 FILLER. 05 GRID OCCURS 3. 10 TIDE PIC S9(3) COMP OCCURS 2. ",
  );
  expect(squeezed(await app.generate("cobol", "shown"))).toContain("PIC ZZ,ZZ9.99DB.");
  expect(squeezed(await app.generate("cobol", "shown", { masks: false }))).toContain("PIC S9(5)V9(2).");
  expect(squeezed(await app.generate("cobol", "panels"))).toMatch(
    /HEADS PIC S9\(4\) SIGN LEADING SEPARATE.*FARE-FIELDNO PIC S9\(4\) COMP VALUE 5/,
  );
  expect(squeezed(await app.generate("cobol", "crew", { section: "select", prefix: "c-", aliases: true }))).toBe(
    ' SELECT CREW ASSIGN "CREWF.DATA.SEA,,,,900" ORGANIZATION IS INDEXED RECORD KEY IS C-SKIPPER' +
      " ALTERNATE RECORD KEY C-BOAT-NO WITH DUPLICATES ALTERNATE RECORD KEY C-PERMIT. ",
  );
  expect(squeezed(await app.generate("pascal", "grid"))).toBe(
    "type tide = array[1..2] of -32768..32767; grid = array[1..3] of tide; ",
  );
  expect(squeezed(await app.generate("pascal", "label"))).toContain(
    "2 : ( dummy0 : packed array[1..8] of char; back : packed array[1..12] of char );",
  );
});

test("an edited item takes the room of its picture, and leaves its neighbours and its record's length alone", async () => {
  const here = await office("sqlite");
  await dbm(
    here,
    `REPEAT C E|DAY-IN||X|6|||||^^/^^/^^|!|SUM-IN||P|8|2|||||ZZ,ZZZ.^^|!|MEMO||X|4|!|SLIP||X|24|!|TIGHT||X|6|!|]
     REL E|SLIP|DAY-IN||N|1|!|SUM-IN||N|9|!|MEMO||N|18|!|]|REL E|TIGHT|DAY-IN|!|]
     C F|ROLL||MPEF|||Y|F|40|!|A F|ROLL|P|DAY-IN|!|TIGHT|!|]`,
  );
  const cobol = async (name, options) => squeezed(await here.app.generate("cobol", name, options));
  expect(await cobol("slip")).toBe(
    " 01 SLIP. 05 DAY-IN PIC XX/XX/XX. 05 SUM-IN PIC ZZ,ZZZ.99. 05 MEMO PIC X(4). 05 FILLER PIC X(3). ",
  );
  expect(here.warnings.join()).toContain("SUM-IN takes 9 bytes as it is edited, and 4 as it is stored");
  expect(await cobol("roll", { section: "sort" })).toMatch(/^ SD ROLL RECORD CONTAINS 40 .* FILLER PIC X\(24\)\. $/);
  expect(await cobol("roll", { masks: false })).toMatch(/FILLER PIC X\(28\)\. $/);
});

test("a set goes by the name that its base gives it, and the options reach the declarations", async () => {
  const here = await oddities();
  await dbm(here, "C F|HARBOURS||BASE|!|REL F|HARBOURS|PIERS|QUAYS|!|]|CHG F|FERRY|BOATS|N|HULLS|!|]");
  const generated = async (...asked) => squeezed(await here.app.generate(...asked));
  expect(await generated("cobol", "boats")).toMatch(/01 BOATS-DATA.*DS-BOATS PIC X\(6\) VALUE "HULLS "/);
  expect(await generated("cobol", "piers(harbours)", { aliases: true, qualify: true })).toMatch(
    /01 HARBOURS-QUAYS-DATA.*VALUE "QUAYS "/,
  );
  await expect(generated("cobol", "boats(harbours)")).rejects.toThrow("BOATS is not in HARBOURS");
  expect(await generated("cobol", "harbours")).toContain('PIC X(9) VALUE " HARBOU "');
  expect(await generated("cobol", "ticket", { characters: true })).toContain("HEADS PIC X(5). 05 FARE PIC X(8).");
  expect(await generated("cobol", "fare", { comments: true })).toMatch(/^ \* Responsibility: Purser \* What the/);
  expect(await generated("pascal", "grid", { variables: true })).toBe(
    "type tide = array[1..2] of -32768..32767; var grid : array[1..3] of tide; ",
  );
  expect(await generated("pascal", "fare", { comments: true, prefix: "A" })).toContain("{ tax and all. } fare =");
  expect(here.warnings.at(-1)).toBe("--prefix is for cobol, and has no effect here.");
});

test("a study stands for its units", async () => {
  const here = await office("sqlite");
  const unit = "{ fields: { who: integer } }";
  here.write(
    "dictionary.yaml",
    `files: { a: ${unit}, b: ${unit}, c: ${unit} }\nstudies: { s: { subject: who, units: [c], encounters: { e: { units: { a: 1 } } } } }`,
  );
  expect((await here.app.generate("sql", "s")).match(/(?<=CREATE TABLE ")\w/g).sort()).toEqual(["a", "c"]);
  expect((await here.app.generate("cobol", "s")).match(/\w-DATA/g)).toEqual(["A-DATA", "C-DATA"]);
});

function compiled(here, { control = "", files = "", storage = "" }, statements) {
  const lines = (...texts) => texts.map((text) => `       ${text}\n`).join("");
  here.write(
    "probe.cob",
    lines(
      "IDENTIFICATION DIVISION.",
      "PROGRAM-ID. PROBE.",
      "ENVIRONMENT DIVISION.",
      "INPUT-OUTPUT SECTION.",
      "FILE-CONTROL.",
    ) +
      control +
      lines("DATA DIVISION.", "FILE SECTION.") +
      files +
      lines("WORKING-STORAGE SECTION.") +
      storage +
      lines("PROCEDURE DIVISION.", ...statements, "STOP RUN."),
  );
  const options = { cwd: here.folder, encoding: "utf8", stdio: "pipe" };
  execFileSync(cobc, ["-x", "-fbinary-size=2-4-8", "probe.cob"], options);
  return execFileSync(here.path("probe"), options).trim().split("\n");
}

describe.skipIf(!cobc)("GnuCOBOL", () => {
  test("compiles every part, finds the storage lengths, and reads a KSAM file by its alternate key", async () => {
    const here = await oddities();
    const each = async (names, options) =>
      (await Promise.all(names.map((name) => here.app.generate("cobol", name, options)))).join("");
    const standard = await Promise.all(
      ["image", "ksam", "vplus"].map((parameters) => here.app.generate("cobol", undefined, { parameters })),
    );
    const parts = {
      control: await each(["crew", "odd"], { section: "select" }),
      files: await each(["crew", "odd"], { section: "file" }),
      storage: (await each(["ferry", "log", "panels"], { prefix: "w-" })) + standard.join(""),
    };
    expect(
      Object.values(parts)
        .join("")
        .split("\n")
        .filter(({ length }) => length > 72),
    ).toEqual([]);
    const printed = compiled(here, parts, [
      ...["TRIPS-DATA", "CREW-DATA", "LOG-DATA", "COMAREA"].map((name) => `DISPLAY FUNCTION LENGTH(${name})`),
      "OPEN OUTPUT CREW",
      'MOVE "Mo        B1  -000042" TO CREW-DATA WRITE CREW-DATA',
      "CLOSE CREW OPEN INPUT CREW INITIALIZE CREW-DATA",
      'MOVE "B1" TO BOAT-NO READ CREW KEY IS BOAT-NO',
      "DISPLAY SKIPPER LICENCE DS-TRIPS DI-W-PIER",
    ]);
    expect(printed).toEqual(["24", "21", "10", "120", "Mo        -000042TRIPS PIER"]);
  });

  test("compiles the example town, which says nothing of storage", async () => {
    const here = await office("sqlite");
    const generate = async (...words) =>
      (await here.dictum("-C", `${ROOT}/examples/town`, "generate", "cobol", ...words)).stdout;
    expect(compiled(here, { storage: await generate() }, ["DISPLAY FUNCTION LENGTH(INVOICE-DATA)"])[0]).toMatch(
      /^[1-9]\d+$/,
    );
  });
});

test.skipIf(!fpc)("Free Pascal compiles the types and the standard parameters", async () => {
  const here = await oddities();
  const parts = [[undefined, { parameters: "image" }], [undefined, { parameters: "vplus" }], []];
  const text = (await Promise.all(parts.map((asked) => here.app.generate("pascal", ...asked)))).join("");
  here.write(
    "probe.pas",
    `program probe;\ntype integer = longint; longreal = double;\n${text}\nbegin write(sizeof(trips), ' ', sizeof(com_area)) end.\n`,
  );
  execFileSync(fpc, ["probe.pas"], { cwd: here.folder });
  expect(execFileSync(here.path("probe"), { encoding: "utf8" })).toBe("24 120");
});

test.each(ENGINES)("%s takes the SQL, and holds records to it", async (engine) => {
  const here = await office(engine, "files: { unrelated: { fields: { a: integer } } }");
  here.lay({
    "dictionary.yaml": `
      files:
        order:
          key: [no]
          fields: { no: integer, "who's": { type: text(4), references: user }, sum: { type: "decimal(5,2)", range: [0, 9] } }
          indexes: { large: [sum desc] }
        user:
          help: "Two\\nlines"
          key: [name]
          fields: { name: { type: text(4), codes: ["O'Ha", Bo] }, born: date, photo: blob }
      `,
  });
  for (const statement of (await here.app.generate("sql")).split(";\n").filter((each) => each.trim()))
    await here.sql(statement);
  await here.sql(`INSERT INTO "user" (name) VALUES ('O''Ha')`);
  await here.sql(`INSERT INTO "order" VALUES (1, 'O''Ha', 9)`);
  for (const values of ["1, NULL, 1", "2, 'Bo', 1", "3, NULL, 9.01"])
    await expect(here.sql(`INSERT INTO "order" VALUES (${values})`)).rejects.toThrow();
});
