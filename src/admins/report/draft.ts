// A report while it is being read.

import { type Expression, literal, nodesOf, operation } from "../../expression/index.ts";
import {
  type DataType,
  type ElementNode,
  fieldUseOf,
  I,
  isCall,
  type Program,
  type Variable,
} from "../../procedures/index.ts";
import type { Control, DrawnReport, Paper, Queue, Sorting, Step, Total } from "../../reports/index.ts";
import { INTEGER, type Place } from "../../values/index.ts";
import { type Desk, fault } from "../desk.ts";
import { readSelect } from "../expression/read.ts";
import type { Statement } from "./outline.ts";
import { type Entry, Scope } from "./scope.ts";

/** A TOTAL, with the statements under it. */
export interface Paragraph {
  readonly total: Total;
  readonly scope: Scope;
  readonly place: Place;
  /** What it breaks on, as DIRECT names it. */
  readonly name: string;
  /** How many of the sort fields it breaks on. */
  readonly depth: number;
  /** Its fields, each with the record's that it totals, and any width that it is given. */
  readonly listed: { readonly entry: Entry; readonly source: Entry; readonly width?: number }[];
  readonly layouts: Map<number, Variable>;
  preview?: Statement;
  summary?: Statement;
}

/** Whether it is what ADMINS calls a decimal field, which is scaled and summed of its own accord. */
export function isDecimal({ kind, family, isNative, stored, scale }: DataType): boolean {
  return kind === "number" && (isNative ? stored.kind === "decimal" || scale > 0 : family !== "I");
}

export class Draft {
  readonly program: Program;
  /** Gives the line that is being read to whatever has no place. */
  readonly desk: Desk;
  readonly record: Scope;
  /** The procedure's own fields, which CREATE and LINK may fill. */
  readonly locals: ReadonlySet<Variable>;
  readonly paper: Paper = {
    width: 132,
    length: 60,
    isContinuous: false,
    indent: 0,
    isPadded: false,
    firstPage: 1,
    side: undefined,
    isSingleSpaced: false,
    isPacked: false,
    forcesHeading: false,
    scale: undefined,
  };
  readonly paragraphs: Paragraph[] = [];
  readonly checks: DrawnReport["checks"][number][] = [];
  readonly recodes: Variable[] = [];
  readonly layouts = new Map<number, Variable>();
  /** The characters of OPTION that it turns on or off for itself. */
  readonly options: Record<string, boolean> = {};
  readonly characters = new Map<string, string>();
  readonly directions: { readonly section: string; readonly queues: Queue[]; readonly place: Place }[] = [];
  /** By slot: what brings a linked field in, which is done only if it is used. */
  readonly unbrought = new Map<number, () => void>();
  place: Place;
  steps: Step[] = [];
  sorting: Sorting | undefined;
  /** The fields that the records are in the order of. */
  order: readonly Control[];
  ranges: DrawnReport["ranges"] | undefined;
  limit: number | undefined;
  heading: Statement | undefined;
  detail: Statement | undefined;
  isAutomatic = false;
  queue = 0;
  destination: Destination | undefined;
  readonly #named = new Set<number>();
  #reachesAll = false;

  constructor(desk: Desk, program: Program, place: Place) {
    const { frame, index } = program;
    this.program = program;
    this.place = place;
    this.desk = {
      shelf: desk.shelf,
      logicals: desk.logicals,
      dictionary: desk.dictionary,
      note: (problem) => desk.note({ ...problem, place: problem.place ?? this.place }),
      use: (used, at) => desk.use?.(used, at ?? this.place),
    };
    this.record = new Scope(frame);
    for (const variable of frame.variables)
      if (!variable.size) this.record.add(variable, { isScaled: !!variable.field && isDecimal(variable.type) });
    this.locals = new Set(frame.bySlot.filter(({ field }) => !field));
    const parts = [...(index?.parts ?? []), ...(index === frame.file?.key ? (frame.file?.sortedBy ?? []) : [])];
    this.order = [...new Set(parts.map(({ field }) => field))].map(({ slot, caseBlind }) => ({
      variable: frame.bySlot[slot],
      isCaseBlind: caseBlind,
    }));
    const use = fieldUseOf(program);
    if (!use) this.reachAll();
    for (const slot of [...(use?.read ?? []), ...[...this.locals].map((local) => local.slot)]) this.#named.add(slot);
  }

  /** The TOTAL that the statement in hand is under. */
  get paragraph(): Paragraph | undefined {
    return this.paragraphs.at(-1);
  }

  get scope(): Scope {
    return this.paragraph?.scope ?? this.record;
  }

  /** For when all has been read. */
  finish(): DrawnReport["named"] {
    if (!this.#reachesAll) return this.#named;
    for (const bring of this.unbrought.values()) bring();
    return undefined;
  }

  addStep(step: Step): void {
    (this.paragraph?.total.steps ?? this.steps).push(step);
  }

  aboveTotals(what: string, mend = "Move it above the first TOTAL."): void {
    if (this.paragraph) fault(this.place, `${what} cannot come after a TOTAL`, mend);
  }

  /** A place in memory whose name is known to no other scope. */
  hidden(name: string, type: DataType, size?: number): Variable {
    const { frame } = this.program;
    return { ...frame.declare({ name: `${name} ${frame.bySlot.length}`, type, size }), name };
  }

  use(variable: Variable): Variable {
    if (variable.field) this.desk.use?.(variable.field);
    this.#name(variable.slot);
    return variable;
  }

  useAllIn(expression: Expression): void {
    for (const node of nodesOf(expression)) {
      if (node.kind === "field") this.#name(node.slot);
      else if (isCall(node) || (node.kind === "foreign" && (node as ElementNode).reference.variable.field))
        this.reachAll();
    }
  }

  reachAll(): void {
    this.#reachesAll = true;
  }

  condition(text: string): Expression {
    const condition = readSelect(this.desk, this.scope.frame, text, this.place);
    this.useAllIn(condition);
    return condition;
  }

  /** A field that a step here sets to 1 if the condition holds, and otherwise to 0. */
  flag(name: string, text: string): Variable {
    const expression = operation("case", this.condition(text), literal(INTEGER, 1n), literal(INTEGER, 0n));
    const into = this.hidden(name, I);
    this.addStep({ kind: "create", into, value: { expression, type: I }, place: this.place });
    return into;
  }

  /** For what is accepted, and means nothing here. */
  ignore(what: string, reason: string): void {
    this.desk.note({ code: "bad-source", message: `${what} has no effect, since ${reason}` });
  }

  #name(slot: number): void {
    this.#named.add(slot);
    this.unbrought.get(slot)?.();
    this.unbrought.delete(slot);
  }
}

/** The file that a job is to write the report to. */
export interface Destination {
  readonly name: string;
  /** How many earlier ones are kept, as `name[1]` and so on. */
  readonly versions?: number;
  readonly place?: Place;
}
