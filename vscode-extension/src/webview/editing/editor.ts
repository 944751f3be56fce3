import { messageOf } from "../../shared/errors";
import type { FileCommand, Target } from "../../shared/messages";
import type { Operation, Point } from "../../shared/protocol";
import { ask, tell } from "../host";
import type { Scene } from "../layout/scene";
import type { Stage } from "../stage";
import { Store } from "../store";
import { nodeCalled } from "./finding";
import { Plan } from "./plan";

/** A name that is being typed. The box for it opens at once, while a new node is still on its way. */
export interface Naming {
  key: number;
  /** `undefined` until the node is there. */
  node: string | undefined;
  /** Where the box is until then. */
  near: Point;
  original: string;
  text: string;
}

/** Fills in a plan, given what is selected when its turn comes. */
export type Planner = (plan: Plan, selection: string[]) => Promise<void> | void;

/** The selection, and the line in which gestures wait: each is planned on the picture that the one before left. */
export class Editor extends Store {
  /** The ids of nodes and arcs. */
  selection: string[] = [];
  naming: Naming | undefined;
  /** Why the last gesture changed nothing. */
  refusal: string | undefined;
  /** Called with the nodes that the camera should keep in sight. */
  onReveal: (nodes: string[]) => void = () => undefined;
  /** Each hands in what a field of the side panel holds back. */
  readonly drafts = new Set<() => void>();

  private line: Promise<unknown> = Promise.resolve();
  private waiting = 0;
  private namings = 0;
  /** What is selected once the gestures made so far are done. */
  private nextSelection = Promise.resolve<string[]>([]);
  /** Counts the user's own choices, which a gesture that is still under way must not overrule. */
  private choices = 0;
  /** The node that `naming` is for, once it is there. */
  private named = Promise.resolve<string[]>([]);

  constructor(readonly stage: Stage) {
    super();
    stage.subscribe(() => this.forgetWhatIsGone());
  }

  get isBusy(): boolean {
    return this.waiting > 0;
  }

  get target(): Target {
    return { uri: this.stage.uri, net: this.stage.document.good?.net ?? 0 };
  }

  get page(): string {
    return this.stage.document.good?.page ?? "";
  }

  select(ids: string[]): void {
    this.finishNaming();
    this.choices++;
    this.selection = ids;
    this.nextSelection = Promise.resolve(ids);
    this.refusal = undefined;
    this.changed();
  }

  /** Selects one node, here and in the text. */
  pick(id: string): void {
    this.select([id]);
    tell("select", id);
  }

  /** Runs a task once the earlier ones are done. Its failure is shown, and gives `undefined`. */
  inTurn<Result>(task: (scene: Scene, selection: string[]) => Promise<Result> | Result): Promise<Result | undefined> {
    const selection = this.nextSelection;
    this.waiting++;
    this.refusal = undefined;
    this.changed();
    const result = this.line
      .then(async () => {
        await this.stage.settled();
        const { scene } = this.stage;
        return scene && (await task(scene, await selection));
      })
      .catch((error: unknown) => void (this.refusal = messageOf(error)))
      .finally(() => {
        this.waiting--;
        this.changed();
      });
    this.line = result;
    return result;
  }

  /** Makes one edit. Resolves to the ids of what it created, or to `undefined` if it was refused. */
  change(planner: Planner): Promise<string[] | undefined> {
    this.finishNaming();
    return this.inTurn(async (scene, selection) => {
      const plan = new Plan(scene, this.page);
      await planner(plan, selection);
      return this.send(plan.operations, this.predict(plan));
    });
  }

  apply(operation: Operation): Promise<string[] | undefined> {
    return this.change((plan) => void plan.add(operation));
  }

