export { namesUsedBy, type Plan, planQuery, type Query } from "./plan.ts";
export { type Answer, runQuery } from "./run.ts";
export { Sorter } from "./sort.ts";
export { Spill } from "./spill.ts";
export type { Band, Banded, Heading, Tabular } from "./tabular.ts";
