export const EXPORT_FORMATS = ["odm", "redcap", "r", "xpt", "xpt8"] as const;

export interface ExportOptions {
  /** By default `odm`. `redcap` is a data dictionary. The others are folders, and that for `r` has a script too. */
  readonly format?: (typeof EXPORT_FORMATS)[number];
  /** A study or a file. By default the only study, or if there is none, every file. */
  readonly name?: string;
  /** All in one zip file, with what could not be carried over in its `notes.txt`, and not as warnings. */
  readonly zip?: boolean;
}
