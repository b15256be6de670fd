// Gives each stroke at a `.trs` screen its transaction, and its sitting's memory out of the sealed state.

import { addressOf } from "../admins/index.ts";
import { Logicals, reachesOut } from "../procedures/index.ts";
import { TRANSACTIONS, type View } from "../records/index.ts";
import { type Question, readStroke, type Scene, type Stroke } from "../screens/index.ts";
import { type Answer, conduct, type Memory, newMemory, type Outcome, WantsToWrite } from "../sittings/index.ts";
import { DictumError, describeProblem, type Problem, type ProblemCode, refuse } from "../values/index.ts";
import { Context } from "./context.ts";
import { Seal } from "./seal.ts";
import { TrsFiles } from "./trs-files.ts";
import { hosting } from "./workshop.ts";

interface Attempt {
  readonly memory: Memory;
  readonly stroke: Stroke | undefined;
  readonly answers: readonly Answer[];
}

/** With a question, it is the attempt that is to be made again with the answer. */
type Sealed = Attempt & { readonly question?: Question };

interface Played {
  readonly outcome: Outcome;
  readonly memory: Memory;
  readonly printed: string[];
  hasSaved?: boolean;
}

/** Takes back what a stroke wrote before it came to a question. */
class Interrupted {
  readonly played: Played;

  constructor(played: Played) {
    this.played = played;
  }
}

const LONGEST_STROKE = 20;
const MOST_PRINTED = 200;
/** After these, the screen cannot be shown as it was. */
const FATAL: readonly ProblemCode[] = ["no-position", "busy", "storage", "damaged", "not-applied", "newer-format"];

function toldOf(problem: Problem): Problem {
  const { place, ...rest } = problem;
  if (problem.code === "interrupted")
    return { code: "interrupted", message: `this took more than ${LONGEST_STROKE} seconds, and was stopped` };
  return place ? { code: problem.code, message: describeProblem(problem) } : rest;
}

class Turns {
  readonly #context: Context;
  readonly #files: TrsFiles;
  readonly #seal: Seal;

  constructor(context: Context, files: TrsFiles, seal: Seal) {
    this.#context = context;
    this.#files = files;
    this.#seal = seal;
  }

  async scene(attempt: Attempt): Promise<Scene> {
    const {
      outcome,
      memory,
      printed,
      hasSaved = false,
    } = await this.#transact(attempt).catch((error: unknown) => {
      if (!(error instanceof DictumError) || FATAL.includes(error.code) || !attempt.memory.visit) throw error;
      return this.#transact({ ...attempt, stroke: undefined }, error.problems.map(toldOf));
    });
    const { view, problems, pending } = outcome;
    const sealed: Sealed = pending ? { ...attempt, ...pending } : { memory, stroke: undefined, answers: [] };
    return {
      ...view,
      state: this.#seal.close(sealed),
      problems,
      warnings: view.warnings.map(({ place: _, ...rest }) => rest),
      printed,
      question: pending?.question,
      hasSaved,
    };
  }

  async #transact(attempt: Attempt, problems: readonly Problem[] = []): Promise<Played> {
    const { workspace, author } = this.#context;
    // The journal takes each mark only once, so a state that has led to a save can never lead to another.
    const mark = { run: `sitting ${attempt.memory.id}`, step: attempt.memory.saves + 1 };
    try {
      return await this.#context.read(async (view) => {
        if ((await TRANSACTIONS.has(view.session, [mark]))[0])
          refuse(
            "no-position",
            "this screen has already saved something that it does not yet show",
            "Open it again, and look at the record.",
          );
        return this.#play(view, false, attempt, problems);
      });
    } catch (error) {
      if (!(error instanceof WantsToWrite)) throw error;
    }
    return new Context(workspace, { ...author, command: "screen", mark })
      .write({}, async (transaction) => {
        const played = await this.#play(transaction, true, attempt, problems);
        if (played.outcome.pending) throw new Interrupted(played);
        played.hasSaved = !transaction.journal.isEmpty;
        played.memory.saves += Number(played.hasSaved);
        return played;
      })
      .catch((error: unknown) => (error instanceof Interrupted ? error.played : Promise.reject(error)));
  }

  #play(
    view: View,
    mayWrite: boolean,
    { stroke, answers, ...attempt }: Attempt,
    problems: readonly Problem[],
  ): Promise<Played> {
    const [{ dictionary }, memory, printed]: [View["catalog"], Memory, string[]] = [
      view.catalog,
      structuredClone(attempt.memory),
      [],
    ];
    const desk = this.#files.deskFor(dictionary, new Logicals(process.env, memory.logicals));
    const print = (line: string): void =>
      void (line.trim() !== "&&" && printed.length < MOST_PRINTED && printed.push(line));
    return hosting(
      desk,
      view,
      { user: this.#context.author.user, signal: AbortSignal.timeout(LONGEST_STROKE * 1000), print },
      async (host) => ({
        memory,
        printed,
        outcome: await conduct({
          host,
          memory,
          stroke,
          answers,
          problems,
          mayWrite,
          addressOf: (written, from) => addressOf(desk, written, from),
          planOf: async (address) => {
            view.catalog.rights?.need("screens", this.#files.nameOf(address.path));
            const plan = await this.#files.plan(dictionary, address);
            // What such a procedure does could not be taken back, to be done again in a transaction.
            if (!mayWrite && reachesOut(plan.program)) throw new WantsToWrite();
            return plan;
          },
        }),
      }),
    );
  }
}

export async function openScreen(context: Context, name: string): Promise<Scene> {
  context.refuseInTransaction("a screen");
  const files = await TrsFiles.of(context);
  const memory = newMemory({ path: files.pathOf(name) });
  return new Turns(context, files, await Seal.of(context)).scene({ memory, stroke: undefined, answers: [] });
}

export async function strike(context: Context, state: string, given: Stroke): Promise<Scene> {
  context.refuseInTransaction("a screen");
  const [stroke, seal] = [readStroke(given), await Seal.of(context)];
  const { question, ...attempt } =
    (seal.open(state) as Sealed | undefined) ??
    refuse("no-position", "this is not the state of a screen of yours", "Open the screen again.");
  const turns = new Turns(context, await TrsFiles.of(context), seal);
  if (!question || stroke.kind !== "answer") return turns.scene({ ...attempt, stroke, answers: [] });
  return turns.scene({
    ...attempt,
    answers: [...attempt.answers, { question, text: stroke.text, texts: stroke.texts }],
  });
}
