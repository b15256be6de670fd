import { quote, refuse, suggest } from "../../values/index.ts";
import { ieWords } from "../external/ie-call.ts";
import { wordsOf } from "../source/preprocess.ts";

/** A command line, after the command's name. */
export interface Call {
  /** Each in full and in capitals, with whatever follows its `=`. */
  readonly qualifiers: ReadonlyMap<string, string>;
  readonly operands: readonly string[];
  /** From `-dNAME=VALUE`. */
  readonly defines: Readonly<Record<string, string>>;
  /** Those that follow `--`. */
  readonly answers: readonly string[];
}

/** `move/select` is the two words `move` and `/select`, and `-d"TOWN=New Bury"` is one, without its quotes. */
export function wordsOfCommand(text: string): string[] {
  const [, ie, qualifiers] = /^\s*((?:adm)?ie)(?=[\s/])(.*)$/is.exec(text) ?? [];
  if (ie) return [ie, ...ieWords(qualifiers)];
  const [first = "", ...rest] = wordsOf(text.replace(/(?<!\S)(\w*[-/][\w/]+=?)"([^"]*)"(?!\S)/g, '"$1$2"'));
  return [...first.split(/(?=\/)(.*)/s, 2), ...rest];
}

/** The qualifier that a word begins, in capitals. One that is known as `HTMLn` is given with its number. */
function qualifierIn(word: string, known: readonly string[]): string | undefined {
  const begun = word.slice(1).split("=")[0].toUpperCase();
  if (known.includes(begun) || known.includes(begun.replace(/\d+$/, "n"))) return begun;
  return begun ? known.find((each) => each.startsWith(begun)) : undefined;
}

/** A word as its operand, which may be empty, and its qualifiers. A slash may also be part of a path or a date. */
function parted(word: string, known: readonly string[]): [operand: string, qualifiers: string[]] {
  const pieces = word.split(/(?=\/)/);
  const first =
    /^[-/][a-z]/i.test(word) && known.length > 0
      ? 0
      : pieces.findLastIndex((piece, at) => at === 0 || !qualifierIn(piece, known)) + 1;
  const qualifiers: string[] = [];
  for (const piece of pieces.slice(first)) {
    const isValue = qualifiers.at(-1)?.includes("=") && (word.startsWith("-") || !qualifierIn(piece, known));
    qualifiers.push(isValue ? qualifiers.pop() + piece : piece);
  }
  return [pieces.slice(0, first).join(""), qualifiers];
}

/** If it `takesText`, its qualifiers all come first, and its operands are taken as they are written. */
export function readCall(
  [name, ...words]: readonly string[],
  known: readonly string[] = [],
  { takesText = false } = {},
): Call {
  const end = words.includes("--") ? words.indexOf("--") : words.length;
  const [qualifiers, operands, defines] = [new Map<string, string>(), [] as string[], new Map<string, string>()];
  for (const word of words.slice(0, end)) {
    const isText =
      takesText && (operands.length > 0 || !/^[-/]/.test(word) || !qualifierIn(word.split(/(?=\/)/)[0], known));
    const [operand, pieces] = isText ? [word, []] : parted(word, known);
    if (operand || pieces.length === 0) operands.push(operand);
    for (const piece of pieces) {
      const [, defined, value = "0"] = /^[-/]d(?:efine=)?([^=]+)(?:=(.*))?$/i.exec(piece) ?? [];
      const qualifier = qualifierIn(piece, known);
      if (defined && known.includes("DEFINE")) defines.set(defined, value);
      else if (qualifier) qualifiers.set(qualifier, piece.replace(/^[^=]*=?/, ""));
      else
        refuse("bad-source", `${name.toUpperCase()} has no qualifier ${quote(piece)}`, suggest(piece.slice(1), known));
    }
  }
  return { qualifiers, operands, defines: Object.fromEntries(defines), answers: words.slice(end + 1) };
}
