// What a program's SPECIAL-NAMES say of its pictures: the decimal mark, and the signs of currency.

import type { ItemDeclaration } from "../../dictionary/index.ts";
import { decimalMarkIn } from "../../layouts/index.ts";
import { describeProblem, type Place, quote } from "../../values/index.ts";
import { fault, type Word } from "./words.ts";

/** Pictures have other uses for these. */
const NO_SYMBOL = /[\dABCDEGNPRSVXZ\s+\-,.*/;()="']/i;

interface Pictured {
  readonly item: ItemDeclaration;
  readonly place: Place;
}

/** A copybook seldom has the paragraph, so its clauses may be put at the top as they stand. */
export function isSpecialNames([first]: readonly Word[]): boolean {
  return /^(SPECIAL-NAMES|CURRENCY|DECIMAL-POINT)$/i.test(first.text);
}

/** By its symbol in pictures, in capitals: how each currency is written in the data. */
function currenciesIn(words: readonly Word[]): Map<string, string> {
  const currencies = new Map<string, string>();
  for (const [start, { text, place }] of words.entries()) {
    if (text.toUpperCase() !== "CURRENCY") continue;
    let at = start + 1;
    const skip = (...optional: string[]): boolean =>
      optional.filter((word) => words[at]?.text.toUpperCase() === word && ++at).length > 0;
    const literal = (): string =>
      /^(["'])(.+)\1$/s.exec(words[at++]?.text ?? "")?.[2] ??
      fault(place, "this currency sign is not text in quotes", 'Write it like CURRENCY SIGN IS "£".');
    skip("SIGN", "IS");
    const sign = literal();
    const symbol = skip("WITH", "PICTURE", "SYMBOL") ? literal() : sign;
    if ([...symbol].length > 1 || NO_SYMBOL.test(symbol))
      fault(
        place,
        `${quote(symbol)} cannot stand for a currency in a picture`,
        'Write it like CURRENCY SIGN IS "EUR " WITH PICTURE SYMBOL "U".',
      );
    currencies.set(symbol.toUpperCase(), sign);
  }
  return currencies;
}

export class SpecialNames {
  readonly #currencies: ReadonlyMap<string, string>;
  readonly #saysComma: boolean;

  constructor(sentences: readonly (readonly Word[])[]) {
    const isAfterHeading = (at: number): boolean => /^SPECIAL-NAMES$/i.test(sentences[at - 1]?.[0].text ?? "");
    const said = sentences.filter((words, at) => isSpecialNames(words) || isAfterHeading(at)).flat();
    this.#currencies = currenciesIn(said);
    this.#saysComma = said.some(({ text }) => /^DECIMAL-POINT$/i.test(text));
  }

  /** With `$` in its picture for any currency. A sign such as `£` can mean nothing else, so it need not be declared. */
  withCurrency<Item extends ItemDeclaration>(item: Item): Item {
    const symbols = [...(item.picture?.toUpperCase() ?? "")];
    const symbol = symbols.find((each) => this.#currencies.has(each) || /\p{Sc}/u.test(each));
    if (symbol === undefined) return item;
    const currency = this.#currencies.get(symbol) ?? symbol;
    if (symbol === "$" && currency === "$") return item;
    const picture = symbols.map((each) => (each === symbol ? "$" : each)).join("");
    return { ...item, picture, ...(currency !== "$" && { currency }) };
  }

  /**
   * Whether the comma is the decimal mark, in pictures such as `ZZ.ZZ9` that read both ways. A program has one mark, so
   * they follow those that show it.
   */
  hasDecimalComma(entries: readonly Pictured[], note: (message: string) => void): boolean {
    const showing = (mark: string): Pictured[] =>
      entries.filter(({ item }) => decimalMarkIn(item.picture ?? "") === mark);
    const [commas, [point]] = [showing(","), showing(".")];
    if (this.#saysComma && point)
      fault(
        point.place,
        `${point.item.picture} has a decimal point, though DECIMAL-POINT IS COMMA`,
        "Mend one of them.",
      );
    if (this.#saysComma) return true;
    for (const { item, place } of point ? commas : commas.slice(0, 1)) {
      const message = `the comma in ${item.picture} is taken for a decimal mark${point ? "" : ", and so is any other"}`;
      note(describeProblem({ code: "bad-source", place, message }));
    }
    return commas.length > 0 && !point;
  }
}
