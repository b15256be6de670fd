// The links between files, resolved once every file's key is known.
import { type FieldType, isExact, isText, type Named } from "../../values/index.ts";
import { entryIn } from "../entities.ts";
import { fieldsOf, withoutExtension } from "../lookup.ts";
import type { Field } from "../model.ts";
import { type FileDraft, fieldsAt } from "./draft.ts";
import { isOnlyNamed } from "./kinds.ts";
import type { At } from "./resolution.ts";

/** Whether values of the two types are held alike, so that one can be looked up as the other. */
export function areAlike(a: FieldType, b: FieldType): boolean {
  return isExact(a) && isExact(b) ? a.scale === b.scale : a.kind === b.kind || (isText(a) && isText(b));
}

export function fileAt(
  { resolution }: Pick<FileDraft, "resolution">,
  drafts: Named<FileDraft>,
  name: At<string>,
  user: string,
): FileDraft | undefined {
  const found = drafts.get(withoutExtension(name.value));
  const awaited = entryIn(resolution.declarations.files, name.value);
  const isAwaited = awaited && isOnlyNamed(awaited) && awaited.kind !== "base" && awaited.kind !== "forms";
  if (found || isAwaited) resolution.use({ kind: "file", name: found?.file.name ?? name.value }, user, name.path);
  if (isAwaited) return undefined;
  return found ?? resolution.reportUnknown("file", name, drafts.names);
}

function link(draft: FileDraft, drafts: Named<FileDraft>, fields: readonly Field[], to: At<string>): void {
  const { resolution, file } = draft;
  const user = `reference ${file.name}.${fields.map(({ name }) => name).join(", ")}`;
  const found = fileAt(draft, drafts, to, user);
  if (!found) return;
  const target = found.file;
  const key = fieldsOf(target.key);
  // An element that refers to a file is also that file's own key.
  if (key.length === fields.length && key.every((part, at) => part === fields[at])) return;
  const spell = (list: readonly Field[]): string => list.map(({ name, type }) => `${name} ${type.spelling}`).join(", ");
  if (key.length === 0) {
    if (!found.declared.key?.length)
      resolution.report(to.path, `${target.name} has no key to refer to`, "Give it a key.");
  } else if (key.length !== fields.length) {
    const mend = `Under the file's references, write { fields: [${key.map(({ name }) => name).join(", ")}], file: ${target.name} }.`;
    resolution.report(to.path, `the key of ${target.name} is ${spell(key)}, and a reference gives all of it`, mend);
  } else if (!key.every((part, at) => areAlike(part.type, fields[at].type))) {
    resolution.report(
      to.path,
      `${spell(fields)} cannot hold the key of ${target.name}, ${spell(key)}`,
      "Let them share an element.",
    );
  } else {
    const reference = { file, fields, target };
    // A record that is found whatever the case must also find those that refer to it so.
    for (const [at, field] of fields.entries()) if (key[at].caseBlind) draft.fields[field.slot].field.caseBlind = true;
    file.references.push(reference);
    target.referrers.push(reference);
    for (const { name } of key) resolution.use({ kind: "field", file: target.name, name }, user, to.path);
  }
}

function resolveHeader(draft: FileDraft, drafts: Named<FileDraft>, name: At<string>): void {
  const { resolution, file } = draft;
  const header = fileAt(draft, drafts, name, `lines ${file.name}`)?.file;
  if (!header) return;
  const candidates = file.references.filter(({ target }) => target === header);
  if (candidates.length === 1 && header !== file && header.key?.unique) file.header = candidates[0];
  else
    resolution.report(
      name.path,
      `to be lines of ${header.name}, ${file.name} needs just one reference to it, and that file a unique key`,
    );
}

export function resolveReferences(draft: FileDraft, drafts: Named<FileDraft>): void {
  const { declared, path, file } = draft;
  for (const { field, attributes } of draft.fields) {
    if (attributes.references) link(draft, drafts, [field], attributes.references);
  }
  for (const [at, reference] of (declared.references ?? []).entries()) {
    const here = [...path, "references", at];
    const fields = fieldsAt(draft, { value: reference.fields, path: [...here, "fields"] }, `reference of ${file.name}`);
    if (fields) link(draft, drafts, fields, { value: reference.file, path: [...here, "file"] });
  }
  if (declared.lines_of !== undefined)
    resolveHeader(draft, drafts, { value: declared.lines_of, path: [...path, "lines_of"] });
}
