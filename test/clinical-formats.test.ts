import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { init } from "dictum";
import { describe, expect, test } from "vitest";
import { founded, odm, redcapDictionary } from "./support/clinical.ts";
import { ENGINES, officeOf, refusal } from "./support/office.ts";
import { randomStream } from "./support/random.ts";
import { wants } from "./support/tools.ts";

const rscript = !process.env.CI && wants("R", "Rscript");
const hasHaven = rscript && spawnSync(rscript, ["-e", 'find.package("haven")']).status === 0;

const refs = (kind, ...oids) => oids.map((oid) => `<${kind}Ref ${kind}OID="${oid}" Mandatory="No"/>`).join("");
const check = (sign, value, strength = "Hard") =>
  `<RangeCheck Comparator="${sign}" SoftHard="${strength}"><CheckValue>${value}</CheckValue></RangeCheck>`;
const METADATA = `<MetaDataVersion OID="V"><Protocol>${refs("StudyEvent", "E")}</Protocol>
  <StudyEventDef OID="E" Name="Day 1" Repeating="No"><FormRef FormOID="F" Mandatory="Yes"/></StudyEventDef>
  <FormDef OID="F" Name="Exam" Repeating="No">${refs("ItemGroup", "G", "H")}</FormDef>
  <ItemGroupDef OID="G" Name="Body" Repeating="No">${refs("Item", "age", "onset")}
    <ItemRef ItemOID="months" MethodOID="M"/><ItemRef ItemOID="school" CollectionExceptionConditionOID="C"/></ItemGroupDef>
  <ItemGroupDef OID="H" Name="Doses" Repeating="Yes"><ItemRef ItemOID="mg" Mandatory="Yes"/></ItemGroupDef>
  <ItemDef OID="age" Name="age" DataType="integer">${check("LT", 120)}${check("GE", 5, "Soft")}</ItemDef>
  <ItemDef OID="onset" Name="onset" DataType="partialDate"/><ItemDef OID="months" Name="months" DataType="integer"/>
  <ItemDef OID="school" Name="school" DataType="text"/>
  <ItemDef OID="mg" Name="mg" DataType="float" Length="4" SignificantDigits="1"/>
  <ConditionDef OID="C"><FormalExpression Context="js">!(age &lt; 18 &amp;&amp; age != 0)</FormalExpression></ConditionDef>
  <MethodDef OID="M"><FormalExpression Context="js">age * 12</FormalExpression></MethodDef></MetaDataVersion>`;
const group = (oid, items) => `<ItemGroupData ItemGroupOID="${oid}">${items}</ItemGroupData>`;
const value = (oid, text) => `<ItemData ItemOID="${oid}" Value="${text}"/>`;
const subject = (key, ...groups) =>
  `\n<SubjectData SubjectKey="${key}"><AuditRecord ID="1"/><StudyEventData StudyEventOID="E"><FormData FormOID="F">${groups.join("")}</FormData></StudyEventData></SubjectData>`;
const STUDY = odm(
  METADATA,
  `${subject(
    "01",
    group(
      "G",
      `<ItemDataInteger ItemOID="age">9</ItemDataInteger>${value("onset", "2020-03")}${value("school", "É &amp; co")}`,
    ),
    group("H", value("mg", "2.5")),
    group("H", value("mg", "10")),
  )}<SubjectData SubjectKey="02"/>`,
);

const TRIAL = `
  files:
    person: { key: [no], fields: { no: integer, arm: { type: integer, label: 'Arm "é"', codes: { 1: Drug, 2: Placebo } } } }
    reading:
      fields:
        no: integer
        visit: integer
        weight_in_kilos: { type: "decimal(5,2)", missing_codes: { ND: Not done, UNK: Unknown } }
        weight_in_stones: float
        seen: date
        taken: timestamp
        clock: time
        fasting: boolean
        remark: { type: text, shown_when: not fasting }
  studies:
    trial:
      subject: no
      units: [person]
      encounters: { first: { when: visit = 1, units: { reading: 1 } } }
  `;
