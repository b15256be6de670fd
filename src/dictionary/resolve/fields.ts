// A declared field becomes one stored field, or several: a repeating field has one for each value, and each subfield is
// a computed field of its own. So nothing below the dictionary needs to know of either.

import { writeName } from "../../expression/index.ts";
import { type FieldType, foldName, isText, LIMITS, Misfit, TEXT, type Value } from "../../values/index.ts";
import type { FieldDeclaration, Path } from "../declarations.ts";
import type { Item } from "../items.ts";
import type { Field } from "../model.ts";
import { COMPANION_SUFFIX, choiceName, codesAsText, resolveInstead } from "./answers.ts";
import { resolveDomain } from "./domain.ts";
import type { Writable } from "./draft.ts";
import { type FileDraft, labelFor } from "./draft.ts";
import { checkStorage, itemOf } from "./entities.ts";
import { type Inherited, inherit, resolveType } from "./inherit.ts";
import type { At } from "./resolution.ts";

interface Declared {
  readonly name: string;
  readonly path: Path;
  readonly attributes: Inherited;
  readonly type: FieldType;
}

function declare(draft: FileDraft, name: string, declaration: At<FieldDeclaration>): Declared | undefined {
  const attributes = inherit(draft.resolution, declaration, `field ${draft.file.name}.${name}`);
  const type = resolveType(draft.resolution, attributes, declaration.path);
  checkStorage(draft.resolution, attributes);
  if (!type) draft.faulty.add(foldName(name));
  return type && { name, path: declaration.path, attributes, type };
}

/** A date has no zero, and nor has a picture with letters. */
function emptyOf(type: FieldType): Value {
  const zero = type.parse({ text: "", time: "0:00" }[type.kind as string] ?? "0");
  return zero instanceof Misfit || type.kind === "blob" ? null : zero;
}

/** It is over the limit, and will be refused. */
function isFull({ file }: FileDraft): boolean {
  return file.fields.length > LIMITS.fields;
}

/** Whether it was stored: a name that is taken is not. */
function store(draft: FileDraft, { name, path, attributes, type }: Declared, role: Partial<Field> = {}): boolean {
  const { resolution, file } = draft;
  if (isFull(draft)) {
    draft.faulty.add(foldName(role.name ?? name));
    return false;
  }
  const field: Writable<Field> = {
    ...resolveDomain(resolution, type, attributes, `field ${file.name}.${name}`),
    name,
    slot: file.fields.length,
    label: attributes.prompt?.value ?? attributes.label?.value ?? labelFor(name),
    element: attributes.element?.value,
    heading: attributes.heading?.value,
    expected: attributes.expected?.value,
    measuredIn: attributes.measured_in?.value,
    isIdentifying: attributes.identifying?.value,
    isKeyedOnce: attributes.keyed_once?.value,
    computed: undefined,
    repeat: undefined,
    parent: undefined,
    caseBlind: isText(type) && (attributes.case_blind?.value ?? false),
    empty: attributes.never_missing?.value ? emptyOf(type) : null,
    aliases: attributes.aliases?.value ?? [],
    derive: attributes.derive?.value,
    fixed: attributes.fixed?.value,
    adminsType: attributes.admins_type?.value,
    was: attributes.was?.value,
    place: resolution.place(path),
    ...role,
  };
  if (!resolution.define({ kind: "field", file: file.name, name: field.name }, path, field.companionOf)) return false;
  file.fields.push(field);
  file.fieldsByName.add(field);
  draft.fields.push({ field, attributes, path });
  field.instead = field.companionOf ? undefined : resolveInstead(draft, field, attributes);
  if (field.instead) storeCompanion(draft, field, { name, path, attributes, type });
  return true;
}

/** It shares only what says who may see and change the field. */
function storeCompanion(draft: FileDraft, field: Field, { path, attributes }: Declared): void {
  const {
    required,
    expected,
    range,
    usual,
    codes,
    mask,
    help,
    default: initial,
    references,
    shown_when,
    measured_in,
    aliases,
    derive,
    admins_type,
    case_blind,
    ...shared
  } = attributes;
  store(
    draft,
    { name: field.name + COMPANION_SUFFIX, path, attributes: shared, type: TEXT },
    { label: `${field.label}, instead`, companionOf: field.name, was: field.was && field.was + COMPANION_SUFFIX },
  );
}

function storeChoices(draft: FileDraft, declared: Declared, choices: NonNullable<Inherited["choices"]>): void {
  const { name, attributes } = declared;
  const [label, isRequired] = [attributes.label?.value ?? labelFor(name), attributes.required?.value ?? false];
  for (const [at, choice] of codesAsText(draft.resolution, choices, `field ${draft.file.name}.${name}`).entries()) {
    store(draft, declared, {
      name: choiceName(name, choice.code),
      label: `${label}: ${choice.label}`,
      required: false,
      was: attributes.was && choiceName(attributes.was.value, choice.code),
      repeat: { name, label, position: at + 1 },
      choice: { ...choice, isRequired },
    });
  }
}

