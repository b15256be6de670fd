// Copying, renaming and deleting data files. A file that the folder declares is always there, so to delete it is to
// empty it. One that only a copy made is a work file, which can come and go.

import { copyRecords, type Run, shapeFault } from "../../batch/index.ts";
import {
  type Declarations,
  type FileDeclaration,
  type FileDefinition,
  fileNamed,
  type IndexPart,
} from "../../dictionary/index.ts";
import { findFile, fitsPattern, readFileSpec } from "../../procedures/index.ts";
import { quote, refuse, suggest } from "../../values/index.ts";
import { withFile } from "../commands/define.ts";
import type { Command, Stage, Task, Workshop } from "../commands/workshop.ts";
import type { Desk } from "../desk.ts";
import { copyingOthers, deleteAll, isOtherFile, pathsToDelete, renamingOthers } from "./other-files.ts";

const USUAL_ENDING = "MAS";

export function isWorkFile({ dictionary }: Desk, { name }: FileDefinition): boolean {
  return dictionary.declarations.files?.[name].work_file === true;
}

/** A file of the same shape and orders, which is tied to no other and has no rules of its own. */
function workFileLike(file: FileDefinition, ending: string | undefined): FileDeclaration {
  const spell = ({ field, descending }: IndexPart): string => (descending ? `${field.name} desc` : field.name);
  const fields = file.fields.map(({ name, type, label, adminsType, caseBlind, empty, aliases, derive }) => [
    name,
    {
      type: type.spelling,
      label,
      admins_type: adminsType,
      case_blind: caseBlind,
      never_missing: empty !== null,
      aliases,
      derive,
    },
  ]);
  const declaration: FileDeclaration = {
    work_file: true,
    admins_type: ending,
    admins_select: file.adminsSelect,
    ...(file.key && { key: file.key.parts.map(spell), duplicates: !file.key.unique }),
    sorted_by: file.sortedBy.map((part) => spell(part) + (part.significant ? `/${part.significant}` : "")),
    fields: Object.fromEntries(fields),
    indexes: Object.fromEntries(
      Array.from(file.indexes, ({ name, number, parts }) => [name, { number, fields: parts.map(spell) }]),
    ),
  };
  return JSON.parse(JSON.stringify(declaration));
}

/** With `*` for any characters. */
function dataFilesCalled(desk: Desk, written: string): FileDefinition[] {
  const [spec, { files }] = [readFileSpec(written.replace(/;\*$/, "")), desk.dictionary];
  const [name, ending = "*"] = spec.ending ? [spec.name, spec.ending] : spec.name.split(".");
  return `${name}${spec.ending ?? spec.name}`.includes("*")
    ? [...files].filter(
        (file) =>
          fitsPattern(ending, file.adminsType ?? USUAL_ENDING) &&
          fitsPattern(name, isWorkFile(desk, file) ? file.name.replace(`_${file.adminsType}`, "") : file.name),
      )
    : [findFile(desk.dictionary, spec, { strictly: true }) ?? []].flat();
}

function namesOthers(desk: Desk, written = ""): boolean {
  return dataFilesCalled(desk, written).length === 0 && isOtherFile(desk, written);
}

function filesMatching(desk: Desk, written: string): FileDefinition[] {
  const [found, { files }] = [dataFilesCalled(desk, written), desk.dictionary];
  const [name] = readFileSpec(written).name.split(".");
  if (found.length === 0)
    refuse(
      "unknown-name",
      `there is no data file ${quote(written)}`,
      files.get(name) ? "Its ending is another." : suggest(name, files.names),
    );
  for (const file of found) desk.use?.(file);
  return found;
}

export function emptying({ name }: FileDefinition): Stage {
  return async ({ host: { buffers } }) =>
    void (await buffers.of(fileNamed(buffers.view.catalog.dictionary, name)).removeAll());
}

function deleting(desk: Desk, files: readonly FileDefinition[], declarations: Declarations): Stage[] {
  const dropped = files.filter((file) => isWorkFile(desk, file));
  return [
    ...files.map(emptying),
    ...(dropped.length > 0
      ? [{ declarations: dropped.reduce((left, { name }) => withFile(left, name, undefined), declarations) }]
      : []),
  ];
}

interface Copying {
  readonly source: FileDefinition;
  /** What it replaces. */
  readonly target: FileDefinition | undefined;
  readonly declarations: Declarations;
  readonly stages: Stage[];
}

