// Records as bytes, which are out of the collector's sight. Objects that waited through a sort would each be copied by it
// twice. A record is its length and its key's, in four bytes each, then the key and the values, filled out to a whole
// number of words.
import type { Datum } from "../../procedures/index.ts";

export const WORD = 4;
export const HEADER = 2 * WORD;

/** A value's first byte. Any lower one is the length of a text in Latin-1. */
const [WIDE_TEXT, BLOB, SMALL_NUMBER, LARGE_NUMBER] = [252, 253, 254, 255];
const SMALL = 2 ** 31;
/** In a key, a character from this one on takes three bytes. */
const WIDE = 0x7f;
const [LITTLE_A, LITTLE_Z, TO_CAPITAL] = [0x61, 0x7a, 0x20];

export interface SortKey {
  readonly slot: number;
  readonly descending: boolean;
}

function wordAt(bytes: Buffer, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
}

function putWord(bytes: Buffer, at: number, word: number): void {
  bytes[at] = word;
  bytes[at + 1] = word >> 8;
  bytes[at + 2] = word >> 16;
  bytes[at + 3] = word >> 24;
}

export function lengthAt(bytes: Buffer, record: number): number {
  return wordAt(bytes, record);
}

export function keyLengthAt(bytes: Buffer, record: number): number {
  return wordAt(bytes, record + WORD);
}

/** Writes records one after another. Keys are written so that they sort as their bytes do, and none begins another. */
export class Packer {
  bytes = Buffer.allocUnsafeSlow(64 * 1024);
  length = 0;

  /** The keys and the values are slots of `memory`. Texts sort as their capitals do. */
  add(memory: readonly Datum[], keys: readonly SortKey[], values: readonly number[]): void {
    const start = this.length;
    this.#reserve(HEADER);
    this.length += HEADER;
    for (const { slot, descending } of keys) {
      const from = this.length;
      const part = memory[slot];
      if (typeof part === "string") this.#textKey(part);
      else if (typeof part === "bigint") this.#numberKey(part);
      else this.#unitsKey(Buffer.from(part).toString("latin1"));
      if (descending) this.#invert(from);
    }
    putWord(this.bytes, start + WORD, this.length - start - HEADER);
    for (const slot of values) {
      const value = memory[slot];
      if (typeof value === "string") this.#text(value);
      else if (typeof value === "bigint") this.#number(value);
      else this.#counted(BLOB, value);
    }
    this.#reserve(WORD);
    while (this.length % WORD !== 0) this.bytes[this.length++] = 0;
    putWord(this.bytes, start, this.length - start);
  }

  #textKey(text: string): void {
    const bytes = this.#reserve(text.length + 1);
    const start = this.length;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code >= WIDE) {
        this.#unitsKey(text.toUpperCase());
        return;
      }
      bytes[start + at] = 1 + (code >= LITTLE_A && code <= LITTLE_Z ? code - TO_CAPITAL : code);
    }
    bytes[start + text.length] = 0;
    this.length = start + text.length + 1;
  }

  #unitsKey(text: string): void {
    const bytes = this.#reserve(3 * text.length + 1);
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      bytes[this.length++] = 1 + Math.min(code, WIDE);
      if (code >= WIDE) this.length = bytes.writeUInt16BE(code, this.length);
    }
    bytes[this.length++] = 0;
  }

  /** How many hexadecimal digits it has, and then those. A negative one is the opposite of that. */
  #numberKey(number: bigint): void {
    const digits = (number < 0n ? -number : number).toString(16);
    const bytes = this.#reserve(digits.length + 2);
    const start = this.length;
    this.length = bytes.writeUInt16BE(0x8000 + digits.length, start);
    for (let at = 0; at < digits.length; at++) bytes[this.length++] = digits.charCodeAt(at);
    if (number < 0n) this.#invert(start);
  }

  #invert(from: number): void {
    for (let at = from; at < this.length; at++) this.bytes[at] = ~this.bytes[at];
  }

  #text(text: string): void {
    const bytes = this.#reserve(WIDE_TEXT);
    const start = this.length + 1;
    let codes = text.length < WIDE_TEXT ? 0 : -1;
    for (let at = 0; at < text.length && codes >= 0; at++) {
      const code = text.charCodeAt(at);
      codes |= code;
      bytes[start + at] = code;
    }
    if (codes < 0 || codes > 0xff) this.#counted(WIDE_TEXT, Buffer.from(text, "utf16le"));
    else {
      bytes[start - 1] = text.length;
      this.length = start + text.length;
    }
  }

  #number(value: bigint): void {
    const number = Number(value);
    if (Math.abs(number) >= SMALL) this.#counted(LARGE_NUMBER, Buffer.from(`${value}`));
    else this.#tagged(SMALL_NUMBER, number | 0);
  }

  #counted(tag: number, content: Uint8Array): void {
    this.#tagged(tag, content.length);
    this.#reserve(content.length).set(content, this.length);
    this.length += content.length;
  }

  #tagged(tag: number, word: number): void {
    const bytes = this.#reserve(1 + WORD);
    bytes[this.length] = tag;
    putWord(bytes, this.length + 1, word);
    this.length += 1 + WORD;
  }

  #reserve(count: number): Buffer {
    if (this.length + count > this.bytes.length) {
      const larger = Buffer.allocUnsafeSlow(Math.max(this.length + count, 2 * this.bytes.length));
      this.bytes.copy(larger, 0, 0, this.length);
      this.bytes = larger;
    }
    return this.bytes;
  }
}

/** The values of one record. `text` is all of `bytes` as Latin-1, since to cut a string is far quicker than to decode one. */
export function unpacked(bytes: Buffer, text: string, record: number, blank: readonly Datum[]): Datum[] {
  const values = blank.slice();
  for (let index = 0, at = record + HEADER + keyLengthAt(bytes, record); index < values.length; index++) {
    const tag = bytes[at++];
    if (tag < WIDE_TEXT) {
      values[index] = text.slice(at, at + tag);
      at += tag;
      continue;
    }
    const word = wordAt(bytes, at);
    at += WORD;
    if (tag === SMALL_NUMBER) {
      values[index] = BigInt(word);
      continue;
    }
    if (tag === LARGE_NUMBER) values[index] = BigInt(text.slice(at, at + word));
    else
      values[index] =
        tag === BLOB ? Buffer.from(bytes.subarray(at, at + word)) : bytes.toString("utf16le", at, at + word);
    at += word;
  }
  return values;
}
