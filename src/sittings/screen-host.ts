// What the screen subroutines can reach of a sitting.

import type { ScreenHost } from "../procedures/index.ts";
import { fill } from "./dialog.ts";
import { readMacro } from "./macro.ts";
import { moveFields } from "./moving.ts";
import type { Sitting } from "./sitting.ts";

export function screenHostOf(sitting: Sitting): ScreenHost {
  return {
    get settings() {
      return sitting.visit;
    },
    branches: sitting.memory.branches,
    fields: () =>
      sitting.plan.panes.flatMap(({ fields, drawing }) =>
        fields.map(({ variable, role, lookUps, control, repeats = false }) => {
          const spot = [...drawing.pieces, ...(drawing.repeat?.pieces ?? [])].find(
            (piece) => piece.kind === "field" && piece.name === variable.name,
          );
          return {
            variable,
            repeats,
            isKey: sitting.keys.includes(variable),
            isEditable: role === "edit",
            isVirtual: sitting.plan.derived.some((each) => each.variable === variable),
            hasLookUp: lookUps.length > 0,
            isList: control === "list",
            line: spot?.line ?? 0,
            column: spot?.column ?? 0,
          };
        }),
      ),
    ask: (question) => sitting.ask(question),
    fill: (title, blanks) => fill(sitting, title, blanks),
    show: (title, text) => sitting.show(title, text),
    move: (...names) => moveFields(sitting, ...names),
    press: (keys) => void sitting.queued.push(...readMacro(keys)),
  };
}
