// Goes through a file in the order of an index, meeting each record that was there at the start just once: not again if
// the run gives it a later key, and not at all if the run adds it.

import { fieldsOf, type Index, keyValue } from "../../dictionary/index.ts";
import type { Expression } from "../../expression/index.ts";
import { type Order, type Position, positionOf, type Reading, type StoredRecord } from "../../store/index.ts";
import { compareValues, thoseThat, type Value } from "../../values/index.ts";
import { differs } from "../door/change.ts";
import type { Buffers } from "./buffers.ts";
import type { FileBuffer, Held } from "./file-buffer.ts";

/** Either end may give only the first parts of the key, and then takes in all the records that begin with it. */
export interface KeyRange {
  readonly from?: readonly Value[];
  readonly to?: readonly Value[];
}

export interface WalkOptions {
  readonly index: Index | undefined;
  readonly range?: KeyRange;
  readonly where?: Expression;
  /** The slots that are wanted, if not all are. */
  readonly slots?: readonly number[];
}

export class Walk {
  readonly buffer: FileBuffer;
  /** The records of the page in hand, as they were read. */
  page: readonly StoredRecord[] = [];
  readonly #buffers: Buffers;
  readonly #options: WalkOptions;
  readonly #order: Order;
  /** Those whose key the run has changed. */
  readonly #moved = new Set<number>();
  /** Those of the page in hand that have been taken. */
  #taken: Held[] = [];
  #from: Position | undefined;
  #ahead: Promise<StoredRecord[]> | undefined;
  #lowestId: number | undefined;
  #highestId: number | undefined;
  #met = 0;
  #movesSeen = 0;

  constructor(buffers: Buffers, buffer: FileBuffer, options: WalkOptions) {
    this.buffer = buffer;
    this.#buffers = buffers;
    this.#options = options;
    this.#order = buffer.file.orderOf(options.index);
    this.#from = options.range?.from && { values: options.range.from, inclusive: true };
  }

  /** Roughly how much of the file has been gone through, from 0 to 1. */
  async share(): Promise<number> {
    const { session } = this.#buffers.view;
    this.#lowestId ??= (await session.first(this.buffer.file.table, { slots: [] }))?.id ?? 0;
    return Math.min(1, this.#met / ((this.#highestId ?? 0) - this.#lowestId + 1));
  }

  /** The next record of the page in hand. When there is none, `turnPage` may find more. */
  take(): Held | undefined {
    while (this.#taken.length < this.page.length) {
      const held = this.buffer.hold(this.page[this.#taken.length]);
      this.#taken.push(held);
      if (!held.isDeleted) return held;
    }
    return undefined;
  }

  /** Whether there is another page. No `Held` may be in use. */
  async turnPage(): Promise<boolean> {
    this.#noteMoves();
    await this.#buffers.trim();
    const ahead = this.buffer.isShared ? undefined : this.#ahead;
    this.page = await (ahead ?? this.#read(this.#buffers.pageSize));
    this.#taken = [];
    this.#met += this.page.length;
    this.#ahead = undefined;
    if (this.page.length === 0) return false;
    this.#from = positionOf(this.page[this.page.length - 1], this.#order);
    if (!this.buffer.isShared && !this.#buffers.hasHooks) this.#ahead = this.#read(this.#buffers.pageSize);
    this.#ahead?.catch(() => undefined);
    return true;
  }

  /** The record that `take` would give next. */
  async peek(): Promise<Held | undefined> {
    for (let at = this.#taken.length; at < this.page.length; at++) {
      const held = this.buffer.hold(this.page[at]);
      if (!held.isDeleted) return held;
    }
    this.#noteMoves();
    const [next] = await this.#read(1);
    return next && this.buffer.hold(next);
  }

  /** After a record has been taken: goes back so many, that one among them, or with a negative count passes some over. */
  async goBack(count: number): Promise<void> {
    for (let left = -count; left > 0; ) {
      if (this.take()) left--;
      else if (!(await this.turnPage())) return;
    }
    if (count <= 0) return;
    this.#noteMoves();
    await this.close();
    await this.buffer.flush();
    const from = { ...positionOf(this.page[this.#taken.length - 1], this.#order), inclusive: true };
    let earliest: StoredRecord | undefined;
    for await (const page of this.#buffers.view.session.scan(
      this.buffer.file.table,
      this.#reading({ from, backwards: true, limit: count }),
    )) {
      earliest = page.findLast((record) => this.#compare(record, this.#options.range?.from) >= 0) ?? earliest;
    }
    this.#from = earliest ? { ...positionOf(earliest, this.#order), inclusive: true } : from;
    [this.page, this.#taken] = [[], []];
  }

  /** Waits out the page that is being read ahead, which must not outlast the transaction. */
  async close(): Promise<void> {
    await this.#ahead?.catch(() => undefined);
    this.#ahead = undefined;
  }

  #noteMoves(): void {
    if (this.#movesSeen === this.buffer.moves && !this.#buffers.hasHooks) return;
    this.#movesSeen = this.buffer.moves;
    const fields = fieldsOf(this.#options.index);
    for (const [at, stored] of this.page.entries())
      if (differs(fields, stored.values, (this.#taken[at] ?? this.buffer.hold(stored)).values))
        this.#moved.add(stored.id);
  }

  #reading(reading: Reading): Reading {
    const { where, slots } = this.#options;
    return { ...reading, order: this.#order, where, slots };
  }

  /** Up to so many records, and none only at the end. */
  async #read(count: number): Promise<StoredRecord[]> {
    if (this.#highestId === undefined) await this.buffer.putInOrder();
    this.#highestId ??=
      (await this.#buffers.view.session.first(this.buffer.file.table, { backwards: true, slots: [] }))?.id ?? 0;
    const [highest, to] = [this.#highestId, this.#options.range?.to];
    for (let from = this.#from; ; ) {
      const page = await this.#buffers.view.session.all(this.buffer.file.table, this.#reading({ from, limit: count }));
      const within = to ? page.filter((record) => this.#compare(record, to) <= 0) : page;
      const fresh = thoseThat(within, ({ id }) => id <= highest && !this.#moved.has(id));
      if (fresh.length > 0 || within.length < count) return fresh;
      from = positionOf(page[count - 1], this.#order);
    }
  }

  #compare({ values }: StoredRecord, key: readonly Value[] = []): number {
    for (const [at, value] of key.entries()) {
      const { field, descending } = (this.#options.index as Index).parts[at];
      const order = compareValues(field.type, keyValue(field, values[field.slot]), keyValue(field, value));
      if (order !== 0) return descending ? -order : order;
    }
    return 0;
  }
}
