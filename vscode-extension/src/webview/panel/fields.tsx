// The inputs of the side panel. Each holds back what is typed, and hands it in as one edit.
import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "../../shared/errors";
import type { EditableText, Operation, TextProblem } from "../../shared/protocol";
import type { Editor } from "../editing/editor";
import { ask } from "../host";
import { focusPicture } from "../view/focus";
import { Sentence } from "../view/widgets";

const CHECK_DELAY_MS = 150;
/** After this pause, a text without errors goes into the file, so that the verdict follows. */
const HAND_IN_DELAY_MS = 700;

interface Draft {
  /** `undefined` while the field shows the file's value. */
  text: string | undefined;
  type: (text: string) => void;
  handIn: () => void;
  /** Hands it in, and goes back to the file's value once that is done. */
  leave: () => void;
  discard: () => void;
}

function useDraft(editor: Editor, commit: (text: string) => Promise<unknown>): Draft {
  const [text, setText] = useState<string>();
  const held = useRef<{ text?: string; commit: typeof commit; done: Promise<unknown> }>({
    commit,
    done: Promise.resolve(),
  }).current;
  held.commit = commit;
  const handIn = (): void => {
    if (held.text !== undefined) {
      const typed = held.text;
      held.text = undefined;
      held.done = held.commit(typed);
    }
  };
  useLayoutEffect(() => {
    editor.drafts.add(handIn);
    return () => {
      editor.drafts.delete(handIn);
      handIn();
    };
  }, []);
  return {
    text,
    handIn,
    type: (typed) => setText((held.text = typed)),
    discard: () => setText((held.text = undefined)),
    leave: () => {
      handIn();
      void held.done.then(() => setText((now) => (now === text ? undefined : now)));
    },
  };
}

interface LineProps {
  editor: Editor;
  label: string;
  value: string;
  /** Makes it a field for whole numbers, from this one up. */
  least?: number;
  commit: (text: string) => Promise<unknown>;
}

export function LineField({ editor, label, value, least, commit }: LineProps): JSX.Element {
  const isValid = (text: string): boolean => least === undefined || (/^\d{1,9}$/.test(text) && Number(text) >= least);
  const draft = useDraft(editor, (text) =>
    isValid(text)
      ? commit(text.trim())
      : editor.inTurn(() => Promise.reject(new Error(`${label} must be a whole number from ${String(least)} up.`))),
  );
  return (
    <label class="field">
      {label}
      <input
        {...(least === undefined ? { type: "text" as const } : { type: "number" as const, min: least })}
        value={draft.text ?? value}
        spellcheck={false}
        onInput={({ currentTarget }) => draft.type(currentTarget.value)}
        onChange={draft.leave}
        onBlur={draft.leave}
        onKeyDown={({ key }) => {
          if (key === "Escape") {
            draft.discard();
            focusPicture();
          }
        }}
      />
    </label>
  );
}

interface CodeProps {
  editor: Editor;
  label: string;
  value: EditableText;
  example: string;
  operation: (text: string) => Operation;
}

/** A color, a transformer, a guard or the declarations, with its errors as one types. */
export function CodeField({ editor, label, value, example, operation }: CodeProps): JSX.Element {
  const draft = useDraft(editor, (text) => editor.apply(operation(text)));
  const [checked, setChecked] = useState<EditableText>();
  const area = useRef<HTMLTextAreaElement>(null);
  useEffect(() => {
    const { text } = draft;
    if (text === undefined) {
      setChecked(undefined);
      return undefined;
    }
    let isWanted = true;
    let timer = window.setTimeout(() => {
      const refused = (error: unknown): TextProblem[] => [
        { start: 0, end: 0, severity: "error", message: messageOf(error) },
      ];
      void ask("check", editor.target, operation(text))
        .catch(refused)
        .then((problems) => {
          if (isWanted) {
            setChecked({ text, problems });
            timer = problems.some(isError) ? 0 : window.setTimeout(draft.handIn, HAND_IN_DELAY_MS);
          }
        });
    }, CHECK_DELAY_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [draft.text]);

  const { problems } = checked ?? value;
  const drawing = editor.stage.document.good?.drawing;
  return (
    <div class="field wide">
      <label for={label}>{label}</label>
      <textarea
        ref={area}
        id={label}
        value={draft.text ?? value.text}
        placeholder={example}
        spellcheck={false}
        aria-invalid={problems.some(isError)}
        onInput={({ currentTarget }) => draft.type(currentTarget.value)}
        onBlur={draft.leave}
        onKeyDown={({ key }) => key === "Escape" && focusPicture()}
      />
      {problems.map((problem) => (
        <button
          type="button"
          class={isError(problem) ? "problem bad" : "problem unsure"}
          title="Select it in the field"
          onMouseDown={(event) => event.preventDefault()}
          onClick={() => {
            area.current?.focus();
            area.current?.setSelectionRange(problem.start, problem.end);
          }}
        >
          {drawing ? <Sentence text={problem.message} drawing={drawing} /> : problem.message}
        </button>
      ))}
    </div>
  );
}

function isError({ severity }: TextProblem): boolean {
  return severity === "error";
}

/** The value to show, which is the user's choice until the file has it or has refused it. */
function useChoice<Value>(value: Value, commit: (value: Value) => Promise<unknown>): [Value, (value: Value) => void] {
  const [chosen, setChosen] = useState<Value>();
  const choose = (next: Value): void => {
    setChosen(next);
    void commit(next).then(() => setChosen((now) => (now === next ? undefined : now)));
  };
  return [chosen ?? value, choose];
}

interface ChoiceProps<Value> {
  label: string;
  value: Value;
  commit: (value: Value) => Promise<unknown>;
}

export function CheckField({ label, value, commit }: ChoiceProps<boolean>): JSX.Element {
  const [shown, choose] = useChoice(value, commit);
  return (
    <label class="field">
      {label}
      <input type="checkbox" checked={shown} onChange={({ currentTarget }) => choose(currentTarget.checked)} />
    </label>
  );
}

export function ChoiceField<Value extends string>(
  props: ChoiceProps<Value> & { options: [Value, string][] },
): JSX.Element {
  const { label, value, options, commit } = props;
  const [shown, choose] = useChoice(value, commit);
  return (
    <label class="field">
      {label}
      <select aria-label={label} value={shown} onChange={({ currentTarget }) => choose(currentTarget.value as Value)}>
        {options.map(([option, text]) => (
          <option value={option}>{text}</option>
        ))}
      </select>
    </label>
  );
}
