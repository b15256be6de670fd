// A screen as it is being read.

import type { Field } from "../../dictionary/index.ts";
import { type Expression, slotsOf } from "../../expression/index.ts";
import {
  converterBetween,
  DATA_TYPE_MEND,
  type DataType,
  type Frame,
  type Program,
  type Variable,
} from "../../procedures/index.ts";
import type { Piece } from "../../screens/index.ts";
import type {
  Action,
  Appendix,
  Button,
  Check,
  Derived,
  Hint,
  IndexFile,
  Link,
  LookUp,
  MenuItem,
  ScreenField,
  ScreenPlan,
  Selection,
  Trait,
} from "../../sittings/index.ts";
import { type Place, quote, suggest } from "../../values/index.ts";
import type { Designations } from "../designations.ts";
import { type Desk, type Faults, fault, variableNamed } from "../desk.ts";
import { readSelect, readValue } from "../expression/read.ts";
import { typeNamed } from "../expression/terms.ts";
import { checkReserved } from "../procedure.ts";
import type { Line } from "../source/preprocess.ts";
import { checkConstant } from "../statements.ts";

export interface PaneDraft {
  title: string | undefined;
  readonly fields: ScreenField[];
  /** The same fields. `list` adds to both. */
  readonly index: Designations<ScreenField>;
  readonly buttons: Button[];
  /** What has been placed by its coordinates. */
  readonly pieces: Piece[];
  /** The buttons that stand by something else, which may not have its place until the layout is read. */
  readonly attached: { readonly button: Button; readonly side: string; readonly to: string; readonly line: Line }[];
  /** The names of the fields that stay out of the repeating part. */
  readonly single: string[];
  /** The names of the fields that have been given a heading. */
  readonly headed: string[];
}

export function list({ fields, index }: PaneDraft, field: ScreenField): void {
  fields.push(field);
  index.add(field);
}

export class Draft {
  readonly desk: Desk;
  readonly program: Program;
  readonly frame: Frame;
  readonly traits: Set<Trait>;
  readonly links: Link[] = [];
  readonly appendices: Appendix[] = [];
  readonly indexFiles: IndexFile[] = [];
  readonly derived: Derived[] = [];
  readonly checks: Check[] = [];
  readonly required: Variable[] = [];
  readonly locked: Variable[] = [];
  readonly panes: PaneDraft[] = [];
  readonly selfKeys = new Map<number, readonly Variable[]>();
  /** The fields of files that local fields stand for. */
  readonly looks = new Map<Variable, Field>();
  /** What the dictionary says of the local fields that the screen declares by an element. */
  readonly elements = new Map<Variable, Field>();
  /** By IDENT. */
  readonly lookUps = new Map<string, readonly LookUp[]>();
  readonly hints = new Map<string, Hint>();
  /** The virtual fields whose statements are still to come. */
  readonly unworked = new Set<Variable>();
  /** The names whose declarations are at fault, so that their uses are not faults too. */
  readonly spoilt: string[] = [];
  /** The actions that name branches and subscreens, which are checked once those are known. */
  readonly actions: { readonly action: Action; readonly line: Line }[] = [];
  help: ScreenPlan["help"];
  menus: readonly MenuItem[] = [];
  selection: Selection | undefined;
  onTimeout: readonly Action[] | undefined;
  /** The characters of a drawn box: its horizontal, its vertical and its corner. */
  boxCharacters: string | undefined;
  /** Of the line in hand. */
  place: Place;
  readonly #faults: Faults;

  constructor(desk: Desk, faults: Faults, program: Program, traits: Set<Trait>, place: Place) {
    const { shelf, logicals, dictionary } = desk;
    this.desk = {
      shelf,
      logicals,
      dictionary,
      note: (problem) => desk.note({ place: this.place, ...problem }),
      use: (used, at) => desk.use?.(used, at ?? this.place),
    };
    this.#faults = faults;
    this.program = program;
    this.frame = program.frame;
    this.traits = traits;
    this.place = place;
  }

