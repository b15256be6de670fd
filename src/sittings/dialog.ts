// DLGBOX: several fields are asked for at once, and asked for again until all of them can be taken.

import type { Field } from "../dictionary/index.ts";
import { type Blank, datumOf, isZero, plainText } from "../procedures/index.ts";
import type { QuestionEntry } from "../screens/index.ts";
import { Misfit } from "../values/index.ts";
import { type Entry, isCode, readTyped, shown } from "./showing.ts";
import { Objection, type Sitting } from "./sitting.ts";

function lookOf({ plan }: Sitting, { variable }: Blank): Field | undefined {
  const linked = plan.links.flatMap(({ fields }) => fields).find(({ to }) => to === variable)?.from.field;
  const listed = plan.panes.flatMap(({ fields }) => fields).find((field) => field.variable === variable);
  return variable.field ?? linked ?? listed?.look ?? variable.look;
}

function entryFor(sitting: Sitting, blank: Blank): QuestionEntry {
  const [{ variable, label, isSecret, codes }, look] = [blank, lookOf(sitting, blank)];
  const cell = sitting.machine.cell(variable);
  const isEmpty = isSecret || cell.isZero;
  if (!look?.codes || codes !== "needed" || isSecret)
    return {
      label,
      isSecret,
      text: isEmpty ? "" : shown(variable, cell.value, sitting.host.logicals, look, { toEdit: true }),
    };
  const options = Array.from(look.codes.values(), ({ value, label: meaning }) => ({
    name: plainText(variable.type, datumOf(variable.type, value)),
    label: meaning,
  }));
  return { label, options, text: isEmpty ? "" : cell.text };
}

/** What is to be entered, or why it cannot be. */
function read(sitting: Sitting, blank: Blank, typed: string): Entry | string {
  const [{ variable, letters, codes, isSecret }, look] = [blank, lookOf(sitting, blank)];
  const text = letters === "capital" ? typed.toUpperCase() : letters ? typed.toLowerCase() : typed;
  try {
    const entry = readTyped({ variable, look }, text, sitting.host.logicals);
    const isChecked = look?.codes && codes !== "unheeded" && !isZero(variable.type, entry.datum);
    if (!isChecked || isCode(look, variable, entry.datum) === (codes === "needed")) return entry;
    throw new Objection(
      new Misfit(codes === "needed" ? "is not one of its codes" : "is a code already").toProblem(text, variable.name),
    );
  } catch (error) {
    if (!(error instanceof Objection)) throw error;
    return isSecret ? "this cannot be taken" : error.problem.message;
  }
}

export function fill(sitting: Sitting, title: string, blanks: readonly Blank[]): boolean {
  let entries = blanks.map((blank) => entryFor(sitting, blank));
  for (let texts = sitting.askFor(title, entries); texts; texts = sitting.askFor(title, entries)) {
    const given = texts;
    const results = blanks.map((blank, at) => read(sitting, blank, given[at]));
    if (results.every((result) => typeof result !== "string")) {
      for (const [at, { datum, exact }] of (results as Entry[]).entries()) {
        const { variable } = blanks[at];
        sitting.machine.cell(variable).set(datum);
        if (variable.field && exact !== undefined) sitting.machine.noteAssignment(variable, exact);
      }
      return true;
    }
    entries = entries.map((entry, at) => {
      const result = results[at];
      return {
        ...entry,
        text: entry.isSecret ? "" : given[at],
        problem: typeof result === "string" ? result : undefined,
      };
    });
  }
  return false;
}
