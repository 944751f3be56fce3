import { messageOf } from "../shared/errors";
import type { HostEvent, LayoutChoice, Preferences } from "../shared/messages";
import type { Drawing, Fix, Operation } from "../shared/protocol";
import { initialState, nextState } from "./documentState";
import { predicted } from "./editing/prediction";
import { withFix } from "./fixes/preview";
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
  /** The fix that is drawn into the file's net. */
  previewed: Fix | undefined;
  /** Whether a click fires a transition, and so no gesture may change the net. */
  isPlayed = false;

  /** The scene without any preview. Each preview starts from it, and it comes back after the last. */
  private plainScene: Scene | undefined;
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
    const isPlain = this.standIn === undefined && this.previewed === undefined;
    return latest?.version === good?.version && unavailable === undefined && isPlain;
  }

  get isEditable(): boolean {
    return this.isCurrent && !this.isPlayed && this.document.isWritable && this.document.latest?.readOnly === null;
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

  preview(fix: Fix | undefined): void {
    if (fix !== this.previewed) {
      this.previewed = fix;
      this.layOut();
    }
  }

  setPlayed(isPlayed: boolean): void {
    this.isPlayed = isPlayed;
    this.changed();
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
      const { previewed, plainScene } = this;
      const plain = this.standIn ?? predicted(good.drawing, [...this.predictions].flat());
      const drawing = previewed ? withFix(plain, previewed) : plain;
      const shown = this.preferences.hidesInscriptions ? withoutInscriptions(drawing) : drawing;
      const key = JSON.stringify([good.net, good.page]);
      const earlier = plainScene && key === this.sceneKey ? { scene: plainScene, focus: this.camera.focus } : undefined;
      try {
        this.scene = await arrange(shown, this.layout, browserTools, earlier);
        this.plainScene = previewed && earlier ? plainScene : this.scene;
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
