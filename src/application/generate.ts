import { type Dictionary, type FileDefinition, filesUnder } from "../dictionary/index.ts";
import type { CobolOptions } from "../formats/cobol/index.ts";
import { quote, refuse, suggest } from "../values/index.ts";
import { dictionaryIn } from "./definitions.ts";

export interface GenerateOptions extends CobolOptions {
  /** For IMAGE: give classes only to sets, and none to items. */
  readonly setSecurity?: boolean;
  /** For Pascal: variables, and not types. */
  readonly variables?: boolean;
}

interface Asked extends GenerateOptions {
  readonly name: string | undefined;
  dictionary(): Promise<Dictionary>;
  note(message: string): void;
}

/** `files` is asked only by those that need a dictionary. */
type Generator = (files: () => Promise<FileDefinition[]>, asked: Asked) => Promise<string>;

function pretty(json: object): string {
  return `${JSON.stringify(json, null, 2)}\n`;
}

const GENERATORS = {
  typescript: async (files) => (await import("../formats/typescript/index.ts")).generateTypeScript(await files()),
  "json-schema": async (files) =>
    pretty((await import("../formats/json-schema/index.ts")).generateJsonSchema(await files())),
  def: async (files) => (await files()).map((await import("../admins/index.ts")).writeDefinition).join("\n"),
  cobol: async (_, asked) =>
    (await import("../formats/cobol/index.ts")).generateCobol((await asked.dictionary()).declarations, asked),
  pascal: async (_, asked) =>
    (await import("../formats/pascal/index.ts")).generatePascal((await asked.dictionary()).declarations, asked),
  image: async (_, asked) =>
    (await import("../formats/image/index.ts")).generateSchema((await asked.dictionary()).declarations, {
      ...asked,
      passwordOf: (number) => process.env[`DICTUM_CLASS_${number}`],
    }),
  sql: async (files) => (await import("../formats/sql/index.ts")).generateSql(await files()),
  "dictionary-schema": async () => pretty((await import("../formats/yaml/index.ts")).dictionaryJsonSchema()),
} satisfies Record<string, Generator>;

export type Generated = keyof typeof GENERATORS;
export const GENERATED = Object.keys(GENERATORS) as Generated[];

/** The languages that heed each option. */
const HEEDED_BY: Record<Exclude<keyof GenerateOptions, "masks">, readonly Generated[]> = {
  section: ["cobol"],
  prefix: ["cobol"],
  aliases: ["cobol", "pascal"],
  qualify: ["cobol"],
  characters: ["cobol"],
  parameters: ["cobol", "pascal"],
  element: ["cobol", "pascal"],
  comments: ["cobol", "pascal"],
  variables: ["pascal"],
  setSecurity: ["image"],
};

export function generate(
  folder: string,
  what: Generated,
  name?: string,
  options: GenerateOptions & Partial<Pick<Asked, "note">> = {},
): Promise<string> {
  if (!GENERATED.includes(what)) refuse("bad-call", `Dictum cannot generate ${quote(what)}`, suggest(what, GENERATED));
  for (const [option, languages] of Object.entries(HEEDED_BY))
    if (options[option as keyof GenerateOptions] && !languages.includes(what))
      options.note?.(
        `--${option.replace(/[A-Z]/, "-$&").toLowerCase()} is for ${languages.join(" and ")}, and has no effect here.`,
      );
  return GENERATORS[what](
    async () => {
      const dictionary = await dictionaryIn(folder);
      return name === undefined ? [...dictionary.files].filter(({ isKept }) => !isKept) : filesUnder(dictionary, name);
    },
    { note: () => undefined, ...options, name, dictionary: () => dictionaryIn(folder) },
  );
}
