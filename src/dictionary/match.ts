import { foldName, Named } from "../values/index.ts";

interface Renamable {
  readonly name: string;
  readonly was: string | undefined;
}

function same(a: string | undefined, b: string | undefined): boolean {
  return a !== undefined && b !== undefined && foldName(a) === foldName(b);
}

/**
 * Which of the old files, or fields, each new one carries on: the one that its `was` names, or else its namesake.
 * A `was` that the old dictionary already had is spent, so that it can be left in place.
 */
export function matchByName<Item extends Renamable>(old: readonly Item[], wanted: readonly Item[]): Map<Item, Item> {
  const matches = new Map<Item, Item>();
  const [all, free] = [new Named(old), new Set(old)];
  const claim = (item: Item, name: string | undefined): void => {
    const found = name === undefined ? undefined : all.get(name);
    if (found && !matches.has(item) && free.delete(found)) matches.set(item, found);
  };
  for (const item of wanted) if (!same(all.get(item.name)?.was, item.was)) claim(item, item.was);
  for (const item of wanted) claim(item, item.name);
  return matches;
}
