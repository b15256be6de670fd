// Buttons, and the menu bar with its menus.

import { plainText } from "../../procedures/index.ts";
import { type Action, type Button, type MenuItem, readMacro } from "../../sittings/index.ts";
import { foldName, quote, suggest } from "../../values/index.ts";
import { fault } from "../desk.ts";
import { initialValue } from "../procedure.ts";
import { type Line, wordsOf } from "../source/preprocess.ts";
import type { Draft } from "./draft.ts";
import type { Statement } from "./outline.ts";
import { coordinate, widthOf } from "./placement.ts";

export const BUTTON_KINDS: Readonly<Record<string, Button["kind"] | undefined>> = {
  PUSHBUTTON: "push",
  BP: "push",
  CHECKBUTTON: "check",
  BC: "check",
  LABELBUTTON: "label",
  BL: "label",
};
const HEEDED = /^(ROW|COLUMN|ATTACH_(TOP|LEFT|RIGHT|BOTTOM)|LABEL|HOVERTEXT|ACTION|FIELD|CHECKED|UNCHECKED)$/;
const IDLE = /^(WIDTH|HEIGHT|BITMAP(_SIZE|_ALIGN)?|ICON|ALIGN|FONT|(GRAYED_)?COLOR)$/;

function noted(draft: Draft, line: Line, actions: Action[]): Action[] {
  draft.actions.push(...actions.map((action) => ({ action, line })));
  return actions;
}

export function readActions(draft: Draft, line: Line): Action[] {
  return noted(draft, line, readMacro(line.text));
}

function ticksOf(draft: Draft, setting: (name: string) => string | undefined): Button["ticks"] {
  const field = draft.listed(setting("FIELD") ?? fault(undefined, "a CHECKBUTTON needs FIELD="));
  const { type, name } = field.variable;
  if (field.role !== "edit" || !["text", "number"].includes(type.kind))
    fault(undefined, `${name} must be an editable field of text or a whole number`);
  const [on, off] = type.kind === "text" ? "TF" : "10";
  const read = (text: string): string => plainText(type, initialValue(draft.desk, type, text));
  return { field, on: read(setting("CHECKED") ?? on), off: read(setting("UNCHECKED") ?? off) };
}

export function readButton(draft: Draft, { keyword, rest, body }: Statement): void {
  const [name, ...words] = wordsOf(rest);
  if (!name) fault(undefined, `${keyword} needs a name`);
  if (draft.panes.some(({ buttons }) => buttons.some((other) => foldName(other.name) === foldName(name))))
    fault(undefined, `there are two buttons called ${name}`);
  const settings = body.flatMap(
    (line) =>
      draft.at(line, () => {
        const [, key, text] =
          /^\s*(\w+)\s*=\s*(.*)$/s.exec(line.text) ??
          fault(undefined, `expected a setting such as ACTION=, not ${quote(line.text.trim())}`);
        if (IDLE.test(key.toUpperCase())) draft.passOver(`a button's ${key.toUpperCase()}`);
        else if (!HEEDED.test(key.toUpperCase())) fault(undefined, `a button has no setting ${quote(key)}`);
        return { key: key.toUpperCase(), text: text.trim().replace(/^'(.*)'$/, "$1"), place: line.place };
      }) ?? [],
  );
  const all = (wanted: string): Line[] => settings.filter(({ key }) => key === wanted);
  const setting = (wanted: string): string | undefined => all(wanted)[0]?.text;
  const kind = BUTTON_KINDS[keyword] as Button["kind"];
  if (kind !== "push" && setting("ACTION")) fault(undefined, "only a PUSHBUTTON has an ACTION");
  const label = (setting("LABEL") ?? words.find((word) => !word.startsWith("%")) ?? name).replace(/&(?=\S)/, "").trim();
  const button: Button = {
    name,
    kind,
    label: label || (kind === "label" ? "" : name),
    hover:
      all("HOVERTEXT")
        .map(({ text }) => text)
        .join("\n") || undefined,
    actions: all("ACTION").flatMap((line) => draft.at(line, () => readActions(draft, line)) ?? []),
    ticks: kind === "check" ? ticksOf(draft, setting) : undefined,
  };
  const { buttons, pieces, attached } = draft.pane;
  const attachment = settings.find(({ key }) => key.startsWith("ATTACH_"));
  buttons.push(button);
  if (attachment)
    attached.push({ button, side: attachment.key.slice("ATTACH_".length), to: attachment.text, line: attachment });
  else if (setting("ROW") ?? setting("COLUMN"))
    pieces.push({
      kind: "button",
      name,
      line: coordinate(setting("ROW")),
      column: coordinate(setting("COLUMN")),
      width: widthOf(button),
    });
}

