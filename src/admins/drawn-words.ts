// The words in a line of a report's layout or a screen's.

export interface DrawnWord {
  readonly whole: string;
  /** How many characters stand before it. */
  readonly column: number;
  /** The word in three parts: the punctuation around a field's place is only text. */
  readonly opening: string;
  readonly inner: string;
  readonly closing: string;
}

const PUNCTUATED = /^([(|]*)(.(?:.*[^,;:%)|])?)([,;:%)|]*)$/s;

export function drawnWords(line: string): DrawnWord[] {
  let [column, counted] = [0, 0];
  return Array.from(line.matchAll(/\S+/g), ({ 0: whole, index }) => {
    column += [...line.slice(counted, index)].length;
    counted = index;
    const [, opening, inner, closing] = PUNCTUATED.exec(whole) as string[];
    return { whole, column, opening, inner, closing };
  });
}
