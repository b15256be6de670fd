// The lines of a HEADING, DETAIL, PREVIEW or SUMMARY, into a drawing.

import type { Variable } from "../../procedures/index.ts";
import type { Drawing, Float, Piece, Placing } from "../../reports/index.ts";
import { addTo, counted } from "../../values/index.ts";
import { type Faults, fault, OPEN } from "../desk.ts";
import { type Codes, codesOf, MARGIN, type Word, wordsIn } from "./designators.ts";
import type { Draft } from "./draft.ts";
import { wholeNumber } from "./options.ts";
import type { Statement } from "./outline.ts";
import { figureOf, type Scope } from "./scope.ts";

const POSITION = /^(\d+)([/%])(\d+|R)$/i;
const TAB = 8;

function withoutTabs(text: string): string {
  return text.split("\t").reduce((line, part) => line.padEnd((Math.floor(line.length / TAB) + 1) * TAB) + part);
}

class Canvas {
  readonly pieces: Piece[] = [];
  readonly pinned: number[] = [];
  height = 0;
  readonly #draft: Draft;
  readonly #scope: Scope;
  readonly #layouts: ReadonlyMap<number, Variable>;
  readonly #isDetail: boolean;
  /** The rows that a position has passed over. They are blank lines, unless something is put on them later. */
  readonly #gaps: Placing[] = [];
  /** For each layout: the furthest row that a position has gone to. */
  readonly #furthest = new Map<Variable | undefined, number>();
  /** The pieces that begin in each row, and the blocks of text that reach down into it. */
  readonly #byRow = new Map<number, Piece[]>();
  readonly #reaching = new Map<number, Piece[]>();
  /** The blocks that reach down as far as their text does. */
  readonly #endless: Piece[] = [];
  readonly #floats = new Set<number>();
  #row = 0;
  #column: number | "right" = 0;
  #onlyIf: Variable | undefined;

  constructor(draft: Draft, scope: Scope, layouts: ReadonlyMap<number, Variable>, isDetail: boolean) {
    this.#draft = draft;
    this.#scope = scope;
    this.#layouts = layouts;
    this.#isDetail = isDetail;
  }

