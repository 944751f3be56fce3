import type { NetStatus } from "./protocol";

export type Tone = "good" | "bad" | "unsure" | "waiting";

export interface VerdictLabel {
  text: string;
  /** The name of a codicon. */
  icon: string;
  tone: Tone;
  explanation: string;
  /** What the verdict leaves aside. Empty if nothing. */
  caveats: string;
}

const icons: Record<Tone, string> = { good: "pass", bad: "error", unsure: "question", waiting: "watch" };

function label(tone: Tone, text: string, explanation: string): VerdictLabel {
  return { text, icon: icons[tone], tone, explanation, caveats: "" };
}

function soundControlFlow({ data, errors }: NetStatus): VerdictLabel {
  if (data === "unsound") {
    return label("bad", "Data unsound", "The control flow is sound, but not with every value.");
  }
  if (errors > 0) {
    const count = errors === 1 ? "1 error" : `${errors} errors`;
    return label("bad", `Sound, ${count}`, "The control flow is sound. The Problems panel lists what else is wrong.");
  }
  if (data === "undecided") {
    return label("unsure", "Sound, data undecided", "The control flow is sound. The data could not be decided.");
  }
  return label("good", "Sound", "Every case can end properly, and every transition can fire.");
}

function plainLabel(net: NetStatus | undefined, checksOnSave: boolean): VerdictLabel {
  switch (net?.verdict) {
    case "sound":
      return soundControlFlow(net);
    case "unsound":
      return label("bad", "Unsound", "Some case cannot end properly, or some transition can never fire.");
    case "not-workflow":
      return label(
        "bad",
        "Not a workflow net",
        "It needs one start place, and each node on a path from there to an end.",
      );
    case "undecided":
      return label("unsure", "Undecided", "No verdict could be proved. The Problems panel says why.");
    case "invalid":
    case undefined:
      return label("bad", "Invalid", "The file cannot be read as a net. The Problems panel says why.");
    case null:
      return checksOnSave
        ? label("waiting", "Not checked", "Soundness is checked when the file is saved.")
        : label("waiting", "Checking…", "Soundness is being checked.");
  }
}

/** How the status bar and the diagram word a net's verdict. `undefined` stands for a file with no net. */
export function verdictLabel(net: NetStatus | undefined, checksOnSave: boolean): VerdictLabel {
  const plain = plainLabel(net, checksOnSave);
  const caveats = net?.caveats.join(", ") ?? "";
  if (caveats === "") {
    return plain;
  }
  const tone = plain.tone === "good" ? "unsure" : plain.tone;
  const explanation = `${plain.explanation} Note: ${caveats}. The Problems panel says more.`;
  return { ...plain, tone, explanation, caveats };
}

export const unfinishedLabel: VerdictLabel = {
  ...label("waiting", "Not connected yet", "Soundness is checked once each node is on a path from start to end."),
  icon: "edit",
};
