// IE: delimited text and CSV, in and out.

import type { Expression, Row } from "../../expression/index.ts";
import {
  type DataType,
  type Datum,
  datumOf,
  type Host,
  isZero,
  Machine,
  type Program,
  pathToWrite,
  plainProgram,
  plainText,
  showDatum,
  withoutHats,
} from "../../procedures/index.ts";
import { writeText } from "../../text/index.ts";
import {
  counted,
  DictumError,
  describeProblem,
  foldName,
  identityOf,
  localNow,
  type Problem,
  ProblemList,
  quote,
  refuse,
  suggest,
} from "../../values/index.ts";
import { longestIn } from "../code-texts.ts";
import { listFields } from "../commands/operands.ts";
import type { Command, Workshop } from "../commands/workshop.ts";
import { fault, openFile } from "../desk.ts";
import { readSelect } from "../expression/read.ts";
import { type Delimited, type Delimiters, delimitedIn } from "./delimited.ts";
import { rowsOf } from "./facquir.ts";
import { characters, fieldsIn, type IeCall, type IeField, readIeCall, translationIn } from "./ie-call.ts";
import { Intake } from "./intake.ts";

interface Exchange extends IeCall {
  readonly program: Program;
  readonly fields: readonly IeField[];
  readonly delimiters: Delimiters;
  readonly select: Expression | undefined;
  translate(text: string): string;
}

const NUMBER_WIDTHS: Readonly<Record<string, number>> = { I: 7, L: 15, D: 30, F: 36 };
const [TIME_WIDTH, LONGEST_DATE, MOST_ERRORS] = [11, "2000-09-27", 100];

function widthOf(type: DataType, { logicals }: Host): number {
  if (type.kind === "number") return NUMBER_WIDTHS[type.family] + type.scale;
  if (type.kind === "date") return showDatum(type, LONGEST_DATE, logicals).length;
  if (type.kind === "time") return TIME_WIDTH;
  return type.family === "A" ? type.length + (type.length % 2) : Number.isFinite(type.length) ? type.length : 0;
}

/** What writes one field of each record. */
function showing(
  { variable: { type, slot, name }, texts, size, lines, hasNoReturns }: IeField,
  { qualifiers, translate }: Exchange,
  host: Host,
): [heading: (text: string) => string, value: (row: Row) => string] {
  const [isCsv, isNumber] = [qualifiers.has("CSV"), type.kind === "number" && !texts];

  const width = size ?? (texts ? longestIn(texts) : widthOf(type, host));
  const hardReturn = hasNoReturns ? " " : String.fromCharCode(Number(host.logicals.get("ADM_HARD_CR")) || 32);
  const textOf = (datum: Datum): string => {
    if (isNumber && qualifiers.has("NONULL") && isZero(type, datum)) return "";
    if (type.kind !== "text") return isNumber && isCsv ? plainText(type, datum) : showDatum(type, datum, host.logicals);
    return type.family === "A"
      ? translate(withoutHats(type, `${datum}`))
      : `${datum}`.split(/\r?\n/).slice(0, lines).join(hardReturn);
  };
  const laid = (text: string): string =>
    isCsv || qualifiers.has("NOPAD") ? text.trim() : isNumber ? text.padStart(width) : text.padEnd(width);
  const quoted = (text: string): string => (isCsv ? `"${text.replaceAll('"', '""')}"` : text);
  return [
    (heading) => quoted(laid(heading)),
    (row) => {
      const text = texts ? (texts.get(identityOf([row[slot]]))?.label ?? "") : textOf(datumOf(type, row[slot]));
      if (isNumber && size && text.trim().length > size)
        refuse("bad-value", `${name} is ${text.trim()}, too wide for its size of ${size}`);
      return isNumber ? laid(text.trim()) : quoted(laid(text.slice(0, size)));
    },
  ];
}

async function* created(exchange: Exchange, host: Host): AsyncGenerator<string[]> {
  const {
    program,
    fields,
    delimiters: { begin, delimiter, ending },
    select,
    qualifiers,
  } = exchange;
  const machine = await Machine.start(program, host);
  const [selects, shows] = [select && machine.evaluator(select), fields.map((field) => showing(field, exchange, host))];
  const isSelected = (row: Row): boolean => {
    machine.loadValues(row);
    return selects?.() !== false;
  };
  if (qualifiers.has("HEADER"))
    yield [begin + shows.map(([show], at) => show(fields[at].heading)).join(delimiter) + ending];
  for await (const rows of rowsOf(program, host))
    yield rows.filter(isSelected).map((row) => begin + shows.map(([, show]) => show(row)).join(delimiter) + ending);
}

async function create(workshop: Workshop, exchange: Exchange, host: Host): Promise<void> {
  const [path, lineEnd] = [exchange.qualifiers.get("CREATE"), exchange.qualifiers.has("NOCRLF") ? "" : "\r\n"];
  async function* pieces(): AsyncGenerator<string> {
    for await (const lines of created(exchange, host)) yield lines.map((line) => line + lineEnd).join("");
  }
  if (path) return writeText(pathToWrite(host, path), pieces());
  for await (const lines of created(exchange, host)) for (const line of lines) workshop.print(line);
}

