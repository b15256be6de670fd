// How a file's records lie in bytes outside Dictum. Copybooks and `.tap` files are both read into this. Like the other
// declarations it is a stored format.

export const RECORD_FORMATS = ["fixed", "lines", "rdw", "blocked", "abutting", "spanned"] as const;
export const DESCRIPTORS = ["ibm", "big", "little", "little-first"] as const;
export const COMPILERS = ["ibm", "gnucobol", "microfocus"] as const;
export const USAGES = ["display", "packed", "signless", "binary", "native", "float", "double", "bytes"] as const;
export const SIGN_POSITIONS = ["leading", "trailing", "leading separate", "trailing separate"] as const;

export interface ItemDeclaration {
  /** An item holds those that follow it with higher levels. */
  readonly level?: number;
  /** Without one, it is filler. */
  readonly name?: string;
  /** The field that it fills, if that is not named after it. */
  readonly field?: string;
  readonly picture?: string;
  /** How the `$` of its picture is written in the data, if not as that. */
  readonly currency?: string;
  /** The comma is its picture's decimal mark, though the picture does not show it. */
  readonly decimal_comma?: boolean;
  readonly usage?: (typeof USAGES)[number];
  readonly sign?: (typeof SIGN_POSITIONS)[number];
  /** Its first byte in its group, counted from 1, if it does not follow the item before. */
  readonly start?: number;
  /** In bytes, where the picture does not tell. */
  readonly length?: number;
  readonly occurs?: number;
  readonly depending_on?: string;
  readonly redefines?: string;
  /** Of items that share their bytes, it is the one that is read. */
  readonly chosen?: boolean;
  readonly sync?: boolean;
  readonly justified?: boolean;
  readonly blank_when_zero?: boolean;
}

/** All that a copybook does not say of a file. */
export interface LayoutSettings {
  readonly encoding?: string;
  readonly record_format?: (typeof RECORD_FORMATS)[number];
  /** Of fixed records, if they are longer than their items. */
  readonly record_length?: number;
  /** Of fixed records that come in blocks with bytes to spare. */
  readonly block_size?: number;
  /** How the word before each record gives its length. */
  readonly descriptor?: (typeof DESCRIPTORS)[number];
  /** In hexadecimal. */
  readonly line_end?: string;
  /** Whether what follows a table of varying length stays where it is, or moves up. */
  readonly tables?: "padded" | "compact";
  /** It decides the sizes of binary items, and what `sync` does. */
  readonly compiler?: (typeof COMPILERS)[number];
  readonly byte_order?: "big" | "little";
  readonly floats?: "ibm" | "ieee";
  /** Outside EBCDIC, how a sign is written over a digit. Both are always read. */
  readonly signs?: "ascii" | "ebcdic";
  /** What a number is whose bytes are all blanks, all 00 or all FF. */
  readonly blanks?: "refused" | "missing";
}

/** Which records of a source with several types are this file's. */
export interface RecordType {
  /** What all the types are called together. */
  readonly source: string;
  readonly item: string;
  readonly is: readonly string[];
  /** The values of the other types, whose records are passed over. */
  readonly others?: readonly string[];
  /** The field that holds each record's number in the source. */
  readonly place?: string;
}

export interface LayoutDeclaration extends LayoutSettings {
  /** The record's name. */
  readonly record?: string;
  readonly type?: RecordType;
  /** The field that holds the bytes which writing the record again would change. */
  readonly kept?: string;
  readonly items: readonly ItemDeclaration[];
}
