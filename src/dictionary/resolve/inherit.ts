import { BOOLEAN, type FieldType, foldName, Misfit, quote, readType, TYPE_NAMES } from "../../values/index.ts";
import type { Attributes, FieldDeclaration, Path } from "../declarations.ts";
import { UNREADABLE } from "../declarations.ts";
import type { At, Resolution } from "./resolution.ts";

/** A field's own attributes over those of its elements. Each remembers where it was said, which is where to mend it. */
export type Inherited = { readonly [Name in keyof Attributes]?: At<NonNullable<Attributes[Name]>> };

/** By each element's folded name: its attributes, over those of the elements that it inherits from. */
const lineages = (): Map<string, Inherited> => new Map();
const elementsAndTypes = (resolution: Resolution): string[] => [...resolution.names("elements"), ...TYPE_NAMES];

function ownAttributes(resolution: Resolution, { value, path }: At<FieldDeclaration>): Inherited {
  if (value === UNREADABLE) return { element: undefined };
  if (typeof value !== "string") {
    const said = Object.entries(value).filter(([, attribute]) => attribute !== undefined);
    return Object.fromEntries(said.map(([name, attribute]) => [name, { value: attribute, path: [...path, name] }]));
  }
  const element = resolution.find("elements", value);
  // An element may be named after a type, as in `date: date`.
  if (element && element.path.join() !== path.join()) return { element: { value, path } };
  if (readType(value) !== undefined) return { type: { value, path } };
  resolution.reportUnknown("type or element", { value, path }, resolution.memory(elementsAndTypes));
  return { element: undefined };
}

function lineageOf(resolution: Resolution, first: At<string>): Inherited {
  const [known, met] = [resolution.memory(lineages), new Map<string, At<Inherited>>()];
  let lineage: Inherited = {};
  for (let next: At<string> | undefined = first; next; ) {
    const key = foldName(next.value);
    const element = resolution.find("elements", next.value);
    if (!element) resolution.reportUnknown("element", next, resolution.names("elements"));
    for (const { path } of met.has(key) ? [...met.values()].slice([...met.keys()].indexOf(key)) : [])
      resolution.report(path, `the element ${path.at(-1)} inherits from itself`);
    lineage = known.get(key) ?? lineage;
    if (!element || met.has(key) || known.has(key)) break;
    const { was: _notInherited, ...own } = ownAttributes(resolution, element);
    met.set(key, { value: own, path: element.path });
    if (own.element) resolution.noteHeir(own.element.value, next.value);
    next = own.element;
  }
  for (const [key, { value }] of [...met].reverse()) {
    lineage = { ...lineage, ...value };
    known.set(key, lineage);
  }
  return lineage;
}

/** `user` is the field or element, as `where-used` names it. */
export function inherit(resolution: Resolution, declared: At<FieldDeclaration>, user: string): Inherited {
  const own = ownAttributes(resolution, declared);
  if (!own.element) return own;
  resolution.useLineage(own.element.value, user, own.element.path);
  return { ...lineageOf(resolution, own.element), ...own };
}

export function resolveType(resolution: Resolution, attributes: Inherited, path: Path): FieldType | undefined {
  const { type, choices } = attributes;
  if (choices) {
    const other = [
      type?.value === "boolean" ? undefined : type,
      attributes.codes,
      attributes.repeats,
      attributes.computed,
      attributes.subfields,
    ].find(Boolean);
    return other
      ? resolution.report(other.path, `${path.at(-1)} has choices, so it cannot also have ${other.path.at(-1)}`)
      : BOOLEAN;
  }
  if (!type) {
    // Where an element was named, its own fault has been reported.
    if ("element" in attributes) return undefined;
    return resolution.report(path, `${path.at(-1)} has no type`, "Give it a type, such as text(40), or an element.");
  }
  const found = readType(type.value);
  if (found instanceof Misfit) return resolution.report(type.path, `${quote(type.value)} ${found.reason}`, found.mend);
  if (found) return found;
  if (resolution.find("elements", type.value)) {
    return resolution.report(type.path, `${type.value} is an element, not a type`, `Write element: ${type.value}.`);
  }
  return resolution.reportUnknown("type", { ...type, value: type.value.replace(/\s*\(.*\)$/, "") }, TYPE_NAMES);
}
