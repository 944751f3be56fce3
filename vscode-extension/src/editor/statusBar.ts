import * as vscode from "vscode";
import { verdictLabel } from "../shared/verdict";
import type { Diagrams } from "./diagram/diagrams";
import type { Server } from "./server";
import { settings } from "./settings";
import { type Subject, subjectIn } from "./subject";

const errorBackground = new vscode.ThemeColor("statusBarItem.errorBackground");

/** Shows the verdict of the net in the active editor or diagram. */
export class StatusBar implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem("pnml.verdict", vscode.StatusBarAlignment.Left);
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly server: Server,
    private readonly diagrams: Diagrams,
  ) {
    this.item.name = "PNML Verdict";
    const events: vscode.Event<unknown>[] = [
      server.onDidChange,
      diagrams.onDidChangeActive,
      vscode.window.onDidChangeActiveTextEditor,
      vscode.window.onDidChangeTextEditorSelection,
      // Also fires when a document's language changes.
      vscode.workspace.onDidOpenTextDocument,
    ];
    this.subscriptions = vscode.Disposable.from(this.item, ...events.map((event) => event(() => this.update())));
    this.update();
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private subject(): Subject | undefined {
    const document = vscode.window.activeTextEditor?.document;
    return this.diagrams.active ?? (document?.languageId === "pnml" ? subjectIn(document.uri, this.server) : undefined);
  }

  private update(): void {
    const subject = this.subject();
    const nets = subject && this.server.nets(subject.uri);
    if (subject && this.server.failure !== undefined) {
      this.show("$(debug-disconnect) PNML server stopped", `${this.server.failure} Click to restart it.`, true);
      this.item.command = "pnml.restartServer";
    } else if (subject && nets) {
      const net = nets[subject.net];
      const { icon, text, tone, explanation, caveats } = verdictLabel(net, settings().checksOnSave);
      // A net is no workflow net at most moments while it is drawn, which is no cause for alarm.
      const isError = tone === "bad" && net?.verdict !== "not-workflow";
      const words = caveats === "" ? text : `${text} (${caveats})`;
      this.show(`$(${icon}) ${words}`, `${explanation} Click to open the diagram.`, isError);
      this.item.command = "pnml.openDiagram";
    } else {
      this.item.hide();
    }
  }

  private show(text: string, tooltip: string, isError: boolean): void {
    this.item.text = text;
    this.item.tooltip = tooltip;
    this.item.backgroundColor = isError ? errorBackground : undefined;
    this.item.show();
  }
}
