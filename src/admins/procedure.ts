// A record maintenance procedure: `.rms`.

import {
  DATA_TYPE_MEND,
  type DataType,
  type Datum,
  dataTypeOf,
  Frame,
  misfitIn,
  type Program,
  readDatum,
  type TableUse,
} from "../procedures/index.ts";
import { counted, DictumError, foldName, LIMITS, Misfit, Named, type Place, quote } from "../values/index.ts";
import { type Desk, Faults, fault, OPEN, openFile } from "./desk.ts";
import { elementNamed, typeNamed } from "./expression/terms.ts";
import { joinContinued, type Line, linesIn, type Source, wordsOf } from "./source/preprocess.ts";
import { type Labels, labelOf, readParagraph } from "./statements.ts";

const DECLARATION = /^\s*([^\s/'"]+)\s*\/\s*([@\w$#\uFFFC]+)\s*(?:\(\s*([^\s)]*)\s*\))?(?:\s+(.*))?$/s;

const SCREEN_NUMBERS = "RJ$RJ SK$SK F$F B$OB S$SEL S$BL E$RR C$MULREC H$CODE G$TMO ADM$ENTER ADM$RECNO";
const SCREEN_TEXTS = "M$M B$B R$R C$C F$UNCKEY E$NDSCR H$NAME ADM$SUBSCR ADM$FOCUS ADM$SCRNAM ADM$TRONAM ADM$IDXNAME";

/** The kinds that reserved fields must be of, for the commands to read them. */
const RESERVED: Record<string, readonly DataType["kind"][]> = {
  ...Object.fromEntries(
    "W$W D$D Q$Q E$XIT BACKSPACE OUTRECS NX$EOF PROD$LINK I$I TICKS REP$SECLEN"
      .split(" ")
      .map((name) => [name, ["number"]]),
  ),
  ...Object.fromEntries("P$P OUTFILE S$S".split(" ").map((name) => [name, ["text"]])),
  ...Object.fromEntries(SCREEN_NUMBERS.split(" ").map((name) => [name, ["number"]])),
  ...Object.fromEntries(SCREEN_TEXTS.split(" ").map((name) => [name, ["text"]])),
  TODAY: ["date"],
  NOW: ["text", "time"],
};

interface Sections {
  readonly heading: Line[];
  readonly locals: Line[];
  readonly paragraphs: Line[][];
}

/** LOCAL and PROGRAM may take turns, as they do when an include declares its own fields. */
function sectionsOf(lines: readonly Line[]): Sections {
  const sections: Sections = { heading: [], locals: [], paragraphs: [] };
  let [section, isFresh] = ["heading", true];
  for (const line of lines) {
    const keyword = /^\s*(LOCAL|PROGRAM)$/i.exec(line.text)?.[1].toLowerCase();
    if (keyword) [section, isFresh] = [keyword, true];
    else if (section === "program") {
      if (isFresh || /^\S/.test(line.text)) sections.paragraphs.push([]);
      sections.paragraphs.at(-1)?.push(line);
      isFresh = false;
    } else
      (section === "heading" || /^TABLE\s+[^\s/]/i.test(line.text) ? sections.heading : sections.locals).push(line);
  }
  return sections;
}

/** An indented line that declares nothing holds more values for the array above it. */
function declarationsIn(lines: readonly Line[]): Line[] {
  const joined: Line[] = [];
  for (const line of joinContinued(lines)) {
    const last = joined.at(-1);
    const goesOn = last && /^\s/.test(line.text) && !/^\s*(ALIAS\s|[^\s/'"]+\s*\/\s*[@a-z])/i.test(line.text);
    if (goesOn) joined[joined.length - 1] = { ...last, text: last.text + line.text };
    else joined.push(line);
  }
  return joined;
}

export function initialValue(desk: Desk, type: DataType, text: string): Datum {
  const value = text.includes(OPEN)
    ? type.zero
    : readDatum(type, type.kind === "number" ? text.replace(/\/[A-Z]\d?$/i, "") : text, desk.logicals);
  const misfit = value instanceof Misfit ? value : misfitIn(type, value);
  return misfit ? fault(undefined, `${quote(text)} ${misfit.reason}`, misfit.mend) : (value as Datum);
}

/** A name that the commands give a meaning must have the type that they expect. */
export function checkReserved(frame: Frame, name: string, type: DataType, place: Place): void {
  if (RESERVED[name.toUpperCase()]?.includes(type.kind) === false)
    fault(place, `${name} is reserved, and must be a ${RESERVED[name.toUpperCase()].join(" or a ")}`);
  const ahead = /^NX\$/i.test(name) && !/EOF$/i.test(name) ? frame.named(name.slice(3)).type : type;
  if (ahead.kind !== type.kind || ahead.scale !== type.scale || ahead.shape !== type.shape)
    fault(place, `${name} must be ${ahead.spelling}, as ${name.slice(3)} is`);
}

function declareLocal(desk: Desk, frame: Frame, { text, place }: Line): void {
  const [, name, spelling, dimension, values = ""] =
    DECLARATION.exec(text) ??
    fault(
      place,
      `cannot read ${quote(text.trim())} as a local field`,
      "Write it like RATE/D2 2.75, or RATES/D2(5). Statements go under PROGRAM.",
    );
  const type =
    typeNamed(desk, spelling) ??
    fault(
      place,
      `${name}: there is no ${spelling.startsWith("@") ? "element" : "type"} ${quote(spelling)}`,
      spelling.startsWith("@") ? undefined : DATA_TYPE_MEND,
    );
  const size = dimension === undefined ? 1 : Number(dimension);
  if (!Number.isInteger(size) || size < 1 || size > LIMITS.array)
    fault(place, `an array has 1 to ${counted(LIMITS.array, "element")}, not ${quote(dimension)}`);
  checkReserved(frame, name, type, place);

  const words = wordsOf(values);
  const texts =
    size === 1 && words.length > 1 && type.kind !== "number" && !/['"]/.test(values) ? [values.trim()] : words;
  // It is declared even if its value is wrong, so that its uses are not faults too.
  const initial: Datum[] = [];
  frame.declare({ name, type, place, initial, look: elementNamed(desk, spelling), size: size > 1 ? size : undefined });
  if (texts.length > size) fault(place, `${name} is given ${counted(texts.length, "value")}, and has room for ${size}`);
  for (const each of texts) initial.push(initialValue(desk, type, each));
}

function declareAliases(frame: Frame, { text, place }: Line): void {
  for (const word of wordsOf(text).slice(1)) {
    const [, name, from = "1", to] =
      /^([^()]+)(?:\((\d+)(?::(\d+))?\))?$/.exec(word) ??
      fault(place, `cannot read ${quote(word)}`, "Write it like ALIAS ITEM, or ALIAS ITEM(26:30).");
    const array = frame.named(name);
    if (typeof array.size !== "number") fault(place, `${array.name} is not a local array, so it has no aliases`);
    const last = Number(to ?? array.size);
    if (Number(from) < 1 || last > array.size || Number(from) > last)
      fault(place, `${array.name} has the elements 1 to ${array.size}`);
    for (let element = Number(from); element <= last; element++) frame.alias(array, element);
  }
}

function declareTable(desk: Desk, frame: Frame, { text, place }: Line): TableUse {
  const [, spec = "", ...names] = wordsOf(text);
  const opened = openFile(desk, spec, place);
  const { fields, name: table } = opened.file;
  if (names.length > fields.length)
    fault(place, `${table} has ${counted(fields.length, "field")}, and is given ${names.length} names`);
  const arrays = fields.map((field, at) => {
    const name = names[at] ?? field.name;
    desk.use?.(field, place);
    if (frame.variables.get(name))
      fault(
        place,
        `${name} of ${table} is already a field here`,
        "Give the table's fields other names after its own, in their order.",
      );
    return frame.declare({ name, type: dataTypeOf(field), size: "table", place });
  });
  return { ...opened, arrays };
}

/** Throws with every fault in it. Nothing, if a parameter that is left open names its file. */
export async function readProcedure(desk: Desk, source: Source): Promise<Program | undefined> {
  const { heading, locals, paragraphs } = sectionsOf(await linesIn(desk, source));
  const [first = { text: "", place: { path: source.path, line: 1 } }, ...rest] = joinContinued(heading);
  const [keyword = "", spec, extra] = wordsOf(first.text);
  if (first.text.includes(OPEN)) return undefined;
  if (foldName(keyword) !== "file" || !spec || extra)
    fault(first.place, "a procedure begins with FILE and the name of its file");

  const faults = new Faults();
  const opened = faults.attempt(first, () => openFile(desk, spec, first.place));
  if (!opened) throw new DictumError(faults.problems);
  const frame = new Frame(opened.file);
  const tables = rest.map((line) =>
    faults.attempt(line, () =>
      /^\s*TABLE\s/i.test(line.text)
        ? declareTable(desk, frame, line)
        : fault(line.place, `expected TABLE, LOCAL or PROGRAM, not ${quote(line.text.trim())}`),
    ),
  );
  const before = frame.variables.size;
  const declarations = declarationsIn(locals);
  for (const line of declarations)
    faults.attempt(line, () =>
      /^\s*ALIAS\s/i.test(line.text) ? declareAliases(frame, line) : declareLocal(desk, frame, line),
    );
  // With a name undeclared, each use of it would seem a further fault.
  if (tables.includes(undefined) || frame.variables.size - before < declarations.length) {
    faults.throwIfAny();
    return undefined;
  }

  const labels = paragraphs.map(([line]) => labelOf(line));
  const named: Labels = new Named();
  for (const [at, name] of labels.entries()) if (name && !named.get(name)) named.add({ name, at });
  const read = paragraphs.map((lines, at) =>
    faults.attempt({ text: lines.map(({ text }) => text).join(), place: lines[0].place }, () => {
      const label = labels[at];
      if (label && named.get(label)?.at !== at) fault(lines[0].place, `the label ${label} is there twice`);
      return readParagraph(desk, frame, lines, named);
    }),
  );
  faults.throwIfAny();
  return {
    frame,
    index: opened.index,
    place: first.place,
    tables: tables as TableUse[],
    paragraphs: read.filter((paragraph) => paragraph !== undefined),
  };
}
