// Generated from schemas/protocol.schema.json by `npm run protocol`. Do not edit.

export type DataVerdict = ("sound" | "unsound" | "undecided") | "none" | "not-analyzed";
export type Verdict = "sound" | "unsound" | "not-workflow" | "undecided" | "invalid";
export type Anchor =
  | {
      nodes: string[];
    }
  | {
      position: Position;
    }
  | {
      fault: number;
    };
export type DrawnArcKind = "normal" | "read" | "inhibitor" | "reset";
export type End = "source" | "sink";
export type NodeKind = "place" | "transition";
export type RuleName = "merge" | "iteration" | "shortcut" | "d-shortcut";

export interface Messages {
  "pnml/analysis params"?: AnalysisParams;
  "pnml/diagram params"?: DiagramParams;
  "pnml/diagram result"?: Diagram;
  "pnml/reduction params"?: ReductionParams;
  "pnml/reduction result"?: ReductionStep;
  "pnml/summary params"?: SummaryParams;
  "pnml/summary result"?: Summary;
  "pnml/witness params"?: WitnessParams;
  "pnml/witness result"?: Witness;
}
export interface AnalysisParams {
  nets: NetStatus[];
  uri: string;
  version: number;
}
export interface NetStatus {
  data: DataVerdict | null;
  errors: number;
  idRange: Range;
  name: string;
  range: Range;
  verdict: Verdict | null;
}
export interface Range {
  end: Position;
  start: Position;
}
export interface Position {
  character: number;
  line: number;
}
export interface DiagramParams {
  around: Anchor[];
  maxNodes: number;
  net: number;
  uri: string;
}
export interface Diagram {
  drawing: Drawing;
  faults: Fault[];
  net: number;
  nets: NetStatus[];
  version: number;
}
export interface Drawing {
  arcs: DrawnArc[];
  center: string[];
  nodes: DrawnNode[];
  totalNodes: number;
}
export interface DrawnArc {
  bends: Point[];
  kind: DrawnArcKind;
  range: Range | null;
  source: string;
  target: string;
  weight: number;
}
export interface Point {
  x: number;
  y: number;
}
export interface DrawnNode {
  color: string | null;
  end: End | null;
  hiddenNeighbours: number;
  id: string;
  idRange: Range;
  kind: NodeKind;
  label: string;
  origin: string | null;
  position: Point | null;
  range: Range;
  silent: boolean;
  tokens: number;
}
export interface Fault {
  between: string[];
  blocking: string[];
  code: string;
  hasWitness: boolean;
  help: string;
  message: string;
  nodes: string[];
}
export interface ReductionParams {
  maxNodes: number;
  net: number;
  step: number;
  uri: string;
  version: number;
}
export interface ReductionStep {
  blocking: string[];
  description: string;
  drawing: Drawing;
  made: string[];
  outcome: string | null;
  rule: RuleName | null;
  step: number;
  steps: number;
}
export interface SummaryParams {
  net: number;
  uri: string;
}
export interface Summary {
  text: string;
}
export interface WitnessParams {
  fault: number;
  net: number;
  uri: string;
  version: number;
}
export interface Witness {
  culprits: string[];
  firings: Firing[];
  initial: Tokens[];
  outcome: string;
  repeatFrom: number | null;
}
export interface Firing {
  changes: Tokens[];
  label: string;
  transition: string;
}
export interface Tokens {
  count: number;
  place: string;
  values: string[];
}
