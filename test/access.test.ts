import { describe, expect, test } from "vitest";
import { ENGINES, officeOf, refusal } from "./support/office.ts";
import { caller, serve } from "./support/server.ts";

const DICTIONARY = `
files:
  grade:
    key: [code]
    fields: { code: text(2), ceiling: "decimal(9,2)" }
  person:
    key: [id]
    double_entry: as_typed
    fields:
      id: integer
      name: text(20)
      hours: integer
      phone: text(12)
      wage: { type: "decimal(9,2)", usual: [0, 5000] }
      pin: text(8)
      grade: { type: text(2), references: grade }
      yearly: { type: "decimal(11,2)", computed: wage * 12 }
    indexes:
      by_wage: { fields: [wage] }
      by_pin: { fields: [pin], unique: true }
    rules: [{ must: wage * hours < 900000, message: that costs too much }]
  diagnosis:
    key: [person]
    fields: { person: { type: integer, references: person }, what: text(20) }
views:
  well_paid: { from: person, fields: [id, name, wage], where: wage > 5000 }
  rich: { from: person, fields: [id, name], where: wage > 5000 }
  names: { from: person, fields: [id, name] }
reports:
  wages: { from: person, columns: [name, wage] }
  phones: { from: person, columns: [name, phone] }
studies:
  staff:
    subject: id
    encounters: { hired: { units: { person: 1 } } }
    checks: { paid: { unit: person, must: wage > 150 } }
menus:
  staff: [{ file: person }, { file: diagnosis }, { job: raise }]
classes:
  nobody: {}
  reader: { files: { person: read }, fields: { person.wage: none, person.pin: none, person.grade: none }, reports: ["*"] }
  clerk:
    files: { person: write, grade: read }
    fields: { "*.wage": none, "*.pin": none, "*.grade": none, grade.ceiling: none, person.name: read }
    screens: ["*"]
    reports: [phones, listing]
    jobs: ["*"]
`;

/** Two of these differ in every hidden value, and in nothing else. */
async function world(engine, secret) {
  const here = await officeOf(engine, {
    "dictionary.yaml": DICTIONARY,
    "listing.rep": "REPORT LISTING\nFILE PERSON\nDETAIL NAME WAGE\n",
    "raise.rms": "FILE PERSON\nPROGRAM\nWAGE = WAGE + 1\n",
    "phones.trs": "PHONES person 1\nE id\nE phone\nSCREEN\nid--- phone-------\nEND\n",
    "wages.trs": "WAGES person 1\nE id\nE wage\nSCREEN\nid--- wage-------\nEND\n",
    "raise.acf": "maint raise\n",
  });
  const pick = (one, other) => (secret ? one : other);
  await here.load("grade", `code,ceiling\nA,${pick(10, 77777)}\nB,${pick(99999, 3)}\n`);
  await here.load(
    "person",
    `id,name,hours,phone,wage,pin,grade\n1,Ann,40,555,${pick("9000,zebra,A", "100,aardvark,B")}\n2,Bo,10,556,${pick("100,ant,A", "8000,zebu,")}\n3,Cy,1,557,${pick(",,", "7,mole,A")}\n`,
  );
  await here.load("diagnosis", `person,what\n${pick("1,gout", "2,mumps")}\n`);
  await here.app
    .file("person")
    .update(await here.app.file("person").get(1), { wage: pick("9001", "101"), phone: "999" });
  const studies = await here.app.studies();
  await studies.raiseQueries();
  await studies.sign({ study: "staff" }, { meaning: "Seen" });
  const server = await serve(here, "--no-worker");
  const calls = {};
  for (const name of ["nobody", "reader", "clerk", "admin"])
    calls[name] = await caller(here, server, `a-${name}`, name);
  return { here, calls };
}

const asked = (pairs) => new URLSearchParams(pairs);
const HIDDEN = ["wage", "pin", "grade", "yearly", "diagnosis.what", "grade.ceiling", "well_paid.name"];
const FILES = [
  "person",
  "grade",
  "diagnosis",
  "well_paid",
  "rich",
  "names",
  "review_query",
  "second_keying",
  "record_signature",
];

