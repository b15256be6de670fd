// Every ADMINS command, by each of its names. `Adm` may stand before any, and what follows a `*` may be cut short.

import { quote, refuse, suggest } from "../../values/index.ts";
import { analyzerCommand } from "../analyzer/session.ts";
import { FACQUIR, FDATAP } from "../external/facquir.ts";
import { IE } from "../external/ie.ts";
import { TXTACQ } from "../external/txtacq.ts";
import { DIFF } from "../utilities/differences.ts";
import { ADED } from "../utilities/editor.ts";
import { AFU } from "../utilities/file-utility.ts";
import { COPY, DELETE, RENAME } from "../utilities/files.ts";
import { ASSIGN, LCR, LDL, LSH, LTR } from "../utilities/logical-names.ts";
import { JOIN } from "../utilities/other-files.ts";
import { DATE, PREPROCESS } from "../utilities/small.ts";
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
  "MAI*NT": MAINT,
  "MOV*E": MOVE,
  "SOR*T": SORT,
  "MRG*FIL": MRGFIL,
  "PRO*D SPR*OD": PROD,
  CMP,
  "REP*ORT": REPORT,
  MERGE,
  "AN*ALYZER": analyzerCommand(planCommand),
  "DEF*INE ADEF": DEFINE,
  "AFU FU": AFU,
  "COP*Y CPY": COPY,
  "REN*AME": RENAME,
  "DEL*ETE": DELETE,
  "DIFF AD*IFF": DIFF,
  "FAC*QUIR": FACQUIR,
  "FDA*TAP": FDATAP,
  "TXT*ACQ": TXTACQ,
  IE,
  AV,
  "ADE*D": ADED,
  LCR,
  ASSIGN,
  "LDL DEASSIGN": LDL,
  LTR,
  LSH,
  DATE,
  PREPROCESS,
  "JOIN LJOIN": JOIN,
  INITPAGE: needless("no printer's control sequences are sent"),
  "EN*LARGE": needless("files grow as they need to"),
  "FILECONVERT FCV SEQ": needless("the database keeps its own indexes"),
  "CLR CLS": needless("a job's output is kept, not cleared"),
  "SCR*EEN": needless("a screen is read as it stands"),
  "SYN*C FLAG*S": absent(
    "Each step is a transaction, and writers take turns. Jobs that must not interleave can be called from one job.",
  ),
  "TRA*NS": absent("A job cannot wait for a person. Screens are opened in the browser, with dictum serve."),
  DDM: absent("Run dictum import on the script."),
  MKDEF: absent("dictum generate def writes the definition of a file."),
  TPR: absent("Print the text with a report."),
  PCLTOPDF: absent("Give the report -PDF."),
  RG: absent("The explorer, in the browser, builds reports and saves them."),
  "ML*OCK": absent("A refusal names whoever holds a lock."),
  "PAS*SW": absent("Accounts and their classes take the place of passwords on files."),
  DIR: absent("Use the host's own tools, with host_commands: true in the dictionary."),
};

const NAMED = Object.entries(COMMANDS).flatMap(([names, command]) =>
  names.split(" ").map((name) => ({ command, least: name.split("*")[0], whole: name.replace("*", "") })),
);

export const COMMAND_NAMES = NAMED.map(({ whole }) => whole);

export function commandNamed(name: string): Command | undefined {
  const written = name.toUpperCase().replace(/^ADM|\.EXE$/g, "");
  return NAMED.find(({ least, whole }) => written.startsWith(least) && whole.startsWith(written))?.command;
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
