// A printout in each of its formats.

import { once } from "node:events";
import { extname } from "node:path";
import type { Writable } from "node:stream";
import type { PdfOptions } from "../formats/pdf/index.ts";
import type { Printout } from "../reports/index.ts";
import { writeText } from "../text/index.ts";
import { refuse } from "../values/index.ts";

export type Pieces = AsyncIterable<string | Uint8Array>;
export type PrintOptions = Pick<PdfOptions, "paper">;

type Printer = (printout: Printout, options: PdfOptions) => Pieces;

const PRINTERS = {
  text: async (): Promise<Printer> => (await import("../formats/report-text/index.ts")).writeReportText,
  csv: async (): Promise<Printer> => (await import("../formats/report-csv/index.ts")).writeReportCsv,
  html: async (): Promise<Printer> => (await import("../formats/html/index.ts")).writeHtml,
  pdf: async (): Promise<Printer> => (await import("../formats/pdf/index.ts")).writePdf,
  xlsx: async (): Promise<Printer> => (await import("../formats/xlsx/index.ts")).writeXlsx,
  xml: async (): Promise<Printer> => {
    const { writeReportText } = await import("../formats/report-text/index.ts");
    return (printout) =>
      printout.kind === "drawn" && printout.isXml
        ? writeReportText(printout)
        : refuse("bad-call", "only a .rep file that has XML lines can be written as XML", "Use another format.");
  },
};

export type ReportFormat = keyof typeof PRINTERS;
export const REPORT_FORMATS = Object.keys(PRINTERS) as ReportFormat[];

/** A report may draw XML in its own layouts, so that ending does not choose the format. */
export function reportFormatOf(path: string): ReportFormat | undefined {
  const ending = extname(path).slice(1).toLowerCase();
  if (ending === "xml") return undefined;
  return REPORT_FORMATS.find((format) => format === ({ txt: "text", lis: "text", htm: "html" }[ending] ?? ending));
}

/** Whether it is written from a drawn report's values, and not from its lines. */
export function hasCells(format: ReportFormat): boolean {
  return format === "csv" || format === "xlsx";
}

export async function printed(printout: Printout, format: ReportFormat, options: PdfOptions): Promise<Pieces> {
  return (await PRINTERS[format]())(printout, options);
}

/** A path is replaced only when all is written, and a stream is left open. */
export async function writePieces(to: string | Writable, pieces: Pieces): Promise<void> {
  if (typeof to === "string") return writeText(to, pieces);
  for await (const piece of pieces) if (!to.write(piece)) await once(to, "drain");
}
