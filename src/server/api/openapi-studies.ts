import { EXPORT_FORMATS } from "../../application/index.ts";
import type { Schema } from "../../formats/json-schema/index.ts";

import { json, object, responses, TEXT, WHOLE } from "./openapi-words.ts";

const [FLAG, VALUES] = [{ type: "boolean" }, { type: "object" }];
const RECORD = "/api/files/{file}/records/{id}";
const SIGNING = { meaning: TEXT, password: TEXT, lock: FLAG, digest: TEXT };

type Route = readonly [
  method: "get" | "post",
  path: string,
  id: string,
  summary: string,
  query?: Schema,
  body?: Schema,
];

const ROUTES: readonly Route[] = [
  [
    "get",
    "/api/codebook",
    "codebook",
    "The codebook or the blank forms, as a download",
    { name: TEXT, format: { enum: ["pdf", "html", "markdown"] }, blank: FLAG },
  ],
  [
    "get",
    "/api/export",
    "export",
    "A study or a file for another system, as a zip file",
    { name: TEXT, format: { enum: EXPORT_FORMATS } },
  ],
  [
    "get",
    "/api/studies/{study}/subjects",
    "subjects",
    "A page of subjects, with their records by encounter and unit",
    { subject: TEXT, after: TEXT, exceptions: FLAG, limit: WHOLE },
  ],
  ["get", "/api/studies/{study}/tracking", "tracking", "Expected and actual counts, and the last load and export"],
  [
    "get",
    "/api/studies/{study}/signatures",
    "studySignatures",
    "The signatures on a study or a subject, and the digest of its content",
    { subject: TEXT },
  ],
  [
    "post",
    "/api/studies/{study}/signatures",
    "signStudy",
    "Sign a study or a subject; with a digest, only if it is unchanged",
    { subject: TEXT },
    SIGNING,
  ],
  ["get", `${RECORD}/signatures`, "recordSignatures", "The signatures on a record, and the digest of its content"],
  ["post", `${RECORD}/signatures`, "signRecord", "Sign a record; with a digest, only if it is unchanged", {}, SIGNING],
  ["post", "/api/signatures/{id}/unlock", "unlock", "Lift a signature's lock", {}, { reason: TEXT }],
  ["post", "/api/review", "review", "Raise a query for each new finding", {}, { study: TEXT, file: TEXT }],
  ["post", `${RECORD}/queries`, "raiseQuery", "Ask something about a record", {}, { question: TEXT, field: TEXT }],
  [
    "post",
    "/api/queries/{id}",
    "actOnQuery",
    "Answer, close or reopen a query",
    {},
    { action: { enum: ["answer", "close", "reopen"] }, text: TEXT },
  ],
  ["get", `${RECORD}/standing`, "standing", "A record's keying, queries, signatures and locks"],
  ["get", "/api/files/{file}/keying", "keying", "Each record's status in double entry", { status: TEXT, limit: WHOLE }],
  [
    "post",
    `${RECORD}/second-keying/check`,
    "checkKeying",
    "Which of these values differ from the first keying",
    {},
    { values: VALUES },
  ],
  ["post", `${RECORD}/second-keying`, "keySecondTime", "Key a record a second time", {}, { values: VALUES }],
  [
    "post",
    `${RECORD}/settlement`,
    "settle",
    "Choose the right values where the keyings differ; needs If-Match",
    {},
    { values: VALUES, reason: TEXT },
  ],
];

export function studyPaths(): Schema {
  const paths: Record<string, Schema> = {};
  for (const [method, path, operationId, summary, query = {}, body] of ROUTES) {
    const parameters = [
      ...Array.from(path.matchAll(/\{(\w+)\}/g), ([, name]) => ({
        name,
        in: "path",
        required: true,
        schema: name === "id" ? WHOLE : TEXT,
      })),
      ...Object.entries(query).map(([name, schema]) => ({ name, in: "query", schema })),
    ];
    const requestBody = body && { required: true, ...json(object(body, [])) };
    paths[path] = {
      ...paths[path],
      [method]: {
        operationId,
        summary,
        tags: ["Studies"],
        parameters,
        requestBody,
        responses: responses(200, { description: "It is done." }, 404, 422),
      },
    };
  }
  return paths;
}
