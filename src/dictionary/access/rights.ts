// What a class may do, with all that follows from it. A value is only hidden if nothing that can be read, and nothing
// that can be tried, gives it away. So some fields are hidden or fixed that the class's declaration does not name.

import { type Expression, slotsOf } from "../../expression/index.ts";
import { foldName, quote, refuse } from "../../values/index.ts";
import type { Permit } from "../declarations.ts";
import type { ClassDeclaration } from "../entities.ts";
import { allIndexes, fieldsOf } from "../lookup.ts";
import type { Dictionary, Field, FileDefinition } from "../model.ts";

export const ADMIN = "admin";

export type Offering = "groups" | "screens" | "reports" | "jobs";

function granted<Right>(
  rights: Readonly<Record<string, Right>> | undefined,
  ...names: readonly string[]
): Right | undefined {
  const entries = Object.entries(rights ?? {});
  return names.map((name) => entries.find(([each]) => foldName(each) === foldName(name))?.[1]).find(Boolean);
}

function inputsOf(file: FileDefinition, formula: { expression: Expression } | undefined): Field[] {
  return formula ? slotsOf(formula.expression).map((slot) => file.fields[slot]) : [];
}

/** A repeating field's values, or a field with its subfields, are declared as one and so are hidden as one. */
function declaredName(file: FileDefinition, field: Field): string {
  const parent = field.parent === undefined ? undefined : file.fieldsByName.get(field.parent);
  return parent ? declaredName(file, parent) : (field.repeat?.name ?? field.name);
}

function onFile({ files }: ClassDeclaration, { name }: FileDefinition): string | undefined {
  return granted(files, name, "*");
}

/** The most exact name wins. After `*.`, a name may be an element's. */
function onField({ fields }: ClassDeclaration, file: FileDefinition, field: Field): string | undefined {
  const names = [field.name, declaredName(file, field)];
  return granted(
    fields,
    ...names.map((name) => `${file.name}.${name}`),
    ...[...names, field.element ?? field.name].map((name) => `*.${name}`),
    ...[`${file.name}.*`, "*.*", "*"],
  );
}

export class Rights {
  readonly hidden = new Set<Field>();
  readonly #declared: ClassDeclaration;
  /** Of a class of type INFO: the classes whose files it may read, where it says nothing of them itself. */
  readonly #children: readonly ClassDeclaration[];
  /** Those of every file but the ones that Dictum keeps. */
  readonly #ownFields: readonly Field[];

