export { answerControls, answerIn, isInView } from "./answers.ts";
export { type Batch, type BatchItem, standingOf } from "./batch.ts";
export * from "./composed.ts";
export { type Filter, filterCondition, sameValues, TESTS, type Test, testsFor } from "./conditions.ts";
export { type Draft, draftOf, type Edits } from "./draft.ts";
export type * from "./drawn/drawing.ts";
export type * from "./drawn/scene.ts";
export { type MovingKey, readStroke, SCREEN_KEYS, type ScreenKey, STROKE_KINDS, type Stroke } from "./drawn/stroke.ts";
export { choicesFor, tidyEntry } from "./entries.ts";
export * from "./explorer/index.ts";
export { type Choice, type Control, controlOf, controlsOf, isFigure, listedFields } from "./form.ts";
export { offerCondition, recordMeant } from "./look-up.ts";
export { type Difference, merge } from "./merging.ts";
export type * from "./preview.ts";
export type { ReportEntry } from "./report-entry.ts";
export * from "./saving.ts";
export { entryFor, type Screen, type ScreenEntry, type ScreenHeading } from "./screen.ts";
export { type Finder, type Search, searchCondition, searchWithCaptions } from "./search.ts";
export { captionOf, entryOf, type JsonRecord, readEntry, showValue, titleOf } from "./showing.ts";
export {
  defaultSummary,
  describeGroup,
  type Grouping,
  groupCondition,
  groupingsOf,
  type Summary,
  showTotal,
} from "./summary.ts";
export * from "./unit.ts";
