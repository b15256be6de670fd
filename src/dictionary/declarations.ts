// The dictionary as its author wrote it, as plain JSON. Every reader of definitions produces this, the database stores
// it, and the browser receives it. Values stay text until their field's type is known, so `007` and `1.10` keep their
// spelling. This is a stored format: attributes are added to it, and never change their meaning.

import { addTo, type Place } from "../values/index.ts";
import type {
  ClassDeclaration,
  FileKind,
  GroupDeclaration,
  LocationDeclaration,
  Members,
  ProcedureDeclaration,
  Recording,
} from "./entities.ts";
import type { LayoutDeclaration } from "./layout.ts";
import type { ScreenDeclaration } from "./screen-declarations.ts";

import type { Sign } from "./storage.ts";
import type { FormDeclaration, OversightDeclaration, StudyDeclaration } from "./study-declarations.ts";

export interface Declarations {
  readonly title?: string;
  /** Whether jobs and procedures may run other programs. */
  readonly host_commands?: boolean;
  readonly codelists?: Readonly<Record<string, readonly CodeDeclaration[]>>;
  readonly elements?: Readonly<Record<string, FieldDeclaration>>;
  readonly files?: Readonly<Record<string, FileDeclaration>>;
  readonly groups?: Readonly<Record<string, GroupDeclaration>>;
  readonly classes?: Readonly<Record<string, ClassDeclaration>>;
  readonly categories?: Readonly<Record<string, GroupDeclaration>>;
  readonly procedures?: Readonly<Record<string, ProcedureDeclaration>>;
  readonly locations?: Readonly<Record<string, LocationDeclaration>>;
  readonly views?: Readonly<Record<string, ViewDeclaration>>;
  readonly forms?: Readonly<Record<string, FormDeclaration>>;
  readonly studies?: Readonly<Record<string, StudyDeclaration>>;
  readonly reports?: Readonly<Record<string, ReportDeclaration>>;
  readonly screens?: Readonly<Record<string, ScreenDeclaration>>;
  /** By the heading of each. */
  readonly menus?: Readonly<Record<string, readonly MenuItem[]>>;
}

export interface CodeDeclaration {
  readonly code: string;
  readonly label?: string;
}

/** The least and the most; either may be left open. */
export type Bounds = readonly [string | null, string | null];

export const DERIVATIONS = ["sum", "filled", "count", "average", "max", "min", "first", "last", "same"] as const;

/** How a summarizing sort works a field out from a run of records. */
export type Derivation = (typeof DERIVATIONS)[number];

/** What documents an element, and what programs outside Dictum need to know of it. */
export interface ElementDetails {
  readonly responsibility?: string;
  readonly description?: string;
  readonly heading?: string;
  readonly prompt?: string;
  /** `P(8,2,4)`. */
  readonly storage?: string;
  readonly sign?: Sign;
  /** One that screens cannot use. */
  readonly edit_mask?: string;
  readonly blank_when_zero?: boolean;
  readonly justified?: boolean;
  readonly synchronized?: boolean;
  /** The elements that lie within its bytes. */
  readonly children?: Members;
  /** Of a field: what programs outside Dictum call it. */
  readonly alias?: string;
  /** Of a field that refers to a file: the field that orders the records which share its value. */
  readonly chain_sorted_by?: string;
  /** Of a form's field. */
  readonly field_number?: number;
}

/** What an element or a field may say of itself. */
export interface Attributes extends ElementDetails {
  readonly type?: string;
  /** The element that supplies whatever is not said here. */
  readonly element?: string;
  readonly label?: string;
  readonly help?: string;
  readonly mask?: string;
  readonly required?: boolean;
  readonly range?: Bounds;
  readonly usual?: Bounds;
  readonly codes?: string | readonly CodeDeclaration[];
  readonly choices?: string | readonly CodeDeclaration[];
  readonly missing_codes?: string | readonly CodeDeclaration[];
  readonly partial?: boolean;
  readonly expected?: boolean;
  readonly shown_when?: string;
  readonly measured_in?: string;
  readonly identifying?: boolean;
  /** Labels for some values, which unlike codes refuse no others. */
  readonly value_labels?: string | readonly CodeDeclaration[];
  /** A second text for some of its codes, which the ADMINS languages call `U%FIELD`. */
  readonly code_actions?: string | readonly CodeDeclaration[];
  readonly keyed_once?: boolean;
  readonly references?: string;
  readonly default?: string | { readonly computed: string };
  readonly computed?: string;
  readonly repeats?: number;
  readonly subfields?: Readonly<Record<string, FieldDeclaration>>;
  /** Of a subfield: its first character in its parent, counted from 1. */
  readonly start?: number;
  readonly case_blind?: boolean;
  readonly never_missing?: boolean;
  readonly aliases?: readonly string[];
  readonly derive?: Derivation;
  readonly admins_type?: string;
  /** Only in the dictionary that a class is shown: it may not give this a value, ever or in a record that is there. */
  readonly fixed?: "always" | "once saved";
  readonly was?: string;
}

/** Text alone is an element's name or a type. */
export type FieldDeclaration = string | Attributes;

/** Stands for a field or an element whose fault a reader has reported, so that naming it is not a second fault. */
export const UNREADABLE: FieldDeclaration = Object.freeze({});

export interface IndexDeclaration {
  /** Each is a field's name, followed by `desc` if it runs backwards. */
  readonly fields: readonly string[];
  readonly duplicates?: boolean;
  readonly unique?: boolean;
  readonly number?: number;
}

