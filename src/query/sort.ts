import { deserialize, serialize } from "node:v8";
import type { Row } from "../expression/index.ts";
import { Spill } from "./spill.ts";
import type { Tabular } from "./tabular.ts";

export type Comparison = (a: Row, b: Row) => number;

const ROWS_A_RUN = 200_000;
const ROWS_A_PAGE = 250;

function* serialized(rows: readonly Row[]): Generator<Buffer> {
  for (let start = 0; start < rows.length; start += ROWS_A_PAGE)
    yield serialize(rows.slice(start, start + ROWS_A_PAGE));
}

function* deserialized(pieces: Iterable<Buffer>): Generator<Row> {
  // A blob would be a view of the bytes that it is read from.
  for (const bytes of pieces) yield* deserialize(Buffer.from(bytes)) as Row[];
}

/** Of equal rows, those of an earlier run come first. */
function* merged(runs: readonly Iterator<Row>[], compare: Comparison): Generator<Row> {
  if (runs.length === 1) return yield* { [Symbol.iterator]: () => runs[0] };
  const half = runs.length >> 1;
  const [first, second] = [merged(runs.slice(0, half), compare), merged(runs.slice(half), compare)];
  let [a, b]: (Row | undefined)[] = [first.next().value, second.next().value];
  while (a || b) {
    if (a && (!b || compare(a, b) <= 0)) {
      yield a;
      a = first.next().value;
    } else {
      yield b as Row;
      b = second.next().value;
    }
  }
}

export interface SortOptions {
  /** Rows beyond this many may be left out. */
  readonly limit?: number;
  readonly rowsARun?: number;
}

export class Sorter {
  readonly #compare: Comparison;
  readonly #options: SortOptions;
  readonly #runs: Iterator<Row>[] = [];
  #held: Row[] = [];
  #spill: Spill | undefined;

  constructor(compare: Comparison, options: SortOptions = {}) {
    this.#compare = compare;
    this.#options = options;
  }

  add(row: Row): void {
    const { limit, rowsARun = ROWS_A_RUN } = this.#options;
    if (this.#held.push(row) < rowsARun) return;
    this.#held = this.#held.sort(this.#compare).slice(0, limit);
    if (this.#held.length < rowsARun / 2) return;
    this.#spill ??= new Spill();
    this.#runs.push(deserialized(this.#spill.write(serialized(this.#held.splice(0)))));
  }

  rows(): Generator<Row> {
    return merged([...this.#runs, this.#held.sort(this.#compare).values()], this.#compare);
  }

  /** Must be called, however the work ends. */
  discard(): void {
    this.#spill?.discard();
  }
}

export async function* sorted(
  pages: Tabular["pages"],
  compare: Comparison,
  options?: SortOptions,
): AsyncGenerator<Row[]> {
  const sorter = new Sorter(compare, options);
  try {
    for await (const page of pages) for (const row of page) sorter.add(row);
    let page: Row[] = [];
    for (const row of sorter.rows()) {
      if (page.push(row) < ROWS_A_PAGE) continue;
      yield page;
      page = [];
    }
    if (page.length > 0) yield page;
  } finally {
    sorter.discard();
  }
}
