import type { Codes, Field } from "../../dictionary/index.ts";
import { identityOf, Misfit } from "../../values/index.ts";
import type { Cell } from "../cell.ts";
import { dataTypeOf, I } from "../data-type.ts";
import { showDatum, storedValue } from "../datum.ts";
import type { Logicals } from "../logicals.ts";
import type { Machine } from "../machine.ts";
import { cellAt, fitted, isText, isWhole, layCut, rowOf, setWhole } from "./cells.ts";
import { converted } from "./concatenation.ts";
import { ANY_ARITY, fail, giving, withStatus } from "./signature.ts";
import type { Subroutines } from "./subroutine.ts";

function carry(from: Cell, to: Cell, { host }: Machine): number {
  if (to.variable?.field?.computed) return -2;
  const value = fitted(to.type, converted(from, to.type, host.logicals)) ?? fail(-2);
  to.copy(from, () => value);
  return 1;
}

function named(name: Cell, machine: Machine): Cell {
  return machine.find(name.text) ?? fail(-1);
}

/** `texts` are the codes' labels, or their actions. */
function codeText(field: Field, { type, value }: Cell, texts: Codes | undefined): string {
  const [codes, code] = [field.codes ?? fail(-502), storedValue(field, type, value)];
  if (!texts) return fail(-504);
  return code instanceof Misfit || !codes.has(identityOf([code]))
    ? fail(-503)
    : (texts.get(identityOf([code]))?.label ?? "");
}

/** Of its widest value, as it is displayed. */
function widthOf(field: Field, logicals: Logicals): number {
  const type = dataTypeOf(field);
  const widest = { number: type.bounds?.[0], date: "1999-09-30", time: type.zero }[type.kind as string];
  if (widest !== undefined) return (field.mask?.show(widest) ?? showDatum(type, widest, logicals)).length;
  return field.mask?.pattern.length ?? (Number.isFinite(type.length) ? type.length : 0);
}

type Attribute = (field: Field, cell: Cell, logicals: Logicals) => string | number;

const ATTRIBUTES = new Map<string, Attribute>([
  ["CLT_DESCR", (field, cell) => codeText(field, cell, field.codes)],
  ["CLT_UAC", (field, cell) => codeText(field, cell, field.codeActions)],
  ["EL_FORMAT", (_, { type }) => type.spelling],
  ["EL_WIDTH", (field, _, logicals) => widthOf(field, logicals)],
  ["EL_JUST", (_, { type }) => (type.kind === "number" ? "R" : "L")],
  ["EL_DESCR", ({ help, label }) => help ?? label],
  ["EL_LABEL", ({ label }) => label],
  ["EL_MISC", () => ""],
]);

function dictionaryAttributes(cells: readonly Cell[], machine: Machine): number {
  if (cells.length < 3) return -4;
  const isList = !isText(cells[0]);
  if (isList && !isWhole(cells[0])) return -8;
  const [list, subject, ...targets] = cells.slice(isList ? 1 : 0);
  const names = list.text.toUpperCase().replaceAll(" ", "").split("+");
  const attributes = names.map((name) => ATTRIBUTES.get(name) ?? fail(-5));
  if (targets.length < attributes.length) return -4;
  if (isList && !isText(subject)) return -9;
  const subjects = isList
    ? rowOf(subject, cells[0].whole).map(({ text }) => machine.find(text) ?? fail(-10))
    : [subject];
  for (const [position, cell] of subjects.entries()) {
    const field = cell.variable?.field ?? fail(isList ? -10 : -6);
    for (const [at, attribute] of attributes.entries()) {
      const [value, target] = [attribute(field, cell, machine.host.logicals), cellAt(targets[at], position + 1)];
      if (typeof value === "number") setWhole(isWhole(target) ? target : fail(-7), value);
      else layCut([isText(target) ? target : fail(-7)], value);
    }
  }
  return 1;
}

export const FIELD_SUBROUTINES: Subroutines = {
  GETFLD: {
    syntax: "STAT = GETFLD([VALUE, ]NAME)",
    summary: `Sets VALUE from the field whose name is in NAME, converted as by NCAT: between numbers it is the digits that
      are kept. Gives 1; −1 for no such field; −2 if the value does not fit. With NAME alone, gives 0 if that field is
      zero or blank, and otherwise 1.`,
    arity: [1, 2],
    result: (types) => giving(I, types.length > 1 ? "any" : "text", "text")(types),
    run: withStatus(([first, name], machine) =>
      name ? carry(named(name, machine), first, machine) : Number(!named(first, machine).isZero),
    ),
  },
  PUTFLD: {
    syntax: "STAT = PUTFLD(VALUE, NAME)",
    summary: "The reverse of GETFLD, with the same results. A computed field gives −2.",
    arity: [2, 2],
    result: giving(I, "any", "text"),
    run: withStatus(([value, name], machine) => carry(value, named(name, machine), machine)),
  },
  DDATTR: {
    syntax: "STAT = DDATTR([COUNT, ]ATTRIBUTES, FIELD, TARGET…)",
    summary: `What the dictionary says of a field of the record, asked for as in \`EL_LABEL+CLT_DESCR\`, and cut to fit the
      targets. With COUNT, FIELD is an array of so many names, and the targets are arrays.

      CLT_DESCR is the label of the field's present code, and CLT_UAC its action. EL_FORMAT is its type, EL_WIDTH the width of its widest value,
      EL_JUST \`R\` for a number and otherwise \`L\`, EL_LABEL its label, and EL_DESCR its help or else its label. EL_MISC
      is blank.

      Gives 1; −4 for too few arguments; −5 for an unknown attribute; −6 for a local field; −7 for a target of the wrong
      type; −8 and −9 for a bad COUNT, and list; −10 for an unknown name; −502 if the field has no codes; −503 if its
      value is not one; −504 for CLT_UAC, if the codes have no actions.`,
    arity: ANY_ARITY,
    result: giving(I),
    run: withStatus(dictionaryAttributes),
  },
};
