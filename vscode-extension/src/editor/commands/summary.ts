import * as vscode from "vscode";
import { messageOf } from "../../shared/errors";
import type { SummaryParams } from "../../shared/protocol";
import { summaryRequest } from "../client";
import type { Server } from "../server";
import { fileName, type Subject } from "../subject";

const scheme = "pnml-summary";

function paramsOf(summary: vscode.Uri): SummaryParams {
  return JSON.parse(summary.query) as SummaryParams;
}

/** Shows a net's summary as a read-only text that follows the file. */
export class Summaries implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  private readonly subscriptions: vscode.Disposable;
  private lastInput = "";

  readonly onDidChange = this.changes.event;

  constructor(private readonly server: Server) {
    this.subscriptions = vscode.Disposable.from(
      this.changes,
      vscode.workspace.registerTextDocumentContentProvider(scheme, this),
      server.onDidChange((changed) => {
        for (const { uri } of vscode.workspace.textDocuments) {
          if (uri.scheme === scheme && paramsOf(uri).uri === changed) {
            this.changes.fire(uri);
          }
        }
      }),
    );
  }

  async showForInput(subject: Subject): Promise<void> {
    const input = await vscode.window.showInputBox({
      title: "Show Summary for an Input",
      prompt: "A value of the start place, such as (B, 4), or a pattern, such as (B, _).",
      value: this.lastInput,
      validateInput: (text) => (text.trim() === "" ? "Type a value or a pattern." : undefined),
    });
    if (input !== undefined) {
      this.lastInput = input.trim();
      await this.show(subject, this.lastInput);
    }
  }

  async show({ uri, net }: Subject, input?: string): Promise<void> {
    const params: SummaryParams = { uri: uri.toString(), net, input };
    // A slash would start another part of the path, and cut the tab's title.
    const title = input === undefined ? "summary" : `summary for ${input.replaceAll("/", "∕")}`;
    const summary = vscode.Uri.from({ scheme, path: `${fileName(uri)} (${title})`, query: JSON.stringify(params) });
    const progress = { location: vscode.ProgressLocation.Window, title: "Computing the summary" };
    const text = await vscode.window.withProgress(progress, () => vscode.workspace.openTextDocument(summary));
    const highlighted = await vscode.languages.setTextDocumentLanguage(text, "pnml-notation");
    await vscode.window.showTextDocument(highlighted, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true });
  }

  async provideTextDocumentContent(summary: vscode.Uri, token: vscode.CancellationToken): Promise<string> {
    const params = paramsOf(summary);
    try {
      const { client } = await this.server.open(vscode.Uri.parse(params.uri));
      return (await client.sendRequest(summaryRequest, params, token)).text;
    } catch (error) {
      return `// There is no summary. ${messageOf(error)}\n`;
    }
  }

  dispose(): void {
    this.subscriptions.dispose();
  }
}
