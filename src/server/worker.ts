// A worker thread: it opens the application for itself, and answers the calls that it is handed.

import { getPriority, setPriority } from "node:os";
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { open } from "../application/index.ts";
import { createApi } from "./api/api.ts";
import { answerCall } from "./calls.ts";
import type { Answer, Figures, FromWorker, Probe, ToWorker, WorkerSetting } from "./messages.ts";

/** The niceness at which a thread gets half as much of a busy processor as others do. */
const HALF_A_SHARE = 3;

const port = parentPort as MessagePort;
const { folder, db, origins, isBackground }: WorkerSetting = workerData;
// Only on Linux is a priority the thread's own, and not the whole process's.
if (isBackground && process.platform === "linux") setPriority(Math.max(getPriority(), HALF_A_SHARE));
const log = (message: string): void => port.postMessage({ log: message } satisfies FromWorker);
const application = await open(folder, { db, onWarning: log, sharesCommits: true });
const api = createApi({ application, origins, log });

async function figures(): Promise<Figures> {
  const [latest] = await application.transactions({ newestFirst: true, limit: 1 });
  return { transactions: latest?.transaction ?? 0, ...(await (await application.submissions()).backlog()) };
}

async function answerProbe(probe: Probe): Promise<Answer> {
  try {
    const found = probe === "figures" ? await figures() : await application.dictionary().then(() => null);
    return { status: 200, headers: [], body: JSON.stringify(found) };
  } catch (error) {
    log((error as Error).message);
    return { status: 503, headers: [], body: null };
  }
}

/** Of the calls in hand that stop if their callers leave. */
const stoppers = new Map<number, AbortController>();

port.on("message", async (message: ToWorker) => {
  if (message === "close") return application.close().finally(() => process.exit());
  if ("abandoned" in message) return stoppers.get(message.abandoned)?.abort();
  const { id, call, mayBeAbandoned } = message;
  if (mayBeAbandoned) stoppers.set(id, new AbortController());
  const answer = await (typeof call === "string" ? answerProbe(call) : answerCall(api, call, stoppers.get(id)?.signal));
  stoppers.delete(id);
  port.postMessage({ id, answer } satisfies FromWorker);
});
