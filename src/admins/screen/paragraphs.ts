// The paragraphs that tie a screen to other files: LINK, APPEND and INDEX.

import { matchUp, type Pair, pairUp } from "../../batch/index.ts";
import { type Field, type FileDefinition, fieldsOf } from "../../dictionary/index.ts";
import { type Program, plainProgram, type Variable } from "../../procedures/index.ts";
import { quote } from "../../values/index.ts";
import { keyPairs, RELATIONS } from "../commands/linking.ts";
import { indexOf } from "../commands/operands.ts";
import { fault, openFile } from "../desk.ts";
import { wordsOf } from "../source/preprocess.ts";
import type { Draft } from "./draft.ts";
import { isOnlyRead } from "./header.ts";
import { bare, type Statement, statementOf } from "./outline.ts";

function opening({ desk }: Draft, { rest, keyword }: Statement): [other: Program, words: string[]] {
  const [spec, ...words] = wordsOf(bare(rest));
  return [plainProgram(openFile(desk, spec ?? fault(undefined, `${keyword} needs a file`))), words];
}

/** Declares the fields that a link brings. Its keys may be declared further down, so what this gives reads those. */
export function declareLink(draft: Draft, statement: Statement): () => void {
  const [other, words] = opening(draft, statement);
  const flags = words.filter((word) => !/^[=-]/.test(word)).map((word) => word.toUpperCase());
  const prefix = words.find((word) => word.startsWith("="))?.slice(1) ?? "";
  const stranger = flags.find((flag) => !["W", "SHORT", "NULL"].includes(flag));
  if (stranger) fault(undefined, `a LINK has no keyword ${quote(stranger)}`, "It takes W, NULL, SHORT and =PREFIX.");
  const lines = statement.body.map((line) => statementOf({ ...line, text: bare(line.text) }));
  const fields = lines.flatMap(
    (line) =>
      draft.at(line, (): Pair | undefined => {
        const [name, renamed, extra] = wordsOf(line.rest);
        if (!/^(L|K|KC|C)$/.test(line.keyword) || !name || (line.keyword === "L" && extra))
          fault(undefined, `expected K, KC, C or L and a field, not ${quote(line.text)}`);
        if (line.keyword !== "L") return undefined;
        const own = renamed ?? prefix + name;
        draft.spoilt.push(own);
        const [from, known] = [draft.named(name, other.frame), draft.frame.variables.get(own)];
        if (known && draft.isOfAFile(known))
          fault(
            undefined,
            `${known.name} is already a field of this screen`,
            `Give it another name, as in L ${name} OTHER_${name}.`,
          );
        const to = draft.declare(own, from.type);
        draft.spoilt.pop();
        draft.looks.set(to, from.field as Field);
        return matchUp(from, to, "same", draft.desk.logicals);
      }) ?? [],
  );
  return () => {
    const read = (kinds: RegExp): (Variable | undefined)[] =>
      lines
        .filter(({ keyword }) => kinds.test(keyword))
        .flatMap((line) => wordsOf(line.rest).map((name) => draft.at(line, () => draft.named(name))));
    const [keys, triggers] = [read(/^KC?$/), read(/^K?C$/)];
    if (keys.includes(undefined)) return;
    const isWritable = flags.includes("W") && !isOnlyRead(wordsOf(statement.rest)[0]);
    if (flags.includes("W") && !isWritable) draft.passOver("W, on a file that is only read,");
    const writable = isWritable ? fields.filter(({ from }) => !from.field?.computed) : [];
    draft.links.push({
      file: other.frame.file as FileDefinition,
      index: indexOf(other),
      relation: RELATIONS[statement.keyword] ?? "=",
      keys: keyPairs(draft.desk, keys as Variable[], other),
      triggers: triggers.filter((trigger) => trigger !== undefined),
      fields,
      back: writable.map(({ from, to }) => pairUp(to, from, "convert", draft.desk.logicals)),
      triesNull: flags.includes("NULL"),
      isWritable,
    });
  };
}

/** Each line is a field of the screen, and its name in the other file if that differs. Nothing, if any is at fault. */
function pairsIn(draft: Draft, { body, keyword }: Statement, other: Program): Pair[] | undefined {
  if (body.length === 0) fault(undefined, `this ${keyword} paragraph names no fields`);
  const pairs = body.map((line) =>
    draft.at(line, () => {
      const [name, otherName = name, extra] = wordsOf(bare(line.text));
      if (extra)
        fault(undefined, `expected a field and its name in ${other.frame.file?.name}, not ${quote(line.text.trim())}`);
      const from = draft.named(name);
      if (keyword === "INDEX" && !from.field)
        fault(undefined, `${from.name} is not a field of ${draft.frame.file?.name}, so it cannot be indexed`);
      return pairUp(from, draft.named(otherName, other.frame), "same", draft.desk.logicals);
    }),
  );
  return pairs.includes(undefined) ? undefined : (pairs as Pair[]);
}

export function readAppendix(draft: Draft, statement: Statement, hasSeveralRecords: boolean): void {
  const [other, [name, letter = "", extra]] = opening(draft, statement);
  const file = other.frame.file as FileDefinition;
  if (!/^[a-z]$/i.test(letter) || extra)
    fault(undefined, "APPEND takes a file, a field and a letter", "Write it like APPEND PAYMENT.MAS ACTION P.");
  if (hasSeveralRecords && file === draft.frame.file)
    fault(undefined, "a screen of several records cannot append to its own file");
  const [pairs, condition] = [pairsIn(draft, statement, other), draft.named(name)];
  if (condition.type.spelling !== "A1")
    fault(
      undefined,
      `${condition.name} is ${condition.type.spelling}, and the field that sets off an APPEND must be A1`,
    );
  if (pairs)
    draft.appendices.push({
      file,
      index: other.index,
      condition,
      letter: letter.toUpperCase(),
      pairs,
      place: statement.place,
    });
}

export function readIndexFile(draft: Draft, statement: Statement): void {
  const [other, words] = opening(draft, statement);
  const stranger = words.find((word) => !/^NO[_-]?NULL$/i.test(word));
  if (stranger) fault(undefined, `an INDEX has no keyword ${quote(stranger)}`, "It takes NO_NULL.");
  const [index, pairs] = [indexOf(other), pairsIn(draft, statement, other)];
  const file = other.frame.file as FileDefinition;
  const missing =
    pairs && fieldsOf(index).find((field) => !field.computed && !pairs.some(({ to }) => to.field === field));
  if (missing) fault(undefined, `nothing here fills ${missing.name}, which is in the key of ${file.name}`);
  if (pairs) draft.indexFiles.push({ file, index, pairs, omitsNull: words.length > 0 });
}