const READINGS = `no,visit,weight_in_kilos,weight_in_stones,seen,taken,clock,fasting,remark
2,1,70.10,0.1,1959-12-31,2024-02-29T13:05:09.25,23:59:59,false,Zoë <&>
1,1,UNK,0,,,,,
1,7,,-1e-30,2024-03-01,,,true,
`;
const trialOn = (engine) =>
  officeOf(engine, { "dictionary.yaml": TRIAL, "person.csv": "no,arm\n1,2\n2,\n", "reading.csv": READINGS });

function randomReadings(random, count) {
  const pick = (items) => items[random(items.length)];
  const day = () => new Date((random(60_000) - 30_000) * 86_400_000).toISOString().slice(0, 10);
  const clock = () => new Date(random(86_400) * 1000).toISOString().slice(11, 19);
  return Array.from({ length: count }, (_, at) => {
    const row = {
      weight_in_kilos: `${(random(199_999) - 99_999) / 100}`,
      weight_in_stones: (random(2 ** 30) / 7 - 1e6) * 10 ** (random(100) - 50),
      seen: day(),
      taken: `${day()}T${clock()}.${random(1000)}`,
      clock: clock(),
      remark: `${Array.from({ length: random(9) }, () => pick([..."a é😀\n\r\t\"'<&]>"])).join("")}.`,
    };
    return JSON.stringify({ no: at, visit: 1, ...Object.fromEntries(Object.entries(row).filter(() => random(5) > 0)) });
  }).join("\n");
}

describe.each(ENGINES)("on %s", (engine) => {
  test("ODM gives a file for each form and repeating group, with its checks and logic", async () => {
    const made = await founded(engine, { "study.xml": STUDY });
    expect(await made.dump("subject")).toEqual(["01", "02"]);
    expect(await made.dump("exam")).toEqual(["01,day_1,9,2020-03,108,É & co"]);
    expect(await made.dump("doses")).toEqual(["01,day_1,1,2.5", "01,day_1,2,10.0"]);
    expect(made.notes).toBe("study.xml: these are not carried over: AuditRecord (1).");
    const { message } = await refusal(made.load("exam", "subject_key,study_event,age\n02,day_1,120\n"));
    expect(message).toContain("at most 119");
    const { warnings } = await made.app.load(
      "exam",
      made.write("more.xml", odm(METADATA, subject("02", group("G", value("age", "40") + value("school", "x"))))),
    );
    expect(warnings).toMatchObject([{ field: "school", message: '"x" is given, but does not apply' }]);
  });

  test("random records come back from ODM and from XPT as they were", async () => {
    const made = await officeOf(engine, { "dictionary.yaml": TRIAL });
    await made.load("reading", randomReadings(randomStream(8).below, 150));
    const columns = ["no", "weight_in_kilos", "weight_in_stones", "seen", "taken", "clock", "remark"];
    const rowsOf = ({ app }) => app.query({ from: "reading", columns, sort: ["no"] }).rows();
    await made.app.export(made.path("out.xml"));
    await made.app.dump("reading").write(made.path("out.xpt"), "xpt8");
    for (const [name, written] of [
      ["trial.xml", "out.xml"],
      ["reading.xpt", "out.xpt"],
    ])
      expect(await rowsOf(await founded("sqlite", { [name]: readFileSync(made.path(written)) }))).toEqual(
        await rowsOf(made),
      );
  });
});

test("ODM out keeps missing codes and records that fit no encounter, each subject once", async () => {
  const made = await trialOn("sqlite");
  const { stdout } = await made.dictum("export", "trial");
  expect(stdout.match(/SubjectKey="\d"/g)).toEqual(['SubjectKey="1"', 'SubjectKey="2"']);
  const back = await founded("sqlite", { "trial.xml": stdout });
  expect((await back.dump("reading")).map((line) => line.split(",").slice(1, 5).join())).toEqual([
    "common,1,7,",
    "first,1,1,UNK",
    "first,2,1,70.10",
  ]);
  expect((await back.app.dictionary()).files.get("reading").fieldsByName.get("remark").shownWhen.source).toBe(
    "not fasting",
  );
});

