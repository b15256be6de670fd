// A command is read in two stages. Its call and its dialogue are planned into a task, with no data touched, which is
// all that `check` needs. The task then does its work in one transaction.

import type { Ending, Run } from "../../batch/index.ts";
import type { Declarations, FileDefinition } from "../../dictionary/index.ts";
import type { Host } from "../../procedures/index.ts";
import type { DrawnPrintout } from "../../reports/index.ts";
import type { JsonValue } from "../../values/index.ts";
import type { Desk } from "../desk.ts";
import type { Given, Parameters } from "../source/parameters.ts";
import type { Call } from "./call.ts";
import type { Dialogue } from "./dialogue.ts";

/** What CMP fixed of a procedure, for the rest of its job. It is plain JSON. */
export interface Compiled {
  readonly answers: Given;
  readonly defines: Readonly<Record<string, string>>;
  /** The rows of each TABLE, by its file's name. */
  tables?: Record<string, JsonValue[][]>;
}

/** Work on records, or the dictionary that the stages after it are to have. */
export type Stage = ((run: Run) => Promise<Ending | undefined>) | Reshaping;

export interface Reshaping {
  readonly declarations: Declarations;
  readonly allowLoss?: boolean;
}

export interface Handling {
  /** The file whose records are gone through. */
  readonly main?: FileDefinition;
  /** Each paragraph is shown, and nothing is kept. */
  readonly test?: boolean;
}

export interface Publication {
  readonly path: string;
  readonly format: "text" | "csv" | "html" | "pdf" | "xlsx" | "xml";
}

/** All that a command can reach. */
export interface Workshop extends Desk {
  readonly parameters: Parameters;
  /** By path. */
  readonly compiled: Record<string, Compiled>;
  /** It is a job's step. */
  readonly isStep: boolean;
  /** Takes up the dictionary as it is now, for a command that goes on after it may have changed. */
  refresh(): Promise<void>;
  /** A result. */
  print(line: string): void;
  /** Something that the user should know of this run. */
  warn(message: string): void;
  /** Writes a report to a file, or prints it. `printoutOf` is told whether the format needs its cells. */
  publish(printoutOf: (wantsCells: boolean) => DrawnPrintout, to?: Publication): Promise<void>;
  read(work: (host: Host) => Promise<void>): Promise<void>;
  /** All of the stages, or none. A step of a job may do this once. */
  transact(stages: readonly Stage[], handling?: Handling): Promise<void>;
}

export type Task = () => Promise<void>;

export interface Command {
  /** In capitals. Any beginning of one will do, and means the first that it fits. */
  readonly qualifiers?: readonly string[];
  /** Its operands may be any text, so no qualifier is looked for in them or after them. */
  readonly takesText?: true;
  /** Its task goes on with the dialogue, so answers that are left over are no fault. */
  readonly converses?: true;
  /** Its task cannot be followed by `check`, since it goes by logical names or by the data. */
  readonly dependsOnTheRun?: true;
  /** Nothing, if a confirmation is declined or there is nothing to do. */
  plan(workshop: Workshop, call: Call, dialogue: Dialogue): Promise<Task | undefined>;
}
