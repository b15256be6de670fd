// An element's PICTURE and USAGE. They take up just its storage length, gaining or losing digits to do so.

import {
  digitsOf,
  type Item,
  isBinary,
  isNumber,
  isReal,
  isSigned,
  type Storage,
  signBytes,
} from "../../dictionary/index.ts";
import { editedPicture, maskOf } from "./edited.ts";

const MOST_DIGITS = 18;
const BINARY_DIGITS: Record<number, readonly [least: number, most: number]> = { 2: [1, 4], 4: [5, 9], 8: [10, 18] };
const SIGN_CLAUSES = { LO: ["SIGN LEADING"], LS: ["SIGN LEADING SEPARATE"], TO: [], TS: ["SIGN TRAILING SEPARATE"] };

export interface Picturing {
  /** On a form all is characters, and as many as are shown. */
  readonly isForm: boolean;
  /** On a form, numbers too are PIC X, with room for a point and a sign. */
  readonly characters?: boolean;
  readonly masks: boolean;
  note(message: string): void;
}

function nines(storage: Storage, digits: number): string {
  const decimals = Math.min(storage.decimals, digits);
  return `PIC ${isSigned(storage) ? "S" : ""}${digits > decimals ? `9(${digits - decimals})` : ""}${decimals > 0 ? `V9(${decimals})` : ""}`;
}

function digitsFor(storage: Storage, isForm: boolean): number {
  const { code, bytes } = storage;
  const filling =
    code === "P" ? [Math.max(1, 2 * bytes - 2), 2 * bytes - 1] : isBinary(code) ? BINARY_DIGITS[bytes] : undefined;
  if (isForm) return digitsOf(storage);
  if (filling) return Math.min(Math.max(digitsOf(storage), filling[0]), filling[1]);
  return isBinary(code) ? Number.POSITIVE_INFINITY : bytes - signBytes(storage);
}

export function clausesOf(item: Item, { isForm, characters: isAllText, masks, note }: Picturing): string[] {
  const { name, storage, attributes, isUnbounded } = item;
  const { code, size, bytes, sign } = storage;
  const characters = [`PIC X(${isForm ? size : bytes})`];
  const [mask, edited] = masks ? [maskOf(item), editedPicture(item)] : [];
  if (isForm && isAllText && isNumber(code)) return [`PIC X(${edited?.length ?? size + Number(isSigned(storage))})`];
  if (edited) return [`PIC ${edited}`];
  if (mask) note(`COBOL has no picture for the edit mask of ${name}, ${mask}, so that is left out.`);
  if (isUnbounded) note(`${name} has no set length, so it is given ${bytes} bytes.`);
  if (code === "X" || code === "U") return [...characters, ...(attributes.justified ? ["JUSTIFIED RIGHT"] : [])];
  const digits = digitsFor(storage, isForm);
  if (!isNumber(code) || (isReal(code) && !isForm) || digits > MOST_DIGITS) {
    const why =
      isNumber(code) && !isReal(code) ? `has more than ${MOST_DIGITS} digits` : `is of type ${code}, which COBOL lacks`;
    note(`${name} ${why}, so it is given as characters.`);
    return characters;
  }
  const picture = nines(storage, digits);
  if (isForm) return [picture, ...(isSigned(storage) ? SIGN_CLAUSES[sign === "TS" ? sign : "LS"] : [])];
  if (code === "P") return [picture, "COMP-3"];
  if (isBinary(code)) return [picture, "COMP", ...(attributes.synchronized ? ["SYNC"] : [])];
  if (isSigned(storage) && attributes.blank_when_zero)
    note(`COBOL cannot have ${name} blank when zero, since it is signed, so that is left out.`);
  if (isSigned(storage)) return [picture, ...SIGN_CLAUSES[sign ?? "TO"]];
  return [nines(storage, digits + signBytes(storage)), ...(attributes.blank_when_zero ? ["BLANK WHEN ZERO"] : [])];
}
