import { type ReactNode, useState } from "react";
import { useLocation } from "wouter";
import { type Difference, type Field, fieldNamed, type Keying, readInstead } from "../../dictionary/index.ts";
import { readEntry, showValue } from "../../screens/index.ts";
import { Misfit, type Problem } from "../../values/index.ts";
import { call, recordsPath } from "../api.ts";
import { ColumnHeads } from "../parts/column-heads.tsx";
import { Empty, Notices, problemsOf, Trouble } from "../parts/notices.tsx";
import { SideChoice } from "../parts/side-choice.tsx";
import { announce } from "../parts/toasts.tsx";
import { pageAddress } from "./addresses.ts";
import { useWrite } from "./parts.tsx";
import { type KeyedProps, KeyingHeading, useKeying } from "./second-page.tsx";

type Choice = { readonly side: "first" | "second" } | { readonly side: "other"; readonly entry: string };

function shown(field: Field, text: string): string {
  return text === "" ? "empty" : (readInstead(field, text) ?? showValue(field, text));
}

/** What cannot be read goes as it was typed, for the server to say why. */
function chosenValue(field: Field, difference: Difference, choice: Choice): string | null {
  if (choice.side !== "other") return difference[choice.side] || null;
  const value = readInstead(field, choice.entry) === undefined ? readEntry(field, choice.entry) : undefined;
  return value === undefined || value instanceof Misfit
    ? choice.entry
    : value === null
      ? null
      : field.type.format(value);
}

function Differences({
  file,
  id,
  keying: { differences, firstBy, secondBy, version },
}: KeyedProps & { keying: Keying }): ReactNode {
  const [, navigate] = useLocation();
  const [choices, setChoices] = useState<ReadonlyMap<string, Choice>>(new Map());
  const [reason, setReason] = useState("");
  const settling = useWrite(
    () => {
      const values = differences.flatMap((difference) => {
        const choice = choices.get(difference.field);
        return choice ? [[difference.field, chosenValue(fieldNamed(file, difference.field), difference, choice)]] : [];
      });
      return call("POST", `${recordsPath(file, id)}/settlement`, {
        version,
        body: { values: Object.fromEntries(values), reason },
      });
    },
    () => {
      announce("Settled");
      navigate(pageAddress("keying", { of: file.name }), { replace: true });
    },
  );
  const labelled = (problem: Problem): Problem =>
    problem.field
      ? { ...problem, message: `${file.fieldsByName.get(problem.field)?.label}: ${problem.message}` }
      : problem;

  return (
    <form
      className="card record settling"
      onSubmit={(event) => {
        event.preventDefault();
        settling.mutate(undefined);
      }}
    >
      <table>
        <ColumnHeads headings={["Field", `First, by ${firstBy}`, `Second, by ${secondBy}`, "Or another value"]} />
        <tbody>
          {differences.map((difference) => {
            const [field, choice] = [fieldNamed(file, difference.field), choices.get(difference.field)];
            const choose = (now: Choice): void => setChoices(new Map(choices).set(field.name, now));
            return (
              <tr key={field.name}>
                <th scope="row">{field.label}</th>
                {(["first", "second"] as const).map((side) => (
                  <td key={side}>
                    <SideChoice
                      name={field.name}
                      label={field.label}
                      side={side}
                      text={shown(field, difference[side])}
                      checked={choice?.side === side}
                      onChange={() => choose({ side })}
                    />
                  </td>
                ))}
                <td>
                  <input
                    aria-label={`${field.label}: another value`}
                    value={choice?.side === "other" ? choice.entry : ""}
                    onChange={({ target }) => choose({ side: "other", entry: target.value })}
                  />
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
      {differences.length === 0 && (
        <Empty>The record has since been corrected, and now agrees with the second keying.</Empty>
      )}
      <Notices problems={problemsOf(settling.error).map(labelled)} />
      <div className="actions">
        <button type="submit" className="primary" disabled={settling.isPending}>
          Settle
        </button>
        <input
          aria-label="Reason"
          placeholder="Reason, for the history (optional)"
          value={reason}
          onChange={({ target }) => setReason(target.value)}
        />
      </div>
    </form>
  );
}

export function SettlePage(props: KeyedProps): ReactNode {
  const { keying, error } = useKeying(props);
  return (
    <>
      <KeyingHeading {...props} keying={keying} title="Differences" />
      <div className="page">
        <Trouble error={error} />
        {keying &&
          (keying.state === "differs" ? (
            <Differences {...props} keying={keying} />
          ) : (
            <Empty>There is nothing to settle.</Empty>
          ))}
      </div>
    </>
  );
}