  get pane(): PaneDraft {
    return this.panes[this.panes.length - 1];
  }

  /** A fault in `work` is laid to the line, and the reading goes on. */
  at<Result>(line: Line, work: () => Result): Result | undefined {
    const outer = this.place;
    this.place = line.place;
    const result = this.#faults.attempt(line, work);
    this.place = outer;
    return result;
  }

  /** For what only made sense on a terminal or in Windows. */
  passOver(what: string, mend?: string): void {
    this.desk.note({ code: "bad-source", message: `${what} has no effect here`, mend });
  }

  named(name: string, frame = this.frame): Variable {
    const variable = variableNamed(this.desk, frame, name);
    return variable.size
      ? fault(undefined, `${variable.name} is an array, and a single field is needed here`)
      : variable;
  }

  lookOf(variable: Variable): Field | undefined {
    return variable.field ?? this.looks.get(variable) ?? this.elements.get(variable) ?? variable.look;
  }

  /** The screen's own, or one that a link brings. */
  isOfAFile(variable: Variable): boolean {
    return variable.field !== undefined || this.looks.has(variable);
  }

  /** One that has been listed above. */
  listed(name: string): ScreenField {
    const [own, main] = [this.pane.index, this.panes[0].index];
    return (
      own.called(name)[0] ??
      main.called(name)[0] ??
      fault(
        undefined,
        `${quote(name)} is not among the fields listed above`,
        suggest(name, own === main ? own.names : [...own.names, ...main.names]),
      )
    );
  }

  typeOf(spelling: string): DataType {
    const isElement = spelling.startsWith("@");
    return (
      typeNamed(this.desk, spelling) ??
      fault(
        undefined,
        `there is no ${isElement ? "element" : "type"} ${quote(spelling)}`,
        isElement ? undefined : DATA_TYPE_MEND,
      )
    );
  }

  /** The procedure, a link and the list of fields may each declare the same name, and must agree on its type. */
  declare(name: string, type: DataType, frame = this.frame): Variable {
    const known = frame.variables.get(name);
    if (!known) {
      checkReserved(frame, name, type, this.place);
      return frame.declare({ name, type, place: this.place });
    }
    const { kind, scale, shape, length, isNative, spelling } = known.type;
    const isAlike =
      isNative || type.isNative
        ? kind === type.kind && scale === type.scale && shape === type.shape && length === type.length
        : spelling === type.spelling;
    if (!isAlike || known.size)
      fault(
        undefined,
        `${known.name} is ${known.size ? "an array" : spelling}, and is here said to be ${type.spelling}`,
        "Give it one type.",
      );
    return known;
  }

  condition(text: string, frame = this.frame): Expression {
    return this.#inOrder(readSelect(this.desk, frame, text, this.place), frame);
  }

  formula(variable: Variable, text: string, frame = this.frame): Derived {
    const value = readValue(this.desk, frame, text, variable.type);
    const kinds = [value.type.kind, variable.type.kind];
    const isAlike = kinds[0] === kinds[1] || kinds.every((kind) => kind === "text" || kind === "picture");
    const convert = isAlike ? converterBetween(value.type, variable.type, this.desk.logicals) : undefined;
    if (!convert)
      fault(
        undefined,
        `${variable.name} is ${variable.type.spelling}, and cannot be given a value of type ${value.type.spelling}`,
        "NCAT converts between types.",
      );
    checkConstant(variable, value, convert, this.place);
    this.#inOrder(value.expression, frame);
    return { kind: "formula", variable, value, place: this.place };
  }

  #inOrder(expression: Expression, frame: Frame): Expression {
    const early = slotsOf(expression)
      .map((slot) => frame.bySlot[slot])
      .find((variable) => this.unworked.has(variable));
    return early
      ? fault(undefined, `${early.name} is used above the line that works it out`, "Move that line up.")
      : expression;
  }
}
