// The one door for writes. Changes come a page at a time, and the result is always what it would be one at a time.

import { describeRecord, type RecordRules, rulesOf } from "../../dictionary/index.ts";
import type { Session, StoredRecord } from "../../store/index.ts";
import { DictumError, Misfit, ProblemList, refuse, TEXT, thoseThat } from "../../values/index.ts";
import type { Catalog, View } from "../catalog.ts";
import { JournalWriter } from "../journal/writer.ts";
import type { StoredFile } from "../stored-file.ts";
import type { LockRow } from "../system.ts";
import { AutomaticMasters, refuseIfAutomatic } from "./automatic.ts";
import { type Change, type Hooks, isAccepted, type Outcome } from "./change.ts";
import { Counters } from "./counters.ts";
import { Headers } from "./headers.ts";
import { lockProblem, locksOfOthers } from "./locks.ts";
import { numbered } from "./numbering.ts";
import { Oversight } from "./oversight.ts";
import { checkRecords, complete, concernNoOtherRecord } from "./prepare.ts";
import { References } from "./references.ts";
import { storeRun } from "./store-run.ts";
import { runsOf, Uniqueness } from "./uniqueness.ts";

/** Who is writing, and why. */
export interface Author {
  readonly user: string;
  readonly command: string;
  readonly reason?: string;
  /** The access class that the work is held to. Without one, it may do everything. */
  readonly class?: string;
  /** Whose explicit locks are no obstacle. */
  readonly owner?: string;
  /** Whether it may write the files that Dictum keeps. */
  readonly isKeeper?: boolean;
  /** The step of a job that this is. The journal takes each step of a run only once. */
  readonly mark?: { readonly run: string; readonly step: number };
  readonly hooksOf?: (file: StoredFile, transaction: Transaction) => Promise<Hooks>;
}

export interface WriteOptions {
  /** For putting back what was: no hook is called, and references need only hold when the transaction ends. */
  readonly restoring?: boolean;
  /** For updates of records that were read in part, in a file with no hooks: the rules that they could break. */
  readonly rules?: RecordRules;
}

export class Transaction implements View {
  readonly session: Session;
  readonly catalog: Catalog;
  readonly author: Author;
  readonly journal: JournalWriter;
  readonly counters: Counters;
  readonly references: References;
  readonly locks: readonly LockRow[];
  /** The transaction that this one takes back. */
  undoes: number | undefined;
  /** The catalog that this transaction puts in force. */
  applies: Catalog | undefined;
  /** Whether the journal is to hold it even if it changes no record. */
  isKeptIfEmpty = false;
  /** Grows with every page that is written. */
  writes = 0;
  readonly #headers: Headers;
  readonly #masters: AutomaticMasters;
  readonly #uniqueness: Uniqueness;
  readonly #oversight: Oversight;
  #failure: { cause: unknown } | undefined;

