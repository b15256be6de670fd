// Values as they are printed, and set side by side.

import { type Figure, type Measure, placesOf } from "../../analyzer/index.ts";
import { type Datum, numberType, showing, withoutHats } from "../../procedures/index.ts";
import { characterCount, rescale, visible } from "../../values/index.ts";
import type { Analysis, Column } from "./analysis.ts";

export const GAP = "  ";

/** On one line, whatever the value holds. */
export function shower(
  { workshop: { logicals } }: Analysis,
  { variable: { type }, scaling }: Pick<Column, "variable" | "scaling">,
): (value: Datum) => string {
  const show = showing(scaling ? { ...type, scale: scaling.places } : type, logicals);
  if (scaling) return (value) => show(rescale(value as bigint, type.scale + scaling.power, scaling.places));
  return type.kind === "text" ? (value) => visible(withoutHats(type, show(value))) : show;
}

export function showFigure(analysis: Analysis, measure: Measure, field: Column | undefined, figure: Figure): string {
  if (figure === undefined) return "";
  if (measure.kind === "share" || measure.kind.startsWith("of ")) return `${figure}%`;
  if (field && measure.kind !== "filled") return shower(analysis, field)(figure);
  return showing(numberType("F", placesOf(measure)), analysis.workshop.logicals)(figure);
}

export function widthOf(texts: readonly string[]): number {
  return texts.reduce((widest, text) => Math.max(widest, characterCount(text)), 0);
}

export function padded(text: string, width: number, isRight = false): string {
  const room = " ".repeat(Math.max(0, width - characterCount(text)));
  return isRight ? room + text : text + room;
}

export function cut(text: string, width: number): string {
  return text.length <= width ? text : [...text].slice(0, width).join("");
}

/** `right` has the columns that hold numbers. */
export function aligned(rows: readonly (readonly string[])[], right: readonly number[] = []): string[] {
  const widths = rows[0]?.map((_, at) => widthOf(rows.map((row) => row[at] ?? "")));
  return rows.map((row) =>
    row
      .map((cell, at) => padded(cell, widths[at], right.includes(at)))
      .join(GAP)
      .trimEnd(),
  );
}

/** Broken at blanks where it can be, and at its own line ends. */
export function wrapped(text: string, width: number): string[] {
  const piece = new RegExp(`\\S.{0,${width - 1}}(?=\\s|$)|\\S{1,${width}}`, "gu");
  return text.split(/\r?\n/).flatMap(
    (line) =>
      visible(line)
        .match(piece)
        ?.map((each) => each.trimEnd()) ?? [""],
  );
}
