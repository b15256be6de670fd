// Where a file is not what its journal says: whatever was done to it behind Dictum's back.
import { describeRecord, type Field } from "../../dictionary/index.ts";
import { PAGE_SIZE, type Session, type StoredRecord } from "../../store/index.ts";
import { Misfit, type Problem, quote, sameValue } from "../../values/index.ts";
import { imageOf, valueIn } from "../journal/block.ts";
import type { ReplayedRecord } from "../journal/replay.ts";
import type { StoredFile } from "../stored-file.ts";
import { OneByOne } from "./one-by-one.ts";

/** One record, as its table has it and as the journal does. If both have it, `fields` or its version differ. */
export type Difference =
  | { readonly stored: StoredRecord; readonly expected: ReplayedRecord; readonly fields: readonly Field[] }
  | { readonly stored: StoredRecord; readonly expected?: undefined }
  | { readonly stored?: undefined; readonly expected: ReplayedRecord };

export function showText(text: string | null): string {
  return text === null ? "missing" : quote(text);
}

export function textIn(file: StoredFile, { texts }: ReplayedRecord, field: Field): string | null {
  return texts.get(file.fieldIds[field.slot]) ?? null;
}

function differs(field: Field, { values }: StoredRecord, written: string | null): boolean {
  const value = values[field.slot];
  if ((value === null ? null : field.type.format(value)) === written) return false;
  const expected = valueIn(field, written);
  return expected instanceof Misfit || !sameValue(expected, value);
}

/** In order of id. The records of a page may be written to before the next is asked for. */
export async function* differencesIn(
  session: Session,
  file: StoredFile,
  journalled: AsyncIterable<readonly ReplayedRecord[]>,
  onMatch?: (stored: StoredRecord) => void,
): AsyncGenerator<Difference[]> {
  const [table, journal] = [new OneByOne(session.scan(file.table)), new OneByOne(journalled)];
  let found: Difference[] = [];
  for (let stored = await table.takeIf(() => true); ; ) {
    const limit = stored?.id ?? Number.POSITIVE_INFINITY;
    const expected = await journal.takeIf(({ id }) => id <= limit);
    if (expected && expected.id < limit) found.push({ expected });
    else if (!stored) break;
    else {
      const record = stored;
      if (expected) {
        const fields = file.definition.fields.filter((field) => differs(field, record, textIn(file, expected, field)));
        if (fields.length > 0 || expected.version !== stored.version) found.push({ stored, expected, fields });
        onMatch?.(stored);
      } else found.push({ stored });
      stored = await table.takeIf(() => true);
    }
    if (found.length < PAGE_SIZE) continue;
    yield found;
    found = [];
  }
  if (found.length > 0) yield found;
}

export function describeDifference(file: StoredFile, difference: Difference): Problem[] {
  const { definition } = file;
  if (!difference.stored) {
    const { expected } = difference;
    const key = definition.key?.parts.map(({ field }) => textIn(file, expected, field)).join(", ");
    const record = `${file.name} ${key ?? `#${expected.id}`}`;
    return [{ code: "damaged", record, message: "it is gone, but the journal has no delete" }];
  }
  const fault = { code: "damaged", record: describeRecord(definition, difference.stored) } as const;
  if (!difference.expected) return [{ ...fault, message: "it is there, but the journal has no insert" }];
  const { stored, expected, fields } = difference;
  const problems = fields.map((field): Problem => {
    const [is, written] = [imageOf([field], stored.values)[0], textIn(file, expected, field)].map(showText);
    return { ...fault, field: field.name, message: `it is ${is}, but the journal says ${written}` };
  });
  if (stored.version === expected.version) return problems;
  return [
    ...problems,
    { ...fault, message: `its version is ${stored.version}, but the journal says ${expected.version}` },
  ];
}
