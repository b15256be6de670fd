// Inputs that lie just within a limit, in the shapes that would show work growing faster than the input does.
// Each is [the file's name, how many parts bring it to the edge, its text with so many parts].

const times = (count, part) => Array.from({ length: count }, (_, at) => part(at, at + 1)).join("");

export const DICTIONARY = `files:
  jar: { key: [jar_no], fields: { jar_no: integer, maker: text(12), price: "decimal(7,2)" } }
  sold: { fields: { jar_no: integer, price: "decimal(7,2)" } }
`;

const yaml = (count, text) => ["dictionary/more.yaml", count, text];
const elements = (count, line) => `elements:\n  e0: text(4)\n${times(count, line)}`;
const files = (count, line) => `files:\n  f0: { key: [a], fields: { a: integer } }\n${times(count, line)}`;

const DICTIONARIES = {
  elements: yaml(100_000, (n) => elements(n, (_, b) => `  e${b}: text(4)\n`)),
  "chained elements": yaml(100_000, (n) => elements(n, (a, b) => `  e${b}: e${a}\n`)),
  "a ring of elements": yaml(100_000, (n) => elements(n, (_, b) => `  e${b}: e${(b % n) + 1}\n`)),
  "unknown elements": yaml(100_000, (n) => elements(n, (_, b) => `  element${b}: elements${b}\n`)),
  "nested elements": yaml(20_000, (n) =>
    elements(n, (a, b) => `  e${b}: { type: text(4), children: { e${a}: { start: 1 } } }\n`),
  ),
  "elements within two others": yaml(10_000, (n) =>
    elements(
      n,
      (a, b) =>
        `  e${b}: { type: text(4), children: { e${a}: { start: 1 }${a ? `, e${a - 1}: { start: 1 }` : ""} } }\n`,
    ),
  ),
  "uses of one element": yaml(100_000, (n) => elements(n, (_, b) => `  e${b}: e0\n`)),
  "uses of one long codelist": yaml(
    20_000,
    (n) =>
      `codelists:\n  c:\n${times(n, (a) => `    K${a}: x\n`)}${elements(n, (_, b) => `  e${b}: { type: text(9), codes: c }\n`)}`,
  ),
  "chained files": yaml(15_000, (n) =>
    files(n, (a, b) => `  f${b}: { key: [a], fields: { a: { type: integer, references: f${a} } } }\n`),
  ),
  "unknown files": yaml(15_000, (n) =>
    files(n, (_, b) => `  file${b}: { fields: { a: { type: integer, references: files${b} } } }\n`),
  ),
  "repeating fields": yaml(100, (n) =>
    files(n, (_, b) => `  f${b}: { fields: { a: { type: integer, repeats: 999 } } }\n`),
  ),
  "fields of one file": yaml(100_000, (n) => `files:\n  f:\n    fields:\n${times(n, (a) => `      a${a}: integer\n`)}`),
  "chained formulas": yaml(
    40_000,
    (n) =>
      `files:\n  f:\n    fields:\n${times(n, (a, b) => `      a${a}: { type: integer, computed: a${b} }\n`)}      a${n}: integer\n`,
  ),
  "chained groups": yaml(
    30_000,
    (n) => `groups:\n  g0: {}\n${times(n, (a, b) => `  g${b}: { children: { g${a}: {} } }\n`)}`,
  ),
  "unknown attributes": yaml(100_000, (n) => `elements:\n  e:\n${times(n, (a) => `    type${a}: x\n`)}`),
  "faulty rules": yaml(
    50_000,
    (n) => `files:\n  f:\n    fields: { a: integer }\n    rules:\n${times(n, () => "      - wrong\n")}`,
  ),
  aliases: yaml(100_000, (n) => `elements:\n${times(n / 2, (a) => `  e${a}: &a${a} date\n  f${a}: *a${a}\n`)}`),
};

const report = (text) => ["long.rep", 49_000, (n) => `REPORT LONG\nFILE JAR\n${text(n)}`];
const DETAIL = "DETAIL\n     MAKER-----\nEND\n";
const procedure = (text) => ["long.rms", 49_000, (n) => `FILE JAR\n${text(n)}`];
const screen = (text) => ["long.trs", 49_000, (n) => `LONG JAR 1\nE JAR_NO\n${text(n)}END\n`];

