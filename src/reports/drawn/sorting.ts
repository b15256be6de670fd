// The records of a sorted report, each with what the steps before the sort made of it.
import { fieldsOf } from "../../dictionary/index.ts";
import type { Row } from "../../expression/index.ts";
import type { Datum, Machine } from "../../procedures/index.ts";
import type { Value } from "../../values/index.ts";
import { PackedSorter } from "../sorting/packed-sort.ts";
import type { DrawnReport, Sorting } from "./model.ts";

/** The sort is stable, so the last key need not be compared if the file is read in its order already. */
function keysThatCount({ program, ranges, sorting }: DrawnReport): Sorting["keys"] {
  const { keys, steps } = sorting as Sorting;
  const [first] = fieldsOf(program.index);
  const { variable, descending } = keys[keys.length - 1];
  const isInOrder =
    first !== undefined &&
    variable.field === first &&
    variable.type.kind === "number" &&
    (first.required || program.index === program.frame.file?.key) &&
    descending === program.index?.parts[0].descending &&
    ranges.length === 1 &&
    !steps.some(({ kind }) => kind === "execute");
  return isInOrder ? keys.slice(0, -1) : keys;
}

export class SortedRecords {
  readonly #memory: Datum[];
  readonly #sorter: PackedSorter;
  /** Those that are carried through the sort. */
  readonly #slots: readonly number[];
  /** The procedure's own fields that it has not changed so far. They are left to the calls after the sort. */
  readonly #unchanged = new Map<number, Datum>();

  constructor(report: DrawnReport, { memory, frame }: Machine) {
    const { steps } = report.sorting as Sorting;
    const keys = keysThatCount(report).map(({ variable, descending }) => ({ slot: variable.slot, descending }));
    const made = steps.flatMap((step) =>
      step.kind === "create" ? [step.into] : step.kind === "link" ? step.fields.map(({ to }) => to) : [],
    );
    const read = frame.bySlot.filter(({ field, slot }) => field && (report.named?.has(slot) ?? true));
    if (steps.some(({ kind }) => kind === "execute")) {
      for (const local of frame.bySlot)
        if (!local.field && !local.size && !made.includes(local)) this.#unchanged.set(local.slot, memory[local.slot]);
    }
    const quit = frame.local("Q$Q")?.slot;
    this.#memory = memory;
    const slots = [...[...read, ...made].map(({ slot }) => slot), ...this.#unchanged.keys()];
    this.#slots = [...new Set([...slots.filter((slot) => slot !== quit), ...keys.map(({ slot }) => slot)])];
    this.#sorter = new PackedSorter(keys, this.#slots);
  }

  /** Takes the record that is in the machine. */
  add(): void {
    const memory = this.#memory;
    if (this.#unchanged.size > 0)
      for (const [slot, value] of this.#unchanged) if (memory[slot] !== value) this.#unchanged.delete(slot);
    this.#sorter.add(memory);
  }

  pages(size: number): Generator<Row[]> {
    return this.#sorter.pages(size);
  }

  /** Puts a row's values back in their slots. */
  restore(row: Row, into: Value[] = this.#memory): Value[] {
    const slots = this.#slots;
    for (let at = 0; at < slots.length; at++)
      if (this.#unchanged.size === 0 || !this.#unchanged.has(slots[at])) into[slots[at]] = row[at];
    return into;
  }

  discard(): void {
    this.#sorter.discard();
  }
}
