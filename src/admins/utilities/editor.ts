// ADED, the line editor of records. Listed instructions are one transaction. A person's are one each, so that nothing
// is locked while they think.

import { type Field, fieldsOf } from "../../dictionary/index.ts";
import {
  dataTypeOf,
  datumOf,
  type Host,
  type Opened,
  plainProgram,
  showDatum,
  withoutHats,
} from "../../procedures/index.ts";
import { positionOf, type Reading, type StoredRecord } from "../../store/index.ts";
import {
  compareValues,
  counted,
  DictumError,
  foldName,
  quote,
  refuse,
  suggest,
  type Value,
} from "../../values/index.ts";
import type { Dialogue } from "../commands/dialogue.ts";
import { keyValueOf, listFields } from "../commands/operands.ts";
import type { Command, Workshop } from "../commands/workshop.ts";
import { openFile } from "../desk.ts";
import { ORDERS } from "../orders.ts";
import { wordsOf } from "../source/preprocess.ts";

type Within = (writes: boolean, work: (host: Host) => Promise<void>) => Promise<void>;
type Test = (record: StoredRecord) => boolean;

const HELP = [
  "Hx FIELD…  name the fields of heading x   Px n  print      Nx n  next      Ux n  up     T  top     E  end",
  "Fx KEY  find      Lx n  locate      C FIELD VALUE n  change      Ax  append      Ix KEY  insert",
  "DE KEY, DE THIS  delete      W n  width      BR  brief      VE  verify      CL  close",
];

function countOf(word = "1"): number {
  return /^\d{1,9}$/.test(word) ? Number(word) : refuse("bad-source", `${quote(word)} is not a number of records`);
}

class Editor {
  readonly #workshop: Workshop;
  readonly #dialogue: Dialogue;
  readonly #opened: Opened;
  readonly #within: Within;
  readonly #key: readonly Field[];
  readonly #headings = new Map<string, readonly Field[]>();
  /** Nothing, at the top. */
  #current: StoredRecord | undefined;
  #width = 80;
  #isBrief = false;

  constructor(workshop: Workshop, dialogue: Dialogue, opened: Opened, within: Within) {
    this.#workshop = workshop;
    this.#dialogue = dialogue;
    this.#opened = opened;
    this.#within = within;
    this.#key = fieldsOf(opened.index);
  }

