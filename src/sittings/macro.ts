// Keystrokes as buttons, TIMEOUT and SETKEY spell them: `%home 4 2 CR %brnc H`.

import type { ScreenKey } from "../screens/index.ts";
import { quote, refuse, suggest } from "../values/index.ts";
import type { Action } from "./plan.ts";

/** What TRANS calls each key, as F$UNCKEY has it. */
export const FUNCTION_NAMES: Readonly<Partial<Record<ScreenKey, string>>> = {
  enter: "RET",
  right: "rght",
  left: "left",
  up: "up",
  down: "down",
  home: "home",
  next: "next",
  previous: "prev",
  nextBreak: "nbrk",
  previousBreak: "pbrk",
  first: "nrec",
  last: "nrec",
  move: "nrec",
  help: "help",
  append: "apnd",
  insert: "ins",
  delete: "del",
  transfer: "trf",
  copy: "copy",
  plus: "plus",
  call: "rmo",
  branches: "brnc",
  subscreens: "subs",
  indexes: "altx",
  menu: "menu",
  back: "xret",
  forward: "xfwd",
  exit: "exit",
};

const PHYSICAL =
  "CR:RET TAB:RET RET:RET CT_K:altx CT_E:apnd F9:brnc CT_C:copy DELE:del DOWN:down CT_B:exit HOME:home CT_G:ins LEFT:left F1:help CT_N:nrec F3:look F12:nbrk PGDN:next F11:pbrk CT_A:plus PGUP:prev RGHT:rght CT_L:rmo F6:subs CT_T:trf UP:up F8:xfwd F7:xret";
const BY_PHYSICAL_NAME = new Map(PHYSICAL.split(" ").map((pair) => pair.split(":") as [string, string]));
const KEYS = new Map(
  Object.entries(FUNCTION_NAMES).flatMap(([key, name]) =>
    key === "first" || key === "last" ? [] : [[name.toLowerCase(), key as ScreenKey] as const],
  ),
);
/** These only repaint or open an editor, which a page has no need of. */
const IDLE = ["ref", "msg", "edit", "fsm", "lkcl"];

/** A key that shows a menu takes the next character as the choice from it. */
function chosen(name: string, choice: string): Action | undefined {
  if (name === "brnc" || name === "subs") return { kind: name === "brnc" ? "branch" : "subscreen", name: choice };
  if (!/\d/.test(choice)) return undefined;
  return name === "altx"
    ? { kind: "index", number: Number(choice) }
    : name === "look"
      ? { kind: "window", number: Number(choice) - 1 }
      : undefined;
}

function functionNameOf(word: string): string {
  return (word.startsWith("%") ? word.slice(1) : (BY_PHYSICAL_NAME.get(word.toUpperCase()) ?? "")).toLowerCase();
}

/** What follows NREC, which is taken from `words`: any digits, and then the way to go. */
function movement(words: string[]): Action | undefined {
  const end = words.findIndex((word) => !/^\d$/.test(word));
  const way = functionNameOf(words[end] ?? "");
  if (way !== "up" && way !== "down") return undefined;
  const digits = words
    .splice(0, end + 1)
    .slice(0, -1)
    .join("");
  if (digits === "") return { kind: "key", key: way === "up" ? "first" : "last" };
  return { kind: "move", count: Number(digits) * (way === "up" ? -1 : 1) };
}

export function readMacro(text: string): Action[] {
  const [words, actions]: [string[], Action[]] = [text.match(/\S+/g) ?? [], []];
  let typed = "";
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    const [, mode] = /^M\$M[_-](\d\d?)$/i.exec(word) ?? [];
    const name = functionNameOf(word);
    if ([...word].length === 1) typed += word;
    if ([...word].length === 1 || /^-\d+$/.test(word) || IDLE.includes(name)) continue;
    const choice = words[0]?.length === 1 ? chosen(name, words[0]) : undefined;
    if (typed && name !== "look" && name !== "lkdo")
      actions.push({ kind: "type", text: typed, by: name === "ret" ? "enter" : undefined });
    if (choice) words.shift();
    const moved = name === "nrec" && movement(words);
    if (moved) actions.push(moved);
    else if (mode) actions.push({ kind: "call", mode: mode.padStart(2, "0") });
    else if (choice) actions.push(choice);
    else if (name === "look" || name === "lkdo") actions.push({ kind: "look", text: typed });
    else if (!(typed && name === "ret")) {
      const known = [...KEYS.keys(), "look"].map((each) => `%${each}`);
      actions.push({
        kind: "key",
        key: KEYS.get(name) ?? refuse("bad-source", `there is no key ${quote(word)} here`, suggest(word, known)),
      });
    }
    typed = "";
  }
  return typed ? [...actions, { kind: "type", text: typed }] : actions;
}

/** By its whole name, or else by its first character, which is all that TRANS goes by. */
export function branchCalled<Named extends { readonly name: string }>(
  branches: readonly Named[],
  code: string,
): Named | undefined {
  const wanted = code.toUpperCase();
  return branches.find(({ name }) => name === wanted) ?? branches.find(({ name }) => name[0] === wanted);
}