  /** For moves and bends, which are planned on the picture under the pointer and show at once. */
  rearrange(planner: (plan: Plan) => void): void {
    const { scene } = this.stage;
    if (scene === undefined) {
      return;
    }
    const plan = new Plan(scene, this.page);
    try {
      planner(plan);
    } catch (error) {
      this.refusal = messageOf(error);
      this.changed();
      return;
    }
    const endPrediction = this.predict(plan);
    void this.inTurn(({ drawing }) => {
      // An earlier gesture, or typing in the text, may have removed some of them.
      const present = new Set([...drawing.nodes, ...drawing.arcs].map(({ id }) => id));
      const operations = plan.operations.filter((operation) => "id" in operation && present.has(operation.id ?? null));
      return this.send(operations, endPrediction);
    });
  }

  /** Makes one edit, and then selects what `choose` picks of what it created. */
  changeAndSelect(planner: Planner, choose: (created: string[]) => string[]): Promise<string[]> {
    const { nextSelection: before, choices } = this;
    const chosen = this.change(planner).then((ids) => ids && choose(ids));
    this.nextSelection = chosen.then((ids) => ids ?? before);
    return chosen.then((ids) => {
      if (ids && choices === this.choices) {
        this.selection = ids;
        this.changed();
        this.onReveal(ids);
      }
      return ids ?? [];
    });
  }

  /** Adds a node, selects it, and opens the box for its name. */
  create(planner: Planner, near: Point): void {
    const node = this.changeAndSelect(planner, (created) => created.slice(0, 1));
    this.startNaming(node, near);
  }

  /** Opens the box for the selected node's name. */
  rename(): void {
    const { scene } = this.stage;
    const node = scene && nodeCalled(scene, this.selection[0]);
    if (scene && node && !node.missing && this.stage.isEditable) {
      this.startNaming(Promise.resolve([node.id]), scene.centers.get(node.id) ?? { x: 0, y: 0 }, node.name ?? node.id);
    }
  }

  finishNaming(): void {
    const { naming, named } = this;
    this.cancelNaming();
    const name = naming?.text.trim();
    if (name !== undefined && name !== naming?.original) {
      void this.change(async (plan) => (await named).forEach((id) => plan.add({ op: "setName", id, name })));
    }
  }

  cancelNaming(): void {
    if (this.naming) {
      this.naming = undefined;
      this.changed();
    }
  }

  /** Undoes, redoes or saves, after all that the user did before. */
  run(command: FileCommand): void {
    this.finishNaming();
    this.drafts.forEach((handIn) => handIn());
    void this.inTurn(() => ask("run", command));
  }

  private startNaming(node: Promise<string[]>, near: Point, original = ""): void {
    this.finishNaming();
    const naming: Naming = { key: ++this.namings, node: undefined, near, original, text: original };
    this.naming = naming;
    this.named = node;
    this.changed();
    void node.then(([id]) => {
      naming.node = id;
      if (id === undefined && this.naming === naming) {
        this.naming = undefined;
      }
      this.changed();
    });
  }

  /** Only a plan that does nothing but move and bend is shown ahead. Half of another would be a flicker. */
  private predict({ isPinned, operations }: Plan): () => void {
    const isMere = operations.every(({ op }) => op === "move" || op === "setBends");
    if (isPinned && this.stage.layout !== "file") {
      this.stage.prefer({ layout: "file" });
    }
    return isMere ? this.stage.predict(operations) : () => undefined;
  }

  private async send(operations: Operation[], endPrediction: () => void): Promise<string[] | undefined> {
    const { camera, scene } = this.stage;
    camera.isTouched = true;
    camera.attention = scene?.centers.get(this.selection[0] ?? "");
    try {
      return operations.length === 0 ? undefined : await ask("edit", this.target, operations);
    } finally {
      endPrediction();
      await this.stage.settled();
      camera.attention = undefined;
    }
  }

  private forgetWhatIsGone(): void {
    const { scene, isDrawn } = this.stage;
    if (scene && isDrawn && this.selection.length > 0) {
      const arcs = new Set(scene.drawing.arcs.map(({ id }) => id));
      const left = this.selection.filter((id) => scene.shapes.has(id) || arcs.has(id));
      if (left.length < this.selection.length) {
        this.selection = left;
        this.nextSelection = this.isBusy ? this.nextSelection : Promise.resolve(left);
        this.changed();
      }
    }
  }
}
