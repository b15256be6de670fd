// The `.rep` files of a folder: what is in them, and the running of one.

import { posix } from "node:path";
import { despiteFaults, Parameters, type ReportDesk, readReport, reportsIn, Shelf } from "../admins/index.ts";
import { type FieldDeclaration, labelFor } from "../dictionary/index.ts";
import { Logicals } from "../procedures/index.ts";
import type { View } from "../records/index.ts";
import { runDrawn } from "../reports/index.ts";
import type { ReportEntry } from "../screens/index.ts";
import { describeProblem, foldName, refuse } from "../values/index.ts";
import type { Context } from "./context.ts";
import { hasCells } from "./printing.ts";
import type { ReportSource } from "./report.ts";
import type { ReportOptions } from "./reports.ts";
import { hosting } from "./workshop.ts";
import type { Workspace } from "./workspace.ts";

export class RepFiles {
  readonly #shelf: Shelf;
  readonly #warn: (message: string) => void;

  constructor({ folder, options }: Workspace, paths: readonly string[]) {
    this.#shelf = new Shelf(folder, paths);
    this.#warn = options.warn;
  }

  get names(): string[] {
    return this.#shelf.endingIn("rep").map((path) => this.#nameOf(path));
  }

  /** A file's second report, and each after it, is named `file report`. */
  async entries(view: View): Promise<ReportEntry[]> {
    const desk = { ...this.#deskFor(view), warn: () => undefined, read: async () => undefined };
    const entries: [path: string, ReportEntry][] = [];
    for (const path of this.#shelf.endingIn("rep")) {
      const open = new Parameters({ leavesOpen: true });
      const names = (await reportsIn(desk, { path, parameters: open }).catch(despiteFaults)) ?? [""];
      for (const [report, own] of names.entries()) {
        const params = new Map<string, FieldDeclaration>();
        const parameters = new Parameters({
          leavesOpen: true,
          onWanted({ name, label, isRequired, fallback }) {
            if (!params.has(name)) params.set(name, { type: "text", label, required: isRequired, default: fallback });
          },
        });
        await readReport(desk, { path, parameters }, { report }).catch(despiteFaults);
        const name = report === 0 ? this.#nameOf(path) : `${this.#nameOf(path)} ${foldName(own)}`;
        entries.push([
          path,
          { name, title: titleOf(own || posix.parse(path).name), params: Object.fromEntries(params) },
        ]);
      }
    }
    return entries.flatMap(([path, entry]) => (this.#shelf.included.has(path) ? [] : entry));
  }

  /** Nothing, if there is no such file. */
  source(context: Context, name: string, options: ReportOptions): ReportSource | undefined {
    const { params: given = {}, ask, signal, asOf, trustsParams } = options;
    const [, file = name, named] = this.#find(name) ? [] : (/^(.+) (\S+)$/s.exec(name) ?? []);
    const path = this.#find(file);
    if (!path) return undefined;
    return (format, consume) =>
      context.readAsOf(
        asOf,
        ({ files }) => files,
        (view) => {
          const [desk, warn] = [this.#deskFor(view), this.#warn];
          for (const setting of desk.logicals.unheeded) warn(`${setting} is not supported, and has no effect.`);
          return hosting(desk, view, { user: context.author.user, signal, print: warn }, async (host) => {
            const guarded = trustsParams ? undefined : new Set(Object.values(given).flat().map(String));
            const parameters = new Parameters({ given, ask, guarded });
            const report =
              (await readReport(
                { ...desk, read: (work) => work(host) },
                { path, parameters, defines: format === "xlsx" ? { EXCEL_REP: "1" } : {} },
                { report: options.section ?? named, form: format === "csv" || format === "xml" ? format : undefined },
              )) ?? refuse("bad-value", `${path} or one of its answers holds the character U+FFFC`);
            for (const key of parameters.unused) warn(`nothing asks for the parameter <${key}>.`);
            const run = { host, wantsCells: hasCells(format) };
            const printout = runDrawn(report, { ...run, warn: (problem) => warn(describeProblem(problem)) });
            return consume({ ...printout, title: titleOf(report.title) });
          });
        },
        { isLong: true },
      );
  }

  #deskFor({ catalog }: View): Omit<ReportDesk, "read"> {
    const [shelf, logicals] = [this.#shelf, new Logicals(process.env)];
    return { shelf, logicals, dictionary: catalog.dictionary, compiled: {}, note: () => undefined, warn: this.#warn };
  }

  /** Only a `.rep` will do, whatever ending is asked for. */
  #find(name: string): string | undefined {
    return this.#shelf.find(/\.rep$/i.test(name) ? name : `${name}.rep`, []);
  }

  /** With its folder, if another has the same name. */
  #nameOf(path: string): string {
    const { name } = posix.parse(path);
    const twins = this.#shelf.endingIn("rep").filter((other) => foldName(posix.parse(other).name) === foldName(name));
    return foldName(twins.length > 1 ? path.slice(0, -".rep".length) : name);
  }
}

function titleOf(name: string): string {
  return labelFor(foldName(name));
}
