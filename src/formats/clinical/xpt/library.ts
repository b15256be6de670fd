// The structure of a transport file, versions 5 and 8: records of 80 bytes, with a header record before each part.
import { type FileHandle, open } from "node:fs/promises";
import type { TextSource } from "../../../text/index.ts";
import { DictumError } from "../../../values/index.ts";

export const RECORD = 80;
/** Of VMS, and of tapes and archives. */
const BLOCK = 512;
/** CR, LF and Ctrl-Z. */
const END_MARKS = [13, 10, 26];
const CHUNK = RECORD * 4096;

export function headerStart(name: string): string {
  return `HEADER RECORD*******${name.padEnd(8)}HEADER RECORD!!!!!!!`;
}

export interface Variable {
  name: Buffer;
  label: Buffer;
  readonly isNumber: boolean;
  readonly start: number;
  readonly length: number;
  format: string;
  readonly places: number;
}

export interface Member {
  readonly name: Buffer;
  readonly label: Buffer;
  readonly variables: readonly Variable[];
  /** Where its observations are, the length of each, and how many there are. */
  readonly start: number;
  readonly width: number;
  readonly count: number;
}

class Library {
  readonly #file: FileHandle;
  readonly #name: string;
  readonly #size: number;
  #at = 0;

  constructor(file: FileHandle, name: string, size: number) {
    this.#file = file;
    this.#name = name;
    this.#size = size;
  }

