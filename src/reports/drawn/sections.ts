// A detail or a summary, ready to print.

import { refuse } from "../../values/index.ts";
import type { Cell } from "../printout.ts";
import { csvPrinterOf, type Press } from "./figures.ts";
import type { Drawing, Queue, Section } from "./model.ts";
import { type Due, overlaid, Painter } from "./painter.ts";
import { getterOf } from "./work.ts";
import { xmlPrinterOf } from "./xml.ts";

export interface Printable {
  /** The room that is made for it, whatever lines it then drops. */
  readonly height: number;
  readonly lines: () => readonly string[];
  readonly cells?: () => readonly Cell[];
  /** What is left of a packed subheading, which no more records are to be printed beside. */
  readonly rest?: () => readonly string[];
}

const MOST_QUEUE = 255;

export function printableOf(press: Press, section: Section, separator = ",", due?: Due): Printable {
  if (section.kind === "csv") {
    const print = csvPrinterOf(press, section, separator);
    return { height: 1, lines: () => [print()] };
  }
  if (section.kind === "xml") return { height: 1, lines: xmlPrinterOf(press, section) };
  const painter = new Painter(press, section, due);
  return { height: section.height, lines: () => painter.lines() };
}

/** A detail whose subheading may be taller than one record, and has the next ones printed beside it. */
export function packedOf(press: Press, drawing: Drawing, due: Due): Printable {
  const [subheading, body] = [true, false].map(
    (isSubheading) =>
      new Painter(
        press,
        { ...drawing, pieces: drawing.pieces.filter((piece) => !!piece.subheading === isSubheading) },
        due,
      ),
  );
  let waiting: (string | undefined)[] = [];
  const present = (rows: readonly (string | undefined)[]): string[] => rows.filter((row) => row !== undefined);
  const lines = (): string[] => {
    const fresh = subheading.rows();
    const [earlier, rows] = fresh.length > 0 ? [present(waiting), body.rows()] : [[], body.lines()];
    if (fresh.length > 0) waiting = fresh;
    const beside = waiting.splice(0, rows.length);
    const joined = Array.from(rows, (row, at) => (beside[at] === undefined ? row : overlaid(beside[at], row ?? "")));
    return [...earlier, ...present(joined)];
  };
  return { height: drawing.height, lines, rest: () => present(waiting.splice(0)) };
}

export interface Directing {
  /** Only what is directed to this queue is printed. Without it, everything is. */
  readonly queue?: number;
  /** Told of each queue that something is directed to. */
  readonly onQueue?: (queue: number) => void;
}

/** Gives what says whether a section is to be printed in this run. */
export function directed({ machine }: Press, queues: readonly Queue[], { queue, onQueue }: Directing): () => boolean {
  if (queue === undefined && !onQueue && queues.every((each) => typeof each === "number")) return () => true;
  const getters = queues.map((each) => (typeof each === "number" ? () => each : getterOf(machine, each)));
  return () => {
    const numbers = getters.map((get) => Number(get())).filter((number) => number !== -1);
    for (const number of numbers) {
      if (number < 0 || number > MOST_QUEUE)
        refuse("out-of-range", `there is no queue ${number}`, `A queue is from 0 to ${MOST_QUEUE}, or -1 for none.`);
      onQueue?.(number);
    }
    return queue === undefined || numbers.includes(queue);
  };
}
