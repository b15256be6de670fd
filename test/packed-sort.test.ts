import fc from "fast-check";
import { expect, test } from "vitest";
import { PackedSorter } from "../src/reports/sorting/packed-sort.ts";

const text = fc.oneof(
  fc.constantFrom("", "a", "A", "ab", "a\0", "é", "É", "ß", "SS", "~", "\x7f", "€", "😀", "\ud800", "x".repeat(251)),
  fc.constantFrom("x".repeat(252), "x".repeat(70_000), "long and alike 1", "Long and alike 2"),
  fc.string({ maxLength: 7 }),
);
const number = fc.oneof(
  fc.bigInt(-17n, 17n),
  fc.constantFrom(2n ** 31n, -(2n ** 31n), 2n ** 31n - 1n, 255n, 256n, -256n),
  fc.bigInt(-(10n ** 38n), 10n ** 38n),
);
const blob = fc.uint8Array({ maxLength: 3 }).map((bytes) => Buffer.from(bytes));
const keys = fc.array(fc.record({ slot: fc.nat(2), descending: fc.boolean() }), { maxLength: 3 });

function comparable(value) {
  return typeof value === "string" ? value.toUpperCase() : typeof value === "bigint" ? value : value.toString("latin1");
}

test("packed records come back whole, in the order of a stable sort, however many runs they take", () => {
  const isAlike = (records, order, bytesARun) => {
    const numbered = records.map((record, at) => [...record, BigInt(at)]);
    const sorter = new PackedSorter(order, [0, 1, 2, 3], bytesARun);
    for (const record of numbered) sorter.add(record);
    const found = [...sorter.pages(7)].flat();
    sorter.discard();
    const expected = numbered.toSorted((a, b) => {
      for (const { slot, descending } of order) {
        const [first, second] = [comparable(a[slot]), comparable(b[slot])];
        if (first !== second) return first < second === descending ? 1 : -1;
      }
      return 0;
    });
    expect(found).toEqual(expected);
  };
  const records = fc.array(fc.tuple(text, number, blob), { maxLength: 60, size: "max" });
  fc.assert(fc.property(records, keys, fc.constantFrom(1, 300, undefined), isAlike), { seed: 11, numRuns: 200 });
});
