// A layout, compiled. Where each value lies is worked out once for each set of table lengths that is met, so reading a
// record is a walk along a flat list of cells.

import type { LayoutDeclaration } from "../dictionary/index.ts";
import {
  counted,
  foldName,
  isNumeric,
  LIMITS,
  Misfit,
  type Problem,
  quote,
  refuse,
  sameValue,
  suggest,
  type Value,
} from "../values/index.ts";
import { arrange, fieldNames, isCalled, leavesOf, type Part, type PlaceOf, tablesOf } from "./arrange.ts";
import { type Codec, type Machine, machineOf } from "./codecs/codec.ts";
import type { Cell, Column, Fork, Shape } from "./shape.ts";

const MOST_CELLS_REMEMBERED = 500_000;
const BYTES_SHOWN = 24;

export function hexOf(bytes: Buffer, start: number, end: number): string {
  const shown = bytes.toString("hex", start, Math.min(end, start + BYTES_SHOWN)).toUpperCase();
  return shown.replace(/..(?=.)/g, "$& ") + (end - start > BYTES_SHOWN ? " …" : "");
}

function refuseAsTooMany(): never {
  return refuse("bad-source", `the record has more than ${counted(LIMITS.layoutValues, "value")}`);
}

export class Layout {
  readonly declaration: LayoutDeclaration;
  readonly machine: Machine;
  readonly root: Part;
  readonly columns: Column[] = [];
  readonly names: ReadonlyMap<Part, string>;
  /** With every table full. */
  readonly fullest: Shape;
  readonly #columnsByName = new Map<string, Column>();
  readonly #typeCell: Cell | undefined;
  #first: Shape | Fork | undefined;
  #remembered = 0;

  constructor(declaration: LayoutDeclaration, placeOf?: PlaceOf) {
    this.declaration = declaration;
    this.machine = machineOf(declaration);
    this.root = arrange(declaration.items, this.machine, placeOf);
    const leaves = leavesOf(this.root);
    if (leaves.length > LIMITS.layoutValues) refuseAsTooMany();
    this.names = fieldNames(leaves);
    this.fullest = this.#walk(undefined) as Shape;
    if (this.columns.length === 0) refuse("bad-source", "the record has nothing but filler");
    if (this.length < this.fullest.needed)
      refuse(
        "bad-call",
        `the items take ${counted(this.fullest.needed, "byte")}, more than the record's ${this.length}`,
      );
    this.#typeCell = declaration.type && this.cellCalled(declaration.type.item);
  }

  /** Of a fixed record, and the most of any other. */
  get length(): number {
    return this.declaration.record_length ?? this.root.size;
  }

  get isBinary(): boolean {
    return this.fullest.cells.some(({ codec }) => codec.isBinary);
  }

  /** Whether it has the same values in the same places. */
  isLike(other: Layout): boolean {
    const [mine, theirs] = [this, other].map(({ fullest }) =>
      fullest.cells.map(({ column, offset, codec }) => `${column.part.item.name} ${offset} ${codec.size}`),
    );
    return `${mine}` === `${theirs}`;
  }

  cellCalled(name: string): Cell {
    const cells = this.fullest.cells.filter(({ column }) => tablesOf(column.part).length === 0);
    return (
      cells.find(({ column }) => isCalled(column.part, name)) ??
      refuse(
        "unknown-name",
        `the record has no item ${quote(name)}`,
        suggest(
          name,
          cells.map(({ column }) => column.part.item.name ?? ""),
        ),
      )
    );
  }