function storeRepeating(draft: FileDraft, declared: Declared, times: number): void {
  const { name, attributes } = declared;
  const label = attributes.label?.value ?? labelFor(name);
  for (const { path } of [attributes.subfields, attributes.computed].filter((attribute) => attribute !== undefined)) {
    draft.resolution.report(path, `${name} repeats, so it cannot also have ${path.at(-1)}`);
  }
  for (let position = 1; position <= times && !isFull(draft); position++) {
    const was = attributes.was && `${attributes.was.value}_${position}`;
    store(draft, declared, {
      name: `${name}_${position}`,
      label: `${label} ${position}`,
      was,
      repeat: { name, label, position },
    });
  }
}

/** A subfield with no `start` follows the one before it. */
function storeSubfields(draft: FileDraft, parent: Declared, subfields: NonNullable<Inherited["subfields"]>): void {
  const { resolution } = draft;
  if (!isText(parent.type)) {
    resolution.report(
      subfields.path,
      `${parent.name} is ${parent.type.spelling}, and only text and pictures have subfields`,
    );
    return;
  }
  let next = 1;
  for (const [name, value] of Object.entries(subfields.value)) {
    const part = declare(draft, name, { value, path: [...subfields.path, name] });
    if (!part) continue;
    const { path, attributes, type } = part;
    if (!isText(type) || type.length === undefined || attributes.repeats || attributes.computed) {
      resolution.report(
        path,
        `the subfield ${name} must be one text or picture of fixed length`,
        "Write it like text(3).",
      );
      draft.faulty.add(foldName(name));
      continue;
    }
    const start = attributes.start?.value ?? next;
    next = start + type.length;
    if (next - 1 > (parent.type.length ?? next)) {
      resolution.report(path, `the subfield ${name} ends at character ${next - 1}, beyond ${parent.type.spelling}`);
    }
    const computed = { value: `substr(${writeName(parent.name)}, ${start}, ${type.length})`, path };
    const isNew = store(
      draft,
      { ...part, attributes: { ...attributes, computed, default: undefined } },
      { parent: parent.name },
    );
    if (attributes.subfields && isNew) {
      storeSubfields(draft, part, attributes.subfields);
    }
  }
}

/** The children of a text that are characters too become its subfields, unless the file has their names already. */
function storeChildren(draft: FileDraft, parent: Declared, { children }: Item, offset = 0): void {
  for (const child of children) {
    const { name, storage, count, attributes } = child;
    const start = offset + child.start;
    const fits = isText(parent.type) && start + storage.bytes - 1 <= (parent.type.length ?? 0);
    if (isFull(draft)) return;
    if (!fits || count > 1 || !/[XU9Z]/.test(storage.code) || draft.file.fieldsByName.get(name)) continue;
    const value = { [name]: { type: `text(${storage.bytes})`, start, label: attributes.label, help: attributes.help } };
    storeSubfields(draft, parent, { value, path: parent.attributes.children?.path ?? parent.path });
    storeChildren(draft, parent, child, start - 1);
  }
}

export function resolveFields(draft: FileDraft): void {
  const { resolution, declared, path, file } = draft;
  const declarations = Object.entries(declared.fields ?? {});
  if (declarations.length === 0) resolution.report(path, `${file.name} has no fields`, "List them under fields.");
  const parents: Declared[] = [];
  for (const [name, value] of declarations) {
    const field = declare(draft, name, { value, path: [...path, "fields", name] });
    if (!field) continue;
    const { repeats, subfields, start, choices } = field.attributes;
    if (start) resolution.report(start.path, `${name} is not a subfield, so it has no start`);
    if (choices) storeChoices(draft, field, choices);
    else if (repeats) storeRepeating(draft, field, repeats.value);
    else store(draft, field);
    if (subfields && !repeats) storeSubfields(draft, field, subfields);
    else if (field.attributes.children && !repeats) parents.push(field);
  }
  for (const parent of parents) {
    const { children, element } = parent.attributes;
    const item = element && itemOf(resolution, element.value);
    if (children?.path[0] === "files")
      resolution.report(children.path, `only an element has children`, "Give a field subfields.");
    else if (item) storeChildren(draft, parent, item);
  }
  if (file.fields.length > LIMITS.fields) {
    resolution.report(
      path,
      `${file.name} has more than ${LIMITS.fields} fields`,
      "Part it into files that share a key.",
    );
  }
}
