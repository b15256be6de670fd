// What a dictionary says beside its records: groups, classes, and the categories, procedures and locations that
// document them. Like the rest of the declarations, this is a stored format.

import { foldName } from "../values/index.ts";

export const FILE_KINDS = [
  "base",
  "master",
  "automatic",
  "detail",
  "ksam",
  "sequential",
  "relative",
  "forms",
  "form",
] as const;

export type FileKind = (typeof FILE_KINDS)[number];

/** The files that a base and a forms file may hold. No other kind holds any. */
export const CHILD_KINDS: Partial<Record<FileKind, readonly FileKind[]>> = {
  base: ["master", "automatic", "detail"],
  forms: ["form"],
};

/** The group at the top of the menu, which is there without being declared. */
export const MENU = "$MENU";

/** Among an element's children, it starts another layout of the same bytes. */
export const REDEFINES = "$REDEFINES";

export interface Described {
  readonly label?: string;
  readonly help?: string;
  /** Who answers for it. */
  readonly responsibility?: string;
  readonly description?: string;
}

/** What is said of an entry as a part of another. */
export interface Member {
  /** What it is called there. */
  readonly alias?: string;
  readonly description?: string;
  /** In an element: its first byte, counted from 1. */
  readonly start?: number;
  /** In a base or a location: how many records there is room for. */
  readonly capacity?: number;
  /** In a base: the longest block, in words. */
  readonly blockmax?: number;
  /** In a base: its schema lists no classes, so all may read it. */
  readonly open?: boolean;
  /** In a group: the file that its values come from, and that file's base. */
  readonly file?: string;
  readonly base?: string;
  /** In a group: 1 is tried first to link files, then 2 and so on, then 0; -1 never. */
  readonly link?: number;
  /** In a group: it only links, and cannot be asked for. */
  readonly hidden?: boolean;
}

/** In the order in which they were added. */
export type Members = Readonly<Record<string, Member>>;

/** A category or a group. */
export interface GroupDeclaration extends Described {
  readonly type?: string;
  readonly children?: Members;
  readonly elements?: Members;
}

export interface ProcedureDeclaration extends GroupDeclaration {
  readonly language?: string;
}

export interface LocationDeclaration extends Described {
  readonly group?: string;
  readonly account?: string;
  readonly cpu?: string;
  readonly files?: Members;
  readonly procedures?: Members;
}

/** `update` may only change records; `write` may add and delete them too. */
export const FILE_ACCESS = ["read", "update", "write"] as const;
export const FIELD_ACCESS = ["none", "read", "update"] as const;
export type FileAccess = (typeof FILE_ACCESS)[number];
export type FieldAccess = (typeof FIELD_ACCESS)[number];

/** `*` stands for all: as a file, as either half of `FILE.FIELD`, and in any of the lists. */
export interface ClassDeclaration extends Described {
  readonly number?: number;
  readonly files?: Readonly<Record<string, FileAccess>>;
  /** By `FILE.FIELD`. They narrow what `files` gives, and the more exact name wins. */
  readonly fields?: Readonly<Record<string, FieldAccess>>;
  readonly groups?: readonly string[];
  readonly screens?: readonly string[];
  readonly reports?: readonly string[];
  readonly jobs?: readonly string[];
  /** A class of type `INFO` holds groups and other classes. */
  readonly type?: string;
  readonly children?: Members;
  /** The only base whose IMAGE schema lists it. */
  readonly base?: string;
  /** Files whose IMAGE class list is empty. They give nothing. */
  readonly closed?: readonly string[];
  /** Of the fields that it may update, those whose capability in `dbm` is M and not U. */
  readonly modifies?: readonly string[];
  /** Descriptions of its parts, by `files NAME`, `fields NAME` or `groups NAME`. */
  readonly notes?: Readonly<Record<string, string>>;
}

/** How a file was kept on the HP 3000, for COBOL's SELECT and FD. */
export interface Recording {
  readonly format?: "F" | "V" | "U" | "S";
  readonly least_size?: number;
  readonly most_size?: number;
  readonly block_unit?: "records" | "characters";
  readonly least_block?: number;
  readonly most_block?: number;
  readonly binary?: boolean;
  readonly ebcdic?: boolean;
  readonly carriage_control?: boolean;
  readonly device?: string;
  readonly device_class?: "DA" | "UR" | "UT";
}

const FEW = 16;
/** For the long maps among declarations. A name is never added to one: a change makes a new map. */
const KEYS_BY_FOLDED_NAME = new WeakMap<object, ReadonlyMap<string, string>>();

/** The name as it was declared, whatever the letter case. */
export function keyIn(declared: object | undefined, name: string): string | undefined {
  if (!declared) return undefined;
  if (Object.hasOwn(declared, name)) return name;
  const keys = KEYS_BY_FOLDED_NAME.get(declared) ?? Object.keys(declared);
  if (Array.isArray(keys) && keys.length <= FEW) return keys.find((key) => foldName(key) === foldName(name));
  const index = Array.isArray(keys) ? new Map(keys.reverse().map((key) => [foldName(key), key])) : keys;
  KEYS_BY_FOLDED_NAME.set(declared, index);
  const key = index.get(foldName(name));
  return key !== undefined && Object.hasOwn(declared, key) ? key : undefined;
}

export function entryIn<Entry>(declared: Readonly<Record<string, Entry>> | undefined, name: string): Entry | undefined {
  const key = keyIn(declared, name);
  return key === undefined ? undefined : declared?.[key];
}

/** The same, for names typed as COBOL and IMAGE spell them, with `-` for `_`. */
export function looseKeyIn(declared: object | undefined, name: string): string | undefined {
  const loose = (text: string): string => foldName(text).replaceAll("-", "_");
  return keyIn(declared, name) ?? Object.keys(declared ?? {}).find((key) => loose(key) === loose(name));
}
