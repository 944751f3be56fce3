// The webview alone in a browser, with a real server behind it. It starts in a fraction of the time that VS Code takes.
import { test as base, type Browser, type Page } from "@playwright/test";
import { spawn } from "node:child_process";
import { join } from "node:path";
import { createMessageConnection } from "vscode-jsonrpc/node";
import { TextDocument, type TextEdit } from "vscode-languageserver-textdocument";
import { extensionRoot, packagedServer } from "../../scripts/support/paths";
import { messageOf } from "../../src/shared/errors";
import type { HostApi, HostCall, ToWebview } from "../../src/shared/messages";
import type { CopyResult, Diagram, EditResult, Fix, Fixes, Inspection, Operation } from "../../src/shared/protocol";
import { launchBrowser } from "./codeServer";
import { DiagramView } from "./diagramView";

export { expect, net } from "./fixtures";

const uri = "file:///net.pnml";
/** No request leaves the browser: each is answered from dist/. */
const origin = "http://localhost";

const html = `<!DOCTYPE html><meta charset="UTF-8"><link rel="stylesheet" href="main.css">
<style>body { margin: 0; font: 13px system-ui, sans-serif; color: var(--ink); --vscode-editor-background: white;
  --vscode-editor-foreground: #3b3b3b; --vscode-textLink-foreground: #005fb8; --vscode-panel-border: #e5e5e5 }</style>
<body class="vscode-light"><script>acquireVsCodeApi = () => ({ postMessage: toHost, setState() {} })</script>
<script src="main.js"></script>`;

/** Plays the extension's part, for one document that lives in memory. */
export class BareWebview extends DiagramView {
  private readonly server = spawn(process.env.PNML_SERVER ?? packagedServer, ["serve"]);
  private readonly connection = createMessageConnection(this.server.stdout, this.server.stdin);
  private readonly history: string[] = [];
  private document = TextDocument.create(uri, "pnml", 1, "");
  private diagram: Diagram | undefined;
  private shownPage = "";
  private clipboard = "";
  private listedFixes: Fix[] = [];

  static async open(page: Page, text: string): Promise<BareWebview> {
    const view = new BareWebview(page, page);
    await view.start(text);
    return view;
  }

  get text(): string {
    return this.document.getText();
  }

  /** The drawn arcs as `from>to`, by the names of their ends, sorted. */
  async wiring(): Promise<string[]> {
    await this.settled();
    const { nodes = [], arcs = [] } = this.diagram?.drawing ?? {};
    const labels = new Map(nodes.map(({ id, label }) => [id, label]));
    return arcs.map(({ source, target }) => `${labels.get(source) ?? ""}>${labels.get(target) ?? ""}`).sort();
  }

  async setText(text: string): Promise<void> {
    const version = this.document.version + 1;
    this.document = TextDocument.create(uri, "pnml", version, text);
    await this.connection.sendNotification("textDocument/didChange", {
      textDocument: { uri, version },
      contentChanges: [{ text }],
    });
    await this.redraw();
  }

  stop(): void {
    this.connection.dispose();
    this.server.kill();
  }

  private async start(text: string): Promise<void> {
    const { connection, page } = this;
    this.document = TextDocument.create(uri, "pnml", 1, text);
    connection.listen();
    await connection.sendRequest("initialize", {
      capabilities: { workspace: { workspaceEdit: { documentChanges: true } }, experimental: { pnmlAnalysis: true } },
    });
    await connection.sendNotification("initialized", {});
    await connection.sendNotification("textDocument/didOpen", {
      textDocument: { uri, languageId: "pnml", version: 1, text },
    });
    await page.exposeFunction("toHost", (call: HostCall) => this.answer(call));
    await page.route("**", (route) => {
      const { pathname } = new URL(route.request().url());
      const path = join(extensionRoot, "dist/webview", pathname);
      return route.fulfill(/\.(js|css|ttf)$/.test(path) ? { path } : { contentType: "text/html", body: html });
    });
    await page.goto(origin);
    await page.locator(".picture .net").waitFor({ state: "attached" });
  }

