// The statements of one paragraph of a procedure.

import {
  type Converter,
  converterBetween,
  type Frame,
  misfitIn,
  type Paragraph,
  plainText,
  type Statement,
  type Typed,
  type Variable,
} from "../procedures/index.ts";
import { foldName, LIMITS, Misfit, type Named, type Place, quote, suggest } from "../values/index.ts";
import { type Desk, fault } from "./desk.ts";
import { ExpressionReader } from "./expression/read.ts";
import { Tokens } from "./expression/tokens.ts";
import type { Line } from "./source/preprocess.ts";

const LABEL = /^([^\s:;'"()]+):(.*)$/s;
const CLOSERS = ["ELSE", "END", "ENDW"];

/** Each with the position of the first paragraph that has it. */
export type Labels = Named<{ readonly name: string; readonly at: number }>;

export function labelOf({ text }: Line): string | undefined {
  return LABEL.exec(text)?.[1];
}

class StatementReader {
  readonly expressions: ExpressionReader;
  readonly #desk: Desk;
  readonly #frame: Frame;
  readonly #tokens: Tokens;
  readonly #labels: Labels;
  #depth = 0;

  constructor(desk: Desk, frame: Frame, tokens: Tokens, labels: Labels) {
    this.expressions = new ExpressionReader(desk, frame, tokens);
    this.#desk = desk;
    this.#frame = frame;
    this.#tokens = tokens;
    this.#labels = labels;
  }

  /** Up to the word that closes them, or the end of the paragraph. */
  statements(): Statement[] {
    const [tokens, statements]: [Tokens, Statement[]] = [this.#tokens, []];
    if (++this.#depth > LIMITS.statementDepth)
      fault(tokens.place, `statements are nested more than ${LIMITS.statementDepth} deep`);
    const isAtEnd = (): boolean => !tokens.peek() || CLOSERS.includes(tokens.word() ?? "");
    for (;;) {
      while (tokens.take(";"));
      if (isAtEnd()) break;
      const statement = this.#statement(tokens.place);
      statements.push(statement);
      const isClosed = statement.kind === "if" || statement.kind === "while";
      if (!isClosed && !isAtEnd())
        tokens.expect(";", "A statement ends with a semicolon, or with its paragraph, and not with its line.");
    }
    this.#depth -= 1;
    return statements;
  }

  #statement(place: Place): Statement {
    const tokens = this.#tokens;
    const isAssignment = tokens.word(1) === "=";
    const keyword = isAssignment ? undefined : tokens.take("IF", "WHILE", "GOTO", "GOSUB", "RET", "STOP");
    switch (keyword) {
      case "IF": {
        const [condition, whenTrue] = this.#conditional();
        const whenFalse = tokens.take("ELSE") ? this.statements() : [];
        this.#close(place, "IF", "END");
        return { kind: "if", place, condition, whenTrue, whenFalse };
      }
      case "WHILE": {
        const [condition, body] = this.#conditional();
        this.#close(place, "WHILE", "ENDW");
        return { kind: "while", place, condition, body };
      }
      case "GOTO":
      case "GOSUB": {
        const { text } = tokens.next("a label");
        if (!this.#labels.get(text))
          fault(place, `there is no label ${quote(text)}`, suggest(text, this.#labels.names));
        return { kind: keyword === "GOTO" ? "goto" : "gosub", place, label: foldName(text) };
      }
      case "RET":
        return { kind: "return", place };
      case "STOP":
        return { kind: "stop", place };
      default:
        return this.#assignment(place);
    }
  }

  #conditional(): [ReturnType<ExpressionReader["condition"]>, Statement[]] {
    const condition = this.expressions.condition();
    this.#tokens.expect("THEN");
    return [condition, this.statements()];
  }

  #close(place: Place, opener: string, closer: string): void {
    if (!this.#tokens.take(closer))
      fault(
        place,
        `this ${opener} has no ${closer} in its paragraph`,
        "A line that is not indented begins a new paragraph.",
      );
  }

  #assignment(place: Place): Statement {
    const tokens = this.#tokens;
    const name = tokens.peek()?.text ?? "";
    const variable = this.#frame.variables.get(name);
    if (!variable && tokens.word(1) === "(") return { kind: "call", place, call: this.expressions.value().expression };
    if (!variable) {
      const mend = name.endsWith(":")
        ? "A label stands at the start of a line that is not indented."
        : name.includes("=")
          ? "= needs a blank on each side."
          : undefined;
      fault(
        place,
        `there is no field ${quote(name)} to assign to`,
        mend ?? suggest(name, this.#frame.variables.names) ?? "Declare it under LOCAL.",
      );
    }
    if (variable.field?.computed) fault(place, `${variable.name} is computed, and cannot be assigned to`);
    const target = this.expressions.reference(variable);
    tokens.expect("=");
    const [{ type }, value] = [variable, this.expressions.value(variable.type)];
    const isText = [type, value.type].every(({ kind }) => kind === "text" || kind === "picture");
    const convert =
      type.kind === value.type.kind || isText ? converterBetween(value.type, type, this.#desk.logicals) : undefined;
    if (!convert)
      fault(
        place,
        `${variable.name} is ${type.spelling}, and cannot be given a value of type ${value.type.spelling}`,
        "NCAT converts between types.",
      );
    checkConstant(variable, value, convert, place);
    return { kind: "assign", place, target, value };
  }
}

/** A constant that its field cannot hold is a fault of the text, and need not wait for the run. */
export function checkConstant({ name, type }: Variable, value: Typed, convert: Converter, place: Place): void {
  if (value.expression.kind !== "literal") return;
  const constant = value.expression.value as string | bigint;
  const converted = convert(constant);
  const misfit = converted instanceof Misfit ? converted : misfitIn(type, converted);
  if (misfit) fault(place, `${name}: ${quote(plainText(value.type, constant))} ${misfit.reason}`, misfit.mend);
}

export function readParagraph(desk: Desk, frame: Frame, lines: readonly Line[], labels: Labels): Paragraph {
  const [first, ...rest] = lines;
  const [, label, text = first.text] = LABEL.exec(first.text) ?? [];
  const tokens = new Tokens([{ ...first, text }, ...rest]);
  const reader = new StatementReader(desk, frame, tokens, labels);
  const statements = reader.statements();
  if (tokens.peek())
    fault(
      tokens.place,
      `this ${tokens.word()} closes nothing`,
      "An IF or a WHILE must end in its own paragraph: indent this line, if it belongs to the one above.",
    );
  const source = lines.map((line) => line.text).join("\n");
  return {
    label: label && foldName(label),
    statements,
    source,
    place: first.place,
    references: reader.expressions.references,
  };
}