/** Every way of asking that could give a hidden value away, as a method, a path and any body. */
const PROBES = [
  ...["dictionary", "openapi.json", "screens", "reports", "jobs", "accounts", "tokens", "schedules"].map((path) => [
    "GET",
    path,
  ]),
  ...FILES.flatMap((file) => [
    ...["", "/1", "/1/history", "/2/history", "?index=by_wage", "?index=by_pin&limit=1", "?limit=1"].map((end) => [
      "GET",
      `files/${file}/records${end}`,
    ]),
    ["GET", `query?from=${file}&column=count()`],
    ["GET", `printout?${asked({ format: "csv", query: JSON.stringify({ from: file, columns: ["count()"] }) })}`],
  ]),
  ...HIDDEN.flatMap((field) => [
    ["GET", `files/person/records?sort=${field}`],
    ["GET", `files/person/records?${asked({ where: `${field} is missing` })}`],
    ["GET", `query?${asked({ from: "person", column: `max(${field})` })}`],
    ["GET", `query?${asked({ column: "name", sort: field })}`],
    ["GET", `printout?${asked({ query: JSON.stringify({ columns: ["name", "count()"], across: field }) })}`],
    ["PUT", "reports/mine", { columns: ["name", field] }],
    ["GET", "reports/mine"],
    ["DELETE", "reports/mine"],
  ]),
  ...["wages", "phones", "listing"].map((name) => ["GET", `reports/${name}?format=text`]),
  ...["phones", "wages"].map((screen) => ["POST", "sittings", { screen }]),
  ...["subjects", "subjects?exceptions=true", "tracking", "signatures"].map((end) => ["GET", `studies/staff/${end}`]),
  ...["codebook?format=markdown", "files/person/keying", "export?format=r", "export?format=redcap"].map((path) => [
    "GET",
    path,
  ]),
  ...["standing", "signatures"].map((end) => ["GET", `files/person/records/1/${end}`]),
  ...["second-keying/check", "second-keying", "settlement", "queries"].map((end) => [
    "POST",
    `files/person/records/1/${end}`,
    { values: { hours: 40 }, question: "Why?" },
  ]),
  ...["studies/staff", "files/person/records/1"].map((path) => [
    "POST",
    `${path}/signatures`,
    { meaning: "Seen", password: "-" },
  ]),
  ["POST", "signatures/1/unlock", { reason: "Because" }],
  ["POST", "review", {}],
  ["POST", "queries/1", { action: "answer", text: "It is so" }],
  // A refusal is an answer too: of a rule, a unique index, or a reference from a hidden file.
  ...[{ hours: 1000 }, { pin: "zebra" }, { wage: "9001" }, { grade: "A" }, { id: 9 }, { phone: "1" }].flatMap(
    (values) => [
      ["PATCH", "files/person/records/1", values],
      ["POST", "transactions", { changes: [{ action: "update", file: "person", id: 2, version: 1, values }] }],
    ],
  ),
  ["POST", "files/person/records", { id: 7, pin: "zebra" }],
  ["POST", "files/person/records", { id: 8, hours: 3 }],
  ["POST", "files/diagnosis/records", { person: 1 }],
  ["PATCH", "files/grade/records/1", { code: "C" }],
  ["PATCH", "files/diagnosis/records/1", { what: "gout" }],
  ...["preview&mode=upsert", "rejects&mode=upsert", "mode=replace"].flatMap((how) =>
    ["id,hours\n1,1000\n2,1000\n", "id,wage\n1,9001\n", "id,phone\n1,2\n"].map((sheet) => [
      "POST",
      `files/person/imports?${how}`,
      sheet,
    ]),
  ),
  ...FILES.flatMap((file) => [1, 2].map((id) => ["DELETE", `files/${file}/records/${id}`])),
  ["POST", "submissions", { job: "raise" }],
  ["WORK"],
  ...["", "/1", "/1/printouts/0"].map((end) => ["GET", `submissions${end}`]),
  ...["cancel", "restart", "undo"].map((verb) => ["POST", `submissions/1/${verb}`]),
  ["POST", "schedules", { job: "raise", when: "0 0 1 1 *", zone: "UTC" }],
  ["DELETE", "schedules/1"],
  ["POST", "accounts", { name: "intruder", class: "admin" }],
  ["PATCH", "accounts/a-admin", { class: "nobody" }],
  ...["link", "revoke"].map((verb) => ["POST", `accounts/a-admin/${verb}`]),
  ["DELETE", "accounts/a-admin"],
  ...["plans", "changes"].map((step) => [
    "POST",
    `dictionary/${step}`,
    { kind: "field", file: "person", name: "wage", before: "decimal(9,2)", after: "decimal(3,0)", basis: "" },
  ]),
  ["POST", "tokens", {}],
  ["DELETE", "tokens/4"],
];

async function walk({ here, calls }, className) {
  const answers = [];
  for (const [method, path, body] of PROBES) {
    if (method === "WORK") await here.app.work({ untilIdle: true });
    const { status, text } = method === "WORK" ? {} : await calls[className](method, path, body);
    const timeless = text
      ?.replace(/\d{4}-\d\d-\d\dT[\d:.]+Z?|"run":"[^"]*"|"state":"[^"]{40,}"/g, "")
      .replaceAll(here.folder, "");
    answers.push(`${method} ${path} ${JSON.stringify(body)}: ${status} ${timeless}`);
  }
  return answers;
}

