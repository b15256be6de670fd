// What a copybook does not say is found from the data, by trying each choice on the first records.

import { stat } from "node:fs/promises";
import { DESCRIPTORS, type LayoutDeclaration, type LayoutSettings } from "../dictionary/index.ts";
import { ebcdicPage, startOf, type TextSource } from "../text/index.ts";
import { DictumError, type Value } from "../values/index.ts";
import { dataOf, type Frame, Framer } from "./framing.ts";
import { Layout } from "./layout.ts";

export interface Sample {
  readonly bytes: Buffer;
  /** Of the whole file. */
  readonly size: number;
}

const SAMPLE = 256 * 1024;
const RECORDS_TRIED = 100;
export const FAULTY = 1;
const HOPELESS = 0.95;

export async function sampleOf(source: TextSource): Promise<Sample> {
  return { bytes: await startOf(source, SAMPLE), size: (await stat(source.path)).size };
}

/** From 0 to `FAULTY`: how much of a record is control characters in its text, or anything but blanks in its filler. */
export function oddnessOf(layout: Layout, bytes: Buffer, frame: Frame): number {
  const [data, start, end] = dataOf(layout, bytes, frame);
  const values: Value[] = layout.columns.map(() => null);
  const shape = frame.fault ? [] : layout.read(data, start, end, values);
  if (Array.isArray(shape)) return FAULTY;
  let [odd, at] = [0, start];
  const filler = (to: number): void => {
    for (; at < to; at++) if (data[at] !== layout.machine.blank && data[at] !== 0) odd += 0.25;
  };
  for (const { column, codec, offset } of shape.cells) {
    filler(start + offset);
    at = Math.max(at, start + offset + codec.size);
    const value = values[column.position];
    if (typeof value !== "string") continue;
    odd += value.match(/\p{Cc}/gu)?.length ?? 0;
    const zero = codec.isBinary ? -1 : data.subarray(start + offset, start + offset + value.length).indexOf(0);
    if (zero >= 0) odd += 1;
  }
  filler(end);
  if (layout.declaration.record_format !== "fixed") odd += Math.max(0, frame.end - frame.start - shape.length) / 4;
  return Math.min(FAULTY / 2, odd / (end - start || 1));
}

/** Of a sample, in which each record is taken for the type that suits it best. */
function oddnessUnder(
  records: readonly LayoutDeclaration[],
  settings: LayoutSettings,
  { bytes, size }: Sample,
): number {
  try {
    const layouts = sharingLength(records.map((record) => ({ ...record, ...settings }))).map(
      (each) => new Layout(each),
    );
    const page = new Framer(layouts[0], "").cut(bytes, bytes.length === size);
    const frames = page.frames.slice(0, RECORDS_TRIED);
    const total = frames.reduce(
      (sum, frame) => sum + Math.min(...layouts.map((layout) => oddnessOf(layout, page.bytes, frame))),
      0,
    );
    const isRagged = settings.record_format === "fixed" && size % layouts[0].length !== 0;
    return (frames.length > 0 ? total / frames.length : Number(size > 0)) + (isRagged ? FAULTY / 10 : 0);
  } catch (error) {
    if (error instanceof DictumError) return 2 * FAULTY;
    throw error;
  }
}

/** The types in one file all have the room of the longest. */
export function sharingLength(layouts: readonly LayoutDeclaration[]): LayoutDeclaration[] {
  if (layouts.length < 2) return [...layouts];
  const lengths = layouts.map((layout) => new Layout(layout).length);
  const longest = Math.max(...lengths);
  return layouts.map((layout, at) => (lengths[at] < longest ? { ...layout, record_length: longest } : layout));
}

export function encodingSeenIn({ bytes }: Sample): string {
  const start = bytes.toString("latin1", 0, 8192);
  const [ebcdic, ascii] = [/[@\x81-\x89\x91-\x99\xa2-\xa9\xc1-\xc9\xd1-\xd9\xe2-\xe9\xf0-\xf9]/g, /[ \dA-Za-z]/g].map(
    (signs) => start.match(signs)?.length ?? 0,
  );
  return ebcdic > ascii ? "cp037" : "utf-8";
}

function lineEndIn({ bytes }: Sample, isEbcdic: boolean): string | undefined {
  const last = (isEbcdic ? [0x15, 0x25, 0x0a] : [0x0a, 0x0d]).find((byte) => bytes.includes(byte));
  return last === undefined
    ? undefined
    : Buffer.from(bytes[bytes.indexOf(last) - 1] === 0x0d ? [0x0d, last] : [last]).toString("hex");
}

