import { type Browser, expect as baseExpect, type Locator, type Page } from "@playwright/test";
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { CodeServer, Settings } from "./codeServer";
import { DiagramView } from "./diagramView";

const PATIENCE_MS = 90_000;
const expect = baseExpect.configure({ timeout: PATIENCE_MS });

/** How long one try may take, of something that is tried again. */
const brief = { timeout: 5000 };

/** VS Code redraws tabs, lenses, lightbulbs and menus at will, and input that falls into a redraw is lost. */
async function repeatUntil(
  isDone: () => Promise<boolean>,
  act: (options: typeof brief) => Promise<void>,
): Promise<void> {
  await expect(async () => {
    if (!(await isDone())) {
      await act(brief);
      await expect.poll(isDone, brief).toBe(true);
    }
  }).toPass({ timeout: PATIENCE_MS });
}

export interface Setup {
  /** The workspace. The first file is opened. */
  files: Record<string, string | Buffer>;
  /** The local user's. This window is remote, where VS Code drops a machine's setting from them, though not always. */
  settings?: Settings;
  /** Runs in the workspace before the window opens. */
  prepare?: (folder: string) => void;
  viewport?: { width: number; height: number };
}

/** One VS Code window, driven as a user would. */
export class Workbench {
  private constructor(
    readonly page: Page,
    readonly folder: string,
  ) {}

