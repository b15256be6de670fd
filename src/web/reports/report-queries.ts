import { type UseQueryResult, useQuery } from "@tanstack/react-query";
import type { ReportEntry } from "../../screens/index.ts";
import { call } from "../api.ts";
import { DATA } from "../queries.ts";

/** A report may be long in the making, so coming back to the window does not run it again. */
export const RUN_ONCE = { refetchOnWindowFocus: false, refetchOnReconnect: false } as const;

export function useReports(): UseQueryResult<ReportEntry[]> {
  return useQuery({
    queryKey: [DATA, "reports"],
    queryFn: async () => (await call<{ reports: ReportEntry[] }>("GET", "reports")).reports,
  });
}

export function reportPath(name: string): string {
  return `reports/${encodeURIComponent(name)}`;
}