const drawnLines = (count) => times(count, (a) => `     A${[" ", "-", " A", "(", ")", "$"][a % 6].repeat(9500)}X\n`);

const INSTRUCTIONS = {
  "a report's section": report((n) => `DETAIL\n${times(n, () => "     MAKER-------  ---PRICE\n")}END\n`),
  "a report's totals": report(
    (n) => `${DETAIL}${times(n / 4, () => "TOTAL EOF PRICE\nSUMMARY\n     ---PRICE\nEND\n")}`,
  ),
  "a report's one statement": report((n) => `SELECT :\n${times(n, () => "PRICE GT 1 OR :\n")}PRICE GT 1\n${DETAIL}`),
  "a report's unknown fields": report((n) => `DETAIL\n${times(n, (a) => `     MAKER${a}-------\n`)}END\n`),
  "a report's created fields": report(
    (n) => `CREATE C0/I 1\n${times(n, (a, b) => `CREATE C${b}/I C${a} + 1\n`)}${DETAIL}`,
  ),
  "a report's fields, each shown": report(
    (n) => `${times(n / 2, (a) => `CREATE C${a}X/I 1\n`)}DETAIL\n${times(n / 2, (a) => `     ---C${a}X\n`)}END\n`,
  ),
  "a report's links": report((n) => `${times(n, (a) => `LINK =L${a}_ FROM JAR KEY IS JAR_NO\n`)}${DETAIL}`),
  "reports in one file": report((n) => `${DETAIL}${times(n / 5, (a) => `REPORT R${a}\nFILE JAR\n${DETAIL}`)}`),
  "a procedure's statements": procedure((n) => `PROGRAM\n${times(n, () => "PRICE = PRICE + 1\n")}`),
  "a procedure's one paragraph": procedure((n) => `PROGRAM\n${times(n, () => "  PRICE = 1 ;\n")}  STOP\n`),
  "a procedure's labels": procedure((n) => `PROGRAM\n${times(n, (a, b) => `L${a}: GOTO L${b}\n`)}L${n}: STOP\n`),
  "a procedure's unknown labels": procedure((n) => `PROGRAM\n${times(n, (a) => `LABEL${a}: GOTO LABELS${a}\n`)}`),
  "a procedure's unknown fields": procedure(
    (n) => `LOCAL\n${times(n / 2, (a) => `LOCAL${a}/I\n`)}PROGRAM\n${times(n / 2, (a) => `LOCALS${a} = 1\n`)}`,
  ),
  "a procedure's arrays": procedure((n) => `LOCAL\n${times(n, (a) => `A${a}/I(1000000)\n`)}PROGRAM\nSTOP\n`),
  "a procedure's one declaration": procedure(
    (n) => `LOCAL\nA/I(50000) :\n${times(n, () => "1234 :\n")}1\nPROGRAM\nSTOP\n`,
  ),
  "long lines": [
    "long.rms",
    400,
    (n) => `FILE JAR\nPROGRAM\n${times(n, (a) => `STOP${" <'\"(-"[a % 6].repeat(19_000)}X\n`)}`,
  ],
  "a report's long lines": ["long.rep", 400, (n) => `FILE JAR\nDETAIL\n${drawnLines(n)}END\n`],
  "defined names": procedure(
    (n) => `${times(n / 2, (a) => `#define N${a} 1\n`)}PROGRAM\n${times(n / 2, (a) => `PRICE = N${a}\n`)}`,
  ),
  "a screen's fields": screen(
    (n) => `${times(n / 2, (a) => `V C${a}X/I 1\n`)}SCREEN\n${times(n / 2, (a) => `---C${a}X\n`)}`,
  ),
  "screens full of fields": screen((n) =>
    times(
      Math.ceil(n / 3100),
      (s) =>
        `${s ? `END\nS${s} JAR 1\nE JAR_NO\n` : ""}${times(1499, (a) => `V C${a}X/I 1\n`)}SCREEN\n${times(1499, (a) => `Word ---C${a}X\n`)}`,
    ),
  ),
  "a screen's long lines": ["long.trs", 400, (n) => `LONG JAR 1\nE JAR_NO\nSCREEN\n${drawnLines(n)}END\n`],
  "a screen's branches": screen(
    (n) =>
      `SCREEN\n---JAR_NO\n${times(n / 8, (a) => `END\nS${a} JAR 1\nE JAR_NO\nSCREEN\n---JAR_NO\nBRANCHES\nB S${a} SAME\nAgain\n`)}`,
  ),
  "a screen's lines of text": screen((n) => `SCREEN\n---JAR_NO\n${times(n, () => "Some  words\n")}`),
  "a screen's checks": screen((n) => `${times(n / 2, () => "C PRICE GT 1\nToo dear\n")}SCREEN\n---JAR_NO\n`),
  "screens in one file": screen(
    (n) => `SCREEN\n---JAR_NO\n${times(n / 5, (a) => `END\nS${a} JAR 1\nE JAR_NO\nSCREEN\n---JAR_NO\n`)}`,
  ),
  "a definition's fields": ["long.def", 49_000, (n) => `MAS 100\n${times(n, (a) => `F${a} I\n`)}`],
  "a tape's fields": ["long.tap", 49_000, (n) => `60000 1 ASCII\n${times(n, (a, b) => `F${a} ${b} 1 E\n`)}`],
  "a job's steps": ["long.acf", 49_000, (n) => times(n / 5, () => "MOVE\n  JAR\n  SOLD\n  CR\n  Y\n")],
  "a job that calls itself": ["self.acf", 3000, (n) => times(n, () => "COM SELF\n")],
};

