// Journals what was done to the tables outside Dictum, as one transaction, which can be undone like any other.
import { describeRecord, type Field, fieldsOf, noFindings, rulesOf } from "../../dictionary/index.ts";
import type { StoredRecord } from "../../store/index.ts";
import { Misfit, ProblemList, type Value } from "../../values/index.ts";
import type { Database } from "../database.ts";
import type { Author, Transaction } from "../door/transaction.ts";
import { type Action, type Entry, imageOf } from "../journal/block.ts";
import { replayFile } from "../journal/replay.ts";
import type { StoredFile } from "../stored-file.ts";
import { type Difference, describeDifference, differencesIn, textIn } from "../verify/differences.ts";
import { ADOPT, lastAdoption, pastEditFinder } from "../verify/past-edits.ts";
import { type Reconciliation, refuseIfJournalUnsound, refuseIfRecordsUnsound } from "./soundness.ts";

export interface AdoptResult extends Reconciliation {
  /** Nothing, if there was nothing to adopt. */
  readonly transaction: number | undefined;
}

const NOT_ADOPTED =
  "Nothing was adopted. Correct these records, or put the journal's values back with verify --repair.";

/** As the door would have stored it: an SQL tool heeds neither a field's type nor the formula of a computed one. */
function valuesToKeep({ definition }: StoredFile, stored: StoredRecord, faults: ProblemList): Value[] {
  const findings = noFindings();
  const read = (field: Field): Value => {
    const [text] = imageOf([field], stored.values);
    const value = text === null ? null : field.type.parse(text);
    if (!(value instanceof Misfit)) return value;
    findings.errors.push(value.toProblem(text as string, field.name));
    return null;
  };
  const given = definition.fields.map((field) => (field.computed ? undefined : read(field)));
  const values = rulesOf(definition).complete(given, stored.values, findings);
  for (const problem of findings.errors) faults.add({ ...problem, record: describeRecord(definition, stored) });
  return values;
}

async function adoptPage(
  { session, journal, counters }: Transaction,
  file: StoredFile,
  page: readonly Difference[],
): Promise<void> {
  const { fields, key } = file.definition;
  const faults = new ProblemList();
  const kept: StoredRecord[] = [];
  const entries: Record<Action, Entry[]> = { delete: [], update: [], insert: [] };
  for (const { stored, expected } of page) {
    const { id } = stored ?? expected;
    const version = Math.max(stored?.version ?? 0, expected?.version ?? 0) + 1;
    const values = stored && valuesToKeep(file, stored, faults);
    const before = expected ? fields.map((field) => textIn(file, expected, field)) : null;
    entries[!values ? "delete" : before ? "update" : "insert"].push([
      id,
      version,
      before,
      values ? imageOf(fields, values) : null,
    ]);
    if (values) kept.push({ id, version, values });
    await counters.spend(file.id, id);
  }
  faults.throwIfAny(NOT_ADOPTED);
  await session.update(file.table, kept);
  for (const action of ["delete", "update", "insert"] as const) {
    await journal.add(file, {
      action,
      fields: file.fieldIds,
      key: file.idsOf(fieldsOf(key)),
      entries: entries[action],
    });
  }
}

async function adoptWithin(transaction: Transaction): Promise<Reconciliation> {
  const { session, catalog, journal } = transaction;
  await refuseIfJournalUnsound(transaction);
  const [adopted, edits] = [await lastAdoption(session), new ProblemList(50)];
  for (const file of catalog.files) {
    const journalled = replayFile(session, file.id, journal.number - 1, pastEditFinder(file, adopted, edits));
    for await (const page of differencesIn(session, file, journalled)) {
      for (const difference of page) for (const problem of describeDifference(file, difference)) edits.add(problem);
      await adoptPage(transaction, file, page);
    }
  }
  await refuseIfRecordsUnsound(transaction, NOT_ADOPTED);
  transaction.isKeptIfEmpty = edits.count > 0;
  return { edits: edits.kept, editCount: edits.count };
}

export async function adopt(database: Database, author: Author): Promise<AdoptResult> {
  const { result, transaction } = await database.write({ ...author, command: ADOPT }, adoptWithin, "alter");
  return { ...result, transaction };
}
