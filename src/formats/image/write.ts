// `generate image`: the schema of a base, as Dictionary/3000's DICTDBC writes it.

import {
  baseName,
  bytesOf,
  type ClassDeclaration,
  type Declarations,
  entryIn,
  type FileDeclaration,
  fieldItems,
  type Item,
  keyIn,
  looseKeyIn,
  type Member,
} from "../../dictionary/index.ts";
import { compareText, foldName, quote, refuse, suggest } from "../../values/index.ts";
import { bytesInUnit, LAST_CLASS, SET_WORDS } from "./schema.ts";

interface Asked {
  readonly name: string | undefined;
  readonly setSecurity?: boolean;
  /** By the class's number in the dictionary. */
  passwordOf(number: number): string | undefined;
  note(message: string): void;
}

interface DataSet extends Member {
  readonly name: string;
  readonly declared: FileDeclaration;
  readonly items: readonly Item[];
}

const LONGEST_NAME = 16;
const USUAL_BLOCKMAX = 512;

/** An alias is IMAGE's own spelling. */
function imageName({ name, alias }: { readonly name: string; readonly alias?: string }): string {
  const spelled = (alias ?? name.replaceAll("_", "-")).toUpperCase();
  const mend = `Give it an alias of at most ${LONGEST_NAME} characters that starts with a letter.`;
  return /^[A-Z][A-Z0-9+\-*/?'#%&@]{0,15}$/.test(spelled)
    ? spelled
    : refuse("bad-call", `IMAGE cannot have the name ${quote(spelled)}`, mend);
}

/** IMAGE has no digits without a sign, and ends each item on a word. */
function typeOf(item: Item): string {
  const { storage, count } = item;
  const code = { 9: "Z", E: "R", B: "X", S: "X" }[storage.code as string] ?? storage.code;
  const length = (storage.bytes + (bytesOf(item) % 2)) / bytesInUnit(code);
  return `${count > 1 ? count : ""}${code}${length}`;
}

function baseOf({ files = {} }: Declarations, name: string | undefined): string {
  const bases = Object.keys(files).filter((each) => files[each].kind === "base");
  const found = name === undefined ? bases.length === 1 && bases[0] : looseKeyIn(files, name);
  if (found && bases.includes(found)) return found;
  const mend =
    bases.length > 0
      ? (suggest(name ?? "", bases) ?? `Choose from ${bases.join(", ")}.`)
      : "Declare a file of kind base, with its sets as its children.";
  return refuse("bad-call", name === undefined ? "a schema is of one base" : `there is no base ${quote(name)}`, mend);
}

class Security {
  /** With the number that each has in the schema. */
  readonly classes: Map<ClassDeclaration, number>;
  readonly #sets: readonly DataSet[];

  constructor({ classes = {} }: Declarations, base: string, sets: readonly DataSet[]) {
    this.#sets = sets;
    const isConcerned = (each: ClassDeclaration): boolean =>
      each.base === undefined
        ? sets.some((set) => this.#onSet(each, set) || set.items.some((item) => this.#onItem(each, item).length > 0))
        : foldName(each.base) === foldName(base);
    const concerned = Object.values(classes)
      .filter(isConcerned)
      .sort((a, b) => (a.number ?? 1e4) - (b.number ?? 1e4));
    if (concerned.length > LAST_CLASS)
      refuse("bad-call", `${base} has ${concerned.length} classes, and IMAGE allows ${LAST_CLASS}`);
    const conform = concerned.every(({ number = 0 }) => number >= 1 && number <= LAST_CLASS);
    this.classes = new Map(concerned.map((each, at) => [each, conform ? (each.number as number) : at + 1]));
  }

  ofItem(item: Item): string {
    return this.#list((each) => {
      const said = this.#onItem(each, item);
      return said.includes("update") ? "write" : said.includes("read") ? "read" : said[0];
    });
  }

  /** With `fromItems`, a set that has no classes of its own takes those of its items. */
  ofSet(set: DataSet, fromItems: boolean): string {
    const own = this.#list((each) => this.#onSet(each, set));
    const isOpen =
      set.open && [...this.classes.keys()].every((each) => /read|update/.test(this.#onSet(each, set) ?? ""));
    if (own || !fromItems) return isOpen ? "" : own;
    return this.#list((each) => {
      const said = set.items.flatMap((item) => this.#onItem(each, item));
      return said.includes("update") ? "write" : said.includes("read") ? "read" : said[0];
    });
  }

  #onSet({ files, closed = [] }: ClassDeclaration, { name }: DataSet): string | undefined {
    return entryIn(files, name) ?? files?.["*"] ?? (closed.map(foldName).includes(foldName(name)) ? "none" : undefined);
  }

  #onItem({ fields }: ClassDeclaration, item: Item): string[] {
    const holders = this.#sets.filter(({ declared }) => keyIn(declared.fields, item.name));
    return ["*", ...holders.map(({ name }) => name)].flatMap((file) => entryIn(fields, `${file}.${item.name}`) ?? []);
  }

  /** Nothing, where no class says anything. */
  #list(accessOf: (each: ClassDeclaration) => string | undefined): string {
    const said = [...this.classes].map(([each, number]) => ({ access: accessOf(each), number }));
    const those = (pattern: RegExp): string =>
      said.flatMap(({ access = "", number }) => (pattern.test(access) ? number : [])).join(",");
    return said.some(({ access }) => access) ? ` (${those(/read|update/)}/${those(/write/)})` : "";
  }
}

