// One YAML file as plain data, with the line of everything in it.
import {
  Composer,
  type CST,
  type Document,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  type Node,
  type Pair,
  Parser,
  visit,
  type YAMLMap,
} from "yaml";
import { type Path, Places } from "../../dictionary/index.ts";
import { counted, DictumError, LIMITS, type Place, type Problem, quote } from "../../values/index.ts";

export interface DictionarySource {
  /** As messages should show it. */
  readonly path: string;
  readonly text: string;
}

export type Plain = string | null | Plain[] | { [name: string]: Plain };

export interface PlainDocument {
  /** Nothing, if the YAML cannot be read. */
  readonly data: Plain | undefined;
  readonly places: Places;
  readonly problems: Problem[];
}

const SYNTAX_MEND = "Check the indentation, and put text in double quotes if it holds : # [ ] { } or a comma.";
const TOO_DEEP = `this is nested more than ${LIMITS.yamlDepth} deep`;
/** YAML takes it for a letter, so in an indent or after a name it changes what the line means. */
const PASTED_SPACE = /^ *(?:- +|-|(?:- +)?\w+:)?\u00a0/m;
const NO_BREAK = [
  "this line has a no-break space, as text that is copied from a web page may",
  "Type its spaces again.",
] as const;
const BEGINS_VALUE = /^[-:,]$/;

/** The attributes that list an entry's members, by names that could be any. */
export const MEMBERS = ["children", "elements", "secondary", "files", "procedures"];

export function isCodelist(path: Path): boolean {
  const isAttribute = path.length > 2 && !["fields", "subfields", "indexes", ...MEMBERS].includes(`${path.at(-2)}`);
  return (
    (path.length === 2 && path[0] === "codelists") ||
    (path[2] === "cards" && path.at(-1) === "decode" && !["columns", "common"].includes(`${path.at(-2)}`)) ||
    (["codes", "choices", "missing_codes", "value_labels", "code_actions"].includes(`${path.at(-1)}`) &&
      isAttribute &&
      path[0] !== "studies")
  );
}

function hasOpenBracket(text: string): boolean {
  return text.split("(").length > text.split(")").length;
}

function fail(place: Place | undefined, message: string, mend?: string): never {
  throw new DictumError({ code: "bad-dictionary", place, message, mend });
}

/** The parser holds many times the text and calls itself for each level, so it is watched as it goes. */
function* tokensIn(path: string, source: string, lineCounter: LineCounter): Generator<CST.Token> {
  const parser = new Parser(lineCounter.addNewLine);
  const here = (): Place => ({ path, line: lineCounter.lineStarts.length });
  let values = 0;
  lineCounter.addNewLine(0);
  for (const lexeme of new Lexer().lex(source)) {
    yield* parser.next(lexeme);
    // Beneath the levels is the document, and above them a scalar.
    if (parser.stack.length > LIMITS.yamlDepth + 2) fail(here(), TOO_DEEP);
    if (BEGINS_VALUE.test(lexeme) && ++values > LIMITS.yamlValues)
      fail(here(), `this has over ${counted(LIMITS.yamlValues, "value")}`, "Load a long list of codes into a file.");
  }
  yield* parser.end();
}

/** In one pass, where asking each alias would search the whole document for it. */
function targetsOfAliases(document: Document): Map<Node, Node | undefined> {
  const [anchors, targets] = [new Map<string, Node>(), new Map<Node, Node | undefined>()];
  visit(document, {
    Node(_key, node) {
      if (isAlias(node)) targets.set(node, anchors.get(node.source));
      else if (node.anchor) anchors.set(node.anchor, node);
    },
  });
  return targets;
}

