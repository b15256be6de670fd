// Every ADMINS command, by each of its names. `Adm` may stand before any of them.

import { quote, refuse, suggest } from "../../values/index.ts";
import { analyzerCommand } from "../analyzer/session.ts";
import { FACQUIR, FDATAP } from "../external/facquir.ts";
import { IE } from "../external/ie.ts";
import { TXTACQ } from "../external/txtacq.ts";
import { DIFF } from "../utilities/differences.ts";
import { ADED } from "../utilities/editor.ts";
import { AFU } from "../utilities/file-utility.ts";
import { COPY, DELETE, RENAME } from "../utilities/files.ts";
import { JOIN } from "../utilities/other-files.ts";
import { ASSIGN, DATE, LCR, LDL, LTR, PREPROCESS } from "../utilities/small.ts";
import { AV } from "../utilities/values.ts";
import { readCall } from "./call.ts";
import { CMP } from "./compile.ts";
import { DEFINE } from "./define.ts";
import { type Ask, answerOf, Dialogue } from "./dialogue.ts";
import { MAINT } from "./maint.ts";
import { MOVE } from "./move.ts";
import { PROD } from "./prod-dialogue.ts";
import { MERGE, REPORT } from "./report.ts";
import { MRGFIL, SORT } from "./sort.ts";
import type { Command, Task, Workshop } from "./workshop.ts";

function needless(reason: string): Command {
  return {
    converses: true,
    async plan({ note }) {
      note({ code: "bad-source", message: `this has no effect, since ${reason}` });
      return undefined;
    },
  };
}

function absent(mend: string): Command {
  return { plan: async () => refuse("bad-source", "this command is not supported", mend) };
}

const COMMANDS: Record<string, Command> = {
  MAINT,
  "MOVE MOV": MOVE,
  SORT,
  MRGFIL,
  PROD,
  CMP,
  "REPORT REP": REPORT,
  MERGE,
  "AN ANALYZER": analyzerCommand(planCommand),
  "DEFINE DEF": DEFINE,
  "AFU FU": AFU,
  "COPY CPY": COPY,
  "RENAME REN": RENAME,
  "DELETE DEL": DELETE,
  DIFF,
  FACQUIR,
  FDATAP,
  TXTACQ,
  IE,
  AV,
  ADED,
  LCR,
  ASSIGN,
  "LDL DEASSIGN": LDL,
  LTR,
  DATE,
  PREPROCESS,
  "JOIN LJOIN": JOIN,
  "SCREEN SCR": needless("a screen is read as it stands"),
  INITPAGE: needless("no printer's control sequences are sent"),
  "ENLARG ENLARGE": needless("files grow as they need to"),
  "FILECONVERT FCV SEQ": needless("the database keeps its own indexes"),
  "CLR CLS": needless("a job's output is kept, not cleared"),
  "SYNC FLAGS": absent(
    "Each step is a transaction, and writers take turns. Jobs that must not interleave can be called from one job.",
  ),
  PASSW: absent("Accounts and their classes take the place of passwords on files."),
  "TRANS TRA": absent("Screens are in the browser, which dictum serve starts."),
  MKDEF: absent("dictum generate def writes the definition of a file."),
  PCLTOPDF: absent("Give the report -PDF."),
  RG: absent("The explorer, in the browser, builds reports and saves them."),
  DIR: absent("Use the host's own tools, with host_commands: true in the dictionary."),
};

const BY_NAME = new Map(
  Object.entries(COMMANDS).flatMap(([names, command]) => names.split(" ").map((name) => [name, command] as const)),
);

export const COMMAND_NAMES = [...BY_NAME.keys()];

export function commandNamed(name: string): Command | undefined {
  return BY_NAME.get(name.toUpperCase().replace(/^ADM|\.EXE$/g, ""));
}

/** `words` begin with the command's name. */
export async function planCommand(
  workshop: Workshop,
  words: readonly string[],
  answers: readonly string[],
  person?: Ask,
): Promise<Task | undefined> {
  const [name = ""] = words;
  const command =
    commandNamed(name) ??
    refuse("unknown-name", `there is no ADMINS command ${quote(name)}`, suggest(name, COMMAND_NAMES));
  const call = readCall(words, command.qualifiers, command);
  const dialogue = new Dialogue(
    [...call.answers, ...answers].map((answer) => answerOf(answer, workshop.logicals)),
    person,
  );
  const task = await command.plan(workshop, call, dialogue);
  if (!command.converses) dialogue.end();
  return task;
}
