import { randomUUID } from "node:crypto";
import { closeSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** The runs of a sort that do not fit in memory, in one temporary file. */
export class Spill {
  readonly #path = join(tmpdir(), `dictum-sort-${randomUUID()}`);
  readonly #file = openSync(this.#path, "wx+", 0o600);
  #end = 0;

  /** Gives the way to read them back. Each is read over the one before. */
  write(pieces: Iterable<Buffer>): Generator<Buffer> {
    const places: [position: number, length: number][] = [];
    for (const bytes of pieces) {
      writeFileSync(this.#file, bytes);
      places.push([this.#end, bytes.length]);
      this.#end += bytes.length;
    }
    return this.#read(places);
  }

  discard(): void {
    closeSync(this.#file);
    rmSync(this.#path, { force: true });
  }

  *#read(places: readonly [number, number][]): Generator<Buffer> {
    let bytes = Buffer.alloc(0);
    for (const [position, length] of places) {
      if (bytes.length < length) bytes = Buffer.allocUnsafe(Math.ceil(length * 1.1));
      readSync(this.#file, bytes, 0, length, position);
      yield bytes.subarray(0, length);
    }
  }
}
