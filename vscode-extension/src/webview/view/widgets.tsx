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
  /** For a button that switches something on and off. */
  isPressed?: boolean;
  children?: ComponentChildren;
}

export function Button({
  icon,
  title,
  onClick,
  disabled = false,
  isPrimary = false,
  isPressed,
  children,
}: ButtonProps): JSX.Element {
  // Not `disabled`, which would drop the keyboard's focus at the end of a run.
  return (
    <button
      type="button"
      class={isPrimary ? "primary" : "plain"}
      title={title}
      aria-label={children === undefined ? title : undefined}
      aria-pressed={isPressed}
      aria-disabled={disabled}
      onClick={disabled ? undefined : onClick}
    >
      <Icon name={icon} />
      {children !== undefined && <span>{children}</span>}
    </button>
  );
}

interface SentenceProps {
  text: string;
  drawing: Drawing;
  /** What a click on a name does, if anything. */
  actionOf?: (name: string) => (() => void) | undefined;
}

function Name({ name, action }: { name: string; action: (() => void) | undefined }): JSX.Element {
  return action ? (
    <code
      role="link"
      tabindex={0}
      title="Go to this node"
      onClick={action}
      onKeyDown={({ key }) => key === "Enter" && action()}
    >
      {name}
    </code>
  ) : (
    <code>{name}</code>
  );
}

/** A message of the server's, whose names stand in backticks. */
export function Sentence({ text, drawing, actionOf }: SentenceProps): JSX.Element {
  const parts = text.split("`");
  // Where a name has a backtick of its own, the quotes cannot be told from it, and all stay.
  const isAmbiguous = parts.length % 2 === 0 || drawing.nodes.some(({ id, label }) => (id + label).includes("`"));
  return (
    <>
      {isAmbiguous
        ? text
        : parts.map((part, index) => (index % 2 === 1 ? <Name name={part} action={actionOf?.(part)} /> : part))}
    </>
  );
}