/** In order of preference. A file of blocks is also a file of descriptors, so `rdw` may turn out to be `blocked` or `spanned`. */
function framingsFor(
  { record_format: given, descriptor, encoding = "" }: LayoutSettings,
  varies: boolean,
  sample: Sample,
): LayoutSettings[] {
  const line_end = lineEndIn(sample, ebcdicPage(encoding) !== undefined);
  const described = (record_format: "rdw" | "blocked"): LayoutSettings[] =>
    (descriptor ? [descriptor] : DESCRIPTORS).map((kind) => ({
      record_format,
      descriptor: kind === "ibm" ? undefined : kind,
    }));
  const all: LayoutSettings[] = [
    { record_format: "fixed" },
    ...(line_end || given === "lines" ? [{ record_format: "lines", line_end } as const] : []),
    ...described("rdw"),
    ...described("blocked"),
    ...(given === "spanned" || (descriptor ?? "ibm") === "ibm" ? [{ record_format: "spanned" } as const] : []),
    ...(varies || given === "abutting" ? [{ record_format: "abutting" } as const] : []),
  ];
  return all.filter(
    ({ record_format }) =>
      !given || record_format === given || (given === "rdw" && /blocked|spanned/.test(`${record_format}`)),
  );
}

export interface Examination {
  readonly settings: LayoutSettings;
  readonly oddness: number;
}

/** The settings that suit the data best, of those that agree with what is given. */
export function examine(records: readonly LayoutDeclaration[], given: LayoutSettings, sample: Sample): Examination {
  const items = records.flatMap((record) => record.items);
  const varies = items.some(({ depending_on }) => depending_on);
  const hasBinary = items.some(({ usage }) => usage === "binary" || usage === "native");
  const base = { ...given, encoding: given.encoding ?? encodingSeenIn(sample) };
  const isEbcdic = ebcdicPage(base.encoding) !== undefined;
  // Where the data cannot tell, a record that has room for a full table is taken to keep it.
  const tablesIn = ({ record_format }: LayoutSettings): LayoutSettings[] =>
    !varies || given.tables
      ? [{}]
      : record_format === "fixed"
        ? [{ tables: "padded" }, { tables: "compact" }]
        : [{ tables: "compact" }, { tables: "padded" }];
  const compilers: LayoutSettings[] = hasBinary && !given.compiler && !isEbcdic ? [{}, { compiler: "gnucobol" }] : [{}];
  let best: Examination = { settings: base, oddness: Number.POSITIVE_INFINITY };
  for (const framing of framingsFor(base, varies, sample)) {
    for (const choice of tablesIn(framing).flatMap((table) =>
      compilers.map((compiler) => ({ ...table, ...compiler })),
    )) {
      const settings = { ...base, ...framing, ...choice };
      const oddness = best.oddness > 0 ? oddnessUnder(records, settings, sample) : 0;
      // Among choices that all fail, the usual one gives the faults that make most sense.
      const isFirst = best.oddness === Number.POSITIVE_INFINITY;
      if (isFirst || oddness < Math.min(best.oddness, HOPELESS)) best = { settings, oddness };
    }
  }
  // New records should be signed as the old ones are.
  const isPunched =
    !isEbcdic && !given.signs && records.some((record) => hasPunchedSigns({ ...record, ...best.settings }, sample));
  return isPunched ? { ...best, settings: { ...best.settings, signs: "ebcdic" } } : best;
}

function hasPunchedSigns(declaration: LayoutDeclaration, { bytes, size }: Sample): boolean {
  try {
    const layout = new Layout(declaration);
    const cells = layout.fullest.cells.filter(
      ({ column, codec }) => codec.bounds && !codec.isBinary && /^S/i.test(column.part.item.picture ?? ""),
    );
    const page = new Framer(layout, "").cut(bytes, bytes.length === size);
    return page.frames
      .slice(0, RECORDS_TRIED)
      .some(({ start }) =>
        cells.some(({ offset, codec }) =>
          /^\d*[{}A-R]\d*$/.test(page.bytes.toString("latin1", start + offset, start + offset + codec.size)),
        ),
      );
  } catch (error) {
    if (error instanceof DictumError) return false;
    throw error;
  }
}

/** As they would be typed: `--encoding cp037 --record-format rdw`. */
export function flagsFor(settings: LayoutSettings, unlike: LayoutSettings = {}): string {
  const names = ["encoding", "record_format", "descriptor", "tables", "compiler"] as const;
  return names
    .filter((name) => settings[name] !== undefined && settings[name] !== unlike[name])
    .map((name) => `--${name.replace("_", "-")} ${settings[name]}`)
    .join(" ");
}

/** Settings that suit the data far better than those that were given, if there are any. */
export function betterThan(
  { settings, oddness }: Examination,
  records: readonly LayoutDeclaration[],
  sample: Sample,
): string | undefined {
  if (oddness === 0) return undefined;
  const { encoding = "", record_format: _format, descriptor: _descriptor, tables: _tables, ...rest } = settings;
  const seen = encodingSeenIn(sample);
  const isAlike = !ebcdicPage(seen) === !ebcdicPage(encoding);
  const other = examine(records, { ...rest, encoding: isAlike ? encoding : seen }, sample);
  return (other.oddness < Math.min(oddness, FAULTY) / 2 && flagsFor(other.settings, settings)) || undefined;
}
