// The code tables of an AdmDDM script. Each becomes a codelist, and its action codes a second one.

import type { CodeDeclaration, Declarations } from "../../dictionary/index.ts";
import { quote } from "../../values/index.ts";
import { fault } from "../desk.ts";
import type { Attribute } from "./script.ts";

/** Its codes are its own, or else the keys of the file that its codelist names. */
export interface CodeTable {
  readonly codes: readonly CodeDeclaration[];
  /** The label of each is the action of that code. */
  readonly actions?: readonly CodeDeclaration[];
  readonly depository?: string;
}

type Codelists = NonNullable<Declarations["codelists"]>;

export function actionsNameOf(table: string): string {
  return `${table}_ACTIONS`;
}

/** The reverse of `codelistsOf`. A list of such a name is a table of its own if any element takes its codes from it. */
export function tablesIn(codelists: Codelists, elements: NonNullable<Declarations["elements"]>): [string, CodeTable][] {
  const names = Object.keys(codelists);
  const used = Object.values(elements).map((element) => (typeof element === "object" ? element.codes : undefined));
  const ofActions = names.map(actionsNameOf).filter((name) => !used.includes(name));
  return names
    .filter((name) => !ofActions.includes(name))
    .map((name) => [
      name,
      {
        codes: codelists[name],
        actions: ofActions.includes(actionsNameOf(name)) ? codelists[actionsNameOf(name)] : [],
      },
    ]);
}

export function codelistsOf(tables: ReadonlyMap<string, CodeTable>): Codelists {
  const lists = [...tables].flatMap(([name, { codes, actions = [] }]) => {
    if (actions.length > 0 && tables.has(actionsNameOf(name)))
      fault(
        undefined,
        `the actions of ${name} need the name ${actionsNameOf(name)}, which a code table has`,
        "Rename that table.",
      );
    return [
      [name, codes],
      [actionsNameOf(name), actions],
    ] as const;
  });
  return Object.fromEntries(lists.filter(([, codes]) => codes.length > 0));
}

/** `change` is ADD, MODIFY, UPDATE or REMOVE, and the attribute is `(CODE, DESCRIPTION, ACTION)`. */
export function withCode(table: CodeTable, change: string, { value, place }: Attribute): CodeTable {
  const [code = "", label, action] = (value.match(/"[^"]*"|[^,\s][^,]*/g) ?? []).map((word) =>
    word.replaceAll('"', "").trim(),
  );
  const isThere = table.codes.some((each) => each.code === code);
  if (change !== "UPDATE" && isThere === (change === "ADD"))
    fault(place, `the code ${quote(code)} is ${isThere ? "there already" : "not there"}`);
  const changed = (list: readonly CodeDeclaration[], now: CodeDeclaration | undefined): CodeDeclaration[] => {
    const at = list.findIndex((each) => each.code === code);
    return list.toSpliced(at < 0 ? list.length : at, 1, ...(now && change !== "REMOVE" ? [now] : []));
  };
  return {
    ...table,
    codes: changed(table.codes, { code, label: label || undefined }),
    actions: changed(table.actions ?? [], action ? { code, label: action } : undefined),
  };
}
