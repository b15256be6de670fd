// Numbers that were laid out for print: `$$,$$9.99CR`.

import type { ItemDeclaration } from "../../dictionary/index.ts";
import { Misfit, quote, refuse } from "../../values/index.ts";
import { digitPlaces, floatingSign, type Picture, withMarksSwapped } from "../picture.ts";
import { type Codec, type Machine, scalingOf } from "./codec.ts";
import { textCodec } from "./text.ts";

const UNLIKE = new Misfit("are not a number as the picture shows one", "See the record with dictum inspect.");

function signFor(symbol: string, isNegative: boolean): string {
  return symbol === "$" ? "$" : isNegative ? "-" : symbol === "+" ? "+" : " ";
}

/** A sign of several bytes makes the item that much longer. */
function bytesBeyondOne(currency: string, { page }: Machine): number {
  if (!currency || /[\d+\-.,*]/.test(currency))
    refuse("bad-source", `${quote(currency)} cannot be a currency sign`, "Leave out any digit and any of + - . , *.");
  if (!page.isUtf8 && [...currency].some((sign) => !page.characters.includes(sign)))
    refuse("bad-source", `${page.name} has no ${quote(currency)}`, "Name the right encoding with --encoding.");
  return (page.isUtf8 ? Buffer.byteLength(currency) : currency.length) - 1;
}

export function editedCodec(picture: Picture, item: ItemDeclaration, machine: Machine): Codec {
  const { blank_when_zero: isBlankWhenZero = false, currency = "$" } = item;
  const isForeign = currency !== "$" && picture.symbols.includes("$");
  const extra = isForeign ? bytesBeyondOne(currency, machine) : 0;
  const size = picture.width + extra;
  const { type, bounds, valueOf: scaled, storedOf } = scalingOf(picture);
  const characters = textCodec(size, machine);
  const [, body, mark = ""] = /^(.*?)(CR|DB)?$/.exec(picture.symbols.replace(/[SP]/g, "")) as string[];
  const [floating, places] = [floatingSign(body), digitPlaces(body)];
  const shownPlaces = places.filter((_, at) => body[at] !== "V");
  const fill = body.includes("*") ? "*" : " ";

  const marked = picture.hasDecimalComma ? withMarksSwapped : (text: string): string => text;

  /** A zero that is all blanks or stars has no sign, and has more of those in its place. */
  function withCurrency(shown: string): string {
    if (!isForeign) return shown;
    return shown.includes("$")
      ? shown.replace("$", () => currency)
      : shown[0].replace(/[^ ]/, "*").repeat(extra) + shown;
  }

  function withDollar(written: string): string {
    if (!isForeign) return written;
    const whole = written.padEnd(size);
    if (whole.includes(currency)) return whole.replace(currency, "$$").trimEnd();
    return /^[ *]*$/.test(whole.slice(0, extra)) ? written.slice(extra) : written;
  }

  function edit(stored: bigint): string {
    const isNegative = stored < 0n;
    if (stored === 0n && (isBlankWhenZero || !body.includes("9")))
      return (body.replace("V", "") + mark).replace(fill === "*" ? /[^.]/g : /./g, fill);
    const digits = [...`${isNegative ? -stored : stored}`.padStart(picture.digits, "0")];
    const shown: string[] = [];
    let [hasBegun, isSuppressing] = [false, false];
    for (const [at, symbol] of [...body].entries()) {
      const digit = places[at] ? digits.shift() : undefined;
      if (!hasBegun && ("9.V".includes(symbol) || (digit && digit !== "0"))) {
        if (floating && isSuppressing) shown[shown.length - 1] = signFor(floating, isNegative);
        hasBegun = true;
      }
      isSuppressing ||= places[at] || symbol === floating;
      if (symbol === "V") continue;
      if ("$+-".includes(symbol) && symbol !== floating) shown.push(signFor(symbol, isNegative));
      else shown.push(isSuppressing && !hasBegun ? fill : (digit ?? symbol.replace("B", " ")));
    }
    return shown.join("") + (isNegative ? mark : " ".repeat(mark.length));
  }

  return {
    size,
    type,
    bounds,
    read(bytes, at) {
      const written = characters.read(bytes, at);
      if (written instanceof Misfit) return written;
      const shown = marked(withDollar(written as string)).padEnd(picture.width);
      const [, before, number] = /^([-+$*, ]*)([\d.,/ ]*?|\.\**)[-+$ ]*(?:CR|DB)?$/.exec(shown) ?? [];
      if (before === undefined || shown.indexOf(".") !== (number.includes(".") ? body.indexOf(".") : -1)) return UNLIKE;
      let digits = "";
      for (const [place, sign] of [...shown].entries()) {
        const isDigit = sign >= "0" && sign <= "9";
        if (shownPlaces[place] && !isDigit && digits) return UNLIKE;
        if (shownPlaces[place] && isDigit) digits += sign;
        else if (isDigit && sign !== body.replace("V", "")[place]) return UNLIKE;
      }
      const isNegative = /-|CR|DB/.test(shown);
      if (isNegative && !picture.isSigned) return UNLIKE;
      if (!digits && body.includes("9") && !isBlankWhenZero) return UNLIKE;
      return scaled(isNegative ? -BigInt(digits) : BigInt(digits));
    },
    write(value, bytes, at) {
      const stored = storedOf(value);
      return stored instanceof Misfit ? stored : characters.write(withCurrency(marked(edit(stored))), bytes, at);
    },
  };
}
