import { PassThrough } from "node:stream";
import { buffer } from "node:stream/consumers";
import { type Context, Hono } from "hono";
import type {
  CodebookFormat,
  ExportOptions,
  QueryAction,
  RecordWanted,
  Signable,
  Studies,
} from "../../application/index.ts";
import type { KeyingState } from "../../dictionary/index.ts";
import { DictumError } from "../../values/index.ts";
import { spool } from "../spool.ts";
import { idOf, targetOf } from "./records.ts";
import { bodyOf, isObject, reject, type Services, type Signed, textIn, wholeNumberIn } from "./request.ts";

type Call = Context<Signed>;
type Body = Record<string, unknown>;

const MOST_SUBJECTS = 500;
const RECORD = "/files/:file/records/:id";
const TYPES: Record<CodebookFormat, [type: string, ending: string]> = {
  markdown: ["text/markdown", "md"],
  html: ["text/html", "html"],
  pdf: ["application/pdf", "pdf"],
};

function answering(
  work: (studies: Studies, context: Call, body: Body) => Promise<object>,
): (context: Call) => Promise<Response> {
  return async (context) =>
    context.json(
      await work(
        await context.var.application.studies(),
        context,
        context.req.method === "POST" ? await bodyOf(context) : {},
      ),
    );
}

function optionalText(body: Body, name: string): string | undefined {
  return body[name] === undefined || body[name] === null ? undefined : textIn(body, name);
}

function valuesIn({ values }: Body): Body {
  return isObject(values) ? values : reject(400, "bad-call", "values must be an object");
}

function recordIn(context: Call): RecordWanted {
  return { file: context.req.param("file") ?? "", id: idOf(context) };
}

function signableIn(context: Call): Signable {
  const study = context.req.param("study");
  return study === undefined ? recordIn(context) : { study, subject: context.req.query("subject") };
}

async function getCodebook(context: Call): Promise<Response> {
  const { name, format = "pdf", blank } = context.req.query();
  const sink = new PassThrough();
  const writing = context.var.application.codebook(sink, {
    name,
    format: format as CodebookFormat,
    blank: blank === "true",
    applied: true,
  });
  const [bytes] = await Promise.all([buffer(sink), writing.finally(() => sink.end())]);
  const [type, ending] = TYPES[format as CodebookFormat];
  return context.body(new Uint8Array(bytes), 200, {
    "Content-Type": type,
    "Content-Disposition": `attachment; filename="${blank === "true" ? "forms" : "codebook"}.${ending}"`,
  });
}

function getExport(context: Call): Promise<Response> {
  const { name, format = "odm" } = context.req.query();
  return spool(async (path) => {
    await context.var.application.export(path, { name, format: format as ExportOptions["format"], zip: true });
    return { name: `${name ?? "export"}-${format}`, ending: "zip", type: "application/zip" };
  });
}

export function studyRoutes({ application }: Services): Hono<Signed> {
  /** A sign-in may have been left open, so each signature asks for the password again. Wrong ones count as at signing in. */
  const sign = answering(async (studies, context, body) => {
    const [accounts, signing] = [
      await application.accounts(),
      { meaning: textIn(body, "meaning"), lock: body.lock === true, digest: optionalText(body, "digest") },
    ];
    const secret = await accounts.signIn(context.var.account.name, textIn(body, "password")).catch((error: unknown) => {
      if (error instanceof DictumError && error.code === "denied")
        reject(403, "denied", "the password is wrong", error.problems[0].mend);
      throw error;
    });
    await accounts.signOut(secret);
    return studies.sign(signableIn(context), signing);
  });
  const signed = answering((studies, context) => studies.signed(signableIn(context)));

  return new Hono<Signed>()
    .get("/codebook", getCodebook)
    .get("/export", getExport)
    .get(
      "/studies/:study/subjects",
      answering((studies, context) => {
        const { subject, after, exceptions } = context.req.query();
        const limit = Math.min(wholeNumberIn(context, "limit") || 50, MOST_SUBJECTS);
        return studies.grid(context.req.param("study") ?? "", {
          subject,
          after,
          exceptions: exceptions === "true",
          limit,
        });
      }),
    )
    .get(
      "/studies/:study/tracking",
      answering(async (studies, { req }) => ({ units: await studies.tracking(req.param("study")).rows() })),
    )
    .get("/studies/:study/signatures", signed)
    .post("/studies/:study/signatures", sign)
    .get(`${RECORD}/signatures`, signed)
    .post(`${RECORD}/signatures`, sign)
    .post(
      "/signatures/:id/unlock",
      answering((studies, context, body) => studies.unlock(idOf(context), { reason: textIn(body, "reason") })),
    )
    .post(
      "/review",
      answering((studies, _, body) =>
        studies.raiseQueries({ study: optionalText(body, "study"), file: optionalText(body, "file") }),
      ),
    )
    .post(
      `${RECORD}/queries`,
      answering((studies, context, body) =>
        studies.ask(recordIn(context), textIn(body, "question"), { field: optionalText(body, "field") }),
      ),
    )
    .post(
      "/queries/:id",
      answering((studies, context, body) =>
        studies.actOnQuery(idOf(context), textIn(body, "action") as QueryAction, optionalText(body, "text")),
      ),
    )
    .get(
      `${RECORD}/standing`,
      answering((studies, context) => studies.standing(recordIn(context))),
    )
    .get(
      "/files/:file/keying",
      answering(async (studies, context) => {
        const wanted = {
          state: (context.req.query("status") || undefined) as KeyingState | undefined,
          limit: Math.min(wholeNumberIn(context, "limit") || 100, 10_000),
        };
        return { records: await studies.keying(context.req.param("file") ?? "", wanted).rows() };
      }),
    )
    .post(
      `${RECORD}/second-keying/check`,
      answering(async (studies, context, body) => ({
        differing: await studies.checkAsTyped(recordIn(context), valuesIn(body)),
      })),
    )
    .post(
      `${RECORD}/second-keying`,
      answering((studies, context, body) => studies.keySecondTime(recordIn(context), valuesIn(body))),
    )
    .post(
      `${RECORD}/settlement`,
      answering((studies, context, body) =>
        studies.settle(recordIn(context).file, targetOf(context), valuesIn(body), {
          reason: optionalText(body, "reason"),
        }),
      ),
    );
}