function copying(desk: Desk, [from = "", to, extra]: readonly string[]): Copying {
  const [[source, another], { dictionary }] = [filesMatching(desk, from), desk];
  if (!to || extra || another) refuse("bad-source", "one data file is copied or renamed at a time, to one new name");
  const spec = readFileSpec(to);
  const target = findFile(dictionary, spec, { strictly: true });
  if (target === source)
    refuse(
      "bad-source",
      `${quote(from)} and ${quote(to)} are the same file`,
      "Folders mean nothing to data files. Give the copy another name or ending.",
    );
  const keepsShape = target && !isWorkFile(desk, target);
  const misfit = keepsShape && shapeFault(source, target);
  if (misfit)
    refuse(
      "bad-source",
      misfit,
      "A file that the folder declares keeps its fields. MOVE carries records between different shapes.",
    );
  if (target) desk.use?.(target);
  const name = target?.name ?? (dictionary.files.get(spec.name) ? `${spec.name}_${spec.ending}` : spec.name);
  const declarations = keepsShape
    ? dictionary.declarations
    : withFile(dictionary.declarations, name, workFileLike(source, spec.ending));
  const copy = (run: Run): ReturnType<typeof copyRecords> => {
    const { dictionary } = run.host.buffers.view.catalog;
    return copyRecords(fileNamed(dictionary, source.name), dictionary.files.get(name) as FileDefinition, run);
  };
  const replace = async (run: Run): ReturnType<typeof copyRecords> => {
    if (target) await run.host.buffers.of(target).removeAll();
    return copy(run);
  };
  return {
    source,
    target,
    declarations,
    stages: keepsShape ? [replace] : [...(target ? [emptying(target)] : []), { declarations }, copy],
  };
}

/** Work on other files goes through `read`, which `check` does not follow. */
function outside(workshop: Workshop, task: Task): Task {
  return () => workshop.read(task);
}

export const COPY: Command = {
  qualifiers: ["QUIET", "YES", "CONTINUE", "SECURE", "WAIT", "LOG"],
  async plan(workshop, { operands, qualifiers }, dialogue) {
    if (operands.length === 2 && namesOthers(workshop, operands[0])) {
      const isAllowed = qualifiers.has("YES") || dialogue.person !== undefined || (await dialogue.confirm());
      const mayReplace = async (name: string): Promise<boolean> =>
        dialogue.person && !qualifiers.has("YES") ? dialogue.confirm(`Replace ${name}?`) : isAllowed;
      return outside(workshop, copyingOthers(workshop, operands[0], operands[1], mayReplace));
    }
    const { target, stages } = copying(workshop, operands);
    const mayGoOn =
      !target || qualifiers.has("YES") || (await dialogue.confirm(`Replace the records of ${target.name}?`));
    return mayGoOn ? () => workshop.transact(stages) : undefined;
  },
};

export const RENAME: Command = {
  qualifiers: ["QUIET", "LOG"],
  async plan(workshop, { operands }) {
    if (operands.length === 2 && namesOthers(workshop, operands[0]))
      return outside(workshop, renamingOthers(workshop, operands[0], operands[1]));
    const { source, target, declarations, stages } = copying(workshop, operands);
    const needEmpty = async ({ host }: Run): Promise<undefined> => {
      if (target && !(await host.buffers.of(target).isEmpty()))
        refuse("data-loss", `${target.name} is there already, with records`, "Delete it first.");
    };
    return () => workshop.transact([needEmpty, ...stages, ...deleting(workshop, [source], declarations)]);
  },
};

export const DELETE: Command = {
  qualifiers: ["QUIET", "LOG", "NOCONFIRM"],
  async plan(workshop, { operands }) {
    const names = operands.flatMap((operand) => operand.split(",")).filter(Boolean);
    if (names.length === 0) refuse("bad-source", "DELETE needs the name of a file");
    const others = names.filter((name) => namesOthers(workshop, name));
    const files = [...new Set(names.flatMap((name) => (others.includes(name) ? [] : filesMatching(workshop, name))))];
    return async () => {
      const paths: string[] = [];
      await outside(workshop, async () => void paths.push(...(await pathsToDelete(workshop, others))))();
      if (files.length > 0) await workshop.transact(deleting(workshop, files, workshop.dictionary.declarations));
      await deleteAll(paths);
    };
  },
};
