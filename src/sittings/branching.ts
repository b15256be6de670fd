// From one screen to another, and between the subscreens of one.

import { posix } from "node:path";
import { matchUp } from "../batch/index.ts";
import { allIndexes, fieldsOf, type Index, valuesOf } from "../dictionary/index.ts";
import type { Datum, Variable } from "../procedures/index.ts";
import type { Alternative } from "../screens/index.ts";
import { counted, DictumError, foldName, Misfit, quote, refuse, type Value } from "../values/index.ts";
import { firstFrom, placeOf, showBlank, showNear, wantsToBranch } from "./browsing.ts";
import { firstStop, placeCursor, stopsOf } from "./cursor.ts";
import { leave } from "./filing.ts";
import { type Bookmark, cellsOf, newVisit } from "./memory.ts";
import type { Branch, ScreenAddress, ScreenPlan } from "./plan.ts";
import { keyOf, search } from "./searching.ts";
import { readTyped } from "./showing.ts";
import { object, type Sitting } from "./sitting.ts";
import { workOut } from "./virtual-record.ts";

const LONGEST_TRAIL = 20;

/** A part of a key: a field of the screen that is being left, or the text of a value. */
type Carried = { readonly variable: Variable; readonly datum: Datum } | string;

function carriedKey(sitting: Sitting, carried: readonly Carried[]): Value[] {
  const { keys, host, file } = sitting;
  if (carried.length > keys.length)
    refuse("bad-source", `${counted(carried.length, "field")} cannot make the key of ${file.name}`);
  const data = carried.map((part, at) => {
    if (typeof part === "string")
      return readTyped({ variable: keys[at], look: keys[at].field }, part, host.logicals).datum;
    const datum = matchUp(part.variable, keys[at], "same", host.logicals).convert(part.datum);
    if (datum instanceof Misfit) throw new DictumError(datum.toProblem("", part.variable.name));
    return datum;
  });
  return keyOf(sitting, data);
}

function askPassword(sitting: Sitting, { password, title }: ScreenPlan): void {
  if (password === undefined || sitting.plan?.password === password) return;
  const typed = sitting.ask({ title, text: "This screen has a password.", isSecret: true });
  if (foldName(typed?.trim() ?? "") !== foldName(password)) refuse("bad-value", "that is not the screen's password");
}

export async function arrive(sitting: Sitting, to: Bookmark, carried: readonly Carried[] = []): Promise<void> {
  const plan = await sitting.surroundings.planOf(to.address);
  askPassword(sitting, plan);
  if (sitting.memory.visit) sitting.suspend();
  const isReadOnly = to.isReadOnly || sitting.host.logicals.get("ADM$READONLY")?.toUpperCase() === "Y";
  await sitting.resume(plan, newVisit(plan, isReadOnly));
  const { visit } = sitting;
  visit.index = to.index ?? visit.index;
  for (const [name, value] of Object.entries({
    ADM$SCRNAM: plan.address.name,
    ADM$TRONAM: posix.parse(plan.address.path).name,
  })) {
    sitting.put(name, value.toUpperCase());
    sitting.host.logicals.set(name, value.toUpperCase());
  }
  sitting.put("ADM$SUBSCR", "MAIN");
  nameIndex(sitting);
  const key = carriedKey(sitting, carried);
  const landed = await firstFrom(
    sitting,
    to.position ? { ...to.position, inclusive: true } : key.length > 0 ? { values: key, inclusive: true } : undefined,
  );
  const found = landed ? valuesOf(fieldsOf(sitting.index), landed.values) : [];
  visit.locked = to.locked ?? (key.length >= plan.lockedParts ? key : found).slice(0, plan.lockedParts);
  if (!landed && mayAppend(sitting) && !(await firstFrom(sitting))) await showBlank(sitting, "append");
  else if (key.length > 0) await search(sitting, key, "branched");
  else await showNear(sitting, to.position);
}

export function mayAppend({ plan, visit, repeat }: Sitting): boolean {
  return plan.traits.has("appends") && !visit.isReadOnly && !repeat;
}

function here(sitting: Sitting): Bookmark[] {
  const { address, index, locked, isReadOnly, record } = sitting.visit;
  return sitting.plan.traits.has("barsReturn")
    ? []
    : [{ address, index, locked, isReadOnly, position: record && placeOf(sitting, record) }];
}

export function manualBranches({ plan, memory }: Sitting): Branch[] {
  if (plan.traits.has("barsBranching")) return [];
  return plan.branches.filter(({ isAutomatic, name }) => !isAutomatic || memory.branches.manual.includes(name));
}

/** B$KEYFIELDS holds either the names of fields or values. */
function calculatedKeys({ machine, host }: Sitting): (Variable | string)[] {
  const array = machine.frame.local("B$KEYFIELDS");
  const texts = [...(array?.size ? cellsOf(machine, array) : []).map(({ text }) => text.trim()), ""];
  const given = texts.slice(0, texts.indexOf(""));
  if (machine.find(given[0] ?? "")) return given.map((name) => machine.frame.named(name));
  return given.map((text) => (/^A\$/i.test(text) ? (host.logicals.get(text) ?? "") : text));
}

