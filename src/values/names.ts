import { distance } from "fastest-levenshtein";

/** Names ignore letter case: two are the same if they fold alike. */
export function foldName(name: string): string {
  return name.toLowerCase();
}

const MOST_LISTED = 12;
/** Among more names, only a small slip is looked for, since a file may ask this a thousand times. */
const MOST_WEIGHED = 2000;

/** Two neighbours that have changed places are two edits, but one slip. */
function slipsBetween(a: string, b: string): number {
  const edits = distance(a, b);
  return edits === 2 && `${[...a].sort()}` === `${[...b].sort()}` ? 1 : edits;
}

/** As `amt` does `amount`. */
function abbreviates(short: string, long: string): boolean {
  let found = 0;
  for (let at = 0; at < long.length; at++) if (long[at] === short[found]) found += 1;
  return short.length >= 3 && short[0] === long[0] && found === short.length;
}

/** Whether they differ in two neighbouring characters at most. It allocates nothing, and folds only ASCII. */
function isNearlyAlike(a: string, b: string): boolean {
  if (Math.abs(a.length - b.length) > 1) return false;
  const agree = (inA: number, inB: number): boolean => (a.charCodeAt(inA) | 32) === (b.charCodeAt(inB) | 32);
  const shorter = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head + tail < shorter && agree(a.length - 1 - tail, b.length - 1 - tail)) tail++;
  while (head + tail < shorter && agree(head, head)) head++;
  return head + tail >= Math.max(a.length, b.length) - 2;
}

/** The mend for a name that is not known: the nearest one, or else the choice if it is short. */
export function suggest(name: string, known: Iterable<string>): string | undefined {
  const [all, wanted]: [readonly string[], string] = [Array.isArray(known) ? known : [...known], foldName(name)];
  const choices = all.length > MOST_WEIGHED ? all.filter((choice) => isNearlyAlike(wanted, choice)) : all;
  let nearest = choices.find((choice) => abbreviates(wanted, foldName(choice)));
  let least = Math.min(wanted.length - 1, Math.max(1, Math.floor(wanted.length * 0.45))) + 1;
  for (const choice of choices.slice(0, MOST_WEIGHED)) {
    const slips = slipsBetween(wanted, foldName(choice));
    if (slips < least) [nearest, least] = [choice, slips];
  }
  if (nearest !== undefined) return `Did you mean ${nearest}?`;
  return all.length > 0 && all.length <= MOST_LISTED ? `Choose from ${all.join(", ")}.` : undefined;
}

/** Named things in the order declared, found whatever the letter case. */
export class Named<Item extends { readonly name: string }> implements Iterable<Item> {
  readonly #items = new Map<string, Item>();
  readonly #names: string[] = [];

  constructor(items: Iterable<Item> = []) {
    for (const item of items) this.add(item);
  }

  /** It grows as items are added. */
  get names(): readonly string[] {
    return this.#names;
  }

  get size(): number {
    return this.#items.size;
  }

  add(item: Item): void {
    const twin = this.get(item.name);
    if (!twin) this.#names.push(item.name);
    else if (twin.name !== item.name) this.#names[this.#names.indexOf(twin.name)] = item.name;
    this.#items.set(foldName(item.name), item);
  }

  get(name: string): Item | undefined {
    return this.#items.get(foldName(name));
  }

  [Symbol.iterator](): Iterator<Item> {
    return this.#items.values();
  }
}