const copybook = (count, text) => ["long.cpy", count, (n) => `01 R.\n${text(n)}`];
const schema = (items, sets) => `BEGIN DATA BASE B;\nITEMS:\n${items}SETS:\n${sets}END.\n`;
const set = (name, entry) => `NAME: ${name}, DETAIL; ENTRY: ${entry}; CAPACITY: 9;\n`;

const DEFINITIONS = {
  "a copybook's items": copybook(100_000, (n) => times(n, (a) => `05 F${a} PIC X.\n`)),
  "a copybook's items of one name": copybook(49_000, (n) => times(n, () => "05 F PIC X.\n")),
  "a copybook's fillers": copybook(100_000, (n) => `05 F PIC X.\n${times(n, () => "05 FILLER PIC X.\n")}`),
  "a copybook's redefinitions": copybook(
    100_000,
    (n) => `05 F PIC X.\n${times(n, (a) => `05 F${a} REDEFINES F PIC X.\n`)}`,
  ),
  "a copybook's types of record": copybook(2000, (n) =>
    times(n, (a) => `05 T${a}${a ? " REDEFINES T0" : ""}.\n${times(50, (b) => `10 F${b} PIC X.\n`)}`),
  ),
  "a copybook's counted tables": copybook(
    40_000,
    (n) => `05 N PIC 9.\n${times(n, (a) => `05 F${a} PIC X OCCURS 1 DEPENDING N.\n`)}`,
  ),
  "a copybook's records": copybook(30_000, (n) =>
    times(n, (a) => `05 F${a} PIC X.\n01 R${a}.\n`).concat("05 F PIC X.\n"),
  ),
  "a copybook's 16 MB pictures": copybook(5000, (n) => times(n, (a) => `05 F${a} PIC X(${16_000_000 + a}).\n`)),
  "a copybook's 16 MB records": copybook(5000, (n) =>
    times(n, (a) => `05 F PIC X(${16_000_000 + a}).\n01 R${a}.\n`).concat("05 F PIC X.\n"),
  ),
  "a copybook's continued lines": [
    "long.cpy",
    100_000,
    (n) => `       01 R PIC X VALUE "\n${times(n, () => '      -    "abcdefgh\n')}      -    "".\n`,
  ],
  "a copybook's condition names": copybook(
    100_000,
    (n) => `05 F PIC 9(6).\n${times(n, (a) => `88 C${a} VALUE ${a}.\n`)}`,
  ),
  "a schema's items": [
    "long.schema",
    100_000,
    (n) =>
      schema(
        times(n, (a) => `I${a}, X2;\n`),
        set("S", "I0"),
      ),
  ],
  "a schema's entry": [
    "long.schema",
    100_000,
    (n) =>
      schema(
        times(n, (a) => `I${a}, X2;\n`),
        set("S", `I0${times(n - 1, (_, b) => `,\nI${b}`)}`),
      ),
  ],
  "a schema's sets": [
    "long.schema",
    50_000,
    (n) =>
      schema(
        "I, X2;\n",
        times(n, (a) => set(`S${a}`, "I")),
      ),
  ],
  "a schema's unknown items": [
    "long.schema",
    30_000,
    (n) =>
      schema(
        times(n, (a) => `ITEM${a}, X2;\n`),
        times(n, (a) => set(`S${a}`, `ITEMS${a}`)),
      ),
  ],
  "a copybook's long line": copybook(8_000_000, (n) => `05 F${" ".repeat(n)}PIC X.\n`),
  "a schema's long line": ["long.schema", 8_000_000, (n) => schema(`I,${" ".repeat(n)}X2;\n`, set("S", "I"))],
  "a script's long line": ["long.ddm", 8_000_000, (n) => `ADD EL=E${" ".repeat(n)}/FORMAT=I\n`],
  "a script's codes": [
    "long.ddm",
    20_000,
    (n) => `ADD CT=C /TYPE=INTERNAL /FORMAT=A9\n${times(n, (a) => `MODIFY CT=C /ADD=("K${a}", "x", " ")\n`)}`,
  ],
  "a script's elements": ["long.ddm", 49_000, (n) => times(n, (a) => `ADD EL=E${a} /FORMAT=I\n`)],
  "a script's files": [
    "long.ddm",
    20_000,
    (n) => `ADD EL=E /FORMAT=I\n${times(n, (a) => `ADD FILE=F${a} /TYPE=MAS /FIELD=E\n`)}`,
  ],
};

