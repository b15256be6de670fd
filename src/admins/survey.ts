// Reads every instruction file against a dictionary, with no data: for `check`, and for `where-used`.

import { checkDictionary, type Dictionary, type Field, type FileDefinition, type Use } from "../dictionary/index.ts";
import { plainProgram } from "../procedures/index.ts";
import { DictumError, describeProblem, LIMITS, type Place, type Problem } from "../values/index.ts";
import { wordsOfCommand } from "./commands/call.ts";
import { selectOf } from "./commands/operands.ts";
import { commandNamed, planCommand } from "./commands/table.ts";
import { readVirtualMove } from "./commands/virtual-move.ts";
import type { Stage, Workshop } from "./commands/workshop.ts";
import { fileNameOf } from "./definition.ts";
import { type Desk, OPEN, placedAt } from "./desk.ts";
import { readTap } from "./external/tap.ts";
import { calledJob, JOB_ENDINGS } from "./job/call.ts";
import { type JobStep, readJob } from "./job/read.ts";
import { readProcedure } from "./procedure.ts";
import { checkReports } from "./report/read.ts";
import { checkScreens } from "./screen/read.ts";
import type { Wanted } from "./source/parameters.ts";
import { Parameters } from "./source/parameters.ts";
import type { Source } from "./source/preprocess.ts";

export interface Survey {
  readonly errors: Problem[];
  readonly warnings: Problem[];
  /** By the name of each file, and by `file.field`. */
  readonly uses: Map<string, Use[]>;
}

const OWNERS = new WeakMap<Dictionary, ReadonlyMap<Field, FileDefinition>>();

function ownersIn(dictionary: Dictionary): ReadonlyMap<Field, FileDefinition> {
  const owners =
    OWNERS.get(dictionary) ??
    new Map([...dictionary.files].flatMap((file) => file.fields.map((field) => [field, file])));
  OWNERS.set(dictionary, owners);
  return owners;
}

/** A workshop in which a task changes nothing but the dictionary, so that the steps after it find their files. */
class Surveyor implements Workshop {
  readonly shelf: Desk["shelf"];
  readonly logicals: Desk["logicals"];
  readonly parameters: Parameters;
  readonly compiled = {};
  readonly isStep = true;
  readonly survey: Survey = { errors: [], warnings: [], uses: new Map() };
  readonly #seen = new Set<string>();
  dictionary: Dictionary;
  /** What is being read, and the line that it has come to. */
  at: { by: string; place: Place } = { by: "", place: { path: "" } };

  constructor({ shelf, logicals, dictionary }: Omit<Desk, "note">, onWanted?: (wanted: Wanted) => void) {
    this.parameters = new Parameters({ leavesOpen: true, onWanted });
    this.shelf = shelf;
    this.logicals = logicals;
    this.dictionary = dictionary;
  }

  readonly note = (problem: Problem): void =>
    void this.survey.warnings.push({ ...problem, place: problem.place ?? this.at.place });

  use(used: FileDefinition | Field, place = this.at.place): void {
    const owner = "fields" in used ? undefined : ownersIn(this.dictionary).get(used);
    const [name, { by }] = [owner ? `${owner.name}.${used.name}` : used.name, this.at];
    // What a job or a move uses through a procedure, it uses at its own line.
    const where =
      by.startsWith("procedure") || (!/\.rms$/i.test(place.path) && !by.startsWith("job")) ? place : this.at.place;
    if (this.#seen.size === this.#seen.add(`${name}\n${by}\n${where.line}`).size) return;
    const uses = this.survey.uses.get(name) ?? [];
    uses.push({ by, place: where });
    this.survey.uses.set(name, uses);
  }

  print(): void {}
  warn(): void {}

  async read(): Promise<void> {}

  async refresh(): Promise<void> {}

  async publish(): Promise<void> {}

  async transact(stages: readonly Stage[]): Promise<void> {
    for (const stage of stages)
      if ("declarations" in stage) this.dictionary = checkDictionary(stage.declarations).dictionary;
  }

  async attempt(by: string, place: Place, work: () => unknown): Promise<void> {
    this.at = { by, place };
    try {
      await work();
    } catch (error) {
      if (!(error instanceof DictumError)) throw error;
      this.survey.errors.push(...(placedAt(place, error) as DictumError).problems);
    }
  }
}

/** Deeper jobs are read in their own turn. */
const DEEPEST_JOB = 2;
/** Opening a file costs as much as reading so many lines. */
const OPENING = 20;

/** The jobs that one job calls. Calls within calls multiply, so only so many lines are read a second time. */
class Calls {
  readonly #lengths = new Map<string, number>();
  #spare: number = LIMITS.instructionLines;

