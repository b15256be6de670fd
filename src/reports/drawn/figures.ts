// A figure as it is printed: in a field of some width, in a block of text, or in a line of CSV.

import {
  type DataType,
  type Datum,
  isZero,
  type Logicals,
  type Machine,
  numberType,
  plainText,
  showDatum,
  showing,
  withoutHats,
} from "../../procedures/index.ts";
import { counted, type Problem, rescale } from "../../values/index.ts";
import type { CsvRow, Figure, PrintField } from "./model.ts";
import { getterOf } from "./work.ts";

/** What printing needs of a run. */
export interface Press {
  readonly machine: Machine;
  /** The settings that values are shown by. */
  readonly logicals: Logicals;
  readonly scale: number | undefined;
  warn(problem: Problem): void;
}

const UNUSUAL = /[^ -~]/;

/** A figure's value and type, after the report's scale, and with blanks for hats. */
export function scaled({ machine, scale }: Press, { variable, isScaled }: Figure): [() => Datum, DataType] {
  const [get, { type }] = [getterOf(machine, variable), variable];
  if (type.family === "A" && !type.isNative) return [() => withoutHats(type, get() as string), type];
  if (scale === undefined || !isScaled) return [get, type];
  return [() => rescale(get() as bigint, type.scale + scale, 0), numberType("F")];
}

/** Data must not be able to move the paper, or to command a terminal. */
function printable(text: string): string {
  return text.normalize().replace(/\r\n|[\p{Cc}\u2028\u2029]/gu, " ");
}

function cut(text: string, width: number): string {
  if (UNUSUAL.test(text)) return [...printable(text)].slice(0, width).join("").trimEnd();
  return text.length > width ? text.slice(0, width).trimEnd() : text;
}

/** Gives at most the field's width. A number that is too wide loses its commas, and failing that is starred out. */
export function printerOf(press: Press, field: PrintField): () => string {
  const { figure, width, hidesZero, place } = field;
  const [[get, type], { logicals }] = [scaled(press, figure), press];
  const show = showing(type, logicals, { grouped: !field.hidesCommas && !logicals.hasOption(",") });
  if (type.kind !== "number") {
    return () => {
      const value = get();
      return hidesZero && isZero(type, value) ? "" : cut(show(value), width);
    };
  }
  const [sign, showBare] = [field.hasDollar ? "$" : "", showing(type, logicals, { grouped: false })];
  let hasWarned = false;
  return () => {
    const value = get();
    const text = hidesZero && value === 0n ? "" : show(value);
    if (sign.length + text.length <= width) return text && sign + text;
    const bare = sign + showBare(value);
    if (bare.length <= width) return bare;
    if (!hasWarned) {
      const message = `${figure.label} is ${text}, which does not fit in ${counted(width, "column")}, so asterisks are printed`;
      press.warn({ code: "bad-value", place, message, mend: "Widen its field." });
    }
    hasWarned = true;
    return "*".repeat(width);
  };
}

function wrapped(paragraph: string, width: number): string[] {
  const characters = [...printable(paragraph).trimEnd()];
  const lines: string[] = [];
  for (let start = 0; start < characters.length; ) {
    const reach = characters.slice(start, start + width + 1);
    const blank = reach.length > width ? reach.lastIndexOf(" ") : reach.length;
    const length = blank > 0 ? blank : width;
    lines.push(reach.slice(0, length).join("").trimEnd());
    for (start += length; characters[start] === " "; ) start++;
  }
  return lines.length > 0 ? lines : [""];
}

/** Whether `<%%NAME>` in such a text stands for a field. Text of the dictionary's own types is only ever text. */
export function takesFields({ family, isNative }: DataType): boolean {
  return family === "TI" && !isNative;
}

export function blockOf(press: Press, { figure, width, height }: PrintField): () => string[] {
  const [[get], { machine, logicals }] = [scaled(press, figure), press];
  const filledIn = (whole: string, name: string): string => {
    const cell = machine.find(name);
    return cell ? withoutHats(cell.type, showDatum(cell.type, cell.value, logicals)) : whole;
  };
  return () => {
    const written = (get() as string).trimEnd();
    const text = takesFields(figure.variable.type) ? written.replace(/<%%([^<>\s]+)>/g, filledIn) : written;
    const lines = text === "" ? [] : text.split(/\r\n?|\n/).flatMap((paragraph) => wrapped(paragraph, width));
    return height ? lines.slice(0, height) : lines;
  };
}

/** In quotes, and so that a spreadsheet cannot take it for a formula. */
export function csvText(text: string): string {
  return `"${text.replace(/^[\t\r]|^\s*[-=+@]/, "'$&").replaceAll('"', '""')}"`;
}

export function csvPrinterOf(press: Press, { figures }: CsvRow, separator: string): () => string {
  const { logicals } = press;
  const point = logicals.hasOption("K") ? "," : ".";
  const printers = figures.map((figure): (() => string) => {
    const [get, type] = scaled(press, figure);
    const show = showing(type, logicals);
    if (type.kind !== "number") return () => csvText(show(get()).trimEnd());
    return () => {
      const number = plainText(type, get())
        .replace(/^(-?)0\./, "$1.")
        .replace(".", point);
      return number.includes(separator) ? `"${number}"` : number;
    };
  });
  return () => printers.map((print) => print()).join(separator);
}
