// Records as the text that COPY reads.
import { isText } from "../../values/index.ts";
import type { StoredRecord, Table } from "../table.ts";
import { codecOf } from "./dialect.ts";

const SPECIAL = /[\\\t\n\r]/;
const EVERY_SPECIAL = new RegExp(SPECIAL, "g");
const ESCAPES: Record<string, string> = { "\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r" };

function escaped(text: string): string {
  return SPECIAL.test(text) ? text.replace(EVERY_SPECIAL, (sign) => ESCAPES[sign]) : text;
}

/** As bytes, since a text that waits for its turn is still in thousands of pieces, which the collector must keep. */
export function copyData({ columns }: Table, records: readonly StoredRecord[]): Buffer {
  const encoders = columns.map(({ type }) => codecOf(type).encode);
  const mayBeSpecial = columns.map(({ type }) => isText(type) || type.kind === "blob");
  let text = "";
  for (const { id, version, values } of records) {
    text += `${id}\t${version}`;
    for (let slot = 0; slot < columns.length; slot++) {
      const value = values[slot];
      const cell = value === null ? "\\N" : mayBeSpecial[slot] ? escaped(encoders[slot](value)) : encoders[slot](value);
      text += `\t${cell}`;
    }
    text += "\n";
  }
  return Buffer.from(text);
}
