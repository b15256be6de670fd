// A look-up window. What each row would enter is kept in the sitting's memory, so only what was shown can be taken.

import { setImmediate as breathe } from "node:timers/promises";
import { keyFrom, type Pair } from "../batch/index.ts";
import { type Field, fieldsOf, keyValue } from "../dictionary/index.ts";
import { slotsOf } from "../expression/index.ts";
import {
  type Datum,
  datumOf,
  Machine,
  plainText,
  readDatum,
  refuseIfInterrupted,
  storedValue,
} from "../procedures/index.ts";
import { compareValues, foldName, type Identity, identityOf, Misfit, sameValue, type Value } from "../values/index.ts";
import { isEditable } from "./cursor.ts";
import { derive } from "./derive.ts";
import { cellsOf, type Offer } from "./memory.ts";
import type { LookUp, ScreenField } from "./plan.ts";
import { object, type Sitting } from "./sitting.ts";
import { Tally } from "./tally.ts";
import { follow } from "./virtual-record.ts";

const ROWS = 50;

export interface Looking {
  readonly text?: string;
  readonly search?: string;
  readonly page?: number;
  readonly number?: number;
}

/** The range that the screen's fields give, and the key to start from. Nothing, if the text cannot be a key. */
function boundsOf(
  screen: Machine,
  { program, range, start }: LookUp,
  text: string,
): [low: Value[], high: Value[], from: Value[] | undefined] {
  const keyBy = (pairs: readonly Pair[] = []): Value[] => keyFrom(pairs, (from) => screen.cell(from).value) ?? [];
  const [low, high] = [keyBy(range?.[0]), keyBy(range?.[1])];
  if (!text) return [low, high, start.length > 0 ? keyBy(start) : low];
  const fixed = low.findIndex((value, at) => !sameValue(value, high[at]));
  const leading = fixed < 0 ? low : low.slice(0, fixed);
  const part = program.frame.bySlot[fieldsOf(program.index)[leading.length]?.slot];
  const datum = part && readDatum(part.type, text, screen.host.logicals);
  const value = !part || datum instanceof Misfit ? undefined : storedValue(part.field as Field, part.type, datum);
  return [low, high, value === undefined || value instanceof Misfit ? undefined : [...leading, value]];
}

/** Loads each record, code or element in turn. */
async function* recordsOf(
  screen: Machine,
  machine: Machine,
  lookUp: LookUp,
  [low, high, from]: ReturnType<typeof boundsOf>,
): AsyncGenerator<void> {
  const {
    program: { frame, index },
    codes,
    arrays,
    span,
  } = lookUp;
  for (const { value, label } of codes?.codes?.values() ?? []) {
    const action = codes?.codeActions?.get(identityOf([value]))?.label ?? "";
    machine.memory.splice(0, 3, datumOf(frame.bySlot[0].type, value), label, action);
    yield;
  }
  const columns = arrays.map(({ from }) => cellsOf(screen, from));
  const [first, last] = span.map((variable) => variable && screen.cell(variable).whole);
  const count =
    arrays.length > 0 ? Math.min(last ?? Number.POSITIVE_INFINITY, ...columns.map(({ length }) => length)) : 0;
  for (let at = Math.max(1, first ?? 1) - 1; at < count; at++) {
    for (const [column, { to, convert }] of arrays.entries()) machine.cell(to).set(convert(columns[column][at].value));
    yield;
  }
  if (!frame.file) return;
  const { buffers } = machine.host;
  const { table } = machine.buffer.file;
  const compare = (row: readonly Value[], key: readonly Value[]): number =>
    key.reduce((order: number, value, at) => {
      const { field, descending } = (index as NonNullable<typeof index>).parts[at];
      return (
        order ||
        compareValues(field.type, keyValue(field, row[field.slot]), keyValue(field, value)) * (descending ? -1 : 1)
      );
    }, 0);
  const start = from ?? low;
  const reading = {
    order: machine.buffer.file.orderOf(index),
    from: start.length > 0 ? { values: start, inclusive: true } : undefined,
  };
  for await (const page of buffers.view.session.scan(table, reading, 4 * ROWS)) {
    for (const { values } of page) {
      if (compare(values, high) > 0) return;
      machine.loadValues(values);
      if (compare(values, low) >= 0) yield;
    }
    await breathe();
    await buffers.trim();
    refuseIfInterrupted(machine.host);
  }
}

interface Row {
  readonly cells: readonly (Tally | string)[];
  /** It is worked out only for a row that is shown. A total has none. */
  readonly offer?: () => Offer;
}

function offerIn(machine: Machine, { returns, transfers, buttons }: LookUp): () => Offer {
  const memory = [...machine.memory];
  const carried = ({ from, to, convert }: Pair): Datum => {
    const datum = convert(memory[from.slot]);
    return datum instanceof Misfit ? object(`${to.name} ${datum.reason}`) : datum;
  };
  return () => ({
    text: returns && plainText(returns.type, memory[returns.slot]),
    transfers: transfers.map(carried),
    byButton: buttons.map(({ transfer }) => transfer && carried(transfer)),
  });
}

