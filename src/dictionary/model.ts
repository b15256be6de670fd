// The dictionary with every name resolved: what all the rooms below work from.

import type { Expression } from "../expression/index.ts";
import type { FieldType, Identity, Mask, Named, Place, Present, Value } from "../values/index.ts";
import type { Attributes, Declarations, Derivation, Permit } from "./declarations.ts";
import type { FileKind } from "./entities.ts";
import type { LayoutDeclaration } from "./layout.ts";
import type { Link } from "./links.ts";
import type { Form, Study } from "./study-model.ts";

export interface Dictionary {
  readonly title: string | undefined;
  readonly files: Named<FileDefinition>;
  readonly views: Named<FileDefinition>;
  readonly forms: Named<Form>;
  readonly studies: Named<Study>;
  /** Every element, file, field and other entry, with all that uses it. */
  readonly entries: readonly Entry[];
  readonly declarations: Declarations;
}

export interface FileDefinition {
  readonly name: string;
  readonly label: string;
  readonly help: string | undefined;
  readonly kind?: FileKind;
  /** One for each stored value: subfields and the values of a repeating field are among them. */
  readonly fields: readonly Field[];
  readonly fieldsByName: Named<Field>;
  readonly key: Index | undefined;
  /** The other indexes. */
  readonly indexes: Named<Index>;
  readonly references: readonly Reference[];
  /** The references, in any file, that lead to this one. */
  readonly referrers: readonly Reference[];
  /** If this file holds the lines of another: the reference to their header, whose version covers them. */
  readonly header: Reference | undefined;
  readonly rules: readonly Rule[];
  /** The computed fields, each after those that it reads. */
  readonly computedInOrder: readonly Field[];
  /** The fields that tell a person which record this is, beside its key. */
  readonly caption: readonly Field[];
  /** The path of its module of hooks, from the application's folder. */
  readonly hooks: string | undefined;
  /** How its records lie in bytes outside Dictum. */
  readonly layout?: LayoutDeclaration;
  /** How `sort` orders the records that share a key. */
  readonly sortedBy: readonly SortPart[];
  /** The ending of its name in the ADMINS languages: `MAS`. */
  readonly adminsType: string | undefined;
  /** Which records `move` and `sort` put in it, in the ADMINS language, which only that room reads. */
  readonly adminsSelect: string | undefined;
  /** What may be done to its records, if not everything. */
  readonly permits?: readonly Permit[];
  readonly doubleEntry?: "as_typed" | "afterwards";
  /** A correction to it must say why. */
  readonly needsReason?: boolean;
  /** It is in a study. */
  readonly isUnit?: boolean;
  /** It holds queries, second keyings or signatures. */
  readonly isKept?: boolean;
  /** If it is a view, which has no records of its own. */
  readonly view?: ViewDefinition;
  readonly was: string | undefined;
  readonly place: Place | undefined;
}

export interface ViewDefinition {
  readonly main: FileDefinition;
  /** Where each of its fields comes from, and after them, each that only its `where` reads. */
  readonly sources: readonly { readonly path: readonly Link[]; readonly field: Field }[];
  readonly where: Expression | undefined;
}

