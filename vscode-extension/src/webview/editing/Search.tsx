import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Drawing, DrawnNode } from "../../shared/protocol";
import { ask } from "../host";
import { idsInSight } from "../view/marks";

const MOST_MATCHES = 12;

/** The nodes whose name or id has all the words, those whose name begins with the text first. */
function matches(nodes: DrawnNode[], text: string): DrawnNode[] {
  const wanted = text.trim().toLowerCase();
  const words = wanted.split(/\s+/);
  const rank = ({ label }: DrawnNode): number => {
    const name = label.toLowerCase();
    return name === wanted ? 0 : name.startsWith(wanted) ? 1 : 2;
  };
  return nodes
    .filter(({ id, label }) => words.every((word) => `${label} ${id}`.toLowerCase().includes(word)))
    .sort((a, b) => rank(a) - rank(b))
    .slice(0, MOST_MATCHES);
}

interface Props {
  purpose: "find" | "connect";
  drawing: Drawing;
  onDone: (node: DrawnNode | undefined) => void;
}

/** Picks a node by its name: any of the net's to go to, or a drawn one to connect to. */
export function Search({ purpose, drawing, onDone }: Props): JSX.Element {
  const [text, setText] = useState("");
  const [index, setIndex] = useState(0);
  const [all, setAll] = useState<DrawnNode[]>([]);
  const input = useRef<HTMLInputElement>(null);
  const isDone = useRef(false);
  useLayoutEffect(() => input.current?.focus(), []);
  useEffect(() => {
    if (purpose === "find") {
      // Without an answer, the drawn nodes can still be found.
      ask("allNodes").then(setAll, () => undefined);
    }
  }, []);
  const drawn = idsInSight(drawing);
  const found = matches([...drawing.nodes, ...all.filter(({ id }) => !drawn.has(id))], text);
  const finish = (node: DrawnNode | undefined): void => {
    if (!isDone.current) {
      isDone.current = true;
      onDone(node);
    }
  };
  const keys: Record<string, () => void> = {
    ArrowDown: () => setIndex((index + 1) % Math.max(found.length, 1)),
    ArrowUp: () => setIndex((index + found.length - 1) % Math.max(found.length, 1)),
    Enter: () => finish(found[index]),
    Escape: () => finish(undefined),
  };
  const label = purpose === "find" ? "Find a node" : "Connect to";
  return (
    <div class="search">
      <input
        ref={input}
        type="text"
        role="combobox"
        aria-label={label}
        aria-expanded
        aria-controls="matches"
        aria-activedescendant={`match-${index}`}
        placeholder={label}
        onInput={({ currentTarget }) => {
          setText(currentTarget.value);
          setIndex(0);
        }}
        onKeyDown={(event) => {
          if (Object.hasOwn(keys, event.key) && !event.isComposing) {
            event.preventDefault();
            keys[event.key]?.();
          }
        }}
        onBlur={() => finish(undefined)}
      />
      <ul id="matches" role="listbox" onMouseDown={(event) => event.preventDefault()}>
        {found.map((node, at) => (
          <li id={`match-${at}`} role="option" aria-selected={at === index} onClick={() => finish(node)}>
            {node.label} <small>{node.label === node.id ? node.kind : `${node.kind} ${node.id}`}</small>
          </li>
        ))}
        {found.length === 0 && <li class="hint">No node has that name.</li>}
      </ul>
    </div>
  );
}
