import type { FieldDeclaration, ReportDeclaration } from "../dictionary/index.ts";

/** A report, as it is listed. */
export interface ReportEntry {
  readonly name: string;
  readonly title: string;
  readonly help?: string;
  /** Declared as fields are, for its form. */
  readonly params: Readonly<Record<string, FieldDeclaration>>;
  /** Of one that is a query. */
  readonly query?: ReportDeclaration;
  /** Who saved it, if it is not in the folder. */
  readonly user?: string;
}
