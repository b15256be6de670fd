// Values as they are shown and typed. A field of the dictionary looks as it does on every other page.

import { type Field, groupDigits, shownValue } from "../dictionary/index.ts";
import {
  type Datum,
  datumOf,
  isZero,
  type Logicals,
  type Machine,
  misfitIn,
  plainText,
  readDatum,
  showDatum,
  storedValue,
  type Variable,
} from "../procedures/index.ts";
import { entryOf, readEntry, type SceneRow } from "../screens/index.ts";
import { foldName, identityOf, Misfit, rescale, type Value } from "../values/index.ts";
import { cellsOf } from "./memory.ts";
import type { Hint, ScreenField } from "./plan.ts";
import { Objection, type Sitting } from "./sitting.ts";

export function shown(
  { type }: Variable,
  datum: Datum,
  logicals: Logicals,
  look?: Field,
  { toEdit = false } = {},
): string {
  const value = look && (look.mask || look.codes || type.isNative) ? storedValue(look, type, datum) : undefined;
  if (look && value !== undefined && !(value instanceof Misfit))
    return toEdit ? entryOf(look, value) : shownValue(look, value);
  if (type.kind === "date" && logicals.get("ADM$DATE")) return showDatum(type, datum, logicals);
  if (type.kind === "number" && ["K", "P", "0"].some((option) => logicals.hasOption(option)) && !toEdit)
    return showDatum(type, datum, logicals);
  if (type.kind === "blob") return shownValue({ type: type.stored }, isZero(type, datum) ? null : datum);
  const text = plainText(type, datum);
  if (type.kind !== "number") return text.replaceAll(toEdit ? "\0" : "^", " ");
  return toEdit
    ? text.replace(".", logicals.hasOption("J") ? "," : ".")
    : type.family === "I"
      ? text
      : groupDigits(text);
}

/** Whether its zero only stands for there being nothing. */
function isVacant({ machine, record, plan, visit }: Sitting, variable: Variable): boolean {
  if (!machine.cell(variable).isZero) return false;
  const exact = variable.field && machine.exactValue(variable);
  if (variable.field)
    return exact === null || (!record && !variable.field.default && machine.given()[variable.slot] === undefined);
  const link = plan.links.findIndex(({ fields }) => fields.some(({ to }) => to === variable));
  return link >= 0 ? !visit.linked[link] : variable.type.kind === "picture";
}

export function textOf(
  sitting: Sitting,
  { variable, look, control, isSecret, role }: ScreenField,
  toEdit: boolean,
): string {
  const { plan, machine, visit, host } = sitting;
  const [{ type }, datum] = [variable, visit.sought.get(variable.slot) ?? machine.cell(variable).value];
  if (control === "check") return isZero(type, datum) ? "" : "1";
  if (control === "radio" || control === "list") return plainText(type, datum);
  if (isSecret) return isZero(type, datum) ? "" : "••••••";
  if (!visit.sought.has(variable.slot) && isVacant(sitting, variable)) return "";
  const isRounded =
    plan.rounding !== undefined && type.family === "D" && !plan.derived.some((each) => each.variable === variable);
  const text =
    isRounded && role !== "edit"
      ? groupDigits(`${rescale(datum as bigint, type.scale + (plan.rounding as number), 0)}`)
      : shown(variable, datum, host.logicals, look, { toEdit });
  return plan.traits.has("hidesCommas") && type.kind === "number" ? text.replace(/,(?=\d{3})/g, "") : text;
}

/** The fields that H$NAME and H$CODE pick out. */
export function markedNames({ machine, fields }: Sitting): string[] {
  const [names, codes] = ["H$NAME", "H$CODE"]
    .map((name) => machine.frame.local(name))
    .map((variable) => (variable ? cellsOf(machine, variable) : []));
  const end = codes.findIndex(({ isZero }) => isZero);
  const marked = names.filter((_, at) => (end < 0 || at < end) && codes[at]?.whole > 0);
  return fields
    .map(({ variable }) => variable.name)
    .filter((name) => marked.some(({ text, type }) => foldName(name).slice(0, type.length) === foldName(text)));
}

/** The record in hand, as a row of the page. */
export function rowOf(sitting: Sitting): SceneRow {
  const repeated = sitting.fields.filter(({ repeats }) => repeats);
  return {
    texts: Object.fromEntries(repeated.map((field) => [field.variable.name, textOf(sitting, field, false)])),
    marked: markedNames(sitting),
  };
}

export function hintText(machine: Machine, hint: Hint | undefined): string | undefined {
  if (!hint || (hint.control && machine.cell(hint.control).isZero)) return undefined;
  const show = (part: string | Variable): string =>
    typeof part === "string" ? part : shown(part, machine.cell(part).value, machine.host.logicals, part.field);
  return hint.lines.map((parts) => parts.map(show).join(" ")).join("\n");
}

export function isCode(look: Field, { type }: Variable, datum: Datum): boolean {
  const code = storedValue(look, type, datum);
  return !(code instanceof Misfit) && (look.codes?.has(identityOf([code])) ?? false);
}

export interface Entry {
  readonly datum: Datum;
  /** As a field of the dictionary is to hold it, which may be missing. */
  readonly exact?: Value;
}

export function readTyped(
  { variable, look, capitals, control, options }: Pick<ScreenField, "variable" | "look"> & Partial<ScreenField>,
  typed: string,
  logicals: Logicals,
): Entry {
  const { type, name } = variable;
  const trimmed = logicals.hasOption("T") || type.length > 254 ? typed : typed.trimStart();
  const cased =
    capitals === "all"
      ? trimmed.toUpperCase()
      : capitals
        ? trimmed.replace(/(?<!\S)\p{Ll}/gu, (letter) => letter.toUpperCase())
        : trimmed;
  const text =
    control !== "check" ? cased : cased === "" ? (type.kind === "number" ? "0" : "") : type.kind === "text" ? "X" : "1";
  const exact = look && (type.isNative || look.mask) ? readEntry(look, text) : undefined;
  const datum =
    exact instanceof Misfit ? exact : exact === undefined ? readDatum(type, text, logicals) : datumOf(type, exact);
  const unstorable = typeof datum === "string" && type.kind === "text" ? type.stored.parse(datum) : undefined;
  const misfit =
    datum instanceof Misfit
      ? datum
      : (misfitIn(type, datum) ?? (unstorable instanceof Misfit ? unstorable : undefined));
  if (misfit) throw new Objection(misfit.toProblem(typed, name));
  if (options && !options.some((option) => option.name === plainText(type, datum as Datum)))
    throw new Objection(new Misfit("is not one of its choices").toProblem(typed, name));
  return { datum: datum as Datum, exact: exact as Value | undefined };
}
