// The last step of the door: changes that have passed every check go to the table and to the journal together.
import { fieldsOf } from "../../dictionary/index.ts";
import type { Row } from "../../expression/index.ts";
import type { Session, StoredRecord } from "../../store/index.ts";
import { sameValue } from "../../values/index.ts";
import type { RowEntry } from "../journal/block-writing.ts";
import type { JournalWriter } from "../journal/writer.ts";
import type { StoredFile } from "../stored-file.ts";
import type { Outcome } from "./change.ts";
import type { Counters } from "./counters.ts";

export interface Destination {
  readonly session: Session;
  readonly journal: JournalWriter;
  readonly counters: Counters;
}

interface Stamped {
  readonly records: StoredRecord[];
  readonly entries: RowEntry[];
}

/** Gives each its record as it will be stored. Those that are new take the ids from `next` on. */
function stamped(outcomes: readonly Outcome[], next = 0): Stamped {
  const [records, entries]: [StoredRecord[], RowEntry[]] = [[], []];
  for (const outcome of outcomes) {
    const { before, revives } = outcome.change;
    const id = before?.id ?? revives?.id ?? next++;
    const version = before ? before.version + 1 : (revives?.version ?? 1);
    if (outcome.row) {
      outcome.record = { id, version, values: outcome.row };
      records.push(outcome.record);
    }
    entries.push({ id, version, before: before?.values ?? null, after: outcome.row ?? null });
  }
  return { records, entries };
}

async function storeInserts(
  { session, journal, counters }: Destination,
  file: StoredFile,
  inserts: readonly Outcome[],
): Promise<void> {
  const first = await counters.take(file.id, inserts.filter(({ change }) => !change.revives).length);
  const { records, entries } = stamped(inserts, first);
  await session.insert(file.table, records);
  await journal.addRows(file, "insert", file.definition.fields, entries);
}

function changesSlot(entries: readonly RowEntry[], slot: number): boolean {
  for (const { before, after } of entries) if (!sameValue((before as Row)[slot], (after as Row)[slot])) return true;
  return false;
}

async function storeUpdates(
  { session, journal }: Destination,
  file: StoredFile,
  updates: readonly Outcome[],
): Promise<void> {
  const { records, entries } = stamped(updates);
  const { fields, key } = file.definition;
  const changed = fields.filter(({ slot }) => changesSlot(entries, slot));
  const slots = changed.map(({ slot }) => slot);
  await session.update(file.table, records, slots);
  await journal.addRows(file, "update", [...new Set([...fieldsOf(key), ...changed])], entries);
}

async function storeDeletes(
  { session, journal }: Destination,
  file: StoredFile,
  deletes: readonly Outcome[],
): Promise<void> {
  const { entries } = stamped(deletes);
  await session.remove(
    file.table,
    entries.map(({ id }) => id),
  );
  await journal.addRows(file, "delete", file.definition.fields, entries);
}

const STORERS = { delete: storeDeletes, update: storeUpdates, insert: storeInserts };

export async function storeRun(destination: Destination, file: StoredFile, run: readonly Outcome[]): Promise<void> {
  const { action: first } = run[0];
  if (first && run.every(({ action }) => action === first)) return STORERS[first](destination, file, run);
  for (const [action, store] of Object.entries(STORERS)) {
    const outcomes = run.filter((outcome) => outcome.action === action);
    if (outcomes.length > 0) await store(destination, file, outcomes);
  }
}
