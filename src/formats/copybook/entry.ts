// One data description entry: a level, a name and clauses.

import type { ItemDeclaration } from "../../dictionary/index.ts";
import { quote } from "../../values/index.ts";
import { fault, type Word } from "./words.ts";

export type Item = { -readonly [Name in keyof ItemDeclaration]: ItemDeclaration[Name] };

export interface Entry {
  readonly item: Item & { level: number };
  /** As it was spelled, if the entry has one of its own. */
  usage?: string;
  /** Those that are plain literals. A range is left out. */
  readonly values: string[];
}

const POINTER: Item = { usage: "native", picture: "9(9)", length: 4 };

/** `COMP` stands for `COMPUTATIONAL` too. */
export const USAGES: Readonly<Record<string, Item>> = {
  DISPLAY: {},
  NATIONAL: {},
  "UTF-8": {},
  "DISPLAY-1": { usage: "bytes" },
  COMP: { usage: "binary" },
  "COMP-0": { usage: "binary" },
  "COMP-4": { usage: "binary" },
  "COMP-X": { usage: "binary" },
  BINARY: { usage: "binary" },
  "COMP-5": { usage: "native" },
  "COMP-3": { usage: "packed" },
  "PACKED-DECIMAL": { usage: "packed" },
  "COMP-6": { usage: "signless" },
  "COMP-1": { usage: "float" },
  "FLOAT-SHORT": { usage: "float" },
  "COMP-2": { usage: "double" },
  "FLOAT-LONG": { usage: "double" },
  "BINARY-CHAR": { usage: "native", picture: "S99", length: 1 },
  "BINARY-SHORT": { usage: "native", picture: "S9(4)", length: 2 },
  "BINARY-LONG": { usage: "native", picture: "S9(9)", length: 4 },
  "BINARY-DOUBLE": { usage: "native", picture: "S9(18)", length: 8 },
  INDEX: POINTER,
  POINTER,
  "FUNCTION-POINTER": POINTER,
  "PROCEDURE-POINTER": { ...POINTER, length: 8 },
};

const CLAUSES =
  /^(PIC|PICTURE|USAGE|REDEFINES|RENAMES|OCCURS|SIGN|LEADING|TRAILING|SYNC|SYNCHRONI[SZ]ED|JUST|JUSTIFIED|BLANK|VALUES?|EXTERNAL|GLOBAL|IS|ASCENDING|DESCENDING|INDEXED|DEPENDING)$/;
const FIGURATIVE = /^(ZERO(E?S)?|SPACES?|(HIGH|LOW)-VALUES?|QUOTES?|NULLS?)$/;

function usageOf(word: string): string | undefined {
  const spelled = word.replace(/^COMPUTATIONAL/, "COMP");
  return Object.hasOwn(USAGES, spelled) ? spelled : undefined;
}

