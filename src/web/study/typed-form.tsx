import type { ReactNode } from "react";
import { moveOn, type Typing } from "./typing.ts";

interface TypedFormProps {
  readonly typing: Typing;
  /** What its button says. Without it, there is nothing to save, and no actions are shown. */
  readonly saves: string | undefined;
  readonly onSave: () => void;
  readonly onInput?: () => void;
  /** What stands beside that button. */
  readonly actions?: ReactNode;
  readonly children: ReactNode;
}

/** Enter moves from question to question, and only saves at the button. */
export function TypedForm({ typing, saves, onSave, onInput, actions, children }: TypedFormProps): ReactNode {
  return (
    <form
      ref={typing.form}
      className="card record"
      noValidate
      onKeyDown={moveOn}
      onSubmit={(event) => event.preventDefault()}
      onInput={onInput}
    >
      {children}
      {saves && (
        <div className="actions">
          <button type="button" className="primary" data-stop="" onClick={onSave}>
            {saves}
          </button>
          {actions}
        </div>
      )}
    </form>
  );
}
