import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Drawing, Fix } from "../../shared/protocol";
import { focusPicture } from "../view/focus";
import { Icon, Sentence } from "../view/widgets";
import type { Fixes } from "./useFixes";

function Details({ fix, drawing }: { fix: Fix; drawing: Drawing }): JSX.Element {
  return (
    <>
      {fix.rewrites.map(({ subject, before, after }) => (
        <span class="rewrite">
          <Sentence text={`${subject}: `} drawing={drawing} />
          {before !== "" && <del>{before}</del>} {after !== "" && <ins>{after}</ins>}
        </span>
      ))}
      {fix.reachesOtherPages && <span class="rewrite">It changes another page too.</span>}
    </>
  );
}

/** Pointing at a fix, or giving it the focus, previews it. A click applies it. */
export function FixList({ fixes, drawing }: { fixes: Fixes; drawing: Drawing }): JSX.Element {
  const { found, previewed } = fixes;
  const list = useRef<HTMLDivElement>(null);
  const focus = (index: number): void => list.current?.querySelectorAll("button")[index]?.focus();
  useLayoutEffect(() => focus(0), [found]);

  if (!Array.isArray(found) || found.length === 0) {
    const none = "No fix was found for this fault. It needs a change by hand.";
    return (
      <p class="message no-fix" aria-live="polite">
        <Icon name={found === undefined ? "watch" : "info"} />{" "}
        {Array.isArray(found) ? none : (found ?? "Looking for fixes…")}
      </p>
    );
  }
  const onKeyDown = (event: KeyboardEvent): void => {
    const by = { ArrowDown: 1, ArrowUp: found.length - 1 }[event.key];
    if (by !== undefined && previewed) {
      event.preventDefault();
      focus((found.indexOf(previewed) + by) % found.length);
    } else if (event.key === "Escape") {
      fixes.close();
      focusPicture();
    }
  };
  return (
    <>
      <div ref={list} class="fixes" role="group" aria-label="Fixes" onKeyDown={onKeyDown}>
        {found.map((fix) => (
          <button
            type="button"
            aria-current={fix === previewed}
            // Not on entering: a list that opens under a resting pointer should start with its best fix.
            onPointerMove={({ currentTarget }) => {
              if (fix !== previewed) {
                currentTarget.focus({ preventScroll: true });
                fixes.preview(fix);
              }
            }}
            onFocus={() => fixes.preview(fix)}
            onClick={() => fixes.apply(fix)}
          >
            <Icon name="wrench" />
            <span>
              <Sentence text={fix.title} drawing={drawing} />
              <Details fix={fix} drawing={drawing} />
            </span>
          </button>
        ))}
      </div>
      <p class="legend">
        <ins>+ comes</ins> <del>− goes</del> Click a fix to apply it. One undo takes it back.
      </p>
    </>
  );
}
