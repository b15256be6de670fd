// What a look-up window shows of one field for a run of records.

import { type Datum, isZero, type Machine } from "../procedures/index.ts";
import { divideRounding } from "../values/index.ts";
import type { Tallied } from "./plan.ts";
import { shown } from "./showing.ts";

export class Tally {
  readonly #of: Tallied;
  readonly #machine: Machine;
  #count = 0;
  #filled = 0;
  #kept: Datum;

  constructor(machine: Machine, of: Tallied) {
    [this.#machine, this.#of, this.#kept] = [machine, of, of.variable.type.zero];
  }

  /** Takes in the record that the machine has in hand. */
  add(): void {
    const { variable, tally } = this.#of;
    const { value } = this.#machine.cell(variable);
    this.#count += 1;
    this.#filled += Number(!isZero(variable.type, value));
    if (tally === "V" || tally === "AVG") this.#kept = (this.#kept as bigint) + (value as bigint);
    else if (tally === "MAX" || tally === "MIN") {
      if (this.#count === 1 || (tally === "MAX" ? value > this.#kept : value < this.#kept)) this.#kept = value;
    } else if (tally === "LA" || this.#count === 1) this.#kept = value;
  }

  /** A number is never cut to its width, since what was left would be another number. */
  get text(): string {
    const { variable, tally, width } = this.#of;
    if (tally === "C" || tally === "E") return `${tally === "C" ? this.#count : this.#filled}`;
    const datum = tally === "AVG" ? divideRounding(this.#kept as bigint, BigInt(this.#count)) : this.#kept;
    const text = shown(variable, datum, this.#machine.host.logicals, variable.field);
    return variable.type.kind === "number" ? text : text.slice(0, width);
  }
}