/** `constants` are those of level 78 so far. */
export function readEntry(words: readonly Word[], constants: ReadonlyMap<string, string>): Entry {
  const [first] = words;
  if (!/^(0?[1-9]|[1-4]\d|66|77|78|88)$/.test(first.text))
    fault(
      first.place,
      `an entry begins with ${quote(first.text)}, which is not a level`,
      "Begin it like 05 NAME, or a remark with * in column 7.",
    );
  const entry: Entry = { item: { level: Number(first.text) }, values: [] };
  const { item } = entry;
  let at = 1;
  const peek = (): string => words[at]?.text.toUpperCase() ?? "";
  const skip = (...optional: string[]): boolean => optional.filter((word) => peek() === word && ++at).length > 0;
  const next = (what: string): string => words[at++]?.text ?? fault(words[at - 2].place, `${what} is missing`);
  const isClause = (): boolean => CLAUSES.test(peek()) || usageOf(peek()) !== undefined;
  const count = (): number => {
    const written = next("the number of occurrences");
    const number = constants.get(written.toUpperCase()) ?? written;
    return /^\d{1,6}$/.test(number)
      ? Number(number)
      : fault(words[at - 1].place, `${quote(written)} is not a number of occurrences`);
  };
  const qualified = (): string => {
    const name = next("a name");
    while (skip("OF") || skip("IN")) at++;
    return name;
  };

  function readValues(): void {
    skip("IS", "ARE");
    for (
      let isRange = false;
      skip("ALL") ||
      FIGURATIVE.test(peek()) ||
      constants.has(peek()) ||
      /^([\w\\]?["']|[-+.,]?\d[\d.,]*$)/.test(peek());
    ) {
      // Where a full stop has been left out, the next entry's level would pass for a value.
      if (item.level !== 88 && entry.values.length > 0) return;
      const written = next("a value");
      const [, mark, literal] = /^(["'])(.*)\1$/s.exec(written) ?? [];
      const value =
        literal?.replaceAll(mark + mark, mark) ??
        (/^ZERO/i.test(written) ? "0" : /^[-+.,\d]/.test(written) ? written.replace(",", ".") : undefined);
      const isEnd = isRange;
      isRange = skip("THRU") || skip("THROUGH");
      if (value !== undefined && !isRange && !isEnd) entry.values.push(value);
    }
    if (skip("WHEN", "SET", "TO", "FALSE", "IS")) at++;
  }

  const clauses: Record<string, () => unknown> = {
    PIC() {
      skip("IS");
      item.picture = next("the picture").replace(/\(([A-Z][\w-]*)\)/gi, (all, name: string) =>
        constants.has(name.toUpperCase()) ? `(${constants.get(name.toUpperCase())})` : all,
      );
    },
    USAGE: () => skip("IS"),
    REDEFINES() {
      item.redefines = next("the name that it redefines");
    },
    RENAMES() {
      at = words.length;
    },
    OCCURS() {
      item.occurs = count();
      if (skip("TO")) item.occurs = count();
      if (item.occurs === 0) fault(words[at - 1].place, "it occurs no times");
      skip("TIMES");
    },
    DEPENDING() {
      skip("ON");
      item.depending_on = qualified();
    },
    ASCENDING() {
      skip("KEY", "IS", "BY");
      while (at < words.length && !isClause() && !/^\d+$/.test(peek())) at++;
    },
    SIGN: () => skip("IS"),
    LEADING() {
      const side = words[at - 1].text.toLowerCase() as "leading" | "trailing";
      item.sign = skip("SEPARATE", "CHARACTER") ? `${side} separate` : side;
    },
    SYNC() {
      item.sync = true;
      skip("LEFT", "RIGHT");
    },
    JUST() {
      item.justified = true;
      skip("RIGHT");
    },
    BLANK() {
      item.blank_when_zero = true;
      skip("WHEN", "ZERO", "ZEROS", "ZEROES");
    },
    VALUE: readValues,
    IS: () => undefined,
  };
  const synonyms: Record<string, string> = {
    PICTURE: "PIC",
    DESCENDING: "ASCENDING",
    INDEXED: "ASCENDING",
    TRAILING: "LEADING",
    SYNCHRONIZED: "SYNC",
    SYNCHRONISED: "SYNC",
    JUSTIFIED: "JUST",
    VALUES: "VALUE",
    EXTERNAL: "IS",
    GLOBAL: "IS",
  };

  // A name may be a word that later compilers reserve, as it is if a picture follows it.
  const isNamed =
    !isClause() ||
    (usageOf(peek()) && !/^(COMP|BINARY|PACKED|DISPLAY)/.test(peek()) && /^PIC/i.test(words[at + 1]?.text ?? ""));
  if (at < words.length && isNamed && !skip("FILLER")) item.name = next("a name");
  while (at < words.length) {
    const [word, { text, place }] = [peek(), words[at++]];
    if (usageOf(word)) {
      entry.usage = usageOf(word);
      const { picture } = USAGES[entry.usage as string];
      if (skip("UNSIGNED") && picture) item.picture = picture.replace("S", "");
      skip("SIGNED");
    } else if (CLAUSES.test(word)) clauses[synonyms[word] ?? word]();
    else {
      const mend = /^\d\d?$/.test(word)
        ? "End the entry before it with a full stop."
        : "Code stands in columns 8 to 72, unless every line is free of columns.";
      fault(place, `${quote(text)} is not a clause of ${item.name ?? "FILLER"}`, mend);
    }
  }
  return entry;
}
