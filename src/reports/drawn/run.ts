import { type Host, Machine, type TableSource } from "../../procedures/index.ts";
import { DictumError, type Problem } from "../../values/index.ts";
import type { DrawnLine, DrawnPrintout } from "../printout.ts";
import { Feed } from "./feed.ts";
import type { DrawnReport } from "./model.ts";
import { Printer, type Printing } from "./printer.ts";
import type { Directing } from "./sections.ts";
import { columnsOf } from "./sheet.ts";
import { Steps } from "./steps.ts";
import { type Work, waitFor } from "./work.ts";
import { escapedForXml, XML_ENDING, xmlOpening } from "./xml.ts";

export interface DrawnRun extends Directing {
  readonly host: Host;
  readonly tables?: TableSource;
  readonly wantsCells?: boolean;
  readonly warn: (problem: Problem) => void;
}

const NONE_SELECTED = "ADM$NONE_SELECTED";

function* printAll({ paper, totals, xml }: DrawnReport, machine: Machine, feed: Feed, printer: Printer): Work {
  const { logicals } = machine.host;
  logicals.set(NONE_SELECTED, undefined);
  yield* feed.each(() => printer.take());
  if (printer.records > 0) return yield* printer.finish();
  if (yield* waitFor(machine.buffer.isEmpty())) return;
  logicals.set(NONE_SELECTED, "Y");
  if (!xml && !logicals.hasOption("o") && totals.some(({ summary }) => summary)) yield* printer.finish();
  else if (paper.forcesHeading) printer.printHeadingAlone();
}

function asLines(texts: readonly string[]): DrawnLine[] {
  return texts.map((text) => ({ role: "heading", text }));
}

/** In XML, the signs that make its markup are neither replaced nor put in. */
function withCharacters({ characters, xml }: DrawnReport, lines: DrawnLine[]): DrawnLine[] {
  if (characters.size === 0) return lines;
  const replaced = (text: string): string =>
    text.replace(xml ? /<[^>]*>|&[#\w]+;|./gs : /./gs, (written) => {
      const character = characters.get(written);
      return character === undefined ? written : xml ? escapedForXml(character) : character;
    });
  return lines.map((line) => ({
    ...line,
    text: replaced(line.text),
    cells: line.cells?.map((cell) =>
      cell.type.kind === "text" && cell.value ? { ...cell, value: replaced(`${cell.value}`) } : cell,
    ),
  }));
}

async function* linesOf(report: DrawnReport, run: DrawnRun, printing: Printing): AsyncGenerator<DrawnLine[]> {
  const machine = await Machine.start(report.program, run.host, run.tables);
  machine.setClock();
  for (const { condition, message, place } of report.checks)
    if (!condition || !machine.evaluator(condition)()) throw new DictumError({ code: "bad-value", place, message });
  const steps = await Promise.all(report.totals.map((total) => Steps.start(machine, total.steps)));
  const { logicals: own } = run.host;
  const logicals = Object.keys(report.options).length > 0 ? own.withOptions(report.options) : own;
  const printer = new Printer(
    report,
    { machine, logicals, scale: report.paper.scale, warn: run.warn },
    steps,
    printing,
  );
  const feed = new Feed(report, machine);
  const work = printAll(report, machine, feed, printer);
  try {
    if (report.xml) yield asLines(xmlOpening(report, report.xml, run.host));
    for (let turn = work.next(); ; ) {
      const outcome = turn.done ? undefined : (await Promise.allSettled([turn.value]))[0];
      const { lines } = printer.pager;
      printer.pager.lines = [];
      if (lines.length > 0) yield withCharacters(report, lines);
      if (!outcome) break;
      turn = outcome.status === "fulfilled" ? work.next(outcome.value) : work.throw(outcome.reason);
    }
    if (report.xml) yield asLines([XML_ENDING]);
    for (const warning of run.host.buffers.warnings.kept) run.warn(warning);
  } catch (error) {
    throw machine.placed(error, report.program.place);
  } finally {
    work.return();
    await feed.close();
  }
}

/** As far as anything is drawn, so that a narrow report is not set in small type. */
function widthOf({ heading, detail, totals, paper }: DrawnReport): number {
  const sections = [heading, detail, ...totals.flatMap(({ preview, summary }) => [preview, summary])];
  if (paper.isPadded || sections.some((section) => section?.kind === "csv")) return paper.width;
  return sections
    .flatMap((section) => (section?.kind === "drawing" ? section.pieces : []))
    .map(
      (piece) => piece.column + (piece.kind === "field" ? piece.width : piece.kind === "text" ? piece.text.length : 0),
    )
    .reduce((widest, end) => Math.max(widest, end), 1);
}

/** Its batches must be taken while the host's view is open. */
export function runDrawn(report: DrawnReport, run: DrawnRun): DrawnPrintout {
  const { title, paper, separator } = report;
  const columns = run.wantsCells ? columnsOf(report) : undefined;
  return {
    kind: "drawn",
    title,
    width: paper.indent + widthOf(report),
    length: paper.length,
    isContinuous: paper.isContinuous,
    isCsv: separator !== undefined,
    isXml: report.xml !== undefined,
    columns,
    batches: linesOf(report, run, { ...run, columns }),
  };
}
