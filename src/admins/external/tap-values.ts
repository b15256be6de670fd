// One field of a `.tap`: from the value that its layout reads to ADMINS's, and back.

import {
  type DataType,
  type Datum,
  type Logicals,
  misfitIn,
  plainText,
  readDatum,
  showDatum,
  type Variable,
  withoutHats,
} from "../../procedures/index.ts";
import { formatScaled, Misfit, powerOfTen, rescale, type Value } from "../../values/index.ts";
import { hasOption, type TapField } from "./tap.ts";

const [POSITIVE, NEGATIVE] = ["{ABCDEFGHI", "}JKLMNOPQR"];

/** With its sign in front, wherever it was. */
function signedDigits(text: string): string {
  const [, digits, last] = /^([\d.]*)([-+{}A-R])$/.exec(text) ?? [];
  if (last === undefined) return text;
  if ("+-".includes(last)) return last + digits;
  return NEGATIVE.includes(last) ? `-${digits}${NEGATIVE.indexOf(last)}` : `${digits}${POSITIVE.indexOf(last)}`;
}

function textFor(field: TapField, { type, field: declared }: Variable, value: Value): string | Misfit {
  const { form, shift } = field;
  if (typeof value === "bigint") return formatScaled(value, type.kind === "number" ? (shift ?? type.scale) : 0);
  const written = `${value ?? ""}`;
  if (type.kind === "text" && hasOption(field, "B"))
    return written.replace(/^ +/, (blanks) => "^".repeat(blanks.length));
  if (form === "EM" && declared?.mask) return declared.mask.strip(written.trim());
  if (type.kind !== "number" || form !== "EN") return written.trimStart();
  const digits = signedDigits(written.trim());
  if (shift === undefined || digits === "") return digits;
  if (!/^[-+]?\d+$/.test(digits))
    return new Misfit(`is not digits alone, as EN${shift} needs`, "For a number with a point, use EN.");
  return formatScaled(BigInt(digits) * powerOfTen(shift), type.scale);
}

export function datumFrom(field: TapField, variable: Variable, value: Value, logicals: Logicals): Datum | Misfit {
  const text = textFor(field, variable, value);
  const datum = text instanceof Misfit ? text : readDatum(variable.type, text, logicals);
  return datum instanceof Misfit ? datum : (misfitIn(variable.type, datum) ?? datum);
}

export function externalValue(field: TapField, type: DataType, datum: Datum, logicals: Logicals): Value | Misfit {
  const { form, shift, length } = field;
  if (form === "PD" || form === "B") {
    if (typeof datum === "bigint") return rescale(datum, type.scale, shift ?? type.scale);
    const digits = plainText(type, datum).replace(type.kind === "date" ? /-/g : /^$/, "");
    return /^\d*$/.test(digits) ? BigInt(digits) : new Misfit("is not a number");
  }
  if (typeof datum !== "bigint") {
    const text =
      type.kind === "text"
        ? withoutHats(
            type,
            `${datum}`.replace(/^\^+/, (hats) => " ".repeat(hats.length)),
          )
        : showDatum(type, datum, logicals);
    return form === "EN" ? text.padStart(length, hasOption(field, "Z") ? "0" : " ") : text;
  }
  if (form !== "EN") return plainText(type, datum).padStart(length);
  const size = datum < 0n ? -datum : datum;
  const digits = shift === undefined ? formatScaled(size, type.scale) : `${rescale(size, shift, 0)}`;
  const signed = datum < 0n && hasOption(field, "O") ? digits.slice(0, -1) + NEGATIVE[Number(digits.at(-1))] : digits;
  return (signed.length > length ? signed.replace(/^0\./, ".") : signed).padStart(
    length,
    hasOption(field, "Z") ? "0" : " ",
  );
}
