import { type Context, Hono } from "hono";
import type { Report } from "../../application/index.ts";
import { REPORT_FORMATS, type ReportFormat } from "../../application/index.ts";
import type { ReportDeclaration } from "../../dictionary/index.ts";
import { LIMITS, quote } from "../../values/index.ts";
import { spool } from "../spool.ts";
import { asCallers, bodyOf, reject, type Signed } from "./request.ts";

export const MEDIA_TYPES: Record<ReportFormat, string> = {
  pdf: "application/pdf",
  xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
  csv: "text/csv; charset=utf-8",
  html: "text/html; charset=utf-8",
  text: "text/plain; charset=utf-8",
  xml: "application/xml",
};

/** A workbook's writer keeps every distinct text in memory, and a PDF's keeps something of every page. */
const MOST_ROWS: Partial<Record<ReportFormat, number>> = { xlsx: LIMITS.downloadRows, pdf: LIMITS.downloadRows };
const PARAMETER = "param.";

function formatIn({ req }: Context): ReportFormat | undefined {
  const asked = req.query("format");
  if (asked === undefined) return undefined;
  return (
    REPORT_FORMATS.find((format) => format === asked) ??
    reject(400, "bad-call", `a report has no format ${quote(asked)}`, `Choose from ${REPORT_FORMATS.join(", ")}.`)
  );
}

function queryIn({ req }: Context): unknown {
  try {
    return JSON.parse(req.query("query") ?? "");
  } catch {
    return reject(400, "bad-call", "query must be a report, as JSON", 'Write it like {"columns":["count()"]}.');
  }
}

/** With a format, a download. Otherwise its first rows. */
export async function reportResponse(context: Context, report: Report): Promise<Response> {
  const format = formatIn(context);
  if (!format) return context.json(await report.preview());
  return spool(async (path) => ({
    name: await report.writeWithin(MOST_ROWS[format], path, format),
    ending: format === "text" ? "txt" : format,
    type: MEDIA_TYPES[format],
  }));
}

async function answer(context: Context<Signed>, asked: string | ReportDeclaration): Promise<Response> {
  const params = Object.entries(context.req.query()).flatMap(([name, text]) =>
    name.startsWith(PARAMETER) ? [[name.slice(PARAMETER.length), text]] : [],
  );
  const { signal } = context.req.raw;
  const report = context.var.application.report(asked, { params: Object.fromEntries(params), signal });
  return reportResponse(context, report);
}

async function declared(json: unknown): Promise<ReportDeclaration> {
  return (await import("../../formats/yaml/index.ts")).reportFromJson(json);
}

export function reportRoutes(): Hono<Signed> {
  return new Hono<Signed>()
    .get("/printout", async (context) => answer(context, await declared(queryIn(context))).catch(asCallers))
    .get("/reports", async (context) => context.json({ reports: await context.var.application.reports() }))
    .get("/reports/:name", (context) => answer(context, context.req.param("name")))
    .put("/reports/:name", async (context) => {
      const query = await declared(await bodyOf(context));
      const name = await context.var.application.saveReport(context.req.param("name"), query).catch(asCallers);
      return context.json({ name });
    })
    .delete("/reports/:name", async (context) => {
      await context.var.application.deleteReport(context.req.param("name"));
      return context.body(null, 204);
    });
}
