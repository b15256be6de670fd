import { DictumError, Named, type Problem } from "../../values/index.ts";
import type { Declarations, FileDeclaration, Places } from "../declarations.ts";
import { fieldsOf } from "../lookup.ts";
import type { Dictionary, Field } from "../model.ts";
import { checkKeyIsAnswered } from "./answers.ts";
import { resolveClasses } from "./classes.ts";
import { resolveDomain } from "./domain.ts";
import { type FileDraft, fieldsAt, labelFor } from "./draft.ts";
import { checkStorage, resolveEntities } from "./entities.ts";
import { resolveFields } from "./fields.ts";
import { resolveForm } from "./forms.ts";
import { resolveFormulas } from "./formulas.ts";
import { resolveIndexes } from "./indexes.ts";
import { inherit, resolveType } from "./inherit.ts";
import { isOnlyNamed, resolveKind } from "./kinds.ts";
import { resolveMenus } from "./menus.ts";
import { resolveReferences } from "./references.ts";
import { Resolution } from "./resolution.ts";
import { checkScreens } from "./screens.ts";
import { resolveStudy, StudyDraft } from "./studies.ts";
import { resolveView } from "./views.ts";

/** Checks the elements for their own sake, since one that no file uses yet may be wrong too. */
function resolveShared(resolution: Resolution): void {
  for (const name of resolution.names("codelists")) resolution.define({ kind: "codelist", name }, ["codelists", name]);
  for (const [name, value] of Object.entries(resolution.declarations.elements ?? {})) {
    const path = ["elements", name];
    resolution.define({ kind: "element", name }, path);
    const attributes = inherit(resolution, { value, path }, `element ${name}`);
    const type = resolveType(resolution, attributes, path);
    checkStorage(resolution, attributes);
    if (type) resolveDomain(resolution, type, attributes, `element ${name}`);
  }
}

function draftFile(resolution: Resolution, name: string, declared: FileDeclaration): FileDraft[] {
  const path = ["files", name];
  if (!resolution.define({ kind: "file", name }, path) || isOnlyNamed(declared)) return [];
  if (/^(_|sqlite_)/i.test(name))
    resolution.report(path, `a file's name cannot start with _ or sqlite_, as ${name} does`);
  // It is what PostgreSQL calls another table's index.
  if (/_pkey\d*$/i.test(name)) resolution.report(path, `a file's name cannot end with _pkey, as ${name} does`);
  const { label = labelFor(name), help, hooks, was } = declared;
  const file: FileDraft["file"] = {
    name,
    label,
    help,
    kind: declared.kind,
    hooks,
    layout: declared.layout,
    was,
    doubleEntry: declared.double_entry,
    needsReason: declared.needs_reason,
    isKept: declared.kept,
    sortedBy: [],
    adminsType: declared.admins_type,
    adminsSelect: declared.admins_select,
    permits: declared.permits,
    place: resolution.place(path),
    fields: [],
    fieldsByName: new Named(),
    computedInOrder: [],
    rules: [],
    caption: [],
    key: undefined,
    indexes: new Named(),
    references: [],
    referrers: [],
    header: undefined,
  };
  const draft: FileDraft = { name, resolution, declared, path, file, fields: [], faulty: new Set() };
  resolveFields(draft);
  resolveIndexes(draft);
  resolveFormulas(draft);
  resolveKind(draft);
  // A form is checked as a file is, but has no records.
  return declared.kind === "form" ? [] : [draft];
}

/** Unless the file says, its caption is the first text that is neither key, code nor reference. */
function resolveCaption(draft: FileDraft): readonly Field[] {
  const { declared, path, file } = draft;
  if (declared.caption) {
    return fieldsAt(draft, { value: declared.caption, path: [...path, "caption"] }, `caption of ${file.name}`) ?? [];
  }
  const taken = [...fieldsOf(file.key), ...file.references.flatMap(({ fields }) => fields)];
  return file.fields
    .filter((f) => f.type.kind === "text" && !f.codes && !f.parent && !f.companionOf && !taken.includes(f))
    .slice(0, 1);
}

/** Lists every problem. If there are any, the dictionary holds only what could be made out. */
export function checkDictionary(
  declarations: Declarations,
  places?: Places,
): { dictionary: Dictionary; problems: Problem[] } {
  const resolution = new Resolution(declarations, places);
  resolveShared(resolution);
  const drafts = new Named(
    Object.entries(declarations.files ?? {}).flatMap(([name, file]) => draftFile(resolution, name, file)),
  );
  for (const draft of drafts) {
    resolveReferences(draft, drafts);
    draft.file.caption = resolveCaption(draft);
  }
  const forms = new Named(
    Object.entries(declarations.forms ?? {}).flatMap(([name, form]) => resolveForm(resolution, drafts, name, form)),
  );
  const studies = new Named(
    Object.entries(declarations.studies ?? {}).flatMap(([name, study]) =>
      resolveStudy(new StudyDraft(resolution, drafts, name, study), forms),
    ),
  );
  for (const draft of drafts) checkKeyIsAnswered(draft);
  const files = new Named(Array.from(drafts, ({ file }) => file));
  const views = new Named(
    Object.entries(declarations.views ?? {}).flatMap(([name, view]) => resolveView(resolution, files, name, view)),
  );
  for (const name of Object.keys(declarations.reports ?? {}))
    resolution.define({ kind: "report", name }, ["reports", name]);
  resolveEntities(resolution, files);
  const readable = new Named([...files, ...views]);
  resolveClasses(resolution, readable);
  resolveMenus(resolution, readable);
  // Screens are checked where they are written. What one class may see of a dictionary can lack what they name.
  if (places) checkScreens(resolution, files);
  let entries: Dictionary["entries"] | undefined;
  const dictionary: Dictionary = {
    ...{ title: declarations.title, files, views, forms, studies, declarations },
    // Few commands ask for them.
    get entries() {
      entries ??= resolution.entries;
      return entries;
    },
  };
  return { dictionary, problems: resolution.problems };
}

export function resolveDictionary(declarations: Declarations): Dictionary {
  const { dictionary, problems } = checkDictionary(declarations);
  if (problems.length > 0) throw new DictumError(problems);
  return dictionary;
}
