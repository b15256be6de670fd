import { type Printout, sheetRowsOf } from "../../reports/index.ts";
import { isText } from "../../values/index.ts";
import { cellText } from "../csv/index.ts";

/** A spreadsheet would run such a text as a formula. */
const FORMULA = /^[\t\r]|^\s*[=+\-@]/;

/** For spreadsheets, where `writeCsv` is for programs. */
export async function* writeReportCsv(printout: Printout): AsyncGenerator<string> {
  if (printout.kind === "drawn" && printout.isCsv) {
    for await (const lines of printout.batches) yield lines.map(({ text }) => `${text}\n`).join("");
    return;
  }
  for await (const rows of sheetRowsOf(printout)) {
    let text = "";
    for (const { values, looks } of rows) {
      for (let at = 0; at < values.length; at++) {
        const [value, { type }] = [values[at], looks[at]];
        if (at > 0) text += ",";
        if (value !== null)
          text +=
            isText(type) || type.kind === "blob"
              ? cellText(type.format(value).replace(FORMULA, "'$&"))
              : type.format(value);
      }
      text += "\n";
    }
    yield text;
  }
}
