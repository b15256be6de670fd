import { type Context, Hono } from "hono";
import { HTTPException } from "hono/http-exception";
import { Outage } from "../../store/index.ts";
import { DictumError, LIMITS } from "../../values/index.ts";
import { keepJsonAside } from "../calls.ts";
import { httpProblem, problemResponse, statusOf } from "../problems.ts";
import { accountRoutes } from "./accounts.ts";
import { dictionaryRoutes } from "./dictionary.ts";
import { postImport } from "./imports.ts";
import { jobRoutes } from "./jobs.ts";
import { openApiDocument } from "./openapi.ts";
import { recordRoutes } from "./records.ts";
import { reportRoutes } from "./reports.ts";
import { type Services, type Signed, wholeNumberIn } from "./request.ts";
import { authenticate, sessionRoutes } from "./sessions.ts";
import { signOnRoutes } from "./sign-on.ts";
import { postSitting } from "./sittings.ts";
import { studyRoutes } from "./studies.ts";
import { postTransaction } from "./transactions.ts";

async function getQuery(context: Context<Signed>): Promise<Response> {
  const { req } = context;
  const limit = Math.min(wholeNumberIn(context, "limit") ?? LIMITS.page, LIMITS.page);
  const asked = {
    from: req.query("from"),
    columns: req.queries("column") ?? [],
    where: req.query("where"),
    sort: req.queries("sort"),
  };
  const { columns, rows } = await context.var.application.query({ ...asked, limit: limit + 1 }).table();
  return context.json({ columns, more: rows.splice(limit).length > 0, rows });
}

/** As nginx has it. No one gets it, but it is logged and counted. */
const CALLER_LEFT = 499;

/** What is wrong with the server is for its log, since it may name paths and hosts. */
function toldOf(error: Error): [message: string, mend: string] {
  if (error instanceof Outage && error.isUnconfirmed)
    return ["the database was lost while committing", "When it is back, look whether the change was made."];
  if (error instanceof Outage) return ["the database cannot be reached", "Try again shortly."];
  if (error instanceof DictumError && error.code === "busy")
    return ["other work is keeping the database busy", "Nothing was changed. Try again shortly."];
  return ["the server could not do this", "Its log says why."];
}

function responseTo(error: Error, { req }: Context, log: Services["log"]): Response {
  if (error instanceof HTTPException) return error.getResponse();
  const isRefusal = error instanceof DictumError;
  if (isRefusal && error.code === "interrupted" && req.raw.signal?.aborted) return problemResponse(error, CALLER_LEFT);
  if (isRefusal && statusOf(error) < 500) return problemResponse(error);
  log(`${req.method} ${new URL(req.url).pathname}: ${isRefusal ? error.message : error.stack}`);
  return httpProblem(isRefusal ? statusOf(error) : 500, isRefusal ? error.code : "storage", ...toldOf(error));
}

export function createApi(services: Services): Hono<Signed> {
  return new Hono<Signed>()
    .basePath("/api")
    .use(keepJsonAside)
    .use(async (context, next) => {
      await next();
      context.res.headers.set("Cache-Control", "no-store");
    })
    .route("/session", sessionRoutes(services))
    .route("/sign-on", signOnRoutes(services))
    .use(authenticate(services))
    .route("/dictionary", dictionaryRoutes())
    .get("/openapi.json", async (context) => context.json(openApiDocument(await context.var.application.dictionary())))
    .get("/query", getQuery)
    .get("/screens", async (context) => context.json({ screens: await context.var.application.screens() }))
    .route("/", reportRoutes())
    .post("/sittings", postSitting)
    .post("/transactions", postTransaction)
    .post("/files/:file/imports", postImport)
    .route("/", jobRoutes())
    .route("/", accountRoutes(services))
    .route("/", studyRoutes(services))
    .route("/files/:file/records", recordRoutes())
    .notFound(({ req }) =>
      httpProblem(404, "not-found", `there is no route ${req.method} ${req.path}`, "See /api/openapi.json."),
    )
    .onError((error, context) => responseTo(error, context, services.log));
}
