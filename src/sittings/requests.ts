// What the procedure has asked for through its reserved fields, which is done once the stroke itself is.

import { refuseIfInterrupted } from "../procedures/index.ts";
import { foldName, quote, refuse } from "../values/index.ts";
import { perform } from "./actions.ts";
import { obeyReturn, paneNamed, showSubscreen, takeBranch } from "./branching.ts";
import { moveToRow, placeOf, showNear } from "./browsing.ts";
import { fieldAtCursor, firstStop, placeCursor, stopNamed } from "./cursor.ts";
import { enterValue } from "./entry.ts";
import { showHelp } from "./help.ts";
import { exit } from "./keys.ts";
import { branchCalled } from "./macro.ts";
import { keyOf, search } from "./searching.ts";
import type { Sitting } from "./sitting.ts";
import { next, turn } from "./turning.ts";
import { workOut } from "./virtual-record.ts";

const MOST_ROUNDS = 10_000;

async function obeyBranch(sitting: Sitting, code: string): Promise<void> {
  if (code === "LF") return next(sitting);
  const branch = branchCalled(sitting.plan.branches, code);
  if (code === "H" && (sitting.plan.help || !branch)) return showHelp(sitting);
  if (code === "IN")
    return search(
      sitting,
      keyOf(
        sitting,
        sitting.keys.map((key) => sitting.machine.cell(key).value),
      ),
      "inserting",
    );
  // A record that is held is never filed but by NEXT, so leaving it gives it up.
  if (sitting.isHeld && code === "CB") sitting.hasLeft = true;
  else if (sitting.isHeld) return;
  if (code === "CB") return exit(sitting);
  if (code === "BS") return turn(sitting, true);

  await takeBranch(sitting, branch ?? refuse("bad-source", `B$B is ${quote(code)}, and the screen has no such branch`));
}

async function obeyCursor(sitting: Sitting): Promise<void> {
  const [name, row] = [sitting.take("C$C"), Number(sitting.take("C$MULREC") ?? 0) - 1];
  if (row !== sitting.visit.row && sitting.visit.page[row]) await moveToRow(sitting, row);
  const field = name && stopNamed(sitting, name);
  if (field) placeCursor(sitting, field);
}

async function tellOfFocus(sitting: Sitting): Promise<void> {
  const field = fieldAtCursor(sitting);
  sitting.hasMoved = false;
  sitting.put("ADM$FOCUS", field?.variable.name.toUpperCase() ?? "");
  if (field && sitting.has("ADM$FOCUS")) await sitting.call(field.variable.name, "SF");
  if (field?.hint?.calls) await sitting.call(field.variable.name, "MS");
}

function wantedPane(sitting: Sitting): number | undefined {
  const { plan, visit } = sitting;
  const cell = sitting.peek("ADM$SUBSCR");
  if (!cell || foldName(plan.panes[visit.pane].name).slice(0, cell.type.length) === foldName(cell.text))
    return undefined;
  const pane = paneNamed(sitting, cell.text);
  return pane >= 0
    ? pane
    : refuse("bad-source", `ADM$SUBSCR is ${quote(cell.text)}, and the screen has no such subscreen`);
}

/** The next thing to do, if there is any. */
function due(sitting: Sitting): (() => Promise<void>) | undefined {
  const { machine, queued, record } = sitting;
  const [entered, pane] = [sitting.peek("ADM$ENTER")?.variable, wantedPane(sitting)];
  if (entered && sitting.take("ADM$ENTER"))
    return () => enterValue(sitting, { variable: entered, isAllowed: true }, undefined);
  if (sitting.take("F$F") && !sitting.isHeld) return () => showNear(sitting).then(() => void sitting.take("F$F"));
  const branch = sitting.take("B$B");
  if (branch) return () => obeyBranch(sitting, branch);
  const back = sitting.take("R$R");
  if (back && !sitting.isHeld) return () => obeyReturn(sitting, back);
  if (sitting.hasLeft) return () => showNear(sitting, record && placeOf(sitting, record));
  if (pane !== undefined) return () => showSubscreen(sitting, pane);
  if (!(machine.reserved("C$C")?.isZero ?? true) || sitting.peek("C$MULREC")) return () => obeyCursor(sitting);
  if (!fieldAtCursor(sitting) && firstStop(sitting)) return async () => placeCursor(sitting, firstStop(sitting));
  const action = queued.shift();
  if (action) return () => perform(sitting, action, { isOwn: true });
  return sitting.hasMoved ? () => tellOfFocus(sitting) : undefined;
}

export async function obeyRequests(sitting: Sitting): Promise<void> {
  for (let round = 0; !sitting.memory.hasEnded; round++) {
    const work = due(sitting);
    if (!work) return workOut(sitting);
    if (round === MOST_ROUNDS)
      refuse("bad-source", "the screen's procedure never stops asking for branches, keys or moves");
    refuseIfInterrupted(sitting.host);
    await work();
  }
}
