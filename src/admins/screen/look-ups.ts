// A look-up window: on a file, on a field's codes, or on the procedure's arrays.

import { matchUp, type Pair, pairUp } from "../../batch/index.ts";
import { type Field, type FileDefinition, fieldsOf } from "../../dictionary/index.ts";
import { ANY_TEXT, Frame, type Program, plainProgram } from "../../procedures/index.ts";
import type { Derived, Link, LookUp, LookUpButton, ScreenField } from "../../sittings/index.ts";
import { counted, quote, suggest } from "../../values/index.ts";
import { codeFileOf } from "../code-texts.ts";
import { keyPairs } from "../commands/linking.ts";
import { indexOf } from "../commands/operands.ts";
import { fault, openFile } from "../desk.ts";
import { type Line, wordsOf } from "../source/preprocess.ts";
import { readActions } from "./buttons.ts";
import { declareCodeTexts } from "./code-texts.ts";
import type { Draft } from "./draft.ts";
import { columnsIn, depthOf, summaryIn } from "./look-up-totals.ts";
import { type Statement, statementOf } from "./outline.ts";

type Window = { -readonly [Part in keyof LookUp]: LookUp[Part] } & {
  links: Link[];
  derived: Derived[];
  borrowed: Pair[];
  transfers: Pair[];
  buttons: LookUpButton[];
};

function windowOn(program: Program, title: string): Window {
  return {
    title,
    program,
    arrays: [],
    span: [],
    borrowed: [],
    links: [],
    derived: [],
    start: [],
    columns: [],
    transfers: [],
    buttons: [],
  };
}

function withoutFile(): Program {
  return { frame: new Frame(), index: undefined, tables: [], paragraphs: [], place: undefined };
}

function codesWindow({ variable, label }: ScreenField, codes: Field): Window {
  const program = withoutFile();
  const code = program.frame.declare({ name: "{D}CODE", type: variable.type });
  const description = program.frame.declare({ name: "{D}DESCR", type: ANY_TEXT });
  program.frame.declare({ name: "{D}UAC", type: ANY_TEXT });
  const columns = [
    { variable: code, heading: "Code", tally: "FI" },
    { variable: description, heading: "Meaning", tally: "FI" },
  ] as const;
  return { ...windowOn(program, label), codes, columns, returns: code };
}

/** What the dictionary knows of a field: its codes, or the file that it refers to. */
function automaticWindow({ desk }: Draft, field: ScreenField): Window | undefined {
  if (field.look?.codes) return codesWindow(field, field.look);
  const target = field.look && codeFileOf(desk.dictionary, field.look);
  if (!target) return undefined;
  const program = plainProgram({ file: target, index: target.key });
  const columns = [...new Set([...fieldsOf(target.key), ...target.caption])].map(({ slot, label }) => ({
    variable: program.frame.bySlot[slot],
    heading: label,
    tally: "FI" as const,
  }));
  for (const [at, name] of ["{D}CODE", "{D}DESCR"].slice(0, columns.length).entries())
    program.frame.variables.add({ ...columns[at].variable, name });
  return { ...windowOn(program, target.label), columns, returns: columns[0].variable };
}

export function automaticLookUps(draft: Draft, field: ScreenField): LookUp[] {
  return [automaticWindow(draft, field) ?? []].flat();
}

