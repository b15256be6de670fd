import { type Move, runMove } from "../../batch/index.ts";
import { quote, refuse } from "../../values/index.ts";
import { readSelect } from "../expression/read.ts";
import type { Dialogue } from "./dialogue.ts";
import {
  asAnswers,
  askRange,
  marked,
  type OutputRequest,
  outputFrom,
  programNamed,
  type RangeRequest,
  rangeOf,
  withTables,
} from "./operands.ts";
import { readVirtualMove } from "./virtual-move.ts";
import type { Command, Task, Workshop } from "./workshop.ts";

export interface MoveRequest extends RangeRequest {
  /** A file, a procedure on one, or a `.mov` file, which says all the rest. */
  readonly input: string;
  readonly outputs: readonly OutputRequest[];
  /** Keep what the procedure does to the input. */
  readonly writeBack?: boolean;
  /** A condition in the ADMINS language. */
  readonly select?: string;
  /** Pay no heed to the outputs' own SELECT. */
  readonly override?: boolean;
  readonly convert?: boolean;
  /** Of the records that are selected. */
  readonly skip?: number;
  readonly count?: number;
  /** Do not tell of the fields that an output lacks. */
  readonly isQuiet?: boolean;
  readonly test?: boolean;
}

async function plainMove(workshop: Workshop, request: MoveRequest): Promise<Move> {
  const program = await programNamed(workshop, request.input);
  const { frame } = program;
  if (request.outputs.length === 0) refuse("bad-call", "a move needs a file to move to");
  const outputs = request.outputs.map((output) =>
    outputFrom(workshop, frame, output, { fit: request.convert ? "convert" : "cut", override: request.override }),
  );
  for (const {
    pairs,
    program: {
      frame: { file },
    },
  } of request.isQuiet ? [] : outputs) {
    const left = frame.bySlot.filter(
      (variable) =>
        variable.field && !pairs.some(({ from }) => from === variable) && !file?.fieldsByName.get(variable.name),
    );
    if (left.length > 0) workshop.warn(`${file?.name} has no place for ${left.map(({ name }) => name).join(", ")}.`);
  }
  return {
    program,
    outputs,
    writesBack: request.writeBack ?? false,
    range: rangeOf(workshop, program, request),
    select: request.select ? readSelect(workshop, frame, request.select) : undefined,
    skip: request.skip,
    count: request.count,
    groups: [program.place ? [{ kind: "execute", label: "" }] : []],
  };
}

function taskOf(workshop: Workshop, move: Move, test: boolean | undefined): Task {
  const main = move.program.frame.file;
  if (
    [...move.outputs, ...move.groups.flat()].some(
      (each) => "isEmptied" in each && each.isEmptied && each.program.frame.file === main,
    )
  ) {
    refuse("bad-source", `${main?.name} would be emptied before it is read`);
  }
  return () => workshop.transact([(run) => runMove(move, withTables(workshop, move.program, run))], { main, test });
}

export async function planMove(workshop: Workshop, request: MoveRequest): Promise<Task> {
  const { input, outputs, test, ...rest } = request;
  const path = outputs.length === 0 ? workshop.shelf.find(input, ["mov"]) : undefined;
  if (path && Object.values(rest).some(Boolean))
    refuse("bad-call", `${path} says all that is to be done, and takes no other option of a move`);
  return taskOf(workshop, await (path ? readVirtualMove(workshop, path) : plainMove(workshop, request)), test);
}

async function askHowMany(workshop: Workshop, dialogue: Dialogue, input: string): Promise<Partial<MoveRequest>> {
  const answer = await dialogue.ask("How many to move (or S n to skip, K for a range of keys, N for no list)");
  const skip = /^s[a-z]*\s+(\d+)$/i.exec(answer)?.[1];
  if (/^\d*$/.test(answer)) return { count: answer ? Number(answer) : undefined };
  const said = skip
    ? { skip: Number(skip) }
    : /^k(ey\w*)?$/i.test(answer)
      ? await askRange(workshop, dialogue, input)
      : /^n(o_?list)?$/i.test(answer)
        ? { isQuiet: true }
        : undefined;
  if (!said)
    refuse(
      "bad-source",
      `${quote(answer)} does not say how many to move`,
      "Answer with a number, S and a number, K, N, or CR for all.",
    );
  return { ...said, ...(await askHowMany(workshop, dialogue, input)) };
}

export const MOVE: Command = {
  qualifiers: ["MULTIPLE", "CONVERT", "SELECT", "OVERRIDE", "TEST", "VIRTUAL", "SORT", "DEFINE", "PROGRESS"],
  async plan(workshop, { qualifiers, operands, defines }, dialogue) {
    dialogue.lead(asAnswers(operands));
    const [convert, override, test] = ["CONVERT", "OVERRIDE", "TEST"].map((name) => qualifiers.has(name));
    if (qualifiers.has("VIRTUAL")) {
      const path = workshop.shelf.need(await dialogue.askFilled("Instruction file"), "instruction file", ["mov"]);
      const move = await readVirtualMove(workshop, path, { listed: dialogue.nextListed, defines });
      return taskOf(workshop, move, test);
    }
    const { name: input, mark } = marked(await dialogue.askFilled("Input file"), ["W"]);
    const select = qualifiers.has("SELECT") ? await dialogue.askContinued("Select") : undefined;
    const named = qualifiers.has("MULTIPLE")
      ? await dialogue.askAll("Output file")
      : [await dialogue.askFilled("Output file")];
    const outputs = named
      .map((answer) => marked(answer, ["I"]))
      .map(({ name, mark }) => ({ file: name, replace: mark === "I" }));
    const howMany = await askHowMany(workshop, dialogue, input);
    const task = await planMove(workshop, {
      input,
      writeBack: mark === "W",
      outputs,
      select,
      convert,
      override,
      test,
      ...howMany,
    });
    return (await dialogue.confirm()) ? task : undefined;
  },
};
