import { type FormEvent, type ReactNode, useEffect, useId, useRef } from "react";
import type { QuestionEntry } from "../../screens/index.ts";
import { Modal } from "../entry/modal.tsx";
import { moveOnEnter } from "../entry/moving.ts";
import { Notices } from "../parts/notices.tsx";
import type { Operator } from "./operator.ts";

function Entry({ entry: { label, text, isSecret, options, problem } }: { entry: QuestionEntry }): ReactNode {
  const id = useId();
  const common = {
    id,
    name: "entry",
    defaultValue: text,
    "data-stop": "",
    "aria-invalid": Boolean(problem),
    "aria-describedby": `${id}-problem`,
  };
  return (
    <div>
      <label htmlFor={id}>{label}</label>
      {options ? (
        <select {...common}>
          <option value="" />
          {options.map(({ name, label: meaning }) => (
            <option key={name} value={name}>
              {meaning}
            </option>
          ))}
        </select>
      ) : (
        <input {...common} type={isSecret ? "password" : "text"} autoComplete="off" />
      )}
      <div id={`${id}-problem`}>
        <Notices problems={problem ? [{ code: "bad-value", message: problem }] : []} />
      </div>
    </div>
  );
}

interface EntriesDialogProps {
  readonly title: string;
  readonly entries: readonly QuestionEntry[];
  readonly operator: Operator;
}

/** Enter moves from one entry to the next, and then to OK. */
export function EntriesDialog({ title, entries, operator }: EntriesDialogProps): ReactNode {
  const form = useRef<HTMLFormElement>(null);
  useEffect(() => {
    const first =
      form.current?.querySelector<HTMLElement>('[aria-invalid="true"]') ??
      form.current?.querySelector<HTMLElement>("[data-stop]");
    first?.focus();
    if (first instanceof HTMLInputElement) first.select();
  }, []);
  const cancel = (): void => operator.act({ kind: "answer" });
  const submit = (event: FormEvent<HTMLFormElement>): void => {
    event.preventDefault();
    operator.act({ kind: "answer", texts: new FormData(event.currentTarget).getAll("entry") as string[] });
  };
  return (
    <Modal title={title} onClose={cancel}>
      <form ref={form} className="stack asking entries" onKeyDown={moveOnEnter} onSubmit={submit}>
        {[...entries.keys()].map((at) => (
          <Entry key={at} entry={entries[at]} />
        ))}
        <div className="replies">
          <button type="submit" className="primary" data-stop="">
            OK
          </button>
          <button type="button" onClick={cancel}>
            Cancel
          </button>
        </div>
      </form>
    </Modal>
  );
}
