export { type CodePage, codePage, ebcdicPage } from "./code-page.ts";
export { isDatabaseFile } from "./database-file.ts";
export { explainFileError } from "./file-errors.ts";
export { readInstructions } from "./instructions.ts";
export {
  countLineEnds,
  linesOf,
  openingOf,
  piecesOf,
  readText,
  readTextNow,
  startOf,
  type TextSource,
} from "./read.ts";
export { scratchFolder, withRereadable, withScratchFolder } from "./rereadable.ts";
export { replaceFile, writeText } from "./write.ts";