/** Of the records that are selected. A row that stands for several offers the first of them. */
async function* rowsOf(machine: Machine, lookUp: LookUp, records: AsyncIterable<void>): AsyncGenerator<Row> {
  const { program, links, derived, select, columns, detailBreak, summary } = lookUp;
  const isSelected = select ? machine.evaluator(select) : () => true;
  // What only a selected record is fit for, such as a quotient, waits for the selection unless that needs it.
  const read = select ? slotsOf(select) : [];
  const needed = derived.findLastIndex(({ variable }) => read.includes(variable.slot)) + 1;
  const key = fieldsOf(program.index);
  const runOf = (depth: number): Identity =>
    identityOf(
      key.slice(0, depth).map((field) => keyValue(field, machine.exactValue(program.frame.bySlot[field.slot]) ?? null)),
    );
  let [detail, total]: ((Row & { run?: Identity }) | undefined)[] = [];
  for await (const _ of records) {
    for (const link of links) await follow(machine, link);
    derive(machine, derived.slice(0, needed));
    if (!isSelected()) continue;
    derive(machine, derived.slice(needed));
    const [run, totalRun] = [
      detailBreak === undefined ? undefined : runOf(detailBreak),
      summary && runOf(summary.depth),
    ];
    if (!detail || run === undefined || run !== detail.run) {
      if (detail) yield detail;
      detail = { run, cells: columns.map((column) => new Tally(machine, column)), offer: offerIn(machine, lookUp) };
    }
    if (summary && (!total || totalRun !== total.run)) {
      if (total) yield total;
      total = {
        run: totalRun,
        cells: summary.cells.map((cell) => (typeof cell === "string" ? cell : new Tally(machine, cell))),
      };
    }
    for (const cell of [...detail.cells, ...(total?.cells ?? [])]) if (cell instanceof Tally) cell.add();
  }
  yield* [detail, total].filter((row) => row !== undefined);
}

export function canPick(sitting: Sitting, field: ScreenField, { returns, transfers }: LookUp): boolean {
  return isEditable(sitting, field) && (returns !== undefined || transfers.length > 0);
}

function chooseWindow(sitting: Sitting, { lookUps, label }: ScreenField): number | undefined {
  if (lookUps.length === 1) return 0;
  const choice = sitting.ask({
    title: `Look up ${label}`,
    choices: lookUps.map(({ title }, at) => ({ name: `${at + 1}`, label: title })),
  });
  return choice === undefined ? undefined : Number(choice) - 1;
}

export async function openLookUp(
  sitting: Sitting,
  field: ScreenField | undefined,
  { text = "", search, page = 0, ...wanted }: Looking,
): Promise<void> {
  if (!field || field.lookUps.length === 0) object("there is nothing to look up here");
  const number = wanted.number ?? chooseWindow(sitting, field);
  const lookUp = field.lookUps[number ?? -1];
  if (number === undefined || !lookUp) return;
  const [screen, machine] = [sitting.machine, await Machine.start(lookUp.program, sitting.host)];
  for (const { from, to } of lookUp.borrowed) machine.cell(to).set(screen.cell(from).value);
  const bounds = boundsOf(screen, lookUp, search === undefined ? text.trim() : "");
  const sought = foldName(search ?? (bounds[2] ? "" : text)).trim();
  if (search) bounds[2] = undefined;
  // A total is of its whole run, wherever in that the window was asked to start.
  const depth = lookUp.summary?.depth ?? lookUp.detailBreak;
  const from = bounds[2]?.slice(0, depth);
  bounds[2] =
    from && from.length < bounds[0].length && from.every((value, at) => sameValue(value, bounds[0][at]))
      ? bounds[0]
      : from;
  const [rows, offers]: [string[][], (Offer | undefined)[]] = [[], []];
  let [passed, hasMore] = [0, false];
  for await (const { cells, offer } of rowsOf(machine, lookUp, recordsOf(screen, machine, lookUp, bounds))) {
    const row = cells.map((cell) => (typeof cell === "string" ? cell : cell.text));
    // Under a search, a total would not be that of the rows above it.
    const isWanted = sought === "" || (offer && row.some((cell) => foldName(cell).includes(sought)));
    if (!isWanted || passed++ < page * ROWS) continue;
    hasMore = rows.length === ROWS;
    if (hasMore) break;
    rows.push(row);
    offers.push(offer?.());
  }
  sitting.visit.window = { number, offers };
  sitting.window = {
    title: lookUp.title.replace(/%([^%\s]+)%/g, (whole, name: string) => screen.find(name)?.text ?? whole),
    footing: lookUp.footing,
    columns: lookUp.columns.map(({ heading, variable: { type } }) => ({
      heading,
      isRight: type.kind === "number" && type.scale > 0,
    })),
    rows,
    totals: [...offers.keys()].filter((at) => !offers[at]),
    buttons: lookUp.buttons.map(({ label }) => label),
    page,
    hasMore,
    canPick: canPick(sitting, field, lookUp),
  };
}