function arraysWindow(draft: Draft, field: ScreenField, words: readonly string[]): Window {
  const program = withoutFile();
  const arrays = words.map((word) => {
    const [, name, spelling] =
      /^([^/]+)\/([^(]+)\(\d+\)$/.exec(word) ??
      fault(undefined, `cannot read ${quote(word)} as an array`, "Write it like NAMES/A20(50).");
    const array = draft.frame.variables.get(name);
    if (!array?.size) fault(undefined, `the screen's procedure has no array ${quote(name)}`);
    return matchUp(array, program.frame.declare({ name, type: draft.typeOf(spelling) }), "same", draft.desk.logicals);
  });
  return { ...windowOn(program, field.label), arrays };
}

function openWindow(draft: Draft, field: ScreenField, { keyword, rest }: Statement): Window {
  const words = wordsOf(rest);
  if (keyword === "%LOOKUP_ARRAYS") return arraysWindow(draft, field, words);
  if (words.length !== 1) fault(undefined, "%LOOKUP takes a file, or ADD", "The rest goes on indented lines under it.");
  if (words[0].toUpperCase() === "ADD")
    return automaticWindow(draft, field) ?? fault(undefined, `${field.variable.name} has no codes to look up`);
  const opened = openFile(draft.desk, words[0]);
  return windowOn(plainProgram(opened), opened.file.label);
}

function readLink(draft: Draft, { program: { frame }, links }: Window, text: string): void {
  const [, prefix, spec, keys] =
    /^=(\S+)\s+(\S+)\s+KEYS?\s+(?:(?:IS|ARE)\s+)?(.+)$/i.exec(text) ??
    fault(undefined, "cannot read this LINK", "Write it like LINK =V_ VENDOR.MAS KEY IS VENDOR.");
  const other = plainProgram(openFile(draft.desk, spec));
  const pairs = keyPairs(
    draft.desk,
    wordsOf(keys).map((name) => draft.named(name, frame)),
    other,
  );
  const fields = other.frame.bySlot.map((from) => {
    const to = frame.declare({ name: prefix + from.name, type: from.type });
    draft.looks.set(to, from.field as Field);
    return matchUp(from, to, "same", draft.desk.logicals);
  });
  links.push({
    file: other.frame.file as FileDefinition,
    index: indexOf(other),
    relation: "=",
    keys: pairs,
    triggers: [],
    fields,
    back: [],
    triesNull: false,
  });
}

/** Declares the `~FIELD`s and `D%FIELD`s that a line names, and tells of the linked fields that it uses. */
function prepare(draft: Draft, { program: { frame }, borrowed, derived, links }: Window, text: string): void {
  for (const word of text.replace(/'[^']*'/g, "").match(/[^\s(),/]+/g) ?? []) {
    const known = frame.variables.get(word);
    const look = known && draft.looks.get(known);
    if (look) draft.desk.use?.(look);
    if (known || !word.startsWith("~")) continue;
    const from = draft.named(word.slice(1));
    borrowed.push(matchUp(from, frame.declare({ name: word, type: from.type }), "same", draft.desk.logicals));
  }
  declareCodeTexts(draft, text, { frame, derived, links });
}

function transferIn(draft: Draft, { program: { frame } }: Window, words: readonly string[]): Pair {
  if (words.length !== 3 || words[1].toUpperCase() !== "INTO")
    fault(undefined, "cannot read this TRANSFER", "Write it like TRANSFER PRICE INTO RATE.");
  const [from, to] = [draft.named(words[0], frame), draft.named(words[2])];
  return pairUp(from, to, from.type.kind === "text" ? "cut" : "same", draft.desk.logicals);
}

/** With `&OK`, its call of the procedure becomes only a mark in F$UNCKEY. */
function buttonIn(draft: Draft, window: Window, { text, place }: Line): LookUpButton {
  const [, quoted, word, keys, picks, transfer] =
    /^(?:'([^']*)'|(\S+))\s+(?:ACTION\s*=)?(.*?)(?:(&OK)|&TRANSFER\s(.*))?$/is.exec(text.trim()) ??
    fault(undefined, "a PUSHBUTTON takes a label and what it does", "Write it like PUSHBUTTON 'New vendor' M$M_11.");
  const actions = readActions(draft, { text: keys, place });
  const call = picks ? actions.find((action) => action.kind === "call") : undefined;
  return {
    label: (quoted ?? word).replace(/&(?=\S)/, ""),
    actions: actions.filter((action) => action !== call),
    picksAs: picks && (call?.mode ?? "LKUP"),
    transfer: transfer === undefined ? undefined : transferIn(draft, window, wordsOf(transfer)),
  };
}

const IDLE = /^(PROMPT|WINDOW|NOLOCKED-?RECORDS|(NO)?SEARCHBUTTON|BREAK|CAPS|CR_EXIT|LK_CLOSE)$/;

/** In the order in which they are read, so that each finds the names that it may use. */
const CLAUSES =
  "LINK CREATE SELECT DISPLAY HEADING DETAILBREAK SUMMARY TOTAL PUSHBUTTON TITLE FOOTING KEY KEY_RANGE RETURN TRANSFER ARRAY_START ARRAY_END IDENT BOUND BOUND_KEY".split(
    " ",
  );

