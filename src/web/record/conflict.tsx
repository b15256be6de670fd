import { type ReactNode, useState } from "react";
import { type ComposedScreen, type Difference, merge, type Unit } from "../../screens/index.ts";
import { ColumnHeads } from "../parts/column-heads.tsx";
import { SideChoice } from "../parts/side-choice.tsx";

interface ConflictProps {
  readonly screen: ComposedScreen;
  readonly mine: Unit;
  readonly theirs: Unit;
  readonly onMerge: (merged: Unit) => void;
  readonly onDiscard: () => void;
}

function bringIntoView(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: "nearest" });
}

export function Conflict({ screen, mine, theirs, onMerge, onDiscard }: ConflictProps): ReactNode {
  const [yielded, setYielded] = useState<ReadonlySet<string>>(new Set());
  const { unit, differences } = merge(screen, mine, theirs, yielded);
  const side = ({ id, label, isClash, ...sides }: Difference, whose: "theirs" | "mine"): ReactNode => {
    if (!isClash) return sides[whose];
    const isChosen = yielded.has(id) === (whose === "theirs");
    const choose = (): void =>
      setYielded(new Set([...[...yielded].filter((other) => other !== id), ...(whose === "theirs" ? [id] : [])]));
    return (
      <SideChoice
        name={id}
        label={label}
        side={whose}
        text={sides[whose] ?? ""}
        data-stop={isChosen ? "" : "skipped"}
        checked={isChosen}
        onChange={choose}
      />
    );
  };
  return (
    <section className="conflict" ref={bringIntoView}>
      <h2>
        <span role="alert">Someone else has changed this record, so yours is not saved yet</span>
      </h2>
      <p>
        {differences.some(({ isClash }) => isClash)
          ? "Where you both changed the same thing, choose which is to stand."
          : "You changed different things, so all can stand."}
      </p>
      <table>
        <ColumnHeads headings={["Field", "It was", "They made it", "You made it"]} />
        <tbody>
          {differences.map((difference) => (
            <tr key={difference.id}>
              <th scope="row">{difference.label}</th>
              <td>{difference.was}</td>
              <td>{side(difference, "theirs")}</td>
              <td>{side(difference, "mine")}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <div>
        <button type="button" data-stop="" onClick={() => onMerge(unit)}>
          Merge
        </button>
        <button type="button" onClick={onDiscard}>
          Keep only theirs
        </button>
      </div>
    </section>
  );
}
