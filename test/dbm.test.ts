import { expect, test } from "vitest";
import { parse } from "yaml";
import { dbm, ferries, sailing } from "./support/dbm.ts";
import { office, refusal } from "./support/office.ts";
import { randomStream } from "./support/random.ts";

test("a dialogue writes a sound dictionary, with no password in it, and where-used sees all of it", async () => {
  const here = await ferries();
  const yaml = here.read("dictionary.yaml");
  expect(await here.app.check()).toEqual([]);
  expect(yaml).not.toContain("SECRET");
  expect(yaml).toContain('HEADS: { type: "decimal(4,0)", storage: "I(4,0,2)" }');
  const [element] = await here.app.whereUsed("fare");
  expect(element.uses.map(({ by }) => by).sort()).toEqual([
    "category TAKINGS",
    "class class_7",
    "field TRIPS.FARE",
    "group TRADE",
    "procedure CASHUP",
  ]);
  expect((await here.app.whereUsed("crew"))[0].uses.map(({ by }) => by)).toEqual(["location QUAY"]);
});

test("LIST chooses by its criteria, and DISPLAY, SHOW, REPORT and HELP tell the rest", async () => {
  const here = await ferries();
  const chosen = async (answers) =>
    (await dbm(here, `SORT L E|${answers}`))
      .split("\n")
      .slice(1, -1)
      .map((line) => line.split(" ")[0])
      .join();
  for (const [answers, names] of Object.entries({
    "EQ pier|!": "PIER",
    "BOAT_^ AND NE BOAT_NO|!": "BOAT-NAME",
    "boat^|!": "BOAT-NAME,BOAT-NO",
    "PIER^ AND ^NAME OR ^E AND GE T|!": "PIER-NAME,TIDE",
    "IL^^ OR|T^DE|!": "SAILED,TIDE",
    "F TO L AND NE HEADS|!": "FARE,LICENCE",
    "|X|GT 10|!": "BOAT-NAME,PIER-NAME",
    "|I||0||2|!": "TIDE",
    "|||||purs^": "FARE",
  }))
    expect(await chosen(answers), answers).toBe(names);
  expect(await dbm(here, "D E|FARE")).toMatch(
    /FARE P\+ 8 2 4 1 Purser.*HEADING TEXT: Fare paid.*tax and all\..*procedure CASHUP.*1 RECORD FOUND/s,
  );
  expect(await dbm(here, "S F|FERRY|Y")).toContain("BOAT-NO * U (4,0,4) CHAIN MASTER SET: !BOATS SORT ELEMENT: SAILED");
  expect(await dbm(here, "S F|FERRY|N")).not.toContain("BOAT-NO");
  expect(await dbm(here, "S CLS|100")).toMatch(/GROUP TRADE\n CLASS 7.*FILE TRIPS R.*ELEMENT FARE M/s);
  expect(await dbm(here, "S G|$MENU|S L|QUAY")).toMatch(/PIER # X.*FILE CREW ALIAS: CREWF CAPACITY: 900/s);
  expect(await dbm(here, "PRINT R C|OFFICE")).toContain("FARE P+ 8 2 4 1\n What the ticket cost,");
  expect((await dbm(here, "HELP")).split("\n")).toHaveLength(19);
});

test("each alteration reaches the dictionary", async () => {
  const here = await ferries();
  await dbm(
    here,
    `M E|FARE|Y|A|1.5|less any refund,||R|1|What was paid,|D|2|E|Y||10||6|| |!
     CHG F|FERRY|BOATS|N|FLEET|61|!|]
     CHG E|SAILED|MONTH|N|MM|7|]
     REO F|FERRY|PIERS|BOATS|]
     U F|CREW|P|LICENCE|N||N|Y|N|]
     U F|TRIPS|BOAT-NO|N||| |Y|PIER|N||||Y|]
     U G|TRADE|PIER|N||PIERS|2|Y|]
     U FLC|QUAY|CREW|N|5|!|]
     RES P|CASHUP|HEADS|FARE|]
     REM C|OFFICE|TAKINGS|]
     DEL CLF|7|DAYS|]
     REN CLS|7|8
     M F|LOG|N|||V|10|80|Y|C|0|800|B|E|Y|TAPE|UT
     C E|TIDES||*|TIDE|3|!
     A F|LOG|S|SAILED|!|]`,
  );
  await here.app.apply();
  const { elements, files, groups, locations, procedures, categories, classes } = (await here.app.dictionary())
    .declarations;
  expect(elements.FARE).toMatchObject({
    type: "decimal(9,2)",
    storage: "P+(10,2,6)",
    description: "What was paid,\nless any refund,",
  });
  expect(elements.FARE.responsibility).toBeUndefined();
  expect([elements.SAILED.children.MONTH, elements.TIDES]).toEqual([
    { alias: "MM", start: 7 },
    { element: "TIDE", repeats: 6 },
  ]);
  expect(Object.entries(files.FERRY.children).slice(0, 2)).toEqual([
    ["PIERS", { capacity: 11 }],
    ["BOATS", { alias: "FLEET", capacity: 61 }],
  ]);
  expect([files.CREW.key, files.CREW.indexes.SKIPPER]).toEqual([["LICENCE"], { fields: ["SKIPPER"], unique: true }]);
  expect([files.TRIPS.primary_path, files.TRIPS.fields["BOAT-NO"]]).toEqual([
    "PIER",
    { element: "BOAT-NO", references: "BOATS" },
  ]);
  expect(files.LOG).toMatchObject({
    secondary: { SAILED: {} },
    recording: { format: "V", least_size: 10, most_block: 800, ebcdic: true, device_class: "UT" },
  });
  expect([groups.TRADE.elements.PIER, locations.QUAY.files.CREW.capacity]).toEqual([{ file: "PIERS", link: 2 }, 5]);
  expect([Object.keys(procedures.CASHUP.elements), categories.OFFICE]).toEqual([["HEADS", "FARE"], {}]);
  expect([classes.class_7.number, classes.class_7.files.DAYS]).toEqual([8, undefined]);
});

test("an Inform class reads what any of its children may, and writes nothing", async () => {
  const here = await sailing("sqlite");
  await dbm(here, "U CLS|7|HEADS|N|X|FARE|N|X|]|C CLS|8|!|A CLF|8|TRIPS|W|!|]|A CLS|8|HEADS|X|!|]|REL CLS|100|8|!|]");
  await here.app.apply();
  const app = here.app.as("ida", "test", "class_100");
  const fares = await here.text(app.query({ from: "trade", columns: ["vessel", "sum(fare)"] }));
  expect(fares).toContain("Puffin,5.75");
  await refusal(app.query({ from: "trips", columns: ["heads"] }).rows());
  await refusal(app.query({ from: "crew", columns: ["skipper"] }).rows());
  expect((await refusal(app.file("trips").delete(await app.file("trips").byId(1)))).code).toBe("forbidden");
});

test("a rename keeps the data, and a purge leaves nothing that names the entry", async () => {
  const here = await sailing("sqlite");
  await dbm(here, "REN E|BOAT-NO|HULL|REN F|BOATS|FLEET|REN E|HULL|KEEL");
  await here.app.apply();
  expect(await here.text(here.app.dump("fleet"))).toBe("KEEL,BOAT-NAME\nB1,Puffin\nB2,Skua\nB3,Tern\n");
  await dbm(here, "P E|SAILED|Y|P F|PIERS|Y|N|P P|CASHUP|Y|P G|TRADE|Y|P CLS|7|N");
  expect(here.read("dictionary.yaml")).not.toMatch(/SAILED|PIERS|CASHUP|TRADE/);
  expect(await dbm(here, "P F|FERRY|Y|Y|Y|Y")).toMatch(/FILE PURGED: TRIPS.*ELEMENT PURGED: FARE/s);
  expect(await dbm(here, "R E")).toMatch(/KEEL.*PIER /s);
  expect(await here.app.check()).toEqual([]);
});

test("a script's refusal names its line, and nothing of the script is kept", async () => {
  const here = await ferries();
  const before = here.read("dictionary.yaml");
  for (const [script, told] of Object.entries({
    "C E|NEW|!|C E|pier": "script:5: ELEMENT: there is an element pier already (DICT 4)",
    "C E|A||Q": '"Q" is not an answer here',
    "C E|A||P|4|4": "DICT 18",
    "C E|A||I|4|0|3": "2, 4, 8 or 12",
    "C E|A.B": "cannot be a name",
    "C E|A||X|3|!|A F|BOATS|A": "DICT 63",
    "C E|A||B|!|A F|BOATS|A": "DICT 83",
    "C F|A|!": "DICT 61",
    "A F|DAYS": "DICT 5",
    "A F|BOATS|BOAT-NAME": "DICT 4",
    "A F|TRIPS|SKIPPER||CREW": "DICT 6",
    "A F|TRIPS|SKIPPER||BOATS|FARE": "DICT 7",
    "A F|TRIPS|LICENCE": "DICT 63",
    "A C|OFFICE": "DICT 9",
    "A G|TRADE|HEADS||BOATS": "DICT 49",
    "A CLG|7": "DICT 105",
    "REL E|PIER|SAILED": "DICT 22",
    "REL E|SAILED|PIER||Y": "DICT 23",
    "REL C|TAKINGS": "DICT 29",
    "REL F|FERRY|CREW": "DICT 25",
    "C P|A|!|REL P|CASHUP|A|!|]|REL P|A|CASHUP": "DICT 24",
    "M E|SAILED|N||4|!": "MONTH would end at byte 6",
    "P G|$MENU": "$MENU is the dictionary's own",
    "DEL F|BOATS|FARE": "has no element FARE",
    "REPEAT R E": "DICT 74",
    "CRAETE E": "Did you mean CREATE?",
    'L E|"PIER|': "is no selection",
    "L E|A TO|": "is no selection",
    "C E|A|": "the answers end at TYPE>",
  }))
    expect((await refusal(dbm(here, script))).message, script).toContain(told);
  expect(here.read("dictionary.yaml")).toBe(before);
  here.write("bad.dbm", "LIST FILE\r\n!\r\nADD FILE\r\nNOWHERE\r\n");
  expect(await here.dictum("dbm", "bad.dbm")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("bad.dbm:4: FILE: there is no file"),
  });
});

