import { useMutation, useQuery } from "@tanstack/react-query";
import { ChartColumn, Trash2 } from "lucide-react";
import { type ReactNode, useMemo } from "react";
import { Link, useLocation, useSearchParams } from "wouter";
import type { Dictionary } from "../../dictionary/index.ts";
import { type Edits, explorationOf, type Preview, type ReportEntry } from "../../screens/index.ts";
import { explorerAddress, reportAddress } from "../addresses.ts";
import { call } from "../api.ts";
import { Heading } from "../parts/heading.tsx";
import { Empty, Trouble } from "../parts/notices.tsx";
import { announce } from "../parts/toasts.tsx";
import { type Account, dataQuery, forgetData } from "../queries.ts";
import { DownloadMenu } from "./download-menu.tsx";
import { ParameterForm } from "./parameter-form.tsx";
import { askingFor, entriesIn, type Parameters, parametersFor } from "./parameters.ts";
import { Printout } from "./printout.tsx";
import { RUN_ONCE, reportPath, useReports } from "./report-queries.ts";

interface PageProps {
  readonly dictionary: Dictionary;
  readonly account: Account;
}

const WITHIN = { label: "Reports", href: "/reports" };

function DeleteButton({ report: { name, title } }: { report: ReportEntry }): ReactNode {
  const [, navigate] = useLocation();
  const { mutate, error } = useMutation({
    mutationFn: () => call("DELETE", reportPath(name)),
    async onSuccess() {
      navigate(WITHIN.href, { replace: true });
      await forgetData();
      announce(`Deleted ${title}`);
    },
  });
  return (
    <>
      <Trouble error={error} />
      <button type="button" className="quiet danger" onClick={() => confirm(`Delete the report ${title}?`) && mutate()}>
        <Trash2 />
        Delete
      </button>
    </>
  );
}

/** A saved report's parameters may rest on an element that has since gone. Running it says so. */
function useParameters(dictionary: Dictionary, report: ReportEntry): Parameters {
  return useMemo(() => {
    try {
      return parametersFor(dictionary, report);
    } catch {
      return { file: undefined, keys: new Map() };
    }
  }, [dictionary, report]);
}

function Report({ dictionary, account, report }: PageProps & { report: ReportEntry }): ReactNode {
  const [[, navigate], [address]] = [useLocation(), useSearchParams()];
  const parameters = useParameters(dictionary, report);
  const exploration = useMemo(() => report.query && explorationOf(dictionary, report.query), [dictionary, report]);
  const [path, given] = [reportPath(report.name), entriesIn(parameters, address)];
  const asking = askingFor(parameters, given);
  const { data, error, isFetching, refetch } = useQuery({
    ...dataQuery<Preview>(path, asking),
    ...RUN_ONCE,
    enabled: asking !== undefined,
    gcTime: 0,
  });

  const run = (entries: Edits): void => {
    const asked = askingFor(parameters, entries);
    if (JSON.stringify(asked) === JSON.stringify(asking)) void refetch();
    else navigate(reportAddress(report.name, Object.entries(asked ?? {})));
  };

  return (
    <>
      <Heading within={WITHIN} title={report.title} note={report.help}>
        {report.user === account.name && <DeleteButton report={report} />}
        {exploration && (
          <Link href={explorerAddress(exploration, report.name)} className="button">
            <ChartColumn />
            Open in explorer
          </Link>
        )}
        <DownloadMenu path={path} query={asking} />
      </Heading>
      {parameters.file && <ParameterForm key={`${address}`} file={parameters.file} given={given} onRun={run} />}
      {data && !error ? (
        <Printout preview={data} isStale={isFetching} />
      ) : (
        <div className="sheet">
          {error ? (
            <Trouble error={error} />
          ) : (
            <Empty>{asking ? "Running…" : "Fill in the form, and run the report."}</Empty>
          )}
        </div>
      )}
    </>
  );
}

export function ReportPage(props: PageProps): ReactNode {
  const [[address], { data: reports, error }] = [useSearchParams(), useReports()];
  const report = reports?.find(({ name }) => name === address.get("name"));
  if (report) return <Report key={report.name} {...props} report={report} />;
  return (
    <>
      <Heading within={WITHIN} title="Report" />
      <div className="page">{reports ? <Empty>There is no such report.</Empty> : <Trouble error={error} />}</div>
    </>
  );
}
