// One turn of a sitting: a stroke, and all that follows from it.

import type { Question, Stroke } from "../screens/index.ts";
import { type Problem, refuse } from "../values/index.ts";
import { perform } from "./actions.ts";
import { arrive } from "./branching.ts";
import { placeCursor, stopsOf } from "./cursor.ts";
import type { Memory } from "./memory.ts";
import { obeyRequests } from "./requests.ts";
import { type View, viewOf } from "./scene.ts";
import { screenHostOf } from "./screen-host.ts";
import { type Answer, Asking, Objection, Sitting, type Surroundings } from "./sitting.ts";
import { workOut } from "./virtual-record.ts";

export interface Turn extends Surroundings {
  /** It is changed as the turn goes. */
  readonly memory: Memory;
  /** With none, the screen is only shown. */
  readonly stroke: Stroke | undefined;
  /** Why an attempt at this turn was refused. */
  readonly problems: readonly Problem[];
}

export interface Outcome {
  readonly view: View;
  readonly problems: readonly Problem[];
  /** If there is one, nothing of the turn may be kept: neither its writes nor its memory. */
  readonly pending?: { readonly question: Question; readonly answers: readonly Answer[] };
}

async function play(sitting: Sitting, { memory, stroke, planOf }: Turn): Promise<void> {
  if (memory.hasEnded) refuse("no-position", "this screen has been left", "Open it again.");
  if (memory.visit) await sitting.resume(await planOf(memory.visit.address), memory.visit);
  else {
    if ((await planOf(memory.start)).traits.has("barsOpening"))
      refuse("not-found", "this screen can only be come to from another");
    await arrive(sitting, { address: memory.start, isReadOnly: false });
    return obeyRequests(sitting);
  }
  workOut(sitting);
  if (!stroke) return;
  await perform(sitting, stroke);
  await obeyRequests(sitting);
}

export async function conduct(turn: Turn): Promise<Outcome> {
  const [sitting, problems] = [new Sitting(turn.memory, turn, screenHostOf), [...turn.problems]];
  try {
    await play(sitting, turn).catch((error: unknown) => {
      if (!(error instanceof Objection)) throw error;
      problems.push(error.problem);
      // What was asked for along with a stroke goes with it, but a request for the top of the file may guard a record.
      for (const request of ["B$B", "R$R", "C$C"]) sitting.take(request);
      sitting.queued.length = 0;
      return obeyRequests(sitting).catch((again: unknown) =>
        again instanceof Objection ? undefined : Promise.reject(again),
      );
    });
  } catch (error) {
    if (!(error instanceof Asking)) throw error;
    return { view: viewOf(sitting), problems, pending: { question: error.question, answers: sitting.answered } };
  }
  const faulty = stopsOf(sitting).find((stop) => problems.some(({ field }) => field === stop.variable.name));
  if (faulty) placeCursor(sitting, faulty);
  await sitting.host.buffers.flush();
  sitting.warnings.push(...sitting.host.buffers.warnings.kept);
  sitting.suspend();
  return { view: viewOf(sitting), problems };
}
