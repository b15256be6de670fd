// All that a person can do at a drawn screen. A stroke never names where a value goes: that is wherever the server
// has the cursor.

import { refuse } from "../../values/index.ts";

export const MOVING_KEYS = ["enter", "right", "left", "up", "down"] as const;
export const SCREEN_KEYS = [
  ...MOVING_KEYS,
  ...(["home", "next", "previous", "nextBreak", "previousBreak", "first", "last"] as const),
  ...(["append", "insert", "delete", "transfer", "discard", "copy", "plus", "call"] as const),
  ...(["branches", "subscreens", "indexes", "menu", "back", "forward", "exit", "timeout", "move", "help"] as const),
] as const;

export type MovingKey = (typeof MOVING_KEYS)[number];
export type ScreenKey = (typeof SCREEN_KEYS)[number];

export type Stroke =
  /** Without `by`, the cursor stays. */
  | { readonly kind: "type"; readonly text: string; readonly by?: MovingKey }
  | { readonly kind: "key"; readonly key: ScreenKey }
  | { readonly kind: "go"; readonly name: string; readonly row?: number }
  | { readonly kind: "button" | "branch" | "subscreen" | "menu"; readonly name: string }
  /** Opens the field's look-up window at a key, or with `search`, on the records that show that text. */
  | { readonly kind: "look"; readonly text?: string; readonly search?: string; readonly page?: number }
  /** With `button`, that one of the window's own is pressed, at that row. */
  | { readonly kind: "pick"; readonly row: number; readonly button?: number }
  /** Without `text`, or `texts` for its entries, the question is cancelled. */
  | { readonly kind: "answer"; readonly text?: string; readonly texts?: readonly string[] };

type Test = (value: unknown) => boolean;

const isText: Test = (value) => typeof value === "string";
const areTexts: Test = (value) => Array.isArray(value) && value.every(isText);
const isCount: Test = (value) => Number.isSafeInteger(value) && (value as number) >= 0;
const among =
  (choices: readonly unknown[]): Test =>
  (value) =>
    choices.includes(value);
const optional =
  (test: Test): Test =>
  (value) =>
    value === undefined || test(value);

const SHAPES = new Map<unknown, Record<string, Test>>([
  ["type", { text: isText, by: optional(among(MOVING_KEYS)) }],
  ["key", { key: among(SCREEN_KEYS) }],
  ["go", { name: isText, row: optional(isCount) }],
  ...["button", "branch", "subscreen", "menu"].map((kind) => [kind, { name: isText }] as const),
  ["look", { text: optional(isText), search: optional(isText), page: optional(isCount) }],
  ["pick", { row: isCount, button: optional(isCount) }],
  ["answer", { text: optional(isText), texts: optional(areTexts) }],
]);

export const STROKE_KINDS = [...SHAPES.keys()] as Stroke["kind"][];

/** From JSON that nobody has vouched for. */
export function readStroke(json: unknown): Stroke {
  const { kind, ...parts } = (json ?? {}) as Record<string, unknown>;
  const shape = SHAPES.get(kind) ?? refuse("bad-call", `the kind of a stroke is one of ${STROKE_KINDS.join(", ")}`);
  for (const name of Object.keys({ ...shape, ...parts })) {
    if (!Object.hasOwn(shape, name) || !shape[name](parts[name]))
      refuse("bad-call", `a stroke of the kind ${kind} cannot have that ${name}`, "See /api/openapi.json.");
  }
  return { kind, ...parts } as Stroke;
}
