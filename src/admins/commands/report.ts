// REPORT and MERGE, as the steps of a job.

import { readFile, realpath, rm, stat } from "node:fs/promises";
import { extname, posix, relative, sep } from "node:path";
import { type Host, pathToWrite, translated } from "../../procedures/index.ts";
import { overlaid, runDrawn } from "../../reports/index.ts";
import { describeProblem, type Problem, quote, refuse } from "../../values/index.ts";
import { OPEN, placedAt } from "../desk.ts";
import type { Destination } from "../report/draft.ts";
import { type ReadReport, readReport } from "../report/read.ts";
import { overlayNamed } from "../report/sections.ts";
import { wordsOf } from "../source/preprocess.ts";
import { type Wrapper, wrapperNumbered } from "./html-wrapper.ts";
import { withTables } from "./operands.ts";
import type { Command, Publication, Workshop } from "./workshop.ts";

const FORMATS: Readonly<Record<string, Publication["format"]>> = {
  CSV: "csv",
  HTML: "html",
  PDF: "pdf",
  EXCEL: "xlsx",
  CALC: "xlsx",
  XML: "xml",
};
const NEEDLESS = ["STAR", "VIEW", "BROWSE", "RPO", "TEST"];
const ABSENT: Readonly<Record<string, string>> = {
  SRC: "PREPROCESS shows a file with its parameters and includes in place.",
  MULTIPLE: "Run the report again.",
  SAVE: "Keep the answers in a job, or give them with --param.",
  RETRY: "Keep the answers in a job, or give them with --param.",
};

function withEnding(name: string, ending: string, mark = ""): string {
  return name.slice(0, name.length - extname(name).length) + mark + ending;
}

/** Of its versions, the first that is not there, or else the oldest. */
async function pathOf(host: Host, { name, versions, place }: Destination): Promise<string> {
  const named = name.replace(/\$USERNAME\$/gi, host.user.replace(/[^\p{L}\p{N}_-]/gu, "_"));
  try {
    const path = pathToWrite(host, named);
    if (!versions) return path;
    const paths = Array.from({ length: versions }, (_, at) =>
      pathToWrite(host, withEnding(path, extname(path), `[${at + 1}]`)),
    );
    const ages = await Promise.all(
      paths.map((each) =>
        stat(each).then(
          ({ mtimeMs }) => mtimeMs,
          () => 0,
        ),
      ),
    );
    return paths[ages.indexOf(Math.min(...ages))];
  } catch (error) {
    throw placedAt(place, error);
  }
}

async function publish(
  workshop: Workshop,
  host: Host,
  report: ReadReport,
  destination: Destination | undefined,
  format: Publication["format"],
  wrapper?: Wrapper,
): Promise<void> {
  const run = {
    ...withTables(workshop, report.program, { host }),
    warn: (problem: Problem): void => workshop.warn(describeProblem(problem)),
  };
  const send = async (to: Destination | undefined, queue?: number): Promise<void> => {
    const path = to && (await pathOf(host, to));
    await workshop.publish(
      (wantsCells) => {
        const printout = runDrawn(report, { ...run, wantsCells, queue });
        return wrapper?.(printout) ?? printout;
      },
      path ? { path, format: wrapper ? "text" : format } : undefined,
    );
    if (!path) return;
    host.logicals.set("ADM$LISTFILE", path);
    workshop.shelf.add(relative(await realpath(host.folder), path).replaceAll(sep, "/"));
  };
  if (!report.queues.isDirected) return send(destination);
  // Each queue has its own pages, so the report is run for each, after a run to find which there are.
  const queues = new Set<number>();
  for await (const _ of runDrawn(report, { ...run, warn: () => undefined, onQueue: (queue) => queues.add(queue) })
    .batches);
  const { name, place } = destination ?? { name: report.title.toLowerCase(), place: undefined };
  for (const queue of queues)
    await send({ name: withEnding(name, format === "text" ? ".lis" : extname(name), `_${queue}`), place }, queue);
}

