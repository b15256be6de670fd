import type { Prod } from "../../batch/index.ts";
import { wordsOf } from "../source/preprocess.ts";
import type { Dialogue } from "./dialogue.ts";
import { RELATIONS } from "./linking.ts";
import { asAnswers, askRange, listFields, marked, programNamed } from "./operands.ts";
import { type ProdRequest, planProd } from "./prod.ts";
import type { Command, Workshop } from "./workshop.ts";

const WRITES: Record<string, Prod["writesLookup"]> = { W: "update", WI: "insert", IW: "insert", WA: "always" };

/** `=` repeats the list before. `?` shows the fields, and so does `F` unless it is one. */
async function askFields(
  workshop: Workshop,
  dialogue: Dialogue,
  prompt: string,
  file: string,
  before: readonly string[] = [],
): Promise<readonly string[]> {
  const answer = await dialogue.askContinued(prompt);
  const program = /^[f?]$/i.test(answer) && !file.startsWith("(") ? await programNamed(workshop, file) : undefined;
  if (!program || program.frame.variables.get(answer)) return answer === "=" ? before : wordsOf(answer);
  workshop.print(listFields(program));
  return askFields(workshop, dialogue, prompt, file, before);
}

async function askLookup(
  workshop: Workshop,
  dialogue: Dialogue,
  detail: ProdRequest["detail"],
): Promise<ProdRequest["lookup"]> {
  const { name: file, mark } = marked(await dialogue.ask("Lookup file"), Object.keys(WRITES));
  if (!file) return undefined;
  const by = file.startsWith("(")
    ? (await programNamed(workshop, detail.file)).frame.named(file.slice(1, -1))
    : undefined;
  return {
    file,
    writes: WRITES[mark],
    choices: by?.type.kind === "number" ? await dialogue.askAll("File name") : undefined,
    link: by ? undefined : await askFields(workshop, dialogue, "Link fields", file, detail.link),
    transfer: await askFields(workshop, dialogue, "Transfer fields", file, detail.transfer),
  };
}

export const PROD: Command = {
  qualifiers: ["KEY", "TEST", "NOMATCH", "NOFLUSH", "SORT", "PROGRESS", ...Object.keys(RELATIONS)],
  async plan(workshop, { qualifiers, operands }, dialogue) {
    dialogue.lead(asAnswers(operands));
    const first = await dialogue.askFilled("Detail file");
    const skip = /^skip\s+(\d+)$/i.exec(first)?.[1];
    const { name: file, mark } = marked(skip ? await dialogue.askFilled("Detail file") : first, ["W"]);
    const range = qualifiers.has("KEY") ? await askRange(workshop, dialogue, file) : {};
    const link = await askFields(workshop, dialogue, "Link fields", file);
    const detail = {
      file,
      link,
      writes: mark === "W",
      transfer: await askFields(workshop, dialogue, "Transfer fields", file),
    };
    const lookup = await askLookup(workshop, dialogue, detail);
    const { name, mark: empties } = marked(await dialogue.ask("Output file"), ["I"]);
    const output = name
      ? {
          file: name,
          replace: empties === "I",
          transfer: await askFields(workshop, dialogue, "Transfer fields", name, (lookup ?? detail).transfer),
        }
      : undefined;
    const relation = [...qualifiers.keys()].map((qualifier) => RELATIONS[qualifier]).find(Boolean);
    return planProd(workshop, {
      detail,
      lookup,
      output,
      relation,
      ...range,
      skip: Number(skip ?? 0),
      unmatched: qualifiers.has("NOMATCH"),
      test: qualifiers.has("TEST"),
    });
  },
};
