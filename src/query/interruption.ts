import { setImmediate as breathe } from "node:timers/promises";
import type { View } from "../records/index.ts";
import { refuse } from "../values/index.ts";

export interface QueryView extends View {
  /** Stops the query at its next page. */
  readonly signal?: AbortSignal;
}

export async function heed(signal: AbortSignal): Promise<void> {
  // SQLite answers at once, so without this the thread would hear of nothing until the last page.
  await breathe();
  if (signal.aborted) refuse("interrupted", "the query was interrupted");
}

async function* heeding<Page>(pages: AsyncIterable<Page>, signal: AbortSignal): AsyncGenerator<Page> {
  for await (const page of pages) {
    await heed(signal);
    yield page;
  }
}

export function interruptible<Page>(pages: AsyncIterable<Page>, { signal }: QueryView): AsyncIterable<Page> {
  return signal ? heeding(pages, signal) : pages;
}
