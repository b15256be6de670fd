import type { FileDefinition, RecordRules } from "../../dictionary/index.ts";
import { LONG_PAGE } from "../../store/index.ts";
import { ProblemList, refuse } from "../../values/index.ts";
import type { View } from "../catalog.ts";
import type { Change, Outcome } from "../door/change.ts";
import { Transaction } from "../door/transaction.ts";
import type { Counts } from "../journal/writer.ts";
import type { StoredFile } from "../stored-file.ts";
import { FileBuffer } from "./file-buffer.ts";

/** The buffers of one run, one for each file that it uses. Over a view that is not a transaction, they only read. */
export class Buffers {
  readonly view: View;
  readonly warnings = new ProblemList(10);
  /** A hook may write anywhere, so where there is one, nothing is read before its turn or kept after it. */
  readonly hasHooks: boolean;
  readonly #all: FileBuffer[] = [];

  constructor(view: View) {
    this.view = view;
    this.hasHooks = view instanceof Transaction && view.catalog.files.some(({ definition }) => definition.hooks);
  }

  get pageSize(): number {
    return this.hasHooks ? 1 : LONG_PAGE;
  }

  /** By the name of each file that has been changed. */
  get counts(): Record<string, Counts> {
    const changed = this.#all.filter(({ counts }) => Object.values(counts).some(Boolean));
    return Object.fromEntries(changed.map(({ file, counts }) => [file.name, counts]));
  }

  /** Whether `flushDue` has anything to do. */
  get isDue(): boolean {
    for (const buffer of this.#all) if (buffer.isDue) return true;
    return false;
  }

  of(definition: FileDefinition): FileBuffer {
    return (
      this.#find(definition) ?? this.#all[this.#all.push(new FileBuffer(this, this.view.catalog.of(definition))) - 1]
    );
  }

  async flushDue(): Promise<void> {
    for (const buffer of this.#all) if (buffer.isDue) await buffer.flush();
  }

  async flush(): Promise<void> {
    for (const buffer of this.#all) await buffer.flush();
  }

  /** Between pages of the work, when no `Held` is in use. */
  async trim(): Promise<void> {
    for (const buffer of this.#all) await buffer.trim({ wholly: this.hasHooks });
  }

  /** For a buffer's own flush. The records that these refer to go first, and before a hook, everything does. */
  async write(file: StoredFile, changes: readonly Change[], rules: RecordRules): Promise<Outcome[]> {
    if (!(this.view instanceof Transaction))
      refuse("forbidden", `${file.name} cannot be changed here, where files are only read`);
    if (file.definition.hooks) await this.flush();
    for (const { target } of file.definition.references) await this.#find(target)?.putInOrder();
    return this.view.write(file, changes, { rules });
  }

  #find(definition: FileDefinition): FileBuffer | undefined {
    return this.#all.find(({ file }) => file.definition === definition);
  }
}
