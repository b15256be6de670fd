// What `apply` does to each record: it converts, fills in and computes values, finds what would be lost, and journals it.
import {
  describeRecord,
  type Field,
  fieldsOf,
  giveInstead,
  noFindings,
  readInstead,
  rulesOf,
} from "../../dictionary/index.ts";
import type { StoredRecord } from "../../store/index.ts";
import {
  convertValue,
  Misfit,
  type Present,
  type Problem,
  type ProblemList,
  quote,
  sameValue,
  type Value,
} from "../../values/index.ts";
import { type Entry, imageOf } from "../journal/block.ts";
import type { JournalWriter } from "../journal/writer.ts";
import type { StoredFile } from "../stored-file.ts";
import { Losses, saysLess } from "./losses.ts";
import { isWrittenAlike, originOf } from "./plan.ts";
import type { Rewriter } from "./reshape.ts";

/** A field as it was and as it will be. One of the two may be absent. */
interface Pair {
  readonly id: number;
  readonly old: Field | undefined;
  readonly field: Field | undefined;
}

function pairsOf(from: StoredFile, to: StoredFile): Pair[] {
  const ids = [...new Set([...to.fieldIds, ...from.fieldIds])];
  return ids.map((id) => ({ id, old: from.fieldWithId(id), field: to.fieldWithId(id) }));
}

function textOf(field: Field | undefined, { values }: StoredRecord): string | null {
  return field ? imageOf([field], values)[0] : null;
}

/** Whether a replay of the journal would come to the wrong value, if this were left out of it. */
function needsJournal({ old, field }: Pair, before: StoredRecord, after: StoredRecord): boolean {
  const [was, is] = [old ? before.values[old.slot] : null, field ? after.values[field.slot] : null];
  if (!old || !field || !isWrittenAlike(old.type, field.type)) return was !== null || is !== null;
  const carried = convertValue(was, old.type, field.type);
  return carried instanceof Misfit || !sameValue(carried, is);
}

export class Conversion implements Rewriter {
  readonly #journal: JournalWriter;
  readonly #obstacles: ProblemList;
  readonly #losses = new Losses();
  #numbersGiven = new Map<Field, bigint>();

  constructor(journal: JournalWriter, obstacles: ProblemList) {
    this.#journal = journal;
    this.#obstacles = obstacles;
  }

  get losses(): Problem[] {
    return this.#losses.problems;
  }

  readonly discard = async (file: StoredFile, page: readonly StoredRecord[]): Promise<void> => {
    const { fields, key } = file.definition;
    for (const record of page)
      this.#losses.add(`dropping the file ${file.name}`, "record", () => describeRecord(file.definition, record));
    const entries = page.map(({ id, version, values }): Entry => [id, version + 1, imageOf(fields, values), null]);
    await this.#journal.add(file, { action: "delete", fields: file.fieldIds, key: file.idsOf(fieldsOf(key)), entries });
  };

  readonly rewrite = async (
    from: StoredFile,
    to: StoredFile,
    page: readonly StoredRecord[],
  ): Promise<StoredRecord[]> => {
    const pairs = pairsOf(from, to);
    const converted = page.map((record) => ({ ...record, values: this.#convert(from, to, record) }));
    const changed = new Set<Pair>();
    const isChanged = page.map((before, at) => {
      const own = pairs.filter((pair) => needsJournal(pair, before, converted[at]));
      for (const pair of own) {
        changed.add(pair);
        this.#noteLoss(from, pair, before, converted[at]);
      }
      return own.length > 0;
    });
    const key = to.idsOf(fieldsOf(to.definition.key));
    const journalled = pairs.filter((pair) => changed.has(pair) || key.includes(pair.id));
    const entries = page.flatMap((before, at): Entry[] => {
      if (!isChanged[at]) return [];
      const old = journalled.map((pair) => textOf(pair.old, before));
      const now = journalled.map((pair) => textOf(pair.field, converted[at]));
      return [[before.id, before.version + 1, old, now]];
    });
    await this.#journal.add(to, { action: "update", fields: journalled.map(({ id }) => id), key, entries });
    return converted.map((record, at) => (isChanged[at] ? { ...record, version: record.version + 1 } : record));
  };

  #convert(from: StoredFile, to: StoredFile, record: StoredRecord): Value[] {
    const findings = noFindings();
    const insteads: [Field, string][] = [];
    const given = to.definition.fields.map((field): Value | undefined => {
      const old = originOf(from, to, field);
      if (field.computed) return undefined;
      if (!old) return field.default === "next" ? this.#nextNumber(field) : undefined;
      const stored = record.values[old.slot];
      const text = field.instead && stored !== null ? readInstead(field, old.type.format(stored)) : undefined;
      if (text !== undefined) {
        insteads.push([field, text]);
        return null;
      }
      const value = stored === "" && field.type.kind !== "text" ? null : convertValue(stored, old.type, field.type);
      if (!(value instanceof Misfit)) return value;
      const mend = value.code === "ambiguous" ? "First rewrite it in the standard form, as dump would." : value.mend;
      findings.errors.push({ ...value.toProblem(old.type.format(stored as Present), field.name), mend });
      return null;
    });
    for (const [field, text] of insteads) giveInstead(field, text, given);
    const row = rulesOf(to.definition).complete(given, undefined, findings);
    for (const problem of findings.errors)
      this.#obstacles.add({ ...problem, record: describeRecord(from.definition, record) });
    return row;
  }

  #nextNumber(field: Field): bigint {
    const number = (this.#numbersGiven.get(field) ?? 0n) + 1n;
    this.#numbersGiven.set(field, number);
    return number;
  }

  #noteLoss(from: StoredFile, { old, field }: Pair, before: StoredRecord, after: StoredRecord): void {
    const was = old && !old.computed ? before.values[old.slot] : null;
    if (!old || was === null || was === "" || was === old.empty) return;
    const [name, is] = [`${from.name}.${old.name}`, field ? after.values[field.slot] : null];
    const example = (): string => `${quote(old.type.format(was))} in ${describeRecord(from.definition, before)}`;
    if (!field) this.#losses.add(`dropping the field ${name}`, "value", example);
    else if (field.computed) {
      const kept = convertValue(was, old.type, field.type);
      if (kept instanceof Misfit || !sameValue(kept, is))
        this.#losses.add(`computing ${name}`, "entered value", example);
    } else if (is !== null && saysLess(was, old.type, is, field.type)) {
      this.#losses.add(`changing ${name} to ${field.type.spelling}`, "exact spelling", example);
    }
  }
}
