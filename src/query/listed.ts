// The answer to a query that has no aggregate: a row for each record, or for each combination of them.

import { compile, type Row } from "../expression/index.ts";
import type { Identity, Value } from "../values/index.ts";
import type { Summable } from "./bands.ts";
import type { QueryView } from "./interruption.ts";
import { ordered } from "./order.ts";
import { type Plan, sumsOf } from "./plan.ts";
import { eachRow } from "./rows.ts";
import { recordOf, Tally } from "./tally.ts";

export function listed(view: QueryView, plan: Plan): Summable<{ key: Row; tallies: Tally[] }> {
  const { joins, where, columns, totals, sort, limit } = plan;
  const [expressions, sums] = [columns.map(({ expression }) => expression), sumsOf(plan)];
  const among = joins.neededFor([...expressions, ...(where ? [where] : [])]);
  const cells: ((row: Row) => unknown)[] = expressions.map((expression) => compile(expression));
  // A figure that is shown on several rows carries its record along, to be added only once.
  const recordSlots = sums.map(({ operand }) => {
    const record = recordOf(joins, operand, among);
    return record && cells.push(record) - 1;
  });
  const rows = eachRow(
    view,
    joins,
    { where, expressions, inKeyOrder: true, limit: sort.length > 0 ? undefined : limit },
    (row) => cells.map((cell) => cell(row) as Value),
  );
  const shown = columns.slice(0, plan.shown).map((column, at) => ({ ...column, isFigure: totals.includes(at) }));
  return {
    columns: shown,
    stub: plan.breaks + 1,
    pages: ordered(rows, plan),
    hasTotals: totals.length > 0,
    begin: (key) => ({ key, tallies: sums.map((node) => new Tally(node)) }),
    add({ tallies }, row) {
      for (let at = 0; at < totals.length; at++)
        tallies[at].add(row[totals[at]], row[recordSlots[at] ?? row.length] as Identity | undefined);
    },
    merge({ tallies }, part) {
      for (const [at, tally] of tallies.entries()) tally.merge(part.tallies[at]);
    },
    valuesOf: ({ key, tallies }) =>
      shown.map((_, at) => (at < key.length ? key[at] : ((tallies[totals.indexOf(at)]?.result as Value) ?? null))),
  };
}
