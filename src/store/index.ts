export type { Dispatcher, Shift, Ticket } from "./dispatcher.ts";
export type { Mode } from "./engine.ts";
export { Clash, isDamage, Outage } from "./failures.ts";
export type {
  ForeignColumn,
  ForeignDatabase,
  ForeignReference,
  ForeignTable,
  ForeignValue,
} from "./foreign/foreign.ts";
export { openForeign } from "./foreign/open.ts";
export { withoutPassword } from "./location.ts";
export { type Entry, Register } from "./register.ts";
export { LONG_PAGE, PAGE_SIZE, type Session } from "./session.ts";
export { readSettings, SETTINGS, writeSetting } from "./settings.ts";
export { isUrl, Store } from "./store.ts";
export type {
  Column,
  Composition,
  Order,
  OrderPart,
  Position,
  Reading,
  StoredRecord,
  Table,
  TableIndex,
} from "./table.ts";
export { positionOf } from "./table.ts";
