// `inspect`: a layout's items, and beside them a record's bytes and what they say.

import {
  type Cell,
  dataOf,
  type Frame,
  hexOf,
  Layout,
  nameOf,
  type Page,
  type Part,
  pagesOf,
  partsIn,
} from "../../layouts/index.ts";
import { type TextSource, withRereadable } from "../../text/index.ts";
import { counted, DictumError, Misfit, type Problem, refuse, visible } from "../../values/index.ts";
import type { LayoutOptions } from "./layout-options.ts";
import { planLayouts } from "./plan-layouts.ts";

export interface InspectOptions extends LayoutOptions {
  /** Counted from 1. By default, the first that is at fault, or else the first. */
  readonly record?: number;
  readonly onWarning?: (message: string) => void;
}

export interface Inspection {
  readonly lines: readonly string[];
  /** Those of the record that is shown. */
  readonly problems: readonly Problem[];
}

const BYTES_IN_A_ROW = 12;

function aligned(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, at) => rows.reduce((widest, row) => Math.max(widest, row[at]?.length ?? 0), 0));
  return rows.map((row) =>
    visible(
      row
        .map((cell, at) => (at < 2 ? cell.padStart(widths[at]) : cell.padEnd(widths[at])))
        .join("  ")
        .trimEnd(),
    ),
  );
}

function storageOf({ item: { picture, usage, sign } }: Part): string {
  return [picture, usage, sign].filter(Boolean).join(" ");
}

function mapOf(layout: Layout, file: string): string[] {
  const depthOf = ({ parent }: Part): number => (parent ? depthOf(parent) + 1 : -1);
  const rows = [...partsIn(layout.root)].map((part) => {
    const { name = "FILLER", occurs, depending_on, redefines } = part.item;
    const remarks = [
      occurs && `${depending_on ? "up to " : ""}${occurs} times`,
      redefines && `redefines ${redefines}`,
      !part.isRead && "not read",
    ];
    const type = layout.names.has(part) ? (part.codec?.type.spelling ?? "") : "";
    return [
      `${part.offset}`,
      `${part.size}`,
      "  ".repeat(depthOf(part)) + name,
      storageOf(part),
      type,
      remarks.filter(Boolean).join(", "),
    ];
  });
  return [
    `${layout.declaration.record ?? file}: ${counted(layout.length, "byte")}`,
    ...aligned([["offset", "size", "item", "storage", "type", ""], ...rows]),
  ];
}

function rowsOf(layout: Layout, bytes: Buffer, start: number, end: number): string[][] {
  const shape = layout.shapeOf(bytes, start, end);
  const rows: string[][] = [["offset", "size", "item", "storage", "bytes", "value"]];
  let at = 0;
  const add = (offset: number, size: number, name: string, storage: string, value: string): void => {
    const [from, to] = [start + offset, Math.min(end, start + offset + size)];
    const shown = hexOf(bytes, from, Math.min(to, from + BYTES_IN_A_ROW)) + (to - from > BYTES_IN_A_ROW ? " …" : "");
    rows.push([`${offset}`, `${size}`, name, storage, shown, value]);
    at = offset + size;
  };
  const valueText = (cell: Cell): string => {
    const value = layout.readCell(cell, bytes, start, end);
    if (value instanceof Misfit) return `!! ${value.reason}`;
    return value === null
      ? "missing"
      : typeof value === "string"
        ? JSON.stringify(value)
        : cell.codec.type.format(value);
  };
  for (const cell of ("cells" in shape ? shape : layout.fullest).cells) {
    if (cell.offset > at) add(at, cell.offset - at, "FILLER", "", "");
    add(cell.offset, cell.codec.size, cell.column.name, storageOf(cell.column.part), valueText(cell));
  }
  if (end - start > at) add(at, end - start - at, "FILLER", "", "");
  return rows;
}

function inspectFrame(
  layouts: readonly Layout[],
  page: Page,
  frame: Frame,
  path: string,
): { problems: Problem[]; lines(): string[] } {
  const layout = layouts.find((each) => each.claims(...dataOf(each, page.bytes, frame)) === true) ?? layouts[0];
  const data = dataOf(layout, page.bytes, frame);
  const claim = frame.fault ?? layout.claims(...data);
  const found = typeof claim === "object" ? [claim] : layout.read(...data, []);
  const record = nameOf(page, frame);
  return {
    problems: Array.isArray(found)
      ? found.map((problem) => ({ ...problem, place: { path, line: frame.number }, record }))
      : [],
    lines: () => [
      `${layout.declaration.record ?? path}, ${record}: ${counted(frame.end - frame.start, "byte")}`,
      ...aligned(rowsOf(layout, ...data)),
    ],
  };
}

async function inspectData(
  layouts: readonly Layout[],
  data: TextSource,
  wanted: number | undefined,
): Promise<Inspection> {
  const name = data.name ?? data.path;
  let shown: Inspection | undefined;
  let [records, faulty] = [0, 0];
  try {
    for await (const page of pagesOf(layouts[0], data)) {
      for (const frame of page.frames) {
        const { problems, lines } = inspectFrame(layouts, page, frame, name);
        if (frame.number === wanted) return { problems, lines: lines() };
        if (wanted === undefined && (!shown || (problems.length > 0 && faulty === 0)))
          shown = { problems, lines: lines() };
        [records, faulty] = [records + 1, faulty + Number(problems.length > 0)];
      }
    }
  } catch (error) {
    if (!(error instanceof DictumError) || !shown) throw error;
    return { lines: shown.lines, problems: [...shown.problems, ...error.problems] };
  }
  if (!shown) refuse("not-found", `${name} has ${counted(records, "record")}`);
  return { ...shown, lines: [...shown.lines, "", `${counted(records, "record")}, ${faulty || "none"} at fault.`] };
}

/** With no data, it gives each item's place. */
export async function inspect(
  copybook: string,
  path: string | undefined,
  options: InspectOptions = {},
): Promise<Inspection> {
  const plan = async (data?: TextSource): Promise<(readonly [Layout, string])[]> => {
    const note = options.onWarning ?? ((): void => undefined);
    const { layouts } = await planLayouts({ source: { path: copybook }, data, name: copybook, options, note });
    return [...layouts].map(([file, declaration]) => [new Layout(declaration), file]);
  };
  if (path === undefined)
    return { lines: (await plan()).flatMap((each) => ["", ...mapOf(...each)]).slice(1), problems: [] };
  return withRereadable({ path }, async (data) =>
    inspectData(
      (await plan(data)).map(([layout]) => layout),
      data,
      options.record,
    ),
  );
}
