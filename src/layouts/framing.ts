// Where one record ends and the next begins.

import { open } from "node:fs/promises";
import type { LayoutSettings } from "../dictionary/index.ts";
import { explainFileError, type TextSource } from "../text/index.ts";
import { counted, DictumError, LIMITS, type Problem, refuse } from "../values/index.ts";
import { hexOf, type Layout } from "./layout.ts";
import { isSegmentDescriptor, segmentsAt, segmentsFor, spansOf, WORD } from "./spanned.ts";

/** One record in a buffer. Its data is from `start` to `end`; with its descriptor or line end, it is `from` to `to`. */
export interface Frame {
  /** Counted from 1. In a file of lines, it is the line. */
  readonly number: number;
  readonly from: number;
  readonly start: number;
  readonly end: number;
  readonly to: number;
  readonly beginsBlock: boolean;
  /** Of a record in several segments: how it was cut. Its data is then joined up after the bytes of the file. */
  readonly spans?: string;
  /** The file ends in the middle of it. */
  readonly fault: Problem | undefined;
}

export interface Page {
  /** They are good only until the next page is asked for. */
  readonly bytes: Buffer;
  /** Of the first of them, in the file. */
  readonly offset: number;
  readonly frames: readonly Frame[];
}

/** Where in its four bytes each kind of descriptor has the length, and how much of the descriptor that counts. */
const DESCRIPTORS = {
  ibm: { at: 0, isLittle: false, counts: 4 },
  big: { at: 0, isLittle: false, counts: 0 },
  little: { at: 2, isLittle: true, counts: 0 },
  "little-first": { at: 0, isLittle: true, counts: 0 },
};
const [CR, CONTROL_Z] = [0x0d, 0x1a];
const CHUNK = 256 * 1024;
const MEND = "Check --record-format; dictum inspect may tell which is right.";

export function lineEndOf({ declaration, machine }: Layout): Buffer {
  return Buffer.from(declaration.line_end ?? (machine.page.isEbcdic ? "15" : "0a"), "hex");
}

export function descriptorFor(length: number, kind: LayoutSettings["descriptor"] = "ibm"): Buffer {
  const [{ at, isLittle, counts }, word] = [DESCRIPTORS[kind], Buffer.alloc(WORD)];
  if (length + counts > 0xffff)
    refuse("bad-value", `a record of ${counted(length, "byte")} is too long for a descriptor`);
  word[isLittle ? "writeUInt16LE" : "writeUInt16BE"](length + counts, at);
  return word;
}

/** Cuts a file into records as its bytes arrive. */
export class Framer {
  /** How many of the file's bytes are in the records that have been given. */
  offset = 0;
  readonly #layout: Layout;
  readonly #name: string;
  #number = 0;
  /** What is left of the block in hand. */
  #inBlock = 0;
  #bytes: Buffer = Buffer.alloc(0);
  #isLast = false;
  #frames: Frame[] = [];

  constructor(layout: Layout, name: string) {
    this.#layout = layout;
    this.#name = name;
  }

