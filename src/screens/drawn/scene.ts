// A drawn screen as it stands after a stroke. It holds only what is to be seen; the rest is sealed in its state.

import type { Problem } from "../../values/index.ts";
import type { Drawing } from "./drawing.ts";
import type { ScreenKey } from "./stroke.ts";

export type Mode = "update" | "append" | "insert";

export interface Alternative {
  readonly name: string;
  readonly label: string;
}

export interface SceneField {
  readonly label: string;
  readonly text: string;
  readonly control: "text" | "check" | "radio" | "list" | "button" | "message";
  /** The name of each is the text that is typed for it. */
  readonly options?: readonly Alternative[];
  /** The cursor can rest on it. */
  readonly isStop: boolean;
  readonly isEditable: boolean;
  readonly hasLookUp?: boolean;
  readonly isRequired?: boolean;
  readonly isSecret?: boolean;
  readonly isCapitals?: boolean;
  readonly isMarked?: boolean;
  /** It is entered as soon as so many characters have been typed. */
  readonly fullAt?: number;
  readonly hover?: string;
}

export interface SceneButton {
  readonly label: string;
  readonly kind: "push" | "check" | "label";
  readonly isChecked?: boolean;
  readonly hover?: string;
}

/** One of several things that are asked for at once. */
export interface QuestionEntry {
  readonly label: string;
  readonly text: string;
  readonly isSecret?: boolean;
  readonly options?: readonly Alternative[];
  /** Why what was last given for it was not taken. */
  readonly problem?: string;
}

/** With choices, the answer is the name of one, and with entries, a text for each. Otherwise it is any text. */
export interface Question {
  readonly title: string;
  readonly text?: string;
  readonly choices?: readonly Alternative[];
  /** The choice to offer first, or the text to start from. */
  readonly usual?: string;
  readonly isSecret?: boolean;
  readonly entries?: readonly QuestionEntry[];
  /** Its text is to be shown as it is laid out, and may be long. */
  readonly isDocument?: boolean;
}

export interface LookUpWindow {
  readonly title: string;
  readonly footing?: string;
  readonly columns: readonly { readonly heading: string; readonly isRight: boolean }[];
  readonly rows: readonly (readonly string[])[];
  /** The positions of the rows that are totals, which cannot be taken. */
  readonly totals: readonly number[];
  /** The labels of its own buttons. */
  readonly buttons: readonly string[];
  readonly page: number;
  readonly hasMore: boolean;
  readonly canPick: boolean;
}

export interface SceneRow {
  readonly texts: Readonly<Record<string, string>>;
  readonly marked: readonly string[];
}

export interface Scene {
  /** To be sent back with the next stroke. */
  readonly state: string;
  readonly title: string;
  readonly mode: Mode;
  /** Something has been typed that only `next` will file. */
  readonly isUnfiled: boolean;
  /** The main screen, and the subscreen that is on show. */
  readonly drawings: readonly Drawing[];
  /** In the order of the cursor. */
  readonly fields: readonly (SceneField & { readonly name: string })[];
  readonly buttons: Readonly<Record<string, SceneButton>>;
  readonly cursor: string | undefined;
  readonly rows: readonly SceneRow[];
  readonly row: number;
  /** Those that would do something now. */
  readonly keys: readonly ScreenKey[];
  readonly branches: readonly Alternative[];
  readonly subscreens: readonly Alternative[];
  readonly subscreen: string;
  readonly menus: readonly Alternative[];
  /** For the field at the cursor. */
  readonly hint: string;
  readonly status: string;
  /** Why the stroke was not taken. */
  readonly problems: readonly Problem[];
  readonly warnings: readonly Problem[];
  readonly printed: readonly string[];
  readonly question?: Question;
  readonly window?: LookUpWindow;
  /** The seconds of idleness after which `timeout` is to be pressed. */
  readonly timeout?: number;
  /** The stroke has changed the data. */
  readonly hasSaved: boolean;
  readonly hasEnded: boolean;
}
