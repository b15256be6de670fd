// Where the cursor may rest, and what may be typed there.

import { fieldsOf } from "../dictionary/index.ts";
import type { MovingKey } from "../screens/index.ts";
import { foldName } from "../values/index.ts";
import type { ScreenField } from "./plan.ts";
import type { Sitting } from "./sitting.ts";

/** In Update Mode, what is typed in a key is looked for, and never changes the record. */
export function isSought(sitting: Sitting, { variable }: ScreenField): boolean {
  return sitting.visit.mode === "update" && sitting.keys.includes(variable);
}

export function isEditable(sitting: Sitting, field: ScreenField): boolean {
  const [{ visit, file }, { variable }] = [sitting, field];
  if (field.role !== "edit" || [...visit.closed, ...visit.hidden].includes(variable.name)) return false;
  if (sitting.keys.slice(0, visit.locked.length).includes(variable)) return false;
  if (isSought(sitting, field)) return !sitting.isHeld && !sitting.plan.panes[visit.pane].keepsRecord;
  if (visit.isReadOnly) return field.isAllowed ?? false;
  if (!variable.field) return true;
  if (variable.field.computed || sitting.plan.traits.has("onlyReads")) return false;
  return visit.mode !== "update" || (visit.record !== undefined && !fieldsOf(file.key).includes(variable.field));
}

export function stopsOf(sitting: Sitting): ScreenField[] {
  return sitting.fields.filter((field) => isEditable(sitting, field) || field.role === "stop");
}

export function fieldAtCursor(sitting: Sitting): ScreenField | undefined {
  return stopsOf(sitting).find(({ variable }) => variable.name === sitting.visit.cursor);
}

export function placeCursor(sitting: Sitting, field: ScreenField | undefined): void {
  sitting.visit.cursor = field?.variable.name;
  sitting.hasMoved = true;
  if (!field || !isSought(sitting, field)) sitting.visit.sought.clear();
}

/** C$C may hold only the beginning of a name. */
export function stopNamed(sitting: Sitting, name: string): ScreenField | undefined {
  const [stops, wanted] = [stopsOf(sitting), foldName(name)];
  return (
    stops.find(({ variable }) => foldName(variable.name) === wanted) ??
    stops.find(({ variable }) => foldName(variable.name).startsWith(wanted))
  );
}

export function firstStop(sitting: Sitting, { pastKeys = false } = {}): ScreenField | undefined {
  const stops = stopsOf(sitting);
  return stops.find(({ variable }) => !pastKeys || !sitting.keys.includes(variable)) ?? stops[0];
}

/** Where a key leads from a field, which need no longer be a stop, and by how many rows of a page. */
export function stopBeside(
  sitting: Sitting,
  name: string | undefined,
  key: MovingKey,
): [ScreenField | undefined, rows: number] {
  const [all, stops, from] = [sitting.fields, stopsOf(sitting), sitting.fieldNamed(name)];
  const step = key === "left" || key === "up" ? -1 : 1;
  if (from?.repeats && (key === "up" || key === "down")) return [from, step];
  const beyond = stops.filter((stop) => (all.indexOf(stop) - all.indexOf(from as ScreenField)) * step > 0);
  const end = step === 1 ? 0 : -1;
  if (beyond.length > 0) return [beyond.at(end), 0];
  const row = sitting.visit.row + step;
  return from?.repeats && sitting.visit.page[row]
    ? [stops.filter(({ repeats }) => repeats).at(end), step]
    : [stops.at(end), 0];
}
