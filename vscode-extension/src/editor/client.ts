import type { ChildProcess } from "node:child_process";
import * as vscode from "vscode";
import {
  CloseAction,
  DidChangeConfigurationNotification,
  DidCloseTextDocumentNotification,
  DidOpenTextDocumentNotification,
  ErrorAction,
  type InitializeParams,
  LanguageClient,
  NotificationType,
  RequestType,
  RevealOutputChannelOn,
} from "vscode-languageclient/node";
import type * as protocol from "../shared/protocol";

export const analysisNotification = new NotificationType<protocol.AnalysisParams>("pnml/analysis");
export const diagramRequest = new RequestType<protocol.DiagramParams, protocol.Diagram, void>("pnml/diagram");
export const witnessRequest = new RequestType<protocol.WitnessParams, protocol.Witness, void>("pnml/witness");
export const reductionRequest = new RequestType<protocol.ReductionParams, protocol.ReductionStep, void>(
  "pnml/reduction",
);
export const relationRequest = new RequestType<protocol.RelationParams, protocol.Relation, void>("pnml/relation");
export const playRequest = new RequestType<protocol.PlayParams, protocol.GamePosition, void>("pnml/play");
export const fixesRequest = new RequestType<protocol.FixesParams, protocol.Fixes, void>("pnml/fixes");
export const editRequest = new RequestType<protocol.EditParams, protocol.EditResult, void>("pnml/edit");
export const copyRequest = new RequestType<protocol.CopyParams, protocol.CopyResult, void>("pnml/copy");
export const inspectRequest = new RequestType<protocol.InspectParams, protocol.Inspection, void>("pnml/inspect");
export const summaryRequest = new RequestType<protocol.SummaryParams, protocol.Summary, void>("pnml/summary");

/** Not any scheme: the old side of a diff would put its faults into the Problems panel. */
const editableSchemes = ["file", "untitled", "vscode-vfs"];
const documentSelector = editableSchemes.map((scheme) => ({ language: "pnml", scheme }));

export function isEditable({ scheme }: vscode.Uri): boolean {
  return editableSchemes.includes(scheme);
}

function serverSettings(): unknown {
  return { pnml: vscode.workspace.getConfiguration().get("pnml") };
}

/** The connection to one server process. */
export class Client extends LanguageClient {
  /** The version that the server has of each document that only a diagram shows it. */
  private readonly lent = new Map<string, number>();

  constructor(child: ChildProcess, outputChannel: vscode.LogOutputChannel) {
    super("pnml", "PNML", () => Promise.resolve(child), {
      documentSelector,
      middleware: { handleDiagnostics: (uri, diagnostics, next) => next(uri, isEditable(uri) ? diagnostics : []) },
      outputChannel,
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      initializationOptions: serverSettings,
      initializationFailedHandler: () => false,
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue }),
        closed: () => ({ action: CloseAction.DoNotRestart }),
      },
    });
  }

  /** Gives the server a document that is not sent to it anyway, such as Git's old version of a file. */
  async lend(document: vscode.TextDocument): Promise<void> {
    const { version } = document;
    const uri = document.uri.toString();
    if (vscode.languages.match(documentSelector, document) === 0 && this.lent.get(uri) !== version) {
      const closed = this.takeBack(document);
      this.lent.set(uri, version);
      const textDocument = { uri, version, languageId: "pnml", text: document.getText() };
      await Promise.all([closed, this.sendNotification(DidOpenTextDocumentNotification.type, { textDocument })]);
    }
  }

  async takeBack(document: vscode.TextDocument): Promise<void> {
    const uri = document.uri.toString();
    if (this.lent.delete(uri)) {
      await this.sendNotification(DidCloseTextDocumentNotification.type, { textDocument: { uri } });
    }
  }

  async sendSettings(): Promise<void> {
    await this.sendNotification(DidChangeConfigurationNotification.type, { settings: serverSettings() });
  }

  protected override fillInitializeParams(params: InitializeParams): void {
    super.fillInitializeParams(params);
    params.capabilities.experimental = { pnmlAnalysis: true };
  }

  /** Only logs. One failure would otherwise raise up to three notifications, none of which offers a restart. */
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }
}
