// The lines that list a screen's fields.

import { labelFor } from "../../dictionary/index.ts";
import { ANY_TEXT, resized, type Variable } from "../../procedures/index.ts";
import type { ScreenField } from "../../sittings/index.ts";
import { quote } from "../../values/index.ts";
import { fault } from "../desk.ts";
import { elementNamed } from "../expression/terms.ts";
import { type Draft, list } from "./draft.ts";
import { automaticLookUps } from "./look-ups.ts";
import { readOptions } from "./options.ts";
import { bare, type Statement } from "./outline.ts";
import { placeAt } from "./placement.ts";

const ROLES: Readonly<Record<string, ScreenField["role"] | undefined>> = {
  E: "edit",
  ER: "edit",
  L: "edit",
  LR: "edit",
  F: "stop",
  FR: "stop",
  D: "display",
  DR: "display",
  DL: "display",
  V: "display",
  M: "display",
};
const DECLARATION = /^([^\s/[]+)(?:\/([^\s[]+))?\s*(?:\[([^\]]*)\])?\s*(.*)$/s;
const GLOBAL_GAP = /^G\$\+\d+$/i;
/** TRANS fills these from the terminal, the mouse and its own locks. */
const UNFILLED =
  /^(T\$T|D\$IR|G\$RP|U\$SER|TX\$(INITF|OPTION)|TED\$TITLE|M\$LOC|L\$OCK|SH\$.+|ADM\$(APPMENU|CHKLCK|NOLOCK|NLREC|MPOS|LRC|CALINFO))$/i;

const FORGETFUL = /\b(ASCOPEN|STACK|EDITMASK)(?=\s*\()/i;

export const FIELD_KEYWORDS = Object.keys(ROLES);

function partsOf({
  rest,
  keyword,
}: Statement): [name: string, spelling: string | undefined, placement: string | undefined, tail: string] {
  const [, name, spelling, placement, tail] = DECLARATION.exec(rest) ?? fault(undefined, `${keyword} needs a field`);
  return [name, spelling, placement, tail];
}

/** `L%FIELD` holds what the dictionary calls a field. */
export function labelNamed(draft: Draft, name: string): string | undefined {
  const of = /^L%/i.test(name) ? draft.frame.variables.get(name.slice(2)) : undefined;
  return of && (draft.lookOf(of)?.label ?? labelFor(of.name));
}

/** Every local field is declared before any line is read in full, since a paragraph may use one that is listed below it. */
export function declareField(draft: Draft, statement: Statement): void {
  const [[name, spelling], { keyword }] = [partsOf(statement), statement];
  const known = draft.frame.variables.get(name);
  if (GLOBAL_GAP.test(name)) return;
  draft.spoilt.push(name);
  if (/^[VM]$/.test(keyword) && known && draft.isOfAFile(known))
    fault(undefined, `${known.name} is already a field of a file`, "Give this one another name.");
  if (keyword === "V" && !spelling)
    fault(undefined, `the virtual field ${name} needs a type`, `Write it like V ${name}/D2.`);
  const mayBeNew = /^(.R|V|M)$/.test(keyword) && keyword !== "LR";
  const type = spelling ? draft.typeOf(spelling) : keyword === "M" && !known ? ANY_TEXT : undefined;
  const variable = type && (known || mayBeNew) ? draft.declare(name, type) : undefined;
  const element = spelling && elementNamed(draft.desk, spelling);
  if (variable && element) draft.elements.set(variable, element);
  if (variable && keyword === "V") draft.unworked.add(variable);
  draft.spoilt.pop();
}

/** What the procedure counts on, and a screen here does not give. */
export function noteUnfilled(draft: Draft): void {
  for (const { source, place } of draft.program.paragraphs) {
    const [name] = FORGETFUL.exec(source) ?? [];
    if (name)
      draft.desk.note({
        code: "bad-source",
        place,
        message: `what ${name.toUpperCase()} holds lasts for only one stroke at a screen`,
        mend: "Use it within the same call of the procedure.",
      });
  }
  if (draft.desk.logicals.get("TRANS_ENV")) draft.passOver("the file that TRANS_ENV names");
  for (const { name, field, place } of draft.frame.bySlot)
    if (!field && UNFILLED.test(name))
      draft.desk.note({
        code: "bad-source",
        place,
        message: `${name} is an ordinary local field here, which the screen neither sets nor heeds`,
      });
}

function variableFor(draft: Draft, { keyword }: Statement, name: string): Variable {
  if (!draft.frame.variables.get(name) && /^[DEF]R$/.test(keyword)) {
    draft.spoilt.push(name);
    fault(
      undefined,
      `${draft.frame.file?.name} has no field ${quote(name)}, and it is given no type`,
      `For a local field, write it like ${keyword} ${name}/A10.`,
    );
  }
  draft.spoilt.push(name);
  const variable = draft.named(name);
  draft.spoilt.pop();
  return variable;
}

function readDerivation(draft: Draft, { keyword, body, place }: Statement, variable: Variable, text: string): void {
  if (keyword === "V") {
    try {
      draft.derived.push(draft.formula(variable, text));
    } finally {
      draft.unworked.delete(variable);
    }
  } else {
    if (variable.type.kind !== "text") fault(undefined, `${variable.name} shows a message, so it must be text`);
    const message = body[0] ?? fault(undefined, "the text of the message must follow, on the next line");
    draft.derived.push({
      kind: "message",
      variable,
      place,
      condition: draft.condition(text),
      text: message.text.trim(),
    });
  }
}

export function readField(draft: Draft, statement: Statement): void {
  const [[name, , placement, tail], { keyword }, { pane }] = [partsOf(statement), statement, draft];
  if (GLOBAL_GAP.test(name)) draft.passOver(name, "Global fields are matched by name and type.");
  if (GLOBAL_GAP.test(name) || (!draft.frame.variables.get(name) && draft.spoilt.includes(name))) return;
  const variable = variableFor(draft, statement, name);
  const twin = pane.index.called(variable.name).find((field) => field.variable === variable);
  if (twin && !(keyword === "M" && twin.control === "message"))
    fault(undefined, `${variable.name} is listed twice`, "To show it twice, copy it to a virtual field.");
  const look = draft.lookOf(variable);
  const control = keyword === "M" ? "message" : look?.type.kind === "boolean" ? "check" : "text";
  const field: ScreenField = twin ?? {
    variable,
    look,
    role: ROLES[keyword] ?? "display",
    label: look?.label ?? labelFor(variable.name),
    control,
    lookUps: [],
  };
  if (!twin) list(pane, field);
  if (keyword === "DL") draft.locked.push(variable);
  if (placement !== undefined) placeAt(draft, field, placement);
  const label = labelNamed(draft, name);
  if (label !== undefined && variable.type.kind === "text")
    draft.derived.push(draft.formula(variable, `'${resized(label, variable.type).replaceAll("'", "''")}'`));
  if (keyword === "M") readDerivation(draft, statement, variable, tail);
  else readTail(draft, statement, field, tail);
}

/** A virtual field's expression or another's query name, and then its options. Video may come before an expression. */
function readTail(draft: Draft, statement: Statement, field: ScreenField, tail: string): void {
  const [{ variable }, { keyword }] = [field, statement];

  const isVirtual = keyword === "V";
  const [, video = "", text] = (isVirtual && /^(%\S+)\s+([^%\s].*)$/s.exec(tail)) || [undefined, undefined, tail];
  const [, before, options = ""] = /^((?:'[^']*'|.)*?)(?:(?:^|\s)(%[a-z].*))?$/is.exec(
    isVirtual ? text : bare(` ${tail}`),
  ) as string[];
  if (isVirtual) readDerivation(draft, statement, variable, before);
  else if (/\s/.test(before.trim()))
    fault(undefined, `cannot read ${quote(before.trim())} after ${variable.name}`, "One field is listed to a line.");
  readOptions(draft, field, [
    ...[video, options].map((each) => ({ text: each, place: statement.place })),
    ...statement.body,
  ]);
  if (field.role === "edit" && field.control === "text" && field.lookUps.length === 0)
    field.lookUps = automaticLookUps(draft, field);
  else if (field.role === "display" && (field.lookUps.length > 0 || field.actions)) field.role = "stop";
}
