// The one preprocessor of all ADMINS files. Each line that comes out knows the line that it came from.

import { counted, LIMITS, type Place } from "../../values/index.ts";
import { type Desk, fault, OPEN, placedAt } from "../desk.ts";
import { Conditions, DIRECTIVE } from "./conditions.ts";
import { Continued } from "./continued.ts";
import { asJobValue, asValue } from "./guard.ts";
import type { Parameters } from "./parameters.ts";
import { withNamesReplaced } from "./replace.ts";

export interface Line {
  readonly text: string;
  readonly place: Place;
  /** It was a remark that the style takes for a line. */
  readonly isMarked?: boolean;
}

/** A reader may change these between lines, as a job's own keywords do. */
export interface Style {
  /** `!` begins a remark. */
  hasRemarks: boolean;
  /** What stands in double quotes is a remark too, and has no parameters. */
  quotesRemarks?: boolean;
  /** Makes a line of a remark that is marked as one, and leaves any other as it is. */
  unmarked?: (text: string) => string;
  /** The lines are text to be printed, after a margin. */
  isLayout?: boolean;
  /** An empty line is an answer, and is given like any other. */
  keepsBlanks?: boolean;
  isJob?: boolean;
  /** Says what, in angle brackets, is a parameter, if not everything is. */
  isParameter?: (prompt: string) => boolean;
  /** Answers are put in capitals. */
  capitals?: boolean;
  /** The lines are being passed over, so their parameters are not asked for. */
  isSkipping?: boolean;
  /** Whether one line is passed over in the same way. */
  passesOver?: (line: Line) => boolean;
  /** The line that follows the last of those that a repeating parameter gives. */
  afterRepeats?: string;
}

export interface Source {
  readonly path: string;
  /** Its text, if that is in no file. */
  readonly lines?: readonly string[];
  readonly parameters: Parameters;
  readonly defines?: Readonly<Record<string, string>>;
}

const PARAMETER = /(\\?)(?:<<([^<>]+)>>(~?)|<([^<>\s][^<>]*)>)|"[^"]*"/g;

