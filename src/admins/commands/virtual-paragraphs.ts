// The LINK and ADD paragraphs of a `.mov` file.

import { type AddAction, type AddStep, type Fit, type LinkStep, type Pair, pairUp } from "../../batch/index.ts";
import { fieldsOf } from "../../dictionary/index.ts";
import { type Frame, type Program, plainProgram, type Variable } from "../../procedures/index.ts";
import { quote, suggest } from "../../values/index.ts";
import { type Desk, fault, openFile, placedAt, variableNamed } from "../desk.ts";
import { type Line, wordsOf } from "../source/preprocess.ts";
import { fieldsListed, keyPairs, RELATIONS } from "./linking.ts";
import { selectOf } from "./operands.ts";

export interface Paragraph {
  readonly head: Line;
  readonly body: readonly Line[];
}

const ACTIONS = ["INSERT", "UNC_INSERT", "DELETE", "APPEND"];

/** Each in full, with whatever follows its `=`. A prefix, `=VENDOR_`, is under the empty name. */
export function keywordsOf(words: readonly string[], known: readonly string[]): Map<string, string> {
  return new Map(
    words.map((word) => {
      const [begun, value = ""] = word.split("=");
      const keyword = begun ? known.find((each) => each.startsWith(begun.toUpperCase())) : "";
      return [keyword ?? fault(undefined, `there is no keyword ${quote(word)} here`, suggest(word, known)), value];
    }),
  );
}

interface Body {
  readonly keys: Variable[];
  /** Each field of the other file, with its name in the virtual record. */
  readonly fields: { variable: Variable; name: string; isOptional: boolean; line: Line }[];
  action?: Variable;
  status?: Variable;
}

function readBody(
  desk: Desk,
  frame: Frame,
  other: Program,
  lines: readonly Line[],
  letter: "L" | "W",
  prefix: string,
): Body {
  const body: Body = { keys: [], fields: [] };
  for (const line of lines) {
    const [written, ...words] = wordsOf(line.text);
    const kind = written.toUpperCase();
    try {
      if (words.length === 0 || !["A", "S", "K", letter].includes(kind))
        fault(line.place, `expected A, S, K or ${letter} and a field, not ${quote(line.text.trim())}`);
      if (kind === "K") body.keys.push(...words.map((name) => variableNamed(desk, frame, name, line.place)));
      else if (kind !== letter) {
        const variable = frame.variables.get(words[0]);
        if (kind === "A" && !variable)
          fault(line.place, `the action field ${words[0]} must be a local field of the procedure`);
        if (variable && variable.type.kind !== "text") fault(line.place, `${variable.name} must be text, such as A2`);
        body[kind === "A" ? "action" : "status"] = variable;
      } else {
        const [isAll, isRenamed] = [words[0] === "*", words.length === 2];
        const variables = isAll
          ? other.frame.bySlot.filter(
              ({ field }) => field && (letter === "W" || !fieldsOf(other.index).includes(field)),
            )
          : fieldsListed(desk, other.frame, isRenamed ? words.slice(0, 1) : words);
        body.fields.push(
          ...variables.map((variable) => ({
            variable,
            name: isRenamed ? words[1] : prefix + variable.name,
            isOptional: isAll,
            line,
          })),
        );
      }
    } catch (error) {
      throw placedAt(line.place, error);
    }
  }
  return body;
}

function pairAt({ place }: Line, pair: () => Pair): Pair {
  try {
    return pair();
  } catch (error) {
    throw placedAt(place, error);
  }
}

function needWholeKey({ frame, index }: Program, keys: readonly Variable[], why: string): void {
  const key = fieldsOf(index);
  if (keys.length < key.length || key.length === 0)
    fault(
      undefined,
      `${why} needs a K field for each part of the key of ${frame.file?.name}`,
      key.length > 0 ? `That is ${key.map(({ name }) => name).join(" ")}.` : "It has no key.",
    );
}

