// The picture of a screen, read into phrases and the places of fields.

import type { Drawing, Piece } from "../../screens/index.ts";
import { foldName, quote, suggest } from "../../values/index.ts";
import { fault } from "../desk.ts";
import { drawnWords } from "../drawn-words.ts";
import type { Line } from "../source/preprocess.ts";
import { listCodeText } from "./code-texts.ts";
import type { Draft, PaneDraft } from "./draft.ts";
import { labelNamed } from "./fields.ts";
import type { Repetition } from "./header.ts";
import { attachButtons, putField } from "./placement.ts";

/** The look behind keeps a long run of marks from being tried from each of its characters. */
const DESIGNATOR = /^(?:-+([^-](?:.*[^-])?)|([^-].*?)(?<!-)(?:-+(\d+|S\d*)(?=-))?-+)$/is;

/** The first whose name begins so, or with a period after it, the one of that very name. */
export function designated<Item extends { readonly name: string }>(
  written: string,
  items: readonly Item[],
): Item | undefined {
  const wanted = foldName(written);
  return items.find(({ name }) =>
    wanted.endsWith(".") ? foldName(name) === wanted.slice(0, -1) : foldName(name).startsWith(wanted),
  );
}

/** Nothing, for a word that is only text. */
function pieceFor(draft: Draft, pane: PaneDraft, word: string, line: number, column: number): Piece | undefined {
  const [matched, right, left, size] = DESIGNATOR.exec(word) ?? [];
  if (!matched) return undefined;
  const [name, width] = [right ?? left, [...word].length];
  const [whole] = pane.index.called(name);
  const [first] = name.endsWith(".") ? pane.index.called(name.slice(0, -1)) : pane.index.beginning(name);
  const found = first?.width ? (whole ?? first) : first;
  if (whole && found !== whole && !whole.width)
    draft.desk.note({
      code: "ambiguous",
      message: `${name} shows ${found?.variable.name}, the first field that begins so`,
      mend: `For ${whole.variable.name} itself, put a period after it.`,
    });
  const button = designated(`${name}.`, pane.buttons) ?? (found ? undefined : designated(name, pane.buttons));
  if (button && !whole) return { kind: "button", name: button.name, line, column, width };
  if (found)
    return putField(
      found,
      { line, column, width, height: Math.min(Number(size), 50) || undefined },
      right !== undefined,
    );
  const described = listCodeText(draft, pane, name);
  if (described) return putField(described, { line, column, width }, right !== undefined);
  if (
    !/\p{L}/u.test(name) ||
    designated(
      name,
      draft.spoilt.map((each) => ({ name: each })),
    )
  )
    return undefined;
  const mend = draft.frame.variables.get(name)
    ? `List it above SCREEN, as in D ${name}.`
    : suggest(name, pane.index.names);
  return fault(
    undefined,
    `${quote(word)} stands for a field, and none that the screen lists begins with ${name}`,
    mend,
  );
}

function piecesIn(draft: Draft, pane: PaneDraft, source: Line, text: string, line: number): Piece[] {
  const pieces: Piece[] = [];
  const addText = (words: string, column: number): void => {
    const [last, width] = [pieces.at(-1), [...words].length];
    if (last?.kind === "text" && last.column + last.width + 1 === column)
      pieces.splice(-1, 1, { ...last, text: `${last.text} ${words}`, width: last.width + 1 + width });
    else if (words) pieces.push({ kind: "text", text: words, line, column, width });
  };
  for (const { whole: word, column: before, opening, inner, closing } of drawnWords(text)) {
    const column = before + 1;
    const piece =
      inner === word || inner.includes("--")
        ? draft.at(source, () => pieceFor(draft, pane, inner, line, column + opening.length))
        : undefined;
    if (!piece) addText(word, column);
    else {
      if (opening) addText(opening, column);
      pieces.push(piece);
      if (closing) addText(closing, piece.column + piece.width);
    }
  }
  return pieces.map((piece) =>
    piece.kind === "text" && /^[-=_]{3,}$/.test(piece.text.replaceAll(" ", ""))
      ? { kind: "box", line, column: piece.column, width: piece.width }
      : piece,
  );
}

/** Takes the drawn boxes out of the lines, as the rules that they are made of. */
function drawnRules(texts: string[], [across, down, corner]: string): Piece[] {
  const rules: Piece[] = [];
  const grid = texts.map((text) => [...text]);
  const runs = (characters: readonly (string | undefined)[], own: string): [start: number, length: number][] => {
    const marks = characters.map((each) => (each === own ? "o" : each === corner ? "+" : " ")).join("");
    return Array.from(marks.matchAll(/[o+]{2,}/g), ({ 0: run, index }): [number, number] => [index, run.length]).filter(
      ([start, length]) => marks.slice(start, start + length).includes("o"),
    );
  };
  for (const [row, characters] of grid.entries())
    for (const [start, width] of runs(characters, across))
      rules.push({ kind: "box", line: row + 1, column: start + 1, width });
  for (let column = 0; column < Math.max(0, ...grid.map(({ length }) => length)); column++)
    for (const [start, height] of runs(
      grid.map((characters) => characters[column]),
      down,
    ))
      rules.push({ kind: "box", line: start + 1, column: column + 1, width: 1, height });
  for (const { line, column, width, height = 1 } of rules)
    for (const characters of grid.slice(line - 1, line - 1 + height))
      characters.fill(" ", column - 1, column - 1 + width);
  texts.splice(0, texts.length, ...grid.map((characters) => characters.join("")));
  return rules;
}

