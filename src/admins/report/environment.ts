// The file that REPORT_ENV names, whose settings hold for every report.

import { quote } from "../../values/index.ts";
import { fault } from "../desk.ts";
import type { Draft } from "./draft.ts";

/** They bear on Windows, or on ADMINS's own kind of workbook. */
const NEEDLESS = /^(progressbar|exceloptions|excel_browse)=/i;

/** It comes before the report's own statements, which may undo what it says. */
export async function readEnvironment({ desk, paper, options, characters }: Draft): Promise<void> {
  const named = desk.logicals.get("REPORT_ENV");
  if (!named) return;
  const path = desk.shelf.need(named, "file for REPORT_ENV called", []);
  for (const [at, line] of (await desk.shelf.linesOf(path)).entries()) {
    const [text, place] = [line.replace(/^\*.*|!.*|\s/g, ""), { path, line: at + 1 }];
    const [, sign, option] = /^option([-+])([0P,])$/i.exec(text) ?? [];
    const [, from, to] = /^dmap:0*([1-9]\d\d|[4-9]\d|3[2-9])=0*([1-9]\d\d|[4-9]\d|3[2-9])$/i.exec(text) ?? [];
    if (option) options[option.toUpperCase()] = sign === "+";
    else if (from) characters.set(String.fromCharCode(Number(from)), String.fromCharCode(Number(to)));
    else if (/^detailheading=packed$/i.test(text)) paper.isPacked = true;
    else if (NEEDLESS.test(text)) desk.note({ code: "bad-source", place, message: "this has no effect here" });
    else if (text)
      fault(
        place,
        `cannot read ${quote(line.trim())}`,
        "It takes option+ or option- with 0, P or a comma; dmap:091=198; and DetailHeading=Packed.",
      );
  }
}
