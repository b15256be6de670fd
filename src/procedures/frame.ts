// The names that a procedure or an expression can use: the fields of its file's record, and its own.

import type { Field, FileDefinition } from "../dictionary/index.ts";
import { Named, type Place, quote, refuse, suggest } from "../values/index.ts";
import { type DataType, type Datum, dataTypeOf } from "./data-type.ts";

export interface Variable {
  readonly name: string;
  readonly type: DataType;
  /** Its place in a machine's memory. A field of the record has its own slot, and an array takes just one. */
  readonly slot: number;
  /** If it is a field of the record. */
  readonly field?: Field;
  /** If it is a local field that is declared by an element: what the dictionary says of that. */
  readonly look?: Field;
  /** If it is an array: how many elements it has, or for a table's, that only the run will tell. */
  readonly size?: number | "table";
  /** If it is an alias: which element of the array in its slot, counted from 1. */
  readonly element?: number;
  readonly initial?: readonly Datum[];
  readonly place?: Place;
}

export class Frame {
  readonly file: FileDefinition | undefined;
  readonly variables = new Named<Variable>();
  /** Without the aliases. */
  readonly bySlot: Variable[] = [];

  constructor(file?: FileDefinition) {
    this.file = file;
    for (const field of file?.fields ?? []) this.declare({ name: field.name, type: dataTypeOf(field), field });
  }

  declare(declared: Omit<Variable, "slot">): Variable {
    const variable = this.#add({ ...declared, slot: this.bySlot.length });
    this.bySlot.push(variable);
    return variable;
  }

  alias({ name, type, slot }: Variable, element: number): void {
    this.#add({ name: `${name}_${element}`, type, slot, element });
  }

  named(name: string): Variable {
    const message = `${this.file ? `${this.file.name} has` : "there is"} no field ${quote(name)}`;
    return this.variables.get(name) ?? refuse("unknown-name", message, suggest(name, this.variables.names));
  }

  /** A reserved name means something only as a local field. */
  local(name: string): Variable | undefined {
    const variable = this.variables.get(name);
    return variable?.field ? undefined : variable;
  }

  #add(variable: Variable): Variable {
    const twin = this.variables.get(variable.name);
    if (twin)
      refuse(
        "bad-source",
        `${variable.name} is already a ${twin.field ? `field of ${this.file?.name}` : "local field"}`,
        "Give it another name.",
      );
    this.variables.add(variable);
    return variable;
  }
}
