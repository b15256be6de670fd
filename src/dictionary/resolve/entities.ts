// The names in whatever holds other entries: elements with children, bases, categories, groups, procedures, locations.

import { foldName, Misfit, type Named, quote } from "../../values/index.ts";
import type { Declarations, Path } from "../declarations.ts";
import { CHILD_KINDS, entryIn, keyIn, type Member, type Members, REDEFINES } from "../entities.ts";
import { attributesOf, bytesOf, elementItem, type Item, type ItemsMet } from "../items.ts";
import { fieldsFor } from "../lookup.ts";
import type { Entry, FileDefinition } from "../model.ts";
import { readStorage } from "../storage.ts";
import { walkDown } from "../walk-down.ts";
import type { Inherited } from "./inherit.ts";
import type { At, Resolution } from "./resolution.ts";

export const SECTION_OF = {
  element: "elements",
  file: "files",
  category: "categories",
  group: "groups",
  class: "classes",
  procedure: "procedures",
  location: "locations",
} as const satisfies Partial<Record<Entry["kind"], keyof Declarations>>;

export type EntityKind = keyof typeof SECTION_OF;

/** Notes the use, and gives the name as it was declared. */
export function entityAt(resolution: Resolution, kind: EntityKind, name: At<string>, user: string): string | undefined {
  const section = resolution.declarations[SECTION_OF[kind]];
  const key = keyIn(section, name.value);
  if (key === undefined) return resolution.reportUnknown(kind, name, resolution.names(SECTION_OF[kind]));
  resolution.use({ kind, name: key }, user, name.path);
  return key;
}

export function childrenOf(declarations: Declarations, kind: EntityKind, name: string): Members {
  const declared = entryIn<string | object>(declarations[SECTION_OF[kind]], name);
  return (typeof declared === "object" && (declared as { children?: Members }).children) || {};
}

export function checkStorage(resolution: Resolution, { storage, sign }: Inherited): void {
  const read = storage && readStorage(storage.value, sign?.value);
  if (storage && read instanceof Misfit)
    resolution.report(storage.path, `the storage ${quote(storage.value)} ${read.reason}`, read.mend);
}

/** Whether there is none. An element also leads to the one that it is a back reference to. */
function refuseLoops(resolution: Resolution, kind: EntityKind): boolean {
  const { declarations } = resolution;
  const cleared = new Set<string>();
  const below = (name: string): string[] => {
    const element = kind === "element" ? entryIn(declarations.elements, name) : undefined;
    const reference = element && attributesOf(declarations, element, name).element;
    const names = [...Object.keys(childrenOf(declarations, kind, name)), ...(reference ? [reference] : [])];
    return names.flatMap((each) => keyIn(declarations[SECTION_OF[kind]], each) ?? []);
  };
  for (const name of resolution.names(SECTION_OF[kind])) {
    const loop = walkDown(name, { below, isDone: (each) => cleared.has(each), leave: (each) => cleared.add(each) });
    if (!loop) continue;
    // A loop of references alone is reported where they are followed.
    if (loop.some((each) => Object.keys(childrenOf(declarations, kind, each)).length > 0)) {
      const message = `the ${kind} ${loop[0]} would hold itself: ${loop.join(" holds ")}`;
      resolution.report([SECTION_OF[kind], loop[loop.length - 2], "children"], message, "Take one of them out.");
    }
    return false;
  }
  return true;
}

const itemsMet = (): ItemsMet => new Map();

export function itemOf(resolution: Resolution, element: string): Item | undefined {
  return elementItem(resolution.declarations, element, resolution.memory(itemsMet));
}

function checkFit(resolution: Resolution, name: string): void {
  const parent = itemOf(resolution, name);
  for (const child of parent?.children ?? []) {
    const [end, room] = [child.start + bytesOf(child) - 1, parent ? bytesOf(parent) : 0];
    if (end > room) {
      const message = `${child.name} would end at byte ${end}, and ${name} has only ${room}`;
      resolution.report(["elements", name, "children", child.name], message, "Move it, or lengthen its parent.");
    }
  }
}

