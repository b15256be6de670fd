import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { LIMITS } from "../src/values/index.ts";
import { finished, office, ROOT } from "./support/office.ts";
import { pantry } from "./support/samples.ts";
import { workbook } from "./support/workbook.ts";

test("docs/limits.md states every limit as it is", () => {
  const rows = readFileSync(join(ROOT, "docs/limits.md"), "utf8").matchAll(/\| ([\d,]+)( MB)? \| `(\w+)` \|$/gm);
  const stated = [...rows].map(([, most, unit, name]) => [name, most.replaceAll(",", "") * (unit ? 2 ** 20 : 1)]);
  expect(Object.fromEntries(stated)).toEqual(LIMITS);
});

const times = (count, line) => Array.from({ length: count }, (_, at) => line(at, at + 1)).join("");
const sheet = (rows) => `<sheet><row><c t="str"><v>maker</v></c><c t="str"><v>jar_no</v></c></row>${rows}</sheet>`;

const EXCESSES = [
  ["long.csv", `jar_no,maker\n"${"x".repeat(LIMITS.row + 1)}`, "long.csv:2: this row is over 32 MB long"],
  ["wide.csv", `jar_no,maker\n${",".repeat(LIMITS.row - 9)}\n`, "wide.csv:2: this row has over 16,384 cells"],
  ["long.jsonl", `\n${"x".repeat(LIMITS.row + 1)}`, "long.jsonl:2: this line is over 32 MB long"],
  ["deep.jsonl", `{"maker":${"[".repeat(100_000)}`, "nested more than 64 deep"],
  ["many.jsonl", `{"maker":[${"{},".repeat(LIMITS.jsonValues + 1)}1]}`, "over 1,000,000 values"],
  ["packed.xlsx", workbook(sheet(" ".repeat(LIMITS.zipUnchecked))), "over 200 times its size"],
  [
    "shared.xlsx",
    workbook(sheet(`<row>${'<c t="s"><v>0</v></c>'.repeat(300)}</row>`.repeat(99)), ["x".repeat(99_000)]),
    "over 200 times its size",
  ],
  ["deep.xlsx", workbook("<a>".repeat(100_000)), "nested more than 64 deep"],
  ["entity.xlsx", workbook(`<!DOCTYPE sheet [<!ENTITY e "x">]>${sheet("&e;")}`), "undefined entity"],
  ["entity.xml", '<!DOCTYPE ODM [<!ENTITY e "x">]>\n<ODM>&e;</ODM>', "declares entities"],
  ["self.cpy", "COPY SELF.\n", "self.cpy:1: SELF copies itself"],
  ["key.ddm", "ADD EL=A /FORMAT=I\nADD FILE=F /FIELD=(A /KEY999999999)", "key.ddm:2: KEY999999999"],
  ["open.ddm", `ADD CT=C /ADD=(${'"a", '.repeat(99)}`, "open.ddm:1: cannot read"],
  ["dictionary/long.yaml", `title: ${"x".repeat(LIMITS.source)}`, "long.yaml: this is over 8 MB long"],
  ["dictionary/deep.yaml", `\n${"a: ".repeat(9000)}`, "deep.yaml:2: this is nested more than 40 deep"],
  ["dictionary/ring.yaml", "files: &a { x: *a }", "inside its own anchor"],
  [
    "dictionary/twice.yaml",
    `a0: &a0 [x]\n${times(30, (a, b) => `a${b}: &a${b} [*a${a}, *a${a}]\n`)}`,
    "with its aliases",
  ],
  ["twice.rms", times(40, (a, b) => `#define A${b} A${a} A${a}\n`), "twice.rms:13: with its names replaced"],
  ["deep.rms", `FILE JAR\nPROGRAM\nPRICE = ${"( ".repeat(9000)}`, "deep.rms:3: an expression has at most 400"],
];

test("what is over a limit is refused, within a small heap", async () => {
  const here = await pantry();
  for (const [name, content] of EXCESSES) here.write(`.over/${name}`, content);
  here.env.NODE_OPTIONS = "--max-old-space-size=256";
  const { stdout, stderr } = await finished(here.program("refusals.mjs", ...EXCESSES.map(([name]) => name)));
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toEqual(EXCESSES.map(([, , told]) => expect.stringContaining(told)));
});

test("elements may be built on each other to any depth, and each use is traced to the first", async () => {
  const depth = 3000;
  // The deepest comes first, so none is met before those that lead to it.
  const chain = times(depth, (a, b) => `  e${a}: e${b}\n  p${a}: { type: text(4), children: { p${b}: {} } }\n`);
  const here = await office("sqlite");
  await here.apply(
    `elements:\n${chain}  e${depth}: text(4)\n  p${depth}: text(4)\nfiles: { f: { fields: { a: e0 } } }`,
  );
  const [{ uses }] = await here.app.whereUsed(`e${depth}`);
  expect([uses.length, uses.at(-1).by]).toEqual([depth + 1, "field f.a"]);
});
