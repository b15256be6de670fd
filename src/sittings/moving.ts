// MOVFLD: fields go from one of a screen's files to another, without being listed in its paragraphs.

import { matchUp, type Pair } from "../batch/index.ts";
import type { FileDefinition } from "../dictionary/index.ts";
import { type Datum, datumOf, Frame, readFileSpec, type Variable } from "../procedures/index.ts";
import { DictumError, foldName } from "../values/index.ts";
import { givenBy } from "./filing.ts";
import { overlaid, putAside } from "./memory.ts";
import type { Sitting } from "./sitting.ts";

interface Source {
  variableNamed(name: string): Variable | undefined;
  datumAt(variable: Variable): Datum;
}

interface Target {
  readonly frame: Frame;
  take(pairs: readonly Pair[], source: Source): void;
}

function isCalled({ name }: FileDefinition, written: string): boolean {
  return foldName(name) === foldName(readFileSpec(written).name);
}

function sourceOf({ plan, machine, visit, file }: Sitting, written: string): Source | undefined {
  const onScreen = (variable: Variable): Datum => machine.cell(variable).value;
  if (isCalled(file, written)) return { variableNamed: (name) => machine.frame.variables.get(name), datumAt: onScreen };
  const at = plan.links.findIndex((link) => isCalled(link.file, written));
  if (at < 0) return undefined;
  const { variables } = new Frame(plan.links[at].file);
  return {
    variableNamed: (name) => variables.get(name) ?? machine.frame.local(name),
    datumAt: (from) => (from.field ? datumOf(from.type, visit.linked[at]?.values[from.slot] ?? null) : onScreen(from)),
  };
}

function targetOf({ plan, machine, visit, file }: Sitting, written: string, isFromMain: boolean): Target | undefined {
  const set = (to: Variable, { from, convert }: Pair, source: Source): void =>
    machine.cell(to).set(convert(source.datumAt(from)));
  if (!isFromMain && isCalled(file, written))
    return {
      frame: machine.frame,
      take(pairs, source) {
        for (const pair of pairs) set(pair.to, pair, source);
      },
    };
  const keep = (kind: "links" | "appendices", at: number, pairs: readonly Pair[], source: Source): void =>
    putAside(visit, kind, at, overlaid(visit.moved[kind][at], givenBy(pairs, source.datumAt)));
  const appendices = [...plan.appendices.entries()].filter(([, each]) => isCalled(each.file, written));
  if (appendices.length > 0)
    return {
      frame: new Frame(appendices[0][1].file),
      take(pairs, source) {
        for (const [at] of appendices) keep("appendices", at, pairs, source);
      },
    };
  const at = plan.links.findIndex((link) => link.isWritable && isCalled(link.file, written));
  if (at < 0) return undefined;
  return {
    frame: new Frame(plan.links[at].file),
    take(pairs, source) {
      // A field that the link brings is written from the screen's copy of it.
      const copyOf = ({ to }: Pair): Variable | undefined =>
        plan.links[at].fields.find(({ from }) => from.slot === to.slot)?.to;
      keep(
        "links",
        at,
        pairs.filter((pair) => !copyOf(pair)),
        source,
      );
      for (const pair of pairs.filter(copyOf)) set(copyOf(pair) as Variable, pair, source);
    },
  };
}

/** Gives the subroutine's status. Unless that is 1, nothing is moved. */
export function moveFields(sitting: Sitting, from: string, to: string, first: string, last: string): number {
  const [source, target] = [sourceOf(sitting, from), targetOf(sitting, to, isCalled(sitting.file, from))];
  if (!source || !target) return source ? -2 : -1;
  const [start, end] = [first, last].map((name) => target.frame.variables.get(name)?.field?.slot);
  if (start === undefined || end === undefined) return start === undefined ? -3 : -4;
  if (start > end) return -5;
  const pairs: Pair[] = [];
  for (const [at, variable] of target.frame.bySlot.slice(start, end + 1).entries()) {
    if (variable.field?.computed) continue;
    const namesake = source.variableNamed(variable.name);
    if (!namesake || namesake.size) return -11 - at;
    try {
      pairs.push(matchUp(namesake, variable, "same", sitting.host.logicals));
    } catch (error) {
      if (error instanceof DictumError) return -11 - at;
      throw error;
    }
  }
  target.take(pairs, source);
  return 1;
}
