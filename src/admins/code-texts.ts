// `D%FIELD` is the label of a field's code, and `U%FIELD` its action. Neither need be declared.

import type { Codes, Dictionary, Field, FileDefinition } from "../dictionary/index.ts";
import { callNode, referenceNode, storedValue, type Typed, textType, type Variable } from "../procedures/index.ts";
import { identityOf, Misfit } from "../values/index.ts";

/** A link's prefix stands before the letter. */
export const CODE_TEXT = /(?<![^\s(|-])([\w$#]*?)([DU])%([\w$#]+)/gi;

/** Nothing, if the field has no codes. */
export function textsOf(letter: string, { codes, codeActions }: Field): Codes | undefined {
  return letter.toUpperCase() === "U" ? codes && (codeActions ?? new Map()) : codes;
}

export function longestIn(texts: Codes): number {
  return [...texts.values()].reduce((most, { label }) => Math.max(most, label.length), 1);
}

/** What works out the text for the code in `variable`, which `field` describes. */
export function codeText(texts: Codes, variable: Variable, field: Field): Typed {
  const type = textType(longestIn(texts));
  const expression = callNode(
    {
      syntax: "D%FIELD",
      summary: "The text of a field's code.",
      arity: [1, 1],
      result: () => type,
      run([{ value }]) {
        const code = storedValue(field, variable.type, value);
        return (code instanceof Misfit ? undefined : texts.get(identityOf([code]))?.label) ?? "";
      },
    },
    [{ expression: referenceNode({ variable }), type: variable.type, reference: { variable } }],
    type,
  );
  return { expression, type };
}

/** The file whose keys are a field's codes. A local field goes by its element. */
export function codeFileOf({ files }: Dictionary, field: Field): FileDefinition | undefined {
  const references = [...files].flatMap((file) => file.references).filter(({ fields }) => fields.length === 1);
  const isStored = [...files].some(({ fields }) => fields.includes(field));
  return references.find(({ fields: [own] }) =>
    isStored ? own === field : field.element && own.element === field.element,
  )?.target;
}
