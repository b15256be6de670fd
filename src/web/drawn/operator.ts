// Turns keystrokes into strokes. Only the server knows where the cursor goes next, so whatever is typed while it is
// being asked waits its turn, and lands where it would have had there been no wait. A refusal or a question throws the
// waiting keys away, since they were not meant for it.

import type { Question, Scene, Stroke } from "../../screens/index.ts";
import { call, Refusal } from "../api.ts";
import { functionOf, LOOK_UP, MOVES, SAVE } from "./presses.ts";

export interface Standing {
  readonly scene: Scene | undefined;
  /** In the field at the cursor, and not yet entered. */
  readonly typed: string | undefined;
  /** In the look-up window. */
  readonly search: string;
  readonly highlight: number;
  readonly isBusy: boolean;
  readonly trouble: Refusal | undefined;
  /** Rises whenever the focus is to be put at the cursor. */
  readonly arrivals: number;
}

const RETRY_AFTER = 2000;

/** A menu is shown because it was asked for, so what was typed after that is meant for it. */
function isMenu({ text, choices }: Question): boolean {
  return text === undefined && choices !== undefined;
}

export class Operator {
  standing: Standing = {
    scene: undefined,
    typed: undefined,
    search: "",
    highlight: 0,
    isBusy: false,
    trouble: undefined,
    arrivals: 0,
  };
  readonly #listeners = new Set<() => void>();
  readonly #onSaved: () => void;
  #waiting: (() => void)[] = [];
  /** What the look-up window was opened at. */
  #lookedFor = "";
  /** Of the sitting. An answer for an earlier one is dropped. */
  #generation = 0;

  constructor(onSaved: () => void) {
    this.#onSaved = onSaved;
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  open(screen: string): void {
    this.close();
    this.#set({ typed: undefined });
    void this.#send({ screen });
  }

  close(): void {
    this.#generation += 1;
    this.#waiting = [];
  }

  act(stroke: Stroke): void {
    this.#inTurn(() => this.#enterAndStrike(stroke));
  }

  /** The whole text of the field at the cursor, or of the look-up window's search. */
  edit(text: string): void {
    const [field, { scene }] = [this.#field, this.standing];
    if (scene?.window) {
      this.#set({ search: text });
      this.#strike({ kind: "look", search: text, page: 0 });
    } else if (field?.isEditable) {
      this.#set({ typed: field.isCapitals ? text.toUpperCase() : text });
      if (field.control === "text" && text.length >= (field.fullAt ?? Number.POSITIVE_INFINITY)) this.#press("Enter");
    }
  }

  /** A printable character, or `Backspace`. */
  character(character: string): void {
    this.#inTurn(() => {
      const [field, { scene, typed, search }] = [this.#field, this.standing];
      if (scene?.question) return this.#strike({ kind: "answer", text: character });
      const text = scene?.window ? search : (typed ?? "");
      if (scene?.window || field?.control === "text")
        return this.edit(character === "Backspace" ? text.slice(0, -1) : text + character);
      if (field?.control === "button" && character === " ") return this.#strike({ kind: "button", name: field.name });
      if (field?.control === "check" && character === " ")
        return this.#strike({ kind: "type", text: field.text ? "" : "1" });
      const begins = (each: string): boolean => each.toLowerCase().startsWith(character.toLowerCase());
      const option =
        field?.options?.find(({ label }) => begins(label)) ?? field?.options?.find(({ name }) => begins(name));
      if (option) this.edit(option.name);
    });
  }

  /** A click takes a row of the look-up window. If that has buttons of its own, it only says which row they are for. */
  point(row: number): void {
    const { window } = this.standing.scene ?? {};
    this.#set({ highlight: row });
    if (window?.canPick && window.buttons.length === 0) this.press("Enter");
  }

  press(press: string): void {
    this.#inTurn(() => (this.standing.scene?.window ? this.#pressInWindow(press) : this.#press(press)));
  }

  get #field(): Scene["fields"][number] | undefined {
    const { scene } = this.standing;
    return scene?.fields.find(({ name }) => name === scene.cursor);
  }

