// Currencies, decimal commas and spanned records: read, and written again.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { converted, dumped, founded, hex } from "./support/copybooks.ts";
import { office, refusal } from "./support/office.ts";
import { randomStream } from "./support/random.ts";
import { needs } from "./support/tools.ts";

const cobc = needs("GnuCOBOL", "cobc");
const LINES = { encoding: "utf-8", recordFormat: "lines" } as const;

/** From values alone, so that no kept bytes can stand in for the writer. */
async function written(at, copybook, csv, options = {}) {
  await founded(at, copybook, "", { recordFormat: "lines", ...options });
  await at.app.load("rec", at.write("values.csv", csv));
  return dumped(at);
}

test.skipIf(!cobc)("another currency and a decimal comma are written and read as GnuCOBOL edits them", async () => {
  const at = await office("sqlite");
  const names = 'SPECIAL-NAMES. CURRENCY SIGN IS "F" DECIMAL-POINT IS COMMA.';
  const pictures = ["FF.FFF.FF9,99-", "F**.**9,99CR", "ZZ.ZZ9", "-Z(4)9,999", "FFF.FFF,FF", "+9(5),9"];
  const entries = pictures.map((picture, place) => `05 N${place} PIC ${picture}.`);
  const rows = [
    ["-12345.67", "-1234.50", "12345", "-1.250", "1000.05", "-12.5"],
    ["0.05", "7.00", "7", "12345.678", "0.00", "0.0"],
  ];
  const moves = rows.map(
    (row) => `${row.map((value, place) => `MOVE ${value.replace(".", ",")} TO N${place}`).join("\n")}\nDISPLAY R.`,
  );
  const program = [
    "IDENTIFICATION DIVISION. PROGRAM-ID. P.\nENVIRONMENT DIVISION. CONFIGURATION SECTION.",
    names,
    "DATA DIVISION. WORKING-STORAGE SECTION.\n01 R.",
    ...entries,
    "PROCEDURE DIVISION.",
    ...moves,
  ].join("\n");
  execFileSync(cobc, ["-x", "-free", at.write("p.cob", `${program}\n`), "-o", at.path("p")]);
  const shown = execFileSync(at.path("p"));
  expect(await converted(at, program, shown, LINES)).toEqual(rows.map(String));
  const csv = `N0,N1,N2,N3,N4,N5\n${rows.join("\n")}\n`;
  expect(`${await written(at, [names, ...entries].join("\n"), csv)}`).toBe(`${shown}`);
  expect(await at.app.generate("cobol", "rec")).toMatch(/"F" WITH PICTURE SYMBOL "\$"\n.*DECIMAL-POINT IS COMMA/);
});

test("a currency may be several bytes, or last, and pictures that read two ways follow the others", async () => {
  const cases = [
    ["05 A PIC £££9.99. 05 B PIC £ZZ.", "5.00,0", "  £5.00    \n"],
    ['CURRENCY "EUR " PICTURE SYMBOL "U". 05 A PIC UUU9.99. 05 B PIC U**.', "5.00,0", "  EUR 5.00******\n"],
    ["05 A PIC ZZ9,99€. 05 B PIC Z.ZZ9.", "5.00,1234", "  5,00€1.234\n"],
    ["05 A PIC S9,99. 88 HALF VALUE 0,5. 05 B PIC 9.", "-1.25,1", "1,2u1\n"],
    ["05 A PIC 9,9. 05 B PIC 9.9.", "1.5,2.5", "1,52.5\n"],
  ];
  for (const [copybook, values, text] of cases) {
    const at = await office("sqlite");
    expect(`${await written(at, copybook, `A,B\n${values}\n`)}`, copybook).toBe(text);
    expect(await converted(at, copybook, text, LINES), copybook).toEqual([values]);
  }
  const at = await office("sqlite");
  expect(await converted(at, "05 A PIC £9.", hex("5BF7"), { encoding: "cp285" })).toEqual(["7"]);
  for (const [copybook, data, told] of [
    ['CURRENCY SIGN IS "Z". 05 A PIC ZZ9.', "", 'in.cpy:1: "Z" cannot stand for a currency'],
    ['CURRENCY SIGN IS X"9F". 05 A PIC ZZ9.', "", "not text in quotes"],
    ["DECIMAL-POINT IS COMMA.\n05 A PIC Z9.99.", "", "in.cpy:2: Z9.99 has a decimal point"],
    ["05 A PIC ££9.", " ¥5\n", "not a number as the picture shows one"],
  ])
    expect((await refusal(converted(at, copybook, data, LINES))).message).toContain(told);
});

