// ADMINS's own rules for types and rounding, laid over the one expression tree.
//
// A constant has no type until it meets a neighbour. Every product and quotient is rounded to the places of the most
// precise operand of the whole expression, so a tree can only be built when all of that has been read.

import { checkDictionary, type Dictionary, type Field } from "../../dictionary/index.ts";
import { convert, type Expression, exactResult, literal, operation } from "../../expression/index.ts";
import {
  type DataType,
  type Datum,
  dataTypeOf,
  I,
  numberType,
  type Reference,
  readDataType,
  readDatum,
  type Typed,
  textType,
  treeTypeOf,
} from "../../procedures/index.ts";
import {
  characterCount,
  INTEGER,
  Misfit,
  MOST_DIGITS,
  type Place,
  powerOfTen,
  quote,
  suggest,
  TEXT,
} from "../../values/index.ts";
import { type Desk, fault } from "../desk.ts";
import type { Token } from "./tokens.ts";

export interface Term {
  readonly type: DataType | "condition";
  readonly place: Place;
  /** As messages call it. */
  readonly name: string;
  readonly reference?: Reference;
  /** Its last operation is `//`, which also cuts on the way into a field. */
  readonly truncates?: boolean;
  /** `places` is the precision of the whole expression. */
  build(places: number): Expression;
}

/** A word or a quotation that names no field. */
export interface Constant {
  readonly token: Token;
  /** The names that it might have been meant for. */
  readonly names: readonly string[];
}

export type Operand = Term | Constant;

const NUMERAL = /^[-+]?(?:\d[\d,]*\.?|\.\d)\d*$/;
const WIDE = powerOfTen(MOST_DIGITS) - 1n;

export function isConstant(operand: Operand): operand is Constant {
  return "token" in operand;
}

const ELEMENT_FIELDS = new WeakMap<Dictionary, Map<string, Field | undefined>>();

/** For `@ELEMENT`: a field that has all that the element says, and is in no file. */
export function elementNamed({ dictionary }: Pick<Desk, "dictionary">, written: string): Field | undefined {
  if (!written.startsWith("@")) return undefined;
  const [known, element] = [ELEMENT_FIELDS.get(dictionary) ?? new Map<string, Field | undefined>(), written.slice(1)];
  if (!known.has(element)) {
    const { elements, codelists } = dictionary.declarations;
    const probe = checkDictionary({ elements, codelists, files: { probe: { fields: { [element]: { element } } } } });
    ELEMENT_FIELDS.set(dictionary, known.set(element, probe.dictionary.files.get("probe")?.fields[0]));
  }
  return known.get(element);
}

/** A type, or `@` and the name of an element. */
export function typeNamed(desk: Pick<Desk, "dictionary">, written: string): DataType | undefined {
  const element = elementNamed(desk, written);
  return element ? dataTypeOf(element) : readDataType(written);
}

function constantOf(type: DataType, value: Datum, { text, place }: Token): Term {
  return { type, place, name: quote(text), build: () => literal(treeTypeOf(type), value) };
}

