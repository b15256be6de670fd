// The SELECT and the FD of a KSAM, sequential or relative file.

import { type Declarations, entryIn, type FileDeclaration, kindOf } from "../../dictionary/index.ts";
import { cobolName, literal, sentence } from "./lines.ts";

/** MPE's file name, device class, recording mode, device and size. What is not said is left empty. */
function assignment({ locations = {} }: Declarations, name: string, { recording = {} }: FileDeclaration): string {
  const location = Object.values(locations).find(({ files }) => entryIn(files, name));
  const { alias = name, capacity } = entryIn(location?.files, name) ?? {};
  const { device_class, binary, carriage_control: isPrinted, device = isPrinted ? "LP" : "" } = recording;
  const path = [alias, location?.group, location?.account].filter(Boolean).join(".");
  return [path, device_class, binary ? "B" : "", device + (isPrinted ? "(CCTL)" : ""), capacity]
    .join(",")
    .replace(/,+$/, "")
    .toUpperCase();
}

/** `names` are those that the record gave its fields. */
export function selectOf(
  declarations: Declarations,
  name: string,
  file: FileDeclaration,
  names: ReadonlyMap<string, string>,
): string[] {
  const isIndexed = kindOf(file) !== "relative" && kindOf(file) !== "sequential" && !!file.key?.length;
  const key = (words: string, index: string, parts: readonly string[], duplicates: boolean | undefined): string[] => {
    const fields = parts
      .map((part) => part.replace(/\s+(asc|desc)\w*$/i, ""))
      .map((part) => names.get(part.toLowerCase()) ?? cobolName(part));
    const whole = fields.length === 1 ? fields : [cobolName(`${name}-${index}`), "SOURCE IS", ...fields];
    return [words, ...whole, ...(duplicates ? ["WITH DUPLICATES"] : [])];
  };
  const alternates = Object.entries(file.indexes ?? {}).map(([index, declared]) => {
    const { fields, unique, duplicates } =
      "fields" in declared ? declared : { fields: declared, unique: false, duplicates: true };
    return key("ALTERNATE RECORD KEY", index, fields, !(unique ?? duplicates === false));
  });
  return sentence(
    false,
    ["SELECT", cobolName(name)],
    ["ASSIGN", literal(assignment(declarations, name, file))],
    [`ORGANIZATION IS ${isIndexed ? "INDEXED" : file.kind === "relative" ? "RELATIVE" : "SEQUENTIAL"}`],
    ...(isIndexed ? [key("RECORD KEY IS", "KEY", file.key ?? [], file.duplicates), ...alternates] : []),
  );
}

export function descriptionOf(name: string, { recording = {} }: FileDeclaration, isSort = false): string[] {
  const { format, least_size, most_size, least_block, most_block, block_unit = "records", ebcdic } = recording;
  const span = (least: number | undefined, most: number): string =>
    least && least < most ? `${least} TO ${most}` : `${most}`;
  const size = most_size && `RECORD CONTAINS ${span(least_size, most_size)} CHARACTERS`;
  if (isSort) return sentence(true, [`SD  ${cobolName(name)}`], ...(size ? [[size]] : []));
  const clauses = [
    most_block && `BLOCK CONTAINS ${span(least_block, most_block)} ${block_unit.toUpperCase()}`,
    size,
    ebcdic && "CODE-SET IS EBCDIC",
    format && `RECORDING MODE IS ${format}`,
  ];
  return sentence(true, [`FD  ${cobolName(name)}`], ...clauses.flatMap((clause) => (clause ? [[clause]] : [])));
}
