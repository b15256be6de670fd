// One line of a layout: the codes in its margin, and its words, each a literal or the place of a field.

import { type PrintField, takesFields } from "../../reports/index.ts";
import { foldName, quote } from "../../values/index.ts";
import { fault } from "../desk.ts";
import { drawnWords } from "../drawn-words.ts";
import type { Draft } from "./draft.ts";
import { type Entry, figureOf, type Scope } from "./scope.ts";

export const MARGIN = 5;

export interface Codes {
  isCentred?: boolean;
  hidesZero?: boolean;
  hidesCommas?: boolean;
  /** Every word is a field, of this width, or with 0, of its own. */
  everyWord?: number;
  /** The line is repeated for each RECODE, so many lines apart. */
  repeatsEvery?: number;
  onPage?: boolean;
  onTotal?: number;
  readonly floats: number[];
}

export interface Word {
  readonly text: string;
  /** From the end of the margin. */
  readonly column: number;
  readonly width: number;
  readonly field?: PrintField;
  readonly recoded?: { readonly entry: Entry; readonly subset: number };
}

/** The looks behind keep a long run of marks from being tried from each of its characters. */
const DESIGNATOR = /^(?:([-$]+)([^-$](?:.*[^-$])?)|([^-$].*?)(?<!-)(?:-+(\d+)(?=-)|(?<!\$))([-$]+))$/s;

export function codesOf(margin: string): Codes {
  const codes: Codes = { floats: [] };
  for (const [code, letter, digits] of margin.toUpperCase().matchAll(/CE|([DRF])(\d*)|\d+|\S/g)) {
    if (code === "CE") codes.isCentred = true;
    else if (code === "Z") codes.hidesZero = true;
    else if (code === "C") codes.hidesCommas = true;
    else if (code === "P") codes.onPage = true;
    else if (letter === "D") codes.everyWord = Number(digits);
    else if (letter === "R") codes.repeatsEvery = Number(digits) || 1;
    else if (letter === "F") codes.onTotal = (Number(digits) || 1) - 1;
    else if (/^\d/.test(code)) codes.floats.push(Number(code));
    else
      fault(
        undefined,
        `${quote(margin.trim())} is in the margin, which is the first ${MARGIN} columns, and is not one of its codes`,
        `Indent the line by ${MARGIN} blanks.`,
      );
  }
  return codes;
}

/** Nothing, for a literal. */
function fieldIn(
  draft: Draft,
  scope: Scope,
  codes: Codes,
  text: string,
  isSure: boolean,
): Omit<Word, "column"> | undefined {
  const [matched, before, right, left, height, after] = DESIGNATOR.exec(text) ?? [];
  if (!matched && (codes.everyWord === undefined || /^[-$]/.test(text))) return undefined;
  const [name, marks] = [right ?? left ?? text, before ?? after ?? ""];
  const found = scope.designated(name, { prefersWhole: !!codes.everyWord });
  // A price, a negative number and the like are plainly not meant for fields.
  if (!found) return isSure && /\p{L}/u.test(name) && marks !== "$" ? scope.refuse(name) : undefined;
  const { entry, subset } = found;
  const { type } = draft.use(entry.variable);
  const twin = scope.exactly(name);
  if (twin && foldName(twin.name) !== foldName(entry.name)) {
    const message = `${name} prints ${entry.name}, the first field that begins so`;
    draft.desk.note({ code: "ambiguous", message, mend: `For ${twin.name} itself, put a period after it.` });
  }
  if (height && type.kind !== "text") fault(undefined, `${entry.name} is not text, so it cannot have a height`);
  if (Number(height) > 999) fault(undefined, `a block of text is at most 999 lines high`, "With 0, it has no limit.");
  if (takesFields(type)) draft.reachAll();
  const width = codes.everyWord || [...text].length;
  const field: PrintField = {
    kind: "field",
    figure: figureOf(entry, subset),
    width,
    isRight: before !== undefined,
    place: draft.place,
    hasDollar: marks.includes("$"),
    hidesZero: codes.hidesZero,
    hidesCommas: codes.hidesCommas,
    height: height ? Number(height) : takesFields(type) && !before ? 1 : undefined,
  };
  return { text, width, field, recoded: subset ? { entry, subset } : undefined };
}

export function wordsIn(draft: Draft, scope: Scope, codes: Codes, line: string): Word[] {
  return drawnWords(line).flatMap(({ whole, column: start, opening, inner, closing }) => {
    const field = fieldIn(draft, scope, codes, inner, inner === whole || /--/.test(inner));
    const literal = (text: string): Omit<Word, "column">[] => (text ? [{ text, width: [...text].length }] : []);
    let column = start;
    return (field ? [...literal(opening), field, ...literal(closing)] : literal(whole)).map((word) => {
      column += word.width;
      return { column: column - word.width, ...word };
    });
  });
}
