import * as vscode from "vscode";
import { HoverRequest, MarkupContent } from "vscode-languageclient/node";
import { messageOf } from "../../shared/errors";
import type { HostApi, HostCall, NodeDetails, ToWebview } from "../../shared/messages";
import type { Anchor, Diagram, DrawnNode } from "../../shared/protocol";
import { netAt, nodesAt } from "../../shared/ranges";
import { actionsAt, applyAction, type Offer } from "../actions";
import { diagramRequest, reductionRequest, witnessRequest } from "../client";
import { showError } from "../notify";
import type { Server } from "../server";
import { settings } from "../settings";
import { editorOf, fileName, type Subject } from "../subject";
import { loadPage } from "./page";
import { saveSvg } from "./saveSvg";

/** Changes that follow each other within this time are drawn once. */
const REDRAW_DELAY_MS = 80;

/** One webview, kept in step with its document and the cursor. */
export class DiagramPanel implements vscode.Disposable {
  private readonly subscriptions: vscode.Disposable;
  /** The last answer, even one for broken XML: its ranges are those of the text. */
  private diagram: Diagram | undefined;
  /** Which part of a large net to draw. Until the user acts, it is the first fault or else the cursor. */
  private around: Anchor[] = [];
  private offer: Offer | undefined;
  private offers = 0;
  private requests = 0;
  private timer: NodeJS.Timeout | undefined;
  private isListening = false;
  private wantsExport = false;

