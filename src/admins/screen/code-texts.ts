// `D%FIELD` and `U%FIELD` in a screen. Each is declared where it is first named, and worked out before all else.

import { pairUp } from "../../batch/index.ts";
import { type Frame, plainProgram, type Variable } from "../../procedures/index.ts";
import type { Derived, Link, ScreenField } from "../../sittings/index.ts";
import { foldName } from "../../values/index.ts";
import { CODE_TEXT, codeFileOf, codeText, textsOf } from "../code-texts.ts";
import { keyPairs } from "../commands/linking.ts";
import { indexOf } from "../commands/operands.ts";
import { fault } from "../desk.ts";
import { type Draft, list, type PaneDraft } from "./draft.ts";

/** The screen itself, or one of its look-up windows. */
interface Scope {
  readonly frame: Frame;
  readonly derived: Derived[];
  readonly links: Link[];
}

/** Nothing, if the field has no codes. */
function declareFor(
  draft: Draft,
  { frame, derived, links }: Scope,
  name: string,
  letter: string,
  of: Variable,
): Variable | undefined {
  const [{ desk, place }, field, known] = [draft, draft.lookOf(of), frame.variables.get(name)];
  if (!field || of.size) return undefined;
  if (
    known &&
    (draft.isOfAFile(known) || draft.unworked.has(known) || derived.some(({ variable }) => variable === known))
  )
    return known;
  const texts = textsOf(letter, field);
  if (texts) {
    const value = codeText(texts, of, field);
    if (known && (known.size || known.type.kind !== "text"))
      fault(undefined, `${known.name} must be a single field of text`);
    const variable = known ?? frame.declare({ name, type: value.type });
    derived.unshift({ kind: "formula", variable, value, place, isEarly: true });
    return variable;
  }
  const file = letter.toUpperCase() === "D" ? codeFileOf(desk.dictionary, field) : undefined;
  if (!file?.caption[0]) return undefined;
  const other = plainProgram({ file, index: file.key });
  const caption = other.frame.bySlot[file.caption[0].slot];
  const variable = known ?? frame.declare({ name, type: caption.type });
  const bringing = links.filter(({ fields }) => fields.some(({ to }) => to === of));
  desk.use?.(file.caption[0]);
  draft.looks.set(variable, file.caption[0]);
  links.push({
    file,
    index: indexOf(other),
    relation: "=",
    keys: keyPairs(desk, [of], other),
    triggers: [of, ...bringing.flatMap(({ triggers }) => triggers)],
    fields: [pairUp(caption, variable, "convert", desk.logicals)],
    back: [],
    triesNull: false,
  });
  return variable;
}

export function declareCodeTexts(draft: Draft, text: string, scope: Scope = draft): void {
  for (const [name, prefix, letter, code] of text.matchAll(CODE_TEXT)) {
    const of = scope.frame.variables.get(prefix + code);
    if (of) declareFor(draft, scope, name, letter, of);
  }
}

/** Those that the procedure declares. One that finds fields by name in the run may want any. */
export function declareCodeTextsOfProcedure(draft: Draft): void {
  const findsByName = draft.program.paragraphs.some(({ source }) => /\bGETFLD\b/i.test(source));
  for (const variable of [...draft.frame.bySlot]) {
    const { name } = variable;
    declareCodeTexts(draft, findsByName && draft.lookOf(variable)?.codes ? `D%${name} U%${name}` : name);
  }
}

/** For a layout, which may show one that is not listed, by the beginning of its field's name. */
export function listCodeText(draft: Draft, pane: PaneDraft, written: string): ScreenField | undefined {
  const [, letter, begun, period] = /^([DU])%(.+?)(\.?)$/i.exec(written) ?? [];
  if (!letter) return undefined;
  const listed = [pane, draft.panes[0]].flatMap(({ fields }) => fields.map(({ variable }) => variable));
  for (const of of [...listed, ...draft.frame.bySlot]) {
    const isMeant = period ? foldName(of.name) === foldName(begun) : foldName(of.name).startsWith(foldName(begun));
    const variable = isMeant && declareFor(draft, draft, `${letter.toUpperCase()}%${of.name}`, letter, of);
    if (!variable) continue;
    const label = `${draft.lookOf(of)?.label}, ${/U/i.test(letter) ? "action" : "meaning"}`;
    const field: ScreenField = { variable, look: undefined, role: "display", label, control: "text", lookUps: [] };
    list(pane, field);
    return field;
  }
  return undefined;
}
