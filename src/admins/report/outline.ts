// Finds one report in a `.rep` file, and parts it into statements, each with the layout that belongs to it.

import { foldName, quote, refuse, suggest } from "../../values/index.ts";
import { type Desk, fault } from "../desk.ts";
import { Continued } from "../source/continued.ts";
import { type Line, preprocess, type Source, type Style } from "../source/preprocess.ts";
import { type Chosen, chosenFor, type Form, isAskedFor, isCsv, isXml, unmarked } from "./forms.ts";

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

/** A report as it stands in its file, before the statements of its form are chosen. */
export interface Written extends Pick<Outline, "name" | "names"> {
  readonly form: Form | undefined;
  readonly statements: Statement[];
  /** XML lines have been left out of the statements. */
  hasXml: boolean;
  /** A line that is marked for CSV has been met, in it or just after it. */
  hasCsv: boolean;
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

function isXmlLine(line: Line): boolean {
  return line.isMarked === true && isXml(statementOf(line));
}

function hasLayout({ keyword, rest }: Statement): boolean {
  if (keyword === "SUMMARY") return !rest.startsWith("*");
  return keyword === "DETAIL" ? rest === "" : keyword === "HEADING" || keyword === "PREVIEW";
}

function isParagraph({ keyword, rest }: Statement): boolean {
  return /^(LINK|TABLE)/.test(keyword) && /^((NULL|MULTIPLE)\s+)*[^\s=]+$/i.test(rest);
}

/** The report that is named, or else all of them, in one pass. The parameters of any others are not asked for. */
export async function writtenIn(desk: Desk, source: Source, { report, form }: Wanted): Promise<Written[]> {
  const style: Style = {
    hasRemarks: true,
    isSkipping: report !== undefined && report !== 0,
    unmarked: (text) => {
      written.hasCsv ||= isCsv(text);
      return unmarked(text, form);
    },
    passesOver: (line) =>
      (form === "xml" || line.isMarked === true) && !isAskedFor(statementOf(line), form, style.isLayout),
  };
  const lines = preprocess(desk, source, style);
  const [found, names]: [Written[], string[]] = [[], []];
  const begun = (): Written => ({ name: undefined, names, form, statements: [], hasXml: false, hasCsv: false });
  let written = begun();
  /** In the other forms an XML line is still a remark, wherever it stands. */
  const next = async (): Promise<Line | undefined> => {
    for (;;) {
      const line: Line | undefined = (await lines.next()).value;
      if (!line || form === "xml" || !isXmlLine(line)) return line;
      written.hasXml ||= !style.isSkipping;
    }
  };
  const bodyOf = async (head: Statement, isLayout: boolean): Promise<Line[]> => {
    const body: Line[] = [];
    Object.assign(style, { hasRemarks: !isLayout, isLayout });
    for (let line = await next(); !line || !END.test(isLayout ? line.text : line.text.trim()); line = await next())
      if (!line) fault(head.place, `this ${head.keyword} has no END`, "END stands at the left margin.");
      else if (!isXmlLine(line)) body.push(line);
      else if (!style.isSkipping) written.statements.push(statementOf(line));
    Object.assign(style, { hasRemarks: true, isLayout: false });
    return body;
  };
  for (let line = await next(); line; line = await next()) {
    const continued = new Continued(line.text);
    while (continued.goesOn)
      continued.add(((await next()) ?? fault(line.place, "this line ends in a colon, and no other follows it")).text);
    const statement = statementOf({ ...line, text: continued.text });
    // These may stand above REPORT, and then begin no report of their own.
    if (names.length === 0 && isXml(statement)) {
      if (!style.isSkipping) written.statements.push(statement);
      continue;
    }
    if (statement.keyword === "REPORT" || names.length === 0) {
      const name = statement.keyword === "REPORT" ? statement.rest : "";
      const isWanted = typeof report === "string" ? foldName(report) === foldName(name) : report === names.length;
      style.isSkipping = report !== undefined && (!isWanted || found.length > 0);
      if (!style.isSkipping) {
        written = { ...(found.length > 0 ? begun() : written), name: name || undefined };
        found.push(written);
      }
      names.push(name);
      if (statement.keyword === "REPORT") continue;
    }
    const isLayout = hasLayout(statement);
    const body = isLayout || isParagraph(statement) ? await bodyOf(statement, isLayout) : undefined;
    if (!style.isSkipping) written.statements.push({ ...statement, body });
  }
  if (found.length === 0 && report !== 0 && report !== undefined)
    refuse(
      "not-found",
      `${source.path} has no report ${quote(`${report}`)}`,
      suggest(`${report}`, names.filter(Boolean)),
    );
  return found.length > 0 ? found : [written];
}

export function outlineFrom(desk: Desk, { name, names, form, statements, hasXml }: Written): Outline {
  return { name, names, ...chosenFor(desk, form, statements, hasXml) };
}

export async function outlineOf(desk: Desk, source: Source, { report = 0, form }: Wanted): Promise<Outline> {
  const [written] = await writtenIn(desk, source, { report, form });
  return outlineFrom(desk, written);
}
