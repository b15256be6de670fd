// `import`: another system's definitions, added to the folder's YAML.

import { mkdir } from "node:fs/promises";
import { dirname, join, parse } from "node:path";
import { type Declarations, mergeParts, nameFrom, Places } from "../dictionary/index.ts";
import { readYamlPart, reviseSources } from "../formats/yaml/index.ts";
import { writeText } from "../text/index.ts";
import { DictumError, foldName } from "../values/index.ts";
import { withSource } from "./outside/kinds.ts";
import type { SourceOptions } from "./outside/source-kind.ts";
import { sourcesIn } from "./sources.ts";
import type { Workspace } from "./workspace.ts";

export interface ImportResult {
  /** The dictionary's files that were written, from the application's folder. */
  readonly written: readonly string[];
  /** Each as its kind and name: `file DOG`. */
  readonly added: readonly string[];
  readonly changed: readonly string[];
  readonly removed: readonly string[];
}

function entriesOf({ codelists = {}, elements = {}, files = {}, classes = {} }: Declarations): Map<string, string> {
  const kinds = Object.entries({ codelist: codelists, element: elements, file: files, class: classes });
  return new Map(
    kinds.flatMap(([kind, section]) =>
      Object.entries(section).map(([name, entry]) => [`${kind} ${name}`, JSON.stringify(entry)] as const),
    ),
  );
}

/** Each section of `added` joins that of `before`, in place of the entries with the same names. */
function together(before: Declarations, added: Declarations): Declarations {
  const sections = Object.entries(added).flatMap(([section, entries]) => {
    if (typeof entries !== "object") return [];
    const standing = before[section as keyof Declarations] as object | undefined;
    const spelled = new Map(Object.keys(standing ?? {}).map((name) => [foldName(name), name]));
    const named = Object.entries(entries).map(([name, entry]) => [spelled.get(foldName(name)) ?? name, entry]);
    return [[section, { ...standing, ...Object.fromEntries(named) }]];
  });
  return { ...before, ...Object.fromEntries(sections) };
}

export async function importFrom(
  { folder, options: { warn } }: Workspace,
  path: string,
  options: SourceOptions = {},
): Promise<ImportResult> {
  const { yaml } = await sourcesIn(folder);
  const parts = yaml.map(readYamlPart);
  const unreadable = parts.flatMap(({ problems }) => problems);
  if (unreadable.length > 0) throw new DictumError(unreadable, { outcome: "Mend the dictionary first." });
  const {
    dictionary: { declarations: before },
    problems: standing,
  } = mergeParts(parts);
  const setting = { folder, declared: before, note: warn, options };
  const { reading, origin } = await withSource(path, setting, async (reading, { origin }) => ({ reading, origin }));
  const { places = new Places(), isWhole } = reading;
  const declarations = isWhole ? reading.declarations : together(before, reading.declarations);
  // What was wrong before may be only that the YAML names a file of a `.def`.
  const known = new Set(standing.map(({ message }) => message));
  const problems = mergeParts([{ declarations, places, problems: [] }]).problems.filter(
    ({ message }) => !known.has(message),
  );
  if (problems.length > 0) throw new DictumError(problems, { outcome: "Nothing was imported." });
  const home = `dictionary/${nameFrom(parse(origin).name) || "imported"}.yaml`;
  const last = yaml.find((source) => source.path === home) ?? {
    path: home,
    text: `# Imported from ${origin.replace(/\s+/g, " ")}.\n\n`,
  };
  const revised = reviseSources([...yaml.filter((source) => source !== last), last], declarations);
  for (const source of revised) {
    await mkdir(dirname(join(folder, source.path)), { recursive: true });
    await writeText(join(folder, source.path), source.text);
  }
  const [old, now] = [before, declarations].map(entriesOf);
  return {
    written: revised.map((source) => source.path),
    added: [...now.keys()].filter((entry) => !old.has(entry)),
    changed: [...now.keys()].filter((entry) => old.has(entry) && old.get(entry) !== now.get(entry)),
    removed: [...old.keys()].filter((entry) => !now.has(entry)),
  };
}