test("an export is of the units alone, and shows in tracking", async () => {
  const made = await trialOn("sqlite");
  const exported = async () =>
    (await (await (await made.app.studies()).tracking()).rows()).map((row) => Boolean(row.last_export));
  expect((await refusal(made.app.export(made.path("out.csv")))).message).toMatch(
    /out.csv is no name for ODM.*--format/,
  );
  await made.app.export(made.path("out.csv"), { format: "redcap" });
  expect(await exported()).toEqual([false, false, false]);
  await made.app.export(made.path("sas"), { format: "xpt" });
  expect(readdirSync(made.path("sas"))).toEqual(["person.xpt", "reading.xpt"]);
  expect(made.warnings).toContain("person: arm: the labels of its codes are not carried over.");
  expect(await exported()).toEqual([true, true, true]);
});

test("ODM is read in its declared encoding, and a transactional file in order", async () => {
  const latin = Buffer.from(STUDY.replace("UTF-8", "windows-1252").replaceAll("\n", "\r\n"), "latin1");
  for (const content of [latin, Buffer.from(`\ufeff${STUDY}`, "utf16le")])
    expect(await (await founded("sqlite", { study: content })).dump("exam")).toEqual(["01,day_1,9,2020-03,108,É & co"]);
  const changes =
    subject("1", group("G", value("age", "9") + value("school", "A"))) + subject("1", group("G", value("age", "10")));
  expect(await (await founded("sqlite", { "s.xml": odm(METADATA, changes, "Transactional") })).dump("exam")).toEqual([
    "1,day_1,10,,120,A",
  ]);
});

test.each([
  ["entities", '<!DOCTYPE ODM [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><ODM>&b;</ODM>', /s.xml:1: it declares entities/],
  ["deep nesting", `<ODM>${"<a>".repeat(100_000)}`, /nested more than 64 deep/],
  ["an end too soon", STUDY.slice(0, -40), /s.xml:\d+: this is not well-formed XML/],
  ["another root", "<html/>", /its root is "html"/],
  ["version 2", '<ODM ODMVersion="2.0"/>', /ODM 2/],
  [
    "two values for one item",
    odm(METADATA, subject("1", group("G", value("age", "7") + value("age", "8")))),
    /age is both "7" and "8"/,
  ],
])("XML with %s is refused", async (_, content, message) => {
  expect((await refusal(founded("sqlite", { "s.xml": content }))).message).toMatch(message);
});

test("XPT says what it shortens and recodes, and keeps every digit", async () => {
  const made = await trialOn("sqlite");
  await made.app.dump("reading").write(made.path("reading.xpt"));
  expect(made.warnings).toEqual([
    "weight_in_kilos: its missing codes are written ND as .A, UNK as .B.",
    "weight_in_kilos: it is written as weight_i.",
    "weight_in_stones: it is written as weight_2.",
  ]);
  const bytes = readFileSync(made.path("reading.xpt"));
  // 1, 1, the special missing value .B, and eight zero bytes.
  expect(bytes.toString("hex")).toContain(`${"4110000000000000".repeat(2)}42${"00".repeat(15)}`);
  expect((await (await founded("sqlite", { "r.xpt": bytes })).dump("r"))[1]).toBe("1,1,.B,0,,,,,");
  const sound = await (await founded("sqlite", { "r.xpt": bytes })).dump("r");
  for (const added of ["\r\n\x1a", "\0".repeat(512 - (bytes.length % 512))]) {
    const transferred = await founded("sqlite", { "r.xpt": Buffer.concat([bytes, Buffer.from(added)]) });
    expect(await transferred.dump("r")).toEqual(sound);
  }
  expect((await refusal(founded("sqlite", { "r.xpt": bytes.subarray(0, -90) }))).message).toMatch(
    /ends in the middle of observation/,
  );

  await made.load("reading", `no,remark\n9007199254740993,${"x".repeat(201)}\n`);
  expect((await refusal(made.app.dump("reading").write(made.path("reading.xpt")))).message).toMatch(
    /remark .* 201 bytes.*xpt8/,
  );
  await made.app.query({ from: "reading", columns: ["no"] }).write(made.path("no.xpt"));
  await made.app.load("person", made.path("no.xpt"), { mode: "upsert" });
  expect(await made.dump("person")).toEqual(["1,2", "2,", "9007199254740993,"]);
});

