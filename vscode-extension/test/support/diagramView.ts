import type { FrameLocator, Locator } from "@playwright/test";

/** The diagram's webview. */
export class DiagramView {
  constructor(readonly frame: FrameLocator) {}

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

  async showCard(id: string): Promise<void> {
    await this.settled();
    await this.body(id).hover({ force: true });
    await this.card.waitFor();
  }

  /** Resolves once nothing has moved for some frames. */
  async settled(): Promise<void> {
    await this.frame.locator(".layer").evaluate(async (layer) => {
      for (let calm = 0, before: string | null = null; calm < 20;) {
        await new Promise(requestAnimationFrame);
        const now = layer.getAttribute("transform");
        calm = now === before && document.getAnimations().length === 0 ? calm + 1 : 0;
        before = now;
      }
    });
  }
}
