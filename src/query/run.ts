import type { Row } from "../expression/index.ts";
import { formatValue, TEXT, type Value } from "../values/index.ts";
import { bandsOf, type Summable } from "./bands.ts";
import { interruptible, type QueryView } from "./interruption.ts";
import { listed } from "./listed.ts";
import type { Plan } from "./plan.ts";
import { summed } from "./summed.ts";
import type { Banded, Tabular } from "./tabular.ts";

/** It can be read once, in either form. */
export interface Answer extends Tabular {
  /** With its headings, subtotals and total. */
  readonly banded: Banded;
  /** Of a cross-tab: the values that head its columns. */
  readonly across?: readonly Value[];
}

async function* plainRows({ pages, columns }: Summable<unknown>): AsyncGenerator<readonly Row[]> {
  for await (const page of pages)
    yield page[0]?.length > columns.length ? page.map((row) => row.slice(0, columns.length)) : page;
}

/** A cross-tab has its totals in any form, so its first column must be able to hold the word. */
function withTotalRow(rows: Summable<unknown>): Tabular {
  const [first, ...rest] = rows.columns;
  async function* pages(): AsyncGenerator<Row[]> {
    for await (const bands of bandsOf(rows, 0))
      yield bands.map(({ role, values: [value, ...others] }) => [
        role === "total" ? "total" : value === null ? null : formatValue(first.type, value),
        ...others,
      ]);
  }
  return { columns: [{ name: first.name, label: first.label, type: TEXT }, ...rest], pages: pages() };
}

export async function runQuery(view: QueryView, plan: Plan): Promise<Answer> {
  const rows: Summable<unknown> & Pick<Answer, "across"> = plan.groups
    ? await summed(view, plan, plan.groups)
    : listed(view, plan);
  const { columns, stub, across } = rows;
  const plain = across && rows.hasTotals ? withTotalRow(rows) : { columns, pages: plainRows(rows) };
  // What is sorted or summed is written out long after it was read.
  const batches = interruptible(bandsOf(rows, plan.breaks), view);
  return { ...plain, across, banded: { columns, stub, grouped: plan.breaks, batches } };
}
