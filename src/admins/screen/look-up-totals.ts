// The columns of a look-up window, and its rows of totals.

import { fieldsOf, labelFor } from "../../dictionary/index.ts";
import { type LookUp, TALLIES, type Tallied } from "../../sittings/index.ts";
import { foldName, quote, suggest } from "../../values/index.ts";
import { fault } from "../desk.ts";
import type { Draft } from "./draft.ts";

const ITEM = /(?:'[^']*'|"[^"]*"|\S)+/g;
const LITERAL = /^(?:'([^']*)'|"([^"]*)")(.*)$/s;

/** How many parts of the key it is, down to the one named. */
export function depthOf({ program: { index, frame } }: LookUp, written: string): number {
  const key = fieldsOf(index).map(({ name }) => name);
  const at = key.findIndex((name) => foldName(name) === foldName(written));
  if (at >= 0 || written.toUpperCase() === "EOF") return at + 1;
  return fault(
    undefined,
    `${quote(written)} is not in the key of ${frame.file?.name ?? "this window"}`,
    suggest(written, key),
  );
}

/** `FIELD`, with any `/OPERATION` and `/WIDTH`. A number that is not in the key is summed unless it says otherwise. */
function talliedIn(
  draft: Draft,
  { program: { frame, index } }: LookUp,
  [name, ...modifiers]: readonly string[],
): Tallied {
  const variable = draft.named(name, frame);
  const isNumber = variable.type.kind === "number";
  const words = modifiers.filter((each) => !/^\d+$/.test(each)).map((each) => each.toUpperCase());
  const [word = isNumber && !fieldsOf(index).some((field) => field === variable.field) ? "V" : "FI", extra] = words;
  const tally = TALLIES.find((each) => each === word);
  if (!tally || extra)
    fault(
      undefined,
      `cannot read /${extra ?? word} after ${name}`,
      `It takes a width, and one of /${TALLIES.join(" /")}.`,
    );
  if (!isNumber && (tally === "V" || tally === "AVG"))
    fault(undefined, `${name} is not a number, so it has no /${tally}`);
  return { variable, tally, width: Number(modifiers.find((each) => /^\d+$/.test(each))) || undefined };
}

export function columnsIn(draft: Draft, window: LookUp, words: readonly string[]): LookUp["columns"] {
  return words.map((word) => {
    const column = talliedIn(draft, window, word.split("/"));
    return { ...column, heading: draft.lookOf(column.variable)?.label ?? labelFor(column.variable.name) };
  });
}

/** Each item stands under the column that it names with /ALIGN, or else under its own, or else under the next. */
export function summaryIn(draft: Draft, window: LookUp, text: string): (Tallied | string)[] {
  const names = window.columns.map(({ variable }) => variable.name);
  const columnOf = (wanted: string): number => names.findIndex((name) => foldName(name) === foldName(wanted));
  const cells: (Tallied | string)[] = names.map(() => "");
  let last = -1;
  for (const item of text.match(ITEM) ?? []) {
    const [, single, double, rest] = LITERAL.exec(item) ?? [];
    const [literal, parts] = [single ?? double, (rest ?? item).split("/")];
    const align = parts.find((part) => /^ALIGN=/i.test(part));
    const own = columnOf(align?.slice("ALIGN=".length) ?? parts[0]);
    if (align && own < 0)
      fault(undefined, `/${align} names no field of the DISPLAY line`, `That has ${names.join(" ")}.`);
    last = align || (own >= 0 && cells[own] === "") ? own : last + 1;
    if (cells[last] !== "") fault(undefined, `there is no free column for ${quote(item)}`, "Give it one with /ALIGN=.");
    cells[last] =
      literal ??
      talliedIn(
        draft,
        window,
        parts.filter((part) => part !== align),
      );
  }
  return cells;
}
