// Totals rows by group. Memory goes with the number of groups, and with the records that must be kept from counting twice.

import { type Aggregate, compile, type Evaluator, nodesOf, type Row } from "../expression/index.ts";
import { compareValues, type Identity, identityOf, type Value } from "../values/index.ts";
import type { QueryView } from "./interruption.ts";
import { isSameExpression, type Plan, type PlannedColumn } from "./plan.ts";
import { eachRow } from "./rows.ts";
import { recordOf, Tally } from "./tally.ts";

export interface Group {
  readonly key: readonly Value[];
  readonly tallies: readonly Tally[];
}

/** By each part of the key in turn, which is quicker than to make one text of them all. */
type Tree = Map<Identity, Tree | Group>;

export class Groups {
  readonly #plan: Plan;
  readonly #by: readonly PlannedColumn[];
  readonly #aggregates: readonly Aggregate[];
  readonly #keyParts: readonly Evaluator[];
  readonly #cells: readonly Evaluator[];
  readonly #tree: Tree = new Map();
  readonly #all: Group[] = [];
  #current: Group = { key: [], tallies: [] };

  constructor(plan: Plan, by: readonly PlannedColumn[]) {
    this.#plan = plan;
    this.#by = by;
    this.#aggregates = plan.columns.flatMap(({ expression }) =>
      [...nodesOf(expression)].filter((node) => node.kind === "aggregate"),
    );
    this.#keyParts = by.map(({ expression }) => compile(expression));
    this.#cells = plan.columns.map(({ expression }) =>
      compile(expression, (node) => {
        const aggregate = this.#aggregates.indexOf(node as Aggregate);
        if (aggregate >= 0) return () => this.#current.tallies[aggregate].result;
        const part = by.findIndex((column) => isSameExpression(column.expression, node));
        return part >= 0 ? () => this.#current.key[part] ?? null : undefined;
      }),
    );
    // A grand total has its row even when there are no records.
    if (by.length === 0) this.#all.push(this.empty([]));
  }

  /**
   * In the order of the grouping columns. Aggregates that need different one-to-many links are read apart, so that the
   * lines of one are never multiplied by those of another.
   */
  async read(view: QueryView): Promise<Group[]> {
    const { joins, where } = this.#plan;
    const common = [...this.#by.map(({ expression }) => expression), ...(where ? [where] : [])];
    const passes = new Map<string, Aggregate[]>();
    for (const node of this.#aggregates) {
      const name = `${joins.neededFor([...common, node]).flatMap((join) => (join.link?.isMany ? joins.all.indexOf(join) : []))}`;
      passes.set(name, [...(passes.get(name) ?? []), node]);
    }
    for (const nodes of passes.values()) {
      const among = joins.neededFor([...common, ...nodes]);
      const feeds = nodes.map((node) => ({
        at: this.#aggregates.indexOf(node),
        value: compile(node.operand),
        record: node.aggregate === "min" || node.aggregate === "max" ? undefined : recordOf(joins, node.operand, among),
      }));
      const add = (row: Row): void => {
        const { tallies } = this.#groupOf(row);
        for (const { at, value, record } of feeds) tallies[at].add(value(row), record?.(row));
      };
      for await (const _ of eachRow(
        view,
        joins,
        { where, expressions: [...this.#by.map(({ expression }) => expression), ...nodes] },
        add,
      ));
    }
    return this.#all.sort((a, b) =>
      this.#by.reduce((order, { type }, at) => order || compareValues(type, a.key[at], b.key[at]), 0),
    );
  }

  /** The parts of the key that are left out are missing. */
  empty(key: readonly Value[]): Group {
    return { key, tallies: this.#aggregates.map((node) => new Tally(node)) };
  }

  /** A value for each of the plan's columns. */
  rowOf(group: Group): Value[] {
    this.#current = group;
    return this.#cells.map((cell) => cell([]) as Value);
  }

  #groupOf(row: Row): Group {
    const parts = this.#keyParts;
    let found: Tree | Group = parts.length > 0 ? this.#tree : this.#all[0];
    for (let at = 0; at < parts.length; at++) {
      const value = parts[at](row) as Value;
      const identity = typeof value === "object" ? identityOf([value]) : value;
      let next = (found as Tree).get(identity);
      if (!next) {
        next =
          at < parts.length - 1
            ? new Map()
            : this.#all[this.#all.push(this.empty(parts.map((part) => part(row) as Value))) - 1];
        (found as Tree).set(identity, next);
      }
      found = next;
    }
    return found as Group;
  }
}

export function mergeInto(total: Group, part: Group): void {
  for (const [at, tally] of total.tallies.entries()) tally.merge(part.tallies[at]);
}
