// The subroutines of a procedure that runs behind a screen.

import { foldName, refuse } from "../../values/index.ts";
import type { Cell } from "../cell.ts";
import { I } from "../data-type.ts";
import { resized } from "../datum.ts";
import type { FieldOnScreen, ScreenHost } from "../host.ts";
import type { Machine } from "../machine.ts";
import { cellAt, elementsOf, hasFlag, isText, isWhole, namesIn, setWhole } from "./cells.ts";
import { fail, giving, withStatus } from "./signature.ts";
import type { Subroutine, Subroutines } from "./subroutine.ts";

export function onScreen(
  work: (cells: readonly Cell[], screen: ScreenHost, machine: Machine) => number | Promise<number>,
): Pick<Subroutine, "run" | "reachesHost" | "needsScreen"> {
  const mend = "In a batch run, ask with a <parameter> and tell with P$P.";
  return {
    reachesHost: true,
    needsScreen: true,
    run: withStatus((cells, machine) =>
      work(
        cells,
        machine.host.screen ?? refuse("bad-source", "this subroutine needs a screen, and there is none here", mend),
        machine,
      ),
    ),
  };
}

/** A name may be cut short. */
function fieldsListed(list: Cell, screen: ScreenHost): string[] {
  const names = screen.fields().map(({ variable }) => variable.name);
  return namesIn(list)
    .map(foldName)
    .map(
      (wanted, at) =>
        names.find((name) => foldName(name) === wanted) ??
        names.find((name) => foldName(name).startsWith(wanted)) ??
        fail(-(at + 1)),
    );
}

function without(names: readonly string[], others: readonly string[]): string[] {
  return names.filter((name) => !others.includes(name));
}

/** Changes the list of fields that are kept from something. `adds` and `frees` are the actions that leave the rest alone. */
function restricting(
  setting: "hidden" | "closed",
  { adds, frees }: Record<"adds" | "frees", number>,
): ReturnType<typeof onScreen> {
  return onScreen(([{ whole: action }, list], screen) => {
    const [{ settings }, listed] = [screen, action === 0 ? [] : fieldsListed(list, screen)];
    const all = screen.fields().map(({ variable }) => variable.name);
    if (action === frees) settings[setting] = without(settings[setting], listed);
    else if (action === adds) settings[setting] = [...new Set([...settings[setting], ...listed])];
    else settings[setting] = action > 0 ? without(all, listed) : listed;
    return 1;
  });
}

function listingBranches(setting: "manual" | "readOnly"): ReturnType<typeof onScreen> {
  return onScreen(([{ whole: action }, list], { branches }) => {
    if (action < 0 || action > 2) return -1;
    const names = namesIn(list).map((name) => name.toUpperCase());
    branches[setting] = action === 2 ? [] : [...without(branches[setting], names), ...(action === 0 ? names : [])];
    return 1;
  });
}

function linesOf(text: Cell): string[] {
  const lines = [...elementsOf(text).map((cell) => cell.text), "&&"];
  return lines.slice(0, lines.indexOf("&&"));
}

/** The status of each is its position here. */
const REPLIES = ["OK", "Cancel", "Abort", "Retry", "Ignore", "Yes", "No"];
const BUTTONS = ["OK", "OK Cancel", "Yes No", "Yes No Cancel", "Retry Cancel", "Abort Retry Cancel"].map((labels) =>
  labels.split(" "),
);

function messageBox([text, caption, icon, buttons, usual]: readonly Cell[], screen: ScreenHost): number {
  if (!isText(text)) return -1;
  if (caption && !isText(caption)) return -2;
  const within = (cell: Cell | undefined, most: number, status: number): number =>
    !cell ? 0 : isWhole(cell) && cell.whole >= 0 && cell.whole <= most ? Math.max(0, cell.whole - 1) : fail(status);
  within(icon, 4, -3);
  const labels = BUTTONS[within(buttons, BUTTONS.length, -4)];
  const choices = labels.map((label) => ({ name: label[0], label }));
  const answer = screen.ask({
    title: caption?.text || "Message",
    text: linesOf(text).join("\n").trim(),
    choices,
    usual: choices[within(usual, labels.length, -5)].name,
  });
  return REPLIES.indexOf(labels.find((label) => label[0] === answer) ?? (labels.at(-1) as string)) + 1;
}

