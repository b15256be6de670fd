// The function keys: when each is in force, and what it does.

import { describeRecord, fieldsOf, valuesOf } from "../dictionary/index.ts";
import { datumOf } from "../procedures/index.ts";
import type { Alternative, MovingKey, ScreenKey } from "../screens/index.ts";
import type { StoredRecord } from "../store/index.ts";
import { manualBranches, mayAppend, retrace, subscreenChoices, usableIndexes } from "./branching.ts";
import { firstFrom, placeOf, showBlank, showNear, wantsToBranch } from "./browsing.ts";
import { fieldAtCursor, firstStop, isEditable, isSought, placeCursor, stopNamed } from "./cursor.ts";
import { enterKey, enterValue, moveOn, skip } from "./entry.ts";
import { afterSecondCall, deleteRecord, leave, writeRecord } from "./filing.ts";
import { hasHelp, showHelp } from "./help.ts";
import type { Action } from "./plan.ts";
import { mayInsert } from "./searching.ts";
import { readTyped, shown } from "./showing.ts";
import { object, type Sitting } from "./sitting.ts";
import { askToMove, mayMove, next, toEnd, turn } from "./turning.ts";
import { failedCheck, followLinks, workOut } from "./virtual-record.ts";

interface KeyFunction {
  /** By default, always. */
  readonly when?: (sitting: Sitting) => boolean;
  run(sitting: Sitting): Promise<void> | void;
}

const isFree = (sitting: Sitting): boolean => !sitting.isHeld;
const mayDelete = (sitting: Sitting): boolean =>
  mayMove(sitting) &&
  sitting.plan.traits.has("deletes") &&
  !!sitting.record &&
  !sitting.visit.isReadOnly &&
  !sitting.repeat;
const hasBreaks = (sitting: Sitting): boolean => mayMove(sitting) && !!sitting.repeat && !!sitting.plan.pageBreak;

function moving(key: MovingKey): KeyFunction {
  return {
    async run(sitting) {
      const [field, { visit }] = [fieldAtCursor(sitting), sitting];
      if (field && visit.sought.size > 0 && isSought(sitting, field) && (key === "enter" || key === "right"))
        return enterKey(sitting, field);
      const isOffPage =
        field?.repeats && (key === "up" || key === "down") && !visit.page[visit.row + (key === "up" ? -1 : 1)];
      if (isOffPage && mayMove(sitting)) {
        await turn(sitting, key === "up");
        placeCursor(sitting, stopNamed(sitting, field.variable.name));
      } else if (await skip(sitting, field)) await moveOn(sitting, visit.cursor, key);
    },
  };
}

async function discard(sitting: Sitting): Promise<void> {
  const { visit } = sitting;
  if (
    sitting.isHeld &&
    visit.isTypedIn &&
    !sitting.confirm("Discard your changes?", "This record has not been saved.", "Discard")
  )
    return;
  await showNear(
    sitting,
    visit.page[0]?.position ?? (visit.record && placeOf(sitting, visit.record)),
    visit.mode === "append" && !visit.record,
  );
}

async function startNew(sitting: Sitting, mode: "append" | "insert"): Promise<void> {
  await leave(sitting);
  const { record, index } = sitting;
  const twin = mode === "insert" && record && !index?.unique ? valuesOf(fieldsOf(index), record.values) : undefined;
  if (!wantsToBranch(sitting)) await showBlank(sitting, mode, twin);
}

async function askLeaveToRemove(sitting: Sitting, verb: string): Promise<void> {
  if (!sitting.has("RJ$RJ")) return;
  await sitting.call(sitting.visit.cursor ?? "", "DX");
  if (sitting.take("RJ$RJ")) object(`this record cannot be ${verb}`);
}

async function remove(sitting: Sitting): Promise<void> {
  const record = sitting.record as StoredRecord;
  await askLeaveToRemove(sitting, "deleted");
  if (!sitting.confirm("Delete this record?", describeRecord(sitting.file, record), "Delete")) return;
  await sitting.call(sitting.visit.cursor ?? "", "DE");
  await afterSecondCall(sitting);
  await deleteRecord(sitting, sitting.record as StoredRecord);
  await showNear(sitting, placeOf(sitting, record));
}

/** The new key must pass the screen's checks, as it would have had to in a new record. */
async function transfer(sitting: Sitting): Promise<void> {
  const { machine, host, visit } = sitting;
  await askLeaveToRemove(sitting, "transferred");
  const entries = [];
  for (const variable of sitting.keys.slice(visit.locked.length).filter(({ field }) => !field?.computed)) {
    const field = sitting.fieldNamed(variable.name) ?? { variable, look: variable.field, label: variable.name };
    const usual = shown(variable, machine.cell(variable).value, host.logicals, variable.field, { toEdit: true });
    const text = sitting.ask({ title: "Transfer this record", text: field.label, usual });
    if (text === undefined) return;
    entries.push([variable, readTyped(field, text, host.logicals).datum] as const);
  }
  await leave(sitting);
  for (const [variable, datum] of entries) machine.cell(variable).set(datum);
  await followLinks(sitting);
  workOut(sitting);
  const objection = await failedCheck(sitting, "entry", sitting.keys);
  if (!objection) await writeRecord(sitting);
  await showNear(sitting, placeOf(sitting, sitting.record as StoredRecord));
  if (objection) throw objection;
}

