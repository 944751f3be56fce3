// What the extension and its webview say to each other.
import type { Anchor, Diagram, ReductionStep, Witness } from "./protocol";

export type LayoutChoice = "file" | "down" | "right";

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
  describe(id: string): Promise<NodeDetails>;
  apply(offer: number, index: number): Promise<void>;
  witness(version: number, fault: number): Promise<Witness>;
  reduction(version: number, step: number): Promise<ReductionStep>;
  saveSvg(svg: string): Promise<void>;
  restartServer(): Promise<void>;
}

export interface HostCall {
  call: number;
  method: keyof HostApi;
  args: unknown[];
}

export type HostEvent =
  | { type: "diagram"; diagram: Diagram; layout: LayoutChoice; checksOnSave: boolean }
  | { type: "cursor"; nodes: string[]; moved: boolean }
  | { type: "unavailable"; reason: string; canRestart: boolean }
  | { type: "export" };

export type ToWebview = HostEvent | { type: "reply"; call: number; result?: unknown; error?: string };