function documentIn({ path: file, text }: DictionarySource): PlainDocument {
  const lineCounter = new LineCounter();
  const source = text.replace(/\r\n?/g, "\n");
  // The failsafe schema leaves every scalar as text, so that `007`, `1.10` and `no` keep their spelling.
  const composer = new Composer({ schema: "failsafe", uniqueKeys: false });
  const [document, second] = composer.compose(tokensIn(file, source, lineCounter), true, source.length);
  const placeAt = (offset = 0): Place => ({ path: file, line: lineCounter.linePos(offset).line });
  // One slip in YAML throws off all that follows it, so only the first is worth showing.
  const [slip] = document.errors;
  const pasted = slip && PASTED_SPACE.exec(source);
  if (pasted) fail(placeAt(pasted.index), ...NO_BREAK);
  if (slip) fail(placeAt(slip.pos[0]), `this is not YAML: ${slip.message}`, SYNTAX_MEND);
  if (second) fail(placeAt(second.range[0]), "a second document begins here", "Take out the ---.");
  const [places, targets] = [new Places(), targetsOfAliases(document)];
  const problems: Problem[] = [];
  const report = (place: Place, message: string, mend?: string): null => {
    problems.push({ code: "bad-dictionary", place, message, mend });
    return null;
  };
  let nodes = 0;

  /** In braces YAML parts `decimal(11,2)` at its comma, and makes `2)` a key. This puts such values together again. */
  function entriesOf(map: YAMLMap): { key: Node; value: unknown }[] {
    const pairs = map.items.toReversed() as Pair<Node, Node | null>[];
    const entries: { key: Node; value: unknown }[] = [];
    for (let pair = pairs.pop(); pair; pair = pairs.pop()) {
      const { key, value } = pair;
      if (map.flow && isScalar(value) && value.type === "PLAIN") {
        while (hasOpenBracket(`${value.value}`) && pairs.at(-1)?.value === null) {
          value.value = source.slice(value.range?.[0], pairs.pop()?.key.range?.[1]);
        }
      }
      entries.push({ key, value });
    }
    return entries;
  }

  function mapOf(map: YAMLMap, path: Path): Plain {
    const entries = new Map<string, Plain>();
    for (const { key, value } of entriesOf(map)) {
      const place = placeAt(key?.range?.[0]);
      const name = isScalar(key) ? `${key.value}` : undefined;
      if (name?.startsWith("\u00a0") && !isCodelist(path)) fail(place, ...NO_BREAK);
      if (name === undefined || name === "__proto__") report(place, "this cannot be a name", SYNTAX_MEND);
      else if (entries.has(name)) report(place, `${quote(name)} is there twice`, "Take one out, or rename it.");
      else {
        places.set([...path, name], place);
        entries.set(name, plain(value, [...path, name]));
      }
    }
    return isCodelist(path) ? [...entries].map(([code, label]) => ({ code, label })) : Object.fromEntries(entries);
  }

  function plain(node: unknown, path: Path): Plain {
    if (++nodes > LIMITS.yamlValues)
      fail(
        placeAt(),
        `with its aliases, this has over ${counted(LIMITS.yamlValues, "value")}`,
        "Use elements instead.",
      );
    if (path.length > LIMITS.yamlDepth) fail(places.get(path), TOO_DEEP, "An alias may be inside its own anchor.");
    if (isAlias(node)) {
      const target = targets.get(node);
      return target
        ? plain(target, path)
        : report(placeAt(node.range?.[0]), `*${node.source} has no anchor`, SYNTAX_MEND);
    }
    if (isMap(node)) return mapOf(node, path);
    if (isSeq(node)) {
      return node.items.map((item, at) => {
        places.set([...path, at], placeAt((item as Node).range?.[0]));
        return plain(item, [...path, at]);
      });
    }
    if (!isScalar(node)) return null;
    return node.type === "PLAIN" && ["", "~", "null"].includes(`${node.value}`) ? null : `${node.value}`;
  }

  places.set([], placeAt());
  return { data: plain(document.contents, []), places, problems };
}

export function readDocument(source: DictionarySource): PlainDocument {
  try {
    return documentIn(source);
  } catch (error) {
    if (!(error instanceof DictumError)) throw error;
    return { data: undefined, places: new Places(), problems: [...error.problems] };
  }
}
