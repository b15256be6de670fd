// A zip archive, written as its files' contents come. Each one's sizes follow it, so nothing is held or read twice.

import { pipeline } from "node:stream";
import { crc32, createDeflateRaw } from "node:zlib";
import { refuse } from "../../values/index.ts";

export interface Packed {
  readonly name: string;
  /** It is called when the files before it are whole. */
  pieces(): Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;
}

const [VERSION, DEFLATED] = [20, 8];
/** The sizes follow the data, and the name is in UTF-8. */
const FLAGS = 0x0808;

function numbers(bytes: 2 | 4, ...values: readonly number[]): Buffer {
  const written = Buffer.alloc(bytes * values.length);
  for (const [at, value] of values.entries()) {
    if (value >= 2 ** (8 * bytes) - 1)
      refuse("bad-call", "this is too much for a zip file", "Export it without --zip.");
    written.writeUIntLE(value, at * bytes, bytes);
  }
  return written;
}

export async function* writeZip(files: Iterable<Packed>): AsyncGenerator<Uint8Array> {
  const today = new Date();
  const day = ((today.getFullYear() - 1980) << 9) | ((today.getMonth() + 1) << 5) | today.getDate();
  const kind = numbers(2, VERSION, FLAGS, DEFLATED, 0, day);
  const directory: Buffer[] = [];
  let offset = 0;
  for (const file of files) {
    const name = Buffer.from(file.name);
    const header = Buffer.concat([numbers(4, 0x04034b50), kind, numbers(4, 0, 0, 0), numbers(2, name.length, 0), name]);
    let [check, size, packedSize] = [0, 0, 0];
    async function* measured(): AsyncGenerator<Uint8Array> {
      for await (const piece of file.pieces()) {
        const bytes = typeof piece === "string" ? Buffer.from(piece) : piece;
        if (bytes.length === 0) continue;
        [check, size] = [crc32(bytes, check), size + bytes.length];
        yield bytes;
      }
    }
    yield header;
    // A failure on the way is thrown by the loop.
    for await (const bytes of pipeline(measured(), createDeflateRaw(), () => undefined)) {
      packedSize += bytes.length;
      yield bytes;
    }
    const measures = Buffer.concat([Buffer.alloc(4), numbers(4, packedSize, size)]);
    measures.writeUInt32LE(check);
    yield Buffer.concat([numbers(4, 0x08074b50), measures]);
    const [start, end] = [
      [numbers(4, 0x02014b50), numbers(2, VERSION)],
      [numbers(2, name.length, 0, 0, 0, 0), numbers(4, 0, offset)],
    ];
    directory.push(Buffer.concat([...start, kind, measures, ...end, name]));
    offset += header.length + packedSize + 4 + measures.length;
  }
  const [listed, count] = [Buffer.concat(directory), directory.length];
  yield Buffer.concat([
    listed,
    numbers(4, 0x06054b50),
    numbers(2, 0, 0, count, count),
    numbers(4, listed.length, offset),
    numbers(2, 0),
  ]);
}
