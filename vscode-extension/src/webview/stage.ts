import { messageOf } from "../shared/errors";
import type { HostEvent, LayoutChoice, Preferences } from "../shared/messages";
import type { Drawing, Operation } from "../shared/protocol";
import { initialState, nextState } from "./documentState";
import { predicted } from "./editing/prediction";
import { tell } from "./host";
import { arrange } from "./layout/arrange";
import { browserTools } from "./layout/browserTools";
import type { Scene } from "./layout/scene";
import { Store } from "./store";
import { Camera } from "./view/camera";

function withoutInscriptions(drawing: Drawing): Drawing {
  return {
    ...drawing,
    nodes: drawing.nodes.map((node) => ({ ...node, inscription: null, color: null })),
    arcs: drawing.arcs.map((arc) => ({ ...arc, inscription: null })),
  };
}

/** What is known of one document, and the picture of it. */
export class Stage extends Store {
  readonly camera = new Camera();
  document = initialState;
  /** The last scene that was finished. It stays until the next is. */
  scene: Scene | undefined;
  /** Names the net and the page that the scene shows. */
  sceneKey = "";
  /** Whether the scene has caught up with all that is known. */
  isDrawn = false;
  failure: string | undefined;
  /** A step of the reduction, shown in place of the file's net. */
  standIn: Drawing | undefined;

  private readonly predictions = new Set<Operation[]>();
  private work = Promise.resolve();
  private layouts = 0;

  constructor(
    readonly uri: string,
    public preferences: Preferences,
  ) {
    super();
  }

  get layout(): LayoutChoice {
    return this.preferences.layout ?? this.document.layout;
  }

  /** Whether the picture is that of the text as it is now. */
  get isCurrent(): boolean {
    const { latest, good, unavailable } = this.document;
    return latest?.version === good?.version && unavailable === undefined && this.standIn === undefined;
  }

  get isEditable(): boolean {
    return this.isCurrent && this.document.isWritable && this.document.latest?.readOnly === null;
  }

  receive(event: HostEvent): void {
    const before = this.document;
    this.document = nextState(before, event);
    if (before.latest && before.layout !== this.document.layout) {
      // A change of the setting overrules the choice for this file.
      this.prefer({ layout: undefined });
    } else if (before.good !== this.document.good) {
      this.layOut();
    } else {
      this.changed();
    }
  }

  prefer(changes: Preferences): void {
    this.preferences = { ...this.preferences, ...changes };
    tell("remember", this.uri, this.preferences);
    this.layOut();
  }

  showInstead(drawing: Drawing | undefined): void {
    if (drawing !== this.standIn) {
      this.standIn = drawing;
      this.layOut();
    }
  }

  /** Shows the operations' effect before the text has it. Returns the function that ends that. */
  predict(operations: Operation[]): () => void {
    this.predictions.add(operations);
    this.layOut();
    return () => {
      this.predictions.delete(operations);
      this.layOut();
    };
  }

  /** Resolves once the scene has caught up. */
  async settled(): Promise<void> {
    for (let awaited; awaited !== this.work;) {
      await (awaited = this.work);
    }
  }

  /** Lays out one drawing at a time, and skips those that are out of date before their turn. */
  private layOut(): void {
    const turn = ++this.layouts;
    this.isDrawn = false;
    this.changed();
    this.work = this.work.then(async () => {
      const { good } = this.document;
      if (turn !== this.layouts || good === undefined) {
        return;
      }
      const drawing = this.standIn ?? predicted(good.drawing, [...this.predictions].flat());
      const shown = this.preferences.hidesInscriptions ? withoutInscriptions(drawing) : drawing;
      const key = JSON.stringify([good.net, good.page]);
      const earlier = this.scene && key === this.sceneKey ? { scene: this.scene, focus: this.camera.focus } : undefined;
      try {
        this.scene = await arrange(shown, this.layout, browserTools, earlier);
        this.sceneKey = key;
        this.failure = undefined;
        this.isDrawn = turn === this.layouts;
      } catch (error) {
        this.failure = messageOf(error);
      }
      this.changed();
    });
  }
}
