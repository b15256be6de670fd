// The commands that touch no data: logical names, messages, and the preprocessor by itself.

import { writeText } from "../../text/index.ts";
import { quote, refuse } from "../../values/index.ts";
import type { Command } from "../commands/workshop.ts";
import { linesIn } from "../source/preprocess.ts";
import { pathToChange } from "./other-files.ts";

const TABLES = ["PROCESS", "DESKTOP", "SYSTEM", "GROUP", "JOB", "NOLOG"];

function assigning(usage: string, order: (operands: readonly string[]) => readonly (string | undefined)[]): Command {
  return {
    qualifiers: TABLES,
    takesText: true,
    async plan({ logicals }, { operands }) {
      const [name, value] = order(operands);
      if (!name || operands.length !== usage.split(" ").length - 1)
        refuse("bad-source", `it is written ${usage}`, "Put a value that holds blanks in quotes.");
      return async () => logicals.set(name, value);
    },
  };
}

export const LCR = assigning("AdmLcr NAME VALUE", (operands) => operands);
export const ASSIGN = assigning("ASSIGN VALUE NAME", (operands) => operands.toReversed());
export const LDL = assigning("AdmLdl NAME", (operands) => operands);

export const LTR: Command = {
  qualifiers: TABLES,
  dependsOnTheRun: true,
  async plan({ logicals, print }, { operands: [name = ""] }) {
    return async () => print(logicals.get(name) ?? refuse("not-found", `there is no logical name ${quote(name)}`));
  },
};

export const DATE: Command = {
  async plan({ print }) {
    return async () => print(`${new Date()}`.replace(/^(.{10}) (\d{4}) (.{8}).*/, "$1 $3 $2"));
  },
};

export const PREPROCESS: Command = {
  qualifiers: ["LINES", "PARAMETERS", "DEFINE"],
  dependsOnTheRun: true,
  async plan(workshop, { operands: [named, output], qualifiers, defines }, dialogue) {
    const path = workshop.shelf.need(named ?? (await dialogue.askFilled("Instruction file")), "file", []);
    const source = { path, defines, parameters: workshop.parameters.inherit({ listed: dialogue.nextListed }) };
    const lines = await linesIn(workshop, source, { hasRemarks: false, isSkipping: !qualifiers.has("PARAMETERS") });
    const listed = lines.map(({ text, place }) =>
      qualifiers.has("LINES") ? `${place.path}:${place.line}: ${text}` : text,
    );
    if (output) return () => writeText(pathToChange(workshop, output), listed.map((line) => `${line}\n`).join(""));
    return async () => {
      for (const line of listed) workshop.print(line);
    };
  },
};
