// Finds one report in a `.rep` file, and parts it into statements, each with the layout that belongs to it.

import { foldName, quote, refuse, suggest } from "../../values/index.ts";
import { type Desk, fault } from "../desk.ts";
import { type Line, preprocess, type Source, type Style } from "../source/preprocess.ts";
import { type Chosen, chosenFor, type Form, isAskedFor, isXml, unmarked } from "./forms.ts";

export interface Statement extends Line {
  /** In full, and in capitals. */
  readonly keyword: string;
  /** All that follows it. */
  readonly rest: string;
  /** The lines of a layout, or of a LINK paragraph. */
  readonly body?: readonly Line[];
}

export interface Outline extends Chosen {
  readonly name: string | undefined;
  /** The names of the reports that have been met, this one among them. */
  readonly names: readonly string[];
}

export interface Wanted {
  /** By its name, or its place in the file, from 0. It is the first by default. */
  readonly report?: string | number;
  /** Its lines that are marked `*!CSV!` or `*!XML!` take the place of its layouts and totals. */
  readonly form?: Form;
}

/** Each by the least of it that will do. */
const SHORT_FORMS = { CR: "CREATE", CO: "COMPUTE", EX: "EXECUTE", SEL: "SELECT", ORSEL: "ORSELECT", NREC: "NRECS" };
const END = /^ {0,4}END\s*(!.*)?$/i;

function statementOf(line: Line): Statement {
  const [, word, rest] = /^\s*(\S*)\s*(.*)$/s.exec(line.text) as string[];
  const written = word.toUpperCase();
  const [, whole = written] =
    Object.entries(SHORT_FORMS).find(([least, each]) => written.startsWith(least) && each.startsWith(written)) ?? [];
  return { ...line, keyword: whole === "COMPUTE" ? "CREATE" : whole, rest };
}

function hasLayout({ keyword, rest }: Statement): boolean {
  if (keyword === "SUMMARY") return !rest.startsWith("*");
  return keyword === "DETAIL" ? rest === "" : keyword === "HEADING" || keyword === "PREVIEW";
}

function isParagraph({ keyword, rest }: Statement): boolean {
  return /^(LINK|TABLE)/.test(keyword) && /^((NULL|MULTIPLE)\s+)*[^\s=]+$/i.test(rest);
}

/** The parameters of the other reports in the file are not asked for. */
export async function outlineOf(desk: Desk, source: Source, { report = 0, form }: Wanted): Promise<Outline> {
  const style: Style = {
    hasRemarks: true,
    isSkipping: report !== 0,
    unmarked: (text) => unmarked(text, form),
    passesOver: (line) => !isAskedFor(statementOf(line), form, style.isLayout),
  };
  const lines = preprocess(desk, source, style);
  const [statements, names]: [Statement[], string[]] = [[], []];
  let hasXml = false;
  /** In the other forms an XML line is still a remark, wherever it stands. */
  const next = async (): Promise<Line | undefined> => {
    for (;;) {
      const line: Line | undefined = (await lines.next()).value;
      if (!line || form === "xml" || !isXml(statementOf(line))) return line;
      hasXml ||= !style.isSkipping;
    }
  };
  const bodyOf = async (head: Statement, isLayout: boolean): Promise<Line[]> => {
    const body: Line[] = [];
    Object.assign(style, { hasRemarks: !isLayout, isLayout });
    for (let line = await next(); !line || !END.test(isLayout ? line.text : line.text.trim()); line = await next())
      if (!line) fault(head.place, `this ${head.keyword} has no END`, "END stands at the left margin.");
      else if (!isXml(statementOf(line))) body.push(line);
      else if (!style.isSkipping) statements.push(statementOf(line));
    Object.assign(style, { hasRemarks: true, isLayout: false });
    return body;
  };
  let found: string | undefined;
  for (let line = await next(); line; line = await next()) {
    while (/\s:$/.test(line.text)) {
      const more: Line = (await next()) ?? fault(line.place, "this line ends in a colon, and no other follows it");
      line = { ...line, text: line.text.slice(0, -1) + more.text.trimStart() };
    }
    const statement = statementOf(line);
    // These may stand above REPORT, and then begin no report of their own.
    if (names.length === 0 && isXml(statement)) {
      if (!style.isSkipping) statements.push(statement);
      continue;
    }
    if (statement.keyword === "REPORT" || names.length === 0) {
      const name = statement.keyword === "REPORT" ? statement.rest : "";
      const isWanted = typeof report === "number" ? report === names.length : foldName(report) === foldName(name);
      style.isSkipping = !isWanted || found !== undefined;
      if (!style.isSkipping) found = name;
      names.push(name);
      if (statement.keyword === "REPORT") continue;
    }
    const isLayout = hasLayout(statement);
    const body = isLayout || isParagraph(statement) ? await bodyOf(statement, isLayout) : undefined;
    if (!style.isSkipping) statements.push({ ...statement, body });
  }
  if (found === undefined && report !== 0)
    refuse(
      "not-found",
      `${source.path} has no report ${quote(`${report}`)}`,
      suggest(`${report}`, names.filter(Boolean)),
    );
  return { name: found || undefined, names, ...chosenFor(desk, form, statements, hasXml) };
}