/** The words of a line. One in quotes may hold blanks, and is given without them. */
export function wordsOf(text: string): string[] {
  return (text.match(/'[^']*'(?=\s|$)|"[^"]*"(?=\s|$)|\S+/g) ?? []).map((word) =>
    word.replace(/^(["'])(.*)\1$/s, "$2"),
  );
}

export function withoutRemark(text: string): string {
  return (/^(?:'[^']*'|"[^"]*"|<[^<>]*>|[^!])*/.exec(text) as string[])[0].trimEnd();
}

/** Replaces each name wherever it stands, even inside a word, and never in what has been put in. */
function replacer(names: readonly string[], values: readonly string[]): (text: string) => string {
  const used = names.slice(0, values.length).toSorted((a, b) => b.length - a.length);
  if (used.length === 0) return (text) => text;
  const pattern = new RegExp(used.map((name) => name.replace(/\W/g, "\\$&")).join("|"), "g");
  return (text) => withNamesReplaced(text, pattern, (name) => values[names.indexOf(name)]);
}

class Preprocessor {
  readonly #desk: Omit<Desk, "dictionary">;
  readonly #parameters: Parameters;
  readonly #style: Style;
  readonly conditions: Conditions;
  #count = 0;
  /** The lines so far of a statement that goes on. */
  #unfinished = "";

  constructor(desk: Omit<Desk, "dictionary">, { parameters, defines = {} }: Source, style: Style) {
    this.#desk = desk;
    this.#parameters = parameters;
    this.#style = style;
    this.conditions = new Conditions(defines);
  }

  /** `chain` is the files that are being read, this one last. */
  async *read(
    chain: readonly string[],
    values: readonly string[],
    from?: Place,
    lines?: readonly string[],
  ): AsyncGenerator<Line> {
    const path = chain[chain.length - 1];
    let substitute = (text: string): string => text;
    for (const [at, whole] of (
      lines ?? (await this.#desk.shelf.linesOf(path, (problem) => this.#desk.note(problem)))
    ).entries()) {
      const place = { path, line: at + 1 };
      if (++this.#count > LIMITS.instructionLines)
        fault(place, `with its includes, this is over ${counted(LIMITS.instructionLines, "line")} long`);
      const written = this.#style.unmarked?.(whole) ?? whole;
      if (this.#style.keepsBlanks && !from && this.conditions.isActive && written.trim() === "")
        yield { text: "", place };
      if (written.startsWith("*") || written.trim() === "") continue;
      const names =
        from && this.conditions.isActive && /^\s*PARAMETERS?\s/i.test(written)
          ? wordsOf(withoutRemark(written)).slice(1)
          : undefined;
      if (names && names.length !== values.length) {
        this.#desk.note({
          code: "bad-source",
          place: from,
          message: `${path} has ${counted(names.length, "parameter")}, and is given ${values.length}`,
        });
      }
      if (names) substitute = replacer(names, values);
      else {
        try {
          yield* this.#expand({ text: substitute(written), place, isMarked: written !== whole }, chain);
        } catch (error) {
          throw placedAt(place, error);
        }
      }
    }
  }

  async *#expand({ text: written, place, isMarked }: Line, chain: readonly string[]): AsyncGenerator<Line> {
    const { conditions } = this;
    if (written.length > LIMITS.instructionLine)
      fault(place, `this line is over ${counted(LIMITS.instructionLine, "character")} long`);
    const [, word, operand] = DIRECTIVE.exec(written) ?? [];
    const directive = word?.toLowerCase();
    if (directive && conditions.heeds(directive)) {
      const [answered] = conditions.isActive ? await this.#answered(operand, `#${directive} `) : [operand];
      if (answered !== undefined || directive.startsWith("if")) conditions.obey(directive, answered ?? "0", place);
      return;
    }
    if (!conditions.isActive) return;
    const plain = conditions.replace(this.#style.hasRemarks ? withoutRemark(written) : written.trimEnd());
    const isSkipping = this.#style.isSkipping || this.#style.passesOver?.({ text: plain, place, isMarked });
    for (const text of isSkipping ? [plain] : await this.#answered(plain, this.#unfinished)) {
      if (text.trim())
        this.#unfinished = /\s:$/.test(text) && !this.#style.isLayout ? this.#unfinished + text.slice(0, -1) : "";
      if (!plain.trimStart().startsWith("@@"))
        yield* text.trim() ? [isMarked ? { text, place, isMarked } : { text, place }] : [];
      else if (!text.includes(OPEN) && !(isSkipping && text.includes("<")))
        yield* this.#include({ text, place }, chain);
      else yield { text: OPEN, place };
    }
    const { afterRepeats } = this.#style;
    if (afterRepeats && !isSkipping && plain.includes(">>~")) yield { text: afterRepeats, place };
  }

  #include({ text, place }: Line, chain: readonly string[]): AsyncGenerator<Line> {
    const [name = "", ...values] = wordsOf(text.trim().slice(2));
    const path = this.#desk.shelf.need(name, "file to include", [], place.path);
    if (chain.length > LIMITS.includeDepth) {
      // If every file of a ring counted as included, `check` would blame none of them.
      this.#desk.shelf.included.delete(chain[0]);
      fault(
        place,
        chain.includes(path)
          ? `${path} includes itself: ${[...chain.slice(chain.lastIndexOf(path)), path].join(" → ")}`
          : `includes are nested more than ${LIMITS.includeDepth} deep`,
      );
    }
    this.#desk.shelf.included.add(path);
    return this.read([...chain, path], values, place);
  }

  /** No line, if an optional parameter has no answer, and one for each answer to a parameter that repeats. */
  async #answered(text: string, begun: string): Promise<string[]> {
    const [{ logicals }, { capitals, quotesRemarks, isLayout = false, isJob }] = [this.#desk, this.#style];
    if (!text.includes("<")) return [text];
    const pattern = quotesRemarks ? PARAMETER : new RegExp(PARAMETER.source.replace(/\|"[^|]*$/, ""), "g");
    let [lines, from] = [[""], 0];
    for (const { 0: whole, 1: backslash, 2: optional, 3: tilde, 4: required, index } of text.matchAll(pattern)) {
      const isEscaped = backslash && logicals.hasOption("\\");
      const kind = required ? "required" : tilde ? "repeating" : "optional";
      const prompt = required ?? optional;
      const isPlain = isEscaped || backslash === undefined || this.#style.isParameter?.(prompt) === false;
      const answers = isPlain
        ? [whole.slice(isEscaped ? 1 : 0)]
        : await this.#parameters.answer(prompt, kind, logicals);
      lines = lines.flatMap((line) =>
        answers.map((answer) => {
          const before = line + text.slice(from, index) + (isPlain ? "" : backslash);
          if (isPlain) return before + answer;
          const value = this.#parameters.isGuarded(answer)
            ? (isJob ? asJobValue : asValue)(prompt, answer, begun + before, isLayout)
            : answer;
          return before + (capitals ? value.toUpperCase() : value);
        }),
      );
      from = index + whole.length;
    }
    return lines.map((line) => line + text.slice(from));
  }
}

export async function* preprocess(
  desk: Omit<Desk, "dictionary">,
  source: Source,
  style: Style = { hasRemarks: true },
): AsyncGenerator<Line> {
  const preprocessor = new Preprocessor(desk, source, style);
  yield* preprocessor.read([source.path], [], undefined, source.lines);
  preprocessor.conditions.end();
}

export async function linesIn(desk: Omit<Desk, "dictionary">, source: Source, style?: Style): Promise<Line[]> {
  const lines: Line[] = [];
  for await (const line of preprocess(desk, source, style)) lines.push(line);
  return lines;
}

export function joinContinued(lines: readonly Line[]): Line[] {
  const joined: Line[] = [];
  for (let at = 0; at < lines.length; ) {
    const line = lines[at++];
    const continued = new Continued(line.text);
    while (continued.goesOn && at < lines.length) continued.add(lines[at++].text);
    joined.push({ ...line, text: continued.text });
  }
  return joined;
}
