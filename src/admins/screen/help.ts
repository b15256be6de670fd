// A screen's help files. A section begins with its names, one to a line at the margin, and its text is indented.

import type { HelpSection, ScreenPlan } from "../../sittings/index.ts";
import type { Desk } from "../desk.ts";
import { linesIn, type Source } from "../source/preprocess.ts";

function withoutIndent(lines: readonly string[]): string {
  const indent = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), 80);
  return lines
    .map((line) => line.slice(indent))
    .join("\n")
    .trimEnd()
    .replace(/^\n+/, "");
}

async function sectionsIn(desk: Desk, source: Source): Promise<HelpSection[]> {
  const sections: { names: string[]; lines: string[] }[] = [];
  for (const { text } of await linesIn(desk, source, {
    hasRemarks: false,
    keepsBlanks: true,
    isParameter: () => false,
  })) {
    const [last, [name]] = [sections.at(-1), text.split(/\s/)];
    if (!name) last?.lines.push(text);
    else if (last?.lines.length === 0) last.names.push(name);
    else sections.push({ names: [name], lines: [] });
  }
  return sections.map(({ names, lines }) => ({ names, text: withoutIndent(lines) }));
}

/** The file that ADM$HELPFILE names comes first, and then the one of the screen's own name. */
export function helpFor(desk: Desk, source: Source, screen: string): ScreenPlan["help"] {
  const paths = [desk.logicals.get("ADM$HELPFILE"), `${screen}.hlp`].flatMap(
    (name) => (name && desk.shelf.find(name, ["hlp"], source.path)) || [],
  );
  if (paths.length === 0) return undefined;
  return async () => (await Promise.all(paths.map((path) => sectionsIn(desk, { ...source, path })))).flat();
}