/** COPY and PLUS take from the record before, which for a new one is the last that was filed or seen. */
function copying(plus: bigint): KeyFunction {
  return {
    when(sitting) {
      const field = fieldAtCursor(sitting);
      return (
        !!field?.variable.field &&
        isEditable(sitting, field) &&
        !isSought(sitting, field) &&
        !field.isBound &&
        (!plus || field.variable.type.kind === "number")
      );
    },
    async run(sitting) {
      const [field, { record, visit }] = [fieldAtCursor(sitting), sitting];
      const before = record
        ? await firstFrom(sitting, placeOf(sitting, record), true)
        : (visit.record ?? (await firstFrom(sitting, undefined, true)));
      if (!field || !before) object("there is no record before this one");
      const { type, slot } = field.variable;
      const datum = datumOf(type, before.values[slot]);
      await enterValue(
        sitting,
        field,
        plus ? { datum: (datum as bigint) + 10n ** BigInt(type.scale) } : { datum, exact: before.values[slot] },
      );
      await moveOn(sitting, field.variable.name, "enter");
    },
  };
}

function choosing(
  title: string,
  choicesOf: (sitting: Sitting) => readonly Alternative[],
  actionFor: (name: string) => Action,
  least = 1,
): KeyFunction {
  return {
    when: (sitting) => choicesOf(sitting).length >= least,
    run(sitting) {
      const name = sitting.ask({ title, choices: choicesOf(sitting).map(({ name, label }) => ({ name, label })) });
      if (name !== undefined) sitting.queued.unshift(actionFor(name));
    },
  };
}

function indexChoices(sitting: Sitting): Alternative[] {
  return (mayMove(sitting) ? usableIndexes(sitting) : []).map((index) => ({
    name: `${index.number}`,
    label: fieldsOf(index)
      .map(({ label }) => label)
      .join(", "),
  }));
}

export async function exit(sitting: Sitting, { isManual = false } = {}): Promise<void> {
  await leave(sitting, isManual ? "CB" : "");
  sitting.memory.hasEnded = !(isManual && wantsToBranch(sitting));
}

export const KEY_FUNCTIONS: Readonly<Record<ScreenKey, KeyFunction>> = {
  enter: moving("enter"),
  right: moving("right"),
  left: moving("left"),
  up: moving("up"),
  down: moving("down"),
  home: { run: (sitting) => placeCursor(sitting, firstStop(sitting)) },
  next: {
    when: (sitting) => sitting.isHeld || mayMove(sitting),
    run(sitting) {
      const isBlank =
        !sitting.record && !sitting.visit.isTypedIn && sitting.machine.given().every((value) => value === undefined);
      return sitting.isHeld && isBlank ? object("nothing has been entered") : next(sitting);
    },
  },
  previous: { when: mayMove, run: (sitting) => turn(sitting, true) },
  nextBreak: { when: hasBreaks, run: (sitting) => turn(sitting, false, { byGroup: true }) },
  previousBreak: { when: hasBreaks, run: (sitting) => turn(sitting, true, { byGroup: true }) },
  first: { when: mayMove, run: (sitting) => toEnd(sitting, false) },
  last: { when: mayMove, run: (sitting) => toEnd(sitting, true) },
  move: { when: mayMove, run: askToMove },
  help: { when: hasHelp, run: (sitting) => showHelp(sitting) },
  append: {
    when: (sitting) => sitting.visit.mode === "append" || (mayMove(sitting) && mayAppend(sitting)),
    run: (sitting) => (sitting.visit.mode === "append" ? discard(sitting) : startNew(sitting, "append")),
  },
  insert: { when: (sitting) => mayMove(sitting) && mayInsert(sitting), run: (sitting) => startNew(sitting, "insert") },
  delete: { when: mayDelete, run: remove },
  transfer: {
    when: (sitting) => mayDelete(sitting) && sitting.keys.length > sitting.visit.locked.length,
    run: transfer,
  },
  discard: { run: discard },
  copy: copying(0n),
  plus: copying(1n),
  call: {
    when: ({ host, plan }) => host.logicals.hasOption("7") && plan.program.paragraphs.length > 0,
    run: ({ queued }) => void queued.unshift({ kind: "call", mode: "XX" }),
  },
  branches: choosing(
    "Go to",
    (sitting) => (isFree(sitting) ? manualBranches(sitting) : []),
    (name) => ({ kind: "branch", name }),
  ),
  subscreens: choosing("Show", subscreenChoices, (name) => ({ kind: "subscreen", name })),
  indexes: choosing("Go through the records by", indexChoices, (name) => ({ kind: "index", number: Number(name) }), 2),
  menu: choosing(
    "Menu",
    ({ plan }) => plan.menus,
    (name) => ({ kind: "menu", name }),
  ),
  back: {
    when: (sitting) => isFree(sitting) && sitting.memory.back.length > 0,
    run: (sitting) => retrace(sitting, "back", { isManual: true }),
  },
  forward: {
    when: (sitting) => isFree(sitting) && sitting.memory.forward.length > 0,
    run: (sitting) => retrace(sitting, "forward", { isManual: true }),
  },
  exit: {
    when: (sitting) => isFree(sitting) && !sitting.plan.traits.has("barsExit"),
    run: (sitting) => exit(sitting, { isManual: true }),
  },
  timeout: {
    when: (sitting) => sitting.peek("G$TMO") !== undefined,
    async run(sitting) {
      if (sitting.plan.onTimeout) sitting.queued.unshift(...sitting.plan.onTimeout);
      else await sitting.call("G$TMO", sitting.modes.after);
    },
  },
};

export function isInForce(sitting: Sitting, key: ScreenKey): boolean {
  return KEY_FUNCTIONS[key].when?.(sitting) ?? true;
}