  /** A class that the dictionary does not have may do nothing. */
  constructor({ declarations, files }: Dictionary, className: string) {
    this.#declared = granted(declarations.classes, className) ?? {};
    const children = foldName(this.#declared.type ?? "") === foldName("INFO") ? this.#declared.children : undefined;
    this.#children = Object.keys(children ?? {}).flatMap((child) => granted(declarations.classes, child) ?? []);
    this.#ownFields = [...files].flatMap((file) => (file.isKept ? [] : file.fields));

    for (const file of files)
      for (const field of file.fields)
        if (!this.#onFile(file) || this.#onField(file, field) === "none") this.hidden.add(field);
    for (let known = -1; known < this.hidden.size; ) {
      known = this.hidden.size;
      for (const file of files)
        for (const field of file.fields) if (this.#givesAway(file, field)) this.hidden.add(field);
    }
  }

  /** To be given a file of reports is to be given each in it, whose name is the file's and its own. */
  mayUse(kind: Offering, name: string): boolean {
    return (this.#declared[kind] ?? []).some(
      (each) =>
        each === "*" ||
        [name, name.split(" ")[0]].map(foldName).includes(foldName(each).replace(/\.(trs|rep|acf)$/, "")),
    );
  }

  need(kind: Offering, name: string): void {
    if (!this.mayUse(kind, name)) refuse("forbidden", `${quote(name)} is not among the ${kind} of your class`);
  }

  sees(file: FileDefinition): boolean {
    return file.fields.some((field) => !this.hidden.has(field));
  }

  /** It is shown, though the class cannot see all that it is worked out from. */
  isOpaque(file: FileDefinition, field: Field): boolean {
    return this.#anyHidden(inputsOf(file, field.computed));
  }

  permitsOn(file: FileDefinition): Permit[] {
    const right = this.#onFile(file);
    if (right === "read" || this.#anyHidden(fieldsOf(file.key))) return [];
    // A new record that clashed with another in a unique index would tell what that one holds.
    const clashes = allIndexes(file).some(
      (index) =>
        index.unique &&
        fieldsOf(index).some(
          (field) => this.hidden.has(field) && (field.default || field.computed || field.empty !== null),
        ),
    );
    const permits: Record<Permit, boolean> = {
      insert: right === "write" && !clashes,
      update: true,
      delete: right === "write" && !this.#isReferredToInSecret(file),
    };
    return (["insert", "update", "delete"] as const).filter((permit) => permits[permit]);
  }

  /** Whether it cannot be given a value at all, or only in a new record. */
  fixityOf(file: FileDefinition, field: Field): Field["fixed"] {
    // To be told that a key is not there is to be told which are.
    const probes = file.references.some(
      ({ fields, target }) => fields.includes(field) && this.#anyHidden([...fields, ...fieldsOf(target.key)]),
    );
    if (probes || this.isOpaque(file, field) || this.#onField(file, field) === "read") return "always";
    const deep = (fields: readonly Field[]): Field[] =>
      fields.flatMap((each) => [each, ...deep(inputsOf(file, each.computed))]);
    const tested = [
      ...file.rules.filter(({ level }) => level === "error").map((rule) => inputsOf(file, rule)),
      ...allIndexes(file)
        .filter(({ unique }) => unique)
        .map(fieldsOf),
      ...file.computedInOrder.map((each) => [each]),
    ].map(deep);
    const isTestedInSecret = tested.some(
      (fields) => fields.includes(field) && fields.some((each) => this.hidden.has(each) && !each.computed),
    );
    return isTestedInSecret || (fieldsOf(file.key).includes(field) && this.#isReferredToInSecret(file))
      ? "once saved"
      : undefined;
  }

  #onFile(file: FileDefinition): string | undefined {
    return onFile(this.#declared, file) ?? (this.#children.some((child) => onFile(child, file)) ? "read" : undefined);
  }

  #onField(file: FileDefinition, field: Field): string | undefined {
    const reads = (child: ClassDeclaration): boolean => !!onFile(child, file) && onField(child, file, field) !== "none";
    const isKeptFromChildren =
      this.#children.length > 0 && !onFile(this.#declared, file) && !this.#children.some(reads);
    return isKeptFromChildren ? "none" : onField(this.#declared, file, field);
  }

  #anyHidden(fields: readonly Field[]): boolean {
    return fields.some((field) => this.hidden.has(field));
  }

  /** A refusal to delete a record would tell that a hidden field holds its key. */
  #isReferredToInSecret({ referrers }: FileDefinition): boolean {
    return referrers.some(({ file, fields }) => this.#anyHidden([...fields, ...fieldsOf(file.key)]));
  }

  #givesAway(file: FileDefinition, field: Field): boolean {
    const isNamed = granted(this.#declared.fields, `${file.name}.${field.name}`) !== undefined;
    const holdsHiddenKey = file.references.some(
      ({ fields, target }) =>
        fields.includes(field) && this.#onFile(target) && this.hidden.has(fieldsOf(target.key)[fields.indexOf(field)]),
    );
    const isPartOfHidden = file.fields.some(
      (other) => this.hidden.has(other) && declaredName(file, other) === declaredName(file, field),
    );
    const holdsHiddenBytes = foldName(file.layout?.kept ?? "") === foldName(field.name) && this.#anyHidden(file.fields);
    // Queries and second keyings quote values, from any file.
    const quotesHidden = file.isKept && !granted(this.#declared.files, file.name) && this.#anyHidden(this.#ownFields);
    return (
      isPartOfHidden || quotesHidden || (!isNamed && (holdsHiddenKey || holdsHiddenBytes || this.isOpaque(file, field)))
    );
  }
}
