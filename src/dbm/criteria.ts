// Selection criteria: `PROD^ AND ^NO OR GE 10`, `A TO F`. TO binds tightest, and then AND.

import { quote } from "../values/index.ts";
import { type Dialogue, objection } from "./dialogue.ts";

export type Criterion = (value: string) => boolean;

const RELATIONS: Record<string, (order: number) => boolean> = {
  EQ: (order) => order === 0,
  NE: (order) => order !== 0,
  LT: (order) => order < 0,
  LE: (order) => order <= 0,
  GT: (order) => order > 0,
  GE: (order) => order >= 0,
};

const ENDS_IN_CONNECTOR = /\s(AND|OR|TO)$/i;

/** An imported name has `_` where IMAGE and COBOL had `-`. */
function folded(text: string): string {
  return text.toUpperCase().replaceAll("_", "-");
}

/** Text is compared only as far as the bound goes, so that `LE C` takes in `CITY`. */
function compare(value: string, bound: string): number {
  if (/^-?\d+$/.test(value) && /^-?\d+$/.test(bound)) return Number(value) - Number(bound);
  const end = bound.replace(/\^+$/, "");
  const start = value.slice(0, end.length);
  return start < end ? -1 : start > end ? 1 : 0;
}

/** A caret at an end stands for any characters, and one within for any single character. */
function matches(value: string, pattern: string): boolean {
  if (/^\d+$/.test(value) && /^\d+$/.test(pattern)) return Number(value) === Number(pattern);
  const [lead, trail] = [/^\^*/, /\^*$/].map((carets) => carets.exec(pattern)?.[0].length ?? 0);
  const core = pattern.slice(lead, pattern.length - trail);
  const middle = [...core].map((sign) => (sign === "^" ? "." : `\\u{${sign.codePointAt(0)?.toString(16)}}`)).join("");
  return new RegExp(`${lead > 0 || trail > 1 ? "" : "^"}${middle}${trail > 0 ? "" : "$"}`, "su").test(value);
}

export function readCriteria(text: string): Criterion {
  const tokens: string[] = folded(text).match(/"[^"]*"|\S+/g) ?? [];
  const fault = (): never =>
    objection(76, `${quote(text)} is no selection`, 'Write it like PROD^ OR "A NAME" OR GE X.');
  if (tokens.some((token) => /^"[^"]*$/.test(token))) fault();
  const take = (word: string): boolean => tokens[0] === word && tokens.shift() !== undefined;
  const value = (): string => tokens.shift()?.replace(/^"(.*)"$/s, "$1") ?? fault();

  function term(): Criterion {
    const relation = Object.hasOwn(RELATIONS, tokens[0]) && tokens.length > 1 ? tokens.shift() : undefined;
    const bound = value();
    if (relation === "NE") return (each) => !matches(each, bound);
    if (relation && relation !== "EQ") return (each) => RELATIONS[relation](compare(each, bound));
    if (!take("TO")) return (each) => matches(each, bound);
    const most = value();
    return (each) => compare(each, bound) >= 0 && compare(each, most) <= 0;
  }

  function series<Part>(word: string, read: () => Part): Part[] {
    const parts = [read()];
    while (take(word)) parts.push(read());
    return parts;
  }

  if (tokens.length === 0) return () => true;
  // A name with blanks needs its quotes only among other terms.
  if (tokens.length > 1 && !tokens.some((token) => /^(AND|OR|TO|EQ|NE|[LG][TE])$|"/.test(token)))
    tokens.splice(0, tokens.length, tokens.join(" "));
  const choices = series("OR", () => series("AND", term));
  if (tokens.length > 0) fault();
  return (each) => choices.some((terms) => terms.every((meets) => meets(folded(each))));
}

/** A line that ends in a connector goes on in the next. Gives the text too. */
export async function askCriteria(dialogue: Dialogue, prompt: string, before = ""): Promise<[Criterion, string]> {
  const [text, criterion] = await dialogue.ask(prompt, (answer, typed) => {
    const whole = `${before} ${answer}`.trim();
    const goesOn = answer !== "" && ENDS_IN_CONNECTOR.test(whole);
    return [whole || typed.trim(), goesOn ? undefined : readCriteria(whole)] as const;
  });
  return criterion ? [criterion, text] : askCriteria(dialogue, "", text);
}
