// Holds plain data against the schema. What is wrong is reported and taken out, so that the rest can still be checked.
import type * as z from "zod";
import { type Declarations, type Path, type Places, UNREADABLE } from "../../dictionary/index.ts";
import { LIMITS, quote, suggest } from "../../values/index.ts";
import type { Plain } from "./document.ts";
import { dictionary } from "./schema.ts";

type Issue = z.core.$ZodIssue;
type Container = Record<string | number, Plain | undefined>;
export type Report = (path: Path, message: string, mend?: string) => void;

function isWrongKind(issue: Issue): boolean {
  if (issue.path.length > 0) return false;
  return issue.code === "invalid_type" || (issue.code === "invalid_union" && issue.errors.flat().every(isWrongKind));
}

/** Of a union's branches, the one that was meant is the one whose kind (text, list or map) is right. */
function plainIssues(issues: readonly Issue[], above: readonly PropertyKey[] = []): Issue[] {
  return issues.flatMap((issue) => {
    const path = [...above, ...issue.path];
    const meant = issue.code === "invalid_union" && issue.errors.find((branch) => !branch.some(isWrongKind));
    return meant ? plainIssues(meant, path) : [{ ...issue, path }];
  });
}

const KINDS: Record<string, string> = { string: "a single value", array: "a list", object: "a map", record: "a map" };

function expectation(issue: Issue): string {
  if (issue.code === "invalid_union") return [...new Set(issue.errors.flat().map(expectation))].join(" or ");
  return issue.code === "invalid_type" ? (KINDS[issue.expected] ?? issue.message) : issue.message;
}

/** The mend for an attribute that is not known rides in the issue's message, since only the schema knows the choice. */
function mendsForUnknown(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code !== "unrecognized_keys") return undefined;
  const known = Object.keys((issue.inst as z.ZodObject).shape);
  const mendFor = (key: string): string => suggest(key, known) ?? `Choose from ${known.join(", ")}.`;
  return JSON.stringify(issue.keys.slice(0, LIMITS.faults).map(mendFor));
}

function at(data: Plain, path: Path): Plain | undefined {
  return path.reduce<Plain | undefined>((within, step) => (within as Container | null)?.[step], data);
}

/** Reports the issue, and returns the paths to take out. */
function handle(data: Plain, issue: Issue, report: Report): Path[] {
  const path = issue.path as Path;
  if (issue.code === "unrecognized_keys") {
    const mends: string[] = JSON.parse(issue.message);
    return issue.keys.map((key, position) => {
      const comma =
        at(data, [...path, key]) === null ? " If it is the rest of a text with a comma, put that in quotes." : "";
      report([...path, key], `there is no attribute ${quote(key)}`, mends[position] && mends[position] + comma);
      return [...path, key];
    });
  }
  const name = path.findLast((step) => typeof step === "string") ?? "a dictionary";
  const found = at(data, path);
  if (found === undefined) {
    report(path, `${name} is not given`);
    return [path.slice(0, -1)];
  }
  // An attribute with nothing after it says nothing, but a name with nothing after it is unfinished.
  const isName = [
    "fields",
    "subfields",
    "elements",
    "files",
    "codelists",
    "indexes",
    "studies",
    "encounters",
    "units",
    "forms",
  ].includes(`${path.at(-2)}`);
  const wrong = typeof found === "string" ? `, not ${quote(found)}` : "";
  if (found !== null || isName) report(path, `${name} needs ${expectation(issue)}${wrong}`);
  return [path];
}

/** Later items of a list go first, so that the paths to the earlier ones stay true. */
function remove(data: Plain, places: Places, paths: readonly Path[]): void {
  const distinct = [...new Map(paths.map((path) => [JSON.stringify(path), path])).values()];
  const items: Path[] = [];
  for (const path of distinct.sort((a, b) => b.length - a.length || Number(b.at(-1)) - Number(a.at(-1)) || 0)) {
    const [within, last] = [at(data, path.slice(0, -1)), path[path.length - 1]];
    if (Array.isArray(within)) {
      within.splice(last as number, 1);
      items.push(path);
    } else delete (within as Container | undefined)?.[last];
  }
  if (items.length > 0) places.removeItems(items);
}

export function shapeOf(data: Plain, places: Places, report: Report): Declarations {
  const result = dictionary.safeParse(data ?? {}, { error: mendsForUnknown });
  if (result.success) return result.data;
  const faulty = plainIssues(result.error.issues).flatMap((issue) => handle(data, issue, report));
  if (faulty.some((path) => path.length === 0)) return {};
  remove(data, places, faulty);
  const declarations = shapeOf(data, places, report);
  for (const path of faulty.filter((each) => ["fields", "subfields", "elements"].includes(`${each.at(-2)}`))) {
    const within = at(declarations as Plain, path.slice(0, -1));
    if (within && !Array.isArray(within)) Object.assign(within, { [path[path.length - 1]]: UNREADABLE });
  }
  return declarations;
}