  async admits({ shelf }: Surveyor, path: string): Promise<boolean> {
    const length = this.#lengths.get(path);
    if (length === undefined) this.#lengths.set(path, (await shelf.linesOf(path)).length);
    else this.#spare -= length + OPENING;
    return length === undefined || this.#spare >= 0;
  }
}

async function surveyStep(
  surveyor: Surveyor,
  { kind, text, answers }: JobStep,
  depth: number,
  calls: Calls,
): Promise<void> {
  const words = wordsOfCommand(text);

  if (kind === "job" && depth < DEEPEST_JOB) {
    const { path, given } = calledJob(surveyor, text);
    if (await calls.admits(surveyor, path))
      await surveyJob(surveyor, { path, parameters: surveyor.parameters.inherit({ given }) }, depth + 1, calls);
  }
  if (kind !== "admins") return;
  const task = await planCommand(surveyor, words, answers);
  if (!commandNamed(words[0])?.dependsOnTheRun) await task?.();
}

async function surveyJob(surveyor: Surveyor, source: Source, depth = 0, calls = new Calls()): Promise<void> {
  const { by } = surveyor.at;
  for (const step of await readJob(surveyor, source, { validates: false })) {
    const known = surveyor.survey.errors.length;
    await surveyor.attempt(by, step.place, () => surveyStep(surveyor, step, depth, calls));
    const isOpen = [step.text, ...step.answers].some((line) => line.includes(OPEN) || /\$\w+\$/.test(line));
    const names = [step.text, ...step.answers].flatMap(wordsOfCommand);
    const isAhead =
      surveyor.survey.errors[known]?.code === "not-found" &&
      names.some((name) =>
        surveyor.shelf.isWritten(name, [...JOB_ENDINGS, ...READERS.map(([ending]) => ending), "def"]),
      );
    // A step that may fail is often meant to, as when it deletes what may not be there.
    if (isOpen || isAhead || step.mayFail) surveyor.survey.errors.splice(known);
  }
}

/** Jobs come first, since the others may use the files that they make. */
const READERS: readonly [
  ending: string,
  noun: string,
  read: (surveyor: Surveyor, source: Source) => Promise<unknown>,
][] = [
  ["acf", "job", surveyJob],
  ["rms", "procedure", readProcedure],
  ["mov", "move", (surveyor, { path }) => readVirtualMove(surveyor, path)],
  ["tap", "layout", readTap],
  ["rep", "report", checkReports],
  ["trs", "screen", checkScreens],
];

function distinct(problems: readonly Problem[]): Problem[] {
  const decided = problems.filter(({ message }) => !message.includes(OPEN));
  return [...new Map(decided.map((problem) => [describeProblem(problem), problem])).values()];
}

export async function surveyShelf(desk: Omit<Desk, "note">): Promise<Survey> {
  const surveyor = new Surveyor(desk);
  const { errors, warnings, uses } = surveyor.survey;
  for (const file of desk.dictionary.files) {
    await surveyor.attempt(`SELECT of ${file.name}`, file.place ?? { path: file.name }, () =>
      selectOf(surveyor, plainProgram({ file, index: file.key })),
    );
  }
  const origins = errors.map(() => "");
  for (const [ending, noun, read] of READERS) {
    for (const path of desk.shelf.endingIn(ending)) {
      await surveyor.attempt(`${noun} ${fileNameOf(path)}`, { path }, () =>
        read(surveyor, { path, parameters: surveyor.parameters.inherit() }),
      );
      origins.push(...errors.slice(origins.length).map(() => path));
    }
  }
  return {
    errors: distinct(errors.filter((_, at) => !desk.shelf.included.has(origins[at]))),
    warnings: distinct(warnings),
    uses,
  };
}

/** The parameters that a job asks its user for. Those that a step lists the answer to are not among them. */
export async function wantedByJob(desk: Omit<Desk, "note">, path: string): Promise<Wanted[]> {
  const wanted = new Map<string, Wanted>();
  const surveyor = new Surveyor(desk, (each) => wanted.set(each.name, wanted.get(each.name) ?? each));
  await surveyor.attempt("job", { path }, () =>
    surveyJob(surveyor, { path, parameters: surveyor.parameters.inherit() }),
  );
  return [...wanted.values()];
}