  /** Whether a record is of this layout's type. One that is of no type is at fault. */
  claims(bytes: Buffer, start: number, end: number): boolean | Problem {
    const [cell, { type }] = [this.#typeCell, this.declaration];
    if (!cell || !type) return true;
    const value = this.readCell(cell, bytes, start, end);
    if (value instanceof Misfit) return this.faultAt(cell, value, bytes, start, end);
    const written = value === null ? "" : cell.codec.type.format(value);
    if (type.is.includes(written) || type.others?.includes(written)) return type.is.includes(written);
    const misfit = new Misfit(
      `are ${quote(written)}, which is no known type of record`,
      "Name its layout with --type.",
    );
    return this.faultAt(cell, misfit, bytes, start, end);
  }

  readCell({ codec, offset }: Cell, bytes: Buffer, start: number, end: number): Value | Misfit {
    const at = start + offset;
    if (at + codec.size > end) return new Misfit("are cut short by the end of the record");
    const value = codec.read(bytes, at);
    if (!(value instanceof Misfit) || !isNumeric(codec.type)) return value;
    const isEmpty =
      [this.machine.blank, 0, 0xff].includes(bytes[at]) &&
      bytes.subarray(at, at + codec.size).every((byte) => byte === bytes[at]);
    if (!isEmpty) return value;
    return this.declaration.blanks === "missing"
      ? null
      : new Misfit("hold no number", "To take such a number as missing, add --blanks missing.");
  }

  faultAt(
    { column, codec, offset }: Cell,
    { reason, mend }: Misfit,
    bytes: Buffer,
    start: number,
    end: number,
  ): Problem {
    const value = hexOf(bytes, start + offset, Math.min(end, start + offset + codec.size));
    return {
      code: "bad-value",
      field: column.name,
      value,
      message: `the bytes ${value && `${value} `}at offset ${offset} ${reason}`,
      mend,
    };
  }

  /** `countIn` gives the value of a table's counter. */
  #shapeBy(countIn: (counter: Cell) => Value | Misfit): Shape | [Cell, Misfit] {
    if (this.#remembered > MOST_CELLS_REMEMBERED) [this.#first, this.#remembered] = [undefined, 0];
    this.#first ??= this.#walk([]);
    let found = this.#first;
    while ("counter" in found) {
      const { counter, table, next, counts }: Fork = found;
      const value = countIn(counter) ?? 0n;
      if (value instanceof Misfit) return [counter, value];
      const [count, most] = [Number(value), table.item.occurs ?? 0];
      if (count < 0 || count > most)
        return [
          counter,
          new Misfit(`would give ${table.item.name ?? "a table"} ${count} occurrences, and it has room for ${most}`),
        ];
      next[count] ??= this.#walk([...counts, count]);
      found = next[count];
    }
    return found;
  }

  shapeOf(bytes: Buffer, start: number, end: number): Shape | Problem {
    if (this.#first && "cells" in this.#first) return this.#first;
    const shape = this.#shapeBy((counter) => this.readCell(counter, bytes, start, end));
    return Array.isArray(shape) ? this.faultAt(...shape, bytes, start, end) : shape;
  }

  /** A record may lack its last filler, and may run on in blanks. */
  lengthFault({ needed, length }: Shape, bytes: Buffer, start: number, end: number): Problem | undefined {
    const size = end - start;
    if (
      size >= needed &&
      (size <= this.length ||
        bytes.subarray(start + length, end).every((byte) => byte === this.machine.blank || byte === 0))
    )
      return undefined;
    const message = `it has ${counted(size, "byte")}, and its layout has ${length}: ${hexOf(bytes, start, end)}`;
    return {
      code: "bad-input",
      message,
      mend: "Check the layout and --record-format; dictum inspect may tell which is right.",
    };
  }

  /** Fills `values`, by column, and gives the record's shape or all that is wrong with it. */
  read(bytes: Buffer, start: number, end: number, values: Value[]): Shape | Problem[] {
    const shape = this.shapeOf(bytes, start, end);
    if (!("cells" in shape)) return [shape];
    const wrongLength = this.lengthFault(shape, bytes, start, end);
    if (wrongLength) return [wrongLength];
    if (shape.cells.length < this.columns.length) values.fill(null);
    let problems: Problem[] | undefined;
    for (const cell of shape.cells) {
      const value = this.readCell(cell, bytes, start, end);
      if (value instanceof Misfit) problems = [...(problems ?? []), this.faultAt(cell, value, bytes, start, end)];
      else values[cell.column.position] = value;
    }
    return problems ?? shape;
  }

  /** Missing text is written as blanks, and a missing number as zero unless blanks stand for it. */
  write(values: readonly Value[]): { shape: Shape; bytes: Buffer } | Problem {
    const problemOf = ({ name, type, position }: Column, misfit: Misfit): Problem => {
      const value = values[position];
      return misfit.toProblem(value === null ? "" : type.format(value), name);
    };
    const shape = this.#shapeBy(({ column }) => values[column.position]);
    if (Array.isArray(shape)) return problemOf(shape[0].column, shape[1]);
    const isFull = (this.declaration.record_format ?? "fixed") === "fixed";
    const bytes = Buffer.allocUnsafe(isFull ? this.length : shape.length).fill(this.machine.blank);
    for (const { column, codec, offset } of shape.cells) {
      const isZero = isNumeric(codec.type) && this.declaration.blanks !== "missing";
      const value = values[column.position] ?? (!isZero ? null : codec.type.kind === "float" ? 0 : 0n);
      const misfit = value === null ? undefined : codec.write(value, bytes, offset);
      if (misfit) return problemOf(column, misfit);
    }
    if (shape.cells.length === this.columns.length) return { shape, bytes };
    const written = new Set(shape.cells.map(({ column }) => column));
    const lost = this.columns.find((column) => !written.has(column) && values[column.position]);
    const beyond = new Misfit("is beyond the end of its table", "Raise the table's counter, or take the value out.");
    return lost ? problemOf(lost, beyond) : { shape, bytes };
  }

  /** Whether a cell's bytes say the same in two spellings of a record. */
  agree(cell: Cell, a: Buffer, b: Buffer): boolean {
    const [first, second] = [a, b].map((bytes) => this.readCell(cell, bytes, 0, bytes.length));
    return !(first instanceof Misfit || second instanceof Misfit) && sameValue(first, second);
  }

  #columnOf(part: Part, name: string): Column {
    const known = this.#columnsByName.get(foldName(name));
    if (known && known.part !== part) refuse("bad-source", `two items would both be the field ${name}`, "Rename one.");
    if (known) return known;
    if (this.columns.length === LIMITS.layoutValues) refuseAsTooMany();
    const column = { name, part, type: (part.codec as Codec).type, position: this.columns.length };
    this.columns.push(column);
    this.#columnsByName.set(foldName(name), column);
    return column;
  }

  /** Goes as far as these counts of the tables allow. With none, every table is full. */
  #walk(counts: readonly number[] | undefined): Shape | Fork {
    const [cells, latest] = [[] as Cell[], new Map<Part, Cell>()];
    let [used, saved] = [0, 0];
    const visit = (part: Part, shift: number, subscripts: string): Fork | undefined => {
      const { item, codec, size } = part;
      let count = item.occurs ?? 1;
      if (part.counter) {
        const counter =
          latest.get(part.counter) ??
          refuse(
            "bad-source",
            `${item.name} depends on ${item.depending_on}, which is not read`,
            "Name that item, or its group, with --choose.",
          );
        if (counts && used === counts.length) return { counter, table: part, counts, next: [] };
        count = counts?.[used++] ?? count;
      }
      const [name, inners] = [this.names.get(part), part.parts.filter(({ isRead }) => isRead)];
      for (let at = 0; at < count && (name || inners.length > 0); at++) {
        const within = item.occurs ? `${subscripts}_${at + 1}` : subscripts;
        if (codec && name) {
          const offset = part.offset + shift + at * size - saved;
          cells.push({ column: this.#columnOf(part, name + within), codec, offset });
          latest.set(part, cells[cells.length - 1]);
        }
        for (const inner of inners) {
          const fork = visit(inner, shift + at * size, within);
          if (fork) return fork;
        }
      }
      if (this.declaration.tables !== "padded") saved += ((item.occurs ?? 1) - count) * size;
      return undefined;
    };
    const fork = visit(this.root, 0, "");
    this.#remembered += cells.length;
    const needed = cells.reduce((end, { offset, codec }) => Math.max(end, offset + codec.size), 0);
    return fork ?? { cells, needed, length: this.root.size - saved, counts: counts ?? [] };
  }
}
