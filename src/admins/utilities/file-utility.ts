// AFU: empties files, and describes them.

import { allIndexes, type FileDefinition, fieldsOf } from "../../dictionary/index.ts";
import { dataTypeOf, type Host } from "../../procedures/index.ts";
import { counted, formatValue, quote, refuse } from "../../values/index.ts";
import type { Command } from "../commands/workshop.ts";
import { openFile } from "../desk.ts";
import { wordsOf } from "../source/preprocess.ts";

/** Indexes keep themselves, and there is no printer to choose. */
const NEEDLESS = /^(LP|TI|H|(DX|DROP)(\d*|A))$/;

export async function countRecords({ buffers: { view } }: Host, file: FileDefinition): Promise<number> {
  let count = 0;
  for await (const page of view.session.scan(view.catalog.of(file).table, { slots: [] })) count += page.length;
  return count;
}

async function describe(host: Host, file: FileDefinition, inDetail: boolean): Promise<void> {
  const width = Math.max(...file.fields.map(({ name }) => name.length));
  host.print(
    `${file.name}: ${counted(await countRecords(host, file), "record")}, ${counted(file.fields.length, "field")}`,
  );
  for (const { number, name, parts } of allIndexes(file))
    host.print(
      `  Index ${number} (${name}): ${parts.map(({ field, descending }) => field.name + (descending ? "/D" : "")).join(" ")}`,
    );
  if (file.adminsSelect) host.print(`  SELECT ${file.adminsSelect}`);
  for (const field of inDetail ? file.fields : []) {
    const part = fieldsOf(file.key).indexOf(field);
    const order = part < 0 ? "" : `${file.key?.parts[part].descending ? "DKEY" : "KEY"}${part + 1}`;
    host.print(`  ${field.name.padEnd(width)}  ${dataTypeOf(field).spelling.padEnd(12)}${order}`.trimEnd());
  }
}

/** A record's position is its `_id`. */
async function showKey(host: Host, file: FileDefinition, position: number): Promise<void> {
  const { session, catalog } = host.buffers.view;
  const [record] = await session.get(catalog.of(file).table, [position]);
  if (!record) refuse("not-found", `${file.name} has no record at the position ${position}`);
  for (const { name, type, slot } of fieldsOf(file.key))
    host.print(`${name}: ${formatValue(type, record.values[slot])}`);
}

export const AFU: Command = {
  async plan(workshop, { operands }, dialogue) {
    const actions: { what: string; file: FileDefinition }[] = [];
    const take = async (what: string, names: readonly string[]): Promise<void> => {
      for (const { file } of names.map((name) => openFile(workshop, name))) {
        if (!/^(INIT|DUMMY)$/.test(what) || (await dialogue.confirm(`Delete all the records of ${file.name}?`)))
          actions.push({ what, file });
      }
    };
    const askNames = async (what: string): Promise<void> => {
      for (let names = await dialogue.offer("Data files"); names; names = await dialogue.offer("Data files")) {
        await take(what, wordsOf(names));
        if (/^(INIT|DUMMY|RP)/.test(what)) return;
      }
    };
    const first = operands[0]?.toUpperCase();
    if (operands.length > 1 && /^(INIT|DUMMY|DD?)$/.test(first)) await take(first, operands.slice(1));
    else if (operands.length === 1 && /^(INIT|DUMMY)$/.test(first)) await askNames(first);
    else if (operands.length > 0) await take("D", operands);
    else {
      const next = async (): Promise<string> => (await dialogue.offer("Function (INIT, DUMMY, D or DD)")).toUpperCase();
      for (let what = await next(); what; what = await next()) {
        if (!/^(INIT|DUMMY|DD?|RP\d{1,15})$/.test(what) && !NEEDLESS.test(what))
          refuse("bad-source", `AFU has no function ${quote(what)}`, "Choose from INIT, DUMMY, D, DD and RPn.");
        if (!/^(LP|TI|H)$/.test(what)) await askNames(what);
      }
    }
    const work = async (host: Host): Promise<undefined> => {
      for (const { what, file } of actions) {
        const buffer = host.buffers.of(file);
        if (what === "INIT" || what === "DUMMY") await buffer.removeAll();
        if (what === "DUMMY") buffer.insert([]);
        await buffer.flush();
        if (what === "D" || what === "DD") await describe(host, file, what === "DD");
        if (what.startsWith("RP")) await showKey(host, file, Number(what.slice(2)));
      }
    };
    return () =>
      actions.some(({ what }) => what === "INIT" || what === "DUMMY")
        ? workshop.transact([({ host }) => work(host)])
        : workshop.read(work);
  },
};
