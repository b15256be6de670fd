// A drawn screen with every name resolved. Only its drawings ever leave the server.

import type { Pair } from "../batch/index.ts";
import type { Field, Index } from "../dictionary/index.ts";
import type { Expression } from "../expression/index.ts";
import type { Opened, Program, Typed, Variable } from "../procedures/index.ts";
import type { Relation } from "../records/index.ts";
import type { Alternative, Drawing, SceneButton, SceneField, Stroke } from "../screens/index.ts";
import type { Place } from "../values/index.ts";

/** With no name, the first screen of the file. */
export interface ScreenAddress {
  readonly path: string;
  readonly name?: string;
}

/** What a button, a menu or a procedure can do, which is more than a person can. */
export type Action =
  | Stroke
  | { readonly kind: "call"; readonly mode: string }
  | { readonly kind: "index" | "window"; readonly number: number }
  /** By so many records, or back if that is negative. */
  | { readonly kind: "move"; readonly count: number }
  | { readonly kind: "help"; readonly topic: string };

export interface Link extends Opened {
  readonly index: Index;
  readonly relation: Relation;
  readonly keys: readonly Pair[];
  /** It is followed again when one of these is entered. */
  readonly triggers: readonly Variable[];
  readonly fields: readonly Pair[];
  /** Empty, if it only reads. */
  readonly back: readonly Pair[];
  readonly triesNull: boolean;
  readonly isWritable?: boolean;
}

export interface Appendix extends Opened {
  readonly condition: Variable;
  readonly letter: string;
  readonly pairs: readonly Pair[];
  readonly place: Place;
}

/** Another file, which is kept as an index to the screen's own. */
export interface IndexFile extends Opened {
  readonly index: Index;
  readonly pairs: readonly Pair[];
  readonly omitsNull: boolean;
}

/** A field that is worked out afresh after every call of the procedure. */
export type Derived = {
  readonly variable: Variable;
  readonly place: Place;
} /** One that `isEarly` is worked out before each call too, for the procedure to read. */ & (
  | { readonly kind: "formula"; readonly value: Typed; readonly isEarly?: boolean }
  | { readonly kind: "message"; readonly condition: Expression; readonly text: string }
);

export interface Check {
  readonly when: "entry" | "filing";
  /** It holds when something is wrong. */
  readonly condition: Expression;
  readonly message: string;
  readonly place: Place;
}

/** Lines of words and of the values of fields. */
export interface Hint {
  readonly lines: readonly (readonly (string | Variable)[])[];
  readonly control?: Variable;
  readonly calls: boolean;
}

export const TALLIES = ["V", "E", "C", "AVG", "MAX", "MIN", "FI", "LA"] as const;

/** A field of a look-up window, and what is shown of it for a run of records. */
export interface Tallied {
  readonly variable: Variable;
  readonly tally: (typeof TALLIES)[number];
  readonly width?: number;
}

export interface LookUpButton {
  readonly label: string;
  readonly actions: readonly Action[];
  /** It takes the row as Enter does, and F$UNCKEY is then this. */
  readonly picksAs?: string;
  readonly transfer?: Pair;
}

export interface HelpSection {
  readonly names: readonly string[];
  readonly text: string;
}

export interface LookUp {
  readonly title: string;
  readonly footing?: string;
  /** Its frame has the fields of one row. If that has no file, the rows are the codes' or the arrays'. */
  readonly program: Program;
  readonly codes?: Field;
  readonly arrays: readonly Pair[];
  readonly span: readonly [from?: Variable, to?: Variable];
  /** From the screen's record, for the length of the window. */
  readonly borrowed: readonly Pair[];
  readonly links: readonly Link[];
  readonly derived: readonly Derived[];
  readonly select?: Expression;
  readonly start: readonly Pair[];
  readonly range?: readonly [low: readonly Pair[], high: readonly Pair[]];
  readonly columns: readonly (Tallied & { readonly heading: string })[];
  /** One row stands for all the records that agree in so many parts of the key. */
  readonly detailBreak?: number;
  /** A row of totals, with a cell for each column, follows those that agree in `depth` parts. */
  readonly summary?: { readonly depth: number; readonly cells: readonly (Tallied | string)[] };
  readonly buttons: readonly LookUpButton[];
  readonly returns?: Variable;
  readonly transfers: readonly Pair[];
}

