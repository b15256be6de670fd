import { addTo, type Place } from "../../values/index.ts";
import type { Use } from "../model.ts";

interface Noted extends Use {
  readonly key: string;
  /** It is a use of all that the element inherits from, too. */
  readonly reachesUp: boolean;
}

/** Who uses what, by the keys of the entries. Few commands ask, so it is only sorted out when one does. */
export class Uses {
  readonly #noted: Noted[] = [];
  readonly #heirs = new Map<string, string[]>();
  /** Positions in `#noted`. */
  #byKey: Map<string, number[]> | undefined;

  note(key: string, by: string, place: Place | undefined, reachesUp = false): void {
    this.#noted.push({ key, by, place, reachesUp });
    this.#byKey = undefined;
  }

  noteHeir(key: string, heir: string): void {
    addTo(this.#heirs, key, heir);
  }

  of(key: string): Use[] {
    this.#byKey ??= this.#positions();
    const [family, found] = [new Set([key]), [] as number[]];
    for (const member of family) {
      for (const heir of this.#heirs.get(member) ?? []) family.add(heir);
      for (const at of this.#byKey.get(member) ?? []) if (member === key || this.#noted[at].reachesUp) found.push(at);
    }
    const uses = new Map<string, Use>();
    for (const { by, place } of found.sort((a, b) => a - b).map((at) => this.#noted[at]))
      uses.set(`${by}\n${place?.path}\n${place?.line}`, { by, place });
    return [...uses.values()];
  }

  #positions(): Map<string, number[]> {
    const byKey = new Map<string, number[]>();
    for (const [at, { key }] of this.#noted.entries()) addTo(byKey, key, at);
    return byKey;
  }
}
