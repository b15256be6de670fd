// All that a screen writes. Whatever one stroke writes is one transaction.

import type { Pair } from "../batch/index.ts";
import {
  describeRecord,
  type Field,
  fieldsOf,
  type Given,
  noFindings,
  rulesOf,
  valuesOf,
} from "../dictionary/index.ts";
import type { Row } from "../expression/index.ts";
import { type Datum, datumOf, isZero, plainText, storedValue, type Variable } from "../procedures/index.ts";
import type { FileBuffer, Held } from "../records/index.ts";
import type { StoredRecord } from "../store/index.ts";
import { DictumError, Misfit, refuse, sameValue, type Value } from "../values/index.ts";
import { overlaid, putAside } from "./memory.ts";
import type { Appendix, IndexFile } from "./plan.ts";
import { Objection, object, type Sitting } from "./sitting.ts";
import { failedCheck, followLinks, workOut } from "./virtual-record.ts";

export function givenBy(pairs: readonly Pair[], datumAt: (from: Variable) => Datum): Given {
  const given: (Value | undefined)[] = [];
  for (const { from, to, convert } of pairs) {
    const datum = convert(datumAt(from));
    const value = datum instanceof Misfit ? datum : storedValue(to.field as Field, to.type, datum);
    if (value instanceof Misfit) throw new DictumError(value.toProblem(plainText(from.type, datumAt(from)), from.name));
    given[to.slot] = value;
  }
  return given;
}

/** A header's version also rises with its lines, which this very screen may have added, so the values must differ too. */
async function unchanged({ host }: Sitting, buffer: FileBuffer, read: StoredRecord, mend: string): Promise<Held> {
  const [now] = await host.buffers.view.session.get(buffer.file.table, [read.id]);
  if (now && (now.version === read.version || now.values.every((value, slot) => sameValue(value, read.values[slot]))))
    return buffer.hold(now);
  const record = describeRecord(buffer.file.definition, read);
  return refuse(
    "stale-version",
    `${record} has been ${now ? "changed" : "deleted"} by someone else since it was read`,
    mend,
  );
}

const READ_AGAIN = "Press Esc to read it again.";

async function reindex(
  sitting: Sitting,
  { file, index, pairs, omitsNull }: IndexFile,
  before?: Row,
  after?: Row,
): Promise<void> {
  if (before && after && pairs.every(({ from }) => sameValue(before[from.slot], after[from.slot]))) return;
  const [buffer, key] = [sitting.host.buffers.of(file), fieldsOf(index)];
  const entryFor = (row: Row): Given => givenBy(pairs, ({ type, slot }) => datumOf(type, row[slot]));
  if (before) {
    const old = rulesOf(file).complete(entryFor(before), undefined, noFindings());
    const held = (await buffer.find(index, valuesOf(key, old))).find(({ values }) =>
      pairs.every(({ to }) => sameValue(values[to.slot], old[to.slot])),
    );
    if (held) buffer.remove(held);
  }
  const isNull = (row: Row): boolean =>
    pairs.every(
      ({ from, to }) => !key.includes(to.field as Field) || isZero(from.type, datumOf(from.type, row[from.slot])),
    );
  if (after && !(omitsNull && isNull(after))) buffer.insert(entryFor(after));
}

/** With its index files, which so never disagree with it. */
export async function writeRecord(sitting: Sitting): Promise<void> {
  const { buffer, record, visit, plan } = sitting;
  const given = sitting.machine.given();
  if (
    visit.isReadOnly ||
    plan.traits.has("onlyReads") ||
    (visit.mode === "update" && (!record || given.every((value) => value === undefined)))
  )
    return;
  sitting.claimWriting();
  const held = record ? await unchanged(sitting, buffer, record, READ_AGAIN) : buffer.insert(given);
  if (record) buffer.update(held, given);
  await buffer.flush();
  for (const indexFile of plan.indexFiles) await reindex(sitting, indexFile, record?.values, held.values);
  await sitting.host.buffers.flush();
  [visit.record, visit.mode] = [held.stored, "update"];
  sitting.reload();
}

export async function deleteRecord(sitting: Sitting, record: StoredRecord): Promise<void> {
  sitting.claimWriting();
  const held = await unchanged(sitting, sitting.buffer, record, READ_AGAIN);
  for (const indexFile of sitting.plan.indexFiles) await reindex(sitting, indexFile, record.values);
  await sitting.host.buffers.flush();
  sitting.buffer.remove(held);
  await sitting.buffer.flush();
}