  private readonly api: Partial<HostApi> = {
    ready: () => {
      // The test may end before the answer comes.
      this.connection.onNotification("pnml/analysis", () => this.redraw().catch(() => undefined));
      return this.redraw();
    },
    showPage: (id) => {
      this.shownPage = id;
      return this.redraw();
    },
    drawAround: (anchor) => {
      const [node = ""] = "nodes" in anchor ? anchor.nodes : [];
      this.shownPage = this.diagram?.pages.find(({ nodes }) => nodes.includes(node))?.id ?? this.shownPage;
      return this.redraw();
    },
    allNodes: async () => (await this.request<Diagram>("diagram", { maxNodes: 2000, around: [] })).drawing.nodes,
    edit: (_, operations) => this.edit(operations),
    check: async (_, operation) => (await this.request<EditResult>("edit", { operations: [operation] })).problems,
    copy: async (_, ids, page) => (await this.request<CopyResult>("copy", { ids, page })).text,
    readClipboard: () => Promise.resolve(this.clipboard),
    writeClipboard: (text) => Promise.resolve(void (this.clipboard = text)),
    run: (command) => this.setText((command === "undo" ? this.history.pop() : undefined) ?? this.text),
    fixes: async (_, fault, page) => (this.listedFixes = (await this.request<Fixes>("fixes", { fault, page })).fixes),
    applyFix: (_, index) => this.apply(this.listedFixes[index]?.edit),
    witness: (_, fault, run) => this.request("witness", { fault, run }),
    play: (_, steps, random) => this.request("play", { steps, random }),
    relation: (_, step, transition) => this.request("relation", { step, transition }),
    reduction: (_, step) => this.request("reduction", { step, maxNodes: 2000 }),
    inspect: async () => (await this.request<Inspection>("inspect", {})).facts,
  };

  private request<Result>(method: string, params: object): Promise<Result> {
    return this.connection.sendRequest(`pnml/${method}`, { uri, net: 0, version: this.document.version, ...params });
  }

  private async edit(operations: Operation[]): Promise<string[]> {
    const { edit, created } = await this.request<EditResult>("edit", { operations });
    await this.apply(edit);
    return created;
  }

  private async apply(edit: unknown): Promise<void> {
    const edits = (edit as { documentChanges: { edits: TextEdit[] }[] }).documentChanges.flatMap(
      (change) => change.edits,
    );
    if (edits.length > 0) {
      this.history.push(this.text);
    }
    await this.setText(TextDocument.applyEdits(this.document, edits));
  }

  private async redraw(): Promise<void> {
    const diagram = await this.request<Diagram>("diagram", { maxNodes: 2000, around: [], page: this.shownPage });
    if (diagram.version === this.document.version) {
      this.diagram = diagram;
      await this.post({
        type: "diagram",
        uri,
        diagram,
        layout: "file",
        checksOnSave: false,
        isWritable: true,
        preferences: {},
      });
    }
  }

  private async answer({ call, method, args }: HostCall): Promise<void> {
    const handler = this.api[method] as ((...args: unknown[]) => Promise<unknown>) | undefined;
    try {
      await this.post({ type: "reply", call, result: await handler?.(...args) });
    } catch (error) {
      await this.post({ type: "reply", call, error: messageOf(error) });
    }
  }

  private async post(message: ToWebview): Promise<void> {
    await this.page.evaluate((json) => window.postMessage(JSON.parse(json)), JSON.stringify(message));
  }
}

/** Each test fails if the webview throws. */
export const test = base.extend<{ draw: (text: string) => Promise<BareWebview> }, { chromium: Browser }>({
  chromium: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const browser = await launchBrowser();
      await use(browser);
      await browser.close();
    },
    { scope: "worker" },
  ],
  draw: async ({ chromium }, use, info) => {
    const page = await chromium.newPage({ viewport: { width: 1300, height: 850 } });
    const errors: Error[] = [];
    let view: BareWebview | undefined;
    page.on("pageerror", (error) => errors.push(error));
    await use(async (text) => (view = await BareWebview.open(page, text)));
    if (info.status !== info.expectedStatus) {
      await page.screenshot({ path: info.outputPath("failure.png") });
    }
    view?.stop();
    await page.close();
    base.expect(errors).toEqual([]);
  },
});
