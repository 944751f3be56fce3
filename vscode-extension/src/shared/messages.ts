// What the extension and its webview say to each other.
import type {
  Anchor,
  Diagram,
  DrawnNode,
  Fact,
  Fix,
  GamePosition,
  Operation,
  ReductionStep,
  Relation,
  Step,
  TextProblem,
  Witness,
} from "./protocol";

export type LayoutChoice = "file" | "down" | "right";

/** How the user likes to see one file. */
export interface Preferences {
  /** Overrides the setting. */
  layout?: LayoutChoice;
  hidesInscriptions?: boolean;
  sidePanel?: "properties" | "facts" | "closed";
}

/** The net that a gesture was made on. The diagram may have gone on to another by the time it is carried out. */
export interface Target {
  uri: string;
  net: number;
}

export type FileCommand = "undo" | "redo" | "save";

export interface OfferedAction {
  title: string;
  isRepair: boolean;
  /** Why the action cannot be applied. */
  disabled: string | undefined;
}

export interface NodeDetails {
  markdown: string;
  actions: OfferedAction[];
  /** Names this list of actions when one of them is applied. */
  offer: number;
}

/** What the webview may ask of the extension. */
export interface HostApi {
  ready(): Promise<void>;
  /** Selects the node's text. */
  select(id: string): Promise<void>;
  /** Draws another part of a net that is too large to draw whole. */
  drawAround(anchor: Anchor): Promise<void>;
  showNet(index: number): Promise<void>;
  showPage(id: string): Promise<void>;
  /** The nodes of all pages, drawn or not. */
  allNodes(): Promise<DrawnNode[]>;
  remember(uri: string, preferences: Preferences): Promise<void>;
  /** Changes the text in one undoable step, sends the new diagram, and returns the ids of what was created. */
  edit(target: Target, operations: Operation[]): Promise<string[]>;
  /** What would be wrong with the text that this operation sets. Changes nothing. */
  check(target: Target, operation: Operation): Promise<TextProblem[]>;
  /** The nodes and the arcs among them, as PNML. */
  copy(target: Target, ids: string[], page: string): Promise<string>;
  readClipboard(): Promise<string>;
  writeClipboard(text: string): Promise<void>;
  run(command: FileCommand): Promise<void>;
  describe(id: string): Promise<NodeDetails>;
  apply(offer: number, index: number): Promise<void>;
  /** What removes one of the diagram's faults, with previews for this page. */
  fixes(version: number, fault: number, page: string): Promise<Fix[]>;
  /** Applies one of the fixes that were listed last, in one undoable step. */
  applyFix(version: number, index: number): Promise<void>;
  witness(version: number, fault: number, run: number): Promise<Witness>;
  /** The token game after these steps. With a seed, it goes on at random. */
  play(version: number, steps: Step[], seed: number | null): Promise<GamePosition>;
  reduction(version: number, step: number): Promise<ReductionStep>;
  /** What a transition maps to what, at that step of the reduction. */
  relation(version: number, step: number, transition: string): Promise<Relation>;
  inspect(version: number): Promise<Fact[]>;
  saveSvg(svg: string): Promise<void>;
  restartServer(): Promise<void>;
}

export interface HostCall {
  call: number;
  method: keyof HostApi;
  args: unknown[];
}

export interface DiagramEvent {
  type: "diagram";
  uri: string;
  diagram: Diagram;
  layout: LayoutChoice;
  checksOnSave: boolean;
  /** False for a document that cannot be written, such as Git's old version. */
  isWritable: boolean;
  preferences: Preferences;
}

/** What a command asks of the diagram once it is drawn. */
export type Errand = "export" | "play";

export type HostEvent =
  | DiagramEvent
  | { type: "cursor"; nodes: string[]; moved: boolean }
  | { type: "unavailable"; reason: string; canRestart: boolean }
  | { type: Errand };

export type ToWebview = HostEvent | { type: "reply"; call: number; result?: unknown; error?: string };
