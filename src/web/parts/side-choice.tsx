import type { ComponentProps, ReactNode } from "react";

interface SideChoiceProps extends ComponentProps<"input"> {
  /** Of the field. */
  readonly label: string;
  readonly side: string;
  readonly text: string;
}

/** One of two people's values for a field, to be chosen over the other's. */
export function SideChoice({ label, side, text, ...input }: SideChoiceProps): ReactNode {
  return (
    <label>
      <input type="radio" aria-label={`${label}: ${side}, ${text}`} {...input} />
      {text}
    </label>
  );
}
