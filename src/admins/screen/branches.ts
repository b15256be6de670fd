// The BRANCHES of a screen: for each, a line that says where it leads, and a line that describes it.

import { openSpec, plainProgram } from "../../procedures/index.ts";
import type { Branch, ScreenAddress } from "../../sittings/index.ts";
import { foldName, type Named, quote, suggest } from "../../values/index.ts";
import { keyPairs } from "../commands/linking.ts";
import { type Desk, Faults, fault } from "../desk.ts";
import { type Line, wordsOf } from "../source/preprocess.ts";
import type { Draft } from "./draft.ts";
import { bare, type Outline } from "./outline.ts";

export interface WrittenBranch {
  readonly line: Line;
  readonly description: string | undefined;
}

/** For `FILE/SCREEN`, or a screen of the same file as `from`. */
export function addressOf(
  { shelf }: Pick<Desk, "shelf">,
  written: string,
  from: ScreenAddress,
): Required<ScreenAddress> {
  const [, file, name] = /^(?:(.*)\/)?(.*)$/s.exec(written.trim()) as string[];
  return {
    path: file ? shelf.need(file.replace(/\.TRO$/i, ""), "file of screens", ["trs"], from.path) : from.path,
    name,
  };
}

/** Of each screen. A branch that is only named is the same as in a screen above. */
export function branchesWritten(outlines: readonly Outline[]): WrittenBranch[][] {
  const known = new Map<string, WrittenBranch>();
  return outlines.map((outline) => {
    const [lines, branches] = [outline.branches.toReversed(), [] as WrittenBranch[]];
    for (let line = lines.pop(); line; line = lines.pop()) {
      const [name, target] = wordsOf(bare(line.text));
      const earlier = target === undefined ? known.get(foldName(name)) : undefined;
      const branch = earlier
        ? { ...earlier, line: { ...earlier.line, place: line.place } }
        : { line, description: target && lines.pop()?.text.trim() };
      known.set(foldName(name), branch);
      branches.push(branch);
    }
    return branches;
  });
}

export function isCalculated(target: string): boolean {
  return /^(B\$.+\/XX|SELFBRANCH)$/i.test(target);
}

/** `outlinesAt` gives nothing for a file that cannot be read, which is a fault of that file's own. */
export function readBranch(
  draft: Draft,
  from: ScreenAddress,
  { line, description }: WrittenBranch,
  outlinesAt: (path: string) => Named<Outline> | undefined,
): Branch {
  const [name, target, ...names] = wordsOf(bare(line.text));
  if (target === undefined)
    fault(
      undefined,
      `the branch ${quote(name)} does not say where it leads, and no screen above has it`,
      "Write it like H HISTORY ACCOUNT.",
    );
  if (description === undefined) fault(undefined, "a description of the branch must follow, on the next line");
  const keys =
    names.length === 1 && names[0].toUpperCase() === "SAME" ? "same" : names.map((each) => draft.named(each));
  const branch = {
    name: name.toUpperCase(),
    label: description.replace(/^%%\s*/, ""),
    isAutomatic: description.startsWith("%%"),
    keys,
  } as const;
  if (isCalculated(target))
    return { ...branch, to: target.includes("/") ? draft.named(target.slice(0, -"/XX".length)) : "self" };

  const to = addressOf(draft.desk, target, from);
  const outlines = outlinesAt(to.path);
  const outline = outlines?.get(to.name);
  if (outlines && !outline)
    fault(undefined, `${to.path} has no screen ${quote(to.name)}`, suggest(to.name, outlines.names));
  const head = outline?.panes[0].head;
  const opened = head && new Faults().attempt(head, () => openSpec(draft.desk.dictionary, wordsOf(head.text)[1] ?? ""));
  if (opened && keys === "same" && opened.file !== draft.frame.file)
    fault(undefined, `SAME needs a screen on ${draft.frame.file?.name}, and ${to.name} is on ${opened.file.name}`);
  if (opened && keys !== "same" && keys.length > 0) keyPairs(draft.desk, keys, plainProgram(opened));
  return { ...branch, to };
}
