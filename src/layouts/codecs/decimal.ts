// Zoned and packed numbers. Each is read into digits, from which come both its value and its spelling.

import type { ItemDeclaration } from "../../dictionary/index.ts";
import { Misfit } from "../../values/index.ts";
import type { Picture } from "../picture.ts";
import { type Codec, type Machine, scalingOf } from "./codec.ts";

const [ZERO, MINUS, POINT] = [0x30, 0x2d, 0x2e];
const DIGITS_IN_A_DOUBLE = 15;
const MEND = "See the record with dictum inspect.";
const NO_DIGIT = new Misfit("hold something that is not a digit", MEND);
const NO_SIGN = new Misfit("have no sign where one should be", MEND);
const UNSIGNED = new Misfit("are negative, and the picture has no S", MEND);
const TOO_MANY = new Misfit("hold one digit more than the picture has", "Give the picture an odd number of digits.");

interface Storage {
  readonly size: number;
  readonly isBinary: boolean;
  /** Fills `digits` with numbers from 0 to 9, and says whether they are negative. */
  take(bytes: Buffer, at: number, digits: Uint8Array): boolean | Misfit;
  put(digits: string, isNegative: boolean, bytes: Buffer, at: number): void;
}

function codecOf(picture: Picture, { size, isBinary, take, put }: Storage): Codec {
  const { digits: count, scale, isSigned } = picture;
  const { type, bounds, valueOf: scaled, storedOf } = scalingOf(picture);
  const digits = new Uint8Array(count);
  const whole = count - scale;

  function spell(bytes: Buffer, at: number, out: Buffer, from: number): number {
    const isNegative = take(bytes, at, digits);
    if (isNegative !== false && (isNegative !== true || !isSigned)) return -1;
    let [next, to] = [0, from];
    while (next < count && digits[next] === 0) next++;
    if (isNegative && next < count) out[to++] = MINUS;
    if (next >= whole) out[to++] = ZERO;
    while (next < whole) out[to++] = ZERO + digits[next++];
    if (scale > 0) out[to++] = POINT;
    for (next = whole; next < count; next++) out[to++] = ZERO + digits[next];
    return to;
  }

  return {
    size,
    type,
    bounds,
    isBinary,
    spell: scale >= 0 && whole >= 0 ? spell : undefined,
    read(bytes, at) {
      const isNegative = take(bytes, at, digits);
      if (isNegative instanceof Misfit) return isNegative;
      let near = 0;
      for (let next = 0; next < count; next++) near = near * 10 + digits[next];
      if (isNegative && !isSigned && near > 0) return UNSIGNED;
      const stored = BigInt(count <= DIGITS_IN_A_DOUBLE ? near : digits.join(""));
      return scaled(isNegative ? -stored : stored);
    },
    write(value, bytes, at) {
      const stored = storedOf(value);
      if (stored instanceof Misfit) return stored;
      return void put(`${stored < 0n ? -stored : stored}`.padStart(count, "0"), stored < 0n, bytes, at);
    },
  };
}

const [POSITIVE, NEGATIVE] = ["{ABCDEFGHI", "}JKLMNOPQR"];
const [PLAIN, ASCII_NEGATIVE] = ["0123456789", "pqrstuvwxy"];
const NOT_SIGNED = 255;

/** The bytes of the ten digits: as they are written when positive and when negative, then as they may also be read. */
function overpunches({ page, signs, byteOf }: Machine): number[][] {
  if (page.isEbcdic)
    return [0xc0, 0xd0, 0xf0, 0xb0, 0xa0, 0xd0, 0xe0].map((zone) => [...PLAIN].map((_, digit) => zone + digit));
  const sets =
    signs === "ebcdic" ? [POSITIVE, NEGATIVE, PLAIN, ASCII_NEGATIVE] : [PLAIN, ASCII_NEGATIVE, POSITIVE, NEGATIVE];
  return sets.map((set) => [...set].map(byteOf));
}

