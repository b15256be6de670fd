// Reads the rows that some of a query's files make together. Every record of the first has at least one.

import { describeRecord, fieldsOf, type Link } from "../dictionary/index.ts";
import { allOf, compileFilter, conjuncts, type Expression, type Row, slotsOf } from "../expression/index.ts";
import type { View } from "../records/index.ts";
import { PAGE_SIZE, type Reading, type StoredRecord } from "../store/index.ts";
import { DictumError, type FieldType, type Identity, identityOf, isText, type Value } from "../values/index.ts";
import { heed, type QueryView } from "./interruption.ts";
import type { Join, Joins } from "./joins.ts";

/** The records of one linked file that are kept for the next page. */
const MOST_KEPT = 50_000;
const ROWS_AT_A_TIME = 20 * PAGE_SIZE;

/** Records of a few short values are read in longer pages, since then it is the trips that cost. */
const [FEW_FIELDS, NARROW_PAGE] = [5, 4 * PAGE_SIZE];

function isShort(type: FieldType): boolean {
  return isText(type) ? type.length !== undefined && type.length <= 100 : type.kind !== "blob";
}

export interface RowsWanted extends Pick<Reading, "limit"> {
  readonly where: Expression | undefined;
  /** All else that will be worked out from the rows. */
  readonly expressions: readonly Expression[];
  readonly inKeyOrder?: boolean;
}

class Linker {
  readonly #view: View;
  readonly #join: Join;
  readonly #link: Link;
  readonly #keySlots: readonly number[];
  #found = new Map<Identity, readonly StoredRecord[]>();

  constructor(view: View, joins: Joins, join: Join) {
    this.#view = view;
    this.#join = join;
    this.#link = join.link as Link;
    this.#keySlots = this.#link.fields.map((field) => joins.slotOf(join.parent as Join, field));
  }

  async extend(rows: readonly Value[][]): Promise<Value[][]> {
    const [{ slots, idSlot }, { isMany, to, by }, { session, catalog }] = [this.#join, this.#link, this.#view];
    if (isMany || this.#found.size > MOST_KEPT) this.#found = new Map();
    const wanted = new Map<Identity, Value[]>();
    const identities = rows.map((row) => {
      const key = this.#keySlots.map((slot) => row[slot]);
      const identity = identityOf(key);
      if (!this.#found.has(identity)) wanted.set(identity, key);
      return identity;
    });
    const file = catalog.of(to);
    const chains = await session.chains(file.table, file.orderOf(by), [...wanted.values()], [...slots.keys()]);
    for (const [at, identity] of [...wanted.keys()].entries()) this.#found.set(identity, chains[at]);
    const [extended, moves]: [Value[][], [number, number][]] = [[], [...slots]];
    for (let at = 0; at < rows.length; at++) {
      const chain = this.#found.get(identities[at]) as readonly StoredRecord[];
      if (chain.length === 0) extended.push(rows[at]);
      for (const { id, values } of chain) {
        const row = chain.length > 1 ? rows[at].slice() : rows[at];
        for (const [from, slot] of moves) row[slot] = values[from];
        if (idSlot !== undefined) row[idSlot] = id;
        extended.push(row);
      }
    }
    return extended;
  }
}

/** Calls `work` on each row. A fault in arithmetic is given the name of the first file's record. */
export async function* eachRow<Result>(
  view: QueryView,
  joins: Joins,
  wanted: RowsWanted,
  work: (row: Row) => Result,
): AsyncGenerator<Result[]> {
  const { root } = joins;
  const [{ file }, stored] = [root, view.catalog.of(root.file)];
  const conditions = wanted.where ? conjuncts(wanted.where) : [];
  const isOwn = (condition: Expression): boolean => joins.readBy(condition).every((join) => join === root);
  const later = allOf(...conditions.filter((condition) => !isOwn(condition)));
  const [meets, expressions] = [later && compileFilter(later), [...wanted.expressions, ...(later ? [later] : [])]];
  const linked = joins.neededFor(expressions).slice(1);
  const linkers = linked.map((join) => new Linker(view, joins, join));
  const used = [
    ...expressions.flatMap(slotsOf),
    ...linked.flatMap(({ parent, link }) => (parent === root && link ? link.fields.map(({ slot }) => slot) : [])),
  ];
  const reading: Reading = {
    order: wanted.inKeyOrder ? stored.orderOf(file.key) : [],
    where: allOf(...conditions.filter(isOwn)),
    slots: [...new Set(used)].filter((slot) => slot < file.fields.length),
    limit: later ? undefined : wanted.limit,
  };
  const blank: Value[] = joins.origins.slice(file.fields.length).map(() => null);
  const idSlot = joins.idSlotOf(root);
  const isNarrow =
    reading.slots?.every((slot) => isShort(file.fields[slot].type)) && reading.slots.length <= FEW_FIELDS;
  // Where a record may have very many rows, few records are taken at first, and then as many as seem to be safe.
  let size = linked.some(({ link }) => link?.isMany) ? 1 : PAGE_SIZE;
  for await (const page of view.session.scan(stored.table, reading, isNarrow ? NARROW_PAGE : PAGE_SIZE)) {
    for (let start = 0; start < page.length; ) {
      if (view.signal) await heed(view.signal);
      const records = page.slice(start, start + size);
      let rows = records.map(({ id, values }) => {
        if (linkers.length === 0) return values as Value[];
        const row = values.concat(blank);
        row[idSlot] = id;
        return row;
      });
      for (const linker of linkers) rows = await linker.extend(rows);
      const results: Result[] = [];
      let at = 0;
      try {
        for (; at < rows.length; at++) if (!meets || meets(rows[at])) results.push(work(rows[at]));
      } catch (error) {
        if (!(error instanceof DictumError)) throw error;
        const id = linkers.length === 0 ? records[at].id : (rows[at][idSlot] as number);
        const [record] = await view.session.get(
          stored.table,
          [id],
          fieldsOf(file.key).map(({ slot }) => slot),
        );
        throw new DictumError({ ...error.problems[0], record: record && describeRecord(file, record) });
      }
      start += records.length;
      size = Math.max(1, Math.min(PAGE_SIZE, size * 4, Math.floor((records.length * ROWS_AT_A_TIME) / rows.length)));
      yield results;
    }
  }
}
