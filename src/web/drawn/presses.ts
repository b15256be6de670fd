// Which key of the keyboard is which of the screen's.

import type { MovingKey, ScreenKey } from "../../screens/index.ts";

export const MOVES: Readonly<Record<string, MovingKey | undefined>> = {
  Enter: "enter",
  Tab: "right",
  "Shift+Enter": "left",
  "Shift+Tab": "left",
  Up: "up",
  Down: "down",
};

export const FUNCTIONS: readonly (readonly [press: string, key: ScreenKey, does: string])[] = [
  ["PageDown", "next", "Save the record, or go to the next"],
  ["PageUp", "previous", "Go to the record before"],
  ["Shift+PageDown", "nextBreak", "Go to the next group"],
  ["Shift+PageUp", "previousBreak", "Go to the group before"],
  ["Alt+PageUp", "first", "Go to the first record"],
  ["Alt+PageDown", "last", "Go to the last record"],
  ["Alt+M", "move", "Move by a number of records"],
  ["Ctrl+Home", "home", "Go to the first field"],
  ["Alt+A", "append", "Start or stop adding records"],
  ["Alt+N", "insert", "Insert a record"],
  ["Alt+Delete", "delete", "Delete the record"],
  ["Alt+T", "transfer", "Give the record another key"],
  ["Alt+C", "copy", "Copy the field from the record before"],
  ["Alt+P", "plus", "The same, plus one"],
  ["Alt+K", "indexes", "Choose the order of the records"],
  ["Alt+L", "call", "Call the screen's procedure"],
  ["Shift+F1", "help", "Show help on the field"],
  ["F6", "subscreens", "Choose a subscreen"],
  ["F7", "back", "Return to the screen before"],
  ["F8", "forward", "Go forward again"],
  ["F9", "branches", "Go to another screen"],
  ["F10", "menu", "Open the menu"],
  ["Alt+X", "exit", "Leave the screen"],
];

export const LOOK_UP = ["F3", "Alt+Down"];
export const SAVE = "Ctrl+S";

export function functionOf(press: string): ScreenKey | undefined {
  return FUNCTIONS.find(([own]) => own === press)?.[1];
}

export function pressFor(key: ScreenKey): string | undefined {
  return FUNCTIONS.find(([, own]) => own === key)?.[0];
}

export function isScreenPress(press: string): boolean {
  return press in MOVES || functionOf(press) !== undefined || [...LOOK_UP, SAVE, "Escape"].includes(press);
}
