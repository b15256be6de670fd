import { readTable } from "../../procedures/index.ts";
import { type JsonValue, toJson } from "../../values/index.ts";
import { readProcedure } from "../procedure.ts";
import type { Command, Compiled } from "./workshop.ts";

/** Nothing needs compiling, but CMP still fixes a procedure's parameters and tables for the steps that follow it. */
export const CMP: Command = {
  qualifiers: ["DEFINE", "ADBG"],
  async plan(workshop, { operands: [named], qualifiers, defines }, dialogue) {
    if (qualifiers.has("ADBG"))
      workshop.note({ code: "bad-source", message: "there is no debugger", mend: "Test mode shows each paragraph." });
    const path = workshop.shelf.need(named ?? (await dialogue.askFilled("Procedure")), "procedure", ["rms"]);
    const parameters = workshop.parameters.inherit({ listed: dialogue.nextListed });
    const program = await readProcedure(workshop, { path, parameters, defines });
    return async () => {
      const compiled: Compiled = { answers: Object.fromEntries(parameters.answers), defines };
      await workshop.read(async (host) => {
        const tables: Record<string, JsonValue[][]> = {};
        for (const table of program?.tables ?? []) {
          tables[table.file.name] = (await readTable(host, table)).map((row) =>
            table.file.fields.map(({ type, slot }) => toJson(type, row[slot])),
          );
        }
        compiled.tables = tables;
      });
      workshop.compiled[path] = compiled;
    };
  },
};
