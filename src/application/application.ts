import { randomUUID } from "node:crypto";
import { stat } from "node:fs/promises";
import type { Writable } from "node:stream";
import type { Console as DbmConsole } from "../dbm/index.ts";
import type { Amendment, AmendmentPlan, Dictionary, Entry, ReportDeclaration } from "../dictionary/index.ts";
import type { Query } from "../query/index.ts";
import type {
  AdoptResult,
  ApplyResult,
  Author,
  Head,
  LoadResult,
  RepairResult,
  RestoreResult,
  TransactionSummary,
  TransactionsWanted,
  UndoOptions,
  UndoResult,
  Verification,
} from "../records/index.ts";
import { Accounts, adopt, undo, verify } from "../records/index.ts";
import type { ReportEntry, Scene, ScreenEntry, Stroke } from "../screens/index.ts";
import { explainFileError } from "../text/index.ts";
import { type Problem, refuse } from "../values/index.ts";
import type { AmendOptions } from "./amend.ts";
import type { AnalyzeOptions, Commands } from "./analyze.ts";
import { type AsOf, dump, explain, query } from "./answers.ts";
import type { MaintOptions, MergeOptions, MoveOptions, ProdOptions, SortOptions } from "./batch.ts";
import type { CheckOptions } from "./check.ts";
import { type CodebookOptions, writeCodebook } from "./codebook.ts";
import { Context, type WriteOptions } from "./context.ts";
import { type Applying, apply, dictionaryIn, isAhead } from "./definitions.ts";
import type { ExportOptions } from "./export-options.ts";
import { type Generated, type GenerateOptions, generate } from "./generate.ts";
import { type HistoryWanted, history, transactions } from "./history.ts";
import { hooksOf } from "./hooks.ts";
import type { ImportResult } from "./import.ts";
import type { JobLog, JobOptions, RunResult } from "./jobs.ts";
import type { AnyFile, FileShape } from "./json.ts";
import { KeyedFile } from "./keyed-file.ts";
import type { Listing } from "./listing.ts";
import { type LoadOptions, load } from "./load.ts";

import { type Once, type OnceOptions, once } from "./once.ts";

import type { FixedOptions } from "./outside/fixed.ts";

import type { SourceOptions } from "./outside/source-kind.ts";
import type { Selection } from "./paging.ts";
import { type Archive, archive, backup, type RestoreOptions, repair, restore } from "./recovery.ts";
import { Report } from "./report.ts";
import type { ReportOptions } from "./reports.ts";
import type { Studies } from "./studies.ts";
import type { Submissions } from "./submissions.ts";
import type { Carried, ReloadOptions, UnloadOptions } from "./unload.ts";
import type { WorkOptions } from "./work.ts";
import type { BatchOptions, BatchResult } from "./workshop.ts";
import { defaultUser, type OpenOptions, Workspace } from "./workspace.ts";

export type AnyFiles = Record<string, AnyFile>;
type Shapes<Files> = { [Name in keyof Files]: FileShape };

/** An application's folder and database, as one user works on them. Each command has its method here. */
export class Application<Files extends Shapes<Files> = AnyFiles> {
  readonly #context: Context;