test.skipIf(!hasHaven)("R reads what is written for it, and haven and Dictum read each other's XPT", async () => {
  const made = await trialOn("sqlite");
  await made.app.export(made.path("for r"), { format: "r" });
  for (const format of ["xpt", "xpt8"]) await made.app.dump("reading").write(made.path(`${format}.xpt`), format);
  const script = `source("for r/read.R")
    stopifnot(identical(as.character(person$arm), c("Placebo", NA)), attr(person$arm, "label") == 'Arm "\\u00e9"')
    stopifnot(sum(reading$weight_in_kilos, na.rm = TRUE) == 70.1, "UNK" %in% reading$weight_in_kilos_instead)
    stopifnot(min(reading$seen, na.rm = TRUE) == as.Date("1959-12-31"), "Zo\\u00eb <&>" %in% reading$remark)
    for (name in c("xpt.xpt", "xpt8.xpt")) {
      x <- haven::read_xpt(name)
      stopifnot(x[[3]][1] == 70.1, haven::na_tag(x[[3]][2]) == "b", x[[4]] == c(0.1, 0, -1e-30), x$remark[1] == "Zo\\u00eb <&>")
      stopifnot(format(x$seen[1]) == "1959-12-31", format(x$taken[1]) == "2024-02-29 13:05:09", as.numeric(x$clock[1]) == 86399)
    }
    stopifnot(names(x)[4] == "weight_in_stones")
    y <- data.frame(a_long_name = c(1.5, NA), day = as.Date(c("2001-02-03", NA)), word = c("", "z"))
    attr(y$day, "label") <- strrep("long ", 12)
    haven::write_xpt(y, "theirs.xpt", version = 8)`;
  execFileSync(rscript, [made.write("check.R", script)], { cwd: made.folder });
  const theirs = await founded("sqlite", { "t.xpt": readFileSync(made.path("theirs.xpt")) });
  expect(await theirs.text(theirs.app.dump("t"))).toBe("a_long_name,day,word\n1.5,2001-02-03,\n,,z\n");
  expect((await theirs.app.dictionary()).files.get("t").fields[1].label).toBe("long ".repeat(12).trim());
});

test("a damaged source gives a sound dictionary or a refusal, and never a crash", async () => {
  const [trial, random] = [await trialOn("sqlite"), randomStream(21).below];
  await trial.app.dump("reading").write(trial.path("r.xpt"), "xpt8");
  const redcap = redcapDictionary(
    ["n", { validation: "integer", min: "1", max: "9", shown: "[k(1)] = '1' or [d] <> ''" }],
    ["k", { type: "checkbox", choices: "1, A | 2, B" }],
    ["d", { form: "more", validation: "date_ymd" }],
    ["c", { type: "calc", choices: "if([n] > 2, round(datediff([d], '2020-01-01', 'd') / [n], 1), sqrt(-[n]^2))" }],
  );
  const data =
    "id,redcap_event_name,redcap_repeat_instrument,redcap_repeat_instance,n,k___1,d\n1,a_arm_1,,,3,1,\n1,a_arm_1,more,1,,,2020-02-02\n";
  const damaged = (content) => {
    const bytes = Buffer.from(content);
    for (let count = 1 + random(3); count > 0; count--) bytes[random(bytes.length)] = bytes[random(bytes.length)];
    return bytes;
  };
  const sources = [
    ["s.xml", STUDY],
    ["r.xpt", readFileSync(trial.path("r.xpt"))],
    ["p.csv", redcap, data],
  ];
  const outcomes = new Set();
  for (let run = 0; run < Number(process.env.RUNS ?? 120); run++) {
    const [name, source, records] = sources[run % sources.length];
    const [from, other] = [
      trial.write(`in/${name}`, damaged(source)),
      records && trial.write("in/d.csv", damaged(records)),
    ];
    const outcome = await init(trial.path(`out/${run}`), { from, data: other, onWarning() {} }).then(
      () => "made",
      (error) =>
        error.name === "DictumError" && !error.message.includes("dictionary.yaml") && error.code !== "bad-dictionary"
          ? "refused"
          : `${name}: ${error.stack}`,
    );
    outcomes.add(outcome);
  }
  expect([...outcomes].sort()).toEqual(["made", "refused"]);
});
