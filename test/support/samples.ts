// A small sound file for each reader, and a way of using it that gives what was made of it.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { convert, DictumError, open } from "dictum";
import { odm, redcapDictionary } from "./clinical.ts";
import { officeOf, ROOT } from "./office.ts";

const DICTIONARY = `codelists:
  kinds: { J: Jam, H: Honey, C: Crème }
elements:
  money: &money { type: "decimal(7,2)", mask: "ZZ,ZZ9.99" }
  price: *money
files:
  jar:
    key: [jar_no]
    fields:
      jar_no: integer
      maker: { type: text(12), required: true }
      kind: { type: text(1), codes: kinds, default: J }
      filled: date
      price: { element: money, range: [0, 900] }
      taxed: { type: decimal(9,2), computed: "round(price * 1.2, 2)" }
    indexes: { by_maker: [maker, filled desc] }
    rules:
      - { must: "price > 0 or kind in ('C', 'H')", message: Jam is never free }
  sold:
    fields: { jar_no: { type: integer, references: jar }, price: money }
`;
const JARS = 'jar_no,maker,kind,filled,price\n1,Zoë,J,2024-03-31,4.50\n2,"Hill, A",H,2024-01-02,12.00\n';

export const pantry = () => officeOf("sqlite", { "dictionary.yaml": DICTIONARY, "jar.csv": JARS });

/** It is in the folder only while it is used, so that `check` has no other to read. */
async function using(here, name, content, work) {
  try {
    return await work(here.write(name, content));
  } finally {
    if (name === "dictionary.yaml") here.write(name, DICTIONARY);
    else rmSync(here.path(name));
  }
}

async function checked({ app }) {
  const problems = await app.check();
  if (problems.length > 0) throw new DictumError(problems);
}

/** Gives the records, and then puts the file back as it was. */
async function changing(here, file, work) {
  const { transaction } = await work();
  const records = await here.dump(file);
  if (transaction) await here.app.undo(transaction);
  return records;
}

/** Gives the YAML that some work adds to an empty folder. */
async function defining(here, work) {
  const folder = join(here.write(".fresh/dictionary.yaml", ""), "..");
  const app = await open(folder, { onWarning: (warning) => here.warnings.push(warning) });
  try {
    const done = await work(app);
    return (done.written ?? done).map((path) => readFileSync(join(folder, path), "utf8")).join("");
  } finally {
    await app.close();
    rmSync(folder, { recursive: true });
  }
}

const loading = (here, path) => changing(here, "jar", () => here.app.load("jar", path, { mode: "replace" }));
const importing = (here, path) => defining(here, (app) => app.import(path));
const afterCheck = (work) => (here, path) => checked(here).then(() => work(here, path));
const generating = afterCheck(({ app }) => app.generate("json-schema"));