test("at a terminal a refused answer is asked for again, and ] gives up only the entry in hand", async () => {
  const here = await office("sqlite");
  const shown = await dbm(here, "NONSENSE|REPEAT C E|A||Q|X|two|2|!|B||X|]|C||X|4|!|D||]]|R E|C E|E|", {
    isInteractive: true,
  });
  expect(shown).toMatch(/no command.*not an answer.*not a whole number.*\nA X 2 0 2 1\nC X 4 0 4 1$/s);
  expect(here.read("dictionary.yaml").match(/^ {2}\w+/gm)).toEqual(["  A", "  C"]);
});

test("the author's comments stay with their entries, in the files where they were", async () => {
  const here = await office("sqlite");
  here.lay({
    "dictionary/shared.yaml": `
      elements:
        # From the survey
        depth: { type: "decimal(5,1)" }   # in metres
        taken: date # local
      `,
    "dictionary.yaml": `
      # Soundings
      title: Harbour

      files:
        sounding:
          key: [spot]   # one each
          fields:
            # As on the chart
            spot: text(4)
            depth: depth   # at low water
            # Asked for by the pilots
            taken: taken
          rules:
            # Not the channel
            - { must: depth < 90, message: Is 'depth' right? }
      # The end
      `,
  });
  await dbm(here, "REN E|depth|fathoms|RES F|sounding|P|taken|spot|]|M E|taken|N|||||Pilots|!");
  expect(here.read("dictionary/shared.yaml")).toBe(
    'elements:\n  # From the survey\n  fathoms: { type: "decimal(5,1)" }   # in metres\n  taken: { type: date, responsibility: Pilots } # local\n',
  );
  expect(here.read("dictionary.yaml").replace(/ +/g, " ")).toBe(
    `# Soundings\ntitle: Harbour\n\nfiles:\n sounding:\n key: [spot] # one each\n fields:\n # Asked for by the pilots\n taken: taken
 # As on the chart\n spot: text(4)\n fathoms: fathoms # at low water\n # Not the channel\n rules:
 - { must: "fathoms < 90", message: "Is 'depth' right?" }\n# The end\n`,
  );
});