  /** `bytes` begin at `offset`. Unless they are the last, a record that they do not finish is left for the next call. */
  cut(bytes: Buffer, isLast: boolean): Page {
    [this.#bytes, this.#isLast, this.#frames] = [bytes, isLast, []];
    const { offset } = this;
    const format = this.#layout.declaration.record_format ?? "fixed";
    if (format === "fixed") this.offset += this.#fixed();
    else if (format === "lines") this.offset += this.#lines();
    else if (format === "spanned") this.offset += this.#spanned();
    else this.offset += format === "abutting" ? this.#abutting() : this.#described(format === "blocked");
    return { bytes: this.#bytes, offset, frames: this.#frames };
  }

  #add(from: number, start: number, end: number, to: number, beginsBlock = false, fault?: Problem): number {
    this.#frames.push({ number: ++this.#number, from, start, end, to, beginsBlock, fault });
    return to;
  }

  #rest(from: number, start: number, wanted: number): number {
    const [bytes, { length }] = [this.#bytes, this.#bytes];
    if (!this.#isLast || from === length) return from;
    const message = `the file ends after ${length - from} of its ${wanted} bytes: ${hexOf(bytes, from, length)}`;
    return this.#add(from, Math.min(start, length), length, length, false, { code: "bad-input", message, mend: MEND });
  }

  #fail(at: number, message: string, mend = MEND): never {
    const [place, record] = [
      { path: this.#name, line: this.#number + 1 },
      `record ${this.#number + 1} at byte ${this.offset + at}`,
    ];
    throw new DictumError({ code: "bad-input", place, record, message, mend });
  }

  #fixed(): number {
    const [{ length, declaration }, size] = [this.#layout, this.#bytes.length];
    const block = Math.max(declaration.block_size ?? length, length);
    const [inBlock, spare] = [Math.floor(block / length), block % length];
    for (let at = 0; ; ) {
      const to = at + length + (spare > 0 && (this.#number + 1) % inBlock === 0 ? spare : 0);
      if (at + length > size || (to > size && !this.#isLast)) return this.#rest(at, at, length);
      at = this.#add(at, at, at + length, Math.min(to, size));
    }
  }

  #abutting(): number {
    const [layout, bytes] = [this.#layout, this.#bytes];
    let at = 0;
    while (at < bytes.length && (this.#isLast || at + layout.length <= bytes.length)) {
      const shape = layout.shapeOf(bytes, at, bytes.length);
      if (!("cells" in shape)) this.#fail(at, `${shape.field}: ${shape.message}`);
      if (at + shape.length > bytes.length) return this.#rest(at, at, shape.length);
      at = this.#add(at, at, at + shape.length, at + shape.length);
    }
    return at;
  }

  #described(isBlocked: boolean): number {
    const bytes = this.#bytes;
    const { at: within, isLittle, counts } = DESCRIPTORS[this.#layout.declaration.descriptor ?? "ibm"];
    const lengthAt = (at: number, what: string): number => {
      const length = (isLittle ? bytes.readUInt16LE(at + within) : bytes.readUInt16BE(at + within)) + WORD - counts;
      if (length > WORD && bytes.readUInt16BE(at + 2 - within) === 0) return length;
      const isSpanned = isBlocked && counts > 0 && isSegmentDescriptor(bytes, at);
      const mend = isSpanned ? "They may begin a segment: try --record-format spanned." : MEND;
      return this.#fail(at, `the bytes ${hexOf(bytes, at, at + WORD)} are not the descriptor of a ${what}`, mend);
    };
    for (let at = 0; ; ) {
      const beginsBlock = isBlocked && this.#inBlock === 0;
      const from = beginsBlock ? at + WORD : at;
      if (this.#isLast && at === bytes.length && this.#inBlock > 0)
        this.#fail(at, "the file ends in the middle of a block");
      if (from + WORD > bytes.length) return this.#rest(at, from + WORD, from + WORD - at);
      const inBlock = beginsBlock ? lengthAt(at, "block") - WORD : this.#inBlock;
      const length = lengthAt(from, "record");
      if (isBlocked && length > inBlock)
        this.#fail(from, `the descriptor ${hexOf(bytes, from, from + WORD)} runs past the end of its block`);
      if (from + length > bytes.length) {
        if (this.#isLast) this.#inBlock = 0;
        return this.#rest(at, from + WORD, from + length - at);
      }
      if (isBlocked) this.#inBlock = inBlock - length;
      at = this.#add(from, from + WORD, from + length, from + length, beginsBlock);
    }
  }

  #spanned(): number {
    const bytes = this.#bytes;
    const [joined, fail] = [[bytes], this.#fail.bind(this)];
    let [at, size] = [0, bytes.length];
    for (
      let found = segmentsAt(bytes, at, this.#inBlock, fail);
      found;
      found = segmentsAt(bytes, at, this.#inBlock, fail)
    ) {
      const { segments, inBlock } = found;
      const [{ start, end, beginsBlock }, to] = [segments[0], segments[segments.length - 1].end];
      if (segments.length === 1) this.#add(start - WORD, start, end, to, beginsBlock);
      else {
        const data = Buffer.concat(segments.map((segment) => bytes.subarray(segment.start, segment.end)));
        const place = { from: start - WORD, start: size, end: size + data.length, to };
        this.#frames.push({
          number: ++this.#number,
          ...place,
          beginsBlock,
          spans: spansOf(segments),
          fault: undefined,
        });
        joined.push(data);
        size += data.length;
      }
      [at, this.#inBlock] = [to, inBlock];
    }
    if (joined.length > 1) this.#bytes = Buffer.concat(joined);
    if (!this.#isLast || (at === bytes.length && this.#inBlock === 0)) return at;
    if (at === bytes.length) this.#fail(at, "the file ends in the middle of a block");
    const fault = { code: "bad-input", message: "the file ends before this record does", mend: MEND } as const;
    return this.#add(at, bytes.length, bytes.length, bytes.length, false, fault);
  }

  /** Empty lines, and a Ctrl-Z at the end, count as part of the line end before them. */
  #lines(): number {
    const [bytes, ending, { length, isBinary }] = [this.#bytes, lineEndOf(this.#layout), this.#layout];
    const last = ending[ending.length - 1];
    const pastEmptyLines = (from: number): number => {
      let to = from;
      for (; bytes[to] === last || (bytes[to] === CR && bytes[to + 1] === last); to++)
        this.#number += Number(bytes[to] === last);
      return this.#isLast && to === bytes.length - 1 && bytes[to] === CONTROL_Z ? to + 1 : to;
    };
    let at = this.#number > 0 ? 0 : pastEmptyLines(bytes.toString("hex", 0, 3) === "efbbbf" ? 3 : 0);
    while (at < bytes.length) {
      // A packed or binary number may hold a line end's bytes.
      const isWhole = isBinary && bytes[at + length + ending.length - 1] === last;
      if (isBinary && !this.#isLast && at + length + ending.length > bytes.length) break;
      const found = isWhole ? at + length + ending.length - 1 : bytes.indexOf(last, at);
      if (found < 0 && bytes.length - at > LIMITS.fixedRecord) this.#fail(at, "this line has no end");
      if (found < 0 && !this.#isLast) break;
      let end = found >= 0 ? found : bytes.length - Number(bytes[bytes.length - 1] === CONTROL_Z);
      if (found > at && bytes[end - 1] === CR && (!isBinary || ending.length > 1)) end--;
      const number = this.#number + 1;
      const to = found < 0 ? bytes.length : pastEmptyLines(found + 1);
      if (!this.#isLast && to >= bytes.length - 1 && to - end < CHUNK) {
        this.#number = number - 1;
        break;
      }
      this.#frames.push({ number, from: at, start: at, end, to, beginsBlock: false, fault: undefined });
      [at, this.#number] = [to, this.#number + 1];
    }
    return at;
  }
}

/** An editor that saves records of text as Unicode moves every field from its place. */
function refuseIfMarked({ declaration }: Layout, start: Buffer, path: string): void {
  const hex = start.toString("hex", 0, 10);
  const [message, mend] = /^(fffe(..00){4}|feff(00..){4})/.test(hex)
    ? ["this is UTF-16, and a layout counts bytes", "Save it as UTF-8."]
    : hex.startsWith("efbbbf") && declaration.record_format !== "lines"
      ? ["this begins with a byte order mark, which would be read as part of a record", "Save it without one."]
      : [];
  if (message) throw new DictumError({ code: "bad-input", place: { path }, message, mend });
}

export async function* pagesOf(layout: Layout, { path, name = path, onProgress }: TextSource): AsyncGenerator<Page> {
  const fail = (error: unknown): Promise<never> => Promise.reject(explainFileError(error, name));
  const file = await open(path).catch(fail);
  try {
    const [framer, { size }] = [new Framer(layout, name), await file.stat()];
    let [buffer, held] = [Buffer.allocUnsafe(CHUNK), 0];
    for (let isLast = false; !isLast; ) {
      if (held === buffer.length) buffer = Buffer.concat([buffer], held * 2);
      const { bytesRead } = await file.read(buffer, held, buffer.length - held).catch(fail);
      isLast = bytesRead === 0;
      if (framer.offset === 0 && !layout.isBinary) refuseIfMarked(layout, buffer.subarray(0, held + bytesRead), name);
      const page = framer.cut(buffer.subarray(0, held + bytesRead), isLast);
      if (page.frames.length > 0) yield page;
      held = buffer.copy(buffer, 0, framer.offset - page.offset, held + bytesRead);
      onProgress?.(framer.offset / (size || 1));
    }
  } finally {
    await file.close();
  }
}

/** A frame's data, with a line whose trailing blanks were dropped filled out again. */
export function dataOf(
  layout: Layout,
  bytes: Buffer,
  { start, end }: Frame,
): [bytes: Buffer, start: number, end: number] {
  if (layout.declaration.record_format !== "lines" || end - start >= layout.length) return [bytes, start, end];
  const filled = Buffer.allocUnsafe(layout.length).fill(layout.machine.blank);
  bytes.copy(filled, 0, start, end);
  return [filled, 0, filled.length];
}

/** A frame as it came, with a character for each byte. One from a block is given a block of its own. */
export function asItCame({ declaration }: Layout, bytes: Buffer, { from, start, end, to, fault }: Frame): string {
  if (declaration.record_format === "spanned" && !fault)
    return [...segmentsFor(bytes.subarray(start, end), "")]
      .map((segment) => descriptorFor(segment.bytes.length).toString("latin1") + segment.bytes.toString("latin1"))
      .join("");
  const block =
    declaration.record_format === "blocked" && !fault ? descriptorFor(to - from, declaration.descriptor) : undefined;
  return (block?.toString("latin1") ?? "") + bytes.toString("latin1", from, to);
}

export function nameOf({ offset }: Page, { number, from }: Frame): string {
  return `record ${number} at byte ${offset + from}`;
}