export function readLink(desk: Desk, frame: Frame, { head, body: lines }: Paragraph, fit: Fit): LinkStep {
  const [keyword, spec = "", ...words] = wordsOf(head.text);
  const keywords = keywordsOf(words, ["WRITE", "REQUIRED", "NULL", "INSERT", "MULTIPLE", "BREAK", "CHANGE"]);
  const program = plainProgram(openFile(desk, spec, head.place));
  const { keys, fields, action, status } = readBody(desk, frame, program, lines, "L", keywords.get("") ?? "");
  const relation = RELATIONS[keyword.toUpperCase()] ?? "=";
  const writes = keywords.has("INSERT") ? "insert" : keywords.has("WRITE") ? "update" : "never";
  if (writes === "insert") {
    if (relation !== "=" || keywords.has("MULTIPLE") || keywords.has("REQUIRED"))
      fault(head.place, "INSERT cannot go with MULTIPLE, REQUIRED or a link that is not exact");
    needWholeKey(program, keys, "INSERT");
  }
  const linked = keyPairs(desk, keys, program);
  for (const { name, line } of fields.filter((each) => frame.variables.get(each.name)?.field))
    desk.note({
      code: "ambiguous",
      place: line.place,
      message: `${name} is a field of ${frame.file?.name} too, and the linked value takes its place`,
      mend: "To keep both, give it a second name, or the LINK a =PREFIX.",
    });
  const brought = fields.map(({ variable, name, line }) =>
    pairAt(line, () =>
      pairUp(variable, frame.variables.get(name) ?? frame.declare({ name, type: variable.type }), fit, desk.logicals),
    ),
  );
  return {
    kind: "link",
    program,
    keys: linked,
    relation,
    fields: brought,
    back:
      writes === "never"
        ? []
        : brought
            .filter(({ from }) => !from.field?.computed)
            .map(({ from, to }) => pairUp(to, from, "convert", desk.logicals)),
    writes,
    isRequired: keywords.has("REQUIRED"),
    isMultiple: keywords.has("MULTIPLE"),
    triesNull: keywords.has("NULL"),
    breaks: keywords.has("CHANGE")
      ? { keyParts: fieldsOf(program.index).length }
      : keywords.has("BREAK")
        ? "record"
        : undefined,
    action,
    status,
  };
}

export function readAdd(
  desk: Desk,
  frame: Frame,
  { head, body: lines }: Paragraph,
  { fit, override }: { fit: Fit; override: boolean },
): AddStep {
  const [, spec = "", ...words] = wordsOf(head.text);
  const keywords = keywordsOf(words, [...ACTIONS, "ZERO"]);
  const program = plainProgram(openFile(desk, spec, head.place));
  const { keys, fields, action, status } = readBody(desk, frame, program, lines, "W", keywords.get("") ?? "");
  const actions = ACTIONS.filter((each) => keywords.has(each));
  if (actions.length === 0) fault(head.place, "ADD does not say what it does", `Give it ${ACTIONS.join(" or ")}.`);
  if (actions.length > 1 && !action)
    fault(head.place, "an ADD with several actions needs an A field to choose between them");
  if (actions[0] !== "APPEND") needWholeKey(program, keys, actions[0]);
  const present = fields.filter(
    ({ variable, name, isOptional }) => !isOptional || (frame.variables.get(name) && !variable.field?.computed),
  );
  return {
    kind: "add",
    program,
    keys: keys.length > 0 ? keyPairs(desk, keys, program) : [],
    pairs: present.map(({ variable, name, line }) =>
      pairAt(line, () => pairUp(variableNamed(desk, frame, name, line.place), variable, fit, desk.logicals)),
    ),
    actions: actions.map((each) => each[0] as AddAction),
    isEmptied: keywords.has("ZERO"),
    select: override ? undefined : selectOf(desk, program),
    action,
    status,
  };
}
