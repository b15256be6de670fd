// A stable sort of packed records by their keys, in flat memory. It makes no object for a record until its turn comes.
import { endianness } from "node:os";
import type { Datum } from "../../procedures/index.ts";
import { Spill } from "../../query/index.ts";
import { HEADER, keyLengthAt, lengthAt, Packer, type SortKey, unpacked, WORD } from "./packing.ts";

const BYTES_A_RUN = 8 * 1024 * 1024;
const BYTES_A_PIECE = 64 * 1024;
/** The engine sorts numbers of 64 bits. Each is five bytes of a key, and then three that say whose. */
const [KEY_BYTES, WHOSE] = [5, 0xffffff];
const [HIGH, LOW] = endianness() === "LE" ? [1, 0] : [0, 1];

/** Sorts by the first bytes of the keys, and then each stretch that is alike in those by the next. */
function inOrder(bytes: Buffer, starts: readonly number[]): Uint32Array {
  const numbers = new BigUint64Array(starts.length);
  const halves = new Uint32Array(numbers.buffer);
  const whose = (at: number): number => halves[2 * at + LOW] & WHOSE;
  const areAlike = (a: number, b: number): boolean =>
    halves[2 * a + HIGH] === halves[2 * b + HIGH] && halves[2 * a + LOW] >>> 24 === halves[2 * b + LOW] >>> 24;
  const fill = (at: number, depth: number): void => {
    const record = whose(at);
    const first = starts[record] + HEADER + depth;
    const count = keyLengthAt(bytes, starts[record]) - depth;
    let high = 0;
    for (let next = 0; next < WORD; next++) high = (high << 8) | (next < count ? bytes[first + next] : 0);
    halves[2 * at + HIGH] = high;
    halves[2 * at + LOW] = ((count > WORD ? bytes[first + WORD] : 0) << 24) | record;
  };

  for (let at = 0; at < starts.length; at++) halves[2 * at + LOW] = at;
  const stretches = [{ start: 0, end: starts.length, depth: 0 }];
  for (let stretch = stretches.pop(); stretch; stretch = stretches.pop()) {
    const { start, end, depth } = stretch;
    let isMixed = false;
    for (let at = start; at < end; at++) {
      fill(at, depth);
      isMixed ||= !areAlike(start, at);
    }
    if (isMixed) numbers.subarray(start, end).sort();
    for (let first = start, at = start + 1; at <= end; at++) {
      if (at < end && areAlike(first, at)) continue;
      if (at - first > 1 && keyLengthAt(bytes, starts[whose(first)]) > depth + KEY_BYTES)
        stretches.push({ start: first, end: at, depth: depth + KEY_BYTES });
      first = at;
    }
  }
  return new Uint32Array(starts.length).map((_, at) => starts[whose(at)]);
}

/** The records in order, in pieces of whole ones. Each piece is written over by the next. */
function* pieces(bytes: Buffer, order: Uint32Array): Generator<Buffer> {
  const from = new Int32Array(bytes.buffer, 0, Math.floor(bytes.length / WORD));
  let piece = Buffer.allocUnsafeSlow(BYTES_A_PIECE);
  for (let next = 0; next < order.length; ) {
    if (piece.length < lengthAt(bytes, order[next])) piece = Buffer.allocUnsafeSlow(lengthAt(bytes, order[next]));
    const to = new Int32Array(piece.buffer);
    let filled = 0;
    for (; next < order.length; next++) {
      const first = order[next] / WORD;
      const words = lengthAt(bytes, order[next]) / WORD;
      if (filled + words > to.length) break;
      for (let at = 0; at < words; at++) to[filled++] = from[first + at];
    }
    yield piece.subarray(0, filled * WORD);
  }
}

/** A place in a sorted run. */
class RunReader {
  readonly #pieces: Iterator<Buffer>;
  readonly #number: number;
  #bytes: Buffer = Buffer.alloc(0);
  #text = "";
  #at = 0;

  constructor(run: Iterator<Buffer>, number: number) {
    this.#pieces = run;
    this.#number = number;
  }

  /** Whether there is a record to take. */
  ready(): boolean {
    if (this.#at < this.#bytes.length) return true;
    const { done, value } = this.#pieces.next();
    if (!done) [this.#bytes, this.#text, this.#at] = [value, value.toString("latin1"), 0];
    return !done;
  }

  take(blank: readonly Datum[]): Datum[] {
    const values = unpacked(this.#bytes, this.#text, this.#at, blank);
    this.#at += lengthAt(this.#bytes, this.#at);
    return values;
  }

  /** Of equal records, that of the earlier run does. */
  precedes(other: RunReader): boolean {
    const count = keyLengthAt(this.#bytes, this.#at);
    for (let at = HEADER; at < HEADER + count; at++) {
      const difference = this.#bytes[this.#at + at] - other.#bytes[other.#at + at];
      if (difference !== 0) return difference < 0;
    }
    return this.#number < other.#number;
  }
}

/** Moves the first of a heap down to its place. */
function sink(heap: RunReader[]): void {
  const reader = heap[0];
  let at = 0;
  for (let child = 1; child < heap.length; child = 2 * at + 1) {
    if (child + 1 < heap.length && heap[child + 1].precedes(heap[child])) child++;
    if (reader.precedes(heap[child])) break;
    heap[at] = heap[child];
    at = child;
  }
  heap[at] = reader;
}

export class PackedSorter {
  readonly #keys: readonly SortKey[];
  readonly #slots: readonly number[];
  readonly #bytesARun: number;
  readonly #packer = new Packer();
  readonly #runs: Iterator<Buffer>[] = [];
  #starts: number[] = [];
  #spill: Spill | undefined;

  /** `slots` are those whose values are carried through. */
  constructor(keys: readonly SortKey[], slots: readonly number[], bytesARun = BYTES_A_RUN) {
    this.#keys = keys;
    this.#slots = slots;
    this.#bytesARun = bytesARun;
  }

  add(memory: readonly Datum[]): void {
    this.#starts.push(this.#packer.length);
    this.#packer.add(memory, this.#keys, this.#slots);
    if (this.#packer.length < this.#bytesARun) return;
    this.#spill ??= new Spill();
    this.#runs.push(this.#spill.write(this.#run()));
    [this.#packer.length, this.#starts] = [0, []];
  }

  /** Of up to so many records, each as the values of its slots. */
  *pages(size: number): Generator<Datum[][]> {
    const blank: Datum[] = Array.from(this.#slots, () => "");
    const heap = [...this.#runs, this.#run()]
      .map((run, number) => new RunReader(run, number))
      .filter((reader) => reader.ready())
      .sort((a, b) => (a.precedes(b) ? -1 : 1));
    while (heap.length > 0) {
      const page: Datum[][] = [];
      while (page.length < size && heap.length > 0) {
        page.push(heap[0].take(blank));
        if (!heap[0].ready()) heap.copyWithin(0, -1).pop();
        if (heap.length > 1) sink(heap);
      }
      yield page;
    }
  }

  /** Must be called, however the work ends. */
  discard(): void {
    this.#spill?.discard();
  }

  #run(): Generator<Buffer> {
    return pieces(this.#packer.bytes, inOrder(this.#packer.bytes, this.#starts));
  }
}
