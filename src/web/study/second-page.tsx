// The blind second keying. The first one's values never reach this page.

import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useCallback, useMemo, useRef, useState } from "react";
import { useLocation } from "wouter";
import {
  type Dictionary,
  encounterOf,
  type FileDefinition,
  formsOf,
  headingFields,
  type Keying,
  keyedTwice,
  type Standing,
  unitsOf,
} from "../../dictionary/index.ts";
import { type Draft, draftOf, showValue } from "../../screens/index.ts";
import { counted, type Problem } from "../../values/index.ts";
import { call, recordsPath } from "../api.ts";
import { Heading } from "../parts/heading.tsx";
import { Empty, problemsOf, Trouble } from "../parts/notices.tsx";
import { announce } from "../parts/toasts.tsx";
import { dataQuery } from "../queries.ts";
import { pageAddress } from "./addresses.ts";
import { useWrite } from "./parts.tsx";
import { Questions } from "./questions.tsx";
import { TypedForm } from "./typed-form.tsx";
import { finishField, useSavingKeys, useTyping } from "./typing.ts";

export interface KeyedProps {
  readonly dictionary: Dictionary;
  readonly file: FileDefinition;
  readonly id: number;
}

function isUnreadable({ code }: Problem): boolean {
  return code === "bad-value" || code === "ambiguous";
}

export function useKeying({ file, id }: KeyedProps): { keying: Keying | null | undefined; error: Error | null } {
  const { data, error } = useQuery({ ...dataQuery<Standing>(`${recordsPath(file, id)}/standing`), gcTime: 0 });
  return { keying: data?.keying, error };
}

export function KeyingHeading({
  dictionary,
  file,
  keying,
  title,
}: KeyedProps & { keying: Keying | null | undefined; title: string }): ReactNode {
  const which =
    keying &&
    headingFields(dictionary, file).map((field) => `${field.label} ${showValue(field, keying.heading[field.name])}`);
  return (
    <Heading
      within={{ label: "Double entry", href: pageAddress("keying", { of: file.name }) }}
      title={title}
      note={[file.label, ...(which ?? [])].join(" · ")}
    />
  );
}

function SecondForm({ dictionary, file, id, keying }: KeyedProps & { keying: Keying }): ReactNode {
  const [[, navigate], path] = [useLocation(), `${recordsPath(file, id)}/second-keying`];
  const typing = useTyping(path);
  const [differing, setDiffering] = useState<ReadonlyMap<string, boolean>>(new Map());
  const asked = useMemo(() => keyedTwice(dictionary, file), [dictionary, file]);
  const draft = useMemo(
    () => draftOf(file, { _id: id, _version: 0, ...keying.heading }, typing.edits),
    [file, id, keying, typing.edits],
  );
  const [encounter] = unitsOf(dictionary, file).flatMap(({ study, unit }) => encounterOf(study, unit, draft.row) ?? []);
  const forms = useMemo(() => formsOf(dictionary, file, encounter), [dictionary, file, encounter]);
  const drawn = useRef<Draft>(draft);
  drawn.current = draft;

  const { onLeave: noteLeaving } = typing;
  const onLeave = useCallback(
    (name: string): void => {
      noteLeaving(name);
      if (file.doubleEntry !== "as_typed") return;
      // After the entry has been tidied. If the server cannot say, the comparison on saving still will.
      setTimeout(async () => {
        const values = { [name]: null, ...drawn.current.values };
        const answer = await call<{ differing: string[] }>("POST", `${path}/check`, { body: { values } }).catch(
          () => undefined,
        );
        setDiffering((now) => new Map(now).set(name, answer?.differing.includes(name) ?? false));
      });
    },
    [noteLeaving, file, path],
  );

  const saving = useWrite(
    () => call<Keying>("POST", path, { body: { values: drawn.current.values } }),
    ({ differences }) => {
      typing.forget();
      announce(
        differences.length > 0
          ? `Saved, with ${counted(differences.length, "difference")} to settle`
          : "The two keyings agree",
      );
      navigate(pageAddress("keying", { of: file.name }), { replace: true });
    },
  );
  const save = (): void => {
    finishField();
    if (drawn.current.errors.some(isUnreadable)) typing.showFaults();
    else if (!saving.isPending) saving.mutate(undefined);
  };
  useSavingKeys(save);

  // What is on the paper is keyed even if it breaks a rule, so only what cannot be read stops a save.
  const doubts = [...draft.errors.filter((problem) => !isUnreadable(problem)), ...draft.warnings];
  const differences = [...differing].flatMap(([field, differs]): Problem[] =>
    differs
      ? [
          {
            code: "unusual",
            field,
            message: "this differs from the first keying",
            mend: "Look at the form again. If you have it right, go on.",
          },
        ]
      : [],
  );
  return (
    <TypedForm typing={typing} saves="Save second keying" onSave={save}>
      <Questions
        file={file}
        forms={forms}
        only={asked}
        draft={draft}
        edits={typing.edits}
        isNew
        errors={[...problemsOf(saving.error), ...typing.due(draft.errors.filter(isUnreadable))]}
        warnings={typing.due([...differences, ...doubts])}
        onEdit={typing.onEdit}
        onLeave={onLeave}
      />
    </TypedForm>
  );
}

export function SecondPage(props: KeyedProps): ReactNode {
  const { keying, error } = useKeying(props);
  return (
    <>
      <KeyingHeading {...props} keying={keying} title="Second keying" />
      <div className="page">
        <Trouble error={error} />
        {keying && (keying.obstacle ? <Empty>{keying.obstacle}</Empty> : <SecondForm {...props} keying={keying} />)}
      </div>
    </>
  );
}
