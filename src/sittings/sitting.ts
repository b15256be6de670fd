// One person's work at drawn screens, for the length of one stroke. It is built from its memory, and ends in that.
//
// Nothing waits for a person. A question that has no answer yet ends the stroke, which is rolled back, and is made
// again from its start when the answer comes.

import { allIndexes, type FileDefinition, fieldsOf, type Given, type Index } from "../dictionary/index.ts";
import {
  type Cell,
  datumOf,
  type Host,
  keepChannels,
  Machine,
  reopenChannels,
  resized,
  type ScreenHost,
  type Variable,
} from "../procedures/index.ts";
import type { FileBuffer } from "../records/index.ts";
import type { LookUpWindow, Question, QuestionEntry, Repeat } from "../screens/index.ts";
import type { StoredRecord } from "../store/index.ts";
import { foldName, type Problem, refuse } from "../values/index.ts";
import { derive } from "./derive.ts";
import { keepLocals, type Memory, recallLocals, shapeOf, type Visit } from "./memory.ts";
import type { Action, Pane, ScreenAddress, ScreenField, ScreenPlan } from "./plan.ts";

export interface Answer {
  readonly question: Question;
  readonly text: string | undefined;
  readonly texts?: readonly string[];
}

export interface Surroundings {
  readonly host: Host;
  /** If not, the first write throws `WantsToWrite`. */
  readonly mayWrite: boolean;
  readonly answers: readonly Answer[];
  planOf(address: ScreenAddress): Promise<ScreenPlan>;
  /** For `FILE/SCREEN`, or a screen of the same file as `from`. */
  addressOf(written: string, from: ScreenAddress): ScreenAddress;
}

export class Asking {
  readonly question: Question;

  constructor(question: Question) {
    this.question = question;
  }
}

/** Most strokes only read, so they do not wait for the turn to write until they are seen to need it. */
export class WantsToWrite {}

/** Error Mode: the stroke goes no further, but what the procedure has noted so far is kept. */
export class Objection {
  readonly problem: Problem;

  constructor(problem: Problem) {
    this.problem = problem;
  }
}

export function object(message: string, mend?: string): never {
  throw new Objection({ code: "broken-rule", message, mend });
}

const MODE_CODES = { update: "UP", append: "AP", insert: "IN" };

export class Sitting {
  readonly memory: Memory;
  readonly surroundings: Surroundings;
  readonly host: Host;
  plan!: ScreenPlan;
  machine!: Machine;
  /** Still to be done, before the person's next stroke. */
  readonly queued: Action[] = [];
  readonly warnings: Problem[] = [];
  window: LookUpWindow | undefined;
  /** The record on show has had its end-of-record processing. */
  hasLeft = false;
  /** The cursor has come to a field, and the procedure has not yet been told. */
  hasMoved = false;
  #asked = 0;

  constructor(memory: Memory, surroundings: Surroundings, screenHostOf: (sitting: Sitting) => ScreenHost) {
    this.memory = memory;
    this.surroundings = surroundings;
    this.host = { ...surroundings.host, screen: screenHostOf(this) };
  }

  get visit(): Visit {
    return this.memory.visit as Visit;
  }

  get file(): FileDefinition {
    return this.plan.program.frame.file as FileDefinition;
  }

  get buffer(): FileBuffer {
    return this.host.buffers.of(this.file);
  }

  get index(): Index | undefined {
    return allIndexes(this.file).find(({ number }) => number === this.visit.index);
  }

  get keys(): Variable[] {
    return fieldsOf(this.index).map(({ slot }) => this.machine.frame.bySlot[slot]);
  }

  get panes(): Pane[] {
    return [...new Set([this.plan.panes[0], this.plan.panes[this.visit.pane]])];
  }

  /** Those on show, in the order of the cursor. */
  get fields(): ScreenField[] {
    const placed = this.panes.flatMap(({ fields }) => fields).filter(({ width }) => width);
    return placed.filter(
      ({ variable }, at) =>
        !this.visit.hidden.includes(variable.name) &&
        placed.findLastIndex((other) => other.variable === variable) === at,
    );
  }

  get repeat(): Repeat | undefined {
    return this.panes.at(-1)?.drawing.repeat;
  }

  /** The record that is being changed. Nothing, if it is a new one or the file is empty. */
  get record(): StoredRecord | undefined {
    return this.visit.mode === "update" ? this.visit.record : undefined;
  }

