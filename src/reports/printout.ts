// What a report gives when it runs, and what every format is written from. It streams, in batches of any size.

import type { Band, Banded } from "../query/index.ts";
import type { FieldType, Value } from "../values/index.ts";

export type Role = Band["role"];

interface Titled {
  readonly title: string;
  /** The parameters that it was run with, as a person would say them. */
  readonly subtitle?: string;
}

/** Columns and rows, which each format lays out and pages in its own way. */
export interface TablePrintout extends Titled, Banded {
  readonly kind: "table";
  /** Of a cross-tab: the values that head its columns. */
  readonly across?: readonly Cell[];
}

export interface Cell {
  readonly type: FieldType;
  readonly value: Value;
}

export interface DrawnLine {
  readonly role: Role;
  readonly text: string;
  readonly startsPage?: boolean;
  /** Its values, if it is a row of the CSV and the workbook. They are needed only when the run is asked for them. */
  readonly cells?: readonly Cell[];
}

/** Lines that the report has laid out and paged itself, in characters of one width. */
export interface DrawnPrintout extends Titled {
  readonly kind: "drawn";
  /** In characters, and in lines. A length of 0 is one endless page. */
  readonly width: number;
  readonly length: number;
  /** Its pages are filled out with blank lines, so text needs no form feed between them. */
  readonly isContinuous?: boolean;
  /** Its lines are CSV already. */
  readonly isCsv?: boolean;
  /** Its lines are a whole XML document. */
  readonly isXml?: boolean;
  /** What heads the cells of its lines, if it has been asked for them. */
  readonly columns?: readonly string[];
  readonly batches: AsyncIterable<readonly DrawnLine[]>;
}

export type Printout = TablePrintout | DrawnPrintout;
