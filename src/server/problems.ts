// Errors as `application/problem+json` (RFC 9457).

import { STATUS_CODES } from "node:http";
import { Outage } from "../store/index.ts";
import { DictumError, type Problem, type ProblemCode } from "../values/index.ts";

/** Any other code is a record that was refused. */
const STATUSES: Partial<Record<ProblemCode, number>> = {
  "bad-call": 400,
  "bad-expression": 400,
  denied: 401,
  forbidden: 403,
  "not-found": 404,
  "duplicate-key": 409,
  "still-referenced": 409,
  "stale-version": 412,
  locked: 423,
  "bad-dictionary": 500,
  "hook-failed": 500,
  damaged: 500,
  "newer-format": 500,
  storage: 500,
  "not-applied": 503,
  busy: 503,
};

const UNPROCESSABLE = 422;

export function statusOf(error: DictumError): number {
  if (error instanceof Outage) return 503;
  const { code, problems } = error;
  const isOfNoField = problems[0].field === undefined && ["unknown-name", "ambiguous"].includes(code);
  return isOfNoField ? 400 : (STATUSES[code] ?? UNPROCESSABLE);
}

export function problemResponse(error: DictumError, status = statusOf(error), more: object = {}): Response {
  const problems = error.problems.map(({ place: _ofTheServer, ...problem }): Problem => problem);
  const { code, field } = problems[0];
  const body = {
    type: "about:blank",
    title: STATUS_CODES[status],
    status,
    detail: error.message,
    code,
    field,
    problems,
    ...more,
  };
  const headers = new Headers({ "Content-Type": "application/problem+json" });
  if (status === 401) headers.set("WWW-Authenticate", "Bearer");
  if (status === 503) headers.set("Retry-After", "5");
  return new Response(JSON.stringify(body), { status, headers });
}

/** For what is wrong with the request itself. */
export function httpProblem(status: number, code: ProblemCode, message: string, mend?: string): Response {
  return problemResponse(new DictumError({ code, message, mend }), status);
}
