export { REASON_COLUMN } from "./columns.ts";
export { type Inference, inferFromCsv } from "./infer.ts";
export { type CsvOptions, readCsv } from "./read.ts";
export type { CsvRow } from "./rows.ts";
export { findSheet, type Grid, type Sheet } from "./sheet.ts";
export { cellText, writeCsv } from "./write.ts";
