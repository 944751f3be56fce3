import type { ChildProcess } from "node:child_process";
import * as vscode from "vscode";
import {
  CloseAction,
  DidChangeConfigurationNotification,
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
export const summaryRequest = new RequestType<protocol.SummaryParams, protocol.Summary, void>("pnml/summary");

function serverSettings(): unknown {
  return { pnml: vscode.workspace.getConfiguration().get("pnml") };
}

/** The connection to one server process. */
export class Client extends LanguageClient {
  constructor(child: ChildProcess, outputChannel: vscode.LogOutputChannel) {
    super("pnml", "PNML", () => Promise.resolve(child), {
      // Not any scheme: the old side of a diff would put its faults into the Problems panel.
      documentSelector: ["file", "untitled", "vscode-vfs"].map((scheme) => ({ language: "pnml", scheme })),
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
