// The screen subroutines that take in, show or move more than one value.

import { basename } from "node:path";
import { readInstructions } from "../../text/index.ts";
import type { Cell } from "../cell.ts";
import { I } from "../data-type.ts";
import type { Blank, ScreenHost } from "../host.ts";
import type { Machine } from "../machine.ts";
import { elementsOf, hasFlag, namesIn } from "./cells.ts";
import { messagesOf } from "./data-files.ts";
import { fileToRead } from "./paths.ts";
import { onScreen } from "./screens.ts";
import { fail, giving } from "./signature.ts";
import type { Subroutines } from "./subroutine.ts";

const MOST_BLANKS = 20;
const MOST_SHOWN = 100_000;
const NUMBERED = /^#(\d+)#$/;

async function dialog(
  [caption, prompts, fields, options]: readonly Cell[],
  screen: ScreenHost,
  machine: Machine,
): Promise<number> {
  if (!fields) return -1;
  if (!fields.size) return -2;
  const names = namesIn(fields);
  if (names.length > MOST_BLANKS) return -3;
  const written = [caption, ...elementsOf(prompts)].map(({ text }) => text.trim());
  const messages = written.some((text) => NUMBERED.test(text)) ? await messagesOf(machine) : undefined;
  const [title, ...labels] = written.map(
    (text) => (typeof messages === "object" && messages.get(Number(NUMBERED.exec(text)?.[1]))) || text,
  );
  const blanks = names.map((name, at): Blank => {
    const [variable, flags] = [machine.frame.variables.get(name), options && elementsOf(options)[at]];
    return {
      variable: variable && !variable.size && !variable.field?.computed ? variable : fail(-101 - at),
      label: labels[at]?.replace(/[\s.:]+$/, "") || name,
      isSecret: hasFlag(flags, 1),
      letters: hasFlag(flags, 2) ? "capital" : hasFlag(flags, 4) ? "small" : undefined,
      codes: hasFlag(flags, 16) ? "barred" : hasFlag(flags, 8) ? "unheeded" : "needed",
    };
  });
  return Number(screen.fill(title || "Question", blanks));
}

async function viewText([name]: readonly Cell[], screen: ScreenHost, machine: Machine): Promise<number> {
  const path = fileToRead(machine, name.text) ?? fail(-1);
  const text = (await readInstructions({ path, name: basename(path) }, () => undefined)).join("\n").trimEnd();
  if (text === "") return 0;
  screen.show(
    basename(path),
    text.length > MOST_SHOWN ? `${text.slice(0, MOST_SHOWN)}\n\n(The rest is not shown.)` : text,
  );
  return 1;
}

export const SCREEN_DATA_SUBROUTINES: Subroutines = {
  DLGBOX: {
    syntax: "STAT = DLGBOX(CAPTION, PROMPTS, FIELDS[, OPTIONS])",
    summary: `Asks in one dialog for the fields that the array FIELDS names, up to its first blank. One with codes is chosen
      from them. A caption or a prompt written \`#12#\` is that message of GETMSG's. Each element of OPTIONS adds 1 to hide the
      entry, 2 for capitals, 4 for small letters, 8 to allow what is not a code, and 16 to refuse what is.
      Gives 1; 0 if it is cancelled, which changes nothing; −1 for too few arguments; −2 if FIELDS is no array; −3 for more
      than 20; −101 if the first is not a field that can be set, −102 for the second, and so on.`,
    arity: [1, 4],
    result: giving(I, "text", "text", "text", "number"),
    waits: true,
    ...onScreen(dialog),
  },
  VIEWTEXT: {
    syntax: "STAT = VIEWTEXT(FILE, LINE, COLUMN, LINES, COLUMNS)",
    summary: `Shows the first 100,000 characters of a text file in a dialog, which cannot edit it. Gives 1; 0 if it is
      empty; −1 if it is not there.`,
    arity: [5, 5],
    result: giving(I, "text", "number"),
    waits: true,
    ...onScreen(viewText),
  },
  MOVFLD: {
    syntax: "STAT = MOVFLD(FROM, TO, FIRST, LAST, NULL)",
    summary: `Fills the fields FIRST to LAST of the file TO from their namesakes in FROM, or else among the local fields. FROM
      is the screen's file or a LINK's. TO is the screen's, an APPEND's or a LINK's with \`W\`, and is written when it
      otherwise would be. Gives 1; −1 to −4 if that argument is not found; −5 if LAST comes first; −11 if the first field has
      no namesake of its type, −12 for the second, and so on.`,
    arity: [5, 5],
    result: giving(I, "text", "text", "text", "text", "any"),
    ...onScreen(([from, to, first, last], screen) =>
      screen.move(from.text, to.text, first.text.trim(), last.text.trim()),
    ),
  },
};
