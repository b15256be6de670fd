// A report: `.rep`.

import { posix } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { DrawnReport } from "../../reports/index.ts";
import { DictumError, describeProblem, LIMITS, quote, refuse, suggest } from "../../values/index.ts";
import { programNamed } from "../commands/operands.ts";
import type { Workshop } from "../commands/workshop.ts";
import { Faults, fault, OPEN, placedAt } from "../desk.ts";
import type { Source } from "../source/preprocess.ts";
import { declareCodeTexts } from "./code-texts.ts";
import { descriptionsFor } from "./descriptions.ts";
import { type Destination, Draft } from "./draft.ts";
import { readEnvironment } from "./environment.ts";
import { LINKS } from "./links.ts";
import { OPTIONS, oneOf, type Reader } from "./options.ts";
import { checkSortable, ORDERING } from "./order.ts";
import {
  type Outline,
  outlineFrom,
  outlineOf,
  type Statement,
  type Wanted,
  type Written,
  writtenIn,
} from "./outline.ts";
import { declareCreated, declareInternal, PROCESSING } from "./processing.ts";
import { isAutomatic, queuesOf, sectionsOf } from "./sections.ts";
import { TOTALLING } from "./totals.ts";
import { readVerification } from "./verification.ts";
import { asXml, stylesheetOf } from "./xml.ts";

/** All that reading a report needs. It reads data only for the descriptions that ADM$FORMAT names. */
export type ReportDesk = Omit<Workshop, "transact" | "print" | "publish" | "parameters" | "isStep" | "refresh">;

export interface ReadReport extends DrawnReport {
  readonly destination: Destination | undefined;
}

function section(name: "heading" | "detail"): Reader {
  return (draft, statement) => {
    if (draft[name]) fault(undefined, `a report has only one ${statement.keyword}`);
    if (name === "heading") oneOf("HEADING", statement.rest, [""]);
    else draft.aboveTotals("DETAIL");
    draft[name] = statement;
  };
}

const READERS: Readonly<Record<string, Reader>> = {
  ...OPTIONS,
  ...PROCESSING,
  ...LINKS,
  ...ORDERING,
  ...TOTALLING,
  HEADING: section("heading"),
  DETAIL: section("detail"),
  FILE: () => fault(undefined, "a report has only one FILE", "To begin another report, put REPORT and its name above."),
};

/** The statements after one of these rest on it, so if it is at fault or undecided, nothing can be said of them. */
function isFoundation({ keyword }: Statement): boolean {
  return (
    Object.hasOwn(LINKS, keyword) ||
    ["SORT", "TOTAL", "RPV", "WIDTH", "PAD"].includes(keyword) ||
    keyword.includes(OPEN)
  );
}

/** Says whether it came to the end. */
async function readStatements(
  draft: Draft,
  faults: Faults,
  statements: readonly Statement[],
  source: Source,
): Promise<boolean> {
  const attempt = async (statement: Statement, work: () => unknown): Promise<boolean> => {
    draft.place = statement.place;
    const text = [statement, ...(statement.body ?? [])].map((line) => line.text).join();
    try {
      await work();
      return !text.includes(OPEN);
    } catch (error) {
      faults.attempt({ text, place: statement.place }, () => {
        throw error;
      });
      return false;
    }
  };
  for (const [at, statement] of statements.entries()) {
    const { keyword } = statement;
    if (at === 0 || statements[at - 1].keyword === "TOTAL") {
      let end = at;
      while (end < statements.length && statements[end].keyword !== "TOTAL") end++;
      for (const created of statements.slice(at, end).filter((each) => each.keyword === "CREATE")) {
        const head = { ...created, text: /^\s*\S*\s*\S*/.exec(created.text)?.[0] ?? "" };
        if (!(await attempt(head, () => declareCreated(draft, created)))) return false;
      }
      if (at === 0) declareInternal(draft);
    }
    const isSound = await attempt(statement, () => {
      if (keyword === "RPV") return readVerification(draft, source.parameters, statement, statements[at + 1]);
      if (Object.hasOwn(READERS, keyword)) return READERS[keyword](draft, statement);
      return fault(
        undefined,
        `there is no statement ${quote(keyword)} in a report`,
        suggest(keyword, Object.keys(READERS)),
      );
    });
    if (!isSound && isFoundation(statement)) return false;
  }
  return true;
}