/** For each field that is filled, its column or its constant. */
function columnsOf(
  { fields, qualifiers, program }: Exchange,
  { cells, line }: Delimited,
  path: string,
): [IeField, number | undefined][] {
  const headings = cells.map((cell) => foldName(cell.trim()));
  const stranger = qualifiers.has("FIELDS")
    ? undefined
    : cells.find((_, at) => headings[at] && !fields.some(({ heading }) => foldName(heading) === headings[at]));
  if (stranger)
    fault(
      { path, line },
      `${program.frame.file?.name} has no field ${quote(stranger)}`,
      suggest(
        stranger,
        fields.map(({ heading }) => heading),
      ),
    );
  return fields.flatMap((field): [IeField, number | undefined][] => {
    const at = headings.indexOf(foldName(field.heading));
    if (field.constant !== undefined) return [[field, undefined]];
    if (at < 0 && qualifiers.has("FIELDS"))
      fault({ path, line }, `there is no column ${quote(field.heading)}`, suggest(field.heading, cells));
    return at < 0 || field.variable.field?.computed ? [] : [[field, at]];
  });
}

/** Fills the machine's record, and gives what is wrong with the row. */
function enter(
  machine: Machine,
  columns: readonly [IeField, number | undefined][],
  cells: readonly string[],
  translate: Exchange["translate"],
): [Problem, number][] {
  machine.load(undefined);
  return columns.flatMap(([{ variable, constant = "" }, at]): [Problem, number][] => {
    const [cell, text] = [machine.cell(variable), (at === undefined ? constant : cells[at]).trim()];
    const [day, time] = at === undefined ? localNow().split("T") : [];
    try {
      if (at === undefined && /^~(today|now)~$/i.test(text)) cell.set(/today/i.test(text) ? day : time.slice(0, 8));
      else cell.enter(variable.type.family === "A" ? translate(text) : text);
      return [];
    } catch (error) {
      if (!(error instanceof DictumError)) throw error;
      return [[error.problems[0], (at ?? -1) + 1]];
    }
  });
}

async function acquire(workshop: Workshop, exchange: Exchange, host: Host, path: string): Promise<number> {
  const { program, qualifiers, delimiters, select, translate } = exchange;
  const intake = await Intake.start(program, host);
  const [{ machine }, errorLog] = [intake, qualifiers.get("ERRLOG")];
  const [selects, most] = [select && machine.evaluator(select), Number(qualifiers.get("ERRMAX")) || MOST_ERRORS];
  const [faults, log] = [new ProblemList(), [] as string[]];
  let header: { width: number; columns: ReturnType<typeof columnsOf> } | undefined;
  for await (const record of delimitedIn(intake.source(path), delimiters)) {
    const [{ cells, line, source }, place] = [record, { path, line: record.line }];
    if (!header) {
      header = {
        width: cells.findLastIndex((cell) => cell.trim() !== "") + 1,
        columns: columnsOf(exchange, record, path),
      };
      continue;
    }
    const isShapely = cells.length >= header.width && cells.slice(header.width).every((cell) => cell.trim() === "");
    const misshapen: Problem = {
      code: "bad-input",
      message: `it has ${counted(cells.length, "field")}, and the first record names ${header.width}`,
    };
    const problems = isShapely
      ? enter(machine, header.columns, cells, translate)
      : [[misshapen, cells.length] as const];
    for (const [problem] of problems) faults.add({ ...problem, place });
    const reasons = problems.map(([problem, at]) => `field ${at}: ${describeProblem(problem)}`);
    if (problems.length > 0 && log.push(`${source}\nrecord ${line}: ${reasons.join(" ")}\n`) >= most) break;
    if (problems.length === 0 && selects?.() !== false) await intake.add(machine.given(), place);
  }
  if (errorLog) await writeText(pathToWrite(host, errorLog), log.join(""));
  if (!errorLog || log.length >= most) faults.throwIfAny();
  if (log.length > 0) workshop.warn(`${counted(log.length, "record")} refused, and written to ${errorLog}.`);
  return intake.records;
}

export const IE: Command = {
  async plan(workshop, { operands }) {
    const call = await readIeCall(workshop, operands);
    const { qualifiers } = call;
    const program = plainProgram(openFile(workshop, call.file));
    if (qualifiers.has("LIST")) return async () => workshop.print(listFields(program));
    const [from, where, hasQuotes] = [qualifiers.get("ACQUIRE"), qualifiers.get("SELECT"), qualifiers.has("CSV")];
    const [begin, delimiter, ending] = ["BEGIN", "DELIMITER", "ENDING"].map((name) => characters(qualifiers.get(name)));
    if (from && !delimiter && !hasQuotes) refuse("bad-source", "ACQUIRE needs CSV or DELIMIT");
    if (from && delimiter && delimiter === ending) refuse("bad-source", "DELIMIT and ENDING must differ");
    if (qualifiers.has("NOBIN"))
      workshop.note({ code: "bad-source", message: "NOBIN has no effect, since text is kept as it is" });
    if (
      from &&
      workshop.shelf.find("patterns.tbl", []) &&
      program.frame.bySlot.some(({ type }) => type.family === "TI")
    )
      refuse("bad-source", "PATTERNS.TBL is not supported", "Take it away, and change the text with a procedure.");
    const exchange: Exchange = {
      ...call,
      program,
      fields: fieldsIn(workshop, program.frame, call),
      delimiters: { begin, delimiter: delimiter || (hasQuotes ? "," : ""), ending, hasQuotes },
      select: where === undefined ? undefined : readSelect(workshop, program.frame, where),
      translate: await translationIn(workshop, call),
    };
    if (!from) return () => workshop.read((host) => create(workshop, exchange, host));
    return () =>
      workshop.transact([
        async ({ host }) => ({ records: await acquire(workshop, exchange, host, from), endsJob: false }),
      ]);
  },
};
