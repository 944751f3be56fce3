import type { ComponentChildren, JSX } from "preact";
import type { Drawing } from "../../shared/protocol";

export function Icon({ name }: { name: string }): JSX.Element {
  return <span class={`codicon codicon-${name}`} aria-hidden="true" />;
}

interface ButtonProps {
  icon: string;
  /** The tooltip, and the name of a button that has no text. */
  title: string;
  onClick: () => void;
  disabled?: boolean;
  isPrimary?: boolean;
  children?: ComponentChildren;
}

export function Button({
  icon,
  title,
  onClick,
  disabled = false,
  isPrimary = false,
  children,
}: ButtonProps): JSX.Element {
  // Not `disabled`, which would drop the keyboard's focus at the end of a run.
  return (
    <button
      type="button"
      class={isPrimary ? "primary" : "plain"}
      title={title}
      aria-label={children === undefined ? title : undefined}
      aria-disabled={disabled}
      onClick={disabled ? undefined : onClick}
    >
      <Icon name={icon} />
      {children !== undefined && <span>{children}</span>}
    </button>
  );
}

/** A message of the server's, whose names stand in backticks. */
export function Sentence({ text, drawing }: { text: string; drawing: Drawing }): JSX.Element {
  const parts = text.split("`");
  // Where a name has a backtick of its own, the quotes cannot be told from it, and all stay.
  const isAmbiguous = parts.length % 2 === 0 || drawing.nodes.some(({ id, label }) => (id + label).includes("`"));
  return <>{isAmbiguous ? text : parts.map((part, index) => (index % 2 === 1 ? <code>{part}</code> : part))}</>;
}
