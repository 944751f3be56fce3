import * as vscode from "vscode";
import type { Server } from "../server";
import type { Subject } from "../subject";
import { DiagramPanel } from "./panel";

const viewType = "pnml.diagram";

/** The open diagrams, one for each document. */
export class Diagrams implements vscode.Disposable {
  private readonly panels = new Map<string, DiagramPanel>();
  private readonly activeChanges = new vscode.EventEmitter<void>();
  private readonly subscriptions: vscode.Disposable;

  readonly onDidChangeActive = this.activeChanges.event;

  constructor(
    private readonly extensionUri: vscode.Uri,
    private readonly server: Server,
  ) {
    this.subscriptions = vscode.Disposable.from(
      this.activeChanges,
      vscode.window.registerWebviewPanelSerializer(viewType, {
        deserializeWebviewPanel: (view, document: unknown) => {
          this.restore(view, document);
          return Promise.resolve();
        },
      }),
      vscode.workspace.onDidCloseTextDocument(({ uri, isUntitled }) => {
        // An untitled document is gone for good, where a file would be opened again.
        if (isUntitled) {
          this.panels.get(uri.toString())?.view.dispose();
        }
      }),
    );
  }

  /** The net in the diagram that has the focus. */
  get active(): Subject | undefined {
    return [...this.panels.values()].find((panel) => panel.view.active)?.subject;
  }

  open(subject: Subject): DiagramPanel {
    const existing = this.panels.get(subject.uri.toString());
    if (existing) {
      existing.view.reveal(undefined, true);
      if (existing.subject.net !== subject.net) {
        void existing.showNet(subject.net);
      }
      return existing;
    }
    const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    return this.adopt(
      vscode.window.createWebviewPanel(viewType, "", beside, { retainContextWhenHidden: true }),
      subject,
    );
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private restore(view: vscode.WebviewPanel, document: unknown): void {
    if (typeof document === "string" && !this.panels.has(document)) {
      this.adopt(view, { uri: vscode.Uri.parse(document), net: 0 });
    } else {
      view.dispose();
    }
  }

  private adopt(view: vscode.WebviewPanel, subject: Subject): DiagramPanel {
    const key = subject.uri.toString();
    const panel = new DiagramPanel(view, subject, this.server, this.extensionUri, () => this.activeChanges.fire());
    this.panels.set(key, panel);
    view.onDidDispose(() => {
      this.panels.delete(key);
      panel.dispose();
      this.activeChanges.fire();
    });
    return panel;
  }
}
