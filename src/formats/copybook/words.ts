// A copybook's text as sentences of words, whichever way its lines are laid out.

import { countLineEnds } from "../../text/index.ts";
import { DictumError, describePlace, type Place } from "../../values/index.ts";

export interface Word {
  /** A literal has its quotes. */
  readonly text: string;
  readonly place: Place;
}

export function fault(place: Place | undefined, message: string, mend?: string): never {
  throw new DictumError({ code: "bad-source", place, message, mend });
}

const [INDICATOR, MARGIN] = [6, 72];
const WORD =
  /[XNZGB\\]?(?:"(?:[^"]|"")*"|'(?:[^']|'')*')|==.*?==|\*>.*|[.,;](?=\s|$)|(?:[^\s.,;"']|[.,;](?=\S))+|["']/gi;
const LISTING = /^\s*(?:(?:EJECT|SKIP[123])\.?\s*$|>>|\$SET\b|TITLE\s+["'])/i;

function withoutTabs(line: string): string {
  return line.split("\t").reduce((before, after) => before.padEnd((Math.floor(before.length / 8) + 1) * 8) + after);
}

/** Whether it could be a card: anything in six columns, then an indicator. A level number in those six rules it out. */
function isCard(line: string): boolean {
  if (/^\s{0,5}\d\d?(\s+[A-Z]|\s*$)/i.test(line) && !/^.{6}([*/]| +\d\d?\s)/.test(line)) return false;
  return /^\s*\*/.test(line) || /^.{0,6}$|^.{6}[ */\-Dd$]/.test(line);
}

/** What of a card is code. Text that runs over the margin without a break was never meant for cards. */
function codeOf(line: string, heedsMargin: boolean): string {
  return line.slice(INDICATOR + 1, heedsMargin ? MARGIN : undefined);
}

/** Some copybooks keep to a card's first columns but not to its last: their entries end beyond the margin. */
function overrunsMargin(line: string): boolean {
  if (!/^.{6} /.test(line) || line.length <= MARGIN) return false;
  const [code, rest] = [line.slice(INDICATOR, MARGIN), line.slice(MARGIN)];
  return !/\.\s*$/.test(code) && !code.includes("*>") && /\.(\s+\*>.*)?\s*$/.test(rest);
}

function openQuoteOf(code: string): string | undefined {
  return /["']/.test(code) ? code.match(WORD)?.find((word) => word === '"' || word === "'") : undefined;
}

export function wordsOf(text: string, path: string): Word[] {
  const written = text
    .replaceAll("\u001a", "")
    .replace(/[\u00a0\f]/g, " ")
    .split(/\r\n?|[\n\u0085]/)
    .map(withoutTabs);
  // Cards that were copied as they stood have no line ends.
  const isDeck = countLineEnds(text.trimEnd()) === 0 && written[0].length > 80 && written[0].length % 80 === 0;
  const lines = isDeck ? (written[0].match(/.{80}/gs) as string[]) : written;
  const isFixed = !/>>\s*SOURCE\b.*\bFREE\b/i.test(text) && lines.every(isCard);
  /** Each line with those that continue it, and the quote that is open at their end. */
  const codes: { pieces: string[]; line: number; quote: string | undefined }[] = [];
  for (const [at, line] of lines.entries()) {
    const indicator = isFixed ? (line[INDICATOR] ?? " ") : " ";
    const code = isFixed ? codeOf(line, !overrunsMargin(line)) : line.replace(/^\d{6}(?=[\s*/]|$)/, "");
    const isRemark =
      /[*/Dd$]/.test(indicator) ||
      /^(\s{0,6}\*| {6}\/)/.test(line) ||
      /^\s*(\*(>|\s|\*\*\*\*\*\*\*\*\*\*\*\*|$)|\/\s*$)/.test(code) ||
      (!isFixed && /^\s*\*/.test(code));
    if (isRemark || LISTING.test(code) || code.trim() === "") continue;
    const last = codes.at(-1);
    if (last?.quote && (indicator === "-" || /^\s*-\s+["']/.test(code))) {
      const more = code.replace(/^[\s-]*./, "");
      last.pieces.push(more);
      last.quote = openQuoteOf(last.quote + more);
    } else if (indicator !== "-" || !last) codes.push({ pieces: [code], line: at + 1, quote: openQuoteOf(code) });
    else {
      last.pieces.push((last.pieces.pop() ?? "").trimEnd(), code.trimStart());
      last.quote = openQuoteOf(code);
    }
  }
  return codes.flatMap(({ pieces, line }) => {
    const code = pieces.join("");
    if (openQuoteOf(code)) fault({ path, line }, "a quote that opens here is never closed");
    return (code.match(WORD) ?? [])
      .filter((word) => !/^(\*>|[,;]$)/.test(word))
      .map((word) => ({ text: word, place: { path, line } }));
  });
}

/** A level and a name at the start of a line, where no clause is waiting for a number. */
function beginsEntry(words: readonly Word[], at: number): boolean {
  const [before, { text, place }, after] = [words[at - 1], words[at], words[at + 1]];
  const isAwaited = /^(OCCURS|TO|VALUES?|IS|ARE|THRU|THROUGH|PIC|PICTURE|\.)$/i.test(before?.text ?? ".");
  return (
    !isAwaited &&
    /^\d\d?$/.test(text) &&
    before.place.line !== place.line &&
    /^(?!THR)[\w-]*[A-Z]/i.test(after?.text ?? "")
  );
}

/** As a compiler does, it supplies a full stop that has been left out. */
export function sentencesOf(words: readonly Word[], note: (message: string) => void): Word[][] {
  const sentences: Word[][] = [[]];
  for (const [at, word] of words.entries()) {
    const lacksStop = beginsEntry(words, at);
    if (lacksStop) note(`${describePlace(words[at - 1].place)}: a full stop is taken to end this entry.`);
    if (word.text === "." || lacksStop) sentences.push([]);
    if (word.text !== ".") sentences[sentences.length - 1].push(word);
  }
  return sentences.filter((sentence) => sentence.length > 0);
}