const REDCAP =
  '"Variable / Field Name","Form Name","Field Type","Field Label","Choices, Calculations, OR Slider Labels"\nid,f0,text,Id,\n';
const odm = (definitions) =>
  `<ODM><Study OID="S"><MetaDataVersion OID="V">${definitions}</MetaDataVersion></Study></ODM>`;

const DATA = {
  "a sheet's columns": ["wide.csv", 16_000, (n) => `a${times(n, (a) => `,c${a}`)}\n1${",1".repeat(n)}\n`],
  "a sheet's columns of one name": ["wide.csv", 16_000, (n) => `a${",c".repeat(n)}\n1${",1".repeat(n)}\n`],
  "a sheet's unknown columns": ["jar.csv", 16_000, (n) => `jar_no${times(n, (a) => `,c${a}`)}\n1${",1".repeat(n)}\n`],
  "a cell of quotes": ["jar.csv", 15_000_000, (n) => `jar_no,maker\n1,"${'""'.repeat(n)}"\n`],
  "a cell of blanks": ["jar.csv", 30_000_000, (n) => `jar_no,price\n1,1${" ".repeat(n)}1\n`],
  "a cell of digits": ["jar.csv", 30_000_000, (n) => `jar_no,price\n1,${"1".repeat(n)}\n`],
  "a line's unknown keys": ["jar.jsonl", 400_000, (n) => `{"jar_no":1${times(n, (a) => `,"k${a}":1`)}}\n`],
  "REDCap's variables": [
    "trial.csv",
    20_000,
    (n) => REDCAP + times(n, (a) => `v${a},f${Math.floor(a / 100)},text,V,\n`),
  ],
  "REDCap's chained formulas": [
    "trial.csv",
    20_000,
    (n) => REDCAP + times(n, (a, b) => `v${b},f${Math.floor(a / 100)},calc,V,[v${a}] + 1\n`),
  ],
  "ODM's items": [
    "trial.xml",
    20_000,
    (n) =>
      odm(
        times(
          n / 100,
          (f) =>
            `<FormDef OID="F${f}" Name="f${f}"><ItemGroupRef ItemGroupOID="G${f}"/></FormDef><ItemGroupDef OID="G${f}" Name="g${f}">${times(100, (a) => `<ItemRef ItemOID="I${f * 100 + a}"/>`)}</ItemGroupDef>\n`,
        ) + times(n, (a) => `<ItemDef OID="I${a}" Name="i${a}" DataType="integer"/>\n`),
      ),
  ],
};

export const SHAPES = { ...DICTIONARIES, ...INSTRUCTIONS, ...DEFINITIONS, ...DATA };

/** The words of the command that reads a file of this name. */
export function commandFor(name) {
  if (name.startsWith("jar.")) return ["load", "jar", name];
  return /\.(cpy|schema|ddm|csv|xml)$/.test(name) ? ["import", name] : ["check"];
}
