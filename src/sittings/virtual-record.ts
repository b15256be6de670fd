// The fields of a record that come from elsewhere: by links, by formulas and from the dictionary.

import { keyFrom } from "../batch/index.ts";
import { noFindings, rulesOf } from "../dictionary/index.ts";
import { slotsOf } from "../expression/index.ts";
import { datumOf, isZero, type Machine, type Variable } from "../procedures/index.ts";
import type { StoredRecord } from "../store/index.ts";
import { derive } from "./derive.ts";
import { putAside } from "./memory.ts";
import type { Link } from "./plan.ts";
import { Objection, type Sitting } from "./sitting.ts";

/** Fills the link's fields, with blanks if there is no such record. */
export async function follow(machine: Machine, link: Link): Promise<StoredRecord | undefined> {
  const isNull = link.keys.every(({ from }) => isZero(from.type, machine.cell(from).value));
  const key = isNull && !link.triesNull ? undefined : keyFrom(link.keys, (from) => machine.cell(from).value);
  const buffer = machine.host.buffers.of(link.file);
  await buffer.flush();
  const [held] = key ? await buffer.findNear(link.index, link.relation, key) : [];
  for (const { from, to, convert } of link.fields)
    machine.cell(to).set(held ? convert(datumOf(from.type, held.values[from.slot])) : to.type.zero);
  return held?.stored;
}

export async function followLinks(sitting: Sitting, isDue: (link: Link) => boolean = () => true): Promise<void> {
  for (const [at, link] of sitting.plan.links.entries())
    if (isDue(link)) {
      const { visit } = sitting;
      const before = visit.linked[at];
      visit.linked[at] = await follow(sitting.machine, link);
      if (visit.linked[at]?.id !== before?.id) putAside(visit, "links", at, undefined);
    }
}

/** The dictionary's computed fields, and then the screen's own. */
export function workOut({ machine, file, record, plan }: Sitting): void {
  machine.setClock();
  if (file.computedInOrder.length > 0) {
    const row = rulesOf(file).complete(machine.given(), record?.values, noFindings());
    for (const { slot } of file.computedInOrder)
      machine.memory[slot] = datumOf(machine.frame.bySlot[slot].type, row[slot]);
  }
  derive(machine, plan.derived);
}

/** The first check that finds fault, with its message from the table of errors if there is one. `of` picks the checks that name those fields. */
export async function failedCheck(
  sitting: Sitting,
  when: "entry" | "filing",
  of?: readonly Variable[],
): Promise<Objection | undefined> {
  const { machine, plan } = sitting;
  const failed = plan.checks.find((check) => {
    try {
      const isWanted = of?.some(({ slot }) => slotsOf(check.condition).includes(slot)) ?? true;
      return check.when === when && isWanted && machine.evaluator(check.condition)();
    } catch (error) {
      throw machine.placed(error, check.place);
    }
  });
  if (!failed) return undefined;
  const [, number] = /^ERR=(\d+)$/i.exec(failed.message) ?? [];
  if (number) sitting.put("E$RR", Number(number));
  const code = sitting.peek("E$RR")?.variable;
  if (code) await followLinks(sitting, ({ keys }) => keys.some(({ from }) => from === code));
  const message = (code && sitting.peek("E$RRMSG")?.text) || failed.message;
  sitting.take("E$RR");
  return new Objection({ code: "broken-rule", message });
}
