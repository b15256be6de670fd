// Help on a field or a topic: from the screen's help files, or else from the dictionary.

import { foldName, quote } from "../values/index.ts";
import { fieldAtCursor } from "./cursor.ts";
import type { Sitting } from "./sitting.ts";

export function hasHelp({ plan, fields }: Sitting): boolean {
  return plan.help !== undefined || fields.some(({ look }) => look?.help);
}

/** Without a topic, it is H$ELPNAME's, or else the field at the cursor. */
export async function showHelp(sitting: Sitting, given?: string): Promise<void> {
  const [topic, field] = [given ?? sitting.peek("H$ELPNAME")?.text.trim(), fieldAtCursor(sitting)];
  const wanted = foldName(topic ?? field?.variable.name ?? sitting.plan.address.name);
  const section = (await sitting.plan.help?.())?.find(({ names }) =>
    names.map(foldName).some((name) => name === "any" || name.startsWith(wanted)),
  );
  const [text, subject] = [section?.text ?? field?.look?.help, topic ?? field?.label ?? sitting.plan.title];
  if (text) sitting.show(`Help: ${subject}`, text);
  else sitting.warnings.push({ code: "not-found", message: `there is no help on ${quote(subject)}` });
}
