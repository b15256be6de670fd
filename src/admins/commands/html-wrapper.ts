// -HTMLn: a report's lines inside the page that ADM_HTML_STYLEn names.

import { type DrawnLine, type DrawnPrintout, escapedForXml } from "../../reports/index.ts";
import { refuse } from "../../values/index.ts";
import { type Desk, fault } from "../desk.ts";

const OUTPUT = /^\s*<!--REPORT_OUTPUT-->\s*$/i;
const PAGE_BREAK = /^\s*<!--REPORT_PAGEBREAK (.*)-->\s*$/i;

export type Wrapper = (printout: DrawnPrintout) => DrawnPrintout;

export async function wrapperNumbered({ shelf, logicals }: Desk, number: string): Promise<Wrapper> {
  const name = `ADM_HTML_STYLE${number}`;
  const named =
    logicals.get(name) ?? refuse("required", `-HTML${number} needs the logical name ${name}`, "Assign it with AdmLcr.");
  const path = shelf.need(named, "page", []);
  const page = (await shelf.linesOf(path)).join("\n").trimEnd().split("\n");
  const at = page.findIndex((line) => OUTPUT.test(line));
  if (at < 0) fault({ path }, "it has no line <!--REPORT_OUTPUT-->", "Put one where the report is to go.");
  const pageBreak = page.map((line) => PAGE_BREAK.exec(line)?.[1]).find(Boolean) ?? "";
  const asLines = (texts: readonly string[]): DrawnLine[] =>
    texts.filter((text) => !PAGE_BREAK.test(text)).map((text) => ({ role: "heading", text }));
  async function* wrapped({ batches }: DrawnPrintout): AsyncGenerator<DrawnLine[]> {
    yield asLines(page.slice(0, at));
    for await (const lines of batches)
      yield lines.map(({ role, text, startsPage }) => ({
        role,
        text: (startsPage ? pageBreak : "") + escapedForXml(text),
      }));
    yield asLines(page.slice(at + 1));
  }
  return (printout) => ({ ...printout, batches: wrapped(printout) });
}
