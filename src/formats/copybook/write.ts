// A layout as a copybook, in fixed format.

import type { ItemDeclaration, LayoutDeclaration } from "../../dictionary/index.ts";
import { decimalMarkIn, Layout, type Part, readPicture } from "../../layouts/index.ts";
import { USAGES } from "./entry.ts";

const [AREA_A, MARGIN] = [7, 72];
const SPELLINGS = {
  display: "",
  packed: "COMP-3",
  signless: "COMP-6",
  binary: "COMP",
  native: "COMP-5",
  float: "COMP-1",
  double: "COMP-2",
  bytes: "",
};

function storageOf({ item: { picture, usage = "display", length }, codec, size }: Part): string[] {
  if (!codec) return [];
  if (usage === "float" || usage === "double") return [SPELLINGS[usage]];
  if (picture === undefined || usage === "bytes") return [`PIC X(${size})`];
  if (!length) return [`PIC ${picture}`, SPELLINGS[usage]];
  const { isSigned } = readPicture(picture);
  const sized = Object.keys(USAGES).find((name) => name.startsWith("BINARY-") && USAGES[name].length === length);
  if (usage === "native" && sized) return [sized, isSigned ? "" : "UNSIGNED"];
  return [`PIC ${isSigned || /V/i.test(picture) ? picture : `X(${length})`}`, "COMP-X"];
}

function clausesOf(part: Part): string[] {
  const { redefines, sign, occurs, depending_on, sync, justified, blank_when_zero }: ItemDeclaration = part.item;
  return [
    redefines && `REDEFINES ${redefines}`,
    ...storageOf(part),
    sign && `SIGN ${sign.toUpperCase()}`,
    occurs && `OCCURS ${depending_on ? "0 TO " : ""}${occurs}`,
    depending_on && `DEPENDING ON ${depending_on}`,
    sync && "SYNC",
    justified && "JUSTIFIED",
    blank_when_zero && "BLANK WHEN ZERO",
  ].filter((clause): clause is string => Boolean(clause));
}

function entry(depth: number, name: string, clauses: readonly string[]): string[] {
  const level = `${depth === 0 ? 1 : depth < 10 ? depth * 5 : 36 + depth}`.padStart(2, "0");
  const lines = [`${" ".repeat(AREA_A + Math.min(depth, 6) * 4)}${level}  ${name}`];
  for (const [at, clause] of clauses.entries()) {
    const line = `${lines[lines.length - 1].padEnd(at === 0 ? 39 : 0)} ${clause}`;
    if (line.length < MARGIN) lines[lines.length - 1] = line;
    else lines.push(clause.padStart(Math.min(MARGIN - 1, 40 + clause.length)));
  }
  return [...lines.slice(0, -1), `${lines[lines.length - 1]}.`];
}

/** What its pictures rely on, as remarks, since only a program can have these clauses. */
function specialNamesFor({ items }: LayoutDeclaration): string[] {
  const hasComma = items.some(({ picture = "", decimal_comma }) => decimal_comma || decimalMarkIn(picture) === ",");
  const clauses = [
    ...new Set(
      items.flatMap(({ currency }) =>
        currency ? `CURRENCY SIGN IS ${JSON.stringify(currency)} WITH PICTURE SYMBOL "$"` : [],
      ),
    ),
    ...(hasComma ? ["DECIMAL-POINT IS COMMA"] : []),
  ];
  return clauses.length === 0
    ? []
    : ["The program's SPECIAL-NAMES must say:", ...clauses].map((line) => `      * ${line}`);
}

/** `record` names the level 01, if not as the layout does. */
export function writeCopybook(declaration: LayoutDeclaration, record = declaration.record ?? "RECORD-DATA"): string {
  const layout = new Layout(declaration);
  const filler = (depth: number, size: number): string[] =>
    size > 0 ? entry(depth, "FILLER", [`PIC X(${size})`]) : [];
  const linesOf = (group: Part, depth: number): string[] => {
    let end = group.offset;
    return group.parts.flatMap((part) => {
      const gap = part.item.start ? filler(depth, part.offset - end) : [];
      end = Math.max(end, part.offset + part.size * (part.item.occurs ?? 1));
      return [
        ...gap,
        ...entry(depth, part.item.name?.replaceAll("_", "-") ?? "FILLER", clausesOf(part)),
        ...linesOf(part, depth + 1),
      ];
    });
  };
  const tail = (declaration.record_format ?? "fixed") === "fixed" ? filler(1, layout.length - layout.root.size) : [];
  return `${[...specialNamesFor(declaration), ...entry(0, record, []), ...linesOf(layout.root, 1), ...tail].join("\n")}\n`;
}
