import * as vscode from "vscode";
import { messageOf } from "../../shared/errors";
import type { Errand, HostApi, HostCall, ToWebview } from "../../shared/messages";
import type { Anchor, Diagram, DrawnNode } from "../../shared/protocol";
import { netAt, nodesAt } from "../../shared/ranges";
import {
  type Client,
  diagramRequest,
  inspectRequest,
  isEditable,
  playRequest,
  reductionRequest,
  relationRequest,
  witnessRequest,
} from "../client";
import { showError } from "../notify";
import type { Server } from "../server";
import { settings } from "../settings";
import { editorOf, type Subject } from "../subject";
import { check, copy, edit } from "./editing";
import { type Role, runFileCommand, showText } from "./fileCommands";
import { FixOffers } from "./fixes";
import type { Memory } from "./memory";
import { findNode, NodeOffers, selectRange } from "./nodeText";
import { loadPage } from "./page";
import { saveSvg } from "./saveSvg";

/** Changes that follow each other within this time are drawn once. */
const REDRAW_DELAY_MS = 80;
/** The search lists the nodes of a net up to this size. */
const MOST_SEARCHED_NODES = 50_000;

export interface Surroundings {
  server: Server;
  memory: Memory;
  extensionUri: vscode.Uri;
  /** Called when the diagram gets or loses the focus, or shows another net. */
  onChange: () => void;
}

/** One webview, kept in step with its document and the cursor. */
export class DiagramPanel implements vscode.Disposable {
  private readonly subscriptions: vscode.Disposable;
  private readonly server: Server;
  private readonly offers: NodeOffers;
  private readonly fixes: FixOffers;
  /** The last answer, even one for broken XML: its ranges are those of the text. */
  private diagram: Diagram | undefined;
  /** Which part of a large net to draw. Until the user acts, it is the first fault or else the cursor. */
  private around: Anchor[] = [];
  private page = "";
  private requests = 0;
  private newestRedraw: Promise<void> = Promise.resolve();
  private timer: NodeJS.Timeout | undefined;
  private inspection: vscode.CancellationTokenSource | undefined;
  private isListening = false;
  private errand: Errand | undefined;

