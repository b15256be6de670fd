// The names that can be used in one part of a report: those of the record, or under a TOTAL, only those that it carries.

import type { Frame, Variable } from "../../procedures/index.ts";
import type { Figure, Operation } from "../../reports/index.ts";
import { foldName, quote, suggest } from "../../values/index.ts";
import { Designations } from "../designations.ts";
import { fault } from "../desk.ts";

export interface Entry extends Omit<Figure, "label"> {
  readonly name: string;
  readonly operation?: Operation;
  /** The file that it comes from, if that is not the report's own. */
  readonly file?: string;
}

/** They must be spelled out. */
export const INTERNAL = ["PGNO", "TODAY", "NOW", "[TR]", "[PR]"];
const DESIGNATED = /^(.+?)(\.)?(?:\/(\w+))?(?:\.(\d+))?$/s;

export function figureOf(entry: Entry, subset?: number): Figure {
  const { name, operation, variable, under } = entry;
  const label = `${name}${operation ? `/${operation}` : ""}${subset ? `.${subset}` : ""}`;
  return subset
    ? { ...entry, label, under: undefined, variable: { ...variable, size: undefined, element: subset } }
    : { ...entry, label, under };
}

/** A total for each RECODE. */
export function isRecoded({ operation, variable }: Entry): boolean {
  return operation !== undefined && variable.size !== undefined;
}

export class Scope {
  /** What expressions are read in. */
  readonly frame: Frame;
  /** In the order in which the beginning of a name is looked for. */
  readonly #entries: Entry[] = [];
  readonly #index = new Designations<Entry>(({ name }) => name);
  readonly #variables = new Set<Variable>();
  /** The record's, if this is a total's. */
  readonly outer: Scope | undefined;

  constructor(frame: Frame, outer?: Scope) {
    this.frame = frame;
    this.outer = outer;
  }

  get entries(): readonly Entry[] {
    return this.#entries;
  }

  exactly(name: string): Entry | undefined {
    const variable = INTERNAL.includes(name.toUpperCase()) ? this.frame.variables.get(name) : undefined;
    return this.#index.called(name)[0] ?? (variable && { name: variable.name, variable, isScaled: false });
  }

  named(name: string): Entry {
    return this.exactly(name) ?? this.refuse(name);
  }

  /** By its whole name, or by a beginning that no other has. */
  abbreviated(begun: string): Entry | undefined {
    const exact = this.exactly(begun);
    const found = this.#index.beginning(begun);
    const names = [...new Set(found.map(({ name }) => name))];
    if (!exact && names.length > 1)
      fault(undefined, `${begun} could be ${names.join(" or ")}`, "Give more of its name.");
    return exact ?? found[0];
  }

  /** `AMT`, `AMT.`, `AMT/MAX` or `AMT.2`. A beginning stands for the first name that has it, unless `prefersWhole`. */
  designated(written: string, { prefersWhole = false } = {}): { entry: Entry; subset?: number } | undefined {
    const [, name = "", whole, operation, subset] = DESIGNATED.exec(written) ?? [];
    const internal = INTERNAL.includes(name.toUpperCase()) ? this.exactly(name) : undefined;
    if (internal && !operation) return { entry: internal };
    const suits = (entry: Entry): boolean | undefined =>
      (!this.outer || !operation || entry.operation?.startsWith(operation.toUpperCase())) &&
      isRecoded(entry) === (subset !== undefined);
    const exact = this.#index.called(name).find(suits);
    const entry = whole ? exact : ((prefersWhole ? exact : undefined) ?? this.#index.beginning(name).find(suits));
    if (!entry) return foldName(written) === "page" ? { entry: this.named("PGNO") } : undefined;
    if (subset && !(Number(subset) >= 1 && Number(subset) <= Number(entry.variable.size)))
      fault(undefined, `${written} asks for subset ${subset}, and the RECODE statements make ${entry.variable.size}`);
    return { entry, subset: subset ? Number(subset) : undefined };
  }

  refuse(written: string): never {
    const [, name = written] = DESIGNATED.exec(written) ?? [];
    const recoded = this.#index.beginning(name).find(isRecoded);
    if (recoded) fault(undefined, `${written} is totalled for each RECODE`, `Say which, as in ${recoded.name}.1.`);
    if (this.outer?.designated(name))
      fault(undefined, `${written} is not among the fields of this TOTAL`, "List it there, with its operation.");
    return fault(undefined, `there is no field ${quote(written)}`, suggest(name, this.#index.names));
  }

  /** One of the record's own, or of those made for it. */
  add(variable: Variable, details: Partial<Entry> = {}): void {
    if (this.outer) this.frame.variables.add(variable);
    if (!this.#variables.has(variable))
      this.enter({ name: variable.name, variable, isScaled: false, under: variable, ...details });
  }

  enter(entry: Entry): void {
    this.#entries.push(entry);
    this.#variables.add(entry.variable);
    this.#index.add(entry);
  }
}
