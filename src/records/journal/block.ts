// The journal is kept in blocks, so that a run over a million records writes thousands of rows and not a million. A
// block holds changes to records of one bucket (256 neighbouring ids), which makes one record's history an indexed
// look-up. Blocks are plain JSON, with values in their standard written form: they must be readable in thirty years.
import type { Field } from "../../dictionary/index.ts";
import type { Row } from "../../expression/index.ts";
import { Misfit, refuse, type Value } from "../../values/index.ts";
import type { BlockRow } from "../system.ts";

import { blockIn } from "./block-text.ts";

export type Action = "insert" | "update" | "delete";

/** One text for each of the block's `fields`. */
export type Image = readonly (string | null)[];

/** `version` is the one that the change gave the record. */
export type Entry = readonly [id: number, version: number, before: Image | null, after: Image | null];

/** A stored format. No record is in a block twice, and its entries could have been made in any order. */
export interface Block {
  readonly action: Action;
  /** Field ids: all of the file's for an insert or a delete, and for an update the key and what changed. */
  readonly fields: readonly number[];
  /** The ids of the key's fields at the time. */
  readonly key: readonly number[];
  readonly entries: readonly Entry[];
}

const BUCKET_SIZE = 256;
/** How many blocks are read at a time. */
export const BLOCKS_A_PAGE = 32;

export function bucketOf(id: number): number {
  return Math.floor(id / BUCKET_SIZE);
}

export function imageOf(fields: readonly Field[], row: Row): Image {
  return fields.map(({ slot, type }) => (row[slot] === null ? null : type.format(row[slot])));
}

/** A value from the journal, which may have been written when the field had another type. */
export function valueIn({ type }: Field, text: string | null | undefined): Value | Misfit {
  return text === null || text === undefined ? null : type.parse(text);
}

/** For a text that was written under the field's present type, or that `apply` has since found to fit it. */
export function trustedValue(field: Field, text: string | null | undefined): Value {
  const value = valueIn(field, text);
  if (!(value instanceof Misfit)) return value;
  return refuse("damaged", `the journal holds a value that does not fit ${field.name}`, "Run dictum verify.");
}

export function parseBlock({ changes, transaction }: Pick<BlockRow, "changes" | "transaction">): Block {
  try {
    const block = blockIn(changes);
    if ([block.fields, block.key, block.entries, ...block.entries].every(Array.isArray)) return block;
  } catch {
    // Reported below, as a block of the wrong shape is.
  }
  return refuse("damaged", `the journal of transaction ${transaction} cannot be read`, "Restore a backup.");
}
