import { Trash2 } from "lucide-react";
import { type ReactNode, useMemo, useRef, useState } from "react";
import type { FileDefinition, Form } from "../../dictionary/index.ts";
import { answerIn, draftOf, type Edits, type JsonRecord, showValue, titleOf } from "../../screens/index.ts";
import type { Problem } from "../../values/index.ts";
import { call, Refusal, recordsPath } from "../api.ts";
import { Notices, problemsOf } from "../parts/notices.tsx";
import { announce } from "../parts/toasts.tsx";
import { DATA, queries } from "../queries.ts";
import { useWrite } from "./parts.tsx";
import { Questions } from "./questions.tsx";
import { TypedForm } from "./typed-form.tsx";
import { finishField, useSavingKeys, useTyping } from "./typing.ts";

interface CaseFormProps {
  readonly file: FileDefinition;
  readonly forms: readonly Form[];
  readonly address: string;
  /** As it was last read, unless it is new. */
  readonly latest: JsonRecord | undefined;
  /** What a new record starts with. */
  readonly filled: Edits;
  readonly isLocked: boolean;
  readonly onSaved: (record: JsonRecord | undefined) => void;
}

function theirChanges(file: FileDefinition, was: JsonRecord, is: JsonRecord): Problem {
  const changed = file.fields.filter(
    (field) => !field.companionOf && !field.computed && answerIn(file, field, was) !== answerIn(file, field, is),
  );
  const told = changed
    .map((field) => `${field.label} to ${showValue(field, answerIn(file, field, is)) || "empty"}`)
    .join("; ");
  return {
    code: "stale-version",
    message: `someone else has changed ${told || "this record"}, so yours is not saved yet`,
    mend: "Save again to put what you typed on top of that.",
  };
}

export function CaseForm({ file, forms, address, latest, filled, isLocked, onSaved }: CaseFormProps): ReactNode {
  const typing = useTyping(address);
  const [reason, setReason] = useState("");
  const [overtaken, setOvertaken] = useState<Problem>();
  const isTouched = Object.keys(typing.edits).length > 0;
  // It follows the stored record until something is typed, and from then on a save is held to the version typed on.
  const base = useRef(latest);
  if (!isTouched) base.current = latest;
  const [record, edits] = [base.current, useMemo(() => ({ ...filled, ...typing.edits }), [filled, typing.edits])];
  const draft = useMemo(() => draftOf(file, record, edits), [file, record, edits]);
  const drawn = useRef(draft);
  drawn.current = draft;

  const saving = useWrite(
    async (method: "POST" | "PATCH" | "DELETE") => {
      const path = recordsPath(file, record?._id);
      try {
        return await call<JsonRecord | undefined>(method, path, {
          body: method === "DELETE" ? undefined : drawn.current.values,
          version: record?._version,
          query: { reason: reason || undefined },
        });
      } catch (error) {
        if (record && error instanceof Refusal && error.status === 412) {
          base.current = await call<JsonRecord>("GET", path);
          queries.setQueryData([DATA, path, undefined], base.current);
          setOvertaken(theirChanges(file, record, base.current));
        }
        throw error;
      }
    },
    (saved) => {
      if (saved) queries.setQueryData([DATA, recordsPath(file, saved._id), undefined], saved);
      announce(saved ? `Saved ${titleOf(file, saved)}` : "Deleted");
      typing.forget();
      setReason("");
      onSaved(saved);
    },
  );
  const save = (): void => {
    finishField();
    if (isLocked || saving.isPending) return;
    setOvertaken(undefined);
    if (drawn.current.errors.length > 0) typing.showFaults();
    else saving.mutate(record ? "PATCH" : "POST");
  };
  useSavingKeys(save);

  const refusals = problemsOf(saving.error).filter(({ code }) => code !== "stale-version");
  const actions = (
    <>
      {isTouched && (
        <button type="button" className="quiet" onClick={typing.forget}>
          Discard changes
        </button>
      )}
      <input
        aria-label="Reason"
        placeholder={
          record && file.needsReason ? "Reason, which a correction needs" : "Reason, for the history (optional)"
        }
        value={reason}
        onChange={({ target }) => setReason(target.value)}
      />
      {record && (
        <button
          type="button"
          className="quiet danger"
          onClick={() => confirm(`Delete ${titleOf(file, record)}?`) && saving.mutate("DELETE")}
        >
          <Trash2 />
          Delete
        </button>
      )}
    </>
  );
  return (
    <TypedForm
      typing={typing}
      saves={isLocked ? undefined : "Save"}
      onSave={save}
      onInput={() => saving.isError && saving.reset()}
      actions={actions}
    >
      <Questions
        file={file}
        forms={forms}
        draft={draft}
        edits={edits}
        isNew={!record}
        isLocked={isLocked || saving.isPending}
        errors={[...refusals, ...typing.due(draft.errors)]}
        warnings={typing.due(draft.warnings)}
        onEdit={typing.onEdit}
        onLeave={typing.onLeave}
      />
      <Notices problems={overtaken ? [overtaken] : []} level="warning" />
    </TypedForm>
  );
}
