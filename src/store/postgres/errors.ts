import pg from "pg";
import type { DictumError, ProblemCode } from "../../values/index.ts";
import { busy, Clash, diskFull, failure, Outage } from "../failures.ts";

export interface Server {
  readonly location: string;
  readonly wait: number;
}

/** The SQLSTATEs that end a connection. The last two are the server's limits on a transaction's time. */
const CONNECTION_ENDED = /^(08|57P|25P0[34])/;

const CONSTRAINT_BROKEN = /^23/;

/** A table or a column that is gone, and corrupt data or indexes. */
const DAMAGE = ["42P01", "42703", "XX001", "XX002"];

/** By SQLSTATE, where the server's own words do not say what to do. */
const MENDS: Record<string, [ProblemCode, string] | undefined> = {
  "25006": ["storage", "It is a replica, or is set to be read only. Name the primary."],
  "40001": ["busy", "Try again. On a replica, hot_standby_feedback = on lets long reports finish."],
  "40P01": ["busy", "Another program has locked Dictum's tables. Try again."],
  "54000": [
    "bad-value",
    "A record must fit in 8,160 bytes, beside its long texts. Part the file into files that share a key.",
  ],
  "54011": [
    "storage",
    "Fields that were dropped or retyped count too. dictum backup and then dictum restore clears them away.",
  ],
  "57014": ["storage", "It was cancelled, or ran into the server's statement_timeout. Raise that for Dictum's role."],
};

export function isConnectionLost(error: unknown): boolean {
  return !(error instanceof pg.DatabaseError) || CONNECTION_ENDED.test(error.code ?? "");
}

function reasonOf(error: unknown): string {
  return error instanceof AggregateError ? reasonOf(error.errors[0]) : (error as Error).message;
}

export function unreachable(error: unknown, { location }: Server): DictumError {
  const isFull = error instanceof pg.DatabaseError && error.code === "53300";
  if (isFull) return failure("busy", `${location} has no connection to spare`, "Raise max_connections.", error);
  const mend = "Check that the server is running, and that the URL is right and names a database that exists.";
  return new Outage(`cannot connect to ${location}: ${reasonOf(error)}`, mend, error);
}

/** The server may have committed before the answer was lost. */
export function unconfirmed(error: unknown, { location }: Server): DictumError {
  const message = `the connection to ${location} was lost while committing: ${reasonOf(error)}`;
  const mend = "Either all of the work was done or none of it. Look at dictum history before you run it again.";
  return new Outage(message, mend, error, { isUnconfirmed: true });
}

/** What the driver throws, in a user's words. */
export function explained(error: unknown, { location, wait }: Server): DictumError {
  if (isConnectionLost(error)) {
    const message = `the connection to ${location} was lost: ${reasonOf(error)}`;
    return new Outage(message, "Try again when the server is back.", error);
  }
  const { code, message, detail } = error as pg.DatabaseError;
  if (code === "55P03") return busy(location, wait);
  if (code === "53100") return diskFull(location, error);
  const known = MENDS[code ?? ""];
  if (known) return failure(known[0], `PostgreSQL refuses: ${message}`, known[1], error);
  if (CONSTRAINT_BROKEN.test(code ?? "")) return new Clash(location, message, error);
  if (DAMAGE.includes(code ?? "")) {
    return failure("damaged", `${location} is damaged: ${message}`, "Go back to a backup with dictum restore.", error);
  }
  return failure("storage", `PostgreSQL refuses: ${message}`, detail ?? "The server's log may say more.", error);
}
