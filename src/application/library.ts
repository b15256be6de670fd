/// <reference types="node" preserve="true" />
// All that `import … from "dictum"` gives. Whatever is named here is supported for good, and must be in docs/library.md.
// What only the fronts need is exported from index.ts.

export type { LogEntry, Schedule, Submission } from "../jobs/index.ts";
export type { Query } from "../query/index.ts";
export type {
  AdoptResult,
  ApplyResult,
  Head,
  LoadResult,
  Moment,
  RepairResult,
  RestoreResult,
  TransactionSummary,
  UndoOptions,
  UndoResult,
  Verification,
} from "../records/index.ts";
export type { ReportEntry } from "../screens/index.ts";
export { DictumError, type Problem, type ProblemCode } from "../values/index.ts";
export type { AnalyzeOptions } from "./analyze.ts";
export { type Application, open } from "./application.ts";
export type { MaintOptions, MergeOptions, MoveOptions, ProdOptions, SortOptions } from "./batch.ts";
export { calculate } from "./calculate.ts";
export type { CardOptions } from "./cards.ts";
export type { Saved, Target } from "./changes.ts";
export type { CheckOptions } from "./check.ts";
export type { CodebookOptions } from "./codebook.ts";
export type { WriteOptions } from "./context.ts";
export type { Cursor } from "./cursor.ts";
export type { Applying as ApplyOptions } from "./definitions.ts";
export type { ExportOptions } from "./export-options.ts";
export type { GenerateOptions } from "./generate.ts";
export type { HistoryWanted } from "./history.ts";
export type { Write } from "./hooks.ts";
export type { ImportResult } from "./import.ts";
export { type InitOptions, type InitResult, init } from "./init.ts";
export type { JobLog, JobOptions, RunResult } from "./jobs.ts";
export type { AnyRecord } from "./json.ts";
export type { KeyedFile, Page } from "./keyed-file.ts";
export {
  type Converted,
  type ConvertOptions,
  convert,
  type Inspection,
  type InspectOptions,
  inspect,
} from "./legacy.ts";
export type { Format, Listing, Table } from "./listing.ts";
export type { LoadOptions } from "./load.ts";
export type { Lock } from "./locks.ts";
export type { FixedOptions } from "./outside/fixed.ts";
export type { SourceOptions } from "./outside/source-kind.ts";
export type { PageWanted, Selection } from "./paging.ts";
export type { ReportFormat } from "./printing.ts";
export type { RestoreOptions } from "./recovery.ts";
export type { Report } from "./report.ts";
export type { ReportOptions } from "./reports.ts";
export type { CompareOptions, Studies } from "./studies.ts";
export type { RecordWanted, Signable } from "./study-targets.ts";
export type { Submissions } from "./submissions.ts";
export type { Carried, ReloadOptions, UnloadOptions } from "./unload.ts";
export type { WorkOptions } from "./work.ts";
export type { BatchOptions, BatchResult } from "./workshop.ts";
export type { OpenOptions } from "./workspace.ts";
