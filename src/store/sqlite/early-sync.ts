import { open } from "node:fs/promises";
import type { RawRecord } from "../engine.ts";
import { failure } from "../failures.ts";
import type { Channel, Request } from "./channel.ts";

/** In milliseconds, from the end of one sync to the start of the next. */
const PAUSE = 100;

/**
 * Sends the log to the disk while a long transaction goes on, so that its commit has little left to wait for. SQLite
 * holds no lock on that file, so closing it here lets go of none.
 */
export class EarlySync implements Channel {
  readonly #inner: Channel;
  readonly #log: string;
  #syncing: Promise<void> = Promise.resolve();
  #due = performance.now() + PAUSE;

  constructor(inner: Channel, path: string) {
    this.#inner = inner;
    this.#log = `${path}-wal`;
  }

  request(request: Request): Promise<RawRecord[]> {
    // A system may report a failed write only once, so one that was met here must stop the commit.
    if ("sql" in request && request.sql === "COMMIT") return this.#syncing.then(() => this.#inner.request(request));
    if (performance.now() > this.#due) {
      this.#due = Number.POSITIVE_INFINITY;
      this.#syncing = this.#sync();
      this.#syncing.catch(() => undefined);
    }
    return this.#inner.request(request);
  }

  async close(): Promise<void> {
    await this.#syncing.catch(() => undefined);
    await this.#inner.close();
  }

  async #sync(): Promise<void> {
    // If it cannot be opened, as when the database is reached through a link, all is left to the commit.
    const log = await open(this.#log, "r+").catch(() => undefined);
    try {
      await log?.datasync();
    } catch (error) {
      throw failure("storage", `${this.#log} cannot be written: ${(error as Error).message}`, "Check the disk.", error);
    } finally {
      await log?.close();
    }
    this.#due = performance.now() + PAUSE;
  }
}
