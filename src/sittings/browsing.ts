// Coming to a record, or to a page of them.

import { setImmediate as breathe } from "node:timers/promises";
import { type Given, keyValue } from "../dictionary/index.ts";
import { datumOf, refuseIfInterrupted } from "../procedures/index.ts";
import type { Mode } from "../screens/index.ts";
import { type Position, positionOf, type StoredRecord } from "../store/index.ts";
import { formatValue, sameValue, type Value } from "../values/index.ts";
import { firstStop, placeCursor } from "./cursor.ts";
import { afterFirstCall, afterSecondCall, leave } from "./filing.ts";
import { NOTHING_MOVED } from "./memory.ts";
import { rowOf } from "./showing.ts";
import type { Sitting } from "./sitting.ts";
import { followLinks, workOut } from "./virtual-record.ts";

const SHORT_PAGE = 50;

export function placeOf(sitting: Sitting, record: StoredRecord): Position {
  return positionOf(record, sitting.buffer.file.orderOf(sitting.index));
}

export function including(position: Position | undefined): Position | undefined {
  return position && { ...position, inclusive: true };
}

export async function* recordsFrom(sitting: Sitting, from?: Position, backwards = false): AsyncGenerator<StoredRecord> {
  const { host, buffer, index, visit } = sitting;
  await buffer.flush();
  const reading = { order: buffer.file.orderOf(index), equal: visit.locked, from, backwards };
  for await (const page of host.buffers.view.session.scan(buffer.file.table, reading, SHORT_PAGE)) {
    yield* page;
    await breathe();
    await host.buffers.trim();
    refuseIfInterrupted(host);
  }
}

export async function firstFrom(
  sitting: Sitting,
  from?: Position,
  backwards = false,
): Promise<StoredRecord | undefined> {
  for await (const record of recordsFrom(sitting, from, backwards)) return record;
  return undefined;
}

export function beginsWith({ index }: Sitting, { values }: StoredRecord, key: readonly Value[]): boolean {
  return (index?.parts ?? [])
    .slice(0, key.length)
    .every(({ field }, at) => sameValue(keyValue(field, values[field.slot]), keyValue(field, key[at])));
}

function load(sitting: Sitting, mode: Mode, record: StoredRecord | undefined, given?: Given): void {
  Object.assign(sitting.visit, { mode, record, isTypedIn: false, window: undefined, moved: NOTHING_MOVED });
  sitting.visit.sought.clear();
  sitting.hasLeft = false;
  sitting.reload(given);
}

async function lookAhead(sitting: Sitting): Promise<void> {
  const { machine, record } = sitting;
  if (!record || !machine.frame.bySlot.some(({ name }) => /^NX\$/i.test(name))) return;
  const next = await firstFrom(sitting, placeOf(sitting, record));
  sitting.put("NX$EOF", next ? 0 : -1);
  for (const { name, field, type } of machine.frame.bySlot)
    if (next && field) machine.reserved(`NX$${name}`)?.set(datumOf(type, next.values[field.slot]));
}

/** The two calls with which a record begins, and what comes between and after them. */
async function begin(sitting: Sitting, status = "BEGREC", row = 0): Promise<void> {
  await lookAhead(sitting);
  await sitting.call(status, sitting.modes.before);
  await afterFirstCall(sitting);
  await followLinks(sitting);
  sitting.put("ADM$RECNO", row + 1);
  await sitting.call(status, sitting.modes.after);
  workOut(sitting);
  await afterSecondCall(sitting);
}

async function meetsSelection(sitting: Sitting, record: StoredRecord): Promise<boolean> {
  const { selection } = sitting.plan;
  load(sitting, "update", record);
  if (!selection) return true;
  const [before, after] = selection.calls;
  if (before) await sitting.call("BEGREC", before);
  if (selection.followsLinks) await followLinks(sitting);
  if (after) await sitting.call("BEGREC", after);
  return sitting.machine.evaluator(selection.condition)() === true;
}

/** Begins the record, and gives S$SEL: 1 or 3 if it is to be shown, 2 or 3 if the page ends with it. */
async function offer(sitting: Sitting, record: StoredRecord, row = 0): Promise<number> {
  if (!(await meetsSelection(sitting, record))) return 0;
  await begin(sitting, "BEGREC", row);
  return sitting.plan.selection ? 1 : (sitting.machine.reserved("S$SEL")?.whole ?? 1);
}

/** Equal for the records that may share a page. */
export function groupOf({ plan: { pageBreak } }: Sitting, { values }: StoredRecord): string {
  const texts = (pageBreak?.fields ?? []).map((field) => formatValue(field.type, keyValue(field, values[field.slot])));
  return JSON.stringify([...texts.slice(0, -1), texts.at(-1)?.slice(0, pageBreak?.characters)]);
}

