// The `D%FIELD`s and `U%FIELD`s that a report names, for the fields of its own file.

import { pairUp } from "../../batch/index.ts";
import type { Field } from "../../dictionary/index.ts";
import { type DataType, plainProgram, type Variable } from "../../procedures/index.ts";
import { foldName } from "../../values/index.ts";
import { CODE_TEXT, codeFileOf, codeText, textsOf } from "../code-texts.ts";
import { keyPairs } from "../commands/linking.ts";
import type { Draft } from "./draft.ts";
import type { Statement } from "./outline.ts";

function declareFor(draft: Draft, letter: string, variable: Variable, field: Field): boolean {
  const [{ desk, place, record }, name] = [draft, `${letter}%${variable.name}`];
  const [texts, file] = [textsOf(letter, field), letter === "D" ? codeFileOf(desk.dictionary, field) : undefined];
  const declare = (type: DataType): Variable => {
    const made = record.frame.declare({ name, type, place });
    record.add(made);
    draft.use(variable);
    return draft.use(made);
  };
  if (record.frame.variables.get(name)) return true;
  if (texts) {
    const value = codeText(texts, variable, field);
    draft.addStep({ kind: "create", into: declare(value.type), value, place });
  } else if (file?.caption[0]) {
    const program = plainProgram({ file, index: file.key });
    const caption = program.frame.bySlot[file.caption[0].slot];
    const [keys, fields] = [
      keyPairs(desk, [variable], program),
      [pairUp(caption, declare(caption.type), "same", desk.logicals)],
    ];
    desk.use?.(file.caption[0]);
    draft.addStep({ kind: "link", program, keys, fields, relation: "=", isMultiple: false, triesNull: false, place });
  }
  return record.frame.variables.get(name) !== undefined;
}

/** Comes before any statement is read. In a layout, the beginning of a name will do. */
export function declareCodeTexts(draft: Draft, statements: readonly Statement[]): void {
  const lines = statements.flatMap((statement) => [statement, ...(statement.body ?? [])]);
  for (const [, , letter, begun] of lines.flatMap(({ text }) => [...text.matchAll(CODE_TEXT)])) {
    const { variables, bySlot } = draft.record.frame;
    const candidates = [
      variables.get(begun),
      ...bySlot.filter(({ name }) => foldName(name).startsWith(foldName(begun))),
    ];
    candidates.some((variable) => variable?.field && declareFor(draft, letter.toUpperCase(), variable, variable.field));
  }
}
