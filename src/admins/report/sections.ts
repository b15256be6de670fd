// What a report prints. It is read last, since a heading may show a field that is made below it.

import type { Drawing, DrawnReport, Section } from "../../reports/index.ts";
import { counted, foldName } from "../../values/index.ts";
import { type Faults, fault } from "../desk.ts";
import { formatAutomatically } from "./automatic.ts";
import { csvRowOf, isCsv, separatorOf } from "./csv.ts";
import type { Describe } from "./descriptions.ts";
import type { Draft } from "./draft.ts";
import { drawingOf } from "./layout.ts";
import { wholeNumber } from "./options.ts";
import type { Statement } from "./outline.ts";

export type Sections = Pick<DrawnReport, "heading" | "detail" | "separator" | "xml">;

/** The first line of a heading may name the file that the report goes to. */
function headingOf(draft: Draft): Statement | undefined {
  const [first, ...rest] = draft.heading?.body ?? [];
  const [, keyword, name] = /^\s*(FILE|MERGE):(\S+)$/i.exec(first?.text ?? "") ?? [];
  if (!name) return draft.heading;
  draft.destination = { name: /^FILE$/i.test(keyword) ? name : overlayNamed(name), place: first.place };
  return { ...(draft.heading as Statement), body: rest };
}

/** `CALENDAR.DAT;2`. */
export function overlayNamed(written: string, number?: number): string {
  const [, name, version = "1"] = /^(.*?)(?:\.DAT)?(?:;(\d+))?$/is.exec(written) as string[];
  return `${name}.DAT;${number ?? version}`;
}

/** It has no pages, and whatever else it would print is left out. */
function asCsv(draft: Draft, heading: Statement | undefined): Sections {
  const detail = draft.detail && isCsv(draft.detail) ? csvRowOf(draft, draft.detail, draft.record) : undefined;
  if (!detail && draft.detail)
    fault(draft.detail.place, "a report with SUMMARY *CSV cannot have a DETAIL that is not CSV");
  let titles = detail?.titles;
  for (const { total, summary, scope, place } of draft.paragraphs) {
    Object.assign(total, { ejects: undefined, ejectsBefore: false });
    if (detail || !summary || !isCsv(summary)) {
      draft.place = place;
      draft.ignore("this TOTAL", "the report's lines are CSV");
    } else {
      const read = csvRowOf(draft, summary, scope);
      [total.summary, titles] = [read.row, titles ?? read.titles];
    }
  }
  Object.assign(draft.paper, { length: 0, isContinuous: false, indent: 0, isPadded: false, isSingleSpaced: true });
  const lines = [heading?.body?.map(({ text }) => text.trim()).join(""), titles].filter((line) => !!line) as string[];
  return {
    heading: {
      kind: "drawing",
      pieces: lines.map((text, row) => ({ kind: "text", text, row, column: 0 })),
      height: lines.length,
      pinned: [],
    },
    detail: detail?.row,
    separator: separatorOf(draft.desk.logicals),
  };
}

function asDrawn(draft: Draft, faults: Faults): Section | undefined {
  for (const { total, scope, layouts, preview, summary } of draft.paragraphs) {
    total.preview = preview && drawingOf(draft, faults, preview, draft.record);
    total.summary = summary && drawingOf(draft, faults, summary, scope, layouts);
    if (summary?.rest)
      total.line = faults.attempt(summary, () => wholeNumber("SUMMARY", summary.rest, 1, draft.paper.length || 999));
  }
  return draft.detail && drawingOf(draft, faults, draft.detail, draft.record);
}

export function isAutomatic({ isAutomatic, detail }: Draft): boolean {
  return detail ? !detail.body && !isCsv(detail) : isAutomatic;
}

export function sectionsOf(
  draft: Draft,
  faults: Faults,
  describe: Describe,
  warn: (message: string) => void,
): Sections {
  const written = headingOf(draft);
  if (isCsv(draft.detail) || draft.paragraphs.some(({ summary }) => isCsv(summary))) return asCsv(draft, written);
  const own = written && drawingOf(draft, faults, written, draft.record);
  const drawn = draft.paragraphs.flatMap(({ preview, summary }) => preview ?? summary ?? []).at(0);
  if (drawn && isAutomatic(draft))
    fault(drawn.place, `${drawn.keyword} cannot go with automatic formatting`, "Take it out, or draw the DETAIL too.");
  draft.place = draft.detail?.place ?? draft.place;
  const sections: { heading: Drawing | undefined; detail: Section | undefined } = isAutomatic(draft)
    ? formatAutomatically(draft, own, describe, warn)
    : { heading: own, detail: asDrawn(draft, faults) };
  const [{ length }, height] = [draft.paper, sections.heading?.height ?? 0];
  if (length > 0 && height >= length && (sections.detail || draft.paragraphs.length > 0))
    fault(written?.place, `the heading has ${counted(height, "line")}, which leaves no room on a page of ${length}`);
  return { ...sections, separator: undefined };
}

/** Gives each total its queues, and says which the detail has. */
export function queuesOf({ directions, paragraphs, queue }: Draft): DrawnReport["queues"] {
  const uneven = directions.length > 0 && paragraphs.find(({ total }) => ["page", "count"].includes(total.at.kind));
  if (uneven) fault(uneven.place, `TOTAL ${uneven.name} cannot go with DIRECT`);
  const isDetail = ({ section }: { section: string }): boolean => /^DETAIL$/i.test(section);
  for (const { section, queues, place } of directions.filter((direction) => !isDetail(direction))) {
    const [, name, which = "1"] = /^(.*?)(?:\[(\d+)\])?$/s.exec(section) as string[];
    const paragraph = paragraphs.filter((each) => foldName(each.name) === foldName(name))[Number(which) - 1];
    (paragraph ?? fault(place, `there is no TOTAL ${section} to direct`)).total.queues = queues;
  }
  return { detail: directions.findLast(isDetail)?.queues, otherwise: queue, isDirected: directions.length > 0 };
}