  constructor(
    readonly view: vscode.WebviewPanel,
    public subject: Subject,
    private readonly server: Server,
    extensionUri: vscode.Uri,
    private readonly onChange: () => void,
  ) {
    const isOurs = (document: vscode.TextDocument): boolean => document.uri.toString() === this.uri;
    view.title = `Diagram: ${fileName(subject.uri)}`;
    view.iconPath = vscode.Uri.joinPath(extensionUri, "media", "file.svg");
    this.subscriptions = vscode.Disposable.from(
      view.webview.onDidReceiveMessage((call: HostCall) => this.answer(call)),
      view.onDidChangeViewState(() => {
        this.redrawSoon();
        onChange();
      }),
      server.onDidChange((uri) => {
        if (uri === undefined || uri === this.uri) {
          this.redrawSoon();
        }
      }),
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration("pnml")) {
          this.redrawSoon();
        }
      }),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (isOurs(document) && contentChanges.length > 0) {
          this.holdCenter();
          this.redrawSoon();
        }
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (isOurs(textEditor.document)) {
          this.followCursor(textEditor);
        }
      }),
    );
    loadPage(view.webview, extensionUri, subject.uri);
  }

  async showNet(net: number): Promise<void> {
    this.subject = { ...this.subject, net };
    this.around = [];
    this.onChange();
    await this.redraw();
  }

  exportSvg(): void {
    this.wantsExport = true;
    this.redrawSoon();
  }

  dispose(): void {
    this.isListening = false;
    clearTimeout(this.timer);
    this.subscriptions.dispose();
  }

  private get uri(): string {
    return this.subject.uri.toString();
  }

  private readonly api: HostApi = {
    ready: () => {
      this.isListening = true;
      return this.redraw();
    },
    select: (id) => this.select(id),
    drawAround: (anchor) => this.drawAround(anchor),
    showNet: (net) => this.showNet(net),
    describe: (id) => this.describe(id),
    apply: (offer, index) => reportingFailure(this.apply(offer, index)),
    witness: async (version, fault) =>
      (await this.server.client()).sendRequest(witnessRequest, { ...this.net(), version, fault }),
    reduction: async (version, step) =>
      (await this.server.client()).sendRequest(reductionRequest, {
        ...this.net(),
        version,
        step,
        maxNodes: settings().maxNodes,
      }),
    saveSvg: (svg) => reportingFailure(saveSvg(this.subject.uri, svg)),
    restartServer: () => this.server.restart(),
  };

  private net(): { uri: string; net: number } {
    return { uri: this.uri, net: this.subject.net };
  }

  private async answer({ call, method, args }: HostCall): Promise<void> {
    try {
      const handler = this.api[method].bind(this.api) as (...args: unknown[]) => Promise<unknown>;
      this.post({ type: "reply", call, result: await handler(...args) });
    } catch (error) {
      this.post({ type: "reply", call, error: messageOf(error) });
    }
  }

  private post(message: ToWebview): void {
    if (this.isListening) {
      void this.view.webview.postMessage(message);
    }
  }

  private redrawSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      if (this.isListening && this.view.visible) {
        void this.redraw();
      }
    }, REDRAW_DELAY_MS);
  }

  private async redraw(): Promise<void> {
    const request = ++this.requests;
    const { layout, maxNodes, checksOnSave } = settings();
    try {
      // VS Code closes a document some time after its last editor, and the server then forgets it.
      await vscode.workspace.openTextDocument(this.subject.uri);
      const client = await this.server.client();
      const cursor = editorOf(this.subject.uri)?.selection.active;
      const around: Anchor[] = [...this.around, { fault: 0 }];
      if (cursor) {
        around.push({ position: client.code2ProtocolConverter.asPosition(cursor) });
      }
      const diagram = await client.sendRequest(diagramRequest, { ...this.net(), maxNodes, around });
      if (request !== this.requests) {
        return;
      }
      this.diagram = diagram;
      this.subject = { ...this.subject, net: diagram.net };
      this.post({ type: "diagram", diagram, layout, checksOnSave });
      this.post({ type: "cursor", nodes: cursor ? nodesAt(diagram.drawing, cursor) : [], moved: false });
      if (this.wantsExport) {
        this.wantsExport = false;
        this.post({ type: "export" });
      }
    } catch (error) {
      if (request === this.requests) {
        this.wantsExport = false;
        this.post({ type: "unavailable", reason: messageOf(error), canRestart: this.server.failure !== undefined });
      }
    }
  }

  /** Keeps a partial picture where it is, though an edit moves or mends the fault. */
  private holdCenter(): void {
    const center = this.diagram?.drawing.center ?? [];
    if (center.length > 0) {
      this.around = [{ nodes: center }];
    }
  }

  private async drawAround(anchor: Anchor): Promise<void> {
    this.holdCenter();
    this.around = [anchor, ...this.around.slice(-1)];
    await this.redraw();
  }

  private followCursor({ document, selection }: vscode.TextEditor): void {
    // While the user types, the ranges are out of date, and the next redraw finds the cursor.
    if (this.diagram?.version !== document.version) {
      return;
    }
    const { drawing, nets } = this.diagram;
    const position = { line: selection.active.line, character: selection.active.character };
    const net = netAt(nets, position) ?? this.subject.net;
    const nodes = nodesAt(drawing, position);
    if (net !== this.subject.net) {
      void this.showNet(net);
    } else if (nodes.length === 0 && drawing.nodes.length < drawing.totalNodes) {
      void this.drawAround({ position }).then(() => {
        this.post({ type: "cursor", nodes: nodesAt(this.diagram?.drawing ?? drawing, position), moved: true });
      });
    } else {
      this.post({ type: "cursor", nodes, moved: true });
    }
  }

  /** The node as it is in the text now, whether or not the picture shows it. */
  private async find(id: string): Promise<{ document: vscode.TextDocument; node: DrawnNode | undefined }> {
    const document = await vscode.workspace.openTextDocument(this.subject.uri);
    const client = await this.server.client();
    const { drawing } = await client.sendRequest(diagramRequest, {
      ...this.net(),
      maxNodes: 1,
      around: [{ nodes: [id] }],
    });
    return { document, node: drawing.nodes.find((node) => node.id === id) };
  }

  private async select(id: string): Promise<void> {
    const { document, node } = await this.find(id);
    if (node === undefined) {
      return;
    }
    const { start, end } = node.idRange;
    const other = this.view.viewColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.One;
    const viewColumn = editorOf(document.uri)?.viewColumn ?? other;
    const editor = await vscode.window.showTextDocument(document, { viewColumn, preserveFocus: true });
    editor.selection = new vscode.Selection(start.line, start.character, end.line, end.character);
    editor.revealRange(editor.selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  }

  private async describe(id: string): Promise<NodeDetails> {
    const offer = ++this.offers;
    const { document, node } = await this.find(id);
    if (node === undefined) {
      return { markdown: "", actions: [], offer };
    }
    const client = await this.server.client();
    const position = node.idRange.start;
    const [hover, found] = await Promise.all([
      client.sendRequest(HoverRequest.type, { textDocument: { uri: this.uri }, position }),
      actionsAt(client, document, position, "quickfix"),
    ]);
    if (offer === this.offers) {
      this.offer = found;
    }
    return {
      markdown: MarkupContent.is(hover?.contents) ? hover.contents.value : "",
      actions: found.actions.map(({ title, kind, disabled }) => ({
        title,
        isRepair: kind === "quickfix.pnml.repair" || kind === "quickfix",
        disabled: disabled?.reason,
      })),
      offer,
    };
  }

  private async apply(offer: number, index: number): Promise<void> {
    const action = this.offer?.actions[index];
    if (offer !== this.offers || this.offer === undefined || action === undefined) {
      throw new Error("That action is out of date. Point at the node again.");
    }
    await applyAction(await this.server.client(), this.offer, action);
  }
}

async function reportingFailure(work: Promise<void>): Promise<void> {
  await work.catch((error: unknown) => void showError(messageOf(error)));
}
