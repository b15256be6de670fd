import { type ReactNode, useEffect, useRef, useState, useSyncExternalStore } from "react";
import { useLocation } from "wouter";
import type { Scene } from "../../screens/index.ts";
import { Heading } from "../parts/heading.tsx";
import { Notices, Trouble } from "../parts/notices.tsx";
import { announce } from "../parts/toasts.tsx";
import { queries } from "../queries.ts";
import type { ScreenPageProps } from "../screen/screen-page.tsx";
import { LookUpDialog, QuestionDialog } from "./dialogs.tsx";
import { DrawnPane } from "./drawing.tsx";
import { EntriesDialog } from "./entries-dialog.tsx";
import type { Stage } from "./field.tsx";
import { onFieldKey, useCursorFocus, useScreenKeys } from "./keyboard.ts";
import { Operator } from "./operator.ts";
import { RecordActions, SubscreenTabs, Ways } from "./toolbar.tsx";

function noteOf({ mode, isUnfiled }: Scene): string | undefined {
  return mode === "append"
    ? "Adding records"
    : mode === "insert"
      ? "New record"
      : isUnfiled
        ? "Not saved yet"
        : undefined;
}

function Notes({ scene: { problems, warnings, printed, fields, hint } }: { scene: Scene }): ReactNode {
  // The author's own messages say what they are about.
  const labelled = (list: Scene["problems"]): Scene["problems"] =>
    list.map((problem) => {
      const label =
        problem.code === "broken-rule"
          ? undefined
          : (fields.find(({ name }) => name === problem.field)?.label ?? problem.field);
      return label ? { ...problem, message: `${label}: ${problem.message}` } : problem;
    });
  return (
    <div id="sitting-notes" className="sitting-notes">
      <Notices problems={labelled(problems)} />
      <Notices problems={labelled(warnings)} level="warning" />
      {printed.length > 0 && <p role="status">{printed.join("\n")}</p>}
      {hint && <p className="count">{hint}</p>}
    </div>
  );
}

/** The endings and the waits that the screen asks for. */
function useSittingLife(operator: Operator, scene: Scene | undefined): void {
  const [, navigate] = useLocation();
  useEffect(() => {
    if (scene?.hasEnded) navigate("/");
    const leaving = new AbortController();
    const { signal } = leaving;
    if (scene?.isUnfiled) addEventListener("beforeunload", (event) => event.preventDefault(), { signal });
    let timer: number | undefined;
    const wait = (): void => {
      clearTimeout(timer);
      if (scene?.timeout && !scene.question)
        timer = setTimeout(() => operator.act({ kind: "key", key: "timeout" }), scene.timeout * 1000);
    };
    addEventListener("keydown", wait, { signal });
    wait();
    return () => {
      leaving.abort();
      clearTimeout(timer);
    };
  }, [operator, scene, navigate]);
}

function onSaved(): void {
  announce("Saved");
  void queries.invalidateQueries({ refetchType: "none" });
}

export function DrawnPage({ entry }: ScreenPageProps): ReactNode {
  const [operator] = useState(() => new Operator(onSaved));
  const standing = useSyncExternalStore(operator.subscribe, () => operator.standing);
  const [{ scene, trouble, isBusy }, form] = [standing, useRef<HTMLFormElement>(null)];
  useEffect(() => {
    operator.open(entry.name);
    return () => operator.close();
  }, [operator, entry.name]);
  useScreenKeys(operator, standing);
  useCursorFocus(form, standing);
  useSittingLife(operator, scene);

  const stage: Stage | undefined = scene && { ...standing, scene, operator };
  const [main, subscreen] = scene?.drawings ?? [];
  return (
    <>
      <Heading title={scene?.title || entry.title} note={scene && noteOf(scene)}>
        {stage && <Ways stage={stage} />}
      </Heading>
      <div className="page">
        {trouble && (
          <div className="sitting-trouble">
            <Trouble error={trouble} />
            {!isBusy && (
              <button type="button" onClick={() => operator.open(entry.name)}>
                Open the screen again
              </button>
            )}
          </div>
        )}
        {stage && main && (
          <form
            ref={form}
            className="card sitting"
            aria-label={stage.scene.title}
            aria-busy={isBusy}
            onSubmit={(event) => event.preventDefault()}
            onKeyDown={(event) => onFieldKey(stage, event)}
          >
            <div className="sitting-body">
              <DrawnPane drawing={main} stage={stage} />
              <SubscreenTabs stage={stage} />
              {subscreen && <DrawnPane drawing={subscreen} stage={stage} />}
            </div>
            <Notes scene={stage.scene} />
            <div className="actions">
              <RecordActions stage={stage} />
              <p role="status">{stage.scene.status}</p>
            </div>
          </form>
        )}
      </div>
      {scene?.question?.entries ? (
        <EntriesDialog
          key={scene.state}
          title={scene.question.title}
          entries={scene.question.entries}
          operator={operator}
        />
      ) : (
        scene?.question && <QuestionDialog key={scene.state} question={scene.question} operator={operator} />
      )}
      {stage?.scene.window && <LookUpDialog window={stage.scene.window} stage={stage} />}
    </>
  );
}
