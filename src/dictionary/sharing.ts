// Which studies an element, a codelist or a file bears on, and so who must be told when it changes.
import { foldName, Named } from "../values/index.ts";
import type { Dictionary, Entry } from "./model.ts";

/** The files that use it, by way of any number of elements. */
function filesUsing(dictionary: Dictionary, entry: Entry): string[] {
  if (entry.kind === "file" || entry.kind === "field") return [entry.file ?? entry.name];
  const elements = new Named(dictionary.entries.filter(({ kind }) => kind === "element"));
  const [reached, files] = [new Set([entry]), [] as string[]];
  for (const { uses } of reached) {
    for (const { by } of uses) {
      const [, user, userName] = /^(field|element) ([^.]+)/.exec(by) ?? [];
      const element = user === "element" && userName !== entry.name && elements.get(userName);
      if (element) reached.add(element);
      else if (user === "field") files.push(userName);
    }
  }
  return files;
}

/** `pressure (vitals, history)`, for each study that it bears on. The dictionary must be sound. */
export function studiesUsing(dictionary: Dictionary, entry: Entry): string[] {
  if (dictionary.studies.size === 0) return [];
  const files = new Set(filesUsing(dictionary, entry).map(foldName));
  return [...dictionary.studies].flatMap(({ name, units }) => {
    const own = units.map(({ file }) => file.name).filter((each) => files.has(foldName(each)));
    return own.length > 0 ? [`${name} (${own.join(", ")})`] : [];
  });
}

const SECTIONS = { codelist: "codelists", element: "elements", file: "files" } as const;

/** A sentence for each thing that several studies share, and that is to change. */
export function sharedChanges(applied: Dictionary, wanted: Dictionary): string[] {
  if (applied.studies.size < 2) return [];
  return applied.entries.flatMap((entry) => {
    const section = SECTIONS[entry.kind as keyof typeof SECTIONS];
    if (!section) return [];
    const [was, is] = [applied, wanted].map(({ declarations }) => JSON.stringify(declarations[section]?.[entry.name]));
    const studies = was === is ? [] : studiesUsing(applied, entry);
    return studies.length > 1
      ? [`the ${entry.kind} ${entry.name} is shared, so its change affects the studies ${studies.join(" and ")}.`]
      : [];
  });
}