function withoutTabs(text: string): string {
  return text.split("\t").reduce((sofar, part) => sofar.padEnd(sofar.length + 8 - (sofar.length % 8)) + part);
}

function linePieces(draft: Draft, pane: PaneDraft, layout: readonly Line[]): Piece[] {
  const texts = layout.map(({ text }) =>
    withoutTabs(text.replace(/<(L%[^<>]+)>/gi, (whole, name: string) => labelNamed(draft, name) ?? whole)),
  );
  const rules = draft.boxCharacters ? drawnRules(texts, draft.boxCharacters) : [];
  return layout
    .flatMap((source, at): Piece[] => {
      const code = /^(BL(?=\s*(!.*)?$)|CE(?= )|D[WH](?= {2}))/i.exec(texts[at])?.[0];
      // The lower half of double-height letters says the same as the upper.
      const isLowerHalf =
        /^DH {2}/i.test(texts[at - 1] ?? "") && texts[at - 1].slice(2).trim() === texts[at].replace(/^DH/i, "").trim();
      if (code?.toUpperCase() === "BL" || isLowerHalf) return [];
      const pieces = piecesIn(draft, pane, source, code ? texts[at].slice(2).trimStart() : texts[at], at + 1);
      return code ? pieces.map((piece) => ({ ...piece, isHeading: true })) : pieces;
    })
    .concat(rules);
}

function labelOf(text: string): string {
  return text.replace(/[\s.:]+$/, "");
}

/** A field is known, to a screen reader and in messages, by the words just before it. The pieces are in order. */
function labelFields({ index }: PaneDraft, pieces: readonly Piece[]): void {
  const shown = pieces.filter(({ kind }) => kind !== "box");
  let before: Piece | undefined;
  for (const [at, piece] of shown.entries()) {
    const last: Piece | undefined = shown[at - 1];
    if (last?.line !== piece.line) before = undefined;
    else if (last.column < piece.column) before = last;
    const field = piece.kind === "field" && !piece.isHeading && index.called(piece.name)[0];
    if (field && before?.kind === "text" && /\p{L}/u.test(before.text)) field.label = labelOf(before.text);
  }
}

/** Gives each column the words above it, and gives back the pieces that were not used so. */
function takeHeadings({ fields, headed }: PaneDraft, above: readonly Piece[], columns: readonly Piece[]): Piece[] {
  const last = Math.max(0, ...above.filter(({ kind }) => kind !== "box").map(({ line }) => line));
  const row = above.filter(({ line, kind }) => line === last && kind !== "box");
  if (columns.length === 0 || !row.every(({ kind, isHeading }) => kind === "text" && !isHeading)) return [...above];
  const headings = new Map<Piece, string[]>();
  for (const piece of row) {
    for (const { 0: word, index } of piece.kind === "text" ? piece.text.matchAll(/\S+/g) : []) {
      const [start, end] = [piece.column + index, piece.column + index + word.length];
      const overlap = ({ column, width }: Piece): number => Math.min(end, column + width) - Math.max(start, column);
      const nearest = columns.reduce((best, other) => (overlap(other) > overlap(best) ? other : best));
      headings.set(nearest, [...(headings.get(nearest) ?? []), word]);
    }
  }
  for (const [piece, words] of headings) {
    const field = fields.find(({ variable }) => "name" in piece && variable.name === piece.name);
    if (field && !headed.includes(field.variable.name)) field.label = labelOf(words.join(" "));
  }
  return above.filter(({ line }) => line < last);
}

export function readLayout(
  draft: Draft,
  pane: PaneDraft,
  layout: readonly Line[],
  { records, lines }: Repetition,
): Drawing {
  const pieces = [...linePieces(draft, pane, layout), ...pane.pieces];
  attachButtons(draft, pane, pieces);
  pieces.sort((a, b) => a.line - b.line || a.column - b.column);
  if (records === 1) {
    labelFields(pane, pieces);
    return { pieces };
  }
  const first = layout.length - lines + 1;
  if (first < 1)
    fault(
      undefined,
      `the layout must end with the ${lines === 1 ? "line" : `${lines} lines`} to be shown for each record`,
    );
  const within = pieces.filter(
    (piece) =>
      piece.kind !== "box" &&
      piece.line >= first &&
      piece.line <= layout.length &&
      !("name" in piece && pane.single.includes(piece.name)),
  );
  const text = within.find((piece) => piece.kind === "text" && draft.spoilt.length === 0);
  if (text?.kind === "text")
    fault(
      layout[text.line - 1].place,
      `only fields can be shown for each record, not the text ${quote(text.text)}`,
      "Put it in a virtual field.",
    );
  const repeated = within.filter((piece) => piece.kind === "field");
  const [repeating, names] = [new Set<Piece>(repeated), new Set(repeated.map(({ name }) => name))];
  for (const field of pane.fields) field.repeats = names.has(field.variable.name);
  const others = pieces.filter(
    (piece) => !repeating.has(piece) && !(piece.kind === "box" && piece.line + (piece.height ?? 1) > first),
  );
  const [above, below] = [others.filter(({ line }) => line < first), others.filter(({ line }) => line >= first)];
  labelFields(pane, others);
  return {
    pieces: [...(lines === 1 ? takeHeadings(pane, above, repeated) : above), ...below],
    repeat: { records, lines, pieces: repeated.map((piece) => ({ ...piece, line: piece.line - first + 1 })) },
  };
}