export const REPORT: Command = {
  qualifiers: [...Object.keys(FORMATS), "COMPILE", "DEFINE", ...NEEDLESS, "HTMLn", "SRC", "MULTIPLE"],
  dependsOnTheRun: true,
  async plan(workshop, { operands, qualifiers, defines }, dialogue) {
    const [file, ...rest] = operands.length > 0 ? operands : wordsOf(await dialogue.askFilled("Report file name"));
    const absent = [...qualifiers.keys(), ...rest].find(
      (word) => Object.hasOwn(ABSENT, word.toUpperCase()) && (qualifiers.has(word) || /^(SAVE|RETRY)$/i.test(word)),
    );
    if (absent) refuse("bad-source", `REPORT's ${absent} is not supported`, ABSENT[absent.toUpperCase()]);
    if (rest.length > 1)
      refuse("bad-source", `REPORT takes a file and the name of one report in it, not ${quote(rest[1])}`);
    for (const each of NEEDLESS.filter((name) => qualifiers.has(name)))
      workshop.note({ code: "bad-source", message: `-${each} has no effect here` });
    const [asked = "", given] =
      [...qualifiers].find(([name]) => Object.hasOwn(FORMATS, name.replace(/\d+$/, ""))) ?? [];
    const [, form, style] = /^(\D*)(\d*)$/.exec(asked) as string[];
    const source = {
      path: workshop.shelf.need(file, "report", ["rep"]),
      parameters: workshop.parameters.inherit({ listed: dialogue.nextListed }),
      defines: form && FORMATS[form] === "xlsx" ? { ...defines, EXCEL_REP: "1" } : defines,
    };
    const report = await readReport(workshop, source, {
      report: rest[0],
      form: form === "CSV" ? "csv" : form === "XML" ? "xml" : undefined,
    });
    if (!report) return refuse("required", `${source.path} depends on the parameter ${OPEN}`);
    if (qualifiers.has("COMPILE")) return undefined;
    if (form === "XML" && /^SO$/i.test(given ?? ""))
      return () => workshop.read((host) => publish(workshop, host, report, undefined, "xml"));
    const usual = form === "XML" ? posix.parse(source.path).name : report.title.toLowerCase();
    const named = given ? { name: given } : (report.destination ?? (form ? { name: usual } : undefined));
    const format = form ? FORMATS[form] : /\.pdf$/i.test(named?.name ?? "") ? "pdf" : "text";
    const keepsName = !named || !form || (given && extname(given) !== "");
    const destination = keepsName
      ? named
      : { ...named, name: withEnding(named.name, format === "html" ? ".htm" : `.${format}`) };
    if (destination) workshop.shelf.expect(translated(destination.name, workshop.logicals));
    return async () => {
      const wrapper = style ? await wrapperNumbered(workshop, style) : undefined;
      await workshop.read((host) => publish(workshop, host, report, destination, format, wrapper));
    };
  },
};

/** Prints the reports that have been sent to one MERGE file, each page of one over that of the others. */
export const MERGE: Command = {
  dependsOnTheRun: true,
  async plan(workshop, { operands: [name, ...words] }) {
    if (!name || words.some((word) => !/^(TI|LP|R)$/i.test(word)))
      refuse("bad-source", "cannot read this MERGE", "Write it like MERGE NAME LP, with R to keep the files.");
    return () =>
      workshop.read(async (host) => {
        const [pages, paths]: [string[][], string[]] = [[], []];
        for (;;) {
          const path = pathToWrite(host, overlayNamed(name, paths.length + 1));
          const text = await readFile(path, "utf8").catch(() => undefined);
          if (text === undefined) break;
          paths.push(path);
          for (const [number, page] of text.split("\f").entries()) {
            pages[number] ??= [];
            for (const [at, line] of page.split("\n").slice(0, -1).entries())
              pages[number][at] = overlaid(pages[number][at] ?? "", line);
          }
        }
        if (paths.length === 0) refuse("not-found", `no report has written ${overlayNamed(name, 1)}`);
        for (const line of pages.flat()) workshop.print(line);
        if (!words.some((word) => /^R$/i.test(word))) for (const path of paths) await rm(path);
      });
  },
};
