// TOTAL, and the statements that belong under it.

import { literal, operation } from "../../expression/index.ts";
import { type DataType, Frame, numberType, referenceNode, type Variable } from "../../procedures/index.ts";
import type { Break, Control, Operation } from "../../reports/index.ts";
import { foldName, INTEGER, MOST_DIGITS, powerOfTen, quote, TEXT } from "../../values/index.ts";
import { fault } from "../desk.ts";
import { wordsOf } from "../source/preprocess.ts";
import { type Draft, isDecimal, type Paragraph } from "./draft.ts";
import { type Reader, wholeNumber } from "./options.ts";
import type { Statement } from "./outline.ts";
import { type Entry, INTERNAL, Scope } from "./scope.ts";

const OPERATIONS: readonly Operation[] = ["V", "E", "AVG", "MAX", "MIN", "FI", "2", "3", "4", "LA"];
const WIDE = powerOfTen(MOST_DIGITS) - 1n;
const LISTED = /^([^/]+)(?:\/([a-z]+|[2-4](?!\d)))?(?:\/(\d+))?$/i;

function partOf({ program: { frame } }: Draft, control: Control, written: string): Control[] {
  const { name, type } = control.variable;
  const part = written.slice(1).toUpperCase();
  if (part.startsWith(".")) {
    const subfields = frame.bySlot.filter(({ field }) => field?.parent === name);
    const last = subfields.findIndex((each) =>
      [part.slice(1), name + part].map(foldName).includes(foldName(each.name)),
    );
    if (last < 0) fault(undefined, `${name} has no subfield ${part.slice(1)}`);
    return subfields.slice(0, last + 1).map((variable) => ({ ...control, variable }));
  }
  if (type.kind === "date" && /^YY(YY)?(-MMM)?$/.test(part))
    return [{ ...control, length: part.includes("M") ? 7 : 4 }];
  const fits =
    type.kind === "picture" ? part !== "" && type.shape.startsWith(part) : type.kind === "text" && /^X+$/.test(part);
  if (fits) return [{ ...control, length: part.length }];
  return fault(
    undefined,
    `${quote(written)} is no part of ${name}, which is ${type.spelling}`,
    "A date takes =YY or =YY-MMM, a picture its own beginning, and a text an X for each character.",
  );
}

/** Takes its words from the front of the list. */
function breakOf(draft: Draft, words: string[]): { at: Break; depth: number } {
  const written =
    words.shift() ??
    fault(undefined, "TOTAL does not say where it breaks", "Give a key field, EOF, [PAGE] or a number.");
  if (/^(EOF|\[PAGE\])$/i.test(written)) return { at: { kind: written.length === 3 ? "end" : "page" }, depth: 0 };
  if (/^\d+$/.test(written)) return { at: { kind: "count", count: wholeNumber("TOTAL", written, 1, 1e9) }, depth: 0 };
  const { variable } = draft.record.named(written);
  const depth = draft.order.findIndex((control) => control.variable.slot === variable.slot) + 1;
  if (depth === 0) {
    const names = draft.order.map((control) => control.variable.name).join(", ");
    fault(
      undefined,
      `the records are not in the order of ${variable.name}, so a TOTAL cannot break on it`,
      `SORT on it${names && `, or break on ${names}`}.`,
    );
  }
  const major = draft.paragraphs.find(
    (above) => above.depth < depth && ["change", "end"].includes(above.total.at.kind),
  );
  if (major)
    fault(
      undefined,
      `the TOTAL on ${variable.name} must come before the one on ${major.name}`,
      "They go from minor to major.",
    );
  const own = draft.order[depth - 1];
  const controls = [
    ...draft.order.slice(0, depth - 1),
    ...(words[0]?.startsWith("=") ? partOf(draft, own, words.shift() as string) : [own]),
  ];
  for (const control of controls) draft.use(control.variable);
  return { at: { kind: "change", controls }, depth };
}

/** A sum has room for anything, so that it is never wrong. */
function typeOfTotal({ name, type }: Variable, kind: Operation): DataType {
  if (kind === "E") return numberType("I", 0, WIDE);
  const isArithmetic = kind === "V" || kind === "AVG";
  if (isArithmetic && type.kind !== "number")
    fault(undefined, `${name} is ${type.spelling}, and /${kind} needs a number`);
  if ((type.kind === "blob" || (type.family === "TI" && !type.isNative)) && !["FI", "LA"].includes(kind))
    fault(undefined, `${name} is ${type.spelling}, and takes only /FI, /LA or /E`);
  return isArithmetic ? { ...type, bounds: undefined } : type;
}

/** Has the paragraph keep a total of one of the record's fields. A sort field is carried under its own name alone. */
export function addTotal(
  draft: Draft,
  { total, scope }: Paragraph,
  source: Entry,
  kind?: Operation,
  isRecoded = false,
): Entry {
  const [of, { name }] = [draft.use(source.variable), source];
  const label = kind ? `${name}/${kind}` : name;
  const variable = draft.hidden(label, typeOfTotal(of, kind ?? "FI"), isRecoded ? draft.recodes.length : undefined);
  const targets = isRecoded
    ? draft.recodes.map((onlyIf, at) => ({ into: { ...variable, element: at + 1 }, onlyIf }))
    : [{ into: variable }];
  total.aggregations.push(...targets.map((target) => ({ of, operation: kind ?? "FI", ...target })));
  const entry = {
    name,
    operation: kind,
    variable,
    under: kind === undefined || kind === "V" ? source.variable : undefined,
    isScaled: kind === undefined ? source.isScaled : kind !== "E" && isDecimal(of.type),
  };
  scope.enter(entry);
  if (!scope.frame.variables.get(name)) scope.frame.variables.add({ ...variable, name });
  if (!isRecoded || !scope.frame.variables.get(label)) scope.frame.variables.add(variable);
  return entry;
}