  #press(press: string): void {
    const [field, { scene, typed }, by, key] = [this.#field, this.standing, MOVES[press], functionOf(press)];
    if (scene?.question) this.#waiting = [];
    else if (field?.options && field.isEditable && (by === "up" || by === "down") && scene?.rows.length === 0) {
      const at = field.options.findIndex(({ name }) => name === (typed ?? field.text));
      this.edit((field.options[at + (by === "up" ? -1 : 1)] ?? field.options[Math.max(at, 0)]).name);
    } else if (by === "enter" && field?.control === "button") this.#strike({ kind: "button", name: field.name });
    else if (by) this.#strike(typed === undefined ? { kind: "key", key: by } : { kind: "type", text: typed, by });
    else if (key) this.#enterAndStrike({ kind: "key", key });
    else if (press === SAVE) {
      this.#waiting.unshift(() => this.standing.scene?.isUnfiled && this.#strike({ kind: "key", key: "next" }));
      if (typed !== undefined) this.#strike({ kind: "type", text: typed });
    } else if (LOOK_UP.includes(press)) {
      this.#lookedFor = typed ?? "";
      this.#set({ search: "" });
      this.#strike({ kind: "look", text: this.#lookedFor });
    } else if (typed === undefined) this.#strike({ kind: "key", key: "discard" });
    else
      this.#set({ typed: undefined, scene: scene && { ...scene, problems: [] }, arrivals: this.standing.arrivals + 1 });
  }

  #pressInWindow(press: string): void {
    const { scene, highlight, search, arrivals } = this.standing;
    if (!scene?.window) return;
    const { rows, totals, page, hasMore, canPick } = scene.window;
    const turn = (to: number): void =>
      this.#strike({ kind: "look", page: to, ...(search ? { search } : { text: this.#lookedFor }) });
    if (press === "Up" || press === "Down")
      this.#set({ highlight: Math.max(0, Math.min(rows.length - 1, highlight + (press === "Up" ? -1 : 1))) });
    else if (press === "PageDown" && hasMore) turn(page + 1);
    else if (press === "PageUp" && page > 0) turn(page - 1);
    else if (press === "Enter" && canPick && rows[highlight] && !totals.includes(highlight))
      this.#strike({ kind: "pick", row: highlight });
    else if (press === "Escape" || (press === "Enter" && !canPick))
      this.#set({ scene: { ...scene, window: undefined }, search: "", arrivals: arrivals + 1 });
  }

  #enterAndStrike(stroke: Stroke): void {
    const { typed } = this.standing;
    if (typed !== undefined && !["look", "pick", "answer"].includes(stroke.kind)) {
      this.#waiting.unshift(() => this.#strike(stroke));
      this.#strike({ kind: "type", text: typed });
    } else this.#strike(stroke);
  }

  #inTurn(work: () => void): void {
    this.#waiting.push(work);
    this.#drain();
  }

  #drain(): void {
    while (!this.standing.isBusy && this.#waiting.length > 0) this.#waiting.shift()?.();
  }

  #strike(stroke: Stroke): void {
    if (this.standing.scene) void this.#send({ state: this.standing.scene.state, stroke }, stroke);
  }

  /** A stroke may be sent twice, since the server never saves twice from one state. */
  async #send(body: object, stroke?: Stroke): Promise<void> {
    const generation = this.#generation;
    this.#set({ isBusy: true });
    const answer = await call<Scene>("POST", "sittings", { body }).catch((error: unknown) =>
      error instanceof Refusal ? error : new Refusal(0, [{ code: "storage", message: "the answer was cut short" }]),
    );
    if (generation !== this.#generation) return;
    if (answer instanceof Refusal && (answer.status === 0 || answer.status === 503)) {
      this.#set({ trouble: answer });
      return void setTimeout(() => generation === this.#generation && this.#send(body, stroke), RETRY_AFTER);
    }
    const scene = answer instanceof Refusal ? undefined : answer;
    if (!scene || scene.problems.length > 0 || (scene.question && !isMenu(scene.question))) this.#waiting = [];
    if (!scene) return this.#set({ isBusy: false, trouble: answer as Refusal });
    const isAtSameField = scene.cursor === this.standing.scene?.cursor;
    const keepsTyped = isAtSameField && (scene.window || (stroke?.kind === "type" && scene.problems.length > 0));
    const { typed, search, arrivals } = this.standing;
    this.standing = {
      scene,
      typed: keepsTyped ? typed : undefined,
      search: scene.window ? search : "",
      highlight: 0,
      isBusy: false,
      trouble: undefined,
      arrivals,
    };
    if (scene.hasSaved) this.#onSaved();
    this.#drain();
    this.#set({ arrivals: arrivals + Number(!this.standing.isBusy) });
  }

  #set(changes: Partial<Standing>): void {
    this.standing = { ...this.standing, ...changes };
    for (const listener of this.#listeners) listener();
  }
}
