// Carries out one stroke, or one action of a button, a menu or the procedure.

import type { MovingKey, ScreenKey } from "../screens/index.ts";
import { foldName, quote } from "../values/index.ts";
import { manualBranches, paneNamed, showSubscreen, takeBranch, useIndex } from "./branching.ts";
import { moveToRow } from "./browsing.ts";
import { fieldAtCursor, isEditable, isSought, placeCursor, stopsOf } from "./cursor.ts";
import { enterKey, enterValue, moveOn, skip, type Transfer } from "./entry.ts";
import { afterSecondCall } from "./filing.ts";
import { showHelp } from "./help.ts";
import { isInForce, KEY_FUNCTIONS } from "./keys.ts";
import { canPick, openLookUp } from "./look-up.ts";
import { branchCalled, FUNCTION_NAMES } from "./macro.ts";
import type { Offer, OpenWindow } from "./memory.ts";
import type { Action, LookUp, MenuItem, ScreenField } from "./plan.ts";
import { readTyped } from "./showing.ts";
import { object, type Sitting } from "./sitting.ts";
import { moveBy } from "./turning.ts";
import { workOut } from "./virtual-record.ts";

function named<Item extends { readonly name: string }>(items: readonly Item[], name: string, what: string): Item {
  return (
    items.find((item) => foldName(item.name) === foldName(name)) ?? object(`there is no ${what} ${quote(name)} here`)
  );
}

function needFree(sitting: Sitting): void {
  if (sitting.isHeld) object("this record has not been filed", "Save it or discard it first.");
}

async function enterText(
  sitting: Sitting,
  field: ScreenField | undefined,
  text: string | undefined,
  by?: MovingKey,
  transfers: readonly Transfer[] = [],
): Promise<void> {
  if (!field || !isEditable(sitting, field)) object("nothing can be entered here");
  const entry = text === undefined ? undefined : readTyped(field, text, sitting.host.logicals);
  sitting.put("S$BL", Number(field.variable.type.kind === "number" && text?.trim() === ""));
  if (isSought(sitting, field) && entry) {
    for (const [to, datum] of transfers) {
      if (sitting.keys.includes(to)) sitting.visit.sought.set(to.slot, datum);
      else if (!to.field) sitting.machine.cell(to).set(datum);
    }
    return enterKey(sitting, field, entry.datum);
  }
  await enterValue(sitting, field, entry, transfers);
  if (by) await moveOn(sitting, field.variable.name, by);
}

/** `as` is for F$UNCKEY. */
async function take(
  sitting: Sitting,
  field: ScreenField,
  lookUp: LookUp,
  offer: Offer | undefined,
  as: string,
): Promise<void> {
  if (!offer || !canPick(sitting, field, lookUp)) object("that is not a row that can be taken");
  sitting.put("F$UNCKEY", as);
  const transfers = lookUp.transfers.map(({ to }, at) => [to, offer.transfers[at]] as const);
  await enterText(sitting, field, offer.text, "enter", transfers);
  if (!lookUp.returns && sitting.has("F$UNCKEY")) await sitting.call(field.variable.name, "FX");
}

async function pick(
  sitting: Sitting,
  window: OpenWindow | undefined,
  row: number,
  pressed: number | undefined,
): Promise<void> {
  const field = fieldAtCursor(sitting);
  const [lookUp, offer] = [window && field?.lookUps[window.number], window?.offers[row]];
  if (!field || !lookUp) object("that is not a row that can be taken");
  if (pressed === undefined) return take(sitting, field, lookUp, offer, "LKUP");
  const { actions, picksAs, transfer } = lookUp.buttons[pressed] ?? object("the window has no such button");
  if (picksAs) await take(sitting, field, lookUp, offer, picksAs);
  if (transfer) {
    const datum = offer?.byButton[pressed] ?? object("that is not a row that can be taken");
    if (transfer.to.field) await enterText(sitting, field, undefined, undefined, [[transfer.to, datum]]);
    else sitting.machine.cell(transfer.to).set(datum);
  }
  sitting.queued.unshift(...actions);
}