  protected constructor(
    view: View,
    author: Author,
    journal: JournalWriter,
    locks: readonly LockRow[],
    references = new References(view),
  ) {
    this.session = view.session;
    this.catalog = view.catalog;
    this.author = author;
    this.journal = journal;
    this.locks = locks;
    this.counters = new Counters(view.session);
    this.references = references;
    this.#headers = new Headers(view);
    this.#masters = new AutomaticMasters(view, this.references, async (file, changes) =>
      this.#pass(file, await this.#complete(file, changes), false),
    );
    this.#oversight = new Oversight(view, author);
    this.#uniqueness = new Uniqueness(view.session);
  }

  static async begin(view: View, author: Author): Promise<Transaction> {
    for (const [what, text = ""] of Object.entries({ user: author.user, reason: author.reason })) {
      const parsed = TEXT.parse(text);
      if (parsed instanceof Misfit) throw new DictumError(parsed.toProblem(text, what));
    }
    const { session } = view;
    return new Transaction(
      view,
      author,
      await JournalWriter.begin(session),
      await locksOfOthers(session, author.owner),
    );
  }

  /** Writes the changes that pass, and says what became of each. No two may be to the same record. */
  async write(
    file: StoredFile,
    changes: readonly Change[],
    { restoring = false, rules }: WriteOptions = {},
  ): Promise<Outcome[]> {
    const { view } = file.definition;
    if (view) refuse("forbidden", `${file.name} is a view, and can only be read`, `Change ${view.main.name}.`);
    if (!restoring && changes.length > 0) refuseIfAutomatic(file.definition);
    try {
      const hooks = file.definition.hooks && !restoring ? await this.author.hooksOf?.(file, this) : undefined;
      if (!hooks) return await this.#pass(file, await this.#complete(file, changes, rules), restoring, rules);
      const outcomes: Outcome[] = [];
      for (const change of changes) outcomes.push(await this.#writeWithHooks(file, change, hooks));
      return outcomes;
    } catch (error) {
      this.spoil(error);
      throw error;
    }
  }

  /** Writes one change, or throws its problems. */
  async writeOne(file: StoredFile, change: Change): Promise<Outcome> {
    const [outcome] = await this.write(file, [change]);
    if (isAccepted(outcome)) return outcome;
    const record = change.before && describeRecord(file.definition, change.before);
    throw new DictumError(outcome.errors.map((problem) => ({ record, ...problem })));
  }

  /** Work that failed half done must not be committed, even by a program that catches the error. */
  spoil(cause: unknown): void {
    this.#failure ??= { cause };
  }

  /** Does what was left to the end: refuses broken references, and gives new versions to headers. */
  async settle(): Promise<void> {
    if (this.#failure) throw this.#failure.cause;
    const problems = new ProblemList();
    for await (const { problem, referrer } of this.references.dangling())
      problems.add({ record: referrer, ...problem });
    problems.throwIfAny("Nothing was changed.");
    for await (const [file, records] of this.#headers.due()) {
      const touches = records.map((before) => touchOf(file, before));
      this.#checkLocks(file, touches);
      await this.#oversight.check(file, touches, false);
      for (const { errors, change } of touches) {
        const record = describeRecord(file.definition, change.before as StoredRecord);
        for (const problem of errors) problems.add({ ...problem, record });
      }
      problems.throwIfAny("Nothing was changed.");
      await this.#store(file, touches);
    }
  }

  /** Gives its number, unless it changed nothing and so leaves no trace. */
  async finish(): Promise<number | undefined> {
    await this.settle();
    const { journal, applies, undoes = null } = this;
    if (journal.isEmpty && !applies && !undoes && !this.isKeptIfEmpty) return undefined;
    const { user, command, reason, mark = { run: null, step: null } } = this.author;
    await this.counters.save();
    await journal.close({ user, command, reason: reason || null, undoes, ...mark, catalog: applies?.text });
    return journal.number;
  }

  async #complete(file: StoredFile, changes: readonly Change[], rules = rulesOf(file.definition)): Promise<Outcome[]> {
    return (await numbered(this.session, file, changes)).map((change) => complete(file.definition, change, rules));
  }

  async #pass(file: StoredFile, outcomes: Outcome[], restoring: boolean, rules?: RecordRules): Promise<Outcome[]> {
    checkRecords(file.definition, outcomes, rules);
    this.#checkLocks(file, outcomes);
    await this.#oversight.check(file, outcomes, restoring);
    for (const outcome of outcomes) if (!outcome.action) outcome.record = outcome.change.before;
    const changing = thoseThat(outcomes, ({ action }) => action !== undefined);
    if (concernNoOtherRecord(file.definition, changing)) {
      await this.#store(file, changing);
      return outcomes;
    }
    for (const run of runsOf(file, changing)) {
      await this.references.check(file, run, restoring);
      await this.#uniqueness.check(file, run);
      await this.#masters.admit(file, run);
      await this.#store(file, run);
      await this.#masters.release(file, run);
      await this.references.noteRemovals(file, run);
    }
    return outcomes;
  }

  async #writeWithHooks(file: StoredFile, change: Change, hooks: Hooks): Promise<Outcome> {
    let [outcome] = await this.#complete(file, [change]);
    try {
      const amended = outcome.action && (await hooks.before?.(outcome));
      const { given } = outcome.change;
      if (amended && given)
        outcome = complete(file.definition, { ...change, given: Object.assign([], given, amended) });
    } catch (error) {
      if (!(error instanceof DictumError)) throw error;
      outcome.errors.push(...error.problems);
    }
    await this.#pass(file, [outcome], false);
    if (outcome.action && isAccepted(outcome)) await hooks.after?.(outcome);
    return outcome;
  }

  #checkLocks(file: StoredFile, outcomes: readonly Outcome[]): void {
    if (this.locks.length === 0) return;
    for (const { change, errors } of outcomes) {
      const problem = lockProblem(this.locks, file.id, change.before?.id);
      if (problem) errors.push(problem);
    }
  }

  async #store(file: StoredFile, checked: Outcome[]): Promise<void> {
    const run = thoseThat(checked, isAccepted);
    if (run.length === 0) return;
    this.writes += 1;
    await storeRun(this, file, run);
    this.#headers.note(file, run);
  }
}

/** An update that changes nothing but the version. */
function touchOf(file: StoredFile, before: StoredRecord): Outcome {
  return { ...complete(file.definition, { before, given: [] }), action: "update", row: before.values };
}