  /** Whether the record must be filed or discarded before anything else is done. */
  get isHeld(): boolean {
    return this.visit.mode !== "update" || (this.visit.isTypedIn && this.plan.traits.has("holdsChanges"));
  }

  /** M$M after the links, and before them. */
  get modes(): { before: string; after: string } {
    const after = MODE_CODES[this.visit.mode];
    return { before: `${after[0]}X`, after };
  }

  async resume(plan: ScreenPlan, visit: Visit): Promise<void> {
    if (shapeOf(plan) !== visit.shape)
      refuse("no-position", "this screen has been changed since it was opened", "Open it again.");
    this.machine = await Machine.start(plan.program, this.host);
    [this.plan, this.memory.visit] = [plan, visit];
    recallLocals(this.machine, this.memory, visit);
    this.reload(visit.given);
    await reopenChannels(this.machine, visit.channels);
  }

  suspend(): void {
    this.visit.given = this.machine.given();
    this.memory.logicals = { ...this.host.logicals.assigned };
    this.visit.channels = keepChannels(this.machine);
    keepLocals(this.machine, this.memory, this.visit);
  }

  /** Gives the file's fields the values of the record as it was read, with these changes. */
  reload(given: Given = []): void {
    const { machine, record } = this;
    if (record) machine.loadValues(record.values);
    else machine.load(undefined);
    for (const [slot, value] of given.entries()) {
      if (value === undefined) continue;
      const variable = machine.frame.bySlot[slot];
      machine.memory[slot] = datumOf(variable.type, value);
      machine.noteAssignment(variable, value);
    }
  }

  async call(status: string, mode: string): Promise<void> {
    this.put("S$S", status.toUpperCase());
    this.put("M$M", mode);
    derive(
      this.machine,
      this.plan.derived.filter((each) => each.kind === "formula" && each.isEarly),
    );
    await this.machine.run();
  }

  has(name: string): boolean {
    return this.machine.reserved(name) !== undefined;
  }

  /** Into a reserved field, if there is one, cut to fit. */
  put(name: string, value: string | number): void {
    const cell = this.machine.reserved(name);
    if (typeof value === "string") cell?.set(resized(value, cell.type));
    else cell?.enter(`${value}`);
  }

  /** What the procedure has put in a reserved field. Nothing, if that is blank or zero. */
  peek(name: string): Cell | undefined {
    const cell = this.machine.reserved(name);
    return cell?.isZero ? undefined : cell;
  }

  /** The same, and the field is cleared. */
  take(name: string): string | undefined {
    const cell = this.peek(name);
    const text = cell?.text.trim().toUpperCase();
    cell?.set(cell.type.zero);
    return text;
  }

  fieldNamed(name: string | undefined): ScreenField | undefined {
    return this.fields.find(({ variable }) => foldName(variable.name) === foldName(name ?? ""));
  }

  /** An answer only stands if it was given to the very same question. */
  #answerTo(question: Question): Answer {
    const answer = this.surroundings.answers[this.#asked++];
    if (!answer || JSON.stringify(answer.question) !== JSON.stringify(question)) throw new Asking(question);
    return answer;
  }

  /** A text for each entry. Nothing, if it is cancelled. */
  askFor(title: string, entries: readonly QuestionEntry[]): readonly string[] | undefined {
    const { texts } = this.#answerTo({ title, entries });
    if (texts && texts.length !== entries.length) throw new Asking({ title, entries });
    return texts;
  }

  show(title: string, text: string): void {
    this.ask({ title, text, isDocument: true, choices: [{ name: "C", label: "Close" }] });
  }

  /** Nothing, if it is cancelled. */
  ask(question: Question): string | undefined {
    const answer = this.#answerTo(question);
    if (answer.text === undefined || !question.choices) return answer.text;
    const chosen = question.choices.find(({ name }) => foldName(name) === foldName(answer.text as string));
    if (!chosen) throw new Asking(question);
    return chosen.name;
  }

  /** Those of the answers that were given to questions before the last. */
  get answered(): Answer[] {
    return this.surroundings.answers.slice(0, Math.max(0, this.#asked - 1));
  }

  confirm(title: string, text: string, verb: string): boolean {
    const choices = [
      { name: "Y", label: verb },
      { name: "N", label: "Cancel" },
    ];
    return this.ask({ title, text, choices }) === "Y";
  }

  /** Before any change to a file. */
  claimWriting(): void {
    if (!this.surroundings.mayWrite) throw new WantsToWrite();
  }
}
