import { foldName, type Place, quote, suggest } from "../../values/index.ts";
import { fault } from "../desk.ts";

/** The entities of one kind, by name whatever its case. */
export class Register<Entity> extends Map<string, Entity> {
  readonly #spellings = new Map<string, string>();

  constructor(entities: Iterable<readonly [string, Entity]> = []) {
    super();
    for (const [name, entity] of entities) this.set(name, entity);
  }

  override set(name: string, entity: Entity): this {
    this.#spellings.set(foldName(name), name);
    return super.set(name, entity);
  }

  override delete(name: string): boolean {
    this.#spellings.delete(foldName(name));
    return super.delete(name);
  }

  spelling(name: string): string | undefined {
    return this.#spellings.get(foldName(name));
  }

  need(name: string, what: string, place: Place): string {
    return this.spelling(name) ?? fault(place, `there is no ${what} ${quote(name)}`, suggest(name, this.keys()));
  }
}
