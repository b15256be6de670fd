export interface Walk {
  below(name: string): readonly string[];
  /** It has been left, on this walk or an earlier one. */
  isDone(name: string): boolean;
  /** Called for each name after all those below it. */
  leave(name: string): void;
}

/** Gives the first loop that it meets, and passes over each. It keeps its own stack, as a chain may be of any length. */
export function walkDown(start: string, { below, isDone, leave }: Walk): string[] | undefined {
  const [way, onWay] = [[] as { name: string; rest: string[] }[], new Set<string>()];
  let loop: string[] | undefined;
  const enter = (name: string): void => {
    if (onWay.has(name))
      loop ??= [...way.slice(way.findIndex((step) => step.name === name)).map((step) => step.name), name];
    else if (!isDone(name)) {
      onWay.add(name);
      way.push({ name, rest: below(name).toReversed() });
    }
  };
  enter(start);
  for (let step = way.at(-1); step; step = way.at(-1)) {
    const next = step.rest.pop();
    if (next !== undefined) enter(next);
    else {
      way.pop();
      onWay.delete(step.name);
      leave(step.name);
    }
  }
  return loop;
}