function prompt([, , text, fourth, fifth]: readonly Cell[], screen: ScreenHost, { host }: Machine): number {
  if (!isText(text)) return -2;
  const lines = linesOf(text);
  const said = lines
    .filter((line) => !line.startsWith("%%"))
    .join("\n")
    .trim();
  if (!fourth || !isText(fourth)) {
    host.print(said);
    return 0;
  }
  if (!fourth.variable) return -5;
  if (fifth && !isWhole(fifth)) return -6;
  const title =
    lines
      .find((line) => line.startsWith("%%"))
      ?.slice(2)
      .trim() || "Question";
  const answer = screen.ask({ title, text: said, isSecret: hasFlag(fifth, 1) }) ?? fail(-100);
  fourth.enter(resized(hasFlag(fifth, 8) ? answer.toUpperCase() : answer, fourth.type));
  return fourth.text.length;
}

const [UNCHOOSABLE, SUBMENU, DEEPEST_MENU] = [1 | 2 | 2048, 16, 8];

/** The element after that of a submenu holds its count, and the names of its three arrays. */
function popUp(
  count: number,
  [ids, flags, labels]: readonly Cell[],
  screen: ScreenHost,
  machine: Machine,
  depth = 0,
): number {
  const flagsAt = (position: number): number => cellAt(flags, position).whole;
  const items: { position: number; label: string }[] = [];
  for (let [position, left] = [1, count]; left > 0; left--) {
    if (!(flagsAt(position) & UNCHOOSABLE))
      items.push({ position, label: cellAt(labels, position).text.replace("&", "") });
    position += flagsAt(position) & SUBMENU ? 2 : 1;
  }
  const answer = screen.ask({ title: "Choose", choices: items.map(({ label }, at) => ({ name: `${at + 1}`, label })) });
  const { position } = items[Number(answer) - 1] ?? fail(0);
  if (!(flagsAt(position) & SUBMENU)) return cellAt(ids, position).whole;
  const arrays = cellAt(labels, position + 1)
    .text.split(/[\s,]+/)
    .map((name) => machine.find(name) ?? fail(-8));
  return arrays.length === 3 && depth < DEEPEST_MENU
    ? popUp(flagsAt(position + 1), arrays, screen, machine, depth + 1)
    : -7;
}

function kindOf({ isKey, isEditable, isVirtual }: FieldOnScreen): number {
  return Number(isKey) + (isVirtual ? 8 : isEditable ? 2 : 4);
}

function fieldInformation(
  [what, sequence, name, type, line, column, flags]: readonly Cell[],
  screen: ScreenHost,
): number {
  const [fields, mask] = [screen.fields(), what.whole];
  const at = fields.findIndex((field, position) =>
    mask === -1
      ? foldName(field.variable.name) === foldName(name.text)
      : position >= sequence.whole && (!(mask & 15) || kindOf(field) & mask) && (!(mask & 256) || field.repeats),
  );
  const field = fields[at] ?? fail(0);
  const { spelling, family } = field.variable.type;
  name.set(resized(field.variable.name.toUpperCase(), name.type));
  type.set(resized(type.type.length >= 20 ? spelling : family, type.type));
  for (const [cell, value] of [
    [sequence, at + 1],
    [line, field.line],
    [column, field.column],
  ] as const)
    setWhole(cell, value);
  for (const [position, cell] of elementsOf(flags).slice(0, 2).entries())
    setWhole(cell, Number(position === 0 ? field.hasLookUp : field.isList));
  return mask === -1 ? kindOf(field) : 1;
}

