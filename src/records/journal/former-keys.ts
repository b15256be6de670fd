// People ask for a record's history by its key, and the journal goes by id. A record that still has the key is found in
// its file. These entries find those that have been deleted, or given another key.
import { createHash } from "node:crypto";
import { type Field, fieldsOf, valuesOf } from "../../dictionary/index.ts";
import type { Session } from "../../store/index.ts";
import { formatValue, Misfit, type Value } from "../../values/index.ts";
import { differs } from "../door/change.ts";
import type { StoredFile } from "../stored-file.ts";
import { FORMER_KEYS, type FormerKey, JOURNAL } from "../system.ts";
import { BLOCKS_A_PAGE, type Block, type Entry, parseBlock, valueIn } from "./block.ts";
import type { RowEntry } from "./block-writing.ts";

/** A longer key is kept as its hash, since indexes have a limit. */
const LONGEST_KEY = 200;

export function keyText(fields: readonly Field[], key: readonly Value[]): string {
  const text = JSON.stringify(key.map((value, at) => formatValue(fields[at].type, value)));
  return text.length > LONGEST_KEY ? createHash("sha256").update(text).digest("hex") : text;
}

function keepsKey({ 2: before, 3: after }: Entry, positions: readonly number[]): boolean {
  for (const at of positions) if (!after || before?.[at] !== after[at]) return false;
  return true;
}

/** The keys, as the file has them today, that a block took from its records. */
export function keysGivenUp(file: StoredFile, block: Block): FormerKey[] {
  const fields = fieldsOf(file.definition.key);
  const positions = file.idsOf(fields).map((id) => block.fields.indexOf(id));
  if (block.action === "insert" || fields.length === 0 || positions.includes(-1)) return [];
  const given: FormerKey[] = [];
  for (const [record, , before] of block.entries.filter((entry) => !keepsKey(entry, positions))) {
    if (!before) continue;

    const key = fields.map((field, at) => valueIn(field, before[positions[at]]));
    if (key.some((value) => value instanceof Misfit)) continue;
    given.push({ file: file.id, key: keyText(fields, key as Value[]), record });
  }
  return given;
}

/** The same, of changes that are not yet in a block. */
export function keysGivenUpByRows(file: StoredFile, entries: readonly RowEntry[]): FormerKey[] {
  const fields = fieldsOf(file.definition.key);
  const given: FormerKey[] = [];
  if (fields.length === 0) return given;
  for (const { id: record, before, after } of entries) {
    if (before && (!after || differs(fields, before, after)))
      given.push({ file: file.id, key: keyText(fields, valuesOf(fields, before)), record });
  }
  return given;
}

/** For when a file's key has other fields, or other types. */
export async function rebuildFormerKeys(session: Session, file: StoredFile): Promise<void> {
  await FORMER_KEYS.remove(session, { file: file.id });
  for await (const rows of JOURNAL.scan(session, { equal: { file: file.id } }, BLOCKS_A_PAGE)) {
    const given = rows.flatMap((row) => keysGivenUp(file, parseBlock(row)));
    await FORMER_KEYS.append(session, given);
  }
}
