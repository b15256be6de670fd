import { statSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { refuse } from "../../values/index.ts";
import type { Cell } from "../cell.ts";
import { I } from "../data-type.ts";
import type { Machine } from "../machine.ts";
import { elementsOf, isText, layCut, roomIn, wholeTextOf } from "./cells.ts";
import { confined, foldersOf, translated, unlessDenied } from "./paths.ts";
import { ANY_ARITY, giving, withStatus } from "./signature.ts";
import type { Subroutines } from "./subroutine.ts";

function assign([{ text: name }, given]: readonly Cell[], { host: { logicals } }: Machine): number {
  if (name.trim() === "" || /[=\0]/.test(name) || given.text.includes("\0")) return 0;
  logicals.assign(name, wholeTextOf(given) || undefined);
  return 1;
}

function translate([name, target, table]: readonly Cell[], { host: { logicals } }: Machine): number {
  if (table?.text.toUpperCase() === "R") return -1;
  const value = logicals.get(name.text) ?? "";
  const isWhole = layCut(elementsOf(target), table?.text.startsWith("+") ? translated(value, logicals) : value);
  return value === "" ? 0 : isWhole ? 1 : 2;
}

function askOfProcess(cells: readonly Cell[], machine: Machine): number {
  if (cells.length !== 2) return -1;
  const [{ whole: item }, target] = cells;
  if (item !== 1 && item !== 4) return -2;
  if (!isText(target)) return -3;
  const [value, row] = [item === 1 ? machine.host.user : machine.state(foldersOf).current, elementsOf(target)];
  if (roomIn(row) < Math.max(item === 1 ? 12 : 0, [...value].length)) return -4;
  layCut(row, value);
  return 1;
}

function changeProcess([{ whole: operation }, name]: readonly Cell[], machine: Machine): number {
  const folders = machine.state(foldersOf);
  if (operation === -1) folders.current = folders.root;
  if (operation !== 1) return operation === -1 || operation === 2 ? 1 : -1;
  if (!name || !isText(name)) return -2;
  const path = confined(machine, wholeTextOf(name));
  if (!path || !unlessDenied(() => statSync(path))?.isDirectory()) return -11;
  folders.current = path;
  return 1;
}

const MILLISECONDS_IN_UNIT = [10, 1000, 60_000, 3_600_000];
const LONGEST_TIMER = 2 ** 31 - 1;

async function pause([count, unit]: readonly Cell[], { host: { trace, signal } }: Machine): Promise<number> {
  const step =
    MILLISECONDS_IN_UNIT[unit.whole - 1] ??
    refuse("bad-value", `PAUSE has no unit ${unit.whole}`, "Give 1 (ticks), 2 (seconds), 3 (minutes) or 4 (hours).");
  if (count.whole * step > LONGEST_TIMER)
    refuse("out-of-range", `PAUSE cannot wait ${count.whole} such units`, "Keep it under 24 days.");
  // An interruption ends the wait, and the machine then ends the run.
  if (!trace && count.whole > 0) await setTimeout(count.whole * step, undefined, { signal }).catch(() => undefined);
  return 0;
}

export const ENVIRONMENT_SUBROUTINES: Subroutines = {
  CRLOG: {
    syntax: "STAT = CRLOG(NAME, VALUE[, TABLE])",
    summary: `Gives a logical name a value for the rest of the command or job, or takes it away if VALUE is blank. For
      OPTION, a value that begins with \`+\` or \`-\` adds or removes its other characters. There is only one table, so
      TABLE changes nothing. Gives 1, or 0 for what cannot be a name.`,
    arity: [2, 3],
    result: giving(I, "text"),
    reachesHost: true,
    run: withStatus(assign),
  },
  TRLOG: {
    syntax: "STAT = TRLOG(NAME, VALUE[, TABLE])",
    summary: `Sets VALUE to a logical name's value, or to blank. If TABLE begins with \`+\`, logical names at the front of
      that value are translated in turn. Gives 1; 0 if it has no value; 2 if it was cut to fit; −1 for the table \`R\`,
      which is the Windows registry.`,
    arity: [2, 3],
    result: giving(I, "text"),
    reachesHost: true,
    run: withStatus(translate),
  },
  GETJPI: {
    syntax: "STAT = GETJPI(ITEM, VALUE)",
    summary: `Sets VALUE to the user's name (item 1) or the working folder (4). Gives 1; −1 for the wrong number of
      arguments; −2 for another item; −3 if VALUE is not text; −4 if it is too short, or under 12 for a name.`,
    arity: ANY_ARITY,
    result: giving(I, "number", "any"),
    run: withStatus(askOfProcess),
  },
  SETJPI: {
    syntax: "STAT = SETJPI(OPERATION[, FOLDER])",
    summary: `Sets the folder that the procedure's paths start from (1), or goes back to the application's (−1). 2 is
      accepted, and has nothing to reload. Gives 1; −1 for another operation; −2 if FOLDER is not text; −11 if it is not
      a folder of the application.`,
    arity: [1, 2],
    result: giving(I, "number", "any"),
    reachesHost: true,
    run: withStatus(changeProcess),
  },
  PAUSE: {
    syntax: "NULL = PAUSE(COUNT, UNIT)",
    summary: `Waits so many hundredths of a second (UNIT 1), seconds (2), minutes (3) or hours (4), except in test mode.
      The run's transaction stays open, so other writers wait too.`,
    arity: [2, 2],
    result: giving(I, "number"),
    waits: true,
    run: withStatus(pause),
  },
};
