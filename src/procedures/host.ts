import type { Buffers } from "../records/index.ts";
import type { Place } from "../values/index.ts";
import type { DataType } from "./data-type.ts";
import type { Frame, Variable } from "./frame.ts";
import type { Logicals } from "./logicals.ts";
import type { Typed } from "./program.ts";

/** One paragraph of a run in test mode. */
export interface TraceEntry {
  readonly record: string | undefined;
  readonly place: Place;
  readonly source: string;
  readonly values: readonly { readonly name: string; readonly before: string; readonly after: string }[];
}

export interface FieldOnScreen {
  readonly variable: Variable;
  readonly isKey: boolean;
  readonly isEditable: boolean;
  readonly isVirtual: boolean;
  readonly isList: boolean;
  readonly hasLookUp: boolean;
  readonly repeats: boolean;
  /** Both are 0, if it is not shown. */
  readonly line: number;
  readonly column: number;
}

/** A field that a dialog asks for. */
export interface Blank {
  readonly variable: Variable;
  readonly label: string;
  readonly isSecret: boolean;
  readonly letters: "capital" | "small" | undefined;
  /** Whether what is entered must be one of its codes, must not be, or may be anything. */
  readonly codes: "needed" | "barred" | "unheeded";
}

/** What a procedure can do to the screen that it runs behind. */
export interface ScreenHost {
  /** The lists are of the names of fields. */
  readonly settings: { hidden: readonly string[]; closed: readonly string[]; hidesEntry: boolean };
  readonly branches: Record<"manual" | "readOnly", readonly string[]>;
  fields(): FieldOnScreen[];
  /** Gives the text, or the name of a choice. Nothing, if the question is cancelled. */
  ask(question: {
    readonly title: string;
    readonly text?: string;
    readonly choices?: readonly { readonly name: string; readonly label: string }[];
    readonly usual?: string;
    readonly isSecret?: boolean;
  }): string | undefined;
  /** Asks for several fields at once, and sets them. Gives whether it did, or was cancelled. */
  fill(title: string, blanks: readonly Blank[]): boolean;
  /** Shows a text as it is laid out, until it is closed. */
  show(title: string, text: string): void;
  /** Between the screen's files, from one field to another. Gives MOVFLD's status. */
  move(from: string, to: string, first: string, last: string): number;
  press(keys: string): void;
}

/** All that a running procedure can reach beyond its own memory. */
export interface Host {
  /** The data, within the run's transaction. */
  readonly buffers: Buffers;
  readonly logicals: Logicals;
  readonly user: string;
  /** The application's. Other files are named from it. */
  readonly folder: string;
  /** Whether the application lets procedures run other programs. */
  readonly mayRunCommands: boolean;
  /** Given in test mode, in which nothing outside the transaction may be changed either. */
  readonly trace?: (entry: TraceEntry) => void;
  readonly signal?: AbortSignal;
  readonly screen?: ScreenHost;
  /** Called, last first, when the run has ended in any way. */
  readonly cleanUps: (() => void)[];
  print(line: string): void;
  /** For an expression that is kept in the data. `into` is the type that it is assigned to. It throws if unreadable. */
  readExpression(source: string, frame: Frame, into?: DataType): Typed;
}
