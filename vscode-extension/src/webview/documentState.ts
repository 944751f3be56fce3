import type { HostEvent, LayoutChoice } from "../shared/messages";
import type { Diagram } from "../shared/protocol";

export interface DocumentState {
  /** The server's last answer. */
  latest: Diagram | undefined;
  /** What is drawn: the last answer for a text that could be read. */
  good: Diagram | undefined;
  layout: LayoutChoice;
  checksOnSave: boolean;
  isWritable: boolean;
  cursor: string[];
  unavailable: { reason: string; canRestart: boolean } | undefined;
}

export const initialState: DocumentState = {
  latest: undefined,
  good: undefined,
  layout: "file",
  checksOnSave: false,
  isWritable: false,
  cursor: [],
  unavailable: undefined,
};

/** Whether the text says too little to draw. An arc to an unknown node makes a net invalid, but not broken. */
export function isBroken({ nets, net, readOnly }: Diagram): boolean {
  return nets[net] === undefined || (nets[net].verdict === "invalid" && readOnly !== null);
}

export function isChecked({ nets, net }: Diagram): boolean {
  return nets[net]?.verdict !== null;
}

function drawn(good: Diagram | undefined, next: Diagram, checksOnSave: boolean): Diagram {
  if (good && !isBroken(good) && isBroken(next)) {
    return good;
  }
  // The new faults are a moment away, and taking the old ones down in between would flicker.
  const keepsFaults = good?.net === next.net && !isChecked(next) && !checksOnSave;
  return keepsFaults ? { ...next, faults: good.faults } : next;
}

export function nextState(state: DocumentState, event: HostEvent): DocumentState {
  switch (event.type) {
    case "diagram": {
      const { diagram, layout, checksOnSave, isWritable } = event;
      return {
        ...state,
        latest: diagram,
        good: drawn(state.good, diagram, checksOnSave),
        layout,
        checksOnSave,
        isWritable,
        unavailable: undefined,
      };
    }
    case "cursor":
      return { ...state, cursor: event.nodes };
    case "unavailable":
      return { ...state, unavailable: event };
    case "export":
    case "play":
      return state;
  }
}
