import { LIMITS, MOST_DIGITS, quote, refuse } from "../values/index.ts";

/** More than any number has, so a longer run can only be of text. */
const LONGEST_RUN = MOST_DIGITS * 3 + 1;

export interface Picture {
  /** `national` has two bytes to a character, and `unicode` four. */
  readonly kind: "text" | "national" | "unicode" | "number" | "edited";
  /** With a point for the decimal mark, and each repetition written out as far as a number could have it. */
  readonly symbols: string;
  /** Points and commas change places in the data, as under DECIMAL-POINT IS COMMA. */
  readonly hasDecimalComma: boolean;
  /** How many characters it shows. */
  readonly width: number;
  /** Those that are stored. */
  readonly digits: number;
  /** How many places the last of them is after the point: with `P`, it may be negative or more than there are digits. */
  readonly scale: number;
  readonly isSigned: boolean;
}

/** Of an edited picture: the sign that floats, if one is there more than once. */
export function floatingSign(symbols: string): string | undefined {
  return ["$", "+", "-"].find((sign) => symbols.indexOf(sign) !== symbols.lastIndexOf(sign));
}

/** Of an edited picture: whether each symbol takes a digit. */
export function digitPlaces(symbols: string): boolean[] {
  const floating = floatingSign(symbols);
  return [...symbols].map(
    (symbol, at) => "9Z*".includes(symbol) || (symbol === floating && at > symbols.indexOf(symbol)),
  );
}

/** A mark shows itself to be the decimal one when it comes last, and after the other or before other than three digits. */
function isDecimalComma(symbols: string): boolean {
  const [, whole, fraction] = /^([^,V]*),([9Z*]+)[^,.V9Z*]*$/.exec(symbols) ?? [];
  return whole !== undefined && (whole.includes(".") || fraction.length !== 3);
}

/** Nothing, for a picture that has neither mark or could have either. */
export function decimalMarkIn(written: string): "," | "." | undefined {
  // Four of a symbol tell as much as any more do.
  const symbols = written
    .toUpperCase()
    .replace(/([^()])\((\d+)\)/g, (_, symbol: string, times: string) => symbol.repeat(Math.min(Number(times), 4)));
  return isDecimalComma(symbols) ? "," : isDecimalComma(withMarksSwapped(symbols)) ? "." : undefined;
}

export function withMarksSwapped(text: string): string {
  return text.replace(/[.,]/g, (mark) => (mark === "." ? "," : "."));
}

const MOST_REMEMBERED = 1000;
/** A layout has the same few over and over. */
const remembered = new Map<string, Picture>();

export function readPicture(written: string, saysComma = false): Picture {
  if (remembered.size > MOST_REMEMBERED) remembered.clear();
  const key = `${saysComma} ${written}`;
  const picture = remembered.get(key) ?? pictureFrom(written, saysComma);
  remembered.set(key, picture);
  return picture;
}

function pictureFrom(written: string, saysComma: boolean): Picture {
  const fail = (reason: string): never =>
    refuse("bad-source", `the picture ${quote(written)} ${reason}`, "Write it like X(20), S9(7)V99 or ZZ,ZZ9.99-.");
  let [total, unwritten] = [0, 0];
  const spelled = written.toUpperCase().replace(/([^()])\((\d+)\)/g, (_, symbol: string, times: string) => {
    total += Number(times);
    if (Number(times) === 0 || total > LIMITS.fixedRecord) fail("has a bad length");
    unwritten += Math.max(0, Number(times) - LONGEST_RUN);
    return symbol.repeat(Math.min(Number(times), LONGEST_RUN));
  });
  const isContinental = saysComma || isDecimalComma(spelled);
  const symbols = isContinental ? withMarksSwapped(spelled) : spelled;
  const plain = {
    symbols,
    hasDecimalComma: isContinental,
    width: symbols.length + unwritten,
    digits: 0,
    scale: 0,
    isSigned: false,
  };
  if (!/[^NGB]/.test(symbols) && /[NG]/.test(symbols)) return { ...plain, kind: "national" };
  if (!/[^U]/.test(symbols) && symbols) return { ...plain, kind: "unicode" };
  if (!/[^AX9B0/]/.test(symbols) && /[AX]/.test(symbols)) return { ...plain, kind: "text" };
  if (symbols.length > MOST_DIGITS * 3) fail("is too long for a number");
  // A number with an exponent is kept as it is written.
  if (/^[-+][9.V]+E[-+]99$/.test(symbols)) return { ...plain, kind: "text", width: symbols.replace("V", "").length };
  if (!/^S?[9PVZ*$+\-.,B0/]+(CR|DB)?$/.test(symbols)) fail("cannot be read");

  const places = digitPlaces(symbols);
  const [first, last] = [places.indexOf(true), places.lastIndexOf(true)];
  if (first < 0) fail("has no digit");
  if (symbols.split(/[V.]/).length > 2) fail("has two points");
  if (symbols.slice(first, last).includes("P")) fail("has a P among its digits");
  const [digits, point] = [places.filter(Boolean).length, symbols.search(/[V.]/)];
  const [before, after] = [symbols.slice(0, first), symbols.slice(last)].map((part) => part.split("P").length - 1);
  const scale =
    before > 0 ? digits + before : after > 0 ? -after : point < 0 ? 0 : places.slice(point).filter(Boolean).length;
  if (digits + before + after > MOST_DIGITS) fail(`has more than ${MOST_DIGITS} digits`);
  const kind = /^S?[9PV]+$/.test(symbols) ? "number" : "edited";
  return {
    ...plain,
    kind,
    digits,
    scale,
    width: symbols.replace(/[SVP]/g, "").length,
    isSigned: /[-+SCD]/.test(symbols),
  };
}
