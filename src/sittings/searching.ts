// Going to a record by its key.

import type { Field } from "../dictionary/index.ts";
import { type Datum, plainText, storedValue } from "../procedures/index.ts";
import { DictumError, formatValue, Misfit, type Value } from "../values/index.ts";
import { beginsWith, firstFrom, placeOf, showBlank, showNear } from "./browsing.ts";
import { firstStop, placeCursor } from "./cursor.ts";
import { object, type Sitting } from "./sitting.ts";
import { failedCheck } from "./virtual-record.ts";

/** From data for the first parts of the index in use. */
export function keyOf({ keys }: Sitting, data: readonly Datum[]): Value[] {
  return data.map((datum, at) => {
    const { field, type, name } = keys[at];
    const value = storedValue(field as Field, type, datum);
    if (value instanceof Misfit) throw new DictumError(value.toProblem(plainText(type, datum), name));
    return value;
  });
}

export function mayInsert({ plan, visit, repeat }: Sitting): boolean {
  return plan.traits.has("inserts") && !visit.isReadOnly && !repeat;
}

/** The key has not been entered as other fields are, so the checks that name it are made now. */
async function startInserting(sitting: Sitting, key: readonly Value[]): Promise<void> {
  const { record } = sitting.visit;
  await showBlank(sitting, "insert", key);
  const objection = await failedCheck(sitting, "entry", sitting.keys);
  if (!objection) return;
  await showNear(sitting, record && placeOf(sitting, record));
  throw objection;
}

/** `how` says who wants it: only a person is asked about inserting, and a procedure may insist on that. */
export async function search(
  sitting: Sitting,
  wanted: readonly Value[],
  how: "typed" | "branched" | "inserting",
): Promise<void> {
  const {
    plan: { traits },
    visit,
    host,
    record,
  } = sitting;
  const key = [...visit.locked, ...wanted.slice(visit.locked.length)];
  const found = await firstFrom(sitting, { values: key, inclusive: true });
  if (found && beginsWith(sitting, found, key)) {
    await showNear(sitting, placeOf(sitting, found));
    if (how === "typed" && !sitting.repeat) placeCursor(sitting, firstStop(sitting, { pastKeys: true }));
    return;
  }
  const written = key.map((value, at) => formatValue((sitting.keys[at].field as Field).type, value)).join(", ");
  const isOffered = how === "typed" && mayInsert(sitting);
  if (
    (how === "inserting" && !visit.isReadOnly && !traits.has("onlyReads")) ||
    (isOffered && sitting.confirm("Insert a record?", `There is no record ${written}.`, "Insert"))
  )
    return startInserting(sitting, key);
  if (traits.has("matches")) {
    await showNear(sitting);
    return how === "typed" ? object(`there is no record ${written}`) : undefined;
  }
  if (isOffered && traits.has("stays")) return showNear(sitting, record && placeOf(sitting, record));
  const findsNext =
    !traits.has("findsPrevious") &&
    (isOffered || how === "branched" || traits.has("findsNext") || host.logicals.hasOption("k"));
  const near = findsNext ? found : await firstFrom(sitting, { values: key }, true);
  await showNear(sitting, near ? placeOf(sitting, near) : { values: key });
  if (!isOffered)
    sitting.warnings.push({
      code: "not-found",
      message: `there is no record ${written}${sitting.record ? ", so this is the nearest" : ""}`,
    });
}
