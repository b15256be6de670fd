// A datum read from text, shown as text, and carried to another type or to the store.

import type { Field } from "../dictionary/index.ts";
import {
  convertValue,
  decimal,
  FLOAT,
  formatScaled,
  type Misfit,
  MOST_DIGITS,
  rescale,
  type Value,
  withoutTrailingBlanks,
} from "../values/index.ts";
import { type DataType, type Datum, FLOAT_SCALE, isZero } from "./data-type.ts";
import { readDate, readTime, showDate, showTime } from "./dates.ts";
import type { Logicals } from "./logicals.ts";

/** As a user would type it. A blank is zero. Whether it is within the type's bounds is for `misfitIn` to say. */
export function readDatum(type: DataType, text: string, logicals: Logicals): Datum | Misfit {
  if (type.kind === "text") return withoutTrailingBlanks(text);
  if (text.trim() === "" || text === type.zero) return type.zero;
  if (type.kind === "date") return readDate(text, logicals);
  if (type.kind === "time") return readTime(text);
  if (type.kind === "number")
    return decimal(MOST_DIGITS, type.scale).parse(text, { decimalMark: logicals.hasOption("J") ? "," : "." }) as
      | bigint
      | Misfit;
  return /^\s*0+\s*$/.test(text) ? type.zero : (type.stored.parse(text) as Datum | Misfit);
}

/** With nothing that depends on a setting: `-1234.50`, `2024-03-31`. */
export function plainText(type: DataType, value: Datum): string {
  return typeof value === "bigint"
    ? formatScaled(value, type.scale)
    : typeof value === "string"
      ? value
      : type.stored.format(value);
}

/** The dates of a report are few, and are met again and again. */
const MOST_REMEMBERED = 10_000;

function showingNumbers({ scale }: DataType, logicals: Logicals, grouped: boolean): (value: Datum) => string {
  const [comma, point] = logicals.hasOption("K") ? ".," : ",.";
  const [hidesZero, minus] = [logicals.hasOption("0"), logicals.get("ADM$MINUS")];
  const [before, after] = minus ? ["", minus] : logicals.hasOption("P") ? "()" : ["-", ""];
  return (value) => {
    if (hidesZero && value === 0n) return "";
    const digits = formatScaled(value as bigint, 0);
    const start = digits[0] === "-" ? 1 : 0;
    let end = Math.max(start, digits.length - scale);
    let size = scale > 0 ? point + digits.slice(end).padStart(scale, "0") : "";
    for (; grouped && end - start > 3; end -= 3) size = comma + digits.slice(end - 3, end) + size;
    size = digits.slice(start, end) + size;
    return start === 0 ? size : before + size + after;
  };
}

/** What shows many values of one type, by the settings as they are now. */
export function showing(type: DataType, logicals: Logicals, { grouped = true } = {}): (value: Datum) => string {
  if (type.kind === "number") return showingNumbers(type, logicals, grouped);
  if (type.kind === "time") return (value) => showTime(value as string);
  if (type.kind !== "date") {
    const hidden = type.kind === "picture" && logicals.hasOption("X") ? type.zero : undefined;
    return (value) => (value === hidden ? "" : plainText(type, value));
  }
  const shown = new Map<Datum, string>();
  return (value) => {
    let text = shown.get(value);
    if (text !== undefined) return text;
    text = showDate(value as string, type, logicals);
    if (shown.size < MOST_REMEMBERED) shown.set(value, text);
    return text;
  };
}

/** As ADMINS displays it: `1,234.50`, `.50`, `31-MAR-24`. The options K, P, X and 0, ADM$MINUS and ADM$DATE bear on it. */
export function showDatum(type: DataType, value: Datum, logicals: Logicals, options?: { grouped?: boolean }): string {
  return showing(type, logicals, options)(value);
}

/** A `^` holds the place of a blank in an `An` field. Text of the dictionary's own types is only ever text. */
export function withoutHats({ family, isNative }: DataType, text: string): string {
  return family === "A" && !isNative && text.includes("^") ? text.replaceAll("^", " ") : text;
}

/** A text or a picture laid into another from the left: cut, or filled out with blanks and zeros. */
export function resized(value: string, to: DataType): string {
  if (to.kind === "picture") return value.slice(0, to.length) + (to.zero as string).slice(value.length);
  return value.length > to.length ? withoutTrailingBlanks([...value].slice(0, to.length).join("")) : value;
}

export type Converter = (value: Datum) => Datum | Misfit;

/** What gives the same value in another type, if any does. Places that are dropped are rounded; nothing else is lost. */
export function converterBetween(from: DataType, to: DataType, logicals: Logicals): Converter | undefined {
  if (from.kind === "number" && to.kind === "number") return (value) => rescale(value as bigint, from.scale, to.scale);
  if (from.kind === to.kind && from.shape === to.shape) return (value) => value;
  const kinds = [from.kind, to.kind];
  const isCode = kinds.every((kind) => kind === "picture" || kind === "number") && from.scale === 0;
  if (kinds.includes("blob") || !(kinds.includes("text") || isCode)) return undefined;
  const show = (value: Datum): string =>
    from.kind === "number" ? plainText(from, value) : showDatum(from, value, logicals);
  return (value) =>
    from.kind === "picture" && isZero(from, value) && to.kind !== "text"
      ? to.zero
      : readDatum(to, show(value), logicals);
}

const FLOAT_AS_DECIMAL = decimal(MOST_DIGITS, FLOAT_SCALE);

export function datumOf(type: DataType, value: Value): Datum {
  if (value === null) return type.zero;
  if (typeof value === "boolean") return BigInt(value);
  return typeof value === "number"
    ? BigInt(Math.abs(value) < 1e21 ? value.toFixed(FLOAT_SCALE).replace(".", "") : BigInt(value) * 10n ** 9n)
    : value;
}

/** For a datum of the field's own data type. A zero that the field cannot hold is missing. */
export function storedValue({ type: stored }: Pick<Field, "type">, type: DataType, datum: Datum): Value | Misfit {
  switch (stored.kind) {
    case "boolean":
      return datum !== 0n;
    case "float":
      return convertValue(datum, FLOAT_AS_DECIMAL, FLOAT);
    case "picture":
      return datum === type.zero && type.shape.includes("A") ? null : stored.parse(datum as string);
    case "text":
      return stored.parse(datum as string);
    case "date":
    case "timestamp":
    case "blob":
      return isZero(type, datum) ? null : stored.kind === "timestamp" ? stored.parse(datum as string) : datum;
    default:
      return datum;
  }
}
