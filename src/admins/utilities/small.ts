// The commands that touch no data: the date, and the preprocessor by itself.

import { writeText } from "../../text/index.ts";
import type { Command } from "../commands/workshop.ts";
import { linesIn } from "../source/preprocess.ts";
import { pathToChange } from "./other-files.ts";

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
