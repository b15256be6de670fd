import { runMaint } from "../../batch/index.ts";
import { quote, refuse } from "../../values/index.ts";
import { askRange, indexOf, keyOf, procedureNamed, type RangeRequest, rangeOf, withTables } from "./operands.ts";
import type { Command, Task, Workshop } from "./workshop.ts";

export interface MaintRequest extends RangeRequest {
  readonly procedure: string;
  /** Only the records that have one of these keys, or that begin with it. */
  readonly keys?: readonly string[];
  readonly test?: boolean;
}

export async function planMaint(workshop: Workshop, request: MaintRequest): Promise<Task> {
  const program = await procedureNamed(workshop, request.procedure);
  const range = rangeOf(workshop, program, request);
  const keys = request.keys?.map((written) => keyOf(workshop, indexOf(program), written));
  if (keys && range) refuse("bad-call", "keys and a range of keys cannot be given together");
  const ranges = keys?.map((key) => ({ from: key, to: key })) ?? (range && [range]);
  return () =>
    workshop.transact([(run) => runMaint({ program, ranges }, withTables(workshop, program, run))], {
      main: program.frame.file,
      test: request.test,
    });
}

export const MAINT: Command = {
  qualifiers: ["TEST", "KEY", "SORT", "NOFLUSH", "PROGRESS"],
  async plan(workshop, { operands: [named, ...modes], qualifiers }, dialogue) {
    const procedure = named ?? (await dialogue.askFilled("Procedure"));
    const stranger = modes.find((mode) => !/^(key|noflush)$/i.test(mode));
    if (stranger) refuse("bad-source", `MAINT takes a procedure and the word KEY, not ${quote(stranger)}`);
    if (qualifiers.has("KEY") || modes.some((mode) => /^key$/i.test(mode))) {
      return (await dialogue.confirm())
        ? planMaint(workshop, { procedure, keys: await dialogue.askAll("Key") })
        : undefined;
    }
    const mode = qualifiers.has("TEST")
      ? "Y"
      : (await dialogue.offer("Test? (Y, N, or K for a range of keys)")).toUpperCase();
    if (!/^(YES|NO|[YNK]?)$/.test(mode)) refuse("bad-source", `the answer to "Test?" is Y, N or K, not ${quote(mode)}`);
    const range = mode === "K" ? await askRange(workshop, dialogue, `${procedure.replace(/\.rm[os]$/i, "")}.rms`) : {};
    const test = mode.startsWith("Y");
    return test || (await dialogue.confirm()) ? planMaint(workshop, { procedure, test, ...range }) : undefined;
  },
};
