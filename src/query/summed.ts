// The answer to a query that has aggregates: a row for each group. In a cross-tab a row has a cell for each value that
// goes across, and one more for all of them. A plain summary is the case in which it has only that last.

import { shownValue } from "../dictionary/index.ts";
import type { Row } from "../expression/index.ts";
import { compareValues, counted, formatValue, identityOf, LIMITS, refuse, type Value } from "../values/index.ts";
import type { Summable } from "./bands.ts";
import { type Group, Groups, mergeInto } from "./groups.ts";
import type { QueryView } from "./interruption.ts";
import { ordered } from "./order.ts";
import { hasAggregate, type Plan, type PlannedColumn } from "./plan.ts";
import type { Heading } from "./tabular.ts";

interface Line {
  readonly whole: Group;
  /** By the position of each value that goes across. */
  readonly cells: (Group | undefined)[];
}

function valuesAcross(across: PlannedColumn, groups: readonly Group[]): Value[] {
  const values = [...new Map(groups.map(({ key }) => [identityOf(key.slice(-1)), key[key.length - 1]])).values()];
  if (values.length > LIMITS.across)
    refuse(
      "bad-call",
      `${across.name} has ${counted(values.length, "value")}, and at most ${LIMITS.across} can go across`,
      "Narrow it with a condition, or put it down the side.",
    );
  return values.sort((a, b) => compareValues(across.type, a, b));
}

function crossHeadings(across: PlannedColumn, values: readonly Value[], figures: readonly PlannedColumn[]): Heading[] {
  const tops = [
    ...values.map((value) =>
      value === null ? ["(missing)", "(missing)"] : [formatValue(across.type, value), shownValue(across, value)],
    ),
    ["total", "Total"],
  ];
  return tops.flatMap(([name, label]) =>
    figures.map((figure) =>
      figures.length > 1
        ? { ...figure, name: `${name} ${figure.name}`, label: `${label}: ${figure.label}` }
        : { ...figure, name, label },
    ),
  );
}

export async function summed(
  view: QueryView,
  plan: Plan,
  by: readonly PlannedColumn[],
): Promise<Summable<Line> & { across?: readonly Value[] }> {
  const { across, columns } = plan;
  const groups = new Groups(plan, by);
  const found = await groups.read(view);
  const values = across ? valuesAcross(across, found) : [];
  const positions = new Map(values.map((value, at) => [identityOf([value]), at]));
  const lines: Line[] = [];
  for (const group of found) {
    const [key, last] = [group.key.slice(0, -1), lines.at(-1)];
    if (!across) lines.push({ whole: group, cells: [] });
    else {
      if (!last || identityOf(last.whole.key) !== identityOf(key)) lines.push({ whole: groups.empty(key), cells: [] });
      const { whole, cells } = lines[lines.length - 1];
      cells[positions.get(identityOf(group.key.slice(-1))) as number] = group;
      mergeInto(whole, group);
    }
  }
  const shown = columns.slice(0, plan.shown);
  const [sides, figures] = [false, true].map((wanted) =>
    shown.filter(({ expression }) => hasAggregate(expression) === wanted),
  );
  const pick = (some: readonly PlannedColumn[], row: Row | undefined): Value[] =>
    some.map((column) => row?.[columns.indexOf(column)] ?? null);
  const valuesOf = ({ whole, cells }: Line, row: Row = groups.rowOf(whole)): Value[] =>
    across
      ? [
          ...pick(sides, row),
          ...values.flatMap((_, at) => pick(figures, cells[at] && groups.rowOf(cells[at]))),
          ...pick(figures, row),
        ]
      : row.slice(0, plan.shown);
  async function* pages(): AsyncGenerator<Row[]> {
    // Each row ends with the number of its line, by which it is added up.
    for await (const page of ordered([lines.map(({ whole }, at) => [...groups.rowOf(whole), at])], plan))
      yield page.map((row) => [...valuesOf(lines[row.at(-1) as number], row), row.at(-1) as number]);
  }
  const merge = (sum: Line, { whole, cells }: Line): void => {
    mergeInto(sum.whole, whole);
    for (const [at, cell] of cells.entries()) {
      if (!cell) continue;
      sum.cells[at] ??= groups.empty(Object.assign([...sum.whole.key], { [by.length - 1]: values[at] }));
      mergeInto(sum.cells[at], cell);
    }
  };
  return {
    columns: across ? [...sides, ...crossHeadings(across, values, figures)] : shown,
    across: across && values,
    stub: across ? sides.length : Math.max(1, plan.breaks + 1),
    pages: pages(),
    hasTotals: sides.length > 0,
    begin: (key) => ({ whole: groups.empty(key), cells: [] }),
    add: (sum, row) => merge(sum, lines[row.at(-1) as number]),
    merge,
    valuesOf: (sum) => valuesOf(sum),
  };
}
