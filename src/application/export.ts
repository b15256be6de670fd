// `export`: a study, or a file, for another clinical system or for R.
import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import type { Writable } from "node:stream";
import { type Dictionary, type FileDefinition, fieldsOf, fileNamed } from "../dictionary/index.ts";
import { type Row, writeName } from "../expression/index.ts";
import { type Exported, Remarks, writeOdm, writeRedcap, writeRScript, writeXpt } from "../formats/clinical/index.ts";
import { writeCsv } from "../formats/csv/index.ts";
import { type Packed, writeZip } from "../formats/zip/index.ts";
import { planQuery, runQuery } from "../query/index.ts";
import type { View } from "../records/index.ts";
import { explainFileError } from "../text/index.ts";
import { foldName, quote, refuse, suggest } from "../values/index.ts";
import type { Context } from "./context.ts";
import { EXPORT_FORMATS, type ExportOptions } from "./export-options.ts";
import { trackExport, trackedAmong } from "./exports.ts";
import { formatOfPath } from "./listing.ts";
import { type Pieces, writePieces } from "./printing.ts";

/** With no name, the only study; or if there is none, every file. */
function exportedOf(dictionary: Dictionary, name: string | undefined): Exported {
  const { studies, files, title } = dictionary;
  if (name === undefined && studies.size > 1)
    refuse("ambiguous", "there are several studies", `Name one of ${studies.names.join(", ")}.`);
  const study = name === undefined ? [...studies][0] : studies.get(name);
  if (study)
    return { dictionary, name: study.name, label: study.label, study, files: study.units.map(({ file }) => file) };
  const chosen =
    name === undefined ? [...files].filter(({ isKept, view }) => !isKept && !view) : [fileNamed(dictionary, name)];
  if (chosen.length === 0) refuse("bad-call", "there are no files to export");
  const [first] = chosen;
  const called = chosen.length === 1 ? first : { name: "data", label: title ?? "Data" };
  return { dictionary, name: called.name, label: called.label, study: undefined, files: chosen };
}

async function* recordsOf(
  view: View,
  { dictionary, study }: Exported,
  file: FileDefinition,
): AsyncGenerator<readonly Row[]> {
  const subject = study?.units.find((unit) => unit.file === file)?.subject;
  const [, declared] =
    Object.entries(dictionary.declarations.studies ?? {}).find(
      ([name]) => foldName(name) === foldName(study?.name ?? ""),
    ) ?? [];
  const order = subject && subject !== fieldsOf(file.key)[0] ? [writeName(subject.name)] : undefined;
  const columns = file.fields.map(({ name }) => writeName(name));
  yield* (
    await runQuery(view, planQuery(dictionary, { from: file.name, columns, where: declared?.where, sort: order }))
  ).pages;
}

type Format = NonNullable<ExportOptions["format"]>;

function filesOf(
  view: View,
  exported: Exported,
  format: Format,
  remarks: Remarks,
  warn: (line: string) => void,
): Packed[] {
  const records = (file: FileDefinition): AsyncIterable<readonly Row[]> => recordsOf(view, exported, file);
  if (format === "odm") return [{ name: `${exported.name}.xml`, pieces: () => writeOdm(exported, records, remarks) }];
  if (format === "redcap") return [{ name: `${exported.name}.csv`, pieces: () => [writeRedcap(exported, remarks)] }];
  const each = exported.files.map((file): Packed => {
    const { name, label: title, fields } = file;
    const rows = { name, title, fields, columns: fields, pages: records(file) };
    const options = { version: format === "xpt" ? 5 : 8, warn: (line: string) => warn(`${name}: ${line}`) } as const;
    return format === "r"
      ? { name: `${name}.csv`, pieces: () => writeCsv(rows) }
      : { name: `${name}.xpt`, pieces: () => writeXpt(rows, options) };
  });
  return format === "r" ? [...each, { name: "read.R", pieces: () => [writeRScript(exported.files)] }] : each;
}

async function* contentOf(file: Packed): Pieces {
  yield* file.pieces();
}

/** The notes are known only when the others are written. */
function* withNotes(files: readonly Packed[], notes: () => readonly string[]): Generator<Packed> {
  yield* files;
  if (notes().length > 0) yield { name: "notes.txt", pieces: () => notes().map((line) => `${line}\n`) };
}

async function writeFolder(folder: string, files: readonly Packed[]): Promise<void> {
  await mkdir(folder, { recursive: true }).catch((error: unknown) => Promise.reject(explainFileError(error, folder)));
  for (const file of files) await writePieces(join(folder, file.name), contentOf(file));
}

/** Otherwise `-o data.csv` would be given XML. */
function formatFor(to: string | Writable): "odm" {
  if (typeof to !== "string" || formatOfPath(to) === undefined) return "odm";
  const mend = `Give --format, from ${EXPORT_FORMATS.join(", ")}. For the records of one file, use dictum dump.`;
  return refuse("bad-call", `${to} is no name for ODM, which export writes by default`, mend);
}

export async function exportTo(
  context: Context,
  to: string | Writable,
  { format = formatFor(to), name, zip }: ExportOptions,
): Promise<void> {
  if (!EXPORT_FORMATS.includes(format))
    refuse("bad-call", `there is no format ${quote(format)}`, suggest(format, EXPORT_FORMATS));
  const [remarks, warnings] = [new Remarks(), [] as string[]];
  const notes = (): string[] => [...warnings, ...remarks.lines()];
  const tracked = await context.read(async (view) => {
    const { catalog } = view;
    const exported = exportedOf(catalog.dictionary, name);
    const files = filesOf(view, exported, format, remarks, (line) => warnings.push(line));
    if (zip) await writePieces(to, writeZip(withNotes(files, notes)));
    else if (format === "odm" || format === "redcap") await writePieces(to, contentOf(files[0]));
    else if (typeof to === "string") await writeFolder(to, files);
    else refuse("bad-call", `an export as ${format} is a folder`, "Name it with -o.");
    if (format === "redcap") return [];
    return trackedAmong(
      catalog,
      exported.files.filter(({ view: shown }) => !shown).map((file) => catalog.of(file)),
    );
  });
  for (const line of zip ? [] : notes()) context.workspace.options.warn?.(line);
  await trackExport(context, tracked);
}