function entryOf(set: DataSet, item: Item, sets: readonly DataSet[]): string {
  const {
    declared: { kind, key = [], primary_path: primary = "" },
  } = set;
  const { references, chain_sorted_by: order } = item.attributes;
  const leadsTo =
    (master: DataSet) =>
    ({ attributes }: Item): boolean =>
      foldName(attributes.references ?? "") === foldName(master.name);
  if (kind !== "detail") {
    if (key.length !== 1) refuse("bad-call", `the master ${set.name} needs a key of one field`);
    const paths = sets.flatMap((each) => (each.declared.kind === "detail" ? each.items : [])).filter(leadsTo(set));
    return imageName(item) + (foldName(key[0]) === foldName(item.name) ? ` (${paths.length})` : "");
  }
  if (references === undefined) return imageName(item);
  const master =
    sets.find((each) => leadsTo(each)(item)) ??
    refuse("bad-call", `${set.name} has a path to ${references}, which is not in its base`);
  const sort =
    order &&
    (set.items.find(({ name }) => foldName(name) === foldName(order)) ??
      refuse("bad-call", `the sort item ${order} is not in ${set.name}`));
  return `${imageName(item)} (${foldName(primary) === foldName(item.name) ? "!" : ""}${imageName(master)}${sort ? ` (${imageName(sort)})` : ""})`;
}

export function generateSchema(
  declarations: Declarations,
  { name, setSecurity = false, passwordOf, note }: Asked,
): string {
  const base = baseOf(declarations, name);
  // A master must come before the details that name it.
  const members = Object.entries(declarations.files?.[base].children ?? {}).map(([child, member]): DataSet => {
    const declared = entryIn(declarations.files, child) ?? {};
    const items = fieldItems(declarations, declared);
    return items.length > 0
      ? { ...member, name: child, declared, items }
      : refuse("bad-call", `${child} has no fields yet`);
  });
  const sets = [
    ...new Set(
      members.flatMap((set) => [
        ...members.filter(
          ({ name: master }) =>
            set.declared.kind === "detail" &&
            set.items.some(({ attributes }) => foldName(attributes.references ?? "") === foldName(master)),
        ),
        set,
      ]),
    ),
  ];
  const security = new Security(declarations, base, sets);
  const items = new Map<string, Item>();
  for (const item of sets.flatMap((set) => set.items)) {
    const [called, other] = [imageName(item), items.get(imageName(item))];
    if (other && typeOf(other) !== typeOf(item))
      refuse(
        "bad-call",
        `${called} is both ${typeOf(other)} and ${typeOf(item)}`,
        "A base has one type for each name. Give one of them an alias.",
      );
    items.set(called, item);
  }
  const passwords = [...security.classes].map(([{ number: own = 0 }, number]) => {
    const password = passwordOf(own);
    if (password === undefined)
      note(
        `The dictionary holds no passwords, so that of class ${number} is UNSET${number}. Change it, or set DICTUM_CLASS_${own}.`,
      );
    return `  ${`${number}`.padStart(2)} ${password ?? `UNSET${number}`};`;
  });
  let blockmax = USUAL_BLOCKMAX;
  const setLines = sets.flatMap((set) => {
    const { declared, capacity, blockmax: wanted = USUAL_BLOCKMAX } = set;
    const control = wanted === blockmax ? [] : [`$CONTROL BLOCKMAX=${wanted}`];
    blockmax = wanted;
    if (!capacity) note(`${set.name} has no capacity, which IMAGE needs.`);
    return [
      "",
      ...control,
      `NAME:     ${imageName(set)}, ${SET_WORDS[declared.kind as keyof typeof SET_WORDS]}${security.ofSet(set, setSecurity)};`,
      `ENTRY:    ${set.items.map((item) => entryOf(set, item, sets)).join(",\n          ")};`,
      `CAPACITY: ${capacity ?? 0};`,
    ];
  });
  const itemLines = [...items]
    .sort(([a], [b]) => compareText(a, b))
    .map(
      ([called, item]) =>
        `  ${`${called},`.padEnd(LONGEST_NAME + 2)}${typeOf(item)}${setSecurity ? "" : security.ofItem(item)};`,
    );
  const [whole, called] = [base.replace(/_BASE$/, "").toUpperCase(), baseName(base)];
  if (called !== whole) note(`IMAGE keeps only six characters of a base's name, so ${whole} is ${called}.`);
  const lines = [
    `BEGIN DATABASE ${called};`,
    "",
    "PASSWORDS:",
    ...passwords,
    "",
    "ITEMS:",
    ...itemLines,
    "",
    "SETS:",
    ...setLines,
    "",
    "END.",
  ];
  // A long list of classes goes on in the next line, since only 72 columns are read.
  return `${lines.map((line) => (line.includes("\n") ? line : line.replace(/(?=.{72}).{50,70},(?=\d)/g, "$&\n    "))).join("\n")}\n`;
}
