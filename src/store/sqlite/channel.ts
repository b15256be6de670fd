import type { RawRecord, Selection } from "../engine.ts";

/** To be run once for each `width` of the parameters, or just once if there is no width. */
export interface Statement {
  readonly sql: string;
  readonly parameters?: readonly unknown[];
  readonly width?: number;
}

/**
 * As `Connection.select` has it. It is one request, so that a thread can read a page ahead with no help. It gives a row
 * for each selection that it reads: a count, and then each column as a list of values, or such a list as JSON.
 */
export interface Selecting {
  readonly columns: readonly string[];
  /** Each column as JSON can carry it exactly, if all can be. */
  readonly inJson: readonly string[] | undefined;
  readonly selections: readonly Selection[];
  readonly enough: number;
}

export type Request = Statement | Selecting;

/** The way to one open SQLite file, which may be in another thread. Requests are carried out in the order made. */
export interface Channel {
  /** Gives the rows. With a width, it gives a list of them for each run of a statement that reads. */
  request(request: Request): Promise<RawRecord[]>;
  close(): Promise<void>;
}
