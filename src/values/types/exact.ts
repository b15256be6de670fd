// `integer` and `decimal(p,s)`, which differ only in their bounds.
import { type Conventions, compareNatively, type ExactType, Misfit, STANDARD } from "../field-type.ts";
import { readNumeral } from "../numeral.ts";
import { counted } from "../problem.ts";
import { formatScaled, powerOfTen } from "../scaled.ts";

export const MOST_DIGITS = 38;

const [MINUS, POINT, ZERO] = ["-", ".", "0"].map((character) => character.charCodeAt(0));
const SHORT = 15;

/** The short way for nearly every number met: a few digits, with no point or with all its places. */
function readShort(text: string, scale: number, pointIsDecimal: boolean): bigint | undefined {
  const start = text.charCodeAt(0) === MINUS ? 1 : 0;
  if (text.length === start || text.length > SHORT) return undefined;
  const point = scale > 0 && pointIsDecimal ? text.length - scale - 1 : -1;
  let units = 0;
  let scaled = scale === 0;
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) units = units * 10 + (code - ZERO);
    else if (code === POINT && at === point) scaled = true;
    else return undefined;
  }
  const signed = BigInt(start === 1 ? -units : units);
  return scaled ? signed : signed * powerOfTen(scale);
}

function readWritten(text: string, scale: number, conventions: Conventions): bigint | Misfit {
  const numeral = readNumeral(text, conventions);
  if (numeral instanceof Misfit) return numeral;
  const places = numeral.fraction.length - numeral.exponent;
  if (places < 0) {
    return new Misfit("has lost its last digits to an exponent", "Format the column as a plain number and save again.");
  }
  const digits = BigInt(`${numeral.negative ? "-" : ""}${numeral.whole}${numeral.fraction}`);
  if (places <= scale) return digits * powerOfTen(scale - places);
  const dropped = powerOfTen(places - scale);
  if (digits % dropped === 0n) return digits / dropped;
  const reason = scale === 0 ? "is not a whole number" : `has more than ${counted(scale, "decimal place")}`;
  return new Misfit(reason, "Round it, or give the field more places.");
}

function exactType(
  shape: Pick<ExactType, "kind" | "spelling" | "precision" | "scale">,
  least: bigint,
  most: bigint,
): ExactType {
  const { spelling, scale } = shape;
  const bounds = `${formatScaled(least, scale)} to ${formatScaled(most, scale)}`;
  const tooLarge = new Misfit(`does not fit ${spelling}, which holds ${bounds}`, "Correct it, or widen the field.");
  const check = (units: bigint): Misfit | undefined => (units < least || units > most ? tooLarge : undefined);
  return {
    ...shape,
    check,
    parse(text, conventions = STANDARD) {
      const units = readShort(text, scale, conventions.decimalMark === ".") ?? readWritten(text, scale, conventions);
      return units instanceof Misfit ? units : (check(units) ?? units);
    },
    format: (units) => formatScaled(units as bigint, scale),
    compare: compareNatively,
  };
}

export const INTEGER: ExactType = exactType(
  { kind: "integer", spelling: "integer", precision: 19, scale: 0 },
  -(2n ** 63n),
  2n ** 63n - 1n,
);

/** Every number in an expression has one. */
const DECIMALS = new Map<string, ExactType>();

export function decimal(precision: number, scale: number): ExactType {
  const [spelling, most] = [`decimal(${precision},${scale})`, powerOfTen(precision) - 1n];
  const type = DECIMALS.get(spelling) ?? exactType({ kind: "decimal", spelling, precision, scale }, -most, most);
  DECIMALS.set(spelling, type);
  return type;
}