  /** @internal */
  constructor(workspace: Workspace, author: Pick<Author, "user" | "command" | "mark" | "reason" | "class">) {
    this.#context = new Context(workspace, {
      ...author,
      owner: randomUUID(),
      hooksOf: (file, transaction) => hooksOf(workspace, this as unknown as Application, file, transaction),
    });
  }

  get folder(): string {
    return this.#context.workspace.folder;
  }

  /**
   * The same application for another user, over the same connections. The journal records `command` too. With a class,
   * all that is read and written is held to it.
   */
  as(user: string, command: string = this.#context.author.command, className?: string): Application<Files> {
    const { workspace, author } =
      className === undefined ? this.#context : this.#context.asAdmin("act as another class");
    return new Application(workspace, { user, command, class: className ?? author.class });
  }

  file<Name extends keyof Files & string>(name: Name): KeyedFile<Files[Name]> {
    return new KeyedFile(this.#context, name);
  }

  /** All that `work` does through this application is one transaction, which is rolled back if it throws. */
  transaction<Result>(
    work: (application: this) => Result | Promise<Result>,
    options: WriteOptions = {},
  ): Promise<Result> {
    return this.#context.transaction(options, () => work(this));
  }

  /** @internal A transaction that is made only once under its key, however often it is asked for. */
  once<Result>(work: () => Promise<Result>, options: OnceOptions): Promise<Once<Result>> {
    return once(this.#context, options, work);
  }

  /** Every error in the folder. */
  async check(options: CheckOptions = {}): Promise<Problem[]> {
    return (await import("./check.ts")).check(this.#context.asAdmin("check the folder"), options);
  }

  apply(options: Applying = {}): Promise<ApplyResult> {
    return apply(this.#context.asAdmin("change the dictionary"), options);
  }

  /** @internal What changing one element, field or codelist would do. */
  async planAmendment(amendment: Amendment): Promise<AmendmentPlan> {
    return (await import("./amend.ts")).planAmendment(this.#context.asAdmin("change the dictionary"), amendment);
  }

  /** @internal Carries that plan out, in the YAML and in the database. */
  async amend(amendment: Amendment, options: AmendOptions): Promise<ApplyResult> {
    return (await import("./amend.ts")).amend(this.#context.asAdmin("change the dictionary"), amendment, options);
  }

  /** Whether the folder's dictionary differs from the one last applied, which is the one that data is handled by. */
  isAhead(): Promise<boolean> {
    return isAhead(this.#context);
  }

  /** @internal The dictionary last applied. */
  dictionary(): Promise<Dictionary> {
    return this.#context.read(async ({ catalog }) => catalog.dictionary);
  }

  /** Adds the definitions in a source that `init` can read to the folder's dictionary. */
  async import(path: string, options: SourceOptions = {}): Promise<ImportResult> {
    return (await import("./import.ts")).importFrom(
      this.#context.asAdmin("change the dictionary").workspace,
      path,
      options,
    );
  }

  async whereUsed(name: string): Promise<Entry[]> {
    return (await import("./check.ts")).whereUsed(this.#context.asAdmin("see what uses a name"), name);
  }

  async generate(what: Generated, name?: string, options: GenerateOptions = {}): Promise<string> {
    return generate(this.#context.asAdmin("generate declarations").workspace.folder, what, name, {
      ...options,
      note: this.#context.workspace.options.warn,
    });
  }

  /** @internal DICTDBM's dialogue on the folder's dictionary. Gives the dictionary's files that it wrote. */
  async dbm(console: DbmConsole): Promise<string[]> {
    return (await import("./dbm.ts")).dbm(this.#context.asAdmin("change the dictionary"), console);
  }

  /** Writes the records of some bases or files, or of all, to a new folder. */
  async unload(folder: string, options: UnloadOptions = {}): Promise<Carried[]> {
    return (await import("./unload.ts")).unload(this.#context.asAdmin("unload files"), folder, options);
  }

  /** Loads what `unload` wrote, as one transaction. */
  async reload(folder: string, options: ReloadOptions = {}): Promise<Carried[]> {
    return (await import("./unload.ts")).reload(this.#context.asAdmin("reload files"), folder, options);
  }

  /** How full each file is, and how long the chains of each reference are. */
  async audit(names: readonly string[] = []): Promise<Listing> {
    return (await import("./audit.ts")).audit(this.#context.asAdmin("audit the chains"), names);
  }

  /** Of the folder's dictionary, or with `applied`, of the one in force. */
  async codebook(to: string | Writable, options: CodebookOptions & { readonly applied?: boolean } = {}): Promise<void> {
    await writeCodebook(
      await (options.applied
        ? this.dictionary()
        : dictionaryIn(this.#context.asAdmin("read the folder's dictionary").workspace.folder)),
      to,
      options,
      this.#context.workspace.options.warn,
    );
  }

  /** Inventory, review, queries, double entry and signatures. */
  async studies(): Promise<Studies> {
    return new (await import("./studies.ts")).Studies(this.#context);
  }

  /** The path `-` is standard input. */
  load(file: keyof Files & string, path: string, options: LoadOptions = {}): Promise<LoadResult> {
    return load(this.#context, file, path, options);
  }

  dump(file: keyof Files & string, options: Selection & AsOf = {}): Listing {
    return dump(this.#context, file, options);
  }

  /**
   * Writes records in the file's layout, or in another. For a source that was read into several files, its own name
   * gives all of their records, each in its place.
   */
  async dumpFixed(file: string, to: string | Writable, options: FixedOptions = {}): Promise<void> {
    return (await import("./outside/fixed.ts")).dumpFixed(this.#context, file, to, options);
  }

  /** Writes a study or a file as CDISC ODM, as a REDCap data dictionary, or as a folder for R or SAS. */
  async export(to: string | Writable, options: ExportOptions = {}): Promise<void> {
    return (await import("./export.ts")).exportTo(this.#context, to, options);
  }

  query(asked: Query & AsOf): Listing {
    return query(this.#context, asked);
  }

  /** How a query's files are linked, a line for each. */
  explain(asked: Query): Promise<string[]> {
    return explain(this.#context, asked);
  }

  /** A report by its name, or a query as one. */
  report(report: string | ReportDeclaration, options: ReportOptions = {}): Report {
    const context = this.#context;
    return new Report(async (format, consume) => {
      const { querySource, reportSource } = await import("./reports.ts");
      return (
        typeof report === "string"
          ? await reportSource(context, report, options)
          : querySource(context, report, options)
      )(format, consume);
    }, context.workspace.options.warn);
  }

  async reports(): Promise<ReportEntry[]> {
    return (await import("./reports.ts")).reports(this.#context);
  }

  /** Keeps a query in the database, as this user's report. Gives the name that it is known by. */
  async saveReport(name: string, query: ReportDeclaration): Promise<string> {
    return (await import("./reports.ts")).keepReport(this.#context, name, query);
  }

  async deleteReport(name: string): Promise<void> {
    await (await import("./reports.ts")).keepReport(this.#context, name, undefined);
  }

  /** @internal The screens, of every kind. */
  async screens(): Promise<ScreenEntry[]> {
    return (await import("./screens.ts")).screens(this.#context);
  }

  /** @internal Begins a sitting at a `.trs` screen. */
  async openScreen(name: string): Promise<Scene> {
    return (await import("./sittings.ts")).openScreen(this.#context, name);
  }

  /** @internal Does one thing at the screen whose last scene had this state. */
  async strike(state: string, stroke: Stroke): Promise<Scene> {
    return (await import("./sittings.ts")).strike(this.#context, state, stroke);
  }

  /** Runs a procedure on each record of its file. */
  async maint(procedure: string, options: MaintOptions = {}): Promise<BatchResult> {
    return (await import("./batch.ts")).maint(this.#context, procedure, options);
  }

  /** The input is a file or a procedure. With no output, it is a `.mov` file. */
  async move(input: string, outputs: string | readonly string[] = [], options: MoveOptions = {}): Promise<BatchResult> {
    return (await import("./batch.ts")).move(this.#context, input, [outputs].flat(), options);
  }

  async sort(input: string, output?: string, options: SortOptions = {}): Promise<BatchResult> {
    return (await import("./batch.ts")).sort(this.#context, input, output, options);
  }

  async merge(inputs: readonly string[], output: string, options: MergeOptions = {}): Promise<BatchResult> {
    return (await import("./batch.ts")).merge(this.#context, inputs, output, options);
  }

  async prod(options: ProdOptions): Promise<BatchResult> {
    return (await import("./batch.ts")).prod(this.#context, options);
  }

  /** Any ADMINS command, as a line or as its words, with the answers to its dialogue. */
  async admins(
    command: string | readonly string[],
    answers: readonly string[] = [],
    options: BatchOptions = {},
  ): Promise<BatchResult> {
    return (await import("./batch.ts")).admins(this.#context, command, answers, options);
  }

  /** The ANALYZER, on a script's name or its lines. Its tables are in the result's `printed`. */
  async analyze(commands?: Commands, options: AnalyzeOptions = {}): Promise<BatchResult> {
    return (await import("./analyze.ts")).analyze(this.#context, commands, options);
  }

  async run(job: string, options: JobOptions = {}): Promise<RunResult> {
    return (await import("./jobs.ts")).run(this.#context, job, options);
  }

  /** Jobs that are run in the background, by whichever process calls `work`. */
  async submissions(): Promise<Submissions> {
    return (await import("./submissions.ts")).Submissions.of(this.#context);
  }

  /** Runs submitted jobs until it is stopped. */
  async work(options: WorkOptions = {}): Promise<void> {
    return (await import("./work.ts")).work(
      this.#context.asAdmin("run the queue").workspace,
      this as unknown as Application,
      options,
    );
  }

  /** Of the job's last run, or with no job, of the last run of any. */
  async log(job?: string): Promise<JobLog> {
    return (await import("./jobs.ts")).logOf(this.#context.asAdmin("read the log of any run"), job);
  }

  /** Undoes every step of the job's last run, or none. */
  async undoJob(job: string, options: UndoOptions & WriteOptions = {}): Promise<UndoResult[]> {
    return (await import("./jobs.ts")).undoRun(this.#context.asAdmin("undo any run"), job, options);
  }

  history(wanted: HistoryWanted = {}): Listing {
    return history(this.#context, wanted);
  }

  transactions(wanted: TransactionsWanted = {}): Promise<TransactionSummary[]> {
    return transactions(this.#context, wanted);
  }

  async undo(transaction: number | "last", options: UndoOptions & WriteOptions = {}): Promise<UndoResult> {
    return undo(...(await this.#context.asAdmin("undo a transaction").command("undo", options)), transaction, options);
  }

  /** `against` is the hash of a head that an earlier run gave. */
  verify({ against }: { readonly against?: string } = {}): Promise<Verification> {
    return this.#context.asAdmin("verify the data").read((view) => verify(view, { against }));
  }

  /** Puts the journal's values back wherever the data was edited outside Dictum. */
  repair(): Promise<RepairResult> {
    return repair(this.#context.asAdmin("repair the data"));
  }

  /** Journals such edits instead, as one transaction. */
  async adopt(options: WriteOptions = {}): Promise<AdoptResult> {
    return adopt(...(await this.#context.asAdmin("adopt edits").command("verify", options)));
  }

  backup(path: string): Promise<Head> {
    return backup(this.#context.asAdmin("make a backup"), path);
  }

  restore(path: string, options: RestoreOptions = {}): Promise<RestoreResult> {
    return restore(this.#context.asAdmin("restore a backup"), path, options);
  }

  /** From now on, copies each transaction to this folder; `null` stops that. With neither, it only catches up. */
  archive(folder?: string | null): Promise<Archive> {
    return archive(this.#context.asAdmin("archive the journal"), folder);
  }

  /** @internal */
  async accounts(): Promise<Accounts> {
    const [{ store }] = await this.#context.asAdmin("manage accounts").command("user", {}, { create: true });
    return new Accounts(store);
  }

  /** Releases its locks and connections, for every user that `as` has made. */
  close(): Promise<void> {
    return this.#context.workspace.close();
  }
}

/** Opens the application in a folder. `Files`, from `dictum generate typescript`, gives its records their types. */
export async function open<Files extends Shapes<Files> = AnyFiles>(
  folder = ".",
  options: OpenOptions = {},
): Promise<Application<Files>> {
  const found = await stat(folder).catch((error: unknown) => Promise.reject(explainFileError(error, folder)));
  if (!found.isDirectory())
    refuse("bad-call", `${folder} is not a folder`, "Name the folder that holds dictionary.yaml.");
  return new Application(new Workspace(folder, options), {
    user: options.user ?? defaultUser(),
    command: "program",
    ...options.step,
  });
}
