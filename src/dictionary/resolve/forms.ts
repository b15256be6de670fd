// A form orders and heads the fields of one file, or of several that are filled in together.
import { allOf, type Expression, readCondition } from "../../expression/index.ts";
import { foldName, type Named } from "../../values/index.ts";
import type { Path } from "../declarations.ts";
import type { Field, Formula } from "../model.ts";
import type { FormDeclaration, SectionDeclaration } from "../study-declarations.ts";
import type { Form, Section } from "../study-model.ts";
import { type FileDraft, fieldAt, labelFor } from "./draft.ts";
import { formulaAt } from "./formulas.ts";
import { fileAt } from "./references.ts";
import type { At, Resolution } from "./resolution.ts";

/** One field, or all those of a multiple choice or a repeating field. */
export function fieldsMeant(draft: FileDraft, name: At<string>, user: string): Field[] {
  const parts = draft.file.fields.filter(({ repeat }) => repeat && foldName(repeat.name) === foldName(name.value));
  const names = parts.length > 0 ? parts.map((part) => part.name) : [name.value];
  return names.flatMap((value) => fieldAt(draft, { value, path: name.path }, user) ?? []);
}

function both(outer: Formula, inner: Formula | undefined): Formula {
  if (!inner) return outer;
  return {
    source: `(${outer.source}) and (${inner.source})`,
    expression: allOf(outer.expression, inner.expression) as Expression,
  };
}

function resolveSection(draft: FileDraft, { value: declared, path }: At<SectionDeclaration>, user: string): Section {
  const { file } = draft;
  const { label, help, shown_when: condition } = declared;
  const all = declared.file === undefined ? [] : file.fields.filter(({ companionOf }) => !companionOf);
  const fields =
    declared.fields?.flatMap((value, at) => fieldsMeant(draft, { value, path: [...path, "fields", at] }, user)) ?? all;
  const shownWhen =
    condition === undefined
      ? undefined
      : formulaAt(draft, { value: condition, path: [...path, "shown_when"] }, user, readCondition);
  if (shownWhen)
    for (const field of fields) draft.fields[field.slot].field.shownWhen = both(shownWhen, field.shownWhen);
  return { label, help, file, fields, shownWhen };
}

export function resolveForm(
  resolution: Resolution,
  drafts: Named<FileDraft>,
  name: string,
  declared: FormDeclaration,
): Form[] {
  const [path, user]: [Path, string] = [["forms", name], `form ${name}`];
  if (!resolution.define({ kind: "form", name }, path)) return [];
  const { label = labelFor(name), help, file, fields, sections = [] } = declared;
  const written = sections.map((value, at): At<SectionDeclaration> => ({ value, path: [...path, "sections", at] }));
  if (fields || written.length === 0) written.unshift({ value: { file, fields }, path });

  const resolved = written.flatMap((section) => {
    const [value, place] = section.value.file === undefined ? [file, path] : [section.value.file, section.path];
    if (value === undefined)
      return (
        resolution.report(section.path, `the form ${name} does not say which file this is of`, "Give it a file.") ?? []
      );
    const draft = fileAt({ resolution }, drafts, { value, path: [...place, "file"] }, user);
    return draft ? resolveSection(draft, section, user) : [];
  });
  return [{ name, label, help, sections: resolved }];
}
