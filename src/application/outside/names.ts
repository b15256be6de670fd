import { nameFrom } from "../../dictionary/index.ts";
import { foldName } from "../../values/index.ts";

/** A name for each, no two alike. One that has no letters is called by `noun` and its position. */
export function distinctNames(outside: readonly string[], noun: string): string[] {
  const [taken, copies] = [new Set<string>(), new Map<string, number>()];
  return outside.map((written, at) => {
    const wanted = nameFrom(written) ?? `${noun}_${at + 1}`;
    let name = wanted;
    for (let copy = copies.get(foldName(wanted)) ?? 2; taken.has(foldName(name)); copy++) {
      name = `${wanted}_${copy}`;
      copies.set(foldName(wanted), copy);
    }
    taken.add(foldName(name));
    return name;
  });
}