test("check resolves the names in classes and groups", async () => {
  const here = await office("sqlite");
  here.lay({
    "dictionary.yaml": `
      files: { pay: { fields: { rate: integer } } }
      groups: { g: { elements: { rote: , rate: { file: wages } }, children: [g] } }
      classes:
        a: { number: 1, files: { "*": read, pya: write }, fields: { pay.rat: none, rate: read, "*.rate": read } }
        b: { number: 1, groups: [h], screens: [pay, entry], reports: ["*"], jobs: [close] }
      `,
  });
  expect((await here.app.check()).map(({ message }) => message).sort()).toEqual([
    '"rate" is not a field of a file',
    'pay has no field "rat"',
    "the class a is number 1 already",
    "the group g would hold itself: g holds g",
    ...['element "rote"', 'file "pya"', 'file "wages"', 'group "h"', 'job "close"', 'screen "entry"'].map(
      (what) => `there is no ${what}`,
    ),
  ]);
});

test("no run of commands and answers crashes, or leaves a dictionary that is unsound", async () => {
  const here = await ferries();
  const { pick, below } = randomStream(1);
  const [before, told] = [here.read("dictionary.yaml"), []];
  const oneOf = (text) => pick(text.split("|"));
  const declared = (section) => Object.keys(parse(here.read("dictionary.yaml"))?.[section] ?? {});
  const SECTIONS = {
    ELEMENT: "elements",
    FILE: "files",
    GROUP: "groups",
    CLASS: "classes",
    CATEGORY: "categories",
    PROCEDURE: "procedures",
    LOCATION: "locations",
  };
  let commands = Number(process.env.RUNS ?? 200);
  const answer = (prompt) => {
    if (prompt === ">")
      return commands-- > 0
        ? `${oneOf("A|A|A|CHG|C|C|DEL|D|L|M|P|REL|REM|REN|REO|R|RES|SEC|S|U|U")} ${oneOf("C|CLS|CLF|CLG|E|E|F|F|F|FLC|G|L|P|PLC")}`
        : undefined;
    const names = declared(SECTIONS[/(\w+)>$/.exec(prompt)?.[1]]);
    if (below(12) === 0) return oneOf("]|!|!| |$MENU|$REDEFINES|a: #b");
    if (names.length > 0 && below(4) > 0) return pick(names);
    if (prompt.includes("?")) return oneOf("|Y|N|N");
    if (/SIZE|LENGTH|COUNT|POSITION|LINK/.test(prompt)) return oneOf("|2|4");
    return oneOf(
      /TYPE|CAPAB/.test(prompt)
        ? "|X|P|I+|Z|*|R|W|DETL|KSAM|AUTO|INFO"
        : "|||codes|null|constructor|fields|key|9|two words",
    );
  };
  await here.app.dbm({
    isInteractive: true,
    read: async (prompt) => answer(prompt),
    print: () => 0,
    tell: (message) => told.push(message),
  });
  expect(told.filter((message) => message.includes("how the YAML would be left"))).toEqual([]);
  expect(here.read("dictionary.yaml")).not.toBe(before);
  expect(await here.app.check()).toEqual([]);
});
