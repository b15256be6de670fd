// For bulk work SQLite gets a thread of its own, so that it stores one page while the next is being checked.

import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { DictumError, type Problem } from "../../values/index.ts";
import type { RawRecord } from "../engine.ts";
import type { Channel, Request } from "./channel.ts";

export type Reply =
  { readonly rows: RawRecord[] } | { readonly problems: readonly Problem[]; readonly outcome: string | undefined };

export class Thread implements Channel {
  readonly #worker: Worker;
  readonly #ended: Promise<unknown>;
  readonly #waiting: { resolve(rows: RawRecord[]): void; reject(error: unknown): void }[] = [];
  #failure: unknown;

  constructor(path: string, role: "reader" | "writer") {
    // The program's own flags, such as a loader or `--input-type`, are not for this thread.
    this.#worker = new Worker(new URL("./thread-main.cjs", import.meta.url), {
      workerData: { path, role },
      execArgv: [],
    });
    this.#worker.on("message", (reply: Reply) => {
      const waiting = this.#waiting.shift();
      if ("rows" in reply) waiting?.resolve(reply.rows);
      else waiting?.reject(new DictumError(reply.problems, reply));
    });
    this.#ended = once(this.#worker, "exit").catch((error: unknown) => {
      this.#failure = error;
      for (const { reject } of this.#waiting.splice(0)) reject(error);
    });
  }

  request(request: Request): Promise<RawRecord[]> {
    if (this.#failure) return Promise.reject(this.#failure);
    this.#worker.postMessage(request);
    return new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
  }

  async close(): Promise<void> {
    this.#worker.postMessage("close");
    await this.#ended;
  }
}