/** As the operating system does it: each block is filled, and the record that does not fit goes on in the next. */
function spanned(records, blockSize) {
  const word = (length, part) => Buffer.from([(length + 4) >> 8, (length + 4) & 255, part, 0]);
  const blocks = [Buffer.alloc(0)];
  for (const record of records) {
    for (let at = 0; at < record.length; ) {
      if (blockSize - blocks.at(-1).length < 9) blocks.push(Buffer.alloc(0));
      const piece = record.subarray(at, at + blockSize - blocks.at(-1).length - 8);
      const part = (at > 0 ? 2 : 0) + (at + piece.length < record.length ? 1 : 0);
      blocks.push(Buffer.concat([blocks.pop(), word(piece.length, part), piece]));
      at += piece.length;
    }
  }
  return Buffer.concat(blocks.flatMap((block) => [word(block.length, 0), block]));
}

test("spanned records are found and joined, across pages too, and come back as they were cut", async () => {
  const random = randomStream(1);
  for (const [width, count, blockSize] of [
    [20, 30, 31],
    [40_000, 9, 27_998],
  ]) {
    const at = await office("sqlite");
    const texts = Array.from({ length: count }, (_, place) => "ABC"[place % 3].repeat(1 + random.below(width)));
    const records = texts.map((text, place) => Buffer.from(`${place % 10}${text.padEnd(width)}`));
    const [copybook, data] = [`05 N PIC 9. 05 T PIC X(${width}).`, spanned(records, blockSize)];
    expect(await converted(at, copybook, data)).toEqual(texts.map((text, place) => `${place % 10},${text}`));
    await founded(at, copybook, data, { recordFormat: "rdw" });
    expect((await dumped(at)).equals(data)).toBe(true);
    await at.app.file("rec").insert({ N: 5, T: "New" });
    expect((await converted(at, copybook, await dumped(at))).at(-1)).toBe("5,New");
  }
});

test("a broken span is told by its place, and a rejected record is whole", async () => {
  const at = await office("sqlite");
  const [copybook, options] = ["05 N PIC 999.", { encoding: "cp037", recordFormat: "spanned" }];
  const [first, last] = ["000A0000 00060100 F1F2", "00090000 00050200 F3"];
  for (const [bytes, told] of Object.entries({
    [last]: "record 1 at byte 4: the bytes 00 05 02 00 go on with a record that has not begun",
    [first + first]: "at byte 14: the bytes 00 06 01 00 begin a record before this one has ended",
    [first + last + first]: "record 2 at byte 19: the file ends before this record does",
    "000A0000 00070000 F1F2F3": "runs past the end of its block",
  }))
    expect((await refusal(converted(at, copybook, hex(bytes), options))).message).toContain(told);
  const blocked = converted(at, copybook, hex(first + last), { ...options, recordFormat: "blocked" });
  expect((await refusal(blocked)).message).toContain("--record-format spanned");
  const data = hex(`${first} 00090000 00050200 5C ${first} ${last}`);
  expect(await converted(at, copybook, data, { ...options, rejects: at.path("bad") })).toEqual(["123"]);
  expect(readFileSync(at.path("bad"))).toEqual(hex("000B0000 00070000 F1F25C"));
});
