// Changes go into blocks as bytes, straight from their values. Making a string of each value, and JSON of those, takes
// three times as long. The text is just what `JSON.stringify` would make of the block.
import type { Field } from "../../dictionary/index.ts";
import type { Row } from "../../expression/index.ts";
import { addTo, isExact, type Present } from "../../values/index.ts";
import { type Block, bucketOf } from "./block.ts";

/** As an `Entry`, with rows in place of images. */
export interface RowEntry {
  readonly id: number;
  readonly version: number;
  readonly before: Row | null;
  readonly after: Row | null;
}

/** Where in a row one text of its image comes from. A value that is a text already is written as it is. */
export type Source = Pick<Field, "slot" | "type">;

export interface WrittenBlock {
  readonly bucket: number;
  readonly changes: string;
}

/** Past this many bytes a bucket's entries go on in another block, so that long texts and blobs cannot swell one. */
const LONGEST_BLOCK = 1_000_000;
/** A longer text is quicker to leave to the engine. */
const SHORT_TEXT = 100;
/** For a short text or a number, with the punctuation about it. */
const ROOM = SHORT_TEXT + 50;
const USUAL_SIZE = 64 * 1024;
const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const COMMA = 0x2c;
const OPEN = 0x5b;
const CLOSE = 0x5d;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const BLANK = 0x20;
const TILDE = 0x7e;

/** Up to this, whole numbers divide far faster than floats do. */
const SMALL = 2 ** 30;

/** For `units` from 0 to `SMALL`. Like the other writers, it gives where it ends. */
function writeDigits(bytes: Buffer, start: number, units: number, scale: number): number {
  let digits = 1;
  for (let power = 10; digits < 10 && units >= power; power = Math.imul(power, 10)) digits++;
  const end = start + (scale === 0 ? digits : Math.max(digits, scale + 1) + 1);
  const point = scale === 0 ? end : end - scale - 1;
  for (let at = end - 1, left = units >>> 0; at >= start; at--) {
    if (at === point) bytes[at--] = POINT;
    const tens = (left / 10) >>> 0;
    bytes[at] = ZERO + left - tens * 10;
    left = tens;
  }
  return end;
}

/** For a short text that needs no escapes. Of any other, it gives -1. */
function writePlain(bytes: Buffer, start: number, text: string): number {
  if (text.length > SHORT_TEXT) return -1;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code < BLANK || code > TILDE || code === QUOTE || code === BACKSLASH) return -1;
    bytes[start + at] = code;
  }
  return start + text.length;
}

/** For a number that is small, and a text that is plain, without their quotes. Of any other value, it gives -1. */
function writeQuickly(bytes: Buffer, start: number, value: Present, scale: number): number {
  if (typeof value === "string") return writePlain(bytes, start, value);
  const units = typeof value === "bigint" && scale >= 0 ? Number(value) : SMALL;
  if (Math.abs(units) >= SMALL) return -1;
  bytes[start] = MINUS;
  return writeDigits(bytes, units < 0 ? start + 1 : start, Math.abs(units) | 0, scale);
}

interface Column extends Source {
  /** It is -1 if the type is not exact. */
  readonly scale: number;
}

class BlockBytes {
  length = 0;
  #bytes = Buffer.allocUnsafe(USUAL_SIZE);

  /** Leaves it empty. */
  take(): string {
    const text = this.#bytes.toString("utf8", 0, this.length);
    if (this.#bytes.length > 2 * LONGEST_BLOCK) this.#bytes = Buffer.allocUnsafe(USUAL_SIZE);
    this.length = 0;
    return text;
  }

  json(text: string): void {
    this.#reserve(Buffer.byteLength(text));
    this.length += this.#bytes.write(text, this.length);
  }

  entry({ id, version, before, after }: RowEntry, columns: readonly Column[], isFirst: boolean): void {
    this.#reserve(0);
    if (!isFirst) this.#put(COMMA);
    this.#put(OPEN);
    this.#whole(id);
    this.#put(COMMA);
    this.#whole(version);
    this.#image(before, columns);
    this.#image(after, columns);
    this.#put(CLOSE);
  }

  #whole(number: number): void {
    if (number < SMALL) this.length = writeDigits(this.#bytes, this.length, number | 0, 0);
    else this.json(`${number}`);
  }

  #image(row: Row | null, columns: readonly Column[]): void {
    this.#put(COMMA);
    if (!row) return void this.#null();
    this.#put(OPEN);
    for (let at = 0; at < columns.length; at++) {
      const value = row[columns[at].slot];
      this.#reserve(0);
      if (at > 0) this.#put(COMMA);
      if (value === null) this.#null();
      else this.#value(value, columns[at]);
    }
    this.#put(CLOSE);
  }

  #value(value: Present, { type, scale }: Column): void {
    const bytes = this.#bytes;
    const end = writeQuickly(bytes, this.length + 1, value, scale);
    if (end < 0) this.json(JSON.stringify(typeof value === "string" ? value : type.format(value)));
    else {
      bytes[this.length] = bytes[end] = QUOTE;
      this.length = end + 1;
    }
  }

  #null(): void {
    for (let at = 0; at < "null".length; at++) this.#put("null".charCodeAt(at));
  }

  #put(code: number): void {
    this.#bytes[this.length++] = code;
  }

  /** Makes room for so many bytes, and `ROOM` more. */
  #reserve(count: number): void {
    const needed = this.length + count + ROOM;
    if (needed > this.#bytes.length)
      this.#bytes = Buffer.concat([this.#bytes.subarray(0, this.length)], Math.max(needed, 2 * this.#bytes.length));
  }
}

const bytes = new BlockBytes();

/** Parts any number of entries into blocks that can be stored. */
export function writeBlocks(
  { action, fields, key }: Omit<Block, "entries">,
  sources: readonly Source[],
  entries: readonly RowEntry[],
): WrittenBlock[] {
  const head = JSON.stringify({ action, fields, key, entries: [] }).slice(0, -"]}".length);
  const columns = Array.from(sources, ({ slot, type }) => ({ slot, type, scale: isExact(type) ? type.scale : -1 }));
  const buckets = new Map<number, RowEntry[]>();
  for (const entry of entries) addTo(buckets, bucketOf(entry.id), entry);
  const blocks: WrittenBlock[] = [];
  for (const [bucket, together] of buckets) {
    for (let at = 0; at < together.length; ) {
      bytes.length = 0;
      bytes.json(head);
      bytes.entry(together[at++], columns, true);
      while (at < together.length && bytes.length <= LONGEST_BLOCK) bytes.entry(together[at++], columns, false);
      bytes.json("]}");
      blocks.push({ bucket, changes: bytes.take() });
    }
  }
  return blocks;
}
