// What passes between the server's thread and its workers.

export interface WorkerSetting {
  readonly folder: string;
  readonly db: string | undefined;
  readonly origins: readonly string[];
  /** Its work gives way to the other threads'. */
  readonly isBackground?: boolean;
}

export interface Call {
  readonly method: string;
  readonly url: string;
  /** By their names in lower case. */
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
  readonly body: ArrayBuffer | null;
}

export interface Answer {
  readonly status: number;
  /** Each name, in lower case, and then its value. */
  readonly headers: readonly string[];
  readonly body: string | Uint8Array | null;
}

/** What the server asks for itself. No request can stand for one. */
export type Probe = "readiness" | "figures";

/** The JSON that answers the probe for them. */
export interface Figures {
  readonly transactions: number;
  readonly waiting: number;
  readonly running: number;
}

export type ToWorker =
  | { readonly id: number; readonly call: Call | Probe; readonly mayBeAbandoned: boolean }
  | { readonly abandoned: number }
  | "close";
export type FromWorker = { readonly id: number; readonly answer: Answer } | { readonly log: string };