  constructor(
    readonly view: vscode.WebviewPanel,
    public subject: Subject,
    private readonly role: Role,
    private readonly surroundings: Surroundings,
  ) {
    const isOurs = (document: vscode.TextDocument): boolean => document.uri.toString() === this.uri;
    this.server = surroundings.server;
    this.offers = new NodeOffers(this.server);
    this.fixes = new FixOffers(this.server);
    this.subscriptions = vscode.Disposable.from(
      view.webview.onDidReceiveMessage((call: HostCall) => this.answer(call)),
      view.onDidChangeViewState(() => {
        this.redrawSoon();
        surroundings.onChange();
      }),
      this.server.onDidChange((uri) => {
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
    loadPage(view.webview, surroundings.extensionUri);
  }

  get uri(): string {
    return this.subject.uri.toString();
  }

  /** Goes on to another net, of this document or another. */
  async show(subject: Subject): Promise<void> {
    if (subject.uri.toString() !== this.uri || subject.net !== this.subject.net) {
      this.subject = subject;
      this.diagram = undefined;
      this.around = [];
      this.page = "";
      this.surroundings.onChange();
      await this.redraw();
    }
  }

  whenDrawn(errand: Errand): void {
    this.errand = errand;
    this.redrawSoon();
  }

  dispose(): void {
    this.isListening = false;
    this.inspection?.cancel();
    this.fixes.cancel();
    clearTimeout(this.timer);
    this.subscriptions.dispose();
  }

  private readonly api: HostApi = {
    ready: () => {
      this.isListening = true;
      return this.redraw();
    },
    select: (id) => this.select(id),
    drawAround: (anchor) => this.drawAround(anchor),
    showNet: (net) => this.show({ ...this.subject, net }),
    showPage: (id) => {
      this.page = id;
      return this.redraw();
    },
    allNodes: async () => {
      const params = { ...this.net(), maxNodes: MOST_SEARCHED_NODES, around: [] };
      return (await (await this.client()).sendRequest(diagramRequest, params)).drawing.nodes;
    },
    remember: (uri, preferences) => this.surroundings.memory.keep(uri, preferences),
    edit: async (target, operations) => {
      const created = await edit(this.server, target, operations);
      await this.redraw();
      return created;
    },
    check: (target, operation) => check(this.server, target, operation),
    copy: (target, ids, page) => copy(this.server, target, ids, page),
    readClipboard: async () => vscode.env.clipboard.readText(),
    writeClipboard: async (text) => vscode.env.clipboard.writeText(text),
    run: async (command) => {
      await runFileCommand(command, this.subject.uri, this.view, this.role);
      await this.redraw();
    },
    describe: (id) => this.offers.describe(this.subject, this.find(id)),
    apply: (offer, index) => reportingFailure(this.offers.apply(offer, index)),
    fixes: (version, fault, page) => this.fixes.list(this.subject, { version, fault, page }),
    applyFix: async (version, index) => {
      await this.fixes.apply(version, index);
      await this.redraw();
    },
    witness: async (version, fault, run) =>
      (await this.client()).sendRequest(witnessRequest, { ...this.net(), version, fault, run }),
    play: async (version, steps, random) =>
      (await this.client()).sendRequest(playRequest, { ...this.net(), version, steps, random }),
    relation: async (version, step, transition) =>
      (await this.client()).sendRequest(relationRequest, { ...this.net(), version, step, transition }),
    reduction: async (version, step) => {
      const params = { ...this.net(), version, step, maxNodes: settings().maxNodes };
      return (await this.client()).sendRequest(reductionRequest, params);
    },
    inspect: async (version) => {
      this.inspection?.cancel();
      const { token } = (this.inspection = new vscode.CancellationTokenSource());
      return (await (await this.client()).sendRequest(inspectRequest, { ...this.net(), version }, token)).facts;
    },
    saveSvg: (svg) => reportingFailure(saveSvg(this.subject.uri, svg)),
    restartServer: () => this.server.restart(),
  };

  private net(): { uri: string; net: number } {
    return { uri: this.uri, net: this.subject.net };
  }

  private async client(): Promise<Client> {
    return (await this.server.open(this.subject.uri)).client;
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

  /** Resolves once the webview was sent a diagram that is no older than this call. */
  private redraw(): Promise<void> {
    clearTimeout(this.timer);
    const request = ++this.requests;
    this.newestRedraw = this.sendDiagram(request).then(() =>
      request === this.requests ? undefined : this.newestRedraw,
    );
    return this.newestRedraw;
  }

  private async sendDiagram(request: number): Promise<void> {
    const { layout, maxNodes, checksOnSave } = settings();
    try {
      const client = await this.client();
      const cursor = editorOf(this.subject.uri)?.selection.active;
      const around: Anchor[] = [...this.around, { fault: 0 }];
      if (cursor) {
        around.push({ position: client.code2ProtocolConverter.asPosition(cursor) });
      }
      const diagram = await client.sendRequest(diagramRequest, { ...this.net(), maxNodes, around, page: this.page });
      if (request !== this.requests) {
        return;
      }
      this.diagram = diagram;
      this.subject = { ...this.subject, net: diagram.net };
      const { uri } = this;
      const [isWritable, preferences] = [isEditable(this.subject.uri), this.surroundings.memory.of(uri)];
      this.post({ type: "diagram", uri, diagram, layout, checksOnSave, isWritable, preferences });
      const marked = cursor && !this.view.active ? nodesAt(diagram.drawing, cursor) : [];
      this.post({ type: "cursor", nodes: marked, moved: false });
      if (this.errand) {
        this.post({ type: this.errand });
        this.errand = undefined;
      }
    } catch (error) {
      if (request === this.requests) {
        this.errand = undefined;
        this.post({ type: "unavailable", reason: messageOf(error), canRestart: this.server.failure !== undefined });
      }
    }
  }

  /** Keeps a partial picture where it is, though an edit moves or fixes the fault. */
  private holdCenter(): void {
    const center = this.diagram?.drawing.center ?? [];
    if (center.length > 0) {
      this.around = [{ nodes: center }];
    }
  }

  private async drawAround(anchor: Anchor): Promise<void> {
    const [node = ""] = "nodes" in anchor ? anchor.nodes : [];
    this.page = this.diagram?.pages.find(({ nodes }) => nodes.includes(node))?.id ?? this.page;
    this.holdCenter();
    this.around = [anchor, ...this.around.slice(-1)];
    await this.redraw();
  }

  private followCursor({ document, selection }: vscode.TextEditor): void {
    // While the user types, the ranges are out of date, and the next redraw finds the cursor.
    // While the user draws, the cursor only follows the diagram.
    if (this.diagram?.version !== document.version || this.view.active) {
      return;
    }
    const { drawing, nets } = this.diagram;
    const position = { line: selection.active.line, character: selection.active.character };
    const net = netAt(nets, position) ?? this.subject.net;
    const nodes = nodesAt(drawing, position);
    if (net !== this.subject.net) {
      void this.show({ ...this.subject, net });
    } else if (nodes.length === 0 && drawing.nodes.length < drawing.totalNodes) {
      void this.drawAround({ position }).then(() => {
        this.post({ type: "cursor", nodes: nodesAt(this.diagram?.drawing ?? drawing, position), moved: true });
      });
    } else {
      this.post({ type: "cursor", nodes, moved: true });
    }
  }

  private async find(id: string): Promise<DrawnNode | undefined> {
    const { version } = (await this.server.open(this.subject.uri)).document;
    const drawn = this.diagram?.version === version ? this.diagram.drawing.nodes : [];
    return drawn.find((node) => node.id === id) ?? findNode(this.server, this.subject, id);
  }

  private async select(id: string): Promise<void> {
    const { uri } = this.subject;
    const visible = editorOf(uri);
    const node = visible || this.role === "beside" ? await this.find(id) : undefined;
    if (node) {
      selectRange(visible ?? (await showText(uri, this.view, true)), node.idRange);
    }
  }
}

async function reportingFailure(work: Promise<void>): Promise<void> {
  await work.catch((error: unknown) => void showError(messageOf(error)));
}