function listField(draft: Draft, paragraph: Paragraph, word: string, isRecoded: boolean): void {
  const [, name, written, width] =
    LISTED.exec(word) ?? fault(undefined, `cannot read ${quote(word)}`, "Write it like AMOUNT/MAX.");
  const source = draft.record.named(name);
  const kind = written
    ? (OPERATIONS.find(
        (each) => each === written.toUpperCase() || (written.length > 1 && each.startsWith(written.toUpperCase())),
      ) ?? fault(undefined, `there is no operation /${written}`, `Choose from /${OPERATIONS.join(", /")}.`))
    : source.variable.type.kind === "number"
      ? "V"
      : "FI";
  if (isRecoded && draft.recodes.length === 0) fault(undefined, "there is no RECODE statement above");
  if (isRecoded && kind === "AVG") fault(undefined, "RECODE cannot go with /AVG", "CREATE it from a sum and a count.");
  if (
    kind === "V" &&
    draft.order.slice(0, Math.max(0, paragraph.depth - 1)).some(({ variable }) => variable === source.variable)
  )
    fault(
      undefined,
      `${source.name} comes before ${paragraph.name} in the order of the records, so it cannot be summed here`,
    );
  const entry = addTotal(draft, paragraph, source, kind, isRecoded);
  paragraph.listed.push({ entry, source, width: width ? wholeNumber("A width", width, 1, 1023) : undefined });
}

const readTotal: Reader = (draft, { rest, place }) => {
  const words = wordsOf(rest);
  const [name] = words;
  const { at, depth } = breakOf(draft, words);
  const scope = new Scope(new Frame(), draft.record);
  const total = { at, aggregations: [], steps: [], suppressedIf: [] };
  const paragraph: Paragraph = { total, scope, place, name, depth, listed: [], layouts: new Map() };
  const controls = [...draft.order.slice(0, depth), ...(at.kind === "change" ? at.controls : [])];
  for (const each of new Set(controls.map(({ variable }) => variable.name)))
    addTotal(draft, paragraph, draft.record.named(each));
  for (const [index, word] of words.entries()) {
    if (/^RECODE$/i.test(word) && index < words.length - 1) continue;
    listField(draft, paragraph, word, /^RECODE$/i.test(words[index - 1] ?? ""));
  }
  for (const each of INTERNAL) {
    const variable = draft.program.frame.local(each);
    if (variable && !scope.frame.variables.get(each)) scope.frame.variables.add(variable);
  }
  draft.paragraphs.push(paragraph);
};

function underTotal(read: (paragraph: Paragraph, statement: Statement, draft: Draft) => void): Reader {
  return (draft, statement) =>
    read(draft.paragraph ?? fault(undefined, `${statement.keyword} belongs under a TOTAL`), statement, draft);
}

function section(name: "preview" | "summary"): Reader {
  return underTotal((paragraph, statement) => {
    if (paragraph[name])
      fault(undefined, `this TOTAL has its ${statement.keyword} already`, "Repeat the TOTAL for another.");
    paragraph[name] = statement;
  });
}

export const TOTALLING: Readonly<Record<string, Reader>> = {
  TOTAL: readTotal,
  PREVIEW: section("preview"),
  SUMMARY: section("summary"),
  SUPPRESS: underTotal(({ total, scope, name, depth }, { rest }, draft) => {
    if (rest === "") total.suppressesSingle = true;
    else if (!/^ZERO$/i.test(rest)) total.suppressedIf.push(draft.condition(rest));
    else {
      const variable = depth > 0 ? scope.frame.named(name) : undefined;
      if (variable?.type.kind !== "picture") return draft.ignore("SUPPRESS ZERO", `${name} is not a picture`);
      const length = (total.at.kind === "change" && total.at.controls.at(-1)?.length) || variable.type.length;
      const start = operation(
        "substr",
        referenceNode({ variable }),
        literal(INTEGER, 1n),
        literal(INTEGER, BigInt(length)),
      );
      total.suppressedIf.push(operation("=", start, literal(TEXT, (variable.type.zero as string).slice(0, length))));
    }
  }),
  EJECT: underTotal(({ total }, { rest }) => {
    if (/^BEFORE$/i.test(rest)) total.ejectsBefore = true;
    else if (/^(AFTER)?$/i.test(rest)) total.ejects = rest ? "last" : "now";
    else total.ejects = wholeNumber("EJECT, if not BEFORE or AFTER,", rest, 0, 32_767);
  }),
  RESET: underTotal(({ total }, { rest }) => {
    const [, number] = /^PAGE\s*(.*)$/is.exec(rest) ?? fault(undefined, "RESET is written RESET PAGE, with any number");
    total.nextPage = wholeNumber("RESET PAGE", number || "1", 0, 32_767);
  }),
};
