import type { ItemDeclaration } from "../../dictionary/index.ts";
import { codePage } from "../../text/index.ts";
import { LIMITS, quote, refuse } from "../../values/index.ts";
import { readPicture } from "../picture.ts";
import { binaryCodec, floatCodec } from "./binary.ts";
import type { Codec, Machine } from "./codec.ts";
import { packedCodec, pointedCodec, zonedCodec } from "./decimal.ts";
import { editedCodec } from "./edited.ts";
import { bytesCodec, nationalCodec, textCodec } from "./text.ts";

const LONGEST_BINARY = 16;

/** For an item that holds no others. */
export function codecFor(item: ItemDeclaration, machine: Machine): Codec {
  const { usage = "display", length } = item;
  if (usage === "float" || usage === "double") return floatCodec(usage === "float" ? 4 : 8, machine);
  if (item.picture === undefined) {
    if (!length || length > LIMITS.fixedRecord || !["display", "bytes"].includes(usage))
      refuse("bad-source", "it has no picture, and holds no other items", "Give it one, as in PIC X(20).");
    return usage === "bytes" ? bytesCodec(length) : textCodec(length, machine, item.justified);
  }
  const picture = readPicture(item.picture, item.decimal_comma);
  const { kind, width } = picture;
  if (usage === "bytes") return bytesCodec(length ?? width * (kind === "national" ? 2 : 1));
  if (usage === "display") {
    if (kind === "number") return zonedCodec(item.sign ? { ...picture, isSigned: true } : picture, item, machine);
    if (/^S9*\.9*$/.test(picture.symbols)) return pointedCodec(picture, item, machine);
    if (kind === "edited") return editedCodec(picture, item, machine);
    if (kind === "national") return nationalCodec(width);
    if (kind === "unicode") return textCodec(width * 4, { ...machine, page: codePage("utf-8"), blank: 0x20 });
    return textCodec(width, machine, item.justified);
  }
  if (kind !== "number")
    refuse("bad-source", `the picture ${quote(item.picture)} cannot be ${usage}`, "Use only 9, S, V and P in it.");
  if ((length ?? 0) > LONGEST_BINARY) refuse("bad-source", `a number has at most ${LONGEST_BINARY} bytes`);
  return usage === "packed" || usage === "signless"
    ? packedCodec(picture, usage === "packed")
    : binaryCodec(picture, item, machine);
}