  read(written: string): void {
    const text = withoutTabs(written).normalize();
    const instruction = text.slice(0, MARGIN).trim() === "" ? "" : text.trim();
    const [, row, sign, column] = POSITION.exec(instruction) ?? [];
    if (row) this.#moveTo(wholeNumber("A line", row, 1, 999) - 1, sign === "%", column);
    else if (/^#\d*$/.test(instruction)) this.#onlyIf = this.#layouts.get(Number(instruction.slice(1)));
    else if (/^BL$/i.test(instruction)) this.#put({ kind: "blank", row: this.#row++, column: 0, onlyIf: this.#onlyIf });
    else if (/^CE\s/i.test(text) && /\S\S/.test(text.slice(MARGIN - 1, MARGIN + 1)))
      this.#draw(codesOf("CE"), text.slice(2));
    else if (!/^S=\S+$/i.test(instruction)) this.#draw(codesOf(text.slice(0, MARGIN)), text.slice(MARGIN));
  }

  finish(): Drawing {
    const isUsed = (row: number): boolean => this.#byRow.has(row) || this.#reaching.has(row);
    const blanks = this.#gaps.filter(({ row }) => !isUsed(row)).map((gap): Piece => ({ ...gap, kind: "blank" }));
    return { kind: "drawing", pieces: [...this.pieces, ...blanks], height: this.height, pinned: this.pinned };
  }

  #moveTo(row: number, isPinned: boolean, column: string): void {
    const from = Math.max(this.height, this.#furthest.get(this.#onlyIf) ?? 0);
    for (let gap = from; gap < row; gap++) this.#gaps.push({ row: gap, column: 0, onlyIf: this.#onlyIf });
    this.#furthest.set(this.#onlyIf, Math.max(from, row));
    if (isPinned) this.pinned.push(row);
    this.#row = row;
    this.#column = /R/i.test(column) ? "right" : wholeNumber("A column", column, 1, 32_767) - 1;
  }

  #draw(codes: Codes, line: string): void {
    const [{ width }, row] = [this.#draft.paper, this.#row++];
    const spans = codes.floats.length > 0 ? [...line.matchAll(/\([^()]*\)/g)] : [];
    if (spans.length !== codes.floats.length)
      fault(
        undefined,
        `the margin numbers ${counted(codes.floats.length, "floating field")}, and the line has ${spans.length} in parentheses`,
        `A line of text is indented by ${MARGIN} blanks.`,
      );
    const words = wordsIn(
      this.#draft,
      this.#scope,
      codes,
      spans.length > 0 ? line.replace(/\(([^()]*)\)/g, " $1 ") : line,
    );
    if (words.length === 0) fault(undefined, "this line has codes in its margin, and nothing for them to apply to");
    const end = Math.max(...words.map((word) => word.column + word.width));
    const start = codes.isCentred
      ? Math.max(0, Math.floor((width - end + words[0].column) / 2)) - words[0].column
      : this.#column === "right"
        ? Math.max(-words[0].column, width - end)
        : this.#column;
    if (start + end > width)
      fault(
        undefined,
        `this line ends in column ${start + end}, and the page has ${width}`,
        "Shorten it, or give a greater WIDTH.",
      );
    const floats = spans.map(({ index }, at): Float => {
      const number = codes.floats[at];
      if (this.#floats.has(number)) fault(undefined, `the floating field ${number} is there twice`);
      this.#floats.add(number);
      return { number, row, column: start + index };
    });
    const subheading = this.#subheading(codes);
    for (const word of words) {
      const float =
        floats[spans.findIndex(({ 0: span, index }) => word.column > index && word.column < index + span.length)];
      this.#putWord(word, codes, { row, column: start + word.column, onlyIf: this.#onlyIf, subheading, float });
    }
  }

  #subheading({ onPage = false, onTotal }: Codes): Placing["subheading"] {
    if (!onPage && onTotal === undefined) return undefined;
    if (!this.#isDetail)
      fault(
        undefined,
        "the codes P and F belong in the margin of a DETAIL",
        `A line of text is indented by ${MARGIN} blanks.`,
      );
    if (onTotal && onTotal >= this.#draft.paragraphs.length)
      fault(undefined, `there is no TOTAL number ${onTotal + 1}`);
    return { onPage, onTotal };
  }

  #putWord({ text, field, recoded }: Word, { repeatsEvery }: Codes, placing: Placing): void {
    this.#put(Object.assign({}, placing, field ?? ({ kind: "text", text } as const)));
    if (!field || !recoded || !repeatsEvery) return;
    for (let more = 1; recoded.subset + more <= this.#draft.recodes.length; more++) {
      const figure = figureOf(recoded.entry, recoded.subset + more);
      this.#put({ ...placing, ...field, figure, row: placing.row + more * repeatsEvery });
    }
  }

  #put(piece: Piece): void {
    const [{ row }, height] = [piece, piece.kind === "field" ? (piece.height ?? 1) : 1];
    const near = [...this.#endless, ...(this.#reaching.get(row) ?? [])];
    for (let below = row + 1; below < (height ? row + height : this.height); below++)
      for (const other of this.#byRow.get(below) ?? []) near.push(other);
    for (const other of near) {
      const block = overprints(other, piece) ? other : overprints(piece, other) ? piece : undefined;
      if (block?.kind === "field")
        fault(
          undefined,
          `this would be printed over the text of ${block.figure.label}`,
          "Move it down, or to other columns.",
        );
    }
    this.pieces.push(piece);
    addTo(this.#byRow, row, piece);
    if (height === 0) this.#endless.push(piece);
    for (let below = row + 1; below < row + height; below++) addTo(this.#reaching, below, piece);
    this.height = Math.max(this.height, row + (height || 1));
  }
}

function covers(piece: Piece, row: number): boolean {
  return row >= piece.row && row < piece.row + ((piece.kind === "field" && piece.height) || 1);
}

function overprints(block: Piece, piece: Piece): boolean {
  if (block.kind !== "field" || block.height === undefined || piece.kind === "blank") return false;
  if (block.onlyIf && piece.onlyIf && block.onlyIf !== piece.onlyIf) return false;
  const width = piece.kind === "field" ? piece.width : piece.text.length;
  const isBelow = piece.row > block.row && (block.height === 0 || covers(block, piece.row));
  return isBelow && piece.column < block.column + block.width && block.column < piece.column + width;
}

/** `layouts` are those of its own TOTAL, which come before the record's. */
export function drawingOf(
  draft: Draft,
  faults: Faults,
  { keyword, body = [] }: Statement,
  scope: Scope,
  layouts: ReadonlyMap<number, Variable> = new Map(),
): Drawing {
  const canvas = new Canvas(draft, scope, new Map([...draft.layouts, ...layouts]), keyword === "DETAIL");
  for (const line of body) {
    draft.place = line.place;
    faults.attempt(line, () => canvas.read(line.text.replaceAll(OPEN, "?")));
  }
  return canvas.finish();
}