export async function takeBranch(
  sitting: Sitting,
  { name, to, keys }: Branch,
  { isManual = false } = {},
): Promise<void> {
  await leave(sitting, isManual ? name : "");
  if (isManual && wantsToBranch(sitting)) return;
  const { machine, memory, visit, plan, record } = sitting;
  const isCalculated = to !== "self" && "slot" in to;
  const address: ScreenAddress =
    to === "self"
      ? visit.address
      : isCalculated
        ? sitting.surroundings.addressOf(machine.cell(to).text, visit.address)
        : to;
  const parts =
    to === "self"
      ? (plan.selfKeys.get(visit.index ?? 0) ?? sitting.keys)
      : keys === "same"
        ? []
        : isCalculated && keys.length === 0
          ? calculatedKeys(sitting)
          : keys;
  const carried = parts.map((part) =>
    typeof part === "string" ? part : { variable: part, datum: machine.cell(part).value },
  );
  memory.back = [...memory.back, ...here(sitting)].slice(-LONGEST_TRAIL);
  memory.forward = [];
  const same =
    keys === "same"
      ? { index: visit.index, position: record && placeOf(sitting, record) }
      : to === "self" && { index: visit.index };
  await arrive(sitting, { address, ...same, isReadOnly: memory.branches.readOnly.includes(name) }, carried);
}

export async function retrace(sitting: Sitting, way: "back" | "forward", { isManual = false } = {}): Promise<void> {
  const { memory } = sitting;
  if (memory[way].length === 0) return;
  await leave(sitting, isManual ? "RR" : "");
  if (isManual && wantsToBranch(sitting)) return;
  memory[way === "back" ? "forward" : "back"].push(...here(sitting));
  await arrive(sitting, memory[way].pop() as Bookmark);
}

/** R$R: a return, or the keeping of the trail for a later one. */
export async function obeyReturn(sitting: Sitting, code: string): Promise<void> {
  const { memory } = sitting;
  if (code === "++" || code === "%%") memory.bookmarked = [...memory.back, ...(code === "%%" ? here(sitting) : [])];
  else {
    if (code === "--") memory.back = [...memory.bookmarked];
    await retrace(sitting, "back");
  }
}

/** Each is named by its number in TRANS's menu. */
export function subscreenChoices({ plan: { panes } }: Sitting): Alternative[] {
  return panes.length === 1
    ? []
    : panes.flatMap(({ title }, at) => (title ? { name: at.toString(16).toUpperCase(), label: title } : []));
}

export function paneNamed({ plan: { panes } }: Sitting, name: string): number {
  return panes.findIndex((pane, at) => [foldName(pane.name), at.toString(16)].includes(foldName(name)));
}

export async function showSubscreen(sitting: Sitting, pane: number): Promise<void> {
  const { visit, plan } = sitting;
  const changesRecords = Boolean(sitting.repeat ?? plan.panes[pane].drawing.repeat);
  if (changesRecords && sitting.isHeld) object("this record has not been filed", "Save it or discard it first.");
  if (changesRecords) await leave(sitting);
  visit.pane = pane;
  sitting.put("ADM$SUBSCR", plan.panes[pane].name.toUpperCase());
  if (changesRecords) await showNear(sitting, visit.record && placeOf(sitting, visit.record));
  placeCursor(sitting, stopsOf(sitting).find((field) => plan.panes[pane].fields.includes(field)) ?? firstStop(sitting));
  if (sitting.has("ADM$SUBSCR")) await sitting.call("BEGSCR", sitting.modes.after);
  workOut(sitting);
}

/** Those whose fields are all on the screen, and that keep its locked range and its pages together. */
export function usableIndexes(sitting: Sitting): Index[] {
  const { file, plan, visit } = sitting;
  const kept = fieldsOf(sitting.index).slice(0, Math.max(visit.locked.length, plan.pageBreak?.fields.length ?? 0));
  return allIndexes(file).filter(
    (index) =>
      fieldsOf(index).every(({ name }) => sitting.fieldNamed(name)) &&
      kept.every((field, at) => index.parts[at]?.field === field),
  );
}

function nameIndex(sitting: Sitting): void {
  sitting.put("ADM$IDXNAME", sitting.index?.number ? sitting.index.name : "");
}

export async function useIndex(sitting: Sitting, number: number): Promise<void> {
  if (!usableIndexes(sitting).some((index) => index.number === number))
    object(`this screen cannot go by index ${quote(`${number}`)}`);
  await leave(sitting);
  sitting.visit.index = number;
  nameIndex(sitting);
  await showNear(sitting, sitting.record && placeOf(sitting, sitting.record));
}
