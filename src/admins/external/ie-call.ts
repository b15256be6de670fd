// IE's qualifiers, from its command line or from a file of them.

import type { Codes } from "../../dictionary/index.ts";
import type { Frame, Variable } from "../../procedures/index.ts";
import { quote, refuse, suggest } from "../../values/index.ts";
import { textsOf } from "../code-texts.ts";
import { type Desk, fault, variableNamed } from "../desk.ts";

/** Two letters are enough, and mean the first that they fit. */
const QUALIFIERS =
  "ACQUIRE BEGIN COM CREATE CSV DELIMITER ENDING ERRLOG ERRMAX FIELDS HEADER INSERT LIST LOTUS MODIFY NOBIN NOCRLF NONULL NOPAD NOSTAR SELECT TABLE".split(
    " ",
  );
const WITH_VALUES = /^(ACQUIRE|BEGIN|CREATE|DELIMITER|ENDING|ERRLOG|ERRMAX|FIELDS|MODIFY|SELECT|TABLE)$/;

export interface IeCall {
  readonly file: string;
  readonly qualifiers: ReadonlyMap<string, string>;
}

export interface IeField {
  readonly variable: Variable;
  /** Its heading in the external file. */
  readonly heading: string;
  /** Its code's label or action is written, in place of the code. */
  readonly texts?: Codes;
  readonly size?: number;
  readonly lines?: number;
  readonly hasNoReturns?: boolean;
  readonly constant?: string;
}

/** Blanks within quotes or brackets do not part its words. */
export function ieWords(text: string): string[] {
  return text.match(/(?:"[^"]*"|\((?:"[^"]*"|[^")])*\)|\S)+/g)?.filter((word) => word !== "\\") ?? [];
}

function unquoted(text: string): string {
  return text.replace(/^"(.*)"$/s, "$1");
}

/** `\9` is a tab. */
export function characters(written = ""): string {
  return written.replace(/\\(\d{1,3})/g, (_, code: string) => String.fromCharCode(Number(code)));
}

export async function readIeCall(desk: Desk, words: readonly string[], isFromFile = false): Promise<IeCall> {
  const [qualifiers, operands] = [new Map<string, string>(), [] as string[]];
  // `FILE/CSV/CREATE=X` is three words, but a slash may also be part of a path.
  const isQualifier = (piece: string): boolean =>
    QUALIFIERS.some((known) => known.startsWith(/^\/([A-Z]{2,})(=|$)/i.exec(piece)?.[1].toUpperCase() ?? "?"));
  const pieces: string[] = [];
  for (const word of words) {
    for (const [at, piece] of (word.match(/\/?(?:"[^"]*"|\([^)]*\)|[^/])+|\//g) ?? []).entries())
      pieces.push(at > 0 && !isQualifier(piece) ? pieces.pop() + piece : piece);
  }
  for (const piece of pieces) {
    const [, begun, value] = /^[-/]([A-Z]+)(?:=(.*))?$/is.exec(piece) ?? [];
    if (!begun) {
      operands.push(unquoted(piece));
      continue;
    }
    const meant =
      QUALIFIERS.find((known) => begun.length > 1 && known.startsWith(begun.toUpperCase())) ??
      refuse("bad-source", `IE has no qualifier ${quote(piece)}`, suggest(begun, QUALIFIERS));
    if (WITH_VALUES.test(meant) && !value)
      refuse("bad-source", `${meant} needs a value`, "Put it after =, with no blanks between.");
    qualifiers.set(meant === "LOTUS" ? "CSV" : meant, unquoted(value ?? ""));
  }
  if (qualifiers.has("COM")) {
    if (isFromFile || qualifiers.size > 1) refuse("bad-source", "COM can have no other qualifier beside it");
    const lines = await desk.shelf.linesOf(
      desk.shelf.need(qualifiers.get("COM") || (operands[0] ?? ""), "file of qualifiers", ["ie"]),
    );
    return readIeCall(desk, ieWords(lines.map((line) => line.replace(/("[^"]*")|!.*/g, "$1")).join(" ")), true);
  }
  if (operands.length !== 1)
    refuse("bad-source", `IE takes one data file, and is given ${operands.map(quote).join(" and ") || "none"}`);
  if (qualifiers.has("ACQUIRE") && qualifiers.has("CREATE")) refuse("bad-source", "IE cannot both ACQUIRE and CREATE");
  return { file: operands[0], qualifiers };
}

function readField(desk: Desk, frame: Frame, written: string): IeField {
  const [name, ...modifiers] = written.match(/(?:"[^"]*"|[^\\])+/g)?.map((part) => part.trim()) ?? [""];
  const [, letter] = /^([DU])%/i.exec(name) ?? [];
  const variable = variableNamed(desk, frame, letter ? name.slice(2) : name);
  const texts = letter
    ? ((variable.field && textsOf(letter, variable.field)) ?? refuse("bad-source", `${variable.name} has no codes`))
    : undefined;
  const heading = letter ? `${letter.toUpperCase()}%${variable.name}` : variable.name;
  const changes = modifiers.map((modifier): Partial<IeField> => {
    const [, number] = /^(?:S|SIZE|L)=(\d{1,5})$/i.exec(modifier) ?? [];
    const [, letter, text] = /^([RC])=(.*)$/is.exec(modifier) ?? [];
    if (number) return /^L/i.test(modifier) ? { lines: Number(number) } : { size: Number(number) };
    if (letter) return /R/i.test(letter) ? { heading: unquoted(text) } : { constant: unquoted(text) };
    if (/^NOCR$/i.test(modifier)) return { hasNoReturns: true };
    return refuse(
      "bad-source",
      `cannot read \\${modifier} after ${name}`,
      "Choose from \\S=, \\L=, \\R=, \\C= and \\NOCR.",
    );
  });
  return Object.assign({ variable, texts, heading }, ...changes);
}

/** Those that FIELDS lists, or else all, as MODIFY changes them. */
export function fieldsIn(desk: Desk, frame: Frame, { qualifiers }: IeCall): IeField[] {
  const [listed, modified = []] = ["FIELDS", "MODIFY"].map((name) =>
    qualifiers
      .get(name)
      ?.replace(/^\((.*)\)$/s, "$1")
      .match(/(?:"[^"]*"|[^,])+/g)
      ?.map((each) => readField(desk, frame, each)),
  );
  const all =
    listed ??
    frame.bySlot.filter(({ field }) => !field?.parent).map((variable) => ({ variable, heading: variable.name }));
  return all.map((field) => ({ ...field, ...modified.find(({ variable }) => variable === field.variable) }));
}

/** What TABLE does to the text of `An` fields. */
export async function translationIn({ shelf }: Desk, { qualifiers }: IeCall): Promise<(text: string) => string> {
  const written = qualifiers.get("TABLE");
  if (written === undefined) return (text) => text;
  const [path, map] = [shelf.need(written, "translation table", ["tbl"]), new Map<string, string>()];
  for (const [at, line] of (await shelf.linesOf(path)).entries()) {
    const text = line.replace(/^\*.*|!.*|\s/g, "");
    const [, from, to] = /^map[:=](\d{1,3})[:=](\d{1,3})$/i.exec(text) ?? [];
    if (from) map.set(String.fromCharCode(Number(from)), String.fromCharCode(Number(to)));
    else if (text) fault({ path, line: at + 1 }, `cannot read ${quote(line.trim())}`, "Write it like map:123=230.");
  }
  return (text) => text.replace(/./gs, (character) => map.get(character) ?? character);
}