/** Makes a row of the page the record in hand, as it now is in the file. */
export async function enterRow(sitting: Sitting, row: number): Promise<void> {
  const { visit, host, buffer } = sitting;
  const [record] = await host.buffers.view.session.get(buffer.file.table, [visit.page[row].id]);
  if (!record) return showNear(sitting, visit.page[0].position);
  visit.row = row;
  load(sitting, "update", record);
  await begin(sitting, "MULREC", row);
}

export async function moveToRow(sitting: Sitting, row: number): Promise<void> {
  const { visit, plan } = sitting;
  visit.page[visit.row] = { ...visit.page[visit.row], ...rowOf(sitting) };
  if (sitting.isHeld || plan.links.some(({ back }) => back.length > 0)) await leave(sitting);
  await enterRow(sitting, row);
}

export function wantsToBranch(sitting: Sitting): boolean {
  return Boolean(sitting.peek("B$B") ?? sitting.peek("R$R"));
}

async function showPage(sitting: Sitting, from: Position | undefined, size: number): Promise<boolean> {
  const page: typeof sitting.visit.page = [];
  let [group, last]: [string?, StoredRecord?] = [];
  for await (const record of recordsFrom(sitting, from)) {
    if (group !== undefined && group !== groupOf(sitting, record)) break;
    const selected = await offer(sitting, record, page.length);
    if (selected % 2 === 1) {
      page.push({ id: record.id, position: placeOf(sitting, record), ...rowOf(sitting) });
      [group, last] = [groupOf(sitting, record), sitting.record];
    }
    if (page.length > 0 && (page.length === size || selected > 1 || wantsToBranch(sitting))) break;
  }
  if (page.length === 0) return false;
  [sitting.visit.page, sitting.visit.row] = [page, page.length - 1];
  if (wantsToBranch(sitting)) return true;
  if (sitting.record !== last) load(sitting, "update", last);
  await lookAhead(sitting);
  await sitting.call("PGBRK", "UP");
  await enterRow(sitting, 0);
  return true;
}

/** Where the page that ends just before a place begins. With `wholeGroup`, it is where that page's group does. */
async function startBefore(sitting: Sitting, from: Position | undefined, size: number): Promise<Position | undefined> {
  let [start, count]: [StoredRecord | undefined, number] = [undefined, 0];
  for await (const record of recordsFrom(sitting, from, true)) {
    if (start && groupOf(sitting, start) !== groupOf(sitting, record)) break;
    if (!(await meetsSelection(sitting, record))) continue;
    start = record;
    if (++count === size) break;
  }
  return start && including(placeOf(sitting, start));
}

/** The place that is so many selected records beyond another, or as far as there are any. */
export async function placeBeyond(
  sitting: Sitting,
  from: Position | undefined,
  count: number,
): Promise<Position | undefined> {
  let [reached, left] = [from, Math.abs(count)];
  for await (const record of recordsFrom(sitting, from, count < 0)) {
    if (left === 0) break;
    if (await meetsSelection(sitting, record)) [reached, left] = [placeOf(sitting, record), left - 1];
  }
  return reached;
}

async function showOne(sitting: Sitting, from: Position | undefined, backwards: boolean): Promise<boolean> {
  sitting.visit.page = [];
  for await (const record of recordsFrom(sitting, from, backwards))
    if ((await offer(sitting, record)) % 2 === 1) return true;
  return false;
}

/** The first record or page beyond a place, if there is one. Backwards, a page takes in at most `reach` records. */
export async function show(
  sitting: Sitting,
  from?: Position,
  backwards = false,
  reach = sitting.repeat?.records ?? 1,
): Promise<boolean> {
  const { repeat } = sitting;
  const start = repeat && backwards ? await startBefore(sitting, from, reach) : from;
  const isShown = repeat
    ? !(backwards && !start) && (await showPage(sitting, start, repeat.records))
    : await showOne(sitting, from, backwards);
  if (isShown) placeCursor(sitting, firstStop(sitting));
  return isShown;
}

/** Always ends with something on show, if only a blank. */
export async function showNear(sitting: Sitting, from?: Position, backwards = false): Promise<void> {
  if ((await show(sitting, including(from), backwards)) || (from && (await show(sitting, including(from), !backwards))))
    return;
  await showBlank(sitting, "update");
}

/** A new record, or in Update Mode, none. */
export async function showBlank(
  sitting: Sitting,
  mode: Mode,
  key: readonly Value[] = sitting.visit.locked,
): Promise<void> {
  const given: (Value | undefined)[] = [];
  for (const [at, value] of key.entries()) if (!sitting.keys[at].field?.computed) given[sitting.keys[at].slot] = value;
  sitting.visit.page = [];
  load(sitting, mode, mode === "update" ? undefined : sitting.visit.record, given);
  await begin(sitting);
  placeCursor(sitting, firstStop(sitting, { pastKeys: key.length === sitting.keys.length }));
}
