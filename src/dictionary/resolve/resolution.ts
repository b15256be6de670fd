import {
  DictumError,
  describeProblem,
  foldName,
  LIMITS,
  type Place,
  type Problem,
  quote,
  suggest,
} from "../../values/index.ts";
import type { Declarations, Path, Places } from "../declarations.ts";
import { keyIn } from "../entities.ts";
import type { Entry, Use } from "../model.ts";
import { Uses } from "./uses.ts";

/** Something declared, with the way to it. */
export interface At<Declared> {
  readonly value: Declared;
  readonly path: Path;
}

function faultInName(name: string): string | undefined {
  if (/^\d*$/.test(name)) return "It needs a letter.";
  if (/[\p{C}.:"/\\[\]]|^\s|\s$/u.test(name)) return 'It cannot hold . : " / \\ [ or ], or start or end with a blank.';
  if (["_id", "_version", "_warnings", "__proto__"].includes(foldName(name)))
    return "Dictum keeps that one for itself.";
  // No character takes more than three bytes for each of its units.
  if (name.length * 3 > LIMITS.nameBytes && new TextEncoder().encode(foldName(name)).length > LIMITS.nameBytes)
    return `It can be at most ${LIMITS.nameBytes} bytes long.`;
  return undefined;
}

export function isGoodName(name: string): boolean {
  return faultInName(name) === undefined;
}

/** So many names are looked through for what was meant, over all the faults of a pass. */
const MOST_SEARCHED = 5_000_000;

type Identifier = Pick<Entry, "kind" | "name" | "file">;

function keyOf({ kind, name, file = "" }: Identifier): string {
  return foldName(`${kind}:${file}:${name}`);
}

/** Makes one of the things that a pass remembers, and stands for it. */
type Purpose<Known> = (resolution: Resolution) => Known;

/** What one pass over the declarations gathers: the problems, and who uses what. The pass never stops at a problem. */
export class Resolution {
  readonly declarations: Declarations;
  readonly #places: Places | undefined;
  /** By their text: a fault in an element is met again in every field that uses it. */
  readonly #problems = new Map<string, Problem>();
  readonly #entries = new Map<string, { entry: Identifier; path: Path }>();
  readonly #uses = new Uses();
  readonly #memories = new Map<Purpose<unknown>, unknown>();
  readonly #names = new Map<string, readonly string[]>();
  #searched = 0;

  constructor(declarations: Declarations, places: Places | undefined) {
    this.declarations = declarations;
    this.#places = places;
  }

  get problems(): Problem[] {
    return [...this.#problems.values()];
  }

  get entries(): Entry[] {
    const all = this.#uses;
    return Array.from(this.#entries, ([key, { entry, path }]) => ({
      ...entry,
      place: this.place(path),
      get uses(): Use[] {
        return all.of(key);
      },
    }));
  }

  place(path: Path): Place | undefined {
    return this.#places?.get(path);
  }

  /** Returns nothing, so that a function that found nothing can return it. */
  report(path: Path, message: string, mend?: string): undefined {
    const problem: Problem = { code: "bad-dictionary", message, mend, place: this.place(path) };
    this.#problems.set(describeProblem(problem), problem);
    return undefined;
  }

  reportUnknown(kind: string, { value, path }: At<string>, known: readonly string[]): undefined {
    this.#searched += known.length;
    const mend =
      this.#searched < MOST_SEARCHED && this.#problems.size < LIMITS.faults ? suggest(value, known) : undefined;
    return this.report(path, `there is no ${kind} ${quote(value)}`, mend);
  }

  /** Reports what `work` refuses, at `path`. */
  attempt<Result>(path: Path, work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof DictumError)) throw error;
      for (const { message, mend } of error.problems) this.report(path, message, mend);
      return undefined;
    }
  }

  checkName(name: string, path: Path): void {
    const mend = faultInName(name);
    if (mend) this.report(path, `${quote(name)} cannot be a name`, mend);
  }

  /** Whether the name is new. One that Dictum made from a `stem` may be longer than those that are declared. */
  define(entry: Identifier, path: Path, stem = entry.name): boolean {
    this.checkName(stem, path);
    const key = keyOf(entry);
    const isNew = !this.#entries.has(key);
    if (isNew) this.#entries.set(key, { entry, path });
    else this.report(path, `the ${entry.kind} ${entry.name} is declared twice`, "Names ignore letter case.");
    return isNew;
  }

  use(entry: Identifier, by: string, path: Path): void {
    this.#uses.note(keyOf(entry), by, this.place(path));
  }

  /** A use of an element, and of all that it inherits from. */
  useLineage(name: string, by: string, path: Path): void {
    this.#uses.note(keyOf({ kind: "element", name }), by, this.place(path), true);
  }

  noteHeir(name: string, heir: string): void {
    this.#uses.noteHeir(keyOf({ kind: "element", name }), keyOf({ kind: "element", name: heir }));
  }

  /** For what many fields share, and is worked out once. */
  memory<Known>(purpose: Purpose<Known>): Known {
    if (!this.#memories.has(purpose)) this.#memories.set(purpose, purpose(this));
    return this.#memories.get(purpose) as Known;
  }

  /** A codelist or an element, whatever the letter case. */
  find<Section extends "codelists" | "elements">(
    section: Section,
    name: string,
  ): At<NonNullable<Declarations[Section]>[string]> | undefined {
    const declared = this.declarations[section] ?? {};
    const key = keyIn(declared, name);
    return key === undefined ? undefined : { value: (declared as never)[key], path: [section, key] };
  }

  names(section: Exclude<keyof Declarations, "title" | "host_commands">): readonly string[] {
    const names = this.#names.get(section) ?? Object.keys(this.declarations[section] ?? {});
    this.#names.set(section, names);
    return names;
  }
}
