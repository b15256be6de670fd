import { foldName, quote, suggest } from "../../values/index.ts";
import type { FileDeclaration, Path } from "../declarations.ts";
import type { Field, FileDefinition, Reference } from "../model.ts";
import type { Inherited } from "./inherit.ts";
import type { At, Resolution } from "./resolution.ts";

export type Writable<Shape> = { -readonly [Name in keyof Shape]: Shape[Name] };

export interface FieldDraft {
  readonly field: Writable<Field>;
  readonly attributes: Inherited;
  readonly path: Path;
}

/** A file while it is being resolved. */
export interface FileDraft {
  readonly name: string;
  readonly resolution: Resolution;
  readonly declared: FileDeclaration;
  readonly path: Path;
  readonly file: Writable<FileDefinition> & { fields: Field[]; references: Reference[]; referrers: Reference[] };
  readonly fields: FieldDraft[];
  /** Fields whose own fault has been reported, folded. Naming one is not a second fault. */
  readonly faulty: Set<string>;
}

/** The field that a key, an index or the like names. `user` is that thing, as `where-used` calls it. */
export function fieldAt(
  { resolution, file, faulty }: FileDraft,
  { value, path }: At<string>,
  user: string,
): Field | undefined {
  const field = file.fieldsByName.get(value);
  if (field) resolution.use({ kind: "field", file: file.name, name: field.name }, user, path);
  if (field || faulty.has(foldName(value))) return field;
  return resolution.report(path, `${file.name} has no field ${quote(value)}`, suggest(value, file.fieldsByName.names));
}

/** All of the fields, or nothing if one is unknown. */
export function fieldsAt(draft: FileDraft, { value, path }: At<readonly string[]>, user: string): Field[] | undefined {
  const fields = value.map((name, at) => fieldAt(draft, { value: name, path: [...path, at] }, user));
  return fields.every((field) => field !== undefined) ? fields : undefined;
}

/** `vendor_id` is `Vendor id`. */
export function labelFor(name: string): string {
  const words = (name === name.toUpperCase() ? name.toLowerCase() : name).replace(/[_-]+/g, " ").trim() || name;
  return words.charAt(0).toUpperCase() + words.slice(1);
}
