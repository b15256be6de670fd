import { type Field, fieldsOf } from "../../dictionary/index.ts";
import type { Entry, Session } from "../../store/index.ts";
import { TEXT } from "../../values/index.ts";
import type { StoredFile } from "../stored-file.ts";
import { CATALOGS, FORMER_KEYS, type FormerKey, JOURNAL, TRANSACTIONS, type TransactionRow } from "../system.ts";
import { type Action, type Block, bucketOf } from "./block.ts";
import { type RowEntry, type WrittenBlock, writeBlocks } from "./block-writing.ts";
import { Link, NO_HASH } from "./chain.ts";
import { keysGivenUp, keysGivenUpByRows } from "./former-keys.ts";

/** How many records were inserted, updated and deleted. */
export type Counts = Record<Action, number>;

export type Closing = Pick<TransactionRow, "user" | "command" | "reason" | "undoes" | "run" | "step"> & {
  /** The catalog that the transaction puts in force. */
  readonly catalog?: string;
  /** Only a transaction that is played again knows these beforehand. */
  readonly at?: string;
  readonly counts?: string;
};

/** Appends one transaction to the journal. */
export class JournalWriter {
  readonly number: number;
  readonly #session: Session;
  readonly #previous: Entry<TransactionRow> | undefined;
  readonly #link: Link;
  readonly #afterBlock: number;
  readonly #counts: Record<number, Counts> = {};
  #blocks = 0;

  private constructor(session: Session, previous: Entry<TransactionRow> | undefined) {
    this.number = (previous?.id ?? 0) + 1;
    this.#session = session;
    this.#previous = previous;
    this.#link = new Link(previous?.hash ?? NO_HASH);
    this.#afterBlock = previous ? previous.after_block + previous.blocks : 0;
  }

  static async begin(session: Session): Promise<JournalWriter> {
    return new JournalWriter(session, await TRANSACTIONS.first(session, { backwards: true }));
  }

  get isEmpty(): boolean {
    return this.#blocks === 0;
  }

  /** The entries may be of any buckets. */
  async add(file: StoredFile, whole: Block): Promise<void> {
    const sources = whole.fields.map((_, slot) => ({ slot, type: TEXT }));
    this.#count(file, whole.action, whole.entries.length);
    const entries = whole.entries.map(([id, version, before, after]) => ({ id, version, before, after }));
    await this.#store(file, writeBlocks(whole, sources, entries), keysGivenUp(file, whole));
  }

  /** The same, for changes to these fields of the file as it is now. */
  async addRows(
    file: StoredFile,
    action: Action,
    fields: readonly Field[],
    entries: readonly RowEntry[],
  ): Promise<void> {
    const head = { action, fields: file.idsOf(fields), key: file.idsOf(fieldsOf(file.definition.key)) };
    this.#count(file, action, entries.length);
    await this.#store(file, writeBlocks(head, fields, entries), keysGivenUpByRows(file, entries));
  }

  /** The block is stored as it is, and is not counted. */
  async addBlock(file: StoredFile, block: Block): Promise<void> {
    const written = { bucket: bucketOf(block.entries[0][0]), changes: JSON.stringify(block) };
    await this.#store(file, [written], keysGivenUp(file, block));
  }

  /** Gives the transaction's hash. */
  async close({ catalog, ...closing }: Closing): Promise<string> {
    const earliest = Date.parse(this.#previous?.at ?? "") || 0;
    const row = {
      at: new Date(Math.max(Date.now(), earliest)).toISOString(),
      counts: JSON.stringify(this.#counts),
      ...closing,
      id: this.number,
      after_block: this.#afterBlock,
      blocks: this.#blocks,
    };
    const hash = this.#link.close(row, catalog);
    await TRANSACTIONS.insert(this.#session, [{ ...row, hash }]);
    if (catalog !== undefined) await CATALOGS.insert(this.#session, [{ id: this.number, hash, catalog }]);
    return hash;
  }

  #count({ id }: StoredFile, action: Action, count: number): void {
    if (count === 0) return;
    this.#counts[id] ??= { insert: 0, update: 0, delete: 0 };
    this.#counts[id][action] += count;
  }

  async #store(file: StoredFile, blocks: readonly WrittenBlock[], formerKeys: readonly FormerKey[]): Promise<void> {
    const rows = blocks.map(({ bucket, changes }) => ({
      id: this.#afterBlock + ++this.#blocks,
      transaction: this.number,
      file: file.id,
      bucket,
      changes,
    }));
    for (const row of rows) this.#link.add(row);
    await JOURNAL.insert(this.#session, rows);
    await FORMER_KEYS.append(this.#session, formerKeys);
  }
}
