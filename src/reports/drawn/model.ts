// A report that lays out its own lines, with every name resolved. All that it prints is in one machine's memory: the
// record, what is linked and created, and a place for each total.

import type { Pair } from "../../batch/index.ts";
import type { Expression } from "../../expression/index.ts";
import type { Program, Typed, Variable } from "../../procedures/index.ts";
import type { KeyRange, Relation } from "../../records/index.ts";
import type { Place } from "../../values/index.ts";

export interface LinkStep {
  readonly kind: "link";
  readonly program: Program;
  readonly keys: readonly Pair[];
  readonly relation: Relation;
  readonly fields: readonly Pair[];
  /** The steps after it are done again for each record that it finds. */
  readonly isMultiple: boolean;
  readonly triesNull: boolean;
}

export type Step = { readonly place: Place } & (
  | { readonly kind: "create"; readonly into: Variable; readonly value: Typed }
  | { readonly kind: "select"; readonly condition: Expression }
  | { readonly kind: "execute"; readonly status: string }
  | LinkStep
);

/** A value that can be printed. */
export interface Figure {
  readonly variable: Variable;
  /** `AMOUNT`, or `AMOUNT/MAX`. */
  readonly label: string;
  /** The record's own value that it is the sum or a copy of, and belongs under in a table. */
  readonly under?: Variable;
  /** Whether the report's scale applies to it. */
  readonly isScaled: boolean;
}

export interface Placing {
  /** Both are counted from 0. */
  readonly row: number;
  readonly column: number;
  /** It is printed only when this is not zero. */
  readonly onlyIf?: Variable;
  /** It is printed only for the first record of a page, or of a run of the total with this index. */
  readonly subheading?: { readonly onPage: boolean; readonly onTotal: number | undefined };
  readonly float?: Float;
}

/** Pieces that are left out when all their fields are zero. Those of the next number then move into their place. */
export interface Float {
  readonly number: number;
  readonly row: number;
  readonly column: number;
}

export interface PrintField {
  readonly kind: "field";
  readonly figure: Figure;
  readonly width: number;
  readonly isRight: boolean;
  readonly place: Place;
  readonly hasDollar?: boolean;
  readonly hidesZero?: boolean;
  readonly hidesCommas?: boolean;
  /** It is a block of text of at most so many lines, or with 0, of as many as it takes. */
  readonly height?: number;
}

/** A line with nothing to show is dropped, unless it has a `blank`. */
export type Piece = Placing &
  (PrintField | { readonly kind: "text"; readonly text: string } | { readonly kind: "blank" });

export interface Drawing {
  readonly kind: "drawing";
  readonly pieces: readonly Piece[];
  readonly height: number;
  /** The rows that do not move up when one above them is dropped. */
  readonly pinned: readonly number[];
}

export interface CsvRow {
  readonly kind: "csv";
  readonly figures: readonly Figure[];
}

export interface XmlElement {
  readonly tag: string;
  readonly figure: Figure;
  /** Each is written unless its figure is zero or blank. */
  readonly attributes: readonly { readonly name: string; readonly figure: Figure }[];
}

export interface XmlGroup {
  readonly kind: "xml";
  readonly tag: string;
  readonly elements: readonly XmlElement[];
  /** Its opening tag has been printed, before the records of its run. */
  readonly isOpen: boolean;
}

export interface XmlDocument {
  readonly stylesheet: string | undefined;
  /** By tag: the attributes that its elements have unless they give others. */
  readonly attributes: Readonly<Record<string, Readonly<Record<string, string>>>>;
}

export type Section = Drawing | CsvRow | XmlGroup;

export type Operation = "V" | "E" | "AVG" | "MAX" | "MIN" | "FI" | "2" | "3" | "4" | "LA";

export interface Aggregation {
  readonly of: Variable;
  readonly operation: Operation;
  readonly into: Variable;
  /** Only the records for which this is not zero are counted. */
  readonly onlyIf?: Variable;
}

export interface Control {
  readonly variable: Variable;
  readonly isCaseBlind: boolean;
  /** How many of its first characters count, if not all. A date is ISO. */
  readonly length?: number;
}

export type Break =
  | { readonly kind: "change"; readonly controls: readonly Control[] }
  | { readonly kind: "count"; readonly count: number }
  | { readonly kind: "page" | "end" };

export interface Total {
  readonly at: Break;
  readonly aggregations: Aggregation[];
  readonly steps: Step[];
  preview?: Drawing;
  summary?: Section;
  /** The line of the page on which the summary begins. */
  line?: number;
  suppressesSingle?: boolean;
  /** The summary is left out if any of these holds. */
  readonly suppressedIf: Expression[];
  ejectsBefore?: boolean;
  /** `last` is after all the summaries of this break, and a number is if no more lines than that are left. */
  ejects?: "now" | "last" | number;
  nextPage?: number;
  queues?: readonly Queue[];
}

export type Queue = number | Variable;

export interface Paper {
  width: number;
  /** 0 is one endless page. */
  length: number;
  /** A page is filled out with blank lines, in place of a form feed. */
  isContinuous: boolean;
  indent: number;
  isPadded: boolean;
  firstPage: number;
  side: "odd" | "even" | undefined;
  isSingleSpaced: boolean;
  /** The next records are printed beside what is left of a subheading. */
  isPacked: boolean;
  forcesHeading: boolean;
  /** Figures are rounded to whole multiples of this power of ten. */
  scale: number | undefined;
}

export interface Sorting {
  readonly keys: readonly { readonly variable: Variable; readonly descending: boolean }[];
  /** The steps that are done before it. */
  readonly steps: readonly Step[];
}

export interface DrawnReport {
  readonly title: string;
  readonly program: Program;
  /** The slots that are named anywhere. Nothing, if others could be reached, as by a subroutine. */
  readonly named: ReadonlySet<number> | undefined;
  /** What the parameters must satisfy. One with no condition has failed already. */
  readonly checks: readonly { readonly condition?: Expression; readonly message: string; readonly place: Place }[];
  readonly ranges: readonly (KeyRange & { readonly firstOnly?: boolean })[];
  /** The most records to select. */
  readonly limit: number | undefined;
  readonly sorting: Sorting | undefined;
  readonly steps: readonly Step[];
  readonly heading: Drawing | undefined;
  readonly detail: Section | undefined;
  /** From minor to major. */
  readonly totals: readonly Total[];
  readonly paper: Paper;
  /** If its lines are CSV. */
  readonly separator: string | undefined;
  /** If its lines are XML. */
  readonly xml?: XmlDocument;
  /** The characters of OPTION that it turns on or off for itself. */
  readonly options: Readonly<Record<string, boolean>>;
  /** What is printed in place of some characters, in text and data alike. */
  readonly characters: ReadonlyMap<string, string>;
  /** Where the detail is directed, and whatever is directed nowhere else. */
  readonly queues: { readonly detail?: readonly Queue[]; readonly otherwise: number; readonly isDirected: boolean };
}
