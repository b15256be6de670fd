// From the record on show to another, by a key.

import type { StoredRecord } from "../store/index.ts";
import { quote } from "../values/index.ts";
import { groupOf, placeBeyond, placeOf, recordsFrom, show, showBlank, showNear, wantsToBranch } from "./browsing.ts";
import { leave } from "./filing.ts";
import { object, type Sitting } from "./sitting.ts";

export function mayMove({ isHeld, plan, visit }: Sitting): boolean {
  return !isHeld && !plan.panes[visit.pane].keepsRecord;
}

async function endOfGroup(sitting: Sitting, record: StoredRecord): Promise<StoredRecord> {
  let last = record;
  for await (const next of recordsFrom(sitting, placeOf(sitting, record))) {
    if (groupOf(sitting, next) !== groupOf(sitting, record)) break;
    last = next;
  }
  return last;
}

export async function turn(sitting: Sitting, backwards: boolean, { byGroup = false } = {}): Promise<void> {
  await leave(sitting);
  if (wantsToBranch(sitting)) return;
  const {
    record,
    visit: { page },
  } = sitting;
  const own = record && placeOf(sitting, record);
  const [first, last] = [page[0]?.position ?? own, page.at(-1)?.position ?? own];
  const from = backwards ? first : byGroup && record ? placeOf(sitting, await endOfGroup(sitting, record)) : last;
  if (await show(sitting, from, backwards, byGroup ? Number.POSITIVE_INFINITY : undefined)) return;
  await showNear(sitting, first);
  sitting.warnings.push({ code: "end-of-file", message: `there is no ${backwards ? "earlier" : "later"} record` });
}

/** NEXT: files what is held, or else turns to what follows. */
export async function next(sitting: Sitting): Promise<void> {
  const { visit, host } = sitting;
  const { mode } = visit;
  if (!sitting.isHeld) return turn(sitting, false);
  await leave(sitting);
  if (wantsToBranch(sitting)) return;
  if (mode === "append") return showBlank(sitting, "append");
  const own = visit.record && placeOf(sitting, visit.record);
  const stays = mode === "insert" || host.logicals.hasOption("b") || !mayMove(sitting);
  if (stays || !(await show(sitting, own))) await showNear(sitting, own);
}

export async function toEnd(sitting: Sitting, backwards: boolean): Promise<void> {
  await leave(sitting);
  if (!wantsToBranch(sitting)) await showNear(sitting, undefined, backwards);
}

/** NREC. It stops at an end of the file. On a page, it counts from the first row. */
export async function moveBy(sitting: Sitting, count: number): Promise<void> {
  if (!mayMove(sitting)) object("no other record can be gone to now");
  await leave(sitting);
  if (wantsToBranch(sitting)) return;
  const { record, visit } = sitting;
  const own = visit.page[0]?.position ?? (record && placeOf(sitting, record));
  await showNear(sitting, await placeBeyond(sitting, own, count), count < 0 && !sitting.repeat);
}

export async function askToMove(sitting: Sitting): Promise<void> {
  const text = sitting.ask({ title: "Move", text: "By how many records? With a minus, it goes back." })?.trim();
  if (text && !/^[-+]?\d+$/.test(text)) object(`${quote(text)} is not a whole number`);
  if (text) await moveBy(sitting, Number(text));
}
