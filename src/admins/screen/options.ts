// What may follow a field: each option begins with `%`, and has the indented lines under it.

import { datumOf, plainText, type Variable } from "../../procedures/index.ts";
import type { Alternative } from "../../screens/index.ts";
import type { Hint, LookUp, ScreenField } from "../../sittings/index.ts";
import { foldName, quote, suggest } from "../../values/index.ts";
import { fault } from "../desk.ts";
import { initialValue } from "../procedure.ts";
import { type Line, wordsOf } from "../source/preprocess.ts";
import { readActions } from "./buttons.ts";
import type { Draft } from "./draft.ts";
import { designated } from "./layout.ts";
import { readLookUp } from "./look-ups.ts";
import { type Statement, statementOf } from "./outline.ts";

const VIDEO = ["BOLD", "UNDERLINE", "UL", "BLINK", "REVERSE", "FULL", "NORMAL"];
const KNOWN = [
  "%LOOKUP",
  "%LOOKUP_MENU",
  "%LOOKUP_ARRAYS",
  "%MESSAGE",
  "%HOVER",
  "%CHECKBOX",
  "%RADIOBUTTON",
  "%COMBOBOX",
  "%PUSHBUTTON",
  "%GRIDHEADING",
];

export function isVideo(word: string): boolean {
  return word
    .replace(/^%/, "")
    .toUpperCase()
    .split("+")
    .every((part) => part.length > 1 && VIDEO.some((each) => each.startsWith(part)));
}

