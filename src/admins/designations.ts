import { addTo, foldName } from "../values/index.ts";

/** ADMINS has no longer name. */
const INDEXED = 18;

/** What a layout may name in full or by its first letters. Each answer is in the order of adding. */
export class Designations<Item> {
  readonly #byName = new Map<string, Item[]>();
  /** By each beginning of their names, folded. */
  readonly #byBeginning = new Map<string, Item[]>();
  readonly #names: string[] = [];
  readonly #nameOf: (item: Item) => string;

  constructor(nameOf: (item: Item) => string) {
    this.#nameOf = nameOf;
  }

  get names(): readonly string[] {
    return this.#names;
  }

  add(item: Item): void {
    const name = foldName(this.#nameOf(item));
    if (!this.#byName.has(name)) this.#names.push(this.#nameOf(item));
    addTo(this.#byName, name, item);
    for (let length = Math.min(name.length, INDEXED); length > 0; length--)
      addTo(this.#byBeginning, name.slice(0, length), item);
  }

  called(name: string): readonly Item[] {
    return this.#byName.get(foldName(name)) ?? [];
  }

  beginning(written: string): readonly Item[] {
    const begun = foldName(written);
    const items = this.#byBeginning.get(begun.slice(0, INDEXED)) ?? [];
    return begun.length > INDEXED ? items.filter((item) => foldName(this.#nameOf(item)).startsWith(begun)) : items;
  }
}
