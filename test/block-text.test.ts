import fc from "fast-check";
import { expect, test } from "vitest";
import { bucketOf, imageOf } from "../src/records/journal/block.ts";
import { blockIn } from "../src/records/journal/block-text.ts";
import { writeBlocks } from "../src/records/journal/block-writing.ts";
import { INTEGER, readType, TEXT } from "../src/values/index.ts";

const text = fc.oneof(fc.constantFrom("", "null", "],[", "12.50", ",", "é"), fc.string({ maxLength: 3 }));
const image = fc.option(fc.array(fc.option(text), { maxLength: 3 }));
const block = fc.record({
  action: fc.constant("update"),
  fields: fc.array(fc.nat(9)),
  entries: fc.array(fc.tuple(fc.maxSafeNat(), fc.nat(3), image, image), { maxLength: 3 }),
});

test("a block is read as JSON.parse reads it, and one that is cut short is refused", () => {
  const isAlike = (given, cut) => {
    const written = JSON.stringify(given);
    expect(blockIn(written)).toEqual(JSON.parse(written));
    expect(() => blockIn(written.slice(0, cut % written.length))).toThrow(SyntaxError);
  };
  fc.assert(fc.property(block, fc.nat(), isAlike), { seed: 7, numRuns: 2000 });
});

const small = (most) => fc.oneof(fc.bigInt(-120n, 120n), fc.bigInt(-(2n ** 31n), 2n ** 31n), fc.bigInt(-most, most));
const named = ([id, version, before, after]) => ({ id, version, before, after });
const COLUMNS = [
  [TEXT, fc.oneof(text, fc.constantFrom('"', "\\", "\n", "\x7f", "😀", "x".repeat(100), "é".repeat(70_000)))],
  [INTEGER, small(2n ** 62n)],
  [readType("decimal(11,2)"), small(10n ** 10n)],
  [readType("decimal(38,37)"), small(10n ** 37n)],
  [readType("boolean"), fc.boolean()],
  [readType("float"), fc.double({ noNaN: true, noDefaultInfinity: true })],
  [readType("blob"), fc.uint8Array({ maxLength: 5 })],
];

test("blocks are written as JSON.stringify writes their images, each with one bucket's entries", () => {
  const fields = COLUMNS.map(([type], slot) => ({ slot, type }));
  const row = fc.option(fc.tuple(...COLUMNS.map(([, value]) => fc.option(value))));
  const id = fc.oneof(fc.nat(600), fc.maxSafeNat());
  const head = { action: "update", fields: [1, 2], key: [1] };
  const isAlike = (entries) => {
    const images = entries.map(([id, version, ...rows]) => [
      id,
      version,
      ...rows.map((row) => row && imageOf(fields, row)),
    ]);
    const expected = [...new Set(images.map(([id]) => bucketOf(id)))].map((bucket) => ({
      bucket,
      changes: JSON.stringify({ ...head, entries: images.filter(([id]) => bucketOf(id) === bucket) }),
    }));
    expect(writeBlocks(head, fields, entries.map(named))).toEqual(expected);
  };
  fc.assert(fc.property(fc.array(fc.tuple(id, id, row, row), { maxLength: 3 }), isAlike), { seed: 7, numRuns: 400 });
});

test("long values go on in another block", () => {
  const entries = [1, 2, 3].map((id) => [id, 1, null, ["x".repeat(600_000)]]);
  const blocks = writeBlocks({ action: "insert", fields: [1], key: [] }, [{ slot: 0, type: TEXT }], entries.map(named));
  expect(blocks.map(({ changes }) => blockIn(changes).entries)).toEqual([entries.slice(0, 2), entries.slice(2)]);
});
