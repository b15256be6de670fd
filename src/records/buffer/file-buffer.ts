// Batch work thinks record by record, and the store works in pages. A buffer stands between them: it holds the records
// that have been read, takes changes to them at once, and sends those through the door a page at a time. Whatever is
// read through it is what it would be had each change been written alone.

import type { RecordRules } from "../../dictionary/index.ts";
import {
  allIndexes,
  describeRecord,
  type Field,
  fieldsOf,
  type Given,
  type Index,
  keyIdentity,
  noFindings,
  rulesOf,
  valuesOf,
} from "../../dictionary/index.ts";
import type { Row } from "../../expression/index.ts";
import { LONG_PAGE, type StoredRecord } from "../../store/index.ts";
import {
  type Identity,
  type Place,
  type Problem,
  ProblemList,
  refuse,
  thoseThat,
  type Value,
} from "../../values/index.ts";
import { type Relation, seek } from "../cursor.ts";
import { differs } from "../door/change.ts";
import type { Action } from "../journal/block.ts";
import type { StoredFile } from "../stored-file.ts";
import type { Buffers } from "./buffers.ts";
import { type FieldUse, narrowed } from "./narrow.ts";

/** Says which line of a program gave a field its value. */
export interface Blame {
  placeOf(slot: number | undefined, given: Given | undefined): Place | undefined;
}

/** A record in a buffer. There is only one of these for each, until the buffer is trimmed. */
export class Held {
  /** As the store has it. Nothing, until a new record is written. */
  stored: StoredRecord | undefined;
  /** With every change that has been made to it. */
  values: Row;
  isDeleted = false;
  /** What has been given to it since it was last written. */
  given: Given | undefined;
  blame: Blame | undefined;
  isPending = false;

  constructor(stored: StoredRecord | undefined, values: Row) {
    this.stored = stored;
    this.values = values;
  }
}

/** The records that have been found by the first so many parts of an index. */
interface Chains {
  readonly index: Index;
  readonly fields: readonly Field[];
  readonly byKey: Map<Identity, Held[]>;
}

const MOST_HELD = 100_000;

/** A record that is changed again is mostly changed in the same fields, and then nothing is copied. */
function overlaid(earlier: Given, later: Given): Given {
  let given = later;
  for (let slot = 0; slot < earlier.length; slot++)
    if (later[slot] === undefined && earlier[slot] !== undefined)
      given = Object.assign([...given], { [slot]: earlier[slot] });
  return given;
}

function isToBeWritten({ stored, isDeleted }: Held): boolean {
  return stored !== undefined || !isDeleted;
}

export class FileBuffer {
  readonly file: StoredFile;
  readonly counts: Record<Action, number> = { insert: 0, update: 0, delete: 0 };
  /** Whether it is read by key, or walked twice, so that a page read ahead could be out of date. */
  isShared = false;
  /** How many times a record has been given another place in an index. */
  moves = 0;
  readonly #buffers: Buffers;
  readonly #indexed: readonly Field[];
  #rules: RecordRules;
  /** What is found in completing a record is found again by the door. */
  #unheeded = noFindings();
  #held = new Map<number, Held>();
  /** Only one walk is using it, so it need not know its records by their ids. */
  #meetsEachOnce = false;
  readonly #chains = new Map<string, Chains>();
  #lastChains: Chains | undefined;
  #pending: Held[] = [];
  /** Whether a pending change adds a record to an index or moves one, so that the store's orders are out of date. */
  #isDisordered = false;

  constructor(buffers: Buffers, file: StoredFile) {
    this.#buffers = buffers;
    this.file = file;
    this.#rules = rulesOf(file.definition);
    this.#indexed = allIndexes(file.definition).flatMap(fieldsOf);
  }

