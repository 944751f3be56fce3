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
export type DataKind = "notation" | "guards" | "highLevel";
export type Severity = "error" | "warning" | "information" | "hint";
export type DrawnArcKind = "normal" | "read" | "inhibitor" | "reset";
export type End = "source" | "sink";
export type NodeKind = "place" | "transition";
export type Operator =
  | "andSplit"
  | "andJoin"
  | "xorSplit"
  | "xorJoin"
  | "xorJoinSplit"
  | "andJoinSplit"
  | "andJoinXorSplit"
  | "xorJoinAndSplit";
export type Refinement = "step" | "alternative" | "parallel" | "repeat";
export type Operation =
  | {
      id?: string | null;
      name?: string | null;
      op: "addPlace";
      page?: string | null;
      position?: Point | null;
    }
  | {
      id?: string | null;
      name?: string | null;
      op: "addTransition";
      page?: string | null;
      position?: Point | null;
      silent?: boolean;
    }
  | {
      bends?: Point[];
      id?: string | null;
      kind?: "normal" | "read" | "inhibitor" | "reset";
      op: "addArc";
      source: string;
      target: string;
      weight?: number | null;
    }
  | {
      id: string;
      op: "remove";
    }
  | {
      id: string;
      op: "move";
      page?: string | null;
      position: Point;
    }
  | {
      bends: Point[];
      id: string;
      op: "setBends";
    }
  | {
      id: string;
      op: "reconnect";
      source?: string | null;
      target?: string | null;
    }
  | {
      arc: string;
      id: string;
      op: "insert";
      position?: Point | null;
    }
  | {
      id: string;
      name: string;
      op: "setName";
    }
  | {
      id: string;
      newId: string;
      op: "setId";
    }
  | {
      id: string;
      op: "setTokens";
      tokens: number;
    }
  | {
      id: string;
      marking?: number;
      op: "setFinalTokens";
      tokens: number;
    }
  | {
      id: string;
      op: "setSilent";
      silent: boolean;
    }
  | {
      id: string;
      op: "setWeight";
      weight: number;
    }
  | {
      id: string;
      kind: DrawnArcKind;
      op: "setKind";
    }
  | {
      id: string;
      op: "setColor";
      text: string;
    }
  | {
      id: string;
      op: "setTransformer";
      text: string;
    }
  | {
      id: string;
      op: "setGuard";
      text: string;
    }
  | {
      op: "setDeclarations";
      text: string;
    }
  | {
      id?: string | null;
      name?: string | null;
      op: "addPage";
      parent?: string | null;
    }
  | {
      op: "paste";
      page?: string | null;
      position?: Point | null;
      text: string;
    }
  | {
      id: string;
      kind: Refinement;
      makeRoom?: boolean;
      name?: string | null;
      op: "refine";
    };
export type Ending = "possible" | "reached" | "impossible" | "unknown";
export type RuleName = "merge" | "iteration" | "shortcut" | "d-shortcut";

