// A value is entered in a field, or the field is passed over.

import { noFindings, rulesOf } from "../dictionary/index.ts";
import type { Datum, Variable } from "../procedures/index.ts";
import type { MovingKey } from "../screens/index.ts";
import { Misfit, sameValue } from "../values/index.ts";
import { moveToRow, wantsToBranch } from "./browsing.ts";
import { isEditable, isSought, placeCursor, stopBeside } from "./cursor.ts";
import { afterFirstCall, afterSecondCall, leave, takeAppendices } from "./filing.ts";
import type { ScreenField } from "./plan.ts";
import { keyOf, search } from "./searching.ts";
import { type Entry, isCode } from "./showing.ts";
import { Objection, object, type Sitting } from "./sitting.ts";
import { failedCheck, followLinks, workOut } from "./virtual-record.ts";

export type Transfer = readonly [variable: Variable, datum: Datum];

/** What puts the record, its links and these fields back as they are now. */
function undoer(sitting: Sitting, entered: readonly Variable[]): () => void {
  const { machine, visit, plan } = sitting;
  const [given, linked, moved] = [machine.given(), [...visit.linked], visit.moved];
  const locals = [
    ...entered.filter(({ field }) => !field),
    ...plan.links.flatMap(({ fields }) => fields.map(({ to }) => to)),
  ];
  const data = locals.map((variable) => machine.cell(variable).value);
  return () => {
    sitting.reload(given);
    Object.assign(visit, { linked, moved });
    for (const [at, variable] of locals.entries()) machine.cell(variable).set(data[at]);
  };
}

/** The dictionary's codes and ranges. Its rules wait for the door, since they may need fields that are still to come. */
function dictionaryObjection(sitting: Sitting, variable: Variable): Objection | undefined {
  const [{ file, machine, record, warnings }, { field, name }] = [sitting, variable];
  if (!field) {
    const [look, cell] = [sitting.fieldNamed(name)?.look, machine.cell(variable)];
    if (!look?.codes || cell.isZero || isCode(look, variable, cell.value)) return undefined;
    return new Objection({ ...new Misfit("is not one of its codes").toProblem(cell.text, name), code: "unknown-code" });
  }
  const [rules, findings] = [rulesOf(file), noFindings()];
  rules.check(rules.complete(machine.given(), record?.values, noFindings()), findings);
  warnings.push(...findings.warnings.filter((problem) => problem.field === field.name && problem.code === "unusual"));
  const problem = findings.errors.find(
    (each) => each.field === field.name && ["unknown-code", "out-of-range"].includes(each.code),
  );
  return problem && new Objection(problem);
}

/** All that follows the first call, for a field that now has its new value. */
async function accept(
  sitting: Sitting,
  entered: readonly Variable[],
  undo: () => void,
  isChange: boolean,
): Promise<void> {
  const [variable] = entered;
  await afterFirstCall(sitting);
  await followLinks(sitting, ({ triggers }) => triggers.some((trigger) => entered.includes(trigger)));
  await sitting.call(variable.name, sitting.modes.after);
  workOut(sitting);
  const objection = dictionaryObjection(sitting, variable) ?? (await failedCheck(sitting, "entry"));
  if (objection) {
    undo();
    takeAppendices(sitting);
    for (const request of ["B$B", "R$R", "W$W", "ADM$ENTER"]) sitting.take(request);
    await sitting.call(variable.name, "ER");
    workOut(sitting);
    throw new Objection({ ...objection.problem, field: variable.name });
  }
  sitting.visit.isTypedIn ||= isChange;
  await afterSecondCall(sitting, { writes: isChange && !sitting.plan.traits.has("writesOnRequest") });
  workOut(sitting);
}

export async function enterValue(
  sitting: Sitting,
  { variable, isAllowed }: Pick<ScreenField, "variable" | "isAllowed">,
  entry: Entry | undefined,
  transfers: readonly Transfer[] = [],
): Promise<void> {
  const { machine, visit, plan } = sitting;
  const entered = [variable, ...transfers.map(([to]) => to)];
  const undo = undoer(sitting, entered);
  for (const [to, datum] of transfers) machine.cell(to).set(datum);
  if (entry) machine.cell(variable).set(entry.datum);
  if (variable.field && entry?.exact !== undefined) machine.noteAssignment(variable, entry.exact);
  visit.hidesEntry = false;
  sitting.take("E$RR");
  await sitting.call(variable.name, sitting.modes.before);
  await accept(sitting, entered, undo, !(isAllowed && (visit.isReadOnly || plan.traits.has("holdsChanges"))));
}

/** The procedure sees the key as it is being typed, and the record then has its own again. */
async function tellOfKey(sitting: Sitting, { name }: Variable): Promise<void> {
  const { machine, visit } = sitting;
  const own = [...visit.sought.keys()].map((slot) => [slot, machine.memory[slot]] as const);
  const showSought = (): void => {
    for (const [slot, datum] of visit.sought) machine.memory[slot] = datum;
  };
  showSought();
  await sitting.call(name, "UX");
  await sitting.call(name, "UP");
  const given = machine.given().slice();
  for (const [slot] of own) {
    visit.sought.set(slot, machine.memory[slot]);
    given[slot] = undefined;
  }
  sitting.reload(given);
  showSought();
  sitting.take("W$W");
  await afterSecondCall(sitting);
  for (const [slot, datum] of own) machine.memory[slot] = datum;
}

/** The search is made at the last part that can be typed. A part that is not typed is as the screen shows it. */
export async function enterKey(sitting: Sitting, { variable }: ScreenField, datum?: Datum): Promise<void> {
  const { visit, keys, machine } = sitting;
  if (datum !== undefined) {
    visit.sought.set(variable.slot, datum);
    await tellOfKey(sitting, variable);
  }
  const later = keys.slice(keys.indexOf(variable) + 1);
  const next = sitting.fields.find((field) => later.includes(field.variable) && isEditable(sitting, field));
  if (next) return placeCursor(sitting, next);
  const key = keyOf(
    sitting,
    keys.slice(0, keys.length - later.length).map((part) => visit.sought.get(part.slot) ?? machine.cell(part).value),
  );
  await leave(sitting);
  if (!wantsToBranch(sitting)) await search(sitting, key, "typed");
}

/** With SK$SK, the procedure says whether a field may be left as it is. Gives whether the cursor is to move on. */
export async function skip(sitting: Sitting, field: ScreenField | undefined): Promise<boolean> {
  if (!field || !sitting.has("SK$SK") || sitting.repeat) return true;
  const [{ variable }, undo] = [field, undoer(sitting, [field.variable])];
  const before = sitting.machine.cell(variable).value;
  sitting.put("SK$SK", 1);
  await sitting.call(variable.name, sitting.modes.before);
  const isLet = sitting.take("SK$SK") === "2";
  if (!isSought(sitting, field) && !sameValue(before, sitting.machine.cell(variable).value))
    await accept(sitting, [variable], undo, true);
  else if (!isLet && !sitting.peek("C$C") && !wantsToBranch(sitting)) object(`${field.label} cannot be passed over`);
  return !sitting.peek("C$C");
}

export async function moveOn(sitting: Sitting, from: string | undefined, key: MovingKey): Promise<void> {
  const [field, rows] = stopBeside(sitting, from, key);
  const row = sitting.visit.row + rows;
  if (rows !== 0 && sitting.visit.page[row] && !wantsToBranch(sitting)) await moveToRow(sitting, row);
  placeCursor(sitting, field);
}