function optionsIn(lines: readonly Line[]): Statement[] {
  const options: { line: Line; body: Line[] }[] = [];
  for (const line of lines.filter(({ text }) => text.trim())) {
    const texts = /^\s*%/.test(line.text) ? (line.text.match(/%(?:'[^']*'|ACTION\s*=.*|\S|\s(?!%))*/gi) ?? []) : [];
    options.push(...texts.map((text) => ({ line: { ...line, text }, body: [] })));
    if (texts.length === 0)
      (options.at(-1) ?? fault(line.place, `cannot read ${quote(line.text.trim())}`)).body.push(line);
  }
  return options.map(({ line, body }) => statementOf(line, body));
}

/** Only its first four characters count. */
export function identOf(name: string): string {
  return foldName(name.replace(/^=/, "").slice(0, 4));
}

function recalled<Item>(known: ReadonlyMap<string, Item>, name: string): Item {
  return (
    known.get(identOf(name)) ??
    fault(undefined, `nothing above has the IDENT ${quote(name.slice(1))}`, suggest(name.slice(1), known.keys()))
  );
}

function readHint(draft: Draft, { rest, body, keyword }: Statement): Hint {
  const words = wordsOf(rest.toUpperCase());
  const [name, calls] = [words.find((word) => word.startsWith("=")), words.includes("EXECUTE")];
  const stranger = words.find(
    (word) => !/^(=.+|\d+|ABOVE|BELOW|RIGHT|LEFT|CENTER|RJUST|BOX|EXECUTE|TABULAR)$/.test(word) && !isVideo(word),
  );
  if (stranger) fault(undefined, `${keyword} has no keyword ${quote(stranger)}`);
  if (name) return { ...recalled(draft.hints, name), ...(words.length > 1 && { calls }) };
  const hint: { lines: (string | Variable)[][]; control?: Variable; calls: boolean } = { lines: [], calls };
  const partOf = (word: string): string | Variable => {
    const [, right, left] = /^[-$]+([^-$].*)$|^([^-$].*?)-+$/.exec(word) ?? [];
    return (
      (/\p{L}/u.test(right ?? left ?? "") &&
        designated(
          right ?? left,
          draft.frame.bySlot.filter(({ size }) => !size),
        )) ||
      word.replaceAll("^", " ")
    );
  };
  for (const line of body.map((each) => statementOf(each))) {
    draft.at(line, () => {
      if (line.keyword === "IDENT") draft.hints.set(identOf(line.rest), hint);
      else if (line.keyword === "CONTROL") hint.control = draft.named(line.rest.trim());
      else if (line.keyword === "DISPLAY") hint.lines.push((line.rest.match(/\S+/g) ?? []).map(partOf));
      else fault(undefined, `expected IDENT, CONTROL or DISPLAY, not ${quote(line.text.trim())}`);
    });
  }
  return body.some((line) => statementOf(line).keyword === "DISPLAY")
    ? hint
    : fault(undefined, `${keyword} needs a DISPLAY line under it`);
}

/** With no VALUE lines, they are the dictionary's codes. */
function readChoices(
  draft: Draft,
  { variable: { type, name }, look }: ScreenField,
  { body, keyword }: Statement,
): Alternative[] {
  const lines = body.map((line) => statementOf(line)).filter((line) => !/^(HORIZONTAL|DROPDOWN)$/.test(line.keyword));
  if (lines.length === 0) {
    const codes = look?.codes ?? fault(undefined, `${name} has no codes, so ${keyword} needs VALUE lines under it`);
    return Array.from(codes.values(), ({ value, label }) => ({ name: plainText(type, datumOf(type, value)), label }));
  }
  return lines.flatMap(
    (line) =>
      draft.at(line, () => {
        const [code, ...words] = wordsOf(line.rest);
        if (line.keyword !== "VALUE" || code === undefined)
          fault(undefined, `expected VALUE, a code and its label, not ${quote(line.text.trim())}`);
        return {
          name: plainText(type, initialValue(draft.desk, type, code)),
          label: words.join(" ").replace(/&(?=\S)/, "") || code,
        };
      }) ?? [],
  );
}

function readOption(draft: Draft, field: ScreenField, option: Statement, lookUps: LookUp[]): void {
  const { keyword, rest, body } = option;
  if (keyword.startsWith("%LOOKUP") && rest.startsWith("=")) {
    const [name, bound] = wordsOf(rest);
    lookUps.push(...recalled(draft.lookUps, name));
    field.isBound = /^BOUND/i.test(bound ?? "");
  } else if (keyword === "%LOOKUP_MENU") {
    for (const line of body.map((each) => statementOf(each))) {
      if (line.keyword === "IDENT") draft.lookUps.set(identOf(line.rest), lookUps);
      else if (/^(TITLE|WINDOW|CR_EXIT|MENUONCANCEL)$/.test(line.keyword))
        draft.passOver(`${line.keyword}, in a look-up menu,`);
      else fault(line.place, `a look-up menu has no statement ${quote(line.keyword)}`);
    }
  } else if (keyword === "%LOOKUP" || keyword === "%LOOKUP_ARRAYS") {
    const { lookUp, ident, isBound } = readLookUp(draft, field, option);
    lookUps.push(lookUp);
    field.isBound ||= isBound;
    if (ident) draft.lookUps.set(identOf(ident), [lookUp]);
  } else if (keyword === "%MESSAGE" || keyword === "%HOVER")
    field[keyword === "%HOVER" ? "hover" : "hint"] = readHint(draft, option);
  else if (keyword === "%RADIOBUTTON" || keyword === "%COMBOBOX") {
    field.options = readChoices(draft, field, option);
    field.control = keyword === "%COMBOBOX" ? "list" : "radio";
  } else if (keyword === "%PUSHBUTTON") {
    const text = [rest, ...body.map((line) => line.text)].join(" ").trim();
    const [, keys] = /^ACTION\s*=(.*)$/is.exec(text) ?? fault(undefined, "%PUSHBUTTON needs an ACTION=");
    Object.assign(field, { control: "button", role: "stop", actions: readActions(draft, { ...option, text: keys }) });
  } else {
    if (body.length > 0) fault(body[0].place, `cannot read ${quote(body[0].text.trim())} under ${keyword}`);
    if (keyword === "%CHECKBOX") field.control = "check";
    else if (keyword === "%GH" || keyword === "%GRIDHEADING") {
      field.label = rest.startsWith("'") ? wordsOf(rest)[0] : field.label;
      draft.pane.headed.push(field.variable.name);
    } else if (isVideo(keyword) || /^%(WINDOW|ICON(16|32)?|SEPARATOR)$/.test(keyword)) draft.passOver(keyword);
    else fault(undefined, `a field has no option ${quote(keyword)}`, suggest(keyword, KNOWN));
  }
}

export function readOptions(draft: Draft, field: ScreenField, lines: readonly Line[]): void {
  const lookUps: LookUp[] = [];
  for (const option of optionsIn(lines)) draft.at(option, () => readOption(draft, field, option, lookUps));
  field.lookUps = lookUps;
}
