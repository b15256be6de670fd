// What both engines say when they cannot go on.

import type { ProblemCode } from "../values/index.ts";
import { counted, DictumError } from "../values/index.ts";

const NOTHING_CHANGED = "Nothing was changed.";

export function failure(code: ProblemCode, message: string, mend: string, cause?: unknown): DictumError {
  return new DictumError({ code, message, mend }, { cause, outcome: NOTHING_CHANGED });
}

export function busy(location: string, wait: number): DictumError {
  const message = `other work has kept ${location} busy for ${counted(wait, "second")}`;
  return failure("busy", message, "Try again when it has finished, or wait longer by setting DICTUM_WAIT.");
}

/** The database's own constraint has refused what the door let through. */
export class Clash extends DictumError {
  constructor(location: string, reason: string, cause: unknown) {
    const message = `${location} refuses a change that Dictum's checks allow: ${reason}`;
    const mend = "Its tables have probably been changed with an SQL tool. Run dictum verify.";
    super({ code: "damaged", message, mend }, { cause, outcome: NOTHING_CHANGED });
  }
}

/** The database's server cannot be reached, for now. */
export class Outage extends DictumError {
  /** It went while committing, so the work may have been done. */
  readonly isUnconfirmed: boolean;

  constructor(message: string, mend: string, cause: unknown, { isUnconfirmed = false } = {}) {
    super({ code: "storage", message, mend }, { cause, outcome: isUnconfirmed ? undefined : NOTHING_CHANGED });
    this.isUnconfirmed = isUnconfirmed;
  }
}

export function isDamage(error: unknown): error is DictumError {
  return error instanceof DictumError && error.code === "damaged";
}

export function diskFull(location: string, cause: unknown): DictumError {
  return failure("storage", `there is no room left on the disk for ${location}`, "Free some, and try again.", cause);
}