describe.each(ENGINES)("on %s", (engine) => {
  test("no route answers any class differently when only hidden values differ", { timeout: 180_000 }, async () => {
    const worlds = [await world(engine, true), await world(engine, false)];
    const { paths } = (await worlds[0].calls.admin("GET", "openapi.json")).body;
    const unwalked = Object.entries(paths).flatMap(([path, operations]) => {
      const pattern = new RegExp(
        `^${path
          .slice("/api/".length)
          .replace(/^files\/\w+/, "files/\\w+")
          .replace(/\{\w+\}/g, "[^/]+")}(\\?|$)`,
      );
      return Object.keys(operations)
        .filter(
          (method) =>
            method !== "parameters" &&
            !PROBES.some((probe) => probe[0] === method.toUpperCase() && pattern.test(probe[1])),
        )
        .map((method) => `${method} ${path}`);
    });
    expect(unwalked).toEqual([]);
    for (const className of ["nobody", "reader", "clerk"]) {
      const [one, other] = await Promise.all(worlds.map((each) => walk(each, className)));
      expect(one).toEqual(other);
      expect(one.filter((answer) => /: 5\d\d /.test(answer))).toEqual([]);
    }
    // The walk can tell: an administrator is answered differently.
    const [one, other] = await Promise.all(worlds.map(({ calls }) => calls.admin("GET", "files/person/records/1")));
    expect(one.text).not.toBe(other.text);
    for (const { here } of worlds) await here.expectSound();
  });

  test("a class does what it is given, and hidden values outlast its changes", async () => {
    const { here, calls } = await world(engine, true);
    const { clerk, reader, nobody } = calls;
    const { files, views, reports, menus, classes } = (await clerk("GET", "dictionary")).body;
    expect([files, files.person.fields, views, reports].map(Object.keys)).toEqual([
      ["grade", "person"],
      ["id", "name", "hours", "phone"],
      ["names"],
      ["phones"],
    ]);
    expect([menus.staff, classes]).toEqual([[{ file: "person" }, { job: "raise" }], undefined]);
    expect((await nobody("GET", "dictionary")).body.files).toEqual({});

    expect((await clerk("PATCH", "files/person/records/1", { phone: "123" })).body).toEqual({
      _id: 1,
      _version: 3,
      id: 1,
      name: "Ann",
      hours: 40,
      phone: "123",
    });
    expect(await here.app.file("person").get(1)).toMatchObject({ phone: "123", wage: "9001.00", pin: "zebra" });
    const refused = [
      await clerk("PATCH", "files/person/records/1", { name: "Nan" }),
      await clerk("PATCH", "files/grade/records/1", { code: "C" }),
      await reader("PATCH", "files/person/records/1", { phone: "1" }),
      await reader("POST", "files/person/records", { id: 5 }),
      await clerk("GET", "reports/wages"),
      await clerk("GET", "accounts"),
      await reader("POST", "sittings", { screen: "phones" }),
    ];
    expect(refused.map(({ status }) => status)).toEqual(Array(7).fill(403));
    expect((await clerk("POST", "sittings", { screen: "phones" })).text).toContain("123");
    const { changes } = (await reader("GET", "files/person/records/1/history")).body;
    expect([...new Set(changes.map(({ field }) => field))]).toEqual(["id", "name", "hours", "phone"]);

    const asClerk = here.app.as("someone", "program", "clerk");
    const roundabout = [
      () => asClerk.undo("last"),
      () => asClerk.dump("person", { asOf: 1 }).rows(),
      () => asClerk.backup(here.path("copy")),
      async () => asClerk.as("someone", "program", "admin"),
    ];
    for (const attempt of roundabout) expect((await refusal((async () => attempt())())).code).toBe("forbidden");
  });
});

test("check names what a class or a menu has wrong", async () => {
  const here = await officeOf("sqlite", { "dictionary.yaml": "files:\n  note: { fields: { words: text } }\n" });
  here.write(
    "dictionary.yaml",
    `${here.read("dictionary.yaml")}menus:\n  desk: [{ file: notes }, { job: tidy }]\nclasses:\n  clerk: { reports: [daily] }\n`,
  );
  expect((await here.app.check()).map(({ place, message }) => `${place.line} ${message}`)).toEqual([
    '4 there is no file "notes"',
    '6 there is no report "daily"',
    '4 there is no job "tidy"',
  ]);
});
