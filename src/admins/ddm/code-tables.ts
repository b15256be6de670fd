// The code tables of an AdmDDM script. Each becomes a codelist, and its action codes a second one.

import type { CodeDeclaration, Declarations } from "../../dictionary/index.ts";
import { quote } from "../../values/index.ts";
import { fault } from "../desk.ts";
import type { Attribute } from "./script.ts";

/** By code. A script changes them one at a time, so they are changed in place. */
type Codes = Map<string, CodeDeclaration>;

/** Its codes are its own, or else the keys of the file that its codelist names. */
export interface CodeTable {
  readonly codes: Codes;
  /** The label of each is the action of that code. */
  readonly actions: Codes;
  readonly depository?: string;
}

type Codelists = NonNullable<Declarations["codelists"]>;

export function tableOf(codes: readonly CodeDeclaration[] = [], actions: readonly CodeDeclaration[] = []): CodeTable {
  const byCode = (list: readonly CodeDeclaration[]): Codes => new Map(list.map((each) => [each.code, each]));
  return { codes: byCode(codes), actions: byCode(actions) };
}

export function actionsNameOf(table: string): string {
  return `${table}_ACTIONS`;
}

/** The reverse of `codelistsOf`. A list of such a name is a table of its own if any element takes its codes from it. */
export function tablesIn(codelists: Codelists, elements: NonNullable<Declarations["elements"]>): [string, CodeTable][] {
  const names = Object.keys(codelists);
  const used = new Set(
    Object.values(elements).map((element) => (typeof element === "object" ? element.codes : undefined)),
  );
  const ofActions = new Set(names.map(actionsNameOf).filter((name) => !used.has(name)));
  return names
    .filter((name) => !ofActions.has(name))
    .map((name) => [
      name,
      tableOf(codelists[name], ofActions.has(actionsNameOf(name)) ? codelists[actionsNameOf(name)] : []),
    ]);
}

export function codelistsOf(tables: ReadonlyMap<string, CodeTable>): Codelists {
  const lists = [...tables].flatMap(([name, { codes, actions }]) => {
    if (actions.size > 0 && tables.has(actionsNameOf(name)))
      fault(
        undefined,
        `the actions of ${name} need the name ${actionsNameOf(name)}, which a code table has`,
        "Rename that table.",
      );
    return [
      [name, [...codes.values()]],
      [actionsNameOf(name), [...actions.values()]],
    ] as const;
  });
  return Object.fromEntries(lists.filter(([, codes]) => codes.length > 0));
}

/** `change` is ADD, MODIFY, UPDATE or REMOVE, and the attribute is `(CODE, DESCRIPTION, ACTION)`. */
export function changeCode({ codes, actions }: CodeTable, change: string, { value, place }: Attribute): void {
  const [code = "", label, action] = (value.match(/"[^"]*"|[^,\s][^,]*/g) ?? []).map((word) =>
    word.replaceAll('"', "").trim(),
  );
  const isThere = codes.has(code);
  if (change !== "UPDATE" && isThere === (change === "ADD"))
    fault(place, `the code ${quote(code)} is ${isThere ? "there already" : "not there"}`);
  if (change === "REMOVE") codes.delete(code);
  else codes.set(code, { code, label: label || undefined });
  if (change === "REMOVE" || !action) actions.delete(code);
  else actions.set(code, { code, label: action });
}