function checkKinds(resolution: Resolution, parent: string, child: string, path: Path): void {
  const [outer, inner] = [parent, child].map((name) => resolution.declarations.files?.[name].kind);
  const allowed = outer && CHILD_KINDS[outer];
  if (!allowed) resolution.report(path, `${parent} cannot hold files`, "Only a base or a forms file can.");
  else if (!inner || !allowed.includes(inner))
    resolution.report(path, `${child} cannot be in ${parent}`, `Its kind must be ${allowed.join(" or ")}.`);
}

function resolveChildren(resolution: Resolution, kind: EntityKind): void {
  const { declarations } = resolution;
  const isSound = refuseLoops(resolution, kind);
  for (const name of Object.keys(declarations[SECTION_OF[kind]] ?? {})) {
    const children = Object.keys(childrenOf(declarations, kind, name));
    for (const value of children.filter((child) => kind !== "element" || child !== REDEFINES)) {
      const path = [SECTION_OF[kind], name, "children", value];
      const child = entityAt(resolution, kind, { value, path }, `${kind} ${name}`);
      if (child && kind === "file") checkKinds(resolution, name, child, path);
    }
    if (kind === "element" && isSound && children.length > 0) checkFit(resolution, name);
  }
}

/** By each name that a member might give, folded: the files that have a field or an element of that name. */
function candidatesAmong(files: Named<FileDefinition>): Map<string, Set<FileDefinition>> {
  const candidates = new Map<string, Set<FileDefinition>>();
  for (const file of files)
    for (const { name, repeat, element } of file.fields)
      for (const key of [name, repeat?.name ?? name, element ?? name].map(foldName))
        candidates.set(key, (candidates.get(key) ?? new Set()).add(file));
  return candidates;
}

/** An element, or else a field that has none. */
function resolveMember(
  resolution: Resolution,
  candidates: Iterable<FileDefinition>,
  [name, { file, base }]: [string, Member],
  path: Path,
  user: string,
): void {
  const holders = [...candidates].filter((each) => fieldsFor(each, name).length > 0);
  if (holders.length === 0 || keyIn(resolution.declarations.elements, name))
    entityAt(resolution, "element", { value: name, path }, user);
  else
    for (const holder of holders.filter((each) => file === undefined || foldName(each.name) === foldName(file)))
      for (const field of fieldsFor(holder, name))
        resolution.use({ kind: "field", file: holder.name, name: field.name }, user, path);
  if (base !== undefined) entityAt(resolution, "file", { value: base, path: [...path, "base"] }, user);
  const source = file !== undefined && entityAt(resolution, "file", { value: file, path: [...path, "file"] }, user);
  if (source && !holders.some((holder) => holder.name === source))
    resolution.report(
      [...path, "file"],
      `${source} does not hold ${name}`,
      "Add it there first, or name another file.",
    );
}

export function resolveEntities(resolution: Resolution, files: Named<FileDefinition>): void {
  const { declarations } = resolution;
  const resolveAll = (kind: EntityKind, members: Members | undefined, path: Path, user: string): void => {
    for (const value of Object.keys(members ?? {})) entityAt(resolution, kind, { value, path: [...path, value] }, user);
  };
  let candidates: Map<string, Set<FileDefinition>> | undefined;
  for (const kind of ["category", "group", "procedure"] as const) {
    for (const [name, { elements = {} }] of Object.entries(declarations[SECTION_OF[kind]] ?? {})) {
      resolution.define({ kind, name }, [SECTION_OF[kind], name]);
      for (const member of Object.entries(elements)) {
        candidates ??= candidatesAmong(files);
        const path = [SECTION_OF[kind], name, "elements", member[0]];
        resolveMember(resolution, candidates.get(foldName(member[0])) ?? [], member, path, `${kind} ${name}`);
      }
    }
  }
  for (const [name, location] of Object.entries(declarations.locations ?? {})) {
    resolution.define({ kind: "location", name }, ["locations", name]);
    resolveAll("file", location.files, ["locations", name, "files"], `location ${name}`);
    resolveAll("procedure", location.procedures, ["locations", name, "procedures"], `location ${name}`);
  }
  for (const [name, { secondary }] of Object.entries(declarations.files ?? {}))
    resolveAll("element", secondary, ["files", name, "secondary"], `file ${name}`);
  for (const kind of Object.keys(SECTION_OF) as EntityKind[]) resolveChildren(resolution, kind);
}