  async members(): Promise<Member[]> {
    const first = (await this.#bytesAt(0, RECORD)).toString("latin1");
    if (!["LIBRARY", "LIBV8"].some((name) => first.startsWith(headerStart(name)))) {
      const what = first.startsWith("**COMPRESSED**")
        ? "was written by PROC CPORT, which only SAS reads"
        : "is not a SAS transport file";
      this.#fail(`this ${what}`, "Write it with the XPORT engine.");
    }
    this.#at = 3 * RECORD;
    const members = [await this.#member()];
    while (this.#at < this.#size) members.push(await this.#member());
    return members;
  }

  #fail(message: string, mend = "Get a whole copy, transferred as binary."): never {
    throw new DictumError({ code: "bad-input", place: { path: this.#name }, message, mend });
  }

  async #bytesAt(position: number, length: number): Promise<Buffer> {
    const wanted = Math.max(0, Math.min(length, this.#size - position));
    return (await this.#file.read(Buffer.alloc(wanted), 0, wanted, position)).buffer;
  }

  async #take(length: number): Promise<Buffer> {
    if (this.#at + length > this.#size) this.#fail("the file ends in the middle of its headers");
    this.#at += length;
    return this.#bytesAt(this.#at - length, length);
  }

  async #header(...names: readonly string[]): Promise<{ name: string; rest: string }> {
    this.#at = Math.ceil(this.#at / RECORD) * RECORD;
    const text = (await this.#take(RECORD)).toString("latin1");
    const name = names.find((each) => text.startsWith(headerStart(each)));
    return name
      ? { name, rest: text.slice(48) }
      : this.#fail(`the ${names[0]} header is not at byte ${this.#at - RECORD}`);
  }

  async #member(): Promise<Member> {
    const opening = await this.#header("MEMBER", "MEMBV8");
    const [isLong, size] = [opening.name === "MEMBV8", opening.rest.slice(26, 30) === "0136" ? 136 : 140];
    await this.#header("DSCRPTR", "DSCPTV8");
    const about = await this.#take(2 * RECORD);
    const count = Number((await this.#header("NAMESTR", "NAMSTV8")).rest.slice(0, 10));
    if (!Number.isInteger(count) || count < 1) this.#fail("a data set has no variables");
    const described = await this.#take(count * size);
    let width = 0;
    const variables = Array.from({ length: count }, (_, at): Variable => {
      const bytes = described.subarray(at * size, (at + 1) * size);
      const [kind, length, long] = [bytes.readUInt16BE(0), bytes.readUInt16BE(4), bytes.subarray(88, 120)];
      if (kind === 1 ? length < 2 || length > 8 : kind !== 2)
        this.#fail(`variable ${at + 1} has a type or a length that SAS does not`);
      width += length;
      return {
        name: isLong && long[0] > 32 ? long : bytes.subarray(8, 16),
        label: bytes.subarray(16, 56),
        isNumber: kind === 1,
        start: width - length,
        length,
        format: bytes
          .toString("latin1", 56, 64)
          .replace(/[\d.\0 ]+$/, "")
          .toUpperCase(),
        places: bytes.readUInt16BE(66),
      };
    });
    if (width === 0) this.#fail("a data set's variables have no length");
    const next = await this.#header("OBS", "OBSV8", "LABELV8", "LABELV9");
    if (next.name.startsWith("LABEL")) {
      await this.#longLabels(variables, Number.parseInt(next.rest, 10), next.name === "LABELV9");
      await this.#header("OBSV8");
    }
    const start = this.#at;
    this.#at = await this.#nextMember();
    const end = this.#at < this.#size ? this.#at : await this.#ownEnd(start, width);
    const [name, label] = [about.subarray(8, isLong ? 40 : 16), about.subarray(RECORD + 32, RECORD + 72)];
    return { name, label, variables, start, width, count: await this.#count(start, end, width) };
  }

  async #longLabels(variables: readonly Variable[], count: number, hasFormats: boolean): Promise<void> {
    for (let read = 0; read < count; read++) {
      const numbers = await this.#take(hasFormats ? 10 : 6);
      const variable = variables[numbers.readUInt16BE(0) - 1] ?? this.#fail("a long label is for no variable");
      const texts: Buffer[] = [];
      for (let at = 2; at < numbers.length; at += 2) texts.push(await this.#take(numbers.readUInt16BE(at)));
      [variable.name, variable.label] = texts;
      if (texts[2]?.length)
        variable.format = texts[2]
          .toString("latin1")
          .replace(/[\d.\0 ]+$/, "")
          .toUpperCase();
    }
  }

  async #nextMember(): Promise<number> {
    const mark = headerStart("MEMB").slice(0, 24);
    for (let from = this.#at; from < this.#size; from += CHUNK) {
      const bytes = await this.#bytesAt(from, CHUNK);
      for (let at = bytes.indexOf(mark); at >= 0; at = bytes.indexOf(mark, at + 1))
        if (at % RECORD === 0) return from + at;
    }
    return this.#size;
  }

  /** A transfer may add a line end, an end-of-file mark, or NULs to fill a block, which would be read as observations. */
  async #ownEnd(start: number, width: number): Promise<number> {
    const [size, from] = [this.#size, Math.max(start, this.#size - BLOCK)];
    const [tail, over] = [await this.#bytesAt(from, BLOCK), size % RECORD];
    if (over === 0 && (size - start) % width === 0) return size;
    if (over > 0 && over <= END_MARKS.length && tail.subarray(-over).every((byte) => END_MARKS.includes(byte)))
      return size - over;
    const last = tail.findLastIndex((byte) => byte !== 0);
    const end = from + last + 1;
    // A zero is all NULs too, so they are filler only after the blanks that fill up a record.
    return size % BLOCK === 0 && end % RECORD === 0 && tail[last] === 32 ? end : size;
  }

  /** The format does not count its observations. The last record is filled up with blanks. */
  async #count(start: number, end: number, width: number): Promise<number> {
    const length = end - start;
    const tail = await this.#bytesAt(end - Math.min(length, RECORD - 1), Math.min(length, RECORD - 1));
    const blanks = tail.length - 1 - tail.findLastIndex((byte) => byte !== 32);
    const count = Math.min(Math.floor(length / width), Math.ceil((length - blanks) / width));
    const left = await this.#bytesAt(start + count * width, length - count * width);
    if (left.some((byte) => byte !== 32 && byte !== 0) || left.length >= RECORD)
      this.#fail(`the file ends in the middle of observation ${count + 1}`);
    return count;
  }
}

export async function membersOf({ path, name = path }: TextSource): Promise<Member[]> {
  const file = await open(path);
  try {
    return await new Library(file, name, (await file.stat()).size).members();
  } finally {
    await file.close();
  }
}

export async function* observationsOf(source: TextSource, { start, width, count }: Member): AsyncGenerator<Buffer[]> {
  const [file, most] = [await open(source.path), Math.min(1000, Math.ceil(CHUNK / width))];
  try {
    for (let done = 0; done < count; done += most) {
      const length = Math.min(most, count - done);
      const { buffer } = await file.read(Buffer.alloc(length * width), 0, length * width, start + done * width);
      source.onProgress?.((done + length) / count);
      yield Array.from({ length }, (_, at) => buffer.subarray(at * width, (at + 1) * width));
    }
  } finally {
    await file.close();
  }
}