  async obey(line: string): Promise<void> {
    const [first, ...words] = wordsOf(line);
    const [, letters, heading] = /^([A-Z]*)(\d*)$/.exec(first.toUpperCase()) ?? [];
    const instruction = /^(DE|BR|VE|HE)/.exec(letters)?.[0] ?? letters?.[0];
    const shown = [...new Set([...this.#key, ...(this.#headings.get(heading) ?? [])])];
    const entered = heading ? shown : this.#opened.file.fields.filter(({ computed }) => !computed);
    const instructions: Record<string, () => unknown> = {
      HE: () => HELP.map(this.#workshop.print),
      H: () =>
        this.#headings.set(
          heading,
          words.map((word) => this.#field(word)),
        ),
      W: () => (this.#width = countOf(words[0])),
      BR: () => (this.#isBrief = true),
      VE: () => (this.#isBrief = false),
      T: () => (this.#current = undefined),
      E: () => this.#go({ backwards: true, from: undefined, limit: 1 }),
      P: async () => this.#show(shown, await this.#go({ limit: countOf(words[0]) })),
      N: async () => this.#show(shown, (await this.#go({ limit: countOf(words[0]) + 1 })).slice(-1)),
      U: async () =>
        this.#show(
          shown,
          (await this.#go({ limit: this.#current ? countOf(words[0]) + 1 : 0, backwards: true })).slice(-1),
        ),
      F: async () => this.#show(shown, await this.#find(await this.#askKey(words))),
      L: async () => this.#show(shown, await this.#locate(countOf(words[0]) || Number.POSITIVE_INFINITY)),
      C: () => this.#change(words),
      A: () => this.#append(entered),
      I: () => this.#insert(entered, words),
      DE: () => this.#delete(words),
    };
    if (!Object.hasOwn(instructions, instruction))
      refuse("bad-source", `ADED has no instruction ${quote(first)}`, "HE lists them.");
    await instructions[instruction]();
  }

  /** Any beginning of its name will do. */
  #field(word = ""): Field {
    const { fields, fieldsByName, name } = this.#opened.file;
    const found =
      fieldsByName.get(word) ?? fields.find((field) => word && foldName(field.name).startsWith(foldName(word)));
    return found ?? refuse("unknown-name", `${name} has no field ${quote(word)}`, suggest(word, fieldsByName.names));
  }

  #text(field: Field, value: Value): string {
    const type = dataTypeOf(field);
    return withoutHats(type, showDatum(type, datumOf(type, value), this.#workshop.logicals));
  }

  #show(fields: readonly Field[], records: readonly StoredRecord[]): void {
    const { print } = this.#workshop;
    const rows = records.map(({ values }) => fields.map((field) => this.#text(field, values[field.slot])));
    const widths = fields.map(({ name }, at) =>
      rows.reduce((width, row) => Math.max(width, row[at].length), name.length),
    );
    const fits = widths.reduce((sum, width) => sum + width + 2, -2) <= this.#width;
    if (rows.length === 0) print("No record.");
    else if (!fits && !this.#isBrief)
      for (const row of rows) print(row.map((text, at) => `${fields[at].name}: ${text}`).join("  "));
    else
      for (const row of this.#isBrief ? rows : [fields.map(({ name }) => name), ...rows])
        print(
          row
            .map((text, at) => text.padEnd(widths[at]))
            .join("  ")
            .trimEnd(),
        );
  }

  /** Reads from the current record on, and leaves the pointer at the last that it takes. */
  async #go(
    reading: Reading,
    { test, most = Number.POSITIVE_INFINITY }: { test?: Test; most?: number } = {},
  ): Promise<StoredRecord[]> {
    const found: StoredRecord[] = [];
    await this.#within(false, async ({ buffers: { view } }) => {
      const file = view.catalog.of(this.#opened.file);
      const order = file.orderOf(this.#opened.index);
      const from = this.#current && { ...positionOf(this.#current, order), inclusive: true };
      if (reading.limit === 0) return;
      for await (const page of view.session.scan(file.table, { order, from, ...reading })) {
        if (found.push(...page.filter((record) => test?.(record) ?? true).slice(0, most - found.length)) === most)
          return;
      }
    });
    this.#current = found.at(-1) ?? this.#current;
    return found;
  }

  async #askKey(words: readonly string[]): Promise<Value[]> {
    if (this.#key.length === 0) refuse("bad-source", `${this.#opened.file.name} has no key`);
    const key: Value[] = [];
    for (const [at, field] of this.#key.entries())
      key.push(keyValueOf(this.#workshop, field, words[at] ?? (await this.#dialogue.ask(field.name))));
    return key;
  }

  async #find(equal: readonly Value[]): Promise<StoredRecord[]> {
    this.#current = undefined;
    return this.#go({ equal, limit: 1 });
  }

  async #locate(most: number): Promise<StoredRecord[]> {
    const tests = (await this.#dialogue.askAll("Selection")).map((answer): Test => {
      const [name, written = "", ...rest] = wordsOf(answer);
      const [field, sign, text] = [this.#field(name), written.toUpperCase(), rest.join(" ")];
      if (sign === "IN") return ({ values }) => this.#text(field, values[field.slot]).includes(text);
      if (!Object.hasOwn(ORDERS, sign))
        refuse(
          "bad-source",
          `cannot read ${quote(answer)}`,
          "Give a field, then EQ, NE, LT, LE, GT, GE or IN, then a value.",
        );
      const value = keyValueOf(this.#workshop, field, text);
      return ({ values }) => ORDERS[sign](compareValues(field.type, values[field.slot], value));
    });
    return this.#go({}, { most, test: (record) => tests.every((test) => test(record)) });
  }

  /** With no values, it is a deletion. Each record is read again, in case another user has been at it. */
  async #write(records: readonly (StoredRecord | undefined)[], given: Value[] | undefined): Promise<void> {
    if (this.#workshop.logicals.hasOption("H")) refuse("forbidden", "the option H lets ADED only read");
    await this.#within(true, async ({ buffers }) => {
      const buffer = buffers.of(this.#opened.file);
      for (const record of records) {
        const now =
          record &&
          ((await buffers.view.session.get(buffer.file.table, [record.id]))[0] ??
            refuse("not-found", "the record has been deleted"));
        const held = now ? buffer.hold(now) : buffer.insert(given ?? []);
        if (now && given) buffer.update(held, given);
        else if (now) buffer.remove(held);
        await buffer.flush();
        this.#current = held.stored;
      }
    });
  }

  async #change([name, text, count, extra]: readonly string[]): Promise<void> {
    if (text === undefined || extra)
      refuse(
        "bad-source",
        "a change is written C FIELD VALUE, with any number of records after it",
        "Put a value that holds blanks in quotes.",
      );
    const field = this.#field(name);
    const value = keyValueOf(this.#workshop, field, text);
    const records = await this.#go({ limit: countOf(count) });
    await this.#write(records, Object.assign([], { [field.slot]: value }));
    for (const { values } of records)
      this.#workshop.print(
        `${field.name}: from ${quote(this.#text(field, values[field.slot]))} to ${quote(this.#text(field, value))}`,
      );
  }

  /** An empty answer leaves a field to its default. */
  async #enter(fields: readonly Field[], given: Value[]): Promise<void> {
    for (const field of fields.filter(({ slot }) => given[slot] === undefined)) {
      const answer = await this.#dialogue.ask(field.name);
      if (answer) given[field.slot] = keyValueOf(this.#workshop, field, answer);
    }
    await this.#write([undefined], given);
  }

  async #append([first, ...fields]: readonly Field[]): Promise<void> {
    let count = 0;
    for (
      let answer = await this.#dialogue.offer(first.name);
      answer;
      answer = await this.#dialogue.offer(first.name), count++
    ) {
      await this.#enter(fields, Object.assign([], { [first.slot]: keyValueOf(this.#workshop, first, answer) }));
    }
    this.#workshop.print(`${counted(count, "record")} appended.`);
  }

  async #insert(fields: readonly Field[], words: readonly string[]): Promise<void> {
    const key = await this.#askKey(words);
    const found = await this.#find(key);
    if (found.length > 0) return this.#show(fields, found);
    await this.#enter(fields, Object.assign([], ...this.#key.map(({ slot }, at) => ({ [slot]: key[at] }))));
    this.#workshop.print("1 record inserted.");
  }

  async #delete(words: readonly string[]): Promise<void> {
    const records =
      foldName(`${words}`) === "this" ? await this.#go({ limit: 1 }) : await this.#find(await this.#askKey(words));
    await this.#write(records, undefined);
    this.#workshop.print(`${counted(records.length, "record")} deleted.`);
  }
}

async function edit(workshop: Workshop, dialogue: Dialogue, within: Within): Promise<void> {
  for (let name = await dialogue.offer("File"); name; name = await dialogue.offer("File")) {
    if (foldName(name) === "he") {
      HELP.map(workshop.print);
      continue;
    }
    const opened = openFile(workshop, name);
    const editor = new Editor(workshop, dialogue, opened, within);
    workshop.print(listFields(plainProgram(opened)));
    for (
      let line = await dialogue.offer("Type");
      line && !/^cl(ose)?$/i.test(line);
      line = await dialogue.offer("Type")
    ) {
      await editor
        .obey(line)
        .catch((error: unknown) =>
          dialogue.person && error instanceof DictumError && error.code !== "interrupted"
            ? workshop.warn(error.message)
            : Promise.reject(error),
        );
    }
    if (workshop.logicals.hasOption("a")) break;
  }
  dialogue.end();
}

export const ADED: Command = {
  converses: true,
  dependsOnTheRun: true,
  async plan(workshop, { operands }, dialogue) {
    if (workshop.logicals.hasOption("G")) refuse("forbidden", "the option G forbids ADED");
    dialogue.lead(operands);
    const writing = (work: (host: Host) => Promise<void>): Promise<void> =>
      workshop.transact([async ({ host }) => void (await work(host))]);
    if (dialogue.person)
      return () => edit(workshop, dialogue, (writes, work) => (writes ? writing(work) : workshop.read(work)));
    return () => writing((host) => edit(workshop, dialogue, (_writes, work) => work(host)));
  },
};