  /**
   * Whether enough is waiting to be written. A hook must see each change as it is made. Records that are found by key
   * are held in any case, and are likely to change again.
   */
  get isDue(): boolean {
    return (
      this.#pending.length >=
      (this.file.definition.hooks ? 1 : this.#chains.size > 0 && !this.#isDisordered ? MOST_HELD : LONG_PAGE)
    );
  }

  /** Lets `work` read only the slots that it is given, if that is safe. It must not use this file in any other way. */
  async narrowly<Result>(
    use: FieldUse | undefined,
    work: (slots: readonly number[] | undefined) => Promise<Result>,
  ): Promise<Result> {
    if (!use || this.isShared || this.#buffers.hasHooks) return work(undefined);
    const [whole, { slots, rules }] = [this.#rules, narrowed(this.file.definition, use)];
    await this.trim({ wholly: true });
    [this.#rules, this.#meetsEachOnce] = [rules, true];
    const result = await work(slots);
    await this.trim({ wholly: true });
    [this.#rules, this.#meetsEachOnce] = [whole, false];
    return result;
  }

  /** The one `Held` for a record that has just been read from the store. */
  hold(stored: StoredRecord): Held {
    if (this.#meetsEachOnce) return new Held(stored, stored.values);
    let held = this.#held.get(stored.id);
    if (!held) {
      held = new Held(stored, stored.values);
      this.#held.set(stored.id, held);
    } else if (!held.isPending && stored.version > (held.stored as StoredRecord).version) {
      [held.stored, held.values] = [stored, stored.values];
    }
    return held;
  }

  /** The records whose first values in the index are these, if they have been fetched. */
  known(index: Index, key: readonly Value[]): readonly Held[] | undefined {
    const { fields, byKey } = this.#chainsBy(index, key.length);
    return byKey.get(keyIdentity(fields, key));
  }

  async find(index: Index, key: readonly Value[]): Promise<readonly Held[]> {
    if (!this.known(index, key)) await this.fetch(index, [key]);
    return this.known(index, key) as Held[];
  }

  /** Reads ahead, in one trip, the keys that will be asked for. They are equally long. */
  async fetch(index: Index, keys: readonly (readonly Value[])[]): Promise<void> {
    if (keys.length === 0) return;
    await this.putInOrder();
    const { fields, byKey } = this.#chainsBy(index, keys[0].length);
    const wanted = new Map<Identity, readonly Value[]>();
    for (const key of keys) {
      const identity = keyIdentity(fields, key);
      if (!byKey.has(identity)) wanted.set(identity, key);
    }
    const [{ session }, { table }, order] = [this.#buffers.view, this.file, this.file.orderOf(index)];
    const chains = await session.chains(table, order, [...wanted.values()]);
    for (const [at, [identity, equal]] of [...wanted].entries()) {
      const chain = equal.includes(null) ? await session.all(table, { order, equal }) : chains[at];
      byKey.set(
        identity,
        chain.map((stored) => this.hold(stored)).filter(({ isDeleted }) => !isDeleted),
      );
    }
  }

  /** The records that have the nearest key which stands in that relation to this one. */
  async findNear(index: Index, relation: Relation, key: readonly Value[]): Promise<readonly Held[]> {
    if (relation === "=") return this.find(index, key);
    if (this.#isDisordered || this.#pending.some(({ isDeleted }) => isDeleted)) await this.flush();
    const found = await seek({ session: this.#buffers.view.session, file: this.file, index }, { relation, key });
    return found ? this.find(index, valuesOf(fieldsOf(index).slice(0, key.length), found.values)) : [];
  }

  insert(given: Given, blame?: Blame): Held {
    const held = new Held(undefined, this.#rules.complete(given, undefined, this.#unheeded));
    this.#change(held, given, blame);
    this.#isDisordered = true;
    for (const { index, fields, byKey } of this.#chains.values()) {
      const identity = keyIdentity(fields, valuesOf(fields, held.values));
      const chain = byKey.get(identity);
      const isLast = chain?.length === 0 || fields.length === index.parts.length;
      if (fields.some((field) => field.default === "next" && given[field.slot] === undefined)) byKey.clear();
      else if (chain && isLast) byKey.set(identity, [...chain, held]);
      else byKey.delete(identity);
    }
    return held;
  }

  update(held: Held, given: Given, blame?: Blame): void {
    if (held.isDeleted) refuse("not-found", `${this.describe(held)} cannot be changed, since it has been deleted`);
    // The door will only see the last of a record's states, and each must keep the rules.
    if (held.isPending) this.#checkAlone(held);
    const values = this.#rules.complete(given, held.values, this.#unheeded);
    if (differs(this.#indexed, held.values, values)) {
      this.#isDisordered = true;
      this.moves += 1;
      this.#forgetChains();
    }
    held.values = values;
    this.#change(held, held.given ? overlaid(held.given, given) : given, blame);
  }

  remove(held: Held, blame?: Blame): void {
    if (held.isDeleted) return;
    held.isDeleted = true;
    this.#change(held, undefined, blame);
    for (const { fields, byKey } of this.#chains.values()) {
      const identity = keyIdentity(fields, valuesOf(fields, held.values));
      const others = byKey.get(identity)?.filter((other) => other !== held);
      if (others) byKey.set(identity, others);
    }
  }

  async removeAll(): Promise<void> {
    await this.flush();
    for await (const page of this.#buffers.view.session.scan(this.file.table, {}, this.#buffers.pageSize)) {
      for (const stored of page) this.remove(this.#held.get(stored.id) ?? new Held(stored, stored.values));
      await this.flush();
    }
    this.#forgetChains();
  }

  async isEmpty(): Promise<boolean> {
    await this.flush();
    return !(await this.#buffers.view.session.first(this.file.table, { slots: [] }));
  }

  /** Before the store is read in an order. */
  async putInOrder(): Promise<void> {
    if (this.#isDisordered) await this.flush();
  }

  async flush(): Promise<void> {
    const pending = thoseThat(this.#pending, isToBeWritten);
    this.#pending = [];
    this.#isDisordered = false;
    this.#unheeded = noFindings();
    const problems = new ProblemList();
    for (let start = 0; start < pending.length; start += LONG_PAGE)
      await this.#write(pending.slice(start, start + LONG_PAGE), problems);
    problems.throwIfAny();
  }

  async #write(pending: readonly Held[], problems: ProblemList): Promise<void> {
    const changes = pending.map(({ stored, given }) => ({ before: stored, given }));
    const outcomes = await this.#buffers.write(this.file, changes, this.#rules);
    for (let at = 0; at < pending.length; at++) {
      const held = pending[at];
      const { errors, warnings, action, record } = outcomes[at];
      for (const problem of errors) problems.add(this.#placed(held, problem));
      for (const problem of warnings) this.#buffers.warnings.add(this.#placed(held, problem));
      if (action) this.counts[action] += 1;
      if (record && !held.stored && this.isShared) this.#held.set(record.id, held);
      held.stored = record ?? held.stored;
      held.values = record?.values ?? held.values;
      held.given = held.blame = undefined;
      held.isPending = false;
    }
  }

  /** Lets go of what it holds, unless that is few enough to be worth keeping for look-ups. No `Held` may be in use. */
  async trim({ wholly = false } = {}): Promise<void> {
    if (this.#chains.size > 0 && !wholly && this.#size < MOST_HELD) return;
    await this.flush();
    // A map that is cleared stays chained to its old tables, and the collector then keeps every page for too long.
    this.#held = new Map();
    this.#forgetChains();
  }

  describe({ stored, values }: Held): string {
    const { definition } = this.file;
    return stored || definition.key
      ? describeRecord(definition, { id: stored?.id ?? 0, values })
      : `a new record of ${definition.name}`;
  }

  get #size(): number {
    return [...this.#chains.values()].reduce((size, { byKey }) => size + byKey.size, this.#held.size);
  }

  #chainsBy(index: Index, parts: number): Chains {
    if (this.#lastChains?.index === index && this.#lastChains.fields.length === parts) return this.#lastChains;
    const name = `${parts} ${index.name}`;
    this.#lastChains = this.#chains.get(name) ?? { index, fields: fieldsOf(index).slice(0, parts), byKey: new Map() };
    this.#chains.set(name, this.#lastChains);
    this.isShared = true;
    return this.#lastChains;
  }

  #forgetChains(): void {
    this.#chains.clear();
    this.#lastChains = undefined;
  }

  #change(held: Held, given: Given | undefined, blame: Blame | undefined): void {
    held.given = given;
    held.blame = blame;
    if (!held.isPending) this.#pending.push(held);
    held.isPending = true;
  }

  #checkAlone(held: Held): void {
    const findings = this.#unheeded;
    const known = findings.errors.length;
    this.#rules.check(held.values, findings);
    if (findings.warnings.length > 0) findings.warnings.length = 0;
    if (findings.errors.length === known) return;
    const problems = new ProblemList();
    const isUnnumbered = ({ field = "" }: Problem): boolean =>
      !held.stored && this.file.definition.fieldsByName.get(field)?.default === "next";
    for (const problem of findings.errors.splice(known))
      if (!isUnnumbered(problem)) problems.add(this.#placed(held, problem));
    problems.throwIfAny();
  }

  #placed(held: Held, problem: Problem): Problem {
    return {
      place: held.blame?.placeOf(this.file.definition.fieldsByName.get(problem.field ?? "")?.slot, held.given),
      record: this.describe(held),
      ...problem,
    };
  }
}
