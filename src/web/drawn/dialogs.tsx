import { Search } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useEffect, useRef } from "react";
import type { LookUpWindow, Question } from "../../screens/index.ts";
import { pressOf } from "../entry/keys.ts";
import { Modal } from "../entry/modal.tsx";
import { Empty } from "../parts/notices.tsx";
import type { Stage } from "./field.tsx";
import type { Operator } from "./operator.ts";

/** A choice is taken by its own letter, or with the arrows and Enter. */
export function QuestionDialog({ question, operator }: { question: Question; operator: Operator }): ReactNode {
  const { title, text, choices, usual, isSecret, isDocument } = question;
  const form = useRef<HTMLFormElement>(null);
  const answer = (given?: string): void => operator.act({ kind: "answer", text: given });
  useEffect(() => {
    form.current?.querySelector<HTMLElement>(".document, [data-usual]")?.focus();
    form.current?.querySelector("input")?.select();
  }, []);
  const onKeyDown = (event: KeyboardEvent): void => {
    const [press, buttons] = [pressOf(event.nativeEvent), [...(form.current?.querySelectorAll("button") ?? [])]];
    const step = { Up: -1, Left: -1, Down: 1, Right: 1 }[press];
    const choice = choices?.find(({ name }) => name.toUpperCase() === press);
    if (isDocument && press === "Enter") {
      event.preventDefault();
      answer();
    }
    if (!choices || isDocument || !(choice || step)) return;
    event.preventDefault();
    if (step) buttons.at((buttons.indexOf(event.target as HTMLButtonElement) + step) % buttons.length)?.focus();
    else answer(choice?.name);
  };
  return (
    <Modal title={title} onClose={answer}>
      <form
        ref={form}
        className="stack asking"
        onKeyDown={onKeyDown}
        onSubmit={(event) => {
          event.preventDefault();
          answer(form.current?.querySelector("input")?.value);
        }}
      >
        {isDocument ? (
          // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls
          <section className="document" tabIndex={0} aria-label="Text">
            {text}
          </section>
        ) : choices ? (
          text && <p>{text}</p>
        ) : (
          <label>
            {text}
            <input type={isSecret ? "password" : "text"} defaultValue={usual} autoComplete="off" />
          </label>
        )}
        <div className={text === undefined ? "menu" : "replies"}>
          {choices?.map(({ name, label }) => {
            const isUsual = name === (usual ?? choices[0].name);
            return (
              <button
                key={name}
                type="button"
                className={isUsual && text !== undefined ? "primary" : undefined}
                data-usual={isUsual || undefined}
                onClick={() => answer(name)}
              >
                {text === undefined && name.length === 1 && <kbd>{name}</kbd>}
                {label}
              </button>
            );
          })}
          {!choices && (
            <button type="submit" className="primary">
              OK
            </button>
          )}
          {!choices && (
            <button type="button" onClick={() => answer()}>
              Cancel
            </button>
          )}
        </div>
      </form>
    </Modal>
  );
}

export function LookUpDialog({
  window,
  stage: { operator, search, highlight },
}: {
  window: LookUpWindow;
  stage: Stage;
}): ReactNode {
  const { title, footing, columns, rows, totals, buttons, page, hasMore, canPick } = window;
  const onKeyDown = (event: KeyboardEvent): void => {
    const press = pressOf(event.nativeEvent);
    if (!["Up", "Down", "PageUp", "PageDown", "Enter"].includes(press)) return;
    event.preventDefault();
    operator.press(press);
  };
  const show = (element: HTMLElement | null): void => element?.scrollIntoView({ block: "nearest" });
  const [lines, places] = [[...rows.keys()], [...columns.keys()]];
  const classOf = (at: number): string | undefined => (columns[at].isRight ? "figure" : undefined);
  return (
    <Modal title={title} onClose={() => operator.press("Escape")}>
      <div className="search">
        <Search />
        <input
          aria-label="Search"
          placeholder="Search"
          value={search}
          onChange={({ target }) => operator.edit(target.value)}
          onKeyDown={onKeyDown}
        />
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls */}
      <section className="sheet offered" tabIndex={0} aria-label="Records" onKeyDown={onKeyDown}>
        <table>
          <thead>
            <tr>
              {places.map((at) => (
                <th key={at} scope="col" className={classOf(at)}>
                  {columns[at].heading}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {lines.map((row) => (
              <tr
                key={row}
                ref={row === highlight ? show : undefined}
                aria-current={row === highlight}
                className={totals.includes(row) ? "total" : undefined}
                onClick={() => operator.point(row)}
                onDoubleClick={() => buttons.length > 0 && operator.press("Enter")}
              >
                {places.map((at) => (
                  <td key={at} className={classOf(at)}>
                    {rows[row][at]}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
        {rows.length === 0 && <Empty>Nothing matches.</Empty>}
      </section>
      <div className="replies">
        <p className="count" aria-live="polite">
          {footing ?? rows[highlight]?.filter(Boolean).join(" · ")}
        </p>
        {canPick && buttons.length > 0 && (
          <button type="button" className="primary" onClick={() => operator.press("Enter")}>
            Choose
          </button>
        )}
        {[...buttons.keys()].map((button) => (
          <button key={button} type="button" onClick={() => operator.act({ kind: "pick", row: highlight, button })}>
            {buttons[button]}
          </button>
        ))}
        {page > 0 && (
          <button type="button" onClick={() => operator.press("PageUp")}>
            Earlier
          </button>
        )}
        {hasMore && (
          <button type="button" onClick={() => operator.press("PageDown")}>
            More
          </button>
        )}
        <button type="button" onClick={() => operator.press("Escape")}>
          Close
        </button>
      </div>
    </Modal>
  );
}
