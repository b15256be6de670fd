// Lines onto pages. A page begins, with its heading, only when there is something to put on it.

import { characterCount } from "../../values/index.ts";
import type { Cell, DrawnLine, Role } from "../printout.ts";
import type { Paper } from "./model.ts";

/**
 * Not a literal. If the collector first comes while the first of these are waiting, the engine takes all that a literal
 * will ever make to be long-lived, and a long report then takes a third longer.
 */
class Line implements DrawnLine {
  readonly role: Role;
  readonly text: string;
  readonly startsPage: boolean;
  readonly cells: readonly Cell[] | undefined;

  constructor(role: Role, text: string, startsPage: boolean, cells: readonly Cell[] | undefined) {
    this.role = role;
    this.text = text;
    this.startsPage = startsPage;
    this.cells = cells;
  }
}

export class Pager {
  /** Those that have not yet been taken. */
  lines: DrawnLine[] = [];
  /** The number that the next page is to have. */
  nextNumber: number;
  /** How many lines the page has. It is 0 between pages. */
  used = 0;
  isOpen = false;
  readonly #paper: Paper;
  readonly #heading: (number: number) => readonly string[];
  readonly #indent: string;
  #headed = 0;
  #isPrinted = true;
  #hasPrinted = false;

  constructor(paper: Paper, heading: (number: number) => readonly string[]) {
    this.#paper = paper;
    this.#heading = heading;
    this.#indent = " ".repeat(paper.indent);
    this.nextNumber = paper.firstPage;
  }

  get left(): number {
    return this.#paper.length === 0 ? Number.POSITIVE_INFINITY : this.#paper.length - this.used;
  }

  /** Whether a new page would have more room than this one. */
  get hasBody(): boolean {
    return this.isOpen && this.used > this.#headed;
  }

  open(): void {
    if (this.isOpen) return;
    const [number, { side }] = [this.nextNumber++, this.#paper];
    this.isOpen = true;
    this.#isPrinted = side === undefined || number % 2 === (side === "odd" ? 1 : 0);
    for (const text of this.#heading(number)) this.#add("heading", text);
    this.#headed = this.used;
  }

  close(): void {
    if (this.isOpen && this.#paper.isContinuous) while (this.left > 0) this.#add("detail", "");
    [this.isOpen, this.used] = [false, 0];
  }

  /** What is too long for the page runs on to the next. */
  print(role: Role, text: string, cells?: readonly Cell[]): void {
    if (this.left <= 0 && this.hasBody) this.close();
    this.open();
    this.#add(role, text, cells);
  }

  #add(role: Role, written: string, cells?: readonly Cell[]): void {
    const isFirst = this.used++ === 0;
    if (!this.#isPrinted) return;
    const { isPadded, width } = this.#paper;
    const indented = written && this.#indent + written;
    const text = isPadded ? indented + " ".repeat(Math.max(0, width - characterCount(indented))) : indented;
    this.lines.push(new Line(role, text, isFirst && this.#hasPrinted, cells));
    this.#hasPrinted = true;
  }
}
