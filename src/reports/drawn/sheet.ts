// A drawn report as a table, for CSV and workbooks: a row for each detail and each summary, and a column for each figure.

import { isZero, treeTypeOf } from "../../procedures/index.ts";
import { TEXT } from "../../values/index.ts";
import type { Cell } from "../printout.ts";
import { type Press, scaled } from "./figures.ts";
import type { DrawnReport, Figure, Section } from "./model.ts";
import { getterOf } from "./work.ts";

const EMPTY: Cell = { type: TEXT, value: null };

/** A detail has those of the previews too, so that each row is whole, and can be sorted and filtered. */
function figuresOf(report: DrawnReport, section: Section): readonly Figure[] {
  if (section.kind === "csv") return section.figures;
  if (section.kind === "xml") return section.elements.map(({ figure }) => figure);
  const previews = section === report.detail ? report.totals.flatMap(({ preview }) => preview ?? []).reverse() : [];
  return [...previews, section].flatMap(({ pieces }) =>
    pieces.flatMap((piece) => (piece.kind === "field" ? piece.figure : [])),
  );
}

/** A sum goes under the values that it sums. Any other figure has a column of its own. */
function columnOf({ under, label }: Figure): string {
  return under?.name ?? label;
}

export function columnsOf(report: DrawnReport): string[] {
  const { detail, totals } = report;
  const sections = [detail, ...totals.map(({ summary }) => summary)].flatMap((section) => section ?? []);
  return [...new Set(sections.flatMap((section) => figuresOf(report, section)).map(columnOf))];
}

/** Nothing, for a section that has no figures. The words of a summary go in the first column that is free. */
export function cellsOf(
  press: Press,
  report: DrawnReport,
  section: Section,
  columns: readonly string[],
): (() => Cell[]) | undefined {
  const figures = figuresOf(report, section);
  if (figures.length === 0) return undefined;
  const words = (section.kind === "drawing" && section !== report.detail ? section.pieces : []).flatMap((piece) =>
    piece.kind === "text" && /\p{L}/u.test(piece.text)
      ? { text: piece.text, flag: piece.onlyIf && getterOf(press.machine, piece.onlyIf) }
      : [],
  );
  const caption = (): Cell => ({
    type: TEXT,
    value: words.flatMap(({ text, flag }) => (flag?.() === 0n ? [] : text)).join(" ") || null,
  });
  const taken = figures.map(columnOf);
  const free = columns.findIndex((column) => !taken.includes(column));
  const makers = columns.map((column, at): (() => Cell) => {
    const figure = figures[taken.indexOf(column)];
    if (!figure) return at === free ? caption : () => EMPTY;
    const [get, dataType] = scaled(press, figure);
    const type = treeTypeOf(dataType);
    return () => {
      const value = get();
      return { type, value: dataType.kind === "date" && isZero(dataType, value) ? null : value };
    };
  });
  return () => makers.map((make) => make());
}
