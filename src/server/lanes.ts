// SQLite works in the thread that calls it. So each kind of request has threads of its own: a long report never holds up
// a search, nor a search a look-up. Saves, which must take turns in any case, queue in one thread and share their commits.

import { once } from "node:events";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { answerOf } from "./calls.ts";
import type { Answer, Call, FromWorker, Probe, ToWorker, WorkerSetting } from "./messages.ts";
import { httpProblem } from "./problems.ts";

const SEVERAL = Math.min(8, Math.max(2, availableParallelism()));
const MOST_THREADS = { writes: 1, lookups: 1, searches: SEVERAL, reports: SEVERAL };
/** A thread that has had a request for so many milliseconds may be deep in a scan, and is passed over. */
const HELD_UP = 20;
const CLOSING_TIME = 2000;

const REPORTING = /^\/api\/(export|printout|reports\/|submissions\/.*\/printouts)/;

export type Lane = keyof typeof MOST_THREADS;

export function laneOf(method: string, { pathname, searchParams }: URL): Lane {
  // The queue has its own turns, so cancelling a job does not wait behind the saves that the job is holding up.
  if (/^\/api\/(submissions|schedules)/.test(pathname) && !/\/(undo|printouts)/.test(pathname)) return "lookups";
  if (method !== "GET" && method !== "HEAD") return "writes";
  if (REPORTING.test(pathname)) return "reports";
  const searches = /^\/api\/(query|reports)\b/.test(pathname) || searchParams.get("where") || searchParams.get("sort");
  return searches ? "searches" : "lookups";
}

function died(): Promise<Answer> {
  const mend = "If it was a change, look whether it was made.";
  return answerOf(httpProblem(500, "storage", "the thread that had this request has stopped", mend));
}

class Thread {
  readonly #worker: Worker;
  /** Oldest first. */
  readonly #waiting = new Map<number, { since: number; respond(answer: Answer | Promise<Answer>): void }>();
  #lastId = 0;
  isAlive = true;

  constructor(setting: WorkerSetting, log: (message: string) => void) {
    this.#worker = new Worker(new URL("./worker.js", import.meta.url), { workerData: setting });
    this.#worker.on("message", (message: FromWorker) => {
      if ("log" in message) return log(message.log);
      this.#waiting.get(message.id)?.respond(message.answer);
      this.#waiting.delete(message.id);
    });
    this.#worker.on("error", (error) => log(`A worker has stopped: ${error.stack}`));
    this.#worker.on("exit", () => {
      this.isAlive = false;
      for (const { respond } of this.#waiting.values()) respond(died());
    });
  }

  /** When it was given the oldest request that it has yet to answer. */
  get busySince(): number {
    return this.#waiting.values().next().value?.since ?? Number.POSITIVE_INFINITY;
  }

  call(call: Call | Probe, abandoned?: AbortSignal): Promise<Answer> {
    const id = ++this.#lastId;
    this.#worker.postMessage({ id, call, mayBeAbandoned: abandoned !== undefined } satisfies ToWorker);
    abandoned?.addEventListener("abort", () => this.#worker.postMessage({ abandoned: id } satisfies ToWorker));
    return new Promise((respond) => this.#waiting.set(id, { since: performance.now(), respond }));
  }

  /** Whatever it has not committed by then is rolled back. */
  async close(): Promise<void> {
    this.#worker.postMessage("close" satisfies ToWorker);
    const timer = setTimeout(() => this.#worker.terminate(), CLOSING_TIME);
    if (this.isAlive) await once(this.#worker, "exit").catch(() => undefined);
    clearTimeout(timer);
  }
}

/** Threads are started when they are needed, and again if they die. */
export class Lanes {
  readonly #start: (lane: Lane) => Thread;
  readonly #threads: Record<Lane, Thread[]> = { writes: [], lookups: [], searches: [], reports: [] };

  constructor(setting: WorkerSetting, log: (message: string) => void) {
    this.#start = (lane) => new Thread({ ...setting, isBackground: lane === "reports" }, log);
  }

  answer(lane: Lane, call: Call | Probe, abandoned?: AbortSignal): Promise<Answer> {
    return this.#threadIn(lane).call(call, abandoned);
  }

  async close(): Promise<void> {
    await Promise.all(Object.values(this.#threads).flatMap((threads) => threads.map((thread) => thread.close())));
  }

  #threadIn(lane: Lane): Thread {
    const threads = this.#threads[lane].filter(({ isAlive }) => isAlive);
    this.#threads[lane] = threads;
    const recently = performance.now() - (lane === "reports" ? 0 : HELD_UP);
    const free = threads.find(({ busySince }) => busySince > recently);
    if (free) return free;
    if (threads.length < MOST_THREADS[lane]) return threads[threads.push(this.#start(lane)) - 1];
    return threads.reduce((best, thread) => (thread.busySince > best.busySince ? thread : best));
  }
}