function readClause(draft: Draft, field: ScreenField, window: Window, { keyword, rest, place }: Statement): void {
  const [{ frame }, { desk }, words] = [window.program, draft, wordsOf(rest)];
  const keyOf = (names: readonly string[]): Pair[] =>
    keyPairs(
      desk,
      names.map((name) => draft.named(name)),
      window.program,
    );
  if (/^(CREATE|SELECT|DISPLAY|SUMMARY|RETURN|TRANSFER|PUSHBUTTON)$/.test(keyword)) prepare(draft, window, rest);
  if (keyword === "LINK") readLink(draft, window, rest);
  else if (keyword === "CREATE") {
    const [, name, spelling, text] =
      /^([^\s/]+)\/(\S+)\s*(.*)$/s.exec(rest) ?? fault(undefined, "CREATE takes a name, its type and an expression");
    const variable = frame.declare({ name, type: draft.typeOf(spelling) });
    if (text) window.derived.push(draft.formula(variable, text, frame));
  } else if (keyword === "SELECT") window.select = draft.condition(rest, frame);
  else if (keyword === "DISPLAY") window.columns = columnsIn(draft, window, words);
  else if (keyword === "DETAILBREAK") window.detailBreak = depthOf(window, rest.trim());
  else if (keyword === "SUMMARY") window.summary = { depth: 0, cells: summaryIn(draft, window, rest) };
  else if (keyword === "TOTAL") {
    const depth = depthOf(window, rest.trim());
    if (depth > (window.detailBreak ?? depth)) fault(undefined, "TOTAL cannot break within a row of DETAILBREAK");
    window.summary &&= { ...window.summary, depth };
  } else if (keyword === "PUSHBUTTON") window.buttons.push(buttonIn(draft, window, { text: rest, place }));
  else if (keyword === "HEADING") {
    if (window.columns.length > 0 && words.length !== window.columns.length)
      fault(undefined, `there are ${counted(words.length, "heading")} for ${counted(window.columns.length, "field")}`);
    window.columns = window.columns.map((column, at) => ({ ...column, heading: words[at].replace(/[_^]/g, " ") }));
  } else if (keyword === "TITLE" || keyword === "FOOTING")
    window[keyword === "TITLE" ? "title" : "footing"] = rest.replace(/^%[\w+]+\s+/, "").trim();
  else if (keyword === "KEY") window.start = keyOf(words);
  else if (keyword === "KEY_RANGE") {
    if (words.length % 2 === 1) fault(undefined, "KEY_RANGE needs as many fields for its high end as for its low");
    window.range = [keyOf(words.slice(0, words.length / 2)), keyOf(words.slice(words.length / 2))];
  } else if (keyword === "RETURN") {
    const [name, converts] = rest.trim().split("/");
    window.returns = draft.named(name, frame);
    matchUp(window.returns, field.variable, converts ? "convert" : "same", desk.logicals);
  } else if (keyword === "TRANSFER") window.transfers.push(transferIn(draft, window, words));
  else if (keyword === "ARRAY_START") window.span = [draft.named(rest.trim()), window.span[1]];
  else if (keyword === "ARRAY_END") window.span = [window.span[0], draft.named(rest.trim())];
  else if (IDLE.test(keyword)) draft.passOver(`${keyword}, in a look-up window,`);
  else if (!CLAUSES.includes(keyword))
    fault(undefined, `a look-up window has no statement ${quote(keyword)}`, suggest(keyword, CLAUSES));
}

export function readLookUp(
  draft: Draft,
  field: ScreenField,
  option: Statement,
): { lookUp: LookUp; ident?: string; isBound: boolean } {
  const window = openWindow(draft, field, option);
  const clauses = option.body.map((line) => statementOf(line));
  const has = (pattern: RegExp): Statement | undefined => clauses.find(({ keyword }) => pattern.test(keyword));
  if (window.columns.length === 0 && !has(/^DISPLAY$/))
    fault(undefined, "a look-up window needs a DISPLAY line, indented under it");
  if (!has(/^TOTAL$/) !== !has(/^SUMMARY$/)) fault(has(/^(TOTAL|SUMMARY)$/)?.place, "TOTAL and SUMMARY go together");
  const twice = clauses.find(
    ({ keyword }, at) =>
      !/^(LINK|CREATE|TRANSFER|PUSHBUTTON)$/.test(keyword) &&
      clauses.findIndex((other) => other.keyword === keyword) < at,
  );
  if (twice) fault(twice.place, `a look-up window has only one ${twice.keyword}`);
  for (const clause of clauses.toSorted((a, b) => CLAUSES.indexOf(a.keyword) - CLAUSES.indexOf(b.keyword)))
    draft.at(clause, () => readClause(draft, field, window, clause));
  return { lookUp: window, ident: has(/^IDENT$/)?.rest, isBound: has(/^BOUND(_KEY)?$/) !== undefined };
}
