// Virtual fields and messages.

import { converterBetween, type Datum, type Machine, resized } from "../procedures/index.ts";
import type { Misfit } from "../values/index.ts";
import type { Derived } from "./plan.ts";

function valueOfDerived(machine: Machine, each: Derived): Datum | Misfit {
  const { type } = each.variable;
  if (each.kind === "message")
    return machine.evaluator(each.condition)() ? resized(each.text, type) : machine.cell(each.variable).value;
  const value = machine.evaluator(each.value.expression)() as Datum;
  if (type.kind === "text" && each.value.type.kind === "text") return resized(value as string, type);
  return converterBetween(each.value.type, type, machine.host.logicals)?.(value) ?? value;
}

export function derive(machine: Machine, derived: readonly Derived[]): void {
  for (const { kind, variable } of derived) if (kind === "message") machine.cell(variable).set("");
  for (const each of derived) {
    try {
      machine.cell(each.variable).set(valueOfDerived(machine, each));
    } catch (error) {
      throw machine.placed(error, each.place);
    }
  }
}
