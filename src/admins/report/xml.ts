// The XML form of a report: a `record` for each record, within a `summary_1` for each run of the first total, and so on.

import type { Drawing, Figure, XmlDocument, XmlElement, XmlGroup } from "../../reports/index.ts";
import { quote, refuse } from "../../values/index.ts";
import { fault } from "../desk.ts";
import type { Parameters } from "../source/parameters.ts";
import { wordsOf } from "../source/preprocess.ts";
import type { Draft, Paragraph } from "./draft.ts";
import type { Statement } from "./outline.ts";
import { type Entry, figureOf, type Scope } from "./scope.ts";
import type { Sections } from "./sections.ts";

/** `AMOUNT/MAX(desc="Largest" color?=red)`. */
interface Item {
  readonly name: string;
  readonly attributes: string;
}

const ITEM = /\s*([^\s()"]+)(?:\(((?:"[^"]*"|[^"()])*)\))?(?=\s|$)|(\S.*)/gs;
const ATTRIBUTE = /\s*([a-z_][\w.-]*)(?:(\??)=(?:"([^"]*)"|([^\s"]+)))?(?=\s|$)|(\S.*)/gis;
const DIGITS = "zero one two three four five six seven eight nine".split(" ");

export function itemsIn({ rest, place }: Statement): Item[] {
  return Array.from(rest.matchAll(ITEM), ([, name, attributes = "", stranger]) =>
    stranger || name.startsWith("=")
      ? fault(
          place,
          `cannot read ${quote((stranger ?? name).trim())}`,
          'Write it like AMOUNT(desc="Amount due" aln=R).',
        )
      : { name, attributes },
  );
}

/** A field's name as it was written, with what XML does not allow spelled out. */
function tagOf(name: string): string {
  return name
    .toLowerCase()
    .replace(/\.$/, "")
    .replace(/^\d/, (digit) => `${DIGITS[Number(digit)]}_`)
    .replaceAll("#", "no_")
    .replace(/[^a-z\d_\u00e0-\u00f6\u00f8-\u02ff]/g, "_");
}

class Reader {
  /** By tag: its attributes, with the values that they have unless a record gives others. */
  readonly attributes: Record<string, Record<string, string>> = Object.create(null);
  readonly #draft: Draft;

  constructor(draft: Draft) {
    this.#draft = draft;
  }

  record(statement: Statement): XmlGroup {
    const { record } = this.#draft;
    this.#draft.place = statement.place;
    const elements = itemsIn(statement).map(({ name, attributes }) => {
      const { entry } = record.designated(name, { prefersWhole: true }) ?? record.refuse(name);
      return this.#element(record, tagOf(name), entry, attributes);
    });
    if (elements.length === 0) fault(statement.place, "this XML line names no field");
    return { kind: "xml", tag: "record", elements, isOpen: false };
  }

  summary({ total, scope, listed, summary, place }: Paragraph, number: number): XmlGroup {
    const [tag, [control, ...items]] = [`summary_${number}`, itemsIn(summary as Statement)];
    this.#draft.place = place;
    if (total.at.kind === "count" || total.at.kind === "page" || items.length !== listed.length)
      fault(place, "an XMLTOTAL breaks on a field or at EOF, and has no RECODE");
    const elementOf = ({ name, attributes }: Item, entry: Entry): XmlElement =>
      this.#element(scope, `${tagOf(name)}${name.includes("/") ? "" : "_total"}_${number}`, entry, attributes);
    const elements = items.map((item, at) => elementOf(item, listed[at].entry));
    if (total.at.kind === "change") elements.unshift(elementOf(control, scope.named(control.name)));
    else if (this.#declare(scope, tag, control.attributes).length > 0)
      fault(place, "EOF has no element of its own, so its attributes cannot come from fields");
    return { kind: "xml", tag, elements, isOpen: true };
  }

  #element(scope: Scope, tag: string, entry: Entry, written: string): XmlElement {
    return { tag, figure: this.#figure(entry), attributes: this.#declare(scope, tag, written, entry) };
  }

  #figure(entry: Entry): Figure {
    this.#draft.use(entry.variable);
    return figureOf(entry);
  }

  /** Gives those that come from fields. The word `text` asks for what every text has here, which is all of its lines. */
  #declare(scope: Scope, tag: string, written: string, entry?: Entry): XmlElement["attributes"] {
    const fromFields = new Map<string, Figure>();
    this.attributes[tag] ??= Object.create(null);
    for (const [, name, isField, quoted, bare, stranger] of written.matchAll(ATTRIBUTE)) {
      const label = /^desc$/i.test(name) ? (entry?.variable.field?.label ?? entry?.name) : undefined;
      const value = quoted ?? bare ?? label;
      if (value === undefined && !/^text$/i.test(name))
        fault(
          undefined,
          `cannot read the attribute ${quote(stranger ?? name)}`,
          'Write it like desc="Due", or color?=red.',
        );
      if (value !== undefined) this.attributes[tag][name] ??= value;
      if (isField) fromFields.set(name, this.#figure(scope.named(name)));
    }
    return Array.from(fromFields, ([name, figure]) => ({ name, figure }));
  }
}

/** The stylesheet that the report names, or else the one that L$XSL_STYLESHEET does. */
export async function stylesheetOf(
  { desk }: Draft,
  settings: readonly Statement[],
  parameters: Parameters,
): Promise<string | undefined> {
  const own = settings.findLast(({ keyword }) => keyword === "XMLSTYLESHEET");
  if (own) return own.rest.replace(/^"(.*)"$/s, "$1") || undefined;
  const [answer] = await parameters.answer("L$XSL_STYLESHEET", "optional", desk.logicals, "Stylesheet");
  if (answer && parameters.isGuarded(answer)) refuse("forbidden", "only the command line can name a stylesheet");
  return answer;
}

/** Gives each total its opening tag and its summary. */
export function asXml(draft: Draft, settings: readonly Statement[], stylesheet: string | undefined): Sections {
  const reader = new Reader(draft);
  const detail = draft.detail && reader.record(draft.detail);
  for (const [at, paragraph] of draft.paragraphs.entries()) {
    const summary = reader.summary(paragraph, at + 1);
    const text = `<${summary.tag}>`;
    const preview: Drawing = {
      kind: "drawing",
      pieces: [{ kind: "text", text, row: 0, column: 0 }],
      height: 1,
      pinned: [],
    };
    Object.assign(paragraph.total, { preview, summary });
  }
  const options = settings.flatMap(({ keyword, rest, place }) => {
    const unknown = keyword === "XMLOPTIONS" && wordsOf(rest).find((word) => !/^NOCOMMA$/i.test(word));
    if (unknown) fault(place, `XMLOPTIONS takes NOCOMMA, not ${quote(unknown)}`);
    return keyword === "XMLOPTIONS" ? wordsOf(rest) : [];
  });
  if (options.length > 0) draft.options[","] = true;
  Object.assign(draft.paper, { length: 0, isSingleSpaced: true });
  const xml: XmlDocument = { stylesheet, attributes: reader.attributes };
  return { heading: undefined, detail, separator: undefined, xml };
}
