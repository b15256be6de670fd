// Dates and times as ADMINS writes them, in its standard forms or in the one that ADM$DATE gives.

import { DATE, isoDate, localNow, Misfit, MONTH_NAMES, quote, refuse, TIME } from "../values/index.ts";
import type { DataType } from "./data-type.ts";
import type { Logicals } from "./logicals.ts";

const STANDARD = /^(?<D>\d\d?)-?(?<m>[a-z]{3,9})(?:-?(?<Y>\d{4}|\d\d))?$/i;
const ISO = /^(?<Y>\d{4})-(?<M>\d\d)-(?<D>\d\d)$/;
const PART = /(Y4|m\d|[YMDmd])/;
const PATTERNS: Record<string, string> = {
  Y: String.raw`(?<Y>\d{4}|\d\d)?`,
  M: String.raw`(?<M>\d\d?)`,
  D: String.raw`(?<D>\d\d?)`,
  m: "(?<m>[a-z]{3,9})",
};

function patternOf(format: string | undefined): RegExp[] {
  const pieces = format?.replaceAll(" ", "").split(PART) ?? [];
  const letters = pieces.filter((_, at) => at % 2 === 1).map((part) => part[0].toUpperCase());
  if (letters.toSorted().join("") !== "DMY") return [];
  const isYearLast = letters[2] === "Y";
  const source = pieces.map((piece, at) => {
    if (at % 2 === 0) return piece.replace(/\W/g, isYearLast && at === 4 ? "\\$&?" : "\\$&");
    if (piece[0] === "Y" && !isYearLast) return piece === "Y4" ? String.raw`(?<Y>\d{4})` : String.raw`(?<Y>\d\d)`;
    return PATTERNS[piece === "d" ? "D" : piece[0]];
  });
  return [new RegExp(`^${source.join("")}$`, "i")];
}

function yearOf(written: string | undefined, logicals: Logicals): number {
  if (written === undefined) return new Date().getFullYear();
  const [year, cutoff] = [Number(written), Number(logicals.get("ADM$CENTURY_CUTOFF_YEAR") || 100)];
  return written.length > 2 ? year : year + (year < cutoff ? 2000 : 1900);
}

/** `format` is as ADM$DATE would give it. A blank is the zero date. */
export function readDate(text: string, logicals: Logicals, format?: string): string | Misfit {
  const written = text.replaceAll(" ", "");
  if (/^0*$/.test(written)) return "";
  const formats = format === undefined ? [logicals.get("ADM$DATE"), logicals.get("ADM$DATEIN")] : [format];
  for (const pattern of [...formats.flatMap(patternOf), STANDARD, ISO]) {
    const { Y, M, m, D } = pattern.exec(written)?.groups ?? {};
    const month = m ? MONTH_NAMES.findIndex((name) => name.toLowerCase().startsWith(m.toLowerCase())) + 1 : Number(M);
    const date = D && DATE.parse(isoDate(yearOf(Y, logicals), month, Number(D)));
    if (typeof date === "string" && date) return date;
  }
  return new Misfit("is not a date", "Write it like 31-MAR-24, 31MAR1999 or 2024-03-31.");
}

export function showDate(
  date: string,
  type: Pick<DataType, "family">,
  logicals: Logicals,
  format = logicals.get("ADM$DATE"),
): string {
  if (date === "") return "";
  const [year, month, day] = date.split("-");
  const [name, isOfThisCentury] = [MONTH_NAMES[Number(month) - 1], year.startsWith("20")];
  if (!format && type.family !== "DA") return `${day}-${name.slice(0, 3)}-${year}`;
  if (!format)
    return [day, name.slice(0, 3).toUpperCase(), isOfThisCentury ? year.slice(2) : year].join(
      isOfThisCentury ? "-" : "",
    );
  const parts: Record<string, string> = {
    Y4: year,
    Y: isOfThisCentury ? year.slice(2) : year,
    M: month,
    D: day,
    d: `${Number(day)}`,
    m: name,
  };
  return format
    .split(PART)
    .map((piece, at) => (at % 2 === 0 ? piece : (parts[piece] ?? name.slice(0, Number(piece[1])))))
    .join("");
}

/** `11:02:23.50`, or its digits alone, two for each part. */
export function readTime(text: string): string | Misfit {
  const written = text.trim();
  const parts = /^\d{0,8}$/.test(written)
    ? (written.match(/\d\d?/g) ?? [])
    : /^(\d\d?)(?::(\d\d?))?(?::(\d\d?))?(?:\.(\d\d?))?$/.exec(written)?.slice(1);
  const [hours = "0", minutes = "0", seconds = "0", ticks = "0"] = parts ?? ["none"];
  return TIME.parse(`${hours}:${minutes.padStart(2, "0")}:${seconds.padStart(2, "0")}.${ticks.padStart(2, "0")}`) as
    | string
    | Misfit;
}

export function showTime(time: string): string {
  return `${time.slice(0, 8)}.${time.slice(9, 11).padEnd(2, "0")}`;
}

/** The date and the time, to the tick. ADM$TEST_TODAY pins the date, and the time too: at 23:23:23, unless it has one. */
export function clockOf(logicals: Logicals): () => [date: string, time: string] {
  const pinned = logicals.get("ADM$TEST_TODAY")?.trim();
  const [, day, clock] = /^(.*?)(?:[ T,]+(\d\d?:[\d:.]+))?$/s.exec(pinned ?? "") as string[];
  const [date, time] = [readDate(day, logicals), pinned ? readTime(clock ?? "23:23:23") : ""];
  if (date instanceof Misfit || time instanceof Misfit)
    refuse("bad-call", `ADM_TEST_TODAY is ${quote(pinned ?? "")}`, "Write it like 2024-03-31, or 2024-03-31 14:05.");
  let [tick, reading]: [number, [string, string]] = [0, ["", ""]];
  return () => {
    const now = Math.floor(Date.now() / 10);
    if (now === tick) return reading;
    const [today, second] = localNow().split("T");
    [tick, reading] = [
      now,
      [date || today, time || (TIME.parse(`${second}.${`${now % 100}`.padStart(2, "0")}`) as string)],
    ];
    return reading;
  };
}