export function zonedCodec(picture: Picture, { sign, blank_when_zero }: ItemDeclaration, machine: Machine): Codec {
  const { digits: count, isSigned } = picture;
  const [isLeading, isSeparate] = [sign?.startsWith("leading"), sign?.endsWith("separate") ?? false];
  const [zero, plus, minus, blank] = ["0", "+", "-", " "].map(machine.byteOf);
  const [first, signAt] = [isSeparate && isLeading ? 1 : 0, isLeading ? 0 : isSeparate ? count : count - 1];
  const punches = overpunches(machine);
  // By byte: its digit, and 16 more if it is negative.
  const punched = new Uint8Array(256).fill(NOT_SIGNED);
  for (const [set, bytes] of punches.entries())
    for (const [digit, byte] of bytes.entries()) punched[byte] = digit + (set % 2) * 16;

  return codecOf(picture, {
    size: count + Number(isSeparate),
    isBinary: false,
    take(bytes, at, digits) {
      let [isNegative, blanks] = [false, 0];
      for (let next = 0; next < count; next++) {
        const byte = bytes[at + first + next];
        let digit = byte - zero;
        if (digit < 0 || digit > 9) {
          if (byte === blank && blanks++ === next) digit = 0;
          else if (isSeparate || next !== signAt || punched[byte] === NOT_SIGNED) return NO_DIGIT;
          else if (!isSigned && !machine.page.isEbcdic) return NO_DIGIT;
          else [digit, isNegative] = [punched[byte] & 15, punched[byte] > 15];
        }
        digits[next] = digit;
      }
      if (blanks === count) return blank_when_zero ? false : NO_DIGIT;
      if (!isSeparate) return isNegative;
      const byte = bytes[at + signAt];
      return byte === minus || (byte === plus || byte === blank ? false : NO_SIGN);
    },
    put(digits, isNegative, bytes, at) {
      for (let next = 0; next < count; next++) bytes[at + first + next] = zero + digits.charCodeAt(next) - ZERO;
      if (isSeparate) bytes[at + signAt] = isNegative ? minus : plus;
      else if (isSigned) bytes[at + signAt] = punches[Number(isNegative)][bytes[at + signAt] - zero];
      if (blank_when_zero && !/[1-9]/.test(digits)) bytes.fill(blank, at, at + count + Number(isSeparate));
    },
  });
}

/** Two digits to a byte. Unless it `hasSign`, the last half-byte is a digit too. */
export function packedCodec(picture: Picture, hasSign: boolean): Codec {
  const count = picture.digits;
  const size = Math.ceil((count + Number(hasSign)) / 2);
  const spare = size * 2 - count - Number(hasSign);
  return codecOf(picture, {
    size,
    isBinary: true,
    take(bytes, at, digits) {
      for (let next = 0; next < count; next++) {
        const half = next + spare;
        const digit = half & 1 ? bytes[at + (half >> 1)] & 15 : bytes[at + (half >> 1)] >> 4;
        if (digit > 9) return NO_DIGIT;
        digits[next] = digit;
      }
      const sign = hasSign ? bytes[at + size - 1] & 15 : 0xf;
      if (sign < 0xa) return NO_SIGN;
      if (spare > 0 && bytes[at] > 15) return bytes[at] >> 4 > 9 ? NO_DIGIT : TOO_MANY;
      return sign === 0xd || sign === 0xb;
    },
    put(digits, isNegative, bytes, at) {
      const sign = !hasSign ? "" : isNegative ? "d" : picture.isSigned ? "c" : "f";
      bytes.write((digits + sign).padStart(size * 2, "0"), at, "hex");
    },
  });
}

/** `S9(3).99`, which COBOL forbids and yet is found: a zoned number with its point written out. */
export function pointedCodec(picture: Picture, item: ItemDeclaration, machine: Machine): Codec {
  const zoned = zonedCodec(picture, item, machine);
  const before = picture.digits - picture.scale + Number(item.sign === "leading separate");
  const [scratch, point] = [Buffer.alloc(zoned.size), machine.byteOf(picture.hasDecimalComma ? "," : ".")];
  return {
    ...zoned,
    size: zoned.size + 1,
    spell: undefined,
    read(bytes, at) {
      bytes.copy(scratch, 0, at, at + before);
      bytes.copy(scratch, before, at + before + 1, at + zoned.size + 1);
      return bytes[at + before] === point ? zoned.read(scratch, 0) : NO_DIGIT;
    },
    write(value, bytes, at) {
      const misfit = zoned.write(value, bytes, at);
      bytes.copyWithin(at + before + 1, at + before, at + zoned.size)[at + before] = point;
      return misfit;
    },
  };
}
