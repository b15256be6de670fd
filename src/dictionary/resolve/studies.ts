import {
  allOf,
  assignedTo,
  type Expression,
  literal,
  MISSING,
  operation,
  readCondition,
  slotsOf,
  writeText,
} from "../../expression/index.ts";
import { BOOLEAN, foldName, Misfit, type Named, quote, TEXT } from "../../values/index.ts";
import type { Path } from "../declarations.ts";
import type { Field, Formula } from "../model.ts";
import type {
  CheckDeclaration,
  CountDeclaration,
  EncounterDeclaration,
  StudyDeclaration,
} from "../study-declarations.ts";
import type { Encounter, Expectation, Form, Study, StudyCheck, Unit } from "../study-model.ts";
import { resolveCards } from "./cards.ts";
import { type FileDraft, fieldAt, labelFor } from "./draft.ts";
import { formulaAt, inOrderOfNeed } from "./formulas.ts";
import { subjectFormula } from "./reaches.ts";
import { areAlike, fileAt } from "./references.ts";
import type { At, Resolution } from "./resolution.ts";

/** A study while it is being resolved. It gathers its units as they are named. */
export class StudyDraft {
  readonly resolution: Resolution;
  readonly declared: StudyDeclaration;
  readonly path: Path;
  readonly user: string;
  readonly units = new Map<Unit, FileDraft>();
  readonly #files: Named<FileDraft>;

  constructor(resolution: Resolution, files: Named<FileDraft>, name: string, declared: StudyDeclaration) {
    this.resolution = resolution;
    this.declared = declared;
    this.path = ["studies", name];
    this.user = `study ${name}`;
    this.#files = files;
  }