const TEXTS = {
  "dictionary.yaml": [DICTIONARY, generating],
  "jars.csv": [`Pantry\n\n${JARS}Total,,,,16.50\n`, loading],
  "new.csv": [`Pantry\n\n${JARS}Total,,,,16.50\n`, importing],
  "jars.jsonl": [
    '{"jar_no":1,"maker":"Zo\\u00eb","price":4.5}\n{"jar_no":2,"maker":"Léa","filled":"2024-01-02"}\n',
    loading,
  ],
  "crate.def": [
    `* Crates, café size
#define WIDE 12
MAS 100
LOT X999 KEY1
PACKED DA DKEY2
OWNER A12 "Propriétaire"
#if WIDE GT 10
WEIGHT D2
#endif
SELECT LOT GT 0
`,
    generating,
  ],
  "raise.rms": [
    `FILE JAR
LOCAL
STEP/I(3) 1 2 3
N/I 1
PROGRAM
GOSUB NAME
IF KIND EQ 'J' AND PRICE BET 1 AND 9 THEN PRICE = PRICE * 2 + STEP(N) ;
  ELSE PRICE = ( PRICE + 1.00 ) / 2 END ! A remark
STOP
NAME: MAKER = 'René' ; RET
`,
    afterCheck((here) => changing(here, "jar", () => here.app.maint("raise"))),
  ],
  "stock.rep": [
    `REPORT STOCK
FILE JAR
CREATE TWICE/D2 PRICE * 2
SELECT PRICE GT 1
HEADING
CE   Réserve
END
DETAIL
     MAKER-------  ---PRICE  ---TWICE
END
TOTAL EOF PRICE
SUMMARY
     In all        ---PRICE
END
*!XML! MAKER(desc="Qui l'a faite" twice?=0) PRICE
*!XMLTOTAL! EOF PRICE/MAX
`,
    afterCheck(async (here) => [
      await here.text(here.app.report("stock"), "text"),
      (await here.text(here.app.report("stock"), "xml")).replace(/^.*repinfo.*$/gm, ""),
    ]),
  ],
  "jars.trs": [
    `JARS JAR 1 INSERT DELETE
E JAR_NO
E MAKER
E PRICE
V TWICE/D2 PRICE * 2
C PRICE GT 500
Trop élevé
SCREEN
CE Réserve
Number: ---JAR_NO  Maker: MAKER-------
Price:  ---PRICE   Twice: ---TWICE
END
`,
    afterCheck(async ({ app }) => ({ ...(await app.openScreen("jars")), state: undefined })),
  ],
  "sell.acf": [
    "* Sells them\nDISPLAY Départ\nMOVE\n  JAR\n  SOLD\n  CR\n  Y\n",
    afterCheck(({ app }) => app.whereUsed("sold")),
  ],
  "sell.mov": [
    "FILE JAR\nOUTPUT SOLD\n",
    afterCheck((here) => changing(here, "sold", () => here.app.move("sell.mov"))),
  ],
  "jars.tap": [
    "* Étiquettes\n20 1 ASCII\nSELECT 1 J\nJAR_NO 2 3 EN\nMAKER 5 10 E\nPRICE 15 6 EN2\n",
    afterCheck((here, layout) =>
      changing(here, "jar", () => here.app.load("jar", here.write(".in", "J007Ivy       000125\n"), { layout })),
    ),
  ],
  "study.com": [
    "FILE JAR\nSELECT PRICE GT 5 S:DEAR\nCREATE TWICE/D2 PRICE * 2\nMARGINAL KIND\nTABLE DEAR\nPRICE TWICE/AV\nCR\n",
    async ({ app }) => (await app.analyze("study.com")).printed,
  ],
  "shelf.ddm": [
    `ADD CT=WOODS /TYPE=INTERNAL /FORMAT=A2 /ADD=("CH", "Chêne", " ")
ADD EL=WOOD /FORMAT=A2 /CODE=WOODS /DESCR="What it is " \\
  "made of"
ADD EL=SLOT /FORMAT=I /VALIDATE="BET 1 AND 9"
ADD FILE=SHELF /TYPE=MAS /FIELD=(SLOT /KEY1) /FIELD=WOOD /INDEX=(1 'By wood' WOOD)
`,
    importing,
  ],
  "hives.schema": [
    `$CONTROL NOLIST
BEGIN DATA BASE HIVES; << Près du bois >>
PASSWORDS: 3 WAX;
ITEMS: HIVE, U4; YIELD, 2 J2 (3/3); SEEN, Z8;
SETS: NAME: HIVES, MANUAL; ENTRY: HIVE(1); CAPACITY: 31;
NAME: VISITS, DETAIL (3/); ENTRY: HIVE(!HIVES(SEEN)), SEEN, YIELD; CAPACITY: 90;
END.
`,
    importing,
  ],
  "policy.cpy": [readFileSync(join(ROOT, "examples/legacy/policy.cpy"), "utf8"), importing],
  "lids.dbm": [
    `CREATE ELEMENT|LID|Couvercle étanche|U|4|!|CREATE ELEMENT|COST||P+|8|2|!|CREATE FILE|LIDS||KSAM|!|ADD FILE|LIDS|P|LID||Y|Y|N|!|COST||N|!|]|SHOW FILE|LIDS|!`.replaceAll(
      "|",
      "\n",
    ),
    (here, path) => {
      const lines = readFileSync(path, "utf8").split("\n");
      const [read, peek, quiet] = [async () => lines.shift(), () => lines[0], () => undefined];
      return defining(here, (app) => app.dbm({ place: { path }, read, peek, print: quiet, tell: quiet }));
    },
  ],
  "trial.csv": [
    redcapDictionary(
      ["mood", { type: "radio", choices: "0, Mal | 1, Très bien" }],
      ["pain", { type: "checkbox", choices: "-99, Nowhere | A, Arm", shown: "[mood] = '0' or ([mood] <> '')" }],
      ["pulse", { form: "vitals", validation: "integer", min: "30", required: "y" }],
      ["twice", { type: "calc", choices: "if([pain(A)] = 1, round([pulse] * 2, 0), sum([pulse], 1))" }],
    ),
    importing,
  ],
  "trial.xml": [
    odm(
      `<MetaDataVersion OID="V"><Protocol><StudyEventRef StudyEventOID="E"/></Protocol>
<StudyEventDef OID="E" Name="start" Repeating="No"><FormRef FormOID="F"/></StudyEventDef>
<FormDef OID="F" Name="vitals" Repeating="No"><ItemGroupRef ItemGroupOID="G"/></FormDef>
<ItemGroupDef OID="G" Name="vitals" Repeating="No"><ItemRef ItemOID="P" Mandatory="Yes"/><ItemRef ItemOID="M"/></ItemGroupDef>
<ItemDef OID="P" Name="pulse" DataType="float" Length="4" SignificantDigits="1">
<RangeCheck Comparator="GE" SoftHard="Hard"><CheckValue>30</CheckValue></RangeCheck></ItemDef>
<ItemDef OID="M" Name="mood" DataType="text" Length="1"><CodeListRef CodeListOID="C"/></ItemDef>
<CodeList OID="C" Name="moods" DataType="text"><CodeListItem CodedValue="G">
<Decode><TranslatedText>Très bien</TranslatedText></Decode></CodeListItem></CodeList></MetaDataVersion>`,
      `<SubjectData SubjectKey="1"><StudyEventData StudyEventOID="E"><FormData FormOID="F">
<ItemGroupData ItemGroupOID="G"><ItemData ItemOID="P" Value="61.5"/><ItemData ItemOID="M" Value="G"/></ItemGroupData>
</FormData></StudyEventData></SubjectData>`,
    ),
    importing,
  ],
};

const written = (format) => async (here) => {
  await here.app.dump("jar").write(here.path(".out"), format);
  return readFileSync(here.path(".out"));
};

const BYTES = {
  "jars.xlsx": [written("xlsx"), importing],
  "jars.xpt": [written("xpt"), importing],
  "policy.dat": [
    () => readFileSync(join(ROOT, "examples/legacy/policy.dat")),
    (here, path) => convert(join(ROOT, "examples/legacy/policy.cpy"), path, here.path(".out"), { onWarning() {} }),
  ],
};

const sample = (name, use) => ({ name, use: (here, content) => using(here, name, content, (path) => use(here, path)) });

export const TEXT_SAMPLES = Object.entries(TEXTS).map(([name, [text, use]]) => ({ ...sample(name, use), text }));
export const BYTE_SAMPLES = Object.entries(BYTES).map(([name, [bytesIn, use]]) => ({ ...sample(name, use), bytesIn }));