async function reportOf(
  desk: ReportDesk,
  source: Source,
  { name, statements, xmlSettings, lacks }: Outline,
): Promise<ReadReport | undefined> {
  if (lacks) refuse("bad-call", `${source.path} ${lacks[0]}`, lacks[1]);
  const at = statements.findIndex(({ keyword }) => keyword !== "DEF");
  const first = statements.at(at);
  if (first?.text.includes(OPEN)) return undefined;
  if (first?.keyword !== "FILE" || !/^\S+$/.test(first.rest))
    fault(first?.place ?? { path: source.path, line: 1 }, "a report begins with FILE and the name of its file");
  const { shelf, logicals, dictionary, compiled } = desk;
  const { parameters } = source;
  const program = await programNamed(
    {
      shelf,
      logicals,
      dictionary,
      compiled,
      parameters,
      note: (problem) => desk.note(problem),
      use: (used, place) => desk.use?.(used, place ?? first.place),
    },
    first.rest,
  ).catch((error: unknown) => Promise.reject(placedAt(first.place, error)));
  const [draft, faults] = [new Draft(desk, program, first.place), new Faults()];
  await readEnvironment(draft, desk.warn);
  declareCodeTexts(draft, statements);
  const isWhole = await readStatements(draft, faults, statements.toSpliced(at, 1), source);
  const main = program.frame.file?.name ?? "";
  const stylesheet = xmlSettings && (await stylesheetOf(draft, xmlSettings, parameters));
  const describe = isWhole && !xmlSettings && isAutomatic(draft) ? await descriptionsFor(desk, main) : () => undefined;
  const warn = (message: string): void => {
    const problem = { code: "bad-source", place: draft.place, message } as const;
    desk.note(problem);
    desk.warn(describeProblem(problem));
  };
  const isOpen = [draft.detail, ...draft.paragraphs.map(({ summary }) => summary)].some((each) =>
    each?.text.includes(OPEN),
  );
  const printed =
    isWhole &&
    faults.attempt({ text: isOpen ? OPEN : "", place: draft.detail?.place ?? first.place }, () => {
      checkSortable(draft);
      const sections = xmlSettings ? asXml(draft, xmlSettings, stylesheet) : sectionsOf(draft, faults, describe, warn);
      return { ...sections, queues: queuesOf(draft) };
    });
  if (faults.problems.length > 0) throw new DictumError(faults.problems);
  if (!printed) return undefined;
  const { checks, ranges = [{}], limit, sorting, steps, paper, destination, options, characters } = draft;
  return {
    ...printed,
    title: name ?? posix.parse(source.path).name,
    program,
    named: draft.finish(),
    totals: draft.paragraphs.map(({ total }) => total),
    ...{ checks, ranges, limit, sorting, steps, paper, destination, options, characters },
  };
}

/** Throws with every fault in it. Nothing, if it depends on a parameter that is left open. */
export async function readReport(
  desk: ReportDesk,
  source: Source,
  wanted: Wanted = {},
): Promise<ReadReport | undefined> {
  return reportOf(desk, source, await outlineOf(desk, source, wanted));
}

/** The names of the reports in a file. The first may have none. */
export async function reportsIn(desk: ReportDesk, source: Source): Promise<readonly string[]> {
  return (await outlineOf(desk, source, {})).names;
}

/** Each report in the file, and in each of its forms. */
export async function checkReports(desk: ReportDesk, source: Source): Promise<void> {
  const faults = new Faults();
  const gather = (error: unknown): void => {
    if (!(error instanceof DictumError)) throw error;
    faults.problems.push(...error.problems);
  };
  const check = async (written: Written): Promise<void> => {
    const outline = outlineFrom(desk, written);
    if (!outline.lacks) await reportOf(desk, source, outline);
  };
  const drawn = await writtenIn(desk, source, {});
  const csv = drawn.some(({ hasCsv }) => hasCsv) ? await writtenIn(desk, source, { form: "csv" }).catch(gather) : [];
  const xml = drawn.some(({ hasXml }) => hasXml) ? await writtenIn(desk, source, { form: "xml" }).catch(gather) : [];
  for (const [at, first] of drawn.entries()) {
    // A report that has no lines for CSV is the same in that form.
    const differs = !isDeepStrictEqual(csv?.[at]?.statements, first.statements);
    for (const written of [first, differs && csv?.[at], xml?.[at]])
      if (written && faults.problems.length < LIMITS.faults) await check(written).catch(gather);
  }
  faults.throwIfAny();
}
