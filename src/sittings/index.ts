export { conduct, type Outcome, type Turn } from "./conduct.ts";
export { branchCalled, readMacro } from "./macro.ts";
export { type Memory, newMemory } from "./memory.ts";
export type * from "./plan.ts";
export { TALLIES } from "./plan.ts";
export { type Answer, WantsToWrite } from "./sitting.ts";
