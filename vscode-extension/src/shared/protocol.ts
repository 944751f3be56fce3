export interface Position {
  line: number;
  character: number;
}
export interface Range {
  start: Position;
  end: Position;
}
export interface Point {
  x: number;
  y: number;
}
export type Verdict = "sound" | "unsound" | "not-workflow" | "undecided" | "invalid";
export type DataVerdict = "none" | "sound" | "unsound" | "undecided" | "not-analyzed";
export interface NetStatus {
  name: string;
  range: Range;
  idRange: Range;
  verdict: Verdict | null;
  data: DataVerdict | null;
  errors: number;
}
export interface AnalysisParams {
  uri: string;
  version: number;
  nets: NetStatus[];
}
export type Anchor = { nodes: string[] } | { position: Position } | { fault: number };
export interface DiagramParams {
  uri: string;
  net: number;
  maxNodes: number;
  around: Anchor[];
}
export type NodeKind = "place" | "transition";
export interface DrawnNode {
  id: string;
  kind: NodeKind;
  label: string;
  position: Point | null;
  tokens: number;
  color: string | null;
  end: "source" | "sink" | null;
  hiddenNeighbours: number;
  origin: string | null;
  range: Range;
  idRange: Range;
}
export interface DrawnArc {
  source: string;
  target: string;
  kind: "normal" | "read" | "inhibitor" | "reset";
  weight: number;
  bends: Point[];
  range: Range | null;
}
export interface Drawing {
  nodes: DrawnNode[];
  arcs: DrawnArc[];
  totalNodes: number;
  center: string[];
}
export interface Fault {
  code: string;
  message: string;
  nodes: string[];
  blocking: string[];
  hasWitness: boolean;
}
export interface Diagram {
  version: number;
  nets: NetStatus[];
  net: number;
  drawing: Drawing;
  faults: Fault[];
}
export interface WitnessParams {
  uri: string;
  version: number;
  net: number;
  fault: number;
}
export interface Tokens {
  place: string;
  count: number;
  values: string[];
}
export interface Firing {
  transition: string;
  label: string;
  changes: Tokens[];
}
export interface Witness {
  initial: Tokens[];
  firings: Firing[];
  repeatFrom: number | null;
  outcome: string;
  culprits: string[];
}
export interface ReductionParams {
  uri: string;
  version: number;
  net: number;
  step: number;
  maxNodes: number;
}
export interface ReductionStep {
  step: number;
  steps: number;
  rule: "merge" | "iteration" | "shortcut" | "d-shortcut" | null;
  description: string;
  made: string[];
  blocking: string[];
  outcome: string | null;
  drawing: Drawing;
}
export interface SummaryParams {
  uri: string;
  net: number;
}
export interface Summary {
  text: string;
}
