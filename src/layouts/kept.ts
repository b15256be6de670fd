// What a record's values do not say of its bytes: filler, the spelling of a sign, padding, its length and its line
// end. It is kept as words that a person can read, and most records need none:
//
//   12:C1C2  these bytes from offset 12        length:80  if it is not the usual      block  it begins a block
//   40:00*8  eight such bytes                  end:0D0A   its line end                for:2,3  its tables' lengths
//                                              spans:9/   where it was cut into segments

import { LIMITS, type Problem, type Value } from "../values/index.ts";
import { descriptorFor, type Frame, lineEndOf } from "./framing.ts";
import type { Layout } from "./layout.ts";
import type { Shape } from "./shape.ts";
import { LARGEST_BLOCK, segmentsFor, WORD } from "./spanned.ts";

function hex(bytes: Buffer, start: number, end: number): string {
  return bytes.toString("hex", start, end).toUpperCase();
}

function differences(usual: Buffer, bytes: Buffer, start: number, end: number): string[] {
  const words: string[] = [];
  for (let at = start; at < end; at++) {
    const from = at;
    while (at < end && bytes[at] !== usual[at - start]) at++;
    if (at === from) continue;
    const isRun = at - from > 2 && bytes.subarray(from, at).every((byte) => byte === bytes[from]);
    words.push(`${from - start}:${isRun ? `${hex(bytes, from, from + 1)}*${at - from}` : hex(bytes, from, at)}`);
  }
  return words;
}

/** For a record that has been read into `values`. */
export function keptOf(layout: Layout, values: readonly Value[], bytes: Buffer, frame: Frame): string | null {
  const { start, end, to, beginsBlock, spans } = frame;
  const written = layout.write(values);
  if (!("bytes" in written)) return null;
  const usual = written.bytes;
  const words = differences(usual, bytes, start, end);
  if (end - start !== usual.length) words.push(`length:${end - start}`);
  if (words.length > 0 && written.shape.counts.length > 0) words.push(`for:${written.shape.counts}`);
  if (layout.declaration.record_format === "lines" && lineEndOf(layout).compare(bytes, end, to) !== 0)
    words.push(`end:${hex(bytes, end, to)}`);
  if (spans) words.push(`spans:${spans}`);
  if (beginsBlock) words.push("block");
  return words.length > 0 ? words.join(" ") : null;
}

/** A value that has been changed since keeps its new bytes. Words that make no sense, as after an edit, do nothing. */
function restored(layout: Layout, shape: Shape, usual: Buffer, kept: string): Buffer {
  if ((/\bfor:(\S+)/.exec(kept)?.[1] ?? "") !== `${shape.counts}`) return usual;
  const isFixed = ["fixed", "abutting"].includes(layout.declaration.record_format ?? "fixed");
  const length = Math.min(
    LIMITS.fixedRecord,
    Number((isFixed ? null : /\blength:(\d+)/.exec(kept))?.[1] ?? usual.length),
  );
  const bytes = Buffer.alloc(Math.max(length, usual.length), layout.machine.blank);
  usual.copy(bytes);
  for (const [, offset, digits, times = "1"] of kept.matchAll(/(?:^| )(\d+):((?:[\dA-F]{2})+)(?:\*(\d+))?/g)) {
    const [from, to] = [Number(offset), Number(offset) + (digits.length / 2) * Number(times)];
    if (from < to && to <= bytes.length) bytes.fill(digits, from, to, "hex");
  }
  let end = length;
  for (const cell of shape.cells) {
    const [from, to] = [cell.offset, cell.offset + cell.codec.size];
    if (usual.compare(bytes, from, to, from, to) !== 0 && !layout.agree(cell, usual, bytes))
      usual.copy(bytes, from, from, to);
    for (let at = Math.max(end, from); at < to; at++)
      if (bytes[at] !== layout.machine.blank || layout.declaration.record_format !== "lines") end = at + 1;
  }
  return bytes.subarray(0, end);
}

/** Writes records one after another, in a layout's framing. They may be of several layouts that share it. */
export class RecordWriter {
  #pieces: Buffer[] = [];
  #block: Buffer[] = [];
  #blockLength = 0;
  #descriptor: Layout["declaration"]["descriptor"];
  /** Due only if another line follows one that had none. */
  #owed: Buffer | undefined;

  add(layout: Layout, values: readonly Value[], kept: string | null): Problem | undefined {
    const written = layout.write(values);
    if (!("bytes" in written)) return written;
    const bytes = kept ? restored(layout, written.shape, written.bytes, kept) : written.bytes;
    const { record_format: format, descriptor } = layout.declaration;
    if (format === "lines") return this.#addLine(layout, bytes, kept ?? "");
    if (format === "spanned") return void this.#addSegments(bytes, kept ?? "");
    if (format === "rdw") this.#pieces.push(descriptorFor(bytes.length, descriptor));
    if (format !== "blocked") return void this.#pieces.push(bytes);
    if (kept?.endsWith("block") || this.#blockLength + bytes.length + 2 * WORD > LARGEST_BLOCK) this.#endBlock();
    this.#block.push(descriptorFor(bytes.length, descriptor), bytes);
    [this.#descriptor, this.#blockLength] = [descriptor, this.#blockLength + bytes.length + WORD];
    return undefined;
  }

  /** What has been written since the last call. */
  take({ isLast = false } = {}): Buffer {
    if (isLast) this.#endBlock();
    return Buffer.concat(this.#pieces.splice(0));
  }

  #addLine(layout: Layout, bytes: Buffer, kept: string): Problem | undefined {
    const usual = lineEndOf(layout);
    if (!layout.isBinary && bytes.includes(usual[usual.length - 1]))
      return {
        code: "bad-value",
        message: "it holds a line break, which would part the record",
        mend: "Take that out.",
      };
    const own = /\bend:((?:0[AD]|[12]5|1A)*)(?: |$)/.exec(kept)?.[1];
    const ending = own === undefined ? usual : Buffer.from(own, "hex");
    this.#pieces.push(...(this.#owed ? [this.#owed] : []), bytes, ending);
    this.#owed = ending.includes(usual[usual.length - 1]) ? undefined : usual;
    return undefined;
  }

  #addSegments(data: Buffer, kept: string): void {
    if (kept.endsWith("block")) this.#endBlock();
    for (const { bytes, endsBlock } of segmentsFor(data, /\bspans:(\S+)/.exec(kept)?.[1] ?? "")) {
      if (this.#blockLength + bytes.length + WORD > LARGEST_BLOCK) this.#endBlock();
      this.#block.push(bytes);
      this.#blockLength += bytes.length;
      if (endsBlock) this.#endBlock();
    }
  }

  #endBlock(): void {
    if (this.#blockLength > 0) this.#pieces.push(descriptorFor(this.#blockLength, this.#descriptor), ...this.#block);
    [this.#block, this.#blockLength] = [[], 0];
  }
}
