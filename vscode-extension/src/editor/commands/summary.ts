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

  async show({ uri, net }: Subject): Promise<void> {
    const params: SummaryParams = { uri: uri.toString(), net };
    const summary = vscode.Uri.from({ scheme, path: `${fileName(uri)} (summary)`, query: JSON.stringify(params) });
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