  static async open(
    browser: Browser,
    server: CodeServer,
    { files, settings = {}, prepare, viewport }: Setup,
  ): Promise<Workbench> {
    const folder = join(mkdtempSync(join(server.root, "workspace-")), "nets");
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), text, { mode: name.endsWith(".sh") ? 0o755 : 0o644 });
    }
    prepare?.(folder);
    server.writeUserSettings(settings);
    const context = await browser.newContext({
      viewport: viewport ?? { width: 1500, height: 950 },
      locale: "en-US",
      permissions: ["clipboard-read", "clipboard-write"],
    });
    const page = await context.newPage();
    page.setDefaultTimeout(PATIENCE_MS);
    const first = `vscode-remote://${new URL(server.url).host}${join(folder, Object.keys(files)[0] ?? "")}`;
    const query = new URLSearchParams({ folder, payload: JSON.stringify([["openFile", first]]) });
    await page.goto(`${server.url}/?${query.toString()}`);
    const workbench = new Workbench(page, folder);
    await workbench.text.waitFor();
    return workbench;
  }

  /** Leaving the page first ends its extension host at once. */
  async close(): Promise<void> {
    this.page.on("dialog", (dialog) => void dialog.accept());
    await this.page.goto("about:blank").catch(() => undefined);
    await this.page.context().close();
  }

  /** The lines in sight in the first editor. */
  get text(): Locator {
    return this.page.locator(".editor-instance .view-lines").first();
  }

  get verdict(): Locator {
    return this.page.locator('.statusbar-item[id$="pnml.verdict"]');
  }

  get selection(): Locator {
    return this.page.locator('.statusbar-item[id="status.editor.selection"]');
  }

  get problems(): Locator {
    return this.page.locator(".markers-panel");
  }

  get hover(): Locator {
    return this.page.locator(".monaco-hover:visible");
  }

  notification(text: string | RegExp): Locator {
    return this.page.locator(".notification-toast", { hasText: text });
  }

  read(name: string, encoding: BufferEncoding = "utf8"): string {
    return readFileSync(join(this.folder, name), encoding);
  }

  async reload(): Promise<void> {
    // With a file to open in its address, a window restores no editors.
    await this.page.evaluate(
      (search) => history.replaceState(null, "", search),
      `?folder=${encodeURIComponent(this.folder)}`,
    );
    await Promise.all([this.page.waitForEvent("load"), this.run("Developer: Reload Window")]);
  }

  /** Types over the workspace's settings and saves them, which needs no file watcher. */
  async changeSettings(settings: Settings): Promise<void> {
    await this.run("Preferences: Open Workspace Settings (JSON)");
    const tab = this.page.locator(".tab.active", { hasText: "settings.json" });
    await tab.waitFor();
    await this.page.locator('.editor-instance .monaco-editor[data-uri$="settings.json"] .view-lines').click();
    await this.page.keyboard.press("Control+a");
    await this.page.keyboard.press("Delete");
    await this.page.keyboard.insertText(JSON.stringify(settings));
    await expect(tab).toHaveClass(/dirty/);
    await this.page.keyboard.press("Control+s");
    await expect(tab).not.toHaveClass(/dirty/);
    await repeatUntil(
      () => tab.isHidden(),
      (options) => tab.getByRole("button", { name: /^Close/ }).click(options),
    );
  }

  /** Opens the lightbulb's menu, and picks an entry. */
  async chooseAction(title: RegExp): Promise<void> {
    const lightbulb = this.page.locator(".monaco-editor :is(.lightBulbWidget, [class*=gutter-lightbulb])").first();
    const entry = this.page.locator(".action-widget .monaco-list-row", { hasText: title }).first();
    await repeatUntil(
      () => entry.isVisible(),
      (options) => lightbulb.click(options),
    );
    await repeatUntil(
      () => entry.isHidden(),
      async (options) => {
        // The menu ignores clicks until the pointer has moved over it.
        await entry.hover({ ...options, force: true });
        await entry.hover({ ...options, position: { x: 30, y: 8 } });
        await entry.click(options);
      },
    );
  }

  /** Rests the pointer on a word of the text until its hover shows. */
  async pointAt(word: string): Promise<void> {
    await repeatUntil(
      () => this.hover.locator(".markdown-hover").first().isVisible(),
      async (options) => {
        await this.page.mouse.move(0, 0);
        await this.text.getByText(word).first().hover(options);
      },
    );
  }

  /** Clicks the code lens with this verdict until the diagram shows the node. */
  async clickLens(verdict: string, node: string): Promise<void> {
    await repeatUntil(
      () => this.diagramView.node(node).isVisible(),
      (options) => this.page.locator(".codelens-decoration a", { hasText: new RegExp(`^${verdict}`) }).click(options),
    );
  }

  /** Runs a command from the palette. One that is not there yet is looked for again. */
  async run(command: string): Promise<void> {
    const palette = this.page.locator(".quick-input-widget");
    const label = palette.locator(".monaco-list-row .label-name").getByText(command, { exact: true });
    await expect(async () => {
      // An open palette keeps the list of commands that it was opened with.
      if (await palette.isVisible()) {
        await this.page.keyboard.press("Escape");
      }
      await this.page.keyboard.press("F1");
      await palette.locator("input[type=text]").fill(`>${command}`, brief);
      await label.first().click(brief);
    }).toPass({ timeout: PATIENCE_MS });
  }

  async focusText(): Promise<void> {
    await this.page.locator(".editor-instance .monaco-editor").first().getByRole("textbox").first().focus();
  }

  /** Puts the cursor where `$0` is in `marked`, a piece of the document's `text`. */
  async moveTo(text: string, marked: string): Promise<void> {
    const start = text.indexOf(marked.replace("$0", ""));
    expect(start, `the text has ${marked}`).toBeGreaterThanOrEqual(0);
    const lines = text.slice(0, start + marked.indexOf("$0")).split("\n");
    const [line, column] = [lines.length, (lines.at(-1)?.length ?? 0) + 1];
    await expect(async () => {
      await this.focusText();
      await this.page.keyboard.press("Control+g");
      await this.page.locator(".quick-input-widget input[type=text]").fill(`:${line}:${column}`, brief);
      await expect(this.page.locator(".quick-input-list")).toContainText(`line ${line} and character ${column}`, brief);
      await this.page.keyboard.press("Enter");
      await expect(this.selection).toHaveText(`Ln ${line}, Col ${column}`, brief);
    }).toPass({ timeout: PATIENCE_MS });
  }

  /** Saves the first editor until the file has what is expected. */
  async expectSaved(name: string, check: (text: string) => void): Promise<void> {
    await expect(async () => {
      await this.focusText();
      await this.page.keyboard.press("Control+s");
      check(this.read(name));
    }).toPass({ timeout: PATIENCE_MS });
  }

  /** Waits for the verdict, and for the code lens, which moves the text down when it appears. */
  async analyzed(verdict: string): Promise<void> {
    await expect(this.verdict).toHaveText(verdict);
    await this.page.locator(".codelens-decoration a").first().waitFor();
  }

  async openDiagram(): Promise<DiagramView> {
    await this.verdict.waitFor();
    await this.run("PNML: Open Diagram");
    return this.diagram();
  }

  /** Turns the active tab into the diagram. */
  async reopenAsDiagram(): Promise<DiagramView> {
    await this.verdict.waitFor();
    await this.run("View: Reopen Editor With...");
    await this.page.locator(".quick-input-widget .monaco-list-row", { hasText: "Net Diagram" }).click();
    return this.diagram();
  }

  get activeTab(): Locator {
    return this.page.locator(".editor-group-container.active .tab.active");
  }

  async diagram(): Promise<DiagramView> {
    await this.diagramView.nodes.first().waitFor();
    return this.diagramView;
  }

  private get diagramView(): DiagramView {
    return new DiagramView(this.page.frameLocator("iframe.webview").frameLocator("#active-frame"), this.page);
  }
}
