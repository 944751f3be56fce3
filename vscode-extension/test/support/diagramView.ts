import type { FrameLocator, Locator, Page } from "@playwright/test";
import type { Point } from "../../src/shared/protocol";

/** The diagram's webview. */
export class DiagramView {
  constructor(
    readonly frame: FrameLocator | Page,
    readonly page: Page,
  ) {}

  get verdict(): Locator {
    return this.frame.getByRole("status");
  }

  get arcs(): Locator {
    return this.frame.locator(".picture .arc");
  }

  get nameBox(): Locator {
    return this.frame.getByLabel("Name of the node");
  }

  field(label: string): Locator {
    return this.frame.locator("aside").getByLabel(label, { exact: true });
  }

  /** The id of the node with this name. */
  async idOf(name: string): Promise<string> {
    const node = this.frame
      .locator(".picture")
      .getByRole("img", { name: new RegExp(`^(place|transition) ${name}(,|$)`) });
    return (await node.getAttribute("data-id")) ?? "";
  }

  /** Where the node with this name is in the window, once the picture is at rest. */
  async at(name: string): Promise<Point> {
    const id = await this.idOf(name);
    await this.settled();
    const { x = NaN, y = NaN, width = NaN, height = NaN } = (await this.body(id).boundingBox()) ?? {};
    return { x: x + width / 2, y: y + height / 2 };
  }

  async select(name: string): Promise<void> {
    const { x, y } = await this.at(name);
    await this.page.mouse.click(x, y);
  }

  /** Clicks a button of the pad, and names the node that it adds. */
  async usePad(action: string, name?: string): Promise<void> {
    await this.settled();
    await this.frame.getByRole("toolbar", { name: "Pad" }).getByRole("button", { name: action }).click();
    if (name !== undefined) {
      await this.name(name);
    }
  }

  async name(name: string): Promise<void> {
    await this.nameBox.fill(name);
    await this.nameBox.press("Enter");
  }

  async drag(from: Point, to: Point): Promise<void> {
    await this.page.mouse.move(from.x, from.y);
    await this.page.mouse.down();
    await this.page.mouse.move(to.x, to.y, { steps: 3 });
    await this.page.mouse.up();
  }

  /** Drags from the rim of a node, at its lower right. */
  async dragRim(name: string, to: Point): Promise<void> {
    const { x, y } = await this.at(name);
    const id = await this.idOf(name);
    const { width = NaN, height = NaN } = (await this.body(id).boundingBox()) ?? {};
    const share = (await this.ids(".place")).includes(id) ? Math.SQRT1_2 / 2 : 0.5;
    await this.drag({ x: x + width * share + 3, y: y + height * share + 3 }, to);
  }

  get nodes(): Locator {
    return this.frame.locator(".picture .node");
  }

  get card(): Locator {
    return this.frame.getByRole("dialog");
  }

  get notice(): Locator {
    return this.frame.getByRole("note");
  }

  get player(): Locator {
    return this.frame.locator(".player");
  }

  get faultBar(): Locator {
    return this.frame.locator(".fault-bar");
  }

  get game(): Locator {
    return this.frame.locator(".game");
  }

  get fixes(): Locator {
    return this.frame.getByRole("group", { name: "Fixes" }).getByRole("button");
  }

  node(id: string): Locator {
    return this.frame.locator(`.picture .node[data-id=${JSON.stringify(id)}]`);
  }

  body(id: string): Locator {
    return this.node(id).locator(".body");
  }

  button(name: string | RegExp): Locator {
    return this.frame.getByRole("button", { name, exact: true });
  }

  /** The ids of the nodes that match a selector, sorted. */
  ids(selector: string): Promise<string[]> {
    const nodes = this.frame.locator(`.picture .node${selector}`);
    return nodes.evaluateAll((all) => all.map((node) => node.dataset.id ?? "").sort());
  }

  marked(): Promise<string[]> {
    return this.ids(':not([data-tokens="0"])');
  }

  /** Clicks a transition in the token game, once it is lit. */
  async fire(name: string): Promise<void> {
    await this.node(await this.idOf(name))
      .locator(".enabled-ring")
      .waitFor();
    await this.select(name);
  }

  async showCard(id: string): Promise<void> {
    await this.settled();
    await this.body(id).hover({ force: true });
    await this.card.waitFor();
  }

  /** Resolves once all gestures are done, and nothing has moved for some frames. */
  async settled(): Promise<void> {
    await this.frame.locator(".layer").evaluate(async (layer) => {
      for (let calm = 0, before: string | null = null; calm < 5;) {
        await new Promise(requestAnimationFrame);
        const now = layer.getAttribute("transform");
        const isBusy =
          layer.closest("[aria-busy=true], [data-gliding]") !== null || document.getAnimations().length > 0;
        calm = now === before && !isBusy ? calm + 1 : 0;
        before = now;
      }
    });
  }
}