const MENU_ACTIONS = ["QUIT", "BRANCH", "SUBSCREEN", "EXECUTE", "HELP", "MENU"];

function actionFor(code: string, operand: string): Action {
  if (code === "QUIT") return { kind: "key", key: "exit" };
  if (code === "EXECUTE") return { kind: "call", mode: operand.toUpperCase() };
  if (code === "HELP")
    return /^H\$ELPNAME$/i.test(operand) ? { kind: "key", key: "help" } : { kind: "help", topic: operand };
  if (operand === "*") return { kind: "key", key: code === "BRANCH" ? "branches" : "subscreens" };
  return { kind: code === "BRANCH" ? "branch" : "subscreen", name: operand };
}

/** Each item is a line that says what it does, and a line that describes it. `menus` is given for the bar. */
function itemsOf(draft: Draft, { body }: Statement, menus?: readonly Statement[]): MenuItem[] {
  const lines = body.filter(
    ({ text }) => !(text.trim().length > 1 && "SEPARATOR".startsWith(text.trim().toUpperCase())),
  );
  return lines.flatMap((line, at) =>
    at % 2 === 1
      ? []
      : (draft.at(line, (): MenuItem | undefined => {
          const [written, word = "", operand] = wordsOf(line.text);
          const [name, code] = [written.replace(/~(?=.)/, ""), word.toUpperCase()];
          if (!MENU_ACTIONS.includes(code))
            fault(undefined, `a menu has no action ${quote(word)}`, suggest(word, MENU_ACTIONS));
          const description = lines[at + 1] ?? fault(undefined, "a description must follow, on the next line");
          if (code === "HELP" && !draft.help)
            return void draft.passOver("a HELP item, with no help file,", "Put SCREEN-NAME.hlp in the folder.");
          if (code !== "QUIT" && !operand) fault(undefined, `${code} must say which`);
          const label = menus ? name : description.text.trim().replace(/~(?=.)/, "");
          if (code !== "MENU") return { name, label, actions: noted(draft, line, [actionFor(code, operand)]) };
          const menu = (menus ?? fault(undefined, "only the BAR may lead to a MENU")).find(
            ({ rest }) => foldName(rest.trim()) === foldName(operand),
          );
          return {
            name,
            label,
            actions: [],
            items: itemsOf(draft, menu ?? fault(undefined, `there is no MENU ${quote(operand)}`)),
          };
        }) ?? []),
  );
}

export function readBar(draft: Draft, bar: Statement, statements: readonly Statement[]): void {
  if (draft.menus.length > 0) fault(undefined, "a screen has only one BAR");
  const isLook = wordsOf(bar.rest).every((word) => /^(\d+$|\w+=)/.test(word));
  if (isLook && bar.rest) draft.passOver("the place or look of a BAR");
  const first = isLook ? [] : [{ text: bar.rest, place: bar.place }];
  draft.menus = itemsOf(
    draft,
    { ...bar, body: [...first, ...bar.body] },
    statements.filter(({ keyword }) => keyword === "MENU"),
  );
}
