import type { Run } from "../../batch/index.ts";
import { checkDictionary, type Declarations, type FileDeclaration, fileNamed } from "../../dictionary/index.ts";
import { DictumError, foldName, quote, refuse } from "../../values/index.ts";
import { fileNameOf, readDefinition } from "../definition.ts";
import type { Command, Stage } from "./workshop.ts";

/** The declarations with this file put in, in its old place if it has one; or with no declaration, taken out. */
export function withFile(
  declarations: Declarations,
  name: string,
  declaration: FileDeclaration | undefined,
): Declarations {
  const files = Object.entries(declarations.files ?? {});
  const at = files.findIndex(([other]) => foldName(other) === foldName(name));
  files.splice(
    at < 0 ? files.length : at,
    1,
    ...(declaration ? [[name, declaration] as [string, FileDeclaration]] : []),
  );
  return { ...declarations, files: Object.fromEntries(files) };
}

export const DEFINE: Command = {
  qualifiers: ["REDEFINE", "INIT", "TEST", "READONLY", "IXONLY", "ONEIX", "LEVEL2", "LEVEL3", "LEVEL4", "DEFINE"],
  async plan(workshop, { operands: [named, mode], qualifiers, defines }, dialogue) {
    if (mode && foldName(mode) !== "test")
      refuse("bad-source", `DEFINE takes a definition and the word TEST, not ${quote(mode)}`);
    const written = named ?? (await dialogue.askFilled("Definition"));
    const { dictionary, shelf } = workshop;
    const existing = dictionary.files.get(fileNameOf(written.replace(/^.*[:\]\\]/, "")));
    // A file of the dictionary has no `.def`, and is defined already.
    const path = existing ? shelf.find(written, ["def"]) : shelf.need(written, "definition", ["def"]);
    const name = existing?.name ?? fileNameOf(path as string);
    const reshapings: Stage[] = [];
    if (path) {
      const part = await readDefinition(workshop, {
        path,
        defines,
        parameters: workshop.parameters.inherit({ listed: dialogue.nextListed }),
      });
      const declarations = withFile(dictionary.declarations, name, part.declarations?.files?.[fileNameOf(path)]);
      const problems = part.declarations ? checkDictionary(declarations, part.places).problems : part.problems;
      if (problems.length > 0) throw new DictumError(problems);
      reshapings.push({ declarations, allowLoss: true });
    }
    if (mode || qualifiers.has("TEST")) return undefined;
    const needEmpty = async ({ host }: Run): Promise<undefined> => {
      if (!existing || qualifiers.has("REDEFINE") || (await host.buffers.of(existing).isEmpty())) return;
      refuse(
        "data-loss",
        `${name} is there already, with records`,
        "Delete it first, or to keep its records in the new form, add /REDEFINE.",
      );
    };
    const addBlank = async ({ host: { buffers } }: Run): Promise<undefined> => {
      const buffer = buffers.of(fileNamed(buffers.view.catalog.dictionary, name));
      if (await buffer.isEmpty()) buffer.insert([]);
    };
    return () => workshop.transact([needEmpty, ...reshapings, ...(qualifiers.has("INIT") ? [addBlank] : [])]);
  },
};
