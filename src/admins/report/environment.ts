// The file that REPORT_ENV names, whose settings hold for every report.

import { describeProblem, type Place, quote } from "../../values/index.ts";
import type { Draft } from "./draft.ts";

/** They bear on Windows, or on ADMINS's own kind of workbook. */
const NEEDLESS = /^(progressbar|exceloptions|excel_browse)=/i;
const DMAP = /^dmap:(\d{1,3})=(\d{1,3})$/i;

/** It comes before the report's own statements, which may undo what it says. A fault in it stops no report. */
export async function readEnvironment(
  { desk, paper, options, characters }: Draft,
  warn: (message: string) => void,
): Promise<void> {
  const object = (place: Place | undefined, message: string, mend: string): void => {
    const problem = { code: "bad-source", place, message, mend } as const;
    desk.note(problem);
    warn(describeProblem(problem));
  };
  const named = desk.logicals.get("REPORT_ENV");
  if (!named) return;
  const path = desk.shelf.find(named, []);
  if (!path)
    return object(
      undefined,
      `REPORT_ENV names ${quote(named)}, which is not there`,
      "Put it in the application's folder.",
    );
  for (const [at, line] of (await desk.shelf.linesOf(path)).entries()) {
    const [text, place] = [line.replace(/^\*.*|!.*|\s/g, ""), { path, line: at + 1 }];
    const [, sign, option] = /^option([-+])([0P,])$/i.exec(text) ?? [];
    const [from, to] = (DMAP.exec(text)?.slice(1) ?? []).map((code) => String.fromCharCode(Number(code)));
    if (option) options[option.toUpperCase()] = sign === "+";
    else if (from && !/\p{Cc}/u.test(to)) characters.set(from, to);
    else if (/^detailheading=packed$/i.test(text)) paper.isPacked = true;
    else if (NEEDLESS.test(text)) desk.note({ code: "bad-source", place, message: "this has no effect here" });
    else if (text)
      object(
        place,
        `cannot read ${quote(line.trim())}, so it has no effect`,
        "The file takes option+ or option- with 0, P or a comma; dmap:091=198; and DetailHeading=Packed.",
      );
  }
}
