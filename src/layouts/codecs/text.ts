import { isUtf8 } from "node:buffer";
import type { CodePage } from "../../text/index.ts";
import { BLOB, Misfit, quote, text } from "../../values/index.ts";
import type { Codec, Machine } from "./codec.ts";

const TOO_LONG = new Misfit("is too long for its place in the record", "Shorten it, or widen the layout.");

/** The databases cannot hold NUL, which old programs pad with. */
function withoutPadding(written: string, isJustified: boolean): string {
  let end = written.length;
  while (end > 0 && (written[end - 1] === " " || written[end - 1] === "\0")) end--;
  const value = written.slice(0, end).replaceAll("\0", " ");
  return isJustified ? value.replace(/^ +/, "") : value;
}

interface Tables {
  /** By byte: its character, if that is ASCII which neither CSV nor JSON escapes, or else 0. */
  readonly plain: Uint8Array;
  readonly units: Uint16Array;
  readonly bytes: ReadonlyMap<number, number>;
}

const tables = new WeakMap<CodePage, Tables>();

function tablesOf(page: CodePage): Tables {
  const known = tables.get(page);
  if (known) return known;
  const units = Uint16Array.from(page.characters, (character) => character.charCodeAt(0));
  const plain = Uint8Array.from(page.characters, (sign) =>
    /^[ -~]$/.test(sign) && !'",\\'.includes(sign) ? sign.charCodeAt(0) : 0,
  );
  const bytes = new Map([...units].flatMap((unit, byte) => (unit === 0xfffd ? [] : [[unit, byte] as const])));
  return tables.set(page, { plain, units, bytes }).get(page) as Tables;
}

export function textCodec(size: number, { page, blank }: Machine, isJustified = false): Codec {
  const { plain, units, bytes: byteFor } = tablesOf(page);
  // Made when it is first used, since a layout may have many long items that are never read.
  let room: Buffer | undefined;
  const unreadable = new Misfit(`are not ${page.name} text`, "Name the right encoding with --encoding.");

  function decode(bytes: Buffer, at: number): string | Misfit {
    if (page.isUtf8) {
      const written = bytes.toString("utf8", at, at + size);
      return written.includes("\ufffd") && !isUtf8(bytes.subarray(at, at + size)) ? unreadable : written;
    }
    room ??= Buffer.alloc(size * 2);
    const scratch = room;
    let widest = 0;
    for (let next = 0; next < size; next++) {
      const unit = units[bytes[at + next]];
      widest |= unit;
      scratch[next] = unit;
    }
    if (widest < 256) return scratch.toString("latin1", 0, size);
    for (let next = 0; next < size; next++) scratch.writeUInt16LE(units[bytes[at + next]], next * 2);
    const written = scratch.toString("utf16le");
    return written.includes("\ufffd") ? unreadable : written;
  }

  function spell(bytes: Buffer, at: number, out: Buffer, from: number): number {
    let [end, to] = [at + size, from];
    while (end > at && (bytes[end - 1] === blank || bytes[end - 1] === 0)) end--;
    for (let next = at; next < end; next++) {
      const byte = plain[bytes[next]];
      if (byte === 0) return -1;
      out[to++] = byte;
    }
    return to;
  }

  return {
    size,
    type: text(size),
    spell: isJustified ? undefined : spell,
    read(bytes, at) {
      const written = decode(bytes, at);
      return written instanceof Misfit ? written : withoutPadding(written, isJustified);
    },
    write(present, bytes, at) {
      const value = present as string;
      const length = page.isUtf8 ? Buffer.byteLength(value) : value.length;
      if (length > size) return TOO_LONG;
      const start = isJustified ? at + size - length : at;
      bytes.fill(blank, at, at + size);
      if (page.isUtf8) return void bytes.write(value, start);
      for (let next = 0; next < length; next++) {
        const byte = byteFor.get(value.charCodeAt(next));
        if (byte === undefined)
          return new Misfit(`holds ${quote(value[next])}, which ${page.name} lacks`, "Change it, or the encoding.");
        bytes[start + next] = byte;
      }
      return undefined;
    },
  };
}

/** UTF-16, with the high byte first. */
export function nationalCodec(width: number): Codec {
  const size = width * 2;
  return {
    size,
    type: text(width),
    isBinary: true,
    read(bytes, at) {
      const written = Buffer.from(bytes.subarray(at, at + size))
        .swap16()
        .toString("utf16le");
      return written.isWellFormed() ? withoutPadding(written, false) : new Misfit("are not UTF-16 text");
    },
    write: (value, bytes, at) =>
      (value as string).length > width
        ? TOO_LONG
        : void Buffer.from((value as string).padEnd(width), "utf16le")
            .swap16()
            .copy(bytes, at),
  };
}

export function bytesCodec(size: number): Codec {
  return {
    size,
    type: BLOB,
    isBinary: true,
    read: (bytes, at) => Uint8Array.from(bytes.subarray(at, at + size)),
    write: (value, bytes, at) =>
      (value as Uint8Array).length > size ? TOO_LONG : void bytes.fill(0, at, at + size).set(value as Uint8Array, at),
  };
}