export interface ScreenField {
  readonly variable: Variable;
  /** The cursor rests on a `stop`, but nothing can be typed there. */
  role: "edit" | "stop" | "display";
  /** The field of a file that says how it is shown and typed. */
  readonly look: Field | undefined;
  label: string;
  control: SceneField["control"];
  options?: readonly Alternative[];
  actions?: readonly Action[];
  lookUps: readonly LookUp[];
  /** It only takes a value from its look-up window. */
  isBound?: boolean;
  hint?: Hint;
  hover?: Hint;
  capitals?: "all" | "initials";
  isSecret?: boolean;
  /** It may be typed in on a screen that only reads, and does not begin a change. */
  isAllowed?: boolean;
  /** Nothing, if it is not on the screen. */
  width?: number;
  repeats?: boolean;
}

export interface Button extends Omit<SceneButton, "isChecked"> {
  readonly name: string;
  readonly actions: readonly Action[];
  readonly ticks?: { readonly field: ScreenField; readonly on: string; readonly off: string };
}

export interface MenuItem extends Alternative {
  readonly actions: readonly Action[];
  readonly items?: readonly MenuItem[];
}

/** The main screen, or a subscreen. */
export interface Pane {
  readonly name: string;
  /** Nothing, if only the procedure may show it. */
  readonly title: string | undefined;
  /** No other record can be gone to from it. */
  readonly keepsRecord: boolean;
  readonly fields: readonly ScreenField[];
  readonly buttons: readonly Button[];
  readonly drawing: Drawing;
}

export interface Branch extends Alternative {
  /** A field holds the address of one that is calculated. */
  readonly to: ScreenAddress | Variable | "self";
  readonly keys: readonly Variable[] | "same";
  readonly isAutomatic: boolean;
}

export interface Selection {
  readonly condition: Expression;
  readonly followsLinks: boolean;
  /** The modes in which the procedure is called, before the links and after. */
  readonly calls: readonly [before?: string, after?: string];
}

/** A page ends where the first so many parts of the key change, the last of them in its first so many characters. */
export interface PageBreak {
  readonly fields: readonly Field[];
  readonly characters?: number;
}

export type Trait =
  | "inserts"
  | "deletes"
  | "appends"
  | "matches"
  | "stays"
  | "findsNext"
  | "findsPrevious"
  | "onlyReads"
  | "holdsChanges"
  | "writesOnRequest"
  | "entersWhenFull"
  | "hidesCommas"
  | "hidesHelp"
  | "barsBranching"
  | "barsReturn"
  | "barsExit"
  | "barsOpening";

export interface ScreenPlan {
  readonly address: Required<ScreenAddress>;
  readonly title: string;
  readonly traits: ReadonlySet<Trait>;
  readonly password?: string;
  /** The power of ten to which decimals are rounded for show. */
  readonly rounding?: number;
  readonly pageBreak?: PageBreak;
  /** Its frame is the whole virtual record: the file's fields, the linked ones and the local ones. */
  readonly program: Program;
  /** How many parts of the key are fixed on arrival. */
  readonly lockedParts: number;
  readonly links: readonly Link[];
  readonly appendices: readonly Appendix[];
  readonly indexFiles: readonly IndexFile[];
  readonly derived: readonly Derived[];
  readonly checks: readonly Check[];
  readonly required: readonly Variable[];
  readonly selection?: Selection;
  readonly panes: readonly Pane[];
  readonly menus: readonly MenuItem[];
  readonly branches: readonly Branch[];
  /** By the number of the index in use. */
  readonly selfKeys: ReadonlyMap<number, readonly Variable[]>;
  readonly onTimeout?: readonly Action[];
  /** Reads its help files, if it has any. */
  readonly help?: () => Promise<HelpSection[]>;
}
