import * as z from "zod";
import {
  COMPILERS,
  DESCRIPTORS,
  type LayoutDeclaration,
  RECORD_FORMATS,
  SIGN_POSITIONS,
  USAGES,
} from "../../dictionary/index.ts";
import { flag, names, scalar } from "./scalars.ts";

const size = z
  .string()
  .regex(/^[1-9]\d{0,7}$/, "a whole number from 1")
  .meta({ type: "integer", minimum: 1, pattern: undefined })
  .transform(Number);

function oneOf<const Choices extends readonly string[]>(choices: Choices): z.ZodType<Choices[number]> {
  return z.enum(choices, choices.join(" or "));
}

const item = z
  .strictObject({
    level: size.describe("It holds the items after it that have higher levels."),
    name: scalar.describe("Without one, it is filler."),
    field: scalar.describe("The field that it fills, if that is not named after it."),
    picture: scalar.describe("As in COBOL: X(20), S9(7)V99."),
    currency: scalar.describe("How the $ of its picture is written in the data: £, or EUR."),
    decimal_comma: flag.describe("The comma is its picture's decimal mark, though the picture does not show it."),
    usage: oneOf(USAGES),
    sign: oneOf(SIGN_POSITIONS),
    start: size.describe("Its first byte in its group, counted from 1, if it does not follow the item before."),
    length: size.describe("In bytes, where the picture does not tell."),
    occurs: size,
    depending_on: scalar.describe("The item that counts its occurrences."),
    redefines: scalar.describe("The item whose bytes it shares."),
    chosen: flag.describe("Of the items that share its bytes, it is the one that is read."),
    sync: flag,
    justified: flag,
    blank_when_zero: flag,
  })
  .partial();

export const layout = z
  .strictObject({
    record: scalar.describe("The record's name in a copybook."),
    encoding: scalar.describe("Such as cp037. By default, utf-8."),
    record_format: oneOf(RECORD_FORMATS),
    record_length: size.describe("Of fixed records that are longer than their items."),
    block_size: size.describe("Of fixed records that come in blocks with bytes to spare."),
    descriptor: oneOf(DESCRIPTORS),
    line_end: z
      .string()
      .regex(/^(0d)?(0a|0d|15|25)$/i, "0a, 0d0a, 0d, 15 or 25")
      .meta({ type: ["string", "number"] }),
    tables: oneOf(["compact", "padded"]),
    compiler: oneOf(COMPILERS),
    byte_order: oneOf(["big", "little"]),
    floats: oneOf(["ibm", "ieee"]),
    signs: oneOf(["ascii", "ebcdic"]),
    blanks: oneOf(["refused", "missing"]),
    type: z
      .strictObject({ source: scalar, item: scalar, is: names, others: names.optional(), place: scalar.optional() })
      .describe("Which records of a source with several types are this file's."),
    kept: scalar.describe("The field that holds the bytes which writing a record again would change."),
  })
  .partial()
  .extend({ items: z.array(item) }) satisfies z.ZodType<LayoutDeclaration>;
