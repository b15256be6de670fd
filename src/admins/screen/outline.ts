// A `.trs` file cut into its screens, and each of those into its statements, layouts and branches.

import { quote } from "../../values/index.ts";
import { type Desk, fault } from "../desk.ts";
import { Continued } from "../source/continued.ts";
import { type Line, linesIn, type Source, withoutRemark } from "../source/preprocess.ts";

export interface Statement extends Line {
  /** Its first word, in capitals. */
  readonly keyword: string;
  /** All that follows that. */
  readonly rest: string;
  /** The lines that belong to it: a paragraph's, a check's message, or what is indented under a field. */
  readonly body: readonly Line[];
}

export interface PaneOutline {
  /** The screen's header, or the SUBSCREEN line. */
  readonly head: Line;
  readonly statements: readonly Statement[];
  readonly screen: Line;
  readonly layout: readonly Line[];
}

export interface Outline {
  readonly name: string;
  readonly panes: readonly PaneOutline[];
  readonly branches: readonly Line[];
}

const PARAGRAPH = /^(LINK(GT|GE|LT|LE)?|APPEND|INDEX|STRUCTURE)$/;
const BUTTON = /^(PUSHBUTTON|CHECKBUTTON|LABELBUTTON|B[PCL])$/;
const SETTING = /^\s*(\w+\s*=|(VALUE|DROPDOWN)\s|HORIZONTAL\s*$)/i;
const END = /^\s*END\s*(["!].*)?$/i;
const LAYOUT = /^\s*SCREEN(\s|$)/i;
const BRANCHES = /^\s*BRANCHES(\s+[\d!"].*)?\s*$|^BRANCHES\s/i;
const SUBSCREEN = /^SUBSCREEN\s/i;

/** Without the remark in double quotes that may end a line of names. */
export function bare(text: string): string {
  return text.replace(/\s+"[^"]*"?\s*$/, "").trim();
}

export function statementOf(line: Line, body: readonly Line[] = []): Statement {
  const [, keyword, rest] = /^\s*(\S*)\s*(.*)$/s.exec(line.text) as string[];
  return { ...line, keyword: keyword.toUpperCase(), rest, body };
}

class Cutter {
  readonly #lines: readonly Line[];
  #at = 0;

  constructor(lines: readonly Line[]) {
    this.#lines = lines;
  }

  /** The next line that is more than a remark. */
  get #next(): string | undefined {
    while (this.#lines[this.#at] && withoutRemark(this.#lines[this.#at].text).trim() === "") this.#at++;
    return this.#lines[this.#at]?.text;
  }

  screens(): Outline[] {
    const outlines: Outline[] = [];
    while (this.#next !== undefined) {
      const head = this.#take();
      const panes = [this.#pane(head)];
      while (SUBSCREEN.test(this.#next ?? "")) panes.push(this.#pane(this.#take()));
      if (BRANCHES.test(this.#next ?? "")) this.#at++;
      const name = statementOf(head).keyword;
      outlines.push({ name, panes, branches: this.#upToEnd(head, `the screen ${name}`) });
    }
    return outlines;
  }

  #take(): Line {
    const { place, text: whole } = this.#lines[this.#at++];
    // In what a message displays, an exclamation mark is only that.
    const continued = new Continued(/^\s+DISPLAY\s.*\S!/i.test(whole) ? whole : withoutRemark(whole));
    while (continued.goesOn && this.#next !== undefined) continued.add(withoutRemark(this.#lines[this.#at++].text));
    return { text: continued.text, place };
  }

  #takeWhile(holds: (text: string, count: number) => boolean): Line[] {
    const lines: Line[] = [];
    while (this.#next !== undefined && holds(this.#next, lines.length)) lines.push(this.#take());
    return lines;
  }

  #upToEnd({ place }: Line, what: string): Line[] {
    const lines = this.#takeWhile((text) => !END.test(text) && !/^SCREEN[\s\d]*$/i.test(text));
    if (!END.test(this.#next ?? "")) fault(place, `${what} has no END`);
    this.#at++;
    return lines;
  }

  #pane(head: Line): PaneOutline {
    const statements: Statement[] = [];
    while (!LAYOUT.test(this.#next ?? "")) {
      if (this.#next === undefined || END.test(this.#next))
        fault(
          head.place,
          `${quote(head.text.trim())} is not followed by a layout`,
          "A line with the word SCREEN begins one.",
        );
      statements.push(this.#statement());
    }
    const [screen, start] = [this.#take(), this.#at];
    while (
      this.#lines[this.#at] &&
      ![END, BRANCHES, SUBSCREEN].some((pattern) => pattern.test(this.#lines[this.#at].text))
    )
      this.#at++;
    return { head, statements, screen, layout: this.#lines.slice(start, this.#at) };
  }

  #statement(): Statement {
    const line = this.#take();
    const { keyword } = statementOf(line);
    if (PARAGRAPH.test(keyword)) return statementOf(line, this.#upToEnd(line, `this ${keyword} paragraph`));
    if (/^(C|CLF|M)$/.test(keyword))
      return statementOf(
        line,
        this.#takeWhile((text, count) => count === 0 && !/^\s*SCREEN[\s\d]*$/i.test(text)),
      );
    const isOpen = /^(BAR|MENU)$/.test(keyword) || (keyword !== "V" && /\s%[a-z]/i.test(line.text));
    const belongs = (text: string, count: number): boolean =>
      !LAYOUT.test(text) &&
      (/^\s*%/.test(text) ||
        ((isOpen || BUTTON.test(keyword)) && SETTING.test(text)) ||
        ((isOpen || count > 0) && /^\s/.test(text)));
    return statementOf(line, this.#takeWhile(belongs));
  }
}

/** Angle brackets are ordinary text in a screen, unless they hold a logical name or OPTION has `p`. */
export async function outlinesIn(desk: Omit<Desk, "dictionary">, source: Source): Promise<Outline[]> {
  const isParameter = (prompt: string): boolean =>
    /^L[_$]/i.test(prompt) || (desk.logicals.hasOption("p") && !/^[LWJ]%/i.test(prompt));
  return new Cutter(await linesIn(desk, source, { hasRemarks: false, isParameter })).screens();
}