/** A click beyond a field that may not be passed over gets no further than that field. */
async function go(sitting: Sitting, name: string, row: number | undefined): Promise<void> {
  const stops = stopsOf(sitting);
  const to =
    stops.find((stop) => stop === sitting.fieldNamed(name)) ?? object(`the cursor cannot go to ${quote(name)}`);
  const from = Math.max(0, stops.indexOf(fieldAtCursor(sitting) as ScreenField));
  for (const passed of sitting.has("SK$SK") ? stops.slice(from, stops.indexOf(to)) : []) {
    placeCursor(sitting, passed);
    if (!(await skip(sitting, passed))) return;
  }
  if (row !== undefined && row !== sitting.visit.row && sitting.visit.page[row]) await moveToRow(sitting, row);
  placeCursor(sitting, to);
}

async function pressButton(sitting: Sitting, name: string): Promise<void> {
  const field = fieldAtCursor(sitting);
  if (field?.actions && field.variable.name === name) return void sitting.queued.unshift(...field.actions);
  const { actions, ticks } = named(
    sitting.panes.flatMap(({ buttons }) => buttons),
    name,
    "button",
  );
  if (ticks)
    await enterText(
      sitting,
      ticks.field,
      sitting.machine.cell(ticks.field.variable).text === ticks.on ? ticks.off : ticks.on,
    );
  sitting.queued.unshift(...actions);
}

function chooseFromMenu(sitting: Sitting, { label, items, actions }: MenuItem): void {
  const name = items && sitting.ask({ title: label, choices: items.map(({ name, label }) => ({ name, label })) });
  sitting.queued.unshift(...(items && name !== undefined ? named(items, name, "choice").actions : actions));
}

/** With F$UNCKEY, the procedure hears of a key first, and may have it ignored, or taken for Enter or for help. */
async function asHeard(sitting: Sitting, key: ScreenKey): Promise<ScreenKey | undefined> {
  const name = FUNCTION_NAMES[key];
  if (!name || !sitting.has("F$UNCKEY")) return key;
  sitting.put("F$UNCKEY", name);
  await sitting.call(sitting.visit.cursor ?? "", "FX");
  const reply = sitting.peek("F$UNCKEY")?.text;
  if (sitting.peek("C$C") || reply === "SKIP" || reply === "REFR") return undefined;
  return reply === "RET" ? "enter" : reply === "HELP" ? "help" : key;
}

async function pressKey(sitting: Sitting, pressed: ScreenKey): Promise<void> {
  const key = await asHeard(sitting, pressed);
  if (!key) return;
  if (isInForce(sitting, key)) return KEY_FUNCTIONS[key].run(sitting);
  if (!["copy", "plus", "call", "timeout", "help"].includes(key)) needFree(sitting);
  object("that key does nothing here");
}

/** `isOwn` is for what the screen's author asked for, which may go where a person may not. */
export async function perform(sitting: Sitting, action: Action, { isOwn = false } = {}): Promise<void> {
  const [{ visit, plan }, field] = [sitting, fieldAtCursor(sitting)];
  const { window } = visit;
  visit.window = sitting.window = undefined;
  switch (action.kind) {
    case "type":
      if (field?.isBound) return openLookUp(sitting, field, action);
      sitting.put("F$UNCKEY", FUNCTION_NAMES[action.by ?? "enter"] as string);
      return enterText(sitting, field, action.text, action.by);
    case "key":
      return pressKey(sitting, action.key);
    case "go":
      return go(sitting, action.name, action.row);
    case "button":
      return pressButton(sitting, action.name);
    case "menu":
      return chooseFromMenu(sitting, named(plan.menus, action.name, "menu"));
    case "branch":
      needFree(sitting);
      return takeBranch(
        sitting,
        branchCalled(isOwn ? plan.branches : manualBranches(sitting), action.name) ??
          object(`there is no branch ${quote(action.name)} here`),
        {
          isManual: true,
        },
      );
    case "subscreen": {
      const pane = paneNamed(sitting, action.name);
      return pane >= 0 && (isOwn || plan.panes[pane].title)
        ? showSubscreen(sitting, pane)
        : object(`there is no subscreen ${quote(action.name)} here`);
    }
    case "index":
      needFree(sitting);
      return useIndex(sitting, action.number);
    case "look":
      return openLookUp(sitting, field, { ...action, number: action.page === undefined ? undefined : window?.number });
    case "window":
      return openLookUp(sitting, field, action);
    case "pick":
      return pick(sitting, window, action.row, action.button);
    case "move":
      return moveBy(sitting, action.count);
    case "help":
      return showHelp(sitting, action.topic);
    case "call":
      await sitting.call(visit.cursor ?? "", action.mode);
      workOut(sitting);
      return afterSecondCall(sitting);
    case "answer":
      return;
  }
}
