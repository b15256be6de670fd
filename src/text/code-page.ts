// Encodings as records of fixed layout need them: a byte at a time, and without waiting.

import { createRequire } from "node:module";
import { quote, refuse } from "../values/index.ts";
import { CONTROLS, PAGES } from "./ebcdic.ts";

export interface CodePage {
  readonly name: string;
  readonly isEbcdic: boolean;
  /** A character may take several bytes, and `characters` holds only those that take one. */
  readonly isUtf8: boolean;
  /** What each of the 256 bytes stands for: U+FFFD, if nothing. */
  readonly characters: string;
}

const BYTES = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
const ASCII = BYTES.toString("latin1", 0, 128);

export function ebcdicPage(name: string): CodePage | undefined {
  const [, number] = /^(?:cp|ibm|ebcdic|ccsid)?[-_ ]?(\d+)$/i.exec(/^ebcdic$/i.test(name) ? "37" : name) ?? [];
  const page = PAGES[Number(number)];
  return page ? { name, isEbcdic: true, isUtf8: false, characters: CONTROLS + page } : undefined;
}

function singleBytes(name: string): string | undefined {
  const iconv: typeof import("iconv-lite") = createRequire(import.meta.url)("iconv-lite");
  const characters = iconv.encodingExists(name) ? iconv.decode(BYTES, name) : "";
  return characters.length === BYTES.length && characters.startsWith(ASCII.slice(0, 92)) ? characters : undefined;
}

const PAGES_MET = new Map<string, CodePage>();

/** The same object each time, so that what is worked out from a page can be kept. */
export function codePage(name: string): CodePage {
  const page = PAGES_MET.get(name) ?? pageNamed(name);
  PAGES_MET.set(name, page);
  return page;
}

function pageNamed(name: string): CodePage {
  const isUtf8 = /^utf-?8$/i.test(name);
  const mend = "Use its usual name, such as cp037, cp1047, cp277, hp-roman8, windows-1252 or utf-8.";
  return (
    ebcdicPage(name) ?? {
      name,
      isEbcdic: false,
      isUtf8,
      characters:
        (isUtf8 ? ASCII.padEnd(BYTES.length, "\ufffd") : singleBytes(name)) ??
        refuse("bad-call", `there is no encoding ${quote(name)} for fixed records`, mend),
    }
  );
}