export async function writeLinks(sitting: Sitting): Promise<void> {
  const { plan, visit, machine, host } = sitting;
  const written: [at: number, held: Held][] = [];
  for (const [at, { file, back, keys }] of plan.links.entries()) {
    const read = visit.linked[at];
    if (!read || visit.isReadOnly) continue;
    const changed = back.filter(
      ({ from, to }) => !sameValue(machine.cell(from).value, datumOf(to.type, read.values[to.slot])),
    );
    const moved = visit.moved.links[at];
    if (changed.length === 0 && !moved) continue;
    putAside(visit, "links", at, undefined);
    sitting.claimWriting();
    const mend = sitting.isHeld ? `Enter ${keys.at(-1)?.from.name} again, and what follows it.` : READ_AGAIN;
    const held = await unchanged(sitting, host.buffers.of(file), read, mend);
    host.buffers.of(file).update(
      held,
      overlaid(
        moved,
        givenBy(changed, (from) => machine.cell(from).value),
      ),
    );
    written.push([at, held]);
  }
  await host.buffers.flush();
  for (const [at, held] of written) visit.linked[at] = held.stored;
}

type Due = readonly [appendix: Appendix, letter: string];

/** The APPEND paragraphs whose condition is set, which is then cleared. I, A and D go to all that no other claims. */
export function takeAppendices({ plan: { appendices }, machine }: Sitting): Due[] {
  const due = appendices.flatMap((appendix): Due[] => {
    const letter = machine.cell(appendix.condition).text.toUpperCase();
    const isClaimed = appendices.some((other) => other.condition === appendix.condition && other.letter === letter);
    return appendix.letter === letter || (/^[IAD]$/.test(letter) && !isClaimed) ? [[appendix, letter]] : [];
  });
  for (const [{ condition }] of due) machine.cell(condition).set("");
  return due;
}

async function append(sitting: Sitting, due: readonly Due[]): Promise<void> {
  const { visit, plan } = sitting;
  for (const [appendix, letter] of visit.isReadOnly ? [] : due) {
    const [{ file, index, pairs, place }, at] = [appendix, plan.appendices.indexOf(appendix)];
    sitting.claimWriting();
    const [buffer, given] = [
      sitting.host.buffers.of(file),
      overlaid(
        visit.moved.appendices[at],
        givenBy(pairs, (from) => sitting.machine.cell(from).value),
      ),
    ];
    putAside(visit, "appendices", at, undefined);
    const key = valuesOf(fieldsOf(index), rulesOf(file).complete(given, undefined, noFindings()));
    const [present] = index && "AD".includes(letter) ? await buffer.find(index, key) : [];
    if (letter === "D" && present) buffer.remove(present);
    else if (letter !== "D" && !present) buffer.insert(given, { placeOf: () => place });
    await buffer.flush();
  }
}

function takeWriteRequest(sitting: Sitting): number {
  const request = Number(sitting.take("W$W") ?? 0);
  return sitting.visit.mode === "update" ? request : 0;
}

/** W$W = 5 has the links written before they are followed to other records. */
export async function afterFirstCall(sitting: Sitting): Promise<void> {
  if (sitting.peek("W$W")?.whole === 5 && takeWriteRequest(sitting)) await writeLinks(sitting);
}

/** What the procedure has asked to be written, short of the end of the record. */
export async function afterSecondCall(sitting: Sitting, { writes = false } = {}): Promise<void> {
  const [due, request] = [takeAppendices(sitting), takeWriteRequest(sitting)];
  // A change that has yet to pass the checks of filing cannot be written ahead of them.
  if (!sitting.isHeld && (writes || request === 1 || request === 4)) await writeRecord(sitting);
  await append(sitting, due);
  if (request === 3 || request === 4) await writeLinks(sitting);
}

async function checkForFiling(sitting: Sitting): Promise<void> {
  const missing = sitting.plan.required.find((variable) => sitting.machine.cell(variable).isZero);
  const objection = await failedCheck(sitting, "filing");
  if (objection) throw objection;
  if (missing) throw new Objection({ code: "required", field: missing.name, message: "a value is required" });
}

/** End-of-record processing. `ending` is for E$NDSCR. */
export async function leave(sitting: Sitting, ending = ""): Promise<void> {
  if (sitting.hasLeft) return;
  const [isFiling, { after }] = [sitting.isHeld, sitting.modes];
  sitting.visit.sought.clear();
  if (isFiling) await checkForFiling(sitting);
  sitting.put("E$NDSCR", ending);
  await sitting.call("EOFREC", after);
  sitting.put("E$NDSCR", "");
  workOut(sitting);
  const [due, request] = [takeAppendices(sitting), takeWriteRequest(sitting)];
  if (sitting.take("RJ$RJ") && isFiling) object("the record is not accepted");
  if (request !== 2) await writeLinks(sitting);
  if (request !== 2 && (isFiling || request === 1 || request === 4)) await writeRecord(sitting);
  await append(sitting, due);
  sitting.visit.isTypedIn = false;
  sitting.hasLeft = true;
  if (!sitting.take("B$OB")) return;
  await followLinks(sitting);
  await sitting.call("EOFREC", after);
  await writeLinks(sitting);
}