export const SCREEN_SUBROUTINES: Subroutines = {
  EDFLDS: {
    syntax: "STAT = EDFLDS(ACTION, FIELDS)",
    summary: `Says which fields can be typed in. FIELDS is an array of names, ended by a blank. ACTION is 1 for only those,
      −1 or −2 for all but those, and 0 for all; 3 opens and −3 closes those, and leaves the rest. Gives 1, or minus the
      position of a name that is not on the screen.`,
    arity: [2, 2],
    result: giving(I, "number", "text"),
    ...restricting("closed", { adds: -3, frees: 3 }),
  },
  DISPFLDS: {
    syntax: "STAT = DISPFLDS(ACTION, FIELDS)",
    summary: `Says which fields are shown: with 1, only those; with −1, not those; with 2, those again; with 0, all. The
      value of a hidden field is not sent to the browser. The results are those of EDFLDS.`,
    arity: [2, 2],
    result: giving(I, "number", "text"),
    ...restricting("hidden", { adds: -1, frees: 2 }),
  },
  AUTOBR: {
    syntax: "STAT = AUTOBR(ACTION, BRANCHES)",
    summary: `With 0, lets a person take these \`%%\` branches, on any screen of the sitting. With 1 it takes that back, and
      with 2 takes it back for all. Gives 1, or −1 for another ACTION.`,
    arity: [2, 2],
    result: giving(I, "number", "text"),
    ...listingBranches("manual"),
  },
  READBR: {
    syntax: "STAT = READBR(ACTION, BRANCHES)",
    summary: "With 0, the screens that these branches lead to only read. Otherwise as AUTOBR.",
    arity: [2, 2],
    result: giving(I, "number", "text"),
    ...listingBranches("readOnly"),
  },
  SETKEY: {
    syntax: "NULL = SETKEY(KEYS)",
    summary: "Presses keys once the present stroke is done. They are written as in a button's ACTION: `%home 4 2 CR`.",
    arity: [1, 1],
    result: giving(I, "text"),
    ...onScreen(([keys], screen) => {
      screen.press(
        elementsOf(keys)
          .map(({ text }) => text)
          .join(" "),
      );
      return 0;
    }),
  },
  NOEK: {
    syntax: "NULL = NOEK(NULL)",
    summary: "Hides the next entry as it is typed.",
    arity: [1, 1],
    result: giving(I),
    ...onScreen((_, { settings }) => {
      settings.hidesEntry = true;
      return 0;
    }),
  },
  MSGBOX: {
    syntax: "STAT = MSGBOX(TEXT[, CAPTION[, ICON[, BUTTONS[, DEFAULT]]]])",
    summary: `Asks in a dialog. TEXT may be an array of lines, ended by \`&&\`. BUTTONS is 1 for OK; 2, OK and Cancel; 3, Yes
      and No; 4, those and Cancel; 5, Retry and Cancel; 6, those and Abort. Gives 1 for OK, 2 Cancel, 3 Abort, 4 Retry,
      6 Yes and 7 No, or minus the position of a bad argument. Escape is the last button.`,
    arity: [1, 5],
    result: giving(I),
    ...onScreen(messageBox),
  },
  ASKSCR: {
    syntax: "STAT = ASKSCR(LINE, COLUMN, PROMPT[, ANSWER][, OPTIONS[, WIDTH]])",
    summary: `Asks for ANSWER in a dialog, or without it, shows PROMPT under the screen. OPTIONS adds 1 to hide the answer,
      and 8 to put it in capitals. Gives its length; −100 if it is cancelled; −2, −5 or −6 for a bad PROMPT, ANSWER or OPTIONS.`,
    arity: [3, 6],
    result: giving(I),
    ...onScreen(prompt),
  },
  POPUP: {
    syntax: "STAT = POPUP(LINE, COLUMN, COUNT, IDS, FLAGS, LABELS)",
    summary: `Offers so many LABELS, and gives the element of IDS for the one chosen, or 0. Separators and greyed items are
      left out. FLAGS of 16 mark a submenu, whose count and arrays are in the next element; −7 and −8 are for faults in that.`,
    arity: [6, 6],
    result: giving(I, "number", "number", "number", "number", "number", "text"),
    ...onScreen(([, , count, ...arrays], screen, machine) => popUp(count.whole, arrays, screen, machine)),
  },
  FLDINFO: {
    syntax: "STAT = FLDINFO(WHAT, SEQUENCE, NAME, TYPE, LINE, COLUMN, FLAGS)",
    summary: `Describes the screen's next field after SEQUENCE, which starts at 0, and gives 1, or 0 at the end. WHAT is 0 for
      any, or adds 1 for keys, 2 for editable fields, 4 for displayed ones, 8 for virtual ones, and 256 for only those that
      repeat. With −1 it describes NAME, and gives that sum. FLAGS says whether it has a look-up window, and is a list.`,
    arity: [7, 7],
    result: giving(I, "number", "number", "text", "text", "number"),
    ...onScreen(fieldInformation),
  },
  REFRESH: {
    syntax: "STAT = REFRESH(LINE, COLUMN, LINES, COLUMNS)",
    summary: "Gives 1. The whole screen is shown afresh after every stroke.",
    arity: [4, 4],
    result: giving(I, "number"),
    ...onScreen(() => 1),
  },
};
