import * as vscode from "vscode";
import { messageOf } from "../shared/errors";
import { copyOfExample } from "./commands/examples";
import { newDrawing, newNet } from "./commands/newNet";
import { reduceCompletely } from "./commands/reduceCompletely";
import { Summaries } from "./commands/summary";
import { Diagrams } from "./diagram/diagrams";
import { honorDeclaredEncodings } from "./encoding";
import { showError } from "./notify";
import { Server } from "./server";
import { StatusBar } from "./statusBar";
import { type Subject, subjectOf } from "./subject";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = new Server(context.extensionPath);
  const diagrams = new Diagrams(context, server);
  const summaries = new Summaries(server);
  running = server;

  /** A menu passes the document, and a code lens the net's index too. The palette passes nothing. */
  const onNet = (command: string, run: (subject: Subject) => Promise<void> | void): vscode.Disposable =>
    vscode.commands.registerCommand(command, async (uri?: unknown, net?: unknown) => {
      try {
        const subject = await subjectOf(uri, server, diagrams.active);
        await run(typeof net === "number" ? { ...subject, net } : subject);
      } catch (error) {
        void showError(messageOf(error));
      }
    });

  context.subscriptions.push(
    server,
    diagrams,
    summaries,
    new StatusBar(server, diagrams),
    honorDeclaredEncodings(),
    vscode.commands.registerCommand("pnml.newNet", async () => void diagrams.open(await newNet())),
    vscode.commands.registerCommand("pnml.drawNet", async () => diagrams.openEditor(await newDrawing())),
    vscode.commands.registerCommand("pnml.openExample", async (name?: unknown) => {
      const copy = await copyOfExample(context.extensionUri, name);
      if (copy !== undefined) {
        await diagrams.openEditor(copy);
      }
    }),
    vscode.commands.registerCommand("pnml.getStarted", () =>
      vscode.commands.executeCommand("workbench.action.openWalkthrough", `${context.extension.id}#firstNet`),
    ),
    vscode.commands.registerCommand("pnml.restartServer", () => server.restart()),
    onNet("pnml.openDiagram", (subject) => void diagrams.open(subject)),
    onNet("pnml.openText", async ({ uri }) => {
      await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.Beside, preview: false });
    }),
    onNet("pnml.exportDiagram", (subject) => diagrams.open(subject).whenDrawn("export")),
    onNet("pnml.playTokenGame", (subject) => diagrams.open(subject).whenDrawn("play")),
    onNet("pnml.reduceCompletely", (subject) => reduceCompletely(server, subject)),
    onNet("pnml.showSummary", (subject) => summaries.show(subject)),
    onNet("pnml.showSummaryForInput", (subject) => summaries.showForInput(subject)),
  );
  void server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
