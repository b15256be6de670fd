// IBM's spanned records (VS and VBS). They come in blocks, and one that does not fit its block is cut into segments,
// each with a descriptor whose third byte says which part of the record it is.

import { LIMITS } from "../values/index.ts";
import { hexOf } from "./layout.ts";

export const WORD = 4;
export const LARGEST_BLOCK = 32_760;
/** The bits of that byte. A record in one piece has neither. */
const [GOES_ON, IS_CONTINUED] = [1, 2];

export interface Segment {
  readonly start: number;
  readonly end: number;
  readonly beginsBlock: boolean;
}

export function isSegmentDescriptor(bytes: Buffer, at: number): boolean {
  return bytes[at + 2] > 0 && bytes[at + 2] <= GOES_ON + IS_CONTINUED && bytes[at + 3] === 0;
}

/**
 * Those of the record at `from`, and what is then left of the last block. `inBlock` is what was left of the block in hand.
 * Nothing, if the bytes end first.
 */
export function segmentsAt(
  bytes: Buffer,
  from: number,
  inBlock: number,
  fail: (at: number, message: string) => never,
): { segments: Segment[]; inBlock: number } | undefined {
  const segments: Segment[] = [];
  const unlike = (at: number, what: string): never => fail(at, `the bytes ${hexOf(bytes, at, at + WORD)} ${what}`);
  for (let [at, left] = [from, inBlock]; ; ) {
    const beginsBlock = left === 0;
    if (at + (beginsBlock ? 2 : 1) * WORD > bytes.length) return undefined;
    if (beginsBlock) {
      left = bytes.readUInt16BE(at) - WORD;
      if (left <= WORD || bytes.readUInt16BE(at + 2) !== 0) unlike(at, "are not the descriptor of a block");
      at += WORD;
    }
    const [length, part] = [bytes.readUInt16BE(at), bytes[at + 2]];
    if (length <= WORD || (bytes.readUInt16BE(at + 2) !== 0 && !isSegmentDescriptor(bytes, at)))
      unlike(at, "are not the descriptor of a segment");
    if (length > left) unlike(at, "begin a segment that runs past the end of its block");
    if (Boolean(part & IS_CONTINUED) !== segments.length > 0)
      unlike(
        at,
        segments.length > 0 ? "begin a record before this one has ended" : "go on with a record that has not begun",
      );
    if (at + length - from > 2 * LIMITS.fixedRecord) fail(from, "this record has no last segment");
    if (at + length > bytes.length) return undefined;
    segments.push({ start: at + WORD, end: at + length, beginsBlock });
    [at, left] = [at + length, left - length];
    if (!(part & GOES_ON)) return { segments, inBlock: left };
  }
}

/** As a kept word has it: the length of each segment but the last, with `/` after it if its block ends there, or else `,`. */
export function spansOf(segments: readonly Segment[]): string {
  return segments
    .slice(0, -1)
    .map(({ start, end }, at) => `${end - start}${segments[at + 1].beginsBlock ? "/" : ","}`)
    .join("");
}

/** A record's segments with their descriptors: cut as `spans` says, as far as that still fits, and wherever a block is full. */
export function* segmentsFor(data: Buffer, spans: string): Generator<{ bytes: Buffer; endsBlock: boolean }> {
  const cuts = spans.matchAll(/([1-9]\d*)([/,])/g);
  for (let at = 0; at < data.length; ) {
    const [, wanted = data.length, mark = "/"] = cuts.next().value ?? [];
    const end = Math.min(data.length, at + Math.min(Number(wanted), LARGEST_BLOCK - 2 * WORD));
    const part = (end < data.length ? GOES_ON : 0) + (at > 0 ? IS_CONTINUED : 0);
    const descriptor = Buffer.from([0, 0, part, 0]);
    descriptor.writeUInt16BE(end - at + WORD);
    yield { bytes: Buffer.concat([descriptor, data.subarray(at, end)]), endsBlock: end < data.length && mark === "/" };
    at = end;
  }
}
