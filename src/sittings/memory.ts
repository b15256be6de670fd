// All that lasts from one stroke to the next. It is plain data, and no server keeps it.

import { createHash, randomUUID } from "node:crypto";
import type { Given } from "../dictionary/index.ts";
import type { Cell, Datum, KeptChannel, Machine, Variable } from "../procedures/index.ts";
import type { Mode, SceneRow } from "../screens/index.ts";
import type { Position, StoredRecord } from "../store/index.ts";
import type { Value } from "../values/index.ts";
import type { ScreenAddress, ScreenPlan } from "./plan.ts";

/** A screen and a place in its file, to come back to. */
export interface Bookmark {
  readonly address: ScreenAddress;
  readonly index?: number;
  readonly position?: Position;
  /** The values of the parts of the key that cannot be left. */
  readonly locked?: readonly Value[];
  readonly isReadOnly: boolean;
}

/** What taking one row of a look-up window would enter. */
export interface Offer {
  readonly text: string | undefined;
  readonly transfers: readonly Datum[];
  /** For each of the window's buttons: what it would transfer. */
  readonly byButton: readonly (Datum | undefined)[];
}

export interface OpenWindow {
  readonly number: number;
  /** A total has none. */
  readonly offers: readonly (Offer | undefined)[];
}

/** One stay at one screen. */
export interface Visit {
  readonly address: Required<ScreenAddress>;
  readonly shape: string;
  readonly isReadOnly: boolean;
  mode: Mode;
  index: number | undefined;
  locked: readonly Value[];
  /** As it was read. In Insert Mode, it is the one to go back to. */
  record: StoredRecord | undefined;
  given: Given;
  /** By slot, those that differ from their first values. */
  locals: Map<number, Datum[]>;
  linked: (StoredRecord | undefined)[];
  /** What MOVFLD has put aside for each link and each APPEND paragraph, until that is written. */
  moved: Readonly<Record<"links" | "appendices", readonly (Given | undefined)[]>>;
  channels: readonly KeptChannel[];
  isTypedIn: boolean;
  /** By slot, the parts of a key that have been typed so far. */
  readonly sought: Map<number, Datum>;
  cursor: string | undefined;
  pane: number;
  page: (SceneRow & { readonly id: number; readonly position: Position })[];
  row: number;
  /** The names of the fields that the procedure has hidden, and has closed to typing. */
  hidden: readonly string[];
  closed: readonly string[];
  hidesEntry: boolean;
  window: OpenWindow | undefined;
}

export interface Memory {
  readonly id: string;
  readonly start: ScreenAddress;
  /** How many transactions the sitting has made. */
  saves: number;
  /** By name and type. */
  readonly globals: Map<string, Datum[]>;
  logicals: Record<string, string | null>;
  back: Bookmark[];
  forward: Bookmark[];
  bookmarked: Bookmark[];
  readonly branches: Record<"manual" | "readOnly", readonly string[]>;
  visit: Visit | undefined;
  hasEnded: boolean;
}

export const NOTHING_MOVED: Visit["moved"] = { links: [], appendices: [] };

export function newMemory(start: ScreenAddress): Memory {
  const trails = { back: [], forward: [], bookmarked: [] };
  return {
    id: randomUUID(),
    start,
    saves: 0,
    globals: new Map(),
    logicals: {},
    ...trails,
    branches: { manual: [], readOnly: [] },
    visit: undefined,
    hasEnded: false,
  };
}

/** Differs between plans that could not share a visit, which goes by slots and positions. */
export function shapeOf({ program, links, appendices, panes }: ScreenPlan): string {
  const parts = [
    program.frame.file?.name,
    program.frame.bySlot.map(({ name, type, size }) => [name, type.spelling, size]),
    [...links, ...appendices].map(({ file }) => [file.name, file.fields.map(({ name, type }) => name + type.spelling)]),
    panes.map(({ fields }) =>
      fields.map(({ lookUps }) =>
        lookUps.map(({ transfers, buttons }) =>
          [...transfers, ...buttons.map(({ transfer }) => transfer)].map((pair) => pair?.to.slot),
        ),
      ),
    ),
  ];
  return createHash("sha256").update(JSON.stringify(parts)).digest("base64url").slice(0, 16);
}

export function newVisit(plan: ScreenPlan, isReadOnly: boolean): Visit {
  return {
    address: plan.address,
    shape: shapeOf(plan),
    isReadOnly,
    mode: "update",
    index: plan.program.index?.number,
    locked: [],
    record: undefined,
    given: [],
    locals: new Map(),
    linked: [],
    moved: NOTHING_MOVED,
    channels: [],
    isTypedIn: false,
    sought: new Map(),
    cursor: undefined,
    pane: 0,
    page: [],
    row: 0,
    hidden: [],
    closed: [],
    hidesEntry: false,
    window: undefined,
  };
}

export function cellsOf(machine: Machine, variable: Variable): Cell[] {
  const first = machine.cell(variable);
  return variable.size
    ? Array.from({ length: machine.sizeOf(variable) }, (_, at) => first.neighbour(at) as Cell)
    : [first];
}

function localsOf({ frame }: Machine): Variable[] {
  return frame.bySlot.filter(({ field, size }) => !field && size !== "table");
}

function globalName({ name, type }: Variable): string | undefined {
  return /^G\$/i.test(name) ? `${name.toUpperCase()}/${type.spelling}` : undefined;
}

export function keepLocals(machine: Machine, { globals }: Memory, visit: Visit): void {
  visit.locals = new Map();
  for (const variable of localsOf(machine)) {
    const [data, name] = [cellsOf(machine, variable).map(({ value }) => value), globalName(variable)];
    const changed = data.findLastIndex((datum, at) => datum !== (variable.initial?.[at] ?? variable.type.zero));
    if (name) globals.set(name, data);
    else if (changed >= 0) visit.locals.set(variable.slot, data.slice(0, changed + 1));
  }
}

export function recallLocals(machine: Machine, { globals }: Memory, { locals }: Visit): void {
  for (const variable of localsOf(machine)) {
    const data = globals.get(globalName(variable) ?? "") ?? locals.get(variable.slot);
    if (data) for (const [at, cell] of cellsOf(machine, variable).slice(0, data.length).entries()) cell.set(data[at]);
  }
}

export function putAside(visit: Visit, kind: keyof Visit["moved"], at: number, given: Given | undefined): void {
  visit.moved = { ...visit.moved, [kind]: Object.assign([...visit.moved[kind]], { [at]: given }) };
}

/** Where both give a field a value, the later stands. */
export function overlaid(earlier: Given = [], later: Given = []): Given {
  return Array.from({ length: Math.max(earlier.length, later.length) }, (_, slot) =>
    later[slot] === undefined ? earlier[slot] : later[slot],
  );
}
