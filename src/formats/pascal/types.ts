// Pascal's names, and its type for each element.

import {
  bytesOf,
  type Child,
  type Item,
  isDividedWhole,
  isReal,
  isSigned,
  layoutsOf,
  withGaps,
} from "../../dictionary/index.ts";

/** Those of Pascal/3000, and of Free Pascal. */
const RESERVED = new Set(
  `and array asm begin case const constructor destructor div do downto else end file for function goto if implementation
  in inherited inline interface label mod nil not object of operator or otherwise packed procedure program record repeat
  set shl shr string then to type unit until uses var while with xor`.split(/\s+/),
);

/** A field or a type with one of these names would hide the type from the fields after it. */
const PREDEFINED = new Set(["boolean", "char", "integer", "longreal", "maxint", "real"]);

export type Field = readonly [name: string, type: readonly string[]];

function arrayOf(length: number, type: string): string {
  return length === 1 ? type : `packed array[1..${length}] of ${type}`;
}

export function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

export function declared([name, type]: Field, sign: string, ending: string): string[] {
  const lines = type.length === 1 ? [`${name} ${sign} ${type[0]}`] : [`${name} ${sign}`, ...indent(type)];
  return [...lines.slice(0, -1), lines[lines.length - 1] + ending];
}

export function fieldList(fields: readonly Field[]): string[] {
  return indent(fields.flatMap((field, at) => declared(field, ":", at < fields.length - 1 ? ";" : "")));
}

export function recordOf(fields: readonly Field[]): string[] {
  return ["record", ...fieldList(fields), "end"];
}

export class Types {
  /** By name, each after those that it uses. */
  readonly declared = new Map<string, readonly string[]>();
  /** Those that others are declared by. */
  readonly referred = new Set<string>();
  readonly #note: (message: string) => void;

  constructor(note: (message: string) => void) {
    this.#note = note;
  }

  name(given: string): string {
    const plain = given.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
    const lettered = plain.replace(/^[^a-z]/, "d").replace(/[^a-z0-9_]/g, "_");
    const legal = RESERVED.has(lettered) || PREDEFINED.has(lettered) ? `${lettered}_reswd` : lettered;
    if (legal !== plain.replaceAll("-", "_")) this.#note(`Pascal cannot have the name ${given}, so it is ${legal}.`);
    return legal;
  }

  declare(item: Item): string {
    const name = this.name(item.name);
    if (!this.declared.has(name)) this.declared.set(name, this.#typeOf(item));
    return name;
  }

  /** `taken` are the names that the record has so far. A number stands for a gap of that length. */
  fields(parts: readonly (Item | Child | number)[], taken = new Set<string>()): Field[] {
    const free = (stem: string, first: string): string => {
      let name = first;
      for (let number = 1; taken.has(name); number++) name = stem + number;
      taken.add(name);
      return name;
    };
    return parts.map((part) => {
      if (typeof part === "number") return [free("dummy", "dummy0"), [arrayOf(part, "char")]];
      const name = this.name(part.alias ?? part.name);
      return [free(`${name}_`, name), this.#typeOf(part, "start" in part && part.start % 2 === 0)];
    });
  }

  #typeOf(item: Item, isOffWord = false): readonly string[] {
    const { reference, isDeclared, children } = item;
    const isReference = reference !== undefined && isDeclared;
    const count = isReference ? Math.ceil(item.count / reference.count) : isDividedWhole(item) ? 1 : item.count;
    const [first, ...rest] = isReference
      ? [this.#refer(reference)]
      : children.length > 0
        ? this.#parent(item)
        : [this.#simple(item, isOffWord)];
    return [count > 1 ? `array[1..${count}] of ${first}` : first, ...rest];
  }

  #refer(item: Item): string {
    const name = this.declare(item);
    this.referred.add(name);
    return name;
  }

  /** Children that do not just fill their parent are variants, beside one for all of its bytes. */
  #parent(item: Item): string[] {
    const bytes = isDividedWhole(item) ? bytesOf(item) : item.storage.bytes;
    const layouts = layoutsOf(item).map((layout) => withGaps(layout, bytes));
    if (layouts.length === 1 && layouts[0].every((part) => typeof part !== "number"))
      return recordOf(this.fields(layouts[0]));
    const taken = new Set(["buffer"]);
    const whole: Field[] = [["buffer", [arrayOf(bytes, "char")]]];
    const variants = [
      whole,
      ...layouts.map((parts) => this.fields(typeof parts.at(-1) === "number" ? parts.slice(0, -1) : parts, taken)),
    ];
    return [
      "record",
      "  case integer of",
      ...indent(indent(variants.flatMap((fields, at) => [`${at} : (`, ...fieldList(fields), ");"]))),
      "end",
    ];
  }

  #simple({ name, storage, isUnbounded }: Item, isOffWord: boolean): string {
    const { code, size, bytes } = storage;
    const signed = isSigned(storage);
    if (isUnbounded) this.#note(`${name} has no set length, so it is given ${bytes} bytes.`);
    if (code === "B") return "boolean";
    if (code === "S") return `string[${Math.min(size, 255)}]`;
    const zoned = `'${bytes === 1 ? "+" : "0"}'..'${signed ? "}" : "{"}'`;
    const character = { X: "char", U: "' '..'Z'", 9: "'0'..'9'", Z: zoned, P: "#0..#255" }[code as string];
    if (character) return arrayOf(bytes, character);
    const byLength: Record<number, string> = isReal(code)
      ? { 4: "real", 8: "longreal" }
      : code === "K"
        ? { 2: "set of 0..15" }
        : { 2: signed ? "-32768..32767" : "0..32767", 4: signed ? "integer" : "0..maxint" };
    if (byLength[bytes] && !isOffWord) return byLength[bytes];
    this.#note(
      `${name} ${isOffWord ? "does not start on a word" : `is ${code} of ${bytes} bytes, which Pascal/3000 lacks`}, so it is given as characters.`,
    );
    return arrayOf(bytes, "char");
  }
}
