import { ARITHMETIC_SUBROUTINES } from "./arithmetic.ts";
import { ARRAY_SUBROUTINES } from "./arrays.ts";
import { CALENDAR_SUBROUTINES } from "./calendar.ts";
import { COMMAND_SUBROUTINES } from "./commands.ts";
import { CONCATENATION_SUBROUTINES } from "./concatenation.ts";
import { DATA_FILE_SUBROUTINES } from "./data-files.ts";
import { DATE_SUBROUTINES } from "./dates-and-times.ts";
import { DOCUMENT_SUBROUTINES } from "./documents.ts";
import { ENVIRONMENT_SUBROUTINES } from "./environment.ts";
import { EXPRESSION_SUBROUTINES } from "./expressions.ts";
import { FIELD_SUBROUTINES } from "./fields.ts";
import { KEYED_ACCESS_SUBROUTINES } from "./keyed-access.ts";
import { LOADING_SUBROUTINES } from "./loading.ts";
import { MASK_SUBROUTINES } from "./masks.ts";
import { SCREEN_DATA_SUBROUTINES } from "./screen-data.ts";
import { SCREEN_SUBROUTINES } from "./screens.ts";
import { SEARCHING_SUBROUTINES } from "./searching.ts";
import { STRING_SUBROUTINES } from "./strings.ts";
import { SUBFIELD_SUBROUTINES } from "./subfields.ts";
import type { Subroutines } from "./subroutine.ts";
import { SUMMARY_SUBROUTINES } from "./summary.ts";
import { TEXT_FILE_SUBROUTINES } from "./text-files.ts";
import { WORD_SUBROUTINES } from "./words.ts";

/** By their headings on the reference page. */
export const SUBROUTINE_GROUPS: Readonly<Record<string, Subroutines>> = {
  "Joining and converting": { ...CONCATENATION_SUBROUTINES, ...MASK_SUBROUTINES },
  Text: STRING_SUBROUTINES,
  "Searching and checking text": SEARCHING_SUBROUTINES,
  "Long text and BLOBs": { ...WORD_SUBROUTINES, ...DOCUMENT_SUBROUTINES },
  "Dates and times": { ...DATE_SUBROUTINES, ...CALENDAR_SUBROUTINES },
  Numbers: ARITHMETIC_SUBROUTINES,
  Arrays: ARRAY_SUBROUTINES,
  "Fields and expressions by name": { ...FIELD_SUBROUTINES, ...SUBFIELD_SUBROUTINES, ...EXPRESSION_SUBROUTINES },
  "Data files": {
    ...KEYED_ACCESS_SUBROUTINES,
    ...LOADING_SUBROUTINES,
    ...SUMMARY_SUBROUTINES,
    ...DATA_FILE_SUBROUTINES,
  },
  "Text files": TEXT_FILE_SUBROUTINES,
  "The environment": { ...ENVIRONMENT_SUBROUTINES, ...COMMAND_SUBROUTINES },
  Screens: { ...SCREEN_SUBROUTINES, ...SCREEN_DATA_SUBROUTINES },
};

export const SUBROUTINES: Subroutines = Object.assign({}, ...Object.values(SUBROUTINE_GROUPS));

const ABSENCES: readonly (readonly [names: string, reason: string])[] = [
  ["BUTTON", "It builds Windows controls. Draw the buttons in the screen."],
  ["EDIT TED", "It opens an editor. Long text is edited where it stands on the screen."],
  ["MENUBAR APVDLG", "It works ADMINS's application menus."],
  ["MOVLNK", "ADMINS has retired it. Use MOVFLD."],
  ["GBLSTORE", "Global fields last for one sitting. Keep what must last longer in a file."],
  ["BITMAP CLIPBOARD POLYDRAW PRTSCR SAVEAS TEXTOUT", "It needs Windows."],
  ["SYNC", "Writers take turns here without flags."],
  ["EXTERNAL", "It calls a Windows DLL. Write a hook in JavaScript, or run a program with SPAWN."],
  ["TTCOM", "It drives a serial line. Run a program for that with SPAWN."],
  ["FINDREC", "ADMINS has retired it. Use RECOPN and RECIDX."],
  ["HR", "ADMINS has retired it. Use CRLOG."],
  ["XC", "ADMINS has retired it. Assign the value."],
  [
    "BAR BRAT GICLR GITXT HBAR HBRAT LINE LRAT PCHART REGIS",
    "It drew charts on a DEC terminal, and ADMINS has retired it.",
  ],
];

/** The others of the ADMINS library, each with the reason why it is not here. */
export const ABSENT_SUBROUTINES: Readonly<Record<string, string>> = Object.fromEntries(
  ABSENCES.flatMap(([names, reason]) => names.split(" ").map((name) => [name, reason])),
);