export interface ReferenceDeclaration {
  readonly fields: readonly string[];
  readonly file: string;
}

export interface RuleDeclaration {
  readonly must: string;
  readonly message?: string;
  readonly level?: "error" | "warning";
  readonly field?: string;
}

export type Permit = "insert" | "update" | "delete";

export interface FileDeclaration extends OversightDeclaration {
  readonly kind?: FileKind;
  readonly responsibility?: string;
  readonly description?: string;
  /** Of a base or a forms file. */
  readonly children?: Members;
  /** Elements that are each another layout of the whole record. */
  readonly secondary?: Members;
  readonly primary_path?: string;
  readonly recording?: Recording;
  readonly label?: string;
  readonly help?: string;
  readonly key?: readonly string[];
  readonly duplicates?: boolean;
  readonly fields?: Readonly<Record<string, FieldDeclaration>>;
  readonly indexes?: Readonly<Record<string, readonly string[] | IndexDeclaration>>;
  readonly references?: readonly ReferenceDeclaration[];
  readonly rules?: readonly RuleDeclaration[];
  readonly caption?: readonly string[];
  readonly lines_of?: string;
  readonly hooks?: string;
  readonly layout?: LayoutDeclaration;
  /** Each is a field's name, followed by `desc` if it runs backwards, and then `/4` if only so many bytes count. */
  readonly sorted_by?: readonly string[];
  readonly admins_type?: string;
  readonly admins_select?: string;
  /** A job made it, and the folder does not declare it. */
  readonly work_file?: boolean;
  /** Only in the dictionary that a class is shown: what it may do to records. */
  readonly permits?: readonly Permit[];
  /** It can have queries and signatures, though it is in no study. */
  readonly reviewed?: boolean;
  /** Dictum declares it, and alone writes it. */
  readonly kept?: boolean;
  readonly was?: string;
}

export const MENU_KINDS = ["file", "screen", "report", "job"] as const;

/** It names one of these. */
export type MenuItem = { readonly [Kind in (typeof MENU_KINDS)[number] | "label"]?: string };

export interface ViewDeclaration {
  readonly label?: string;
  readonly help?: string;
  readonly from: string;
  /** Each is `FIELD` or `FILE.FIELD`, with any `as NAME`; or `*`, for all of the first file's. */
  readonly fields?: readonly string[];
  readonly where?: string;
}

export interface ColumnDeclaration {
  /** `EXPRESSION [as NAME]`. */
  readonly value: string;
  readonly label?: string;
  readonly mask?: string;
}

export interface QueryDeclaration {
  /** The file or view whose records are all kept. By default, the one that the columns lead to most directly. */
  readonly from?: string;
  /** Each is `EXPRESSION [as NAME]`, or `*` for every field. */
  readonly columns: readonly (string | ColumnDeclaration)[];
  readonly where?: string;
  /** Its values become columns. */
  readonly across?: string;
  /** The columns at whose changes there are headings and subtotals, outermost first. */
  readonly subtotal?: readonly string[];
  /** Where there are no aggregates: the columns that are added up. */
  readonly total?: readonly string[];
  /** Each is a heading or an expression, followed by `:desc` if it runs backwards. */
  readonly sort?: readonly string[];
  readonly limit?: number;
}

export interface ReportDeclaration extends QueryDeclaration {
  readonly title?: string;
  readonly help?: string;
  /** Its expressions name them with a colon: `:first`. */
  readonly params?: Readonly<Record<string, FieldDeclaration>>;
}

/** The way down through the declarations: `["files", "invoice", "fields", "amount", "range"]`. */
export type Path = readonly (string | number)[];

const GONE = -1;

/** Where each item of a list is, once some have been taken out. */
function positionsWithout(removed: readonly number[]): (at: number) => number {
  const [gone, last] = [new Set(removed), removed.reduce((a, b) => Math.max(a, b))];
  let next = 0;
  const positions = Array.from({ length: last + 1 }, (_, at) => (gone.has(at) ? GONE : next++));
  return (at) => positions[at] ?? at - gone.size;
}

/** Where each declaration was written. It is kept apart, so that moving a line does not change the dictionary. */
export class Places {
  readonly #places = new Map<string, Place>();

  set(path: Path, place: Place): void {
    this.#places.set(path.join("\0"), place);
  }

  /** Items have been taken out of lists: those after them move up. */
  removeItems(paths: readonly Path[]): void {
    const removed = new Map<string, number[]>();
    for (const path of paths) addTo(removed, path.slice(0, -1).join("\0"), Number(path.at(-1)));
    const moves = new Map([...removed].map(([list, items]) => [list, positionsWithout(items)]));
    const all = [...this.#places];
    this.#places.clear();
    for (const [key, place] of all) {
      const steps = key.split("\0");
      const now = steps.map((step, at) => moves.get(steps.slice(0, at).join("\0"))?.(Number(step)) ?? step);
      if (!now.includes(GONE)) this.set(now, place);
    }
  }

  /** Takes the other's places for the paths that have none yet. */
  fillFrom(other: Places): void {
    for (const [path, place] of other.#places) if (!this.#places.has(path)) this.#places.set(path, place);
  }

  /** The place of the path, or of the nearest thing around it that has one. */
  get(path: Path): Place | undefined {
    return this.#places.get(path.join("\0")) ?? (path.length > 0 ? this.get(path.slice(0, -1)) : undefined);
  }
}
