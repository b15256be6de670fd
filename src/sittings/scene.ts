// What a sitting lets be seen.

import { type Drawing, type Piece, SCREEN_KEYS, type Scene, type SceneButton } from "../screens/index.ts";
import { manualBranches, subscreenChoices } from "./branching.ts";
import { fieldAtCursor, isEditable, isSought, stopsOf } from "./cursor.ts";
import { isInForce } from "./keys.ts";
import type { Button, ScreenField } from "./plan.ts";
import { hintText, markedNames, rowOf, textOf } from "./showing.ts";
import type { Sitting } from "./sitting.ts";

export type View = Omit<Scene, "state" | "problems" | "printed" | "question" | "hasSaved">;

/** Before any screen has been come to. */
export const NO_VIEW: View = {
  title: "",
  mode: "update",
  isUnfiled: false,
  drawings: [],
  fields: [],
  buttons: {},
  cursor: undefined,
  rows: [],
  row: 0,
  keys: [],
  branches: [],
  subscreens: [],
  subscreen: "0",
  menus: [],
  hint: "",
  status: "",
  warnings: [],
  hasEnded: false,
};

function fieldsOf(sitting: Sitting): Scene["fields"] {
  const { plan, visit, machine } = sitting;
  const [stops, marked] = [stopsOf(sitting), markedNames(sitting)];
  const isRequired = (field: ScreenField): boolean =>
    !isSought(sitting, field) &&
    (plan.required.includes(field.variable) || (!!field.variable.field?.required && !field.variable.field.default));
  return sitting.fields.map((field) => {
    const {
      variable: { name },
      label,
      control,
      options,
    } = field;
    const editable = isEditable(sitting, field);
    return {
      name,
      label,
      control,
      options,
      text: textOf(sitting, field, editable),
      isStop: stops.includes(field),
      isEditable: editable,
      hasLookUp: field.lookUps.length > 0,
      isRequired: editable && isRequired(field),
      isSecret: field.isSecret || (visit.hidesEntry && name === visit.cursor),
      isCapitals: field.capitals === "all",
      isMarked: marked.includes(name),
      fullAt: plan.traits.has("entersWhenFull") ? field.width : undefined,
      hover: hintText(machine, field.hover),
    };
  });
}

function buttonOf({ machine }: Sitting, { label, kind, hover, ticks }: Button): SceneButton {
  return { label, kind, hover, isChecked: ticks && machine.cell(ticks.field.variable).text === ticks.on };
}

export function viewOf(sitting: Sitting): View {
  const { plan, visit, machine, memory } = sitting;
  if (!machine) return NO_VIEW;
  const field = fieldAtCursor(sitting);
  const shown = (pieces: readonly Piece[]): Piece[] =>
    pieces.filter((piece) => piece.kind !== "field" || !visit.hidden.includes(piece.name));
  const isEmpty = visit.mode === "update" && !visit.record;
  return {
    title: sitting.peek("ADM$WINTITLE")?.text ?? plan.title,
    mode: visit.mode,
    isUnfiled: sitting.isHeld && visit.isTypedIn,
    drawings: sitting.panes.map(
      ({ drawing: { pieces, repeat } }): Drawing => ({
        pieces: shown(pieces),
        repeat: repeat && { ...repeat, pieces: shown(repeat.pieces) },
      }),
    ),
    fields: fieldsOf(sitting),
    buttons: Object.fromEntries(
      sitting.panes.flatMap(({ buttons }) => buttons).map((button) => [button.name, buttonOf(sitting, button)]),
    ),
    cursor: field?.variable.name,
    rows: visit.page.map(({ texts, marked }, at) => (at === visit.row ? rowOf(sitting) : { texts, marked })),
    row: visit.row,
    keys: SCREEN_KEYS.filter((key) => isInForce(sitting, key)),
    branches: manualBranches(sitting).map(({ name, label }) => ({ name, label })),
    subscreens: subscreenChoices(sitting),
    subscreen: visit.pane.toString(16).toUpperCase(),
    menus: plan.menus.map(({ name, label }) => ({ name, label })),
    hint: hintText(machine, field?.hint) ?? (plan.traits.has("hidesHelp") ? undefined : field?.look?.help) ?? "",
    status: [
      sitting.peek("M$MSG")?.text,
      sitting.peek("X$MSG")?.text,
      sitting.host.logicals.get("ADM_TRANS_MESSAGE"),
      isEmpty && "There are no records.",
    ]
      .filter(Boolean)
      .join(" · "),
    warnings: sitting.warnings,
    window: sitting.window,
    timeout: sitting.peek("G$TMO")?.whole,
    hasEnded: memory.hasEnded,
  };
}