/** The type that a constant has of itself: by `/TYPE`, or by its point. */
function ownType(
  desk: Desk,
  { text, isQuoted }: Token,
  beside: DataType | undefined,
): [text: string, type: DataType] | undefined {
  const [, value, spelling] = /^(.*)\/([@\w$#]+)$/s.exec(text) ?? [];
  const type = spelling ? typeNamed(desk, spelling) : undefined;
  const isText = beside?.kind === "text" || beside?.kind === "picture";
  if (type && (!isText || type.kind === beside.kind)) return [value, type];
  if (!NUMERAL.test(text) || (beside ? beside.kind !== "number" : isQuoted)) return undefined;
  if (text.includes("."))
    return [text, numberType("D", Math.min(text.length - text.indexOf(".") - 1, MOST_DIGITS), WIDE)];
  return beside ? undefined : [text, Math.abs(Number(text)) < 2 ** 15 ? I : numberType("F", 0, WIDE)];
}

/** Gives a constant its type: its own if it has one, and otherwise that of what it stands beside. */
export function settled(desk: Desk, operand: Operand, beside?: DataType | "condition"): Term {
  if (!isConstant(operand)) return operand;
  const { token, names } = operand;
  const neighbour = beside === "condition" ? undefined : beside;
  const [text, type] = ownType(desk, token, neighbour) ?? [
    token.text,
    neighbour ?? textType(characterCount(token.text) || 1),
  ];
  // A program's own constants are written with a point, whatever its users type.
  const value =
    type.kind === "number" && text.trim()
      ? exactResult(type.scale).parse(text.replace(/\.$/, ""))
      : readDatum(type, text, desk.logicals);
  const isBareWord = !token.isQuoted && /^[\p{L}#]|\p{L}$/u.test(text);
  const nearest = isBareWord ? suggest(text, names) : undefined;
  const hint = nearest?.startsWith("Did") ? `${nearest} ` : "";
  if (value instanceof Misfit) {
    if (!isBareWord)
      fault(
        token.place,
        `${quote(text)} ${value.reason}`,
        /\d[-+*/%]|[+*/%]\d/.test(text) && type.kind === "number"
          ? "An operator needs a blank on each side."
          : value.mend,
      );
    const mend = /[-+*/%=]/.test(text) ? "An operator needs a blank on each side." : hint.trim() || undefined;
    fault(token.place, `${quote(text)} is neither a field nor a constant of type ${type.spelling}`, mend);
  }
  if (isBareWord && type.kind === "text" && text === token.text) {
    desk.note({
      code: "unknown-name",
      place: token.place,
      message: `${text} is not a field, so it is taken as a constant`,
      mend: `${hint}If the text is meant, write '${text}'.`,
    });
  }
  return constantOf(type, value as Datum, token);
}

/** Two operands, of which a constant takes the type of the other. */
export function settledPair(desk: Desk, left: Operand, right: Operand): [Term, Term] {
  const first = settled(desk, left, isConstant(right) ? undefined : right.type);
  return [first, settled(desk, right, first.type)];
}

export function valueType({ type, name, place }: Term, user: string): DataType {
  return type === "condition" ? fault(place, `${user} needs a value, and ${name} is a condition`) : type;
}

export function describe(term: Term): string {
  return term.type === "condition" || term.name.startsWith('"') ? term.name : `${term.name} (${term.type.spelling})`;
}

function scaleOf({ type }: Term): number {
  return type === "condition" ? 0 : type.scale;
}

export function arithmetic(sign: string, left: Term, right: Term): Term {
  const stranger = [left, right].find(({ type }) => type === "condition" || type.kind !== "number");
  if (stranger)
    fault(
      stranger.place,
      `${sign} needs numbers, not ${describe(stranger)}`,
      "NCAT converts between types, and ADDA counts days.",
    );
  const type = numberType("F", Math.max(scaleOf(left), scaleOf(right)), WIDE);
  const build = (places: number): Expression => {
    const result = operation({ "//": "/", "%": "mod" }[sign] ?? sign, left.build(places), right.build(places));
    return sign === "//"
      ? operation("trunc", result, literal(INTEGER, BigInt(places)))
      : convert(result, exactResult(places));
  };
  return { type, place: left.place, name: `${left.name} ${sign} ${right.name}`, truncates: sign === "//", build };
}

const SIGNS: Record<string, string> = { EQ: "=", NE: "<>", GT: ">", LT: "<", GE: ">=", LE: "<=" };
export const COMPARISONS = Object.keys(SIGNS);

function condition(place: Place, name: string, expression: Expression): Term {
  return { type: "condition", place, name, build: () => expression };
}

export function comparison(word: string, left: Term, right: Term): Term {
  const [a, b] = [valueType(left, word), valueType(right, word)];
  if (treeTypeOf(a).kind !== treeTypeOf(b).kind && (a.kind !== "number" || b.kind !== "number")) {
    fault(
      left.place,
      `${word} cannot compare ${describe(left)} with ${describe(right)}`,
      "NCAT converts between types.",
    );
  }
  const places = Math.max(a.scale, b.scale);
  return condition(
    left.place,
    `${left.name} ${word} ${right.name}`,
    operation(SIGNS[word], left.build(places), right.build(places)),
  );
}

/** A number stands for true if it is not zero, as the position that INCL gives does. */
export function truthOf(term: Term): Expression {
  if (term.type === "condition") return term.build(0);
  if (term.type.kind !== "number")
    fault(term.place, `${describe(term)} is not a condition`, "Compare it with EQ, NE, GT, LT, GE, LE or BET.");
  return operation("<>", term.build(term.type.scale), literal(INTEGER, 0n));
}

export function logic(word: string, ...terms: readonly Term[]): Term {
  return condition(terms[0].place, "this", operation(word.toLowerCase(), ...terms.map(truthOf)));
}

export function position(text: Term, part: Token): Term {
  if (treeTypeOf(valueType(text, "INCL")).kind !== "text") fault(text.place, `INCL needs text, not ${describe(text)}`);
  return {
    type: I,
    place: text.place,
    name: `${text.name} INCL`,
    build: () => operation("position", text.build(0), literal(TEXT, part.text)),
  };
}

/** `IF … THEN … ELSE … END` as a value. */
export function choice(test: Term, first: Term, second: Term): Term {
  const [a, b] = [valueType(first, "THEN"), valueType(second, "ELSE")];
  if (a.kind !== b.kind) fault(first.place, `IF cannot give both ${describe(first)} and ${describe(second)}`);
  const build = (places: number): Expression =>
    operation("case", truthOf(test), first.build(places), second.build(places));
  return { type: b.scale > a.scale || b.length > a.length ? b : a, place: test.place, name: "IF", build };
}

/** The same, worked to at least so many places. A quotient that is cut is left as it is. */
export function withPlaces(term: Term, places: number): Term {
  const isCoarser = term.type !== "condition" && term.type.kind === "number" && term.type.scale < places;
  return isCoarser && !term.truncates ? { ...term, type: numberType("F", places, WIDE), reference: undefined } : term;
}

/** The finished expression. With `into`, a quotient that is cut is cut again to that type's places. */
export function typedOf(term: Term, user: string, into?: DataType): Typed {
  const type = valueType(term, user);
  const built = term.build(type.scale);
  if (type.kind !== "number") return { expression: built, type, reference: term.reference };
  if (!term.truncates || !into || into.scale >= type.scale)
    return { expression: convert(built, treeTypeOf(type)), type, reference: term.reference };
  return {
    expression: operation("trunc", built, literal(INTEGER, BigInt(into.scale))),
    type: numberType("F", into.scale, WIDE),
  };
}