export interface Field {
  readonly name: string;
  /** Its position in a record's values. */
  readonly slot: number;
  readonly type: FieldType;
  readonly label: string;
  readonly help: string | undefined;
  /** The element that it is declared by. */
  readonly element?: string;
  /** What heads its column in a report, if not its label. */
  readonly heading?: string;
  readonly mask: Mask | undefined;
  readonly required: boolean;
  readonly range: Range | undefined;
  readonly usual: Range | undefined;
  readonly codes: Codes | undefined;
  /** What some of its values are shown as. */
  readonly valueLabels?: Codes;
  /** A second text for some of its codes, for programs to act on. */
  readonly codeActions?: Codes;
  /** Its being missing draws a warning. */
  readonly expected?: boolean;
  /** Unless this is true, it is neither asked for nor required. */
  readonly shownWhen?: Formula;
  readonly instead?: Instead;
  /** If it holds what is written instead of another field's value: that field's name. */
  readonly companionOf?: string;
  /** If it is one box of a multiple choice, which `repeat` names. What is required is a tick in any of them. */
  readonly choice?: { readonly code: string; readonly label: string; readonly isRequired: boolean };
  readonly measuredIn?: string;
  readonly isIdentifying?: boolean;
  /** Double entry passes over it. */
  readonly isKeyedOnce?: boolean;
  /** `next` is one more than the highest so far, which only the door knows. */
  readonly default: Formula | "next" | undefined;
  readonly computed: Formula | undefined;
  /** If it is one value of a repeating field: that field, and which value, counted from 1. */
  readonly repeat: { readonly name: string; readonly label: string; readonly position: number } | undefined;
  /** If it is a subfield, which is computed: the name of the field that it is part of. */
  readonly parent: string | undefined;
  /** Keys and indexes order and find it whatever the case of its ASCII letters. */
  readonly caseBlind: boolean;
  /** What it holds in place of a missing value: `null`, unless it is never missing. */
  readonly empty: Value;
  /** The other names by which `move` and `sort` fill it. */
  readonly aliases: readonly string[];
  readonly derive: Derivation | undefined;
  /** The user's class may not give it a value, ever or in a record that is there. */
  readonly fixed?: Attributes["fixed"];
  /** Its type as a `.def` gave it: `D2`. */
  readonly adminsType: string | undefined;
  readonly was: string | undefined;
  readonly place: Place | undefined;
}

/** What may be written instead of a field's value. */
export interface Instead {
  /** Of the companion, which holds it. */
  readonly slot: number;
  /** The missing codes, by their folded spelling. */
  readonly codes: ReadonlyMap<string, { readonly code: string; readonly label: string }>;
  /** Those that would also pass for values, as -99 would, by the identity of that value. */
  readonly byValue: ReadonlyMap<Identity, string>;
  readonly isPartial: boolean;
}

export interface Formula {
  readonly source: string;
  readonly expression: Expression;
}

/** An end that is missing is open. */
export interface Range {
  readonly least: Value;
  readonly most: Value;
}

export interface Code {
  readonly value: Present;
  readonly label: string;
}

/** By the identity of each value, in the order declared. */
export type Codes = ReadonlyMap<Identity, Code>;

export interface IndexPart {
  readonly field: Field;
  readonly descending: boolean;
}

export interface SortPart extends IndexPart {
  /** How many of its bytes count, if not all. */
  readonly significant: number | undefined;
}

export interface Index {
  readonly name: string;
  /** By which the ADMINS languages ask for it. The key is 0. */
  readonly number: number;
  readonly parts: readonly IndexPart[];
  readonly unique: boolean;
}

/** The `fields` of a record of `file`, when none is missing, are the key of a record of `target`. */
export interface Reference {
  readonly file: FileDefinition;
  readonly fields: readonly Field[];
  readonly target: FileDefinition;
}

export interface Rule extends Formula {
  readonly message: string;
  readonly level: "error" | "warning";
  /** Where a screen shows the message. */
  readonly field: Field | undefined;
}

export interface Entry {
  readonly kind:
    | "element"
    | "codelist"
    | "file"
    | "field"
    | "view"
    | "form"
    | "study"
    | "encounter"
    | "report"
    | "screen"
    | "group"
    | "class"
    | "menu"
    | "category"
    | "procedure"
    | "location";
  readonly name: string;
  /** Of a field. */
  readonly file?: string;
  readonly place: Place | undefined;
  readonly uses: readonly Use[];
}

export interface Use {
  /** What uses the entry: `field invoice.amount`, `rule of invoice`. */
  readonly by: string;
  readonly place: Place | undefined;
}
