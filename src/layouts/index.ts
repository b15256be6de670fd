export { isCalled, itemKey, type Part, type PlaceOf, partsIn } from "./arrange.ts";
export { Binding } from "./bind.ts";
export { fileFor } from "./declare.ts";
export {
  betterThan,
  encodingSeenIn,
  examine,
  flagsFor,
  oddnessOf,
  type Sample,
  sampleOf,
  sharingLength,
} from "./examine.ts";
export { asItCame, dataOf, type Frame, Framer, nameOf, type Page, pagesOf } from "./framing.ts";
export { RecordWriter } from "./kept.ts";
export { hexOf, Layout } from "./layout.ts";
export { decimalMarkIn, readPicture } from "./picture.ts";
export { bestFits, choosing, typeCells, variantCalled, variantNames, variantsOf } from "./record-types.ts";
export type { Cell } from "./shape.ts";
export { Speller } from "./spell.ts";
