// The expressions of a file: computed fields, computed defaults and rules.
import {
  assignedTo,
  type Expression,
  isVolatile,
  MISSING,
  readCondition,
  readExpression,
  type Scope,
  slotsOf,
} from "../../expression/index.ts";
import { foldName } from "../../values/index.ts";
import type { RuleDeclaration } from "../declarations.ts";
import { scopeOf } from "../lookup.ts";
import type { Field, Formula, Rule } from "../model.ts";
import { type FieldDraft, type FileDraft, fieldAt } from "./draft.ts";
import type { At } from "./resolution.ts";

type Read = (source: string, scope: Scope) => Expression;

export function formulaAt(
  draft: FileDraft,
  { value: source, path }: At<string>,
  user: string,
  read: Read,
): Formula | undefined {
  const { resolution, file, faulty } = draft;
  const { names, resolve } = scopeOf(file);
  const scope: Scope = {
    names,
    resolve: (name, qualifier) => (faulty.has(foldName(name)) ? { ...MISSING } : resolve(name, qualifier)),
  };
  const expression = resolution.attempt(path, () => read(source, scope));
  if (!expression) return undefined;
  for (const slot of slotsOf(expression)) {
    resolution.use({ kind: "field", file: file.name, name: file.fields[slot].name }, user, path);
  }
  return { source, expression };
}

function resolveField(draft: FileDraft, { field, attributes }: FieldDraft): void {
  const { resolution, file } = draft;
  const { computed, default: initial } = attributes;
  const read: Read = (source, scope) => assignedTo(field.type, readExpression(source, scope));
  if (attributes.shown_when) {
    field.shownWhen = formulaAt(draft, attributes.shown_when, `field ${file.name}.${field.name}`, readCondition);
  }
  if (computed) {
    field.computed = formulaAt(draft, computed, `field ${file.name}.${field.name}`, read);
    field.default = undefined;
    if (field.computed && isVolatile(field.computed.expression)) {
      const mend = "A computed field is stored, and would go stale. Use it in a query, or as a default.";
      resolution.report(computed.path, `${field.name} cannot be computed from the clock`, mend);
    }
  } else if (typeof initial?.value === "object") {
    const source = { value: initial.value.computed, path: initial.path };
    field.default = formulaAt(draft, source, `default of ${file.name}.${field.name}`, read);
  }
}

/** Defaults are filled in the order declared, and before anything is computed. */
function checkDefault({ resolution, fields }: FileDraft, { field, attributes }: FieldDraft): void {
  if (typeof field.default !== "object" || !attributes.default) return;
  for (const slot of slotsOf(field.default.expression)) {
    const other = fields[slot].field;
    if (other.computed || other.default === "next" || (other.default && slot >= field.slot)) {
      const mend = "A default can use the fields that are entered, and the defaults above it.";
      resolution.report(attributes.default.path, `the default of ${field.name} cannot use ${other.name}`, mend);
    }
  }
}

export function inOrderOfNeed({ resolution, fields }: FileDraft): Field[] {
  const [ordered, waiting] = [new Set<Field>(), new Set<Field>()];
  const visit = ({ field, path }: FieldDraft): void => {
    if (!field.computed || ordered.has(field)) return;
    if (waiting.has(field)) {
      const circle = [...[...waiting].slice([...waiting].indexOf(field)), field].map(({ name }) => name);
      resolution.report(path, `${field.name} is computed from itself: ${circle.join(" needs ")}`);
      return;
    }
    waiting.add(field);
    for (const slot of slotsOf(field.computed.expression)) visit(fields[slot]);
    waiting.delete(field);
    ordered.add(field);
  };
  for (const field of fields) visit(field);
  return [...ordered];
}

function resolveRule(draft: FileDraft, { value: rule, path }: At<RuleDeclaration>): Rule[] {
  const user = `rule of ${draft.file.name}`;
  const formula = formulaAt(draft, { value: rule.must, path: [...path, "must"] }, user, readCondition);
  const named =
    rule.field === undefined ? undefined : fieldAt(draft, { value: rule.field, path: [...path, "field"] }, user);
  if (!formula) return [];
  const field = named ?? draft.file.fields[slotsOf(formula.expression)[0]];
  return [
    { ...formula, field, level: rule.level ?? "error", message: rule.message ?? `the rule ${rule.must} is broken` },
  ];
}

export function resolveFormulas(draft: FileDraft): void {
  const { file, fields, declared, path } = draft;
  for (const field of fields) resolveField(draft, field);
  for (const field of fields) checkDefault(draft, field);
  file.computedInOrder = inOrderOfNeed(draft);
  file.rules = (declared.rules ?? []).flatMap((value, at) =>
    resolveRule(draft, { value, path: [...path, "rules", at] }),
  );
}
