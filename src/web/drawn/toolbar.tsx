import { ArrowLeft, ChevronLeft, ChevronRight, ChevronsLeft, ChevronsRight, Plus } from "lucide-react";
import type { ReactNode } from "react";
import type { ScreenKey } from "../../screens/index.ts";
import type { Stage } from "./field.tsx";
import { pressFor } from "./presses.ts";

interface KeyButtonProps {
  readonly stage: Stage;
  readonly does: ScreenKey;
  readonly label: string;
  readonly className?: string;
  /** In place of its label. */
  readonly icon?: ReactNode;
  readonly children?: ReactNode;
}

/** It is there only while its key is in force. */
function KeyButton({ stage: { scene, operator }, does, label, className, icon, children }: KeyButtonProps): ReactNode {
  if (!scene.keys.includes(does)) return null;
  return (
    <button
      type="button"
      className={className}
      aria-label={label}
      title={`${label} (${pressFor(does) ?? "Esc"})`}
      onClick={() => operator.act({ kind: "key", key: does })}
    >
      {children}
      {icon ?? label}
    </button>
  );
}

/** For the page's heading: the ways to other screens, and the screen's own menus. */
export function Ways({ stage }: { stage: Stage }): ReactNode {
  const { scene, operator } = stage;
  const isOpen = scene.keys.includes("branches");
  return (
    <>
      <KeyButton stage={stage} does="back" label="Back" className="quiet">
        <ArrowLeft />
      </KeyButton>
      {scene.menus.map(({ name, label }) => (
        <button key={name} type="button" className="quiet" onClick={() => operator.act({ kind: "menu", name })}>
          {label}
        </button>
      ))}
      <KeyButton stage={stage} does="help" label="Help" className="quiet" />
      {scene.branches.length > 2 ? (
        <KeyButton stage={stage} does="branches" label="Go to…" />
      ) : (
        scene.branches.map(({ name, label }) => (
          <button
            key={name}
            type="button"
            disabled={!isOpen}
            title={`F9, ${name}`}
            onClick={() => operator.act({ kind: "branch", name })}
          >
            {label}
          </button>
        ))
      )}
    </>
  );
}

export function RecordActions({ stage }: { stage: Stage }): ReactNode {
  const { mode, isUnfiled, keys } = stage.scene;
  if (mode !== "update" || isUnfiled) {
    return (
      <>
        <KeyButton stage={stage} does="next" label={mode === "append" ? "Save and next" : "Save"} className="primary" />
        <KeyButton stage={stage} does="discard" label={isUnfiled ? "Discard" : "Done"} />
      </>
    );
  }
  return (
    <>
      <KeyButton stage={stage} does="first" label="First" className="quiet" icon={<ChevronsLeft />} />
      <KeyButton stage={stage} does="previous" label="Previous" icon={<ChevronLeft />} />
      <KeyButton stage={stage} does="next" label="Next" icon={<ChevronRight />} />
      <KeyButton stage={stage} does="last" label="Last" className="quiet" icon={<ChevronsRight />} />
      <KeyButton stage={stage} does={keys.includes("append") ? "append" : "insert"} label="New">
        <Plus />
      </KeyButton>
      <KeyButton stage={stage} does="indexes" label="Order…" className="quiet" />
      <KeyButton stage={stage} does="delete" label="Delete" className="quiet danger" />
    </>
  );
}

export function SubscreenTabs({ stage: { scene, operator } }: { stage: Stage }): ReactNode {
  const tabs = scene.subscreens.filter(({ name }) => name !== "0");
  if (tabs.length === 0) return null;
  return (
    <nav className="subscreens" aria-label="Subscreens">
      {tabs.map(({ name, label }) => (
        <button
          key={name}
          type="button"
          aria-current={name === scene.subscreen}
          title={`F6, ${name}`}
          onClick={() => operator.act({ kind: "subscreen", name })}
        >
          {label}
        </button>
      ))}
    </nav>
  );
}