export interface Messages {
  "pnml/analysis params"?: AnalysisParams;
  "pnml/copy params"?: CopyParams;
  "pnml/copy result"?: CopyResult;
  "pnml/diagram params"?: DiagramParams;
  "pnml/diagram result"?: Diagram;
  "pnml/edit params"?: EditParams;
  "pnml/edit result"?: EditResult;
  "pnml/fixes params"?: FixesParams;
  "pnml/fixes result"?: Fixes;
  "pnml/inspect params"?: InspectParams;
  "pnml/inspect result"?: Inspection;
  "pnml/play params"?: PlayParams;
  "pnml/play result"?: GamePosition;
  "pnml/reduction params"?: ReductionParams;
  "pnml/reduction result"?: ReductionStep;
  "pnml/relation params"?: RelationParams;
  "pnml/relation result"?: Relation;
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
  caveats: string[];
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
export interface CopyParams {
  ids: string[];
  net: number;
  page?: string | null;
  uri: string;
  version: number;
}
export interface CopyResult {
  text: string;
}
export interface DiagramParams {
  around: Anchor[];
  maxNodes: number;
  net: number;
  page?: string | null;
  uri: string;
}
export interface Diagram {
  dataKind: DataKind;
  declarations: EditableText;
  drawing: Drawing;
  faults: Fault[];
  finalMarkings: MarkedPlace[][];
  net: number;
  nets: NetStatus[];
  page: string | null;
  pages: Page[];
  readOnly: string | null;
  version: number;
}
export interface EditableText {
  problems: TextProblem[];
  text: string;
}
export interface TextProblem {
  end: number;
  message: string;
  severity: Severity;
  start: number;
}
export interface Drawing {
  arcs: DrawnArc[];
  center: string[];
  nodes: DrawnNode[];
  totalNodes: number;
}
export interface DrawnArc {
  bends: Point[];
  id: string | null;
  inscription: string | null;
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
  finalTokens: number;
  hiddenNeighbours: number;
  id: string;
  idRange: Range;
  inscription: string | null;
  kind: NodeKind;
  label: string;
  loose: boolean;
  members: string[];
  missing: boolean;
  name: string | null;
  opens: string | null;
  operator: Operator | null;
  origin: string | null;
  position: Point | null;
  range: Range;
  reference: boolean;
  refinements: Refinement[];
  silent: boolean;
  text: EditableText | null;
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
  runs: number;
  unfinished: boolean;
}
export interface MarkedPlace {
  place: string;
  tokens: number;
}
export interface Page {
  id: string;
  label: string;
  nodes: string[];
  parent: string | null;
}
export interface EditParams {
  net: number;
  operations: Operation[];
  uri: string;
  version: number;
}
export interface EditResult {
  created: string[];
  edit: {
    [k: string]: unknown;
  };
  problems: TextProblem[];
}
export interface FixesParams {
  fault: number;
  net: number;
  page?: string;
  uri: string;
  version: number;
}
export interface Fixes {
  fixes: Fix[];
}
export interface Fix {
  added: string[];
  drawing: Drawing;
  edit: {
    [k: string]: unknown;
  };
  reachesOtherPages: boolean;
  removed: string[];
  removedArcs: number[];
  rewrites: Rewrite[];
  rewritten: string[];
  title: string;
}
export interface Rewrite {
  after: string;
  before: string;
  subject: string;
}
export interface InspectParams {
  net: number;
  uri: string;
  version: number;
}
export interface Inspection {
  facts: Fact[];
}
export interface Fact {
  evidence: Evidence[];
  group: string;
  holds: boolean | null;
  label: string;
  meaning: string;
  property: string;
  value: string;
}
export interface Evidence {
  message: string;
  nodes: string[];
  paths: string[][];
  run: Witness | null;
}
export interface Witness {
  culprits: string[];
  firings: Firing[];
  initial: Tokens[];
  outcome: string;
  repeatFrom: number | null;
  steps: Step[];
  variables: Assignment[];
}
export interface Firing {
  changes: Tokens[];
  label: string;
  transition: string;
  variables: Assignment[];
}
export interface Tokens {
  count: number;
  place: string;
  values: string[];
}
export interface Assignment {
  name: string;
  value: string;
}
export interface Step {
  taken?: Assignment[];
  transition?: string | null;
  written?: Assignment[];
}
export interface PlayParams {
  net: number;
  random?: number | null;
  steps: Step[];
  uri: string;
  version: number;
}
export interface GamePosition {
  caveat: string | null;
  culprits: string[];
  enabled: Enabled[];
  ending: Ending | null;
  lastChance: number | null;
  marking: Tokens[];
  outcome: string;
  question: Question | null;
  refusal: string | null;
  refusing: string[];
  steps: Step[];
  text: string;
  variables: Assignment[];
}
export interface Enabled {
  label: string;
  transition: string;
}
export interface Question {
  allowed: string[];
  blank: Step;
  isComplete: boolean;
  options: Step[];
  text: string;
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
export interface RelationParams {
  net: number;
  step: number;
  transition: string;
  uri: string;
  version: number;
}
export interface Relation {
  sections: Section[];
}
export interface Section {
  caption: string;
  lines: string[];
}
export interface SummaryParams {
  input?: string | null;
  net: number;
  uri: string;
}
export interface Summary {
  text: string;
}
export interface WitnessParams {
  fault: number;
  net: number;
  run?: number;
  uri: string;
  version: number;
}
