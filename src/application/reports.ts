// Finds a report by its name: in the dictionary, among those saved from the browser, or in a `.rep` file.

import { labelFor, nameFrom, type ReportDeclaration } from "../dictionary/index.ts";
import { runQuery } from "../query/index.ts";
import { forgetReport, savedReports, saveReport, type View } from "../records/index.ts";
import { planReport } from "../reports/index.ts";
import type { ReportEntry } from "../screens/index.ts";
import { foldName, quote, refuse, suggest } from "../values/index.ts";
import { type AsOf, filesOf } from "./answers.ts";
import type { Context } from "./context.ts";
import { filesIn } from "./folder.ts";
import type { RepFiles } from "./rep-files.ts";
import type { ReportSource } from "./report.ts";
import type { RunOptions } from "./workshop.ts";

export interface ReportOptions extends AsOf, Pick<RunOptions, "params" | "ask" | "signal"> {
  /** Which of the reports in a `.rep` file. */
  readonly section?: string;
  /**
   * The parameters come from the application's owner, so in a `.rep` they may be any text, even whole statements.
   * Otherwise each can only be a value.
   */
  readonly trustsParams?: boolean;
}

async function queriesIn({ session, catalog }: View): Promise<ReportEntry[]> {
  const declared = Object.entries(catalog.dictionary.declarations.reports ?? {}).map(([name, declaration]) => ({
    name,
    declaration,
    user: undefined,
  }));
  // One that names what the class cannot see is not for it, and may have hidden values in its conditions.
  const fits = ({ declaration }: { declaration: ReportDeclaration }): boolean => {
    try {
      return !catalog.rights || Boolean(planReport(catalog.dictionary, declaration));
    } catch {
      return false;
    }
  };
  return [...declared, ...(await savedReports(session))].filter(fits).map(({ name, user, declaration: query }) => ({
    name,
    user,
    query,
    title: query.title ?? labelFor(name),
    help: query.help,
    params: query.params ?? {},
  }));
}

/** The ADMINS languages are loaded only for a folder that has a report in them. */
async function repFilesIn({ workspace }: Context): Promise<RepFiles | undefined> {
  const paths = await filesIn(workspace.folder);
  if (!paths.some((path) => /\.rep$/i.test(path))) return undefined;
  return new (await import("./rep-files.ts")).RepFiles(workspace, paths);
}

export async function reports(context: Context): Promise<ReportEntry[]> {
  const files = await repFilesIn(context);
  const drawn = await context.offered(
    "reports",
    await context.read(async (view) => (await files?.entries(view)) ?? []),
  );
  return [...(await context.read(queriesIn)), ...drawn];
}

export function querySource(
  context: Context,
  query: ReportDeclaration,
  { params = {}, asOf, signal }: ReportOptions,
): ReportSource {
  return (_format, consume) =>
    context.readAsOf(
      asOf,
      (catalog) => filesOf(catalog, planReport(catalog.dictionary, query).plan),
      async (view) => {
        const { plan, subtitle } = planReport(view.catalog.dictionary, query, params);
        const { banded, across } = await runQuery({ ...view, signal }, plan);
        return consume({
          kind: "table",
          title: query.title ?? plan.joins.root.file.label,
          subtitle,
          across: across?.map((value) => ({ type: plan.columns[plan.columns.length - 1].type, value })),
          ...banded,
        });
      },
    );
}

export async function reportSource(context: Context, name: string, options: ReportOptions): Promise<ReportSource> {
  const entries = await context.read(queriesIn);
  const { query, title } = entries.find((entry) => foldName(entry.name) === foldName(name)) ?? {};
  if (query && options.section) refuse("bad-call", `${name} is one report, and has no ${quote(options.section)} in it`);
  if (query) return querySource(context, { ...query, title }, options);
  await context.needOffered("reports", name);
  const files = await repFilesIn(context);
  const names = [...entries.map((entry) => entry.name), ...(files?.names ?? [])];
  return (
    files?.source(context, name, options) ??
    refuse("not-found", `there is no report ${quote(name)}`, suggest(name, names))
  );
}

/** With no query, it is deleted. Gives its name. One that the folder has, or another user's, is left alone. */
export async function keepReport(
  context: Context,
  written: string,
  query: ReportDeclaration | undefined,
): Promise<string> {
  const name =
    foldName(nameFrom(written) ?? "") ||
    refuse("bad-value", `${quote(written)} cannot be a report's name`, "It needs a letter.");
  const others = await context.read(({ session }) => savedReports(session));
  const known = [...(await reports(context)), ...others.map((other) => ({ ...other, title: other.name }))].find(
    (entry) => foldName(entry.name) === name,
  );
  const [database, { user }] = await context.command("report");
  if (known && known.user !== user)
    refuse(
      "forbidden",
      `the report ${known.title} is ${known.user ? `${known.user}'s` : "in the application's folder"}`,
      query && "Give yours another name.",
    );
  if (!known && !query) refuse("not-found", `there is no report ${quote(written)}`);
  if (query) await context.read(async ({ catalog }) => planReport(catalog.dictionary, query));
  await database.store.within("write", (session) =>
    query ? saveReport(session, { name, user, declaration: query }) : forgetReport(session, name),
  );
  return name;
}