  unitAt(name: At<string>): Unit | undefined {
    const { declared, path, user } = this;
    const draft = fileAt(this, this.#files, name, user);
    const known = [...this.units.keys()];
    const found = known.find(({ file }) => file === draft?.file);
    if (found || !draft) return found;

    const subject = fieldAt(draft, { value: declared.subject, path: [...path, "subject"] }, user);
    if (!subject) return undefined;
    const [first] = known;
    if (first && !areAlike(first.subject.type, subject.type)) {
      const message = `${subject.name} is ${subject.type.spelling} in ${draft.file.name}, but ${first.subject.type.spelling} in ${first.file.name}`;
      this.resolution.report(name.path, message, "Let them share an element.");
    }
    const unit = { file: draft.file, subject, where: this.condition(draft, declared.where, [...path, "where"]) };
    this.units.set(unit, draft);
    draft.file.isUnit = true;
    draft.file.doubleEntry ??= declared.double_entry;
    if (declared.needs_reason) draft.file.needsReason ??= true;
    return unit;
  }

  draftOf(unit: Unit): FileDraft {
    return this.units.get(unit) as FileDraft;
  }

  condition(draft: FileDraft, value: string | undefined, path: Path): Expression | undefined {
    return value === undefined ? undefined : formulaAt(draft, { value, path }, this.user, readCondition)?.expression;
  }
}

function resolveCount(
  resolution: Resolution,
  { value, path }: At<CountDeclaration>,
): Pick<Expectation, "least" | "most"> {
  const bounds = typeof value !== "string" ? value : foldName(value) === "any" ? [null, null] : [value, value];
  const [least, most] = [Number(bounds[0] ?? 0), Number(bounds[1] ?? Number.POSITIVE_INFINITY)];
  if (bounds.some((bound) => bound !== null && !/^\d{1,6}$/.test(bound)) || least > most) {
    resolution.report(path, `${quote(`${value}`)} is not a number of records`, "Write it like 2, [1, 3] or any.");
  }
  return { least, most };
}

function resolveEncounter(
  study: StudyDraft,
  forms: Named<Form>,
  name: string,
  declared: EncounterDeclaration,
): Encounter {
  const { resolution } = study;
  const path = [...study.path, "encounters", name];
  const { label = labelFor(name), help, when } = declared;
  resolution.define({ kind: "encounter", file: `${study.path[1]}`, name }, path);
  const expects = Object.entries(declared.units).flatMap(([value, count]) => {
    const here = [...path, "units", value];
    const [unit, counts] = [
      study.unitAt({ value, path: here }),
      resolveCount(resolution, { value: count, path: here }),
    ];
    return unit ? [{ unit, when: study.condition(study.draftOf(unit), when, [...path, "when"]), ...counts }] : [];
  });
  const own = declared.forms?.flatMap((value, at) => {
    const here = [...path, "forms", at];
    resolution.use({ kind: "form", name: value }, study.user, here);
    return forms.get(value) ?? resolution.reportUnknown("form", { value, path: here }, forms.names) ?? [];
  });
  return { name, label, help, when, dueWhen: undefined, expects, forms: own };
}

function resolveCheck(
  study: StudyDraft,
  encounters: readonly Encounter[],
  name: string,
  declared: CheckDeclaration,
): StudyCheck[] {
  const [path, user] = [[...study.path, "checks", name], `check ${name} of ${study.user}`];
  const own = study.unitAt({ value: declared.unit, path: [...path, "unit"] });
  const around = { units: [...study.units.keys()], encounters, own };
  const formula =
    own && subjectFormula(study.resolution, around, { value: declared.must, path: [...path, "must"] }, user);
  if (!formula) return [];
  const field =
    declared.field === undefined
      ? slotsOf(formula.expression)
          .map((slot) => own.file.fields[slot])
          .find(Boolean)
      : fieldAt(study.draftOf(own), { value: declared.field, path: [...path, "field"] }, user);
  return [{ ...formula, name, unit: own, field, message: declared.message ?? `the check ${declared.must} fails` }];
}

/** Where studies share a unit, each adds its own cases to the formula. */
function assignEncounters(study: StudyDraft, encounters: readonly Encounter[], name: string): void {
  const { resolution, declared } = study;
  const path = [...study.path, "encounter_field"];
  const holders = [...study.units].filter(([{ file }]) => file.fieldsByName.get(name));
  if (holders.length === 0) resolution.report(path, `no unit has a field ${quote(name)}`);
  for (const [unit, draft] of holders) {
    const { field, attributes } = draft.fields[(fieldAt(draft, { value: name, path }, study.user) as Field).slot];
    if (
      attributes.computed ||
      field.type.kind !== "text" ||
      encounters.some((each) => field.type.parse(each.name) instanceof Misfit)
    ) {
      resolution.report(
        path,
        `${unit.file.name}.${field.name} cannot hold the name of each encounter`,
        "Make it plain text.",
      );
      continue;
    }
    field.default = undefined;
    field.computed = encounters.reduceRight<Formula | undefined>((rest, { name: called, when, expects }) => {
      const expected = expects.find((each) => each.unit === unit);
      if (!expected) return rest;
      const condition = allOf(unit.where, expected.when) ?? literal(BOOLEAN, true);
      const written = [declared.where, when].filter(Boolean).join(" and ") || "true";
      return {
        source: `${writeText(called)} when ${written}${rest ? `, else ${rest.source}` : ""}`,
        expression: assignedTo(
          field.type,
          operation("case", condition, literal(TEXT, called), rest?.expression ?? MISSING),
        ),
      };
    }, field.computed);
    draft.file.computedInOrder = inOrderOfNeed(draft);
  }
}

export function resolveStudy(study: StudyDraft, forms: Named<Form>): Study[] {
  const { resolution, declared, path, user } = study;
  const name = `${path[1]}`;
  if (!resolution.define({ kind: "study", name }, path)) return [];
  const written = Object.entries(declared.encounters ?? {});
  const drafted = written.map(([called, encounter]) => resolveEncounter(study, forms, called, encounter));
  for (const [at, value] of (declared.units ?? []).entries()) study.unitAt({ value, path: [...path, "units", at] });
  if (
    written.every(([, { units }]) => Object.keys(units).length === 0) &&
    !declared.units?.length &&
    !Object.keys(declared.cards?.kinds ?? {}).length
  )
    resolution.report(path, `${name} has no units`, "List them under its encounters, or under units.");

  const cards = declared.cards && resolveCards(study, declared.cards);
  const checks = Object.entries(declared.checks ?? {}).flatMap(([called, check]) =>
    resolveCheck(study, drafted, called, check),
  );
  const units = [...study.units.keys()];
  const encounters = drafted.map((encounter, at) => {
    const [value, here] = [written[at][1].due_when, [...path, "encounters", encounter.name, "due_when"]];
    return value === undefined
      ? encounter
      : {
          ...encounter,
          dueWhen: subjectFormula(resolution, { units, encounters: drafted }, { value, path: here }, user),
        };
  });
  if (declared.encounter_field !== undefined) assignEncounters(study, encounters, declared.encounter_field);
  const { label = labelFor(name), help, expected_subjects: expectedSubjects } = declared;
  return [{ name, label, help, expectedSubjects, units, encounters, checks, cards }];
}
