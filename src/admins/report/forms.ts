// One `.rep` may print its records in three forms: as drawn, as CSV and as XML. The lines for the last two are marked,
// as `*!CSV!` and `*!XML!`, so that in the other forms they are remarks.

import { type Desk, fault } from "../desk.ts";
import type { Statement } from "./outline.ts";
import { itemsIn } from "./xml.ts";

export type Form = "csv" | "xml";

export interface Chosen {
  readonly statements: readonly Statement[];
  /** The form has the statements DETAIL, TOTAL and SUMMARY in place of its XML lines, and these are the others. */
  readonly xmlSettings?: readonly Statement[];
  /** Why the report cannot be printed in this form, if it cannot. */
  readonly lacks?: readonly [reason: string, mend: string];
}

const PRINTING = ["HEADING", "DETAIL", "FORMAT", "DIRECT", "TOTAL", "PREVIEW", "SUMMARY", "SUPPRESS", "EJECT", "RESET"];
/** The statements that make and choose the records. */
const GATHERING = /^(FILE|LINK(LT|LE|GE|GT)?|TABLE|CREATE|EXECUTE|NRECS|SELECT|ORSELECT|KEY|SORT|RPV)$/;
const PAGING = /^(OUTPUT|LP|WIDTH|LENGTH|PAD|INDENT|PAGE|PRINT|SCALE|STYLE|DEF|LAYOUT|RECODE)$/;
const XML_KEYWORDS = ["XML", "XMLTOTAL", "XMLMORE", "XMLOPTIONS", "XMLSTYLESHEET"];

const CSV_MARK = /^\*!CSV!/i;

export function isCsv(text: string): boolean {
  return CSV_MARK.test(text);
}

export function unmarked(text: string, form: Form | undefined): string {
  return (form === "csv" ? text.replace(CSV_MARK, "") : text).replace(/^\*!(XML\w*)!/i, "$1 ");
}

export function isXml({ keyword, isMarked }: Statement): boolean {
  return Boolean(isMarked) && keyword.startsWith("XML");
}

/** Whether a line's parameters are asked for. A job answers them in order, so those of another form must not be. */
export function isAskedFor(statement: Statement, form: Form | undefined, isLayout = false): boolean {
  const { keyword } = statement;
  if (isXml(statement) || form !== "xml") return isXml(statement) === (form === "xml");
  return !isLayout && !PRINTING.includes(keyword) && !PAGING.test(keyword);
}

/** What is under a TOTAL goes with it. */
function forCsv(statements: readonly Statement[]): Statement[] {
  let isUnderPrinted = false;
  return statements.filter(({ keyword, isMarked }) => {
    if (keyword === "TOTAL") isUnderPrinted = !isMarked;
    return isMarked || !(isUnderPrinted || PRINTING.includes(keyword));
  });
}

/** A TOTAL stands for each XMLTOTAL, and a DETAIL or a SUMMARY holds the fields with their attributes. */
function forXml(desk: Desk, statements: readonly Statement[]): Chosen {
  const [kept, xmlSettings]: [Statement[], Statement[]] = [[], []];
  let [hasBegun, isUnderPrinted] = [false, false];
  const extend = (keyword: string, { rest }: Statement): boolean => {
    const at = kept.findLastIndex((each) => each.keyword === keyword);
    if (at >= 0) kept[at] = { ...kept[at], text: `${kept[at].text} ${rest}`, rest: `${kept[at].rest} ${rest}` };
    return at >= 0;
  };
  for (const statement of statements) {
    const { keyword, place } = statement;
    if (!isXml(statement)) {
      isUnderPrinted ||= keyword === "TOTAL";
      if (isUnderPrinted || !GATHERING.test(keyword)) continue;
      if (!hasBegun || keyword === "CREATE") kept.push(statement);
      else
        desk.note({
          code: "bad-source",
          place,
          message: `in XML this ${keyword} has no effect`,
          mend: "Move it above the first XML line.",
        });
      continue;
    }
    if (!XML_KEYWORDS.includes(keyword))
      fault(place, `there is no *!${keyword}!`, `Choose from ${XML_KEYWORDS.join(", ")}.`);
    if (keyword === "XMLOPTIONS" || keyword === "XMLSTYLESHEET") {
      xmlSettings.push(statement);
      continue;
    }
    [hasBegun, isUnderPrinted] = [true, false];
    if (keyword === "XMLTOTAL") kept.push({ ...statement, keyword: "SUMMARY" });
    else if (keyword === "XMLMORE") {
      if (!extend("SUMMARY", statement)) fault(place, "XMLMORE goes on with an XMLTOTAL, and none is above it");
    } else if (kept.some((each) => each.keyword === "SUMMARY"))
      desk.note({
        code: "bad-source",
        place,
        message: "after an XMLTOTAL, this line has no effect",
        mend: "Move it above.",
      });
    else if (!extend("DETAIL", statement)) kept.push({ ...statement, keyword: "DETAIL" });
  }
  if (!hasBegun)
    return {
      statements: [],
      lacks: ["has no XML lines", "List the fields of its records after *!XML!, or use another format."],
    };
  const totalled = kept.flatMap((each) =>
    each.keyword === "SUMMARY"
      ? [
          {
            ...each,
            keyword: "TOTAL",
            rest: itemsIn(each)
              .map(({ name }) => name)
              .join(" "),
          },
          each,
        ]
      : each,
  );
  return { statements: totalled, xmlSettings };
}

/** `hasXml` says whether XML lines have been left out of the statements. */
export function chosenFor(
  desk: Desk,
  form: Form | undefined,
  statements: readonly Statement[],
  hasXml: boolean,
): Chosen {
  if (form === "xml") return forXml(desk, statements);
  if (hasXml && !statements.some(({ keyword }) => PRINTING.includes(keyword)))
    return { statements: [], lacks: ["prints only XML", "Give --format xml, or in a job -XML."] };
  return { statements: statements.some(({ isMarked }) => isMarked) ? forCsv(statements) : statements };
}
