import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { DictumError } from "../../values/index.ts";
import type { Connection, Engine, EngineOptions, Mode } from "../engine.ts";
import { busy } from "../failures.ts";
import { Turns } from "../turns.ts";
import type { Channel } from "./channel.ts";
import { SqliteConnection } from "./connection.ts";
import { EarlySync } from "./early-sync.ts";
import { Handle } from "./handle.ts";
import { Thread } from "./thread.ts";

const MOST_IDLE_READERS = 4;
const LONGEST_PAUSE = 20;

class SqliteEngine implements Engine {
  readonly location: string;
  readonly #wait: number;
  readonly #turns = new Turns();
  readonly #idleReaders: Handle[] = [];
  readonly #writer: Handle;

  constructor(path: string, { wait }: EngineOptions) {
    this.location = path;
    this.#wait = wait;
    this.#writer = new Handle(path, "writer");
  }

  async begin(mode: Mode, deadline: number): Promise<Connection> {
    if (mode === "scan") {
      const reader = new Thread(this.location, "reader");
      return this.#beginOn(reader, "BEGIN", deadline, () => reader.close());
    }
    if (mode === "read") {
      const reader = this.#idleReaders.pop() ?? new Handle(this.location, "reader");
      const release = async (): Promise<unknown> =>
        this.#idleReaders.length < MOST_IDLE_READERS ? this.#idleReaders.push(reader) : reader.close();
      return this.#beginOn(reader, "BEGIN", deadline, release);
    }
    const endTurn = await this.#turns.take(deadline);
    if (!endTurn) throw busy(this.location, this.#wait);
    const thread = mode === "bulk" ? new EarlySync(new Thread(this.location, "writer"), this.location) : undefined;
    const release = async (): Promise<void> => {
      await thread?.close();
      endTurn();
    };
    return this.#beginOn(thread ?? this.#writer, "BEGIN IMMEDIATE", deadline, release);
  }

  async close(): Promise<void> {
    for (const handle of [...this.#idleReaders.splice(0), this.#writer]) await handle.close();
  }

  /** The pauses are of random length, so that waiting processes do not fall into step. */
  async #beginOn(
    channel: Channel,
    sql: string,
    deadline: number,
    release: () => Promise<unknown>,
  ): Promise<Connection> {
    for (let tries = 1; ; tries++) {
      try {
        await channel.request({ sql });
        return new SqliteConnection(channel, release);
      } catch (error) {
        const isBusy = error instanceof DictumError && error.code === "busy";
        if (!isBusy || Date.now() >= deadline) {
          await release();
          throw isBusy ? busy(this.location, this.#wait) : error;
        }
        await sleep(Math.random() * Math.min(tries, LONGEST_PAUSE));
      }
    }
  }
}

export function connect(path: string, options: EngineOptions): Engine {
  mkdirSync(dirname(path), { recursive: true });
  return new SqliteEngine(path, options);
}
