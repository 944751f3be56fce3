import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import * as vscode from "vscode";
import { messageOf } from "../shared/errors";
import type { AnalysisParams, NetStatus } from "../shared/protocol";
import { analysisNotification, Client } from "./client";
import { showError } from "./notify";
import { serverPath } from "./serverPath";
import { settings } from "./settings";

/** How long a program may take to answer `initialize` before it counts as no server. */
const START_TIMEOUT_MS = 60_000;

/** The server process: starts it, restarts it, says when it fails, and keeps its last verdicts. */
export class Server implements vscode.Disposable {
  /** Why no server runs, if none does. */
  failure: string | undefined;

  private readonly log = vscode.window.createOutputChannel("PNML", { log: true });
  private readonly changes = new vscode.EventEmitter<string | undefined>();
  private readonly analyses = new Map<string, AnalysisParams>();
  private readonly subscriptions: vscode.Disposable;
  private current: { child: ChildProcess; client: Client } | undefined;
  /** Starts and stops wait in line here. */
  private settled: Promise<void> = Promise.resolve();

  /** Fires with a document's URI when its verdicts arrive, and with none when the server starts or fails. */
  readonly onDidChange = this.changes.event;

  constructor(private readonly extensionPath: string) {
    this.subscriptions = vscode.Disposable.from(
      this.log,
      this.changes,
      vscode.workspace.onDidCloseTextDocument((document) => {
        this.analyses.delete(document.uri.toString());
        // A server that is down has forgotten the document already.
        this.current?.client.takeBack(document).catch(() => undefined);
      }),
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration("pnml.server.path")) {
          void this.restart();
        } else if (event.affectsConfiguration("pnml")) {
          // A server that is down gets the settings when it starts.
          this.current?.client.sendSettings().catch(() => undefined);
        }
      }),
      vscode.workspace.onDidGrantWorkspaceTrust(() => {
        if (this.failure !== undefined) {
          void this.restart();
        }
      }),
    );
  }

  /** The client, once the server has started. */
  async client(): Promise<Client> {
    await this.settled;
    if (this.current === undefined) {
      throw new Error(this.failure ?? "The PNML server is restarting.");
    }
    return this.current.client;
  }

  /** The document, and a client whose server knows it. VS Code closes a document some time after its last editor. */
  async open(uri: vscode.Uri): Promise<{ document: vscode.TextDocument; client: Client }> {
    const known = vscode.workspace.textDocuments.find((open) => open.uri.toString() === uri.toString());
    // Opening it again would bring back an empty one.
    if (known === undefined && uri.scheme === "untitled") {
      throw new Error("The file was closed.");
    }
    const document = known ?? (await vscode.workspace.openTextDocument(uri));
    const client = await this.client();
    await client.lend(document);
    return { document, client };
  }

  /** The last verdicts for the document, which may be those of an earlier version. */
  nets(uri: vscode.Uri): NetStatus[] | undefined {
    return this.analyses.get(uri.toString())?.nets;
  }

  restart(): Promise<void> {
    this.settled = this.stop().then(() => this.start());
    return this.settled;
  }

  stop(): Promise<void> {
    if (this.current?.client.isRunning() === false) {
      // A program that never answers must not hold up the one that replaces it.
      this.release()?.child.kill("SIGKILL");
    }
    this.settled = this.settled.then(async () => {
      const stopping = this.release();
      await stopping?.client.dispose().catch(() => stopping.child.kill("SIGKILL"));
    });
    return this.settled;
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  /** Forgets the process, so that its end no longer counts as a failure. */
  private release(): typeof this.current {
    const released = this.current;
    this.current = undefined;
    this.analyses.clear();
    return released;
  }

  private async start(): Promise<void> {
    this.failure = undefined;
    this.changes.fire(undefined);
    let child: ChildProcess;
    try {
      child = await this.spawn();
    } catch (error) {
      this.fail(`The PNML server could not be started: ${messageOf(error)}`);
      return;
    }
    const client = new Client(child, this.log);
    this.current = { child, client };
    const fail = (reason: string): void => {
      if (this.current?.child === child) {
        this.release();
        child.kill("SIGKILL");
        this.fail(reason);
      }
    };
    const ended = new Promise<void>((resolve) => {
      child.once("exit", (code, signal) => {
        fail(`The PNML server stopped unexpectedly (${signal ?? `exit code ${String(code)}`}).`);
        resolve();
      });
    });
    client.onNotification(analysisNotification, (analysis) => {
      const uri = vscode.Uri.parse(analysis.uri).toString();
      this.analyses.set(uri, analysis);
      this.changes.fire(uri);
    });
    const timer = setTimeout(fail, START_TIMEOUT_MS, `${child.spawnfile} does not answer as a PNML server.`);
    // When the start fails, the process's own end usually says more than the client's error.
    await Promise.race([client.start().catch(() => ended), ended]);
    clearTimeout(timer);
    this.changes.fire(undefined);
  }

  private async spawn(): Promise<ChildProcess> {
    // VS Code itself withholds an untrusted workspace's value: see `restrictedConfigurations` in package.json.
    const folder = vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0]?.uri.fsPath : undefined;
    const program = serverPath(settings().serverPath, this.extensionPath, folder);
    this.log.info(`Starting ${program}`);
    // Not the workspace folder: Windows looks for a program in the working directory first.
    const child = spawn(program, ["serve", "--stdio"], { cwd: this.extensionPath, windowsHide: true });
    await once(child, "spawn").catch((error: unknown) => {
      const reasons: Record<string, string> = { ENOENT: "does not exist", EACCES: "is not an executable file" };
      const reason = reasons[(error as NodeJS.ErrnoException).code ?? ""];
      throw reason === undefined ? error : new Error(`${program} ${reason}.`);
    });
    return child;
  }

  private fail(reason: string): void {
    this.failure = reason;
    this.log.error(reason);
    this.changes.fire(undefined);
    void showError(reason, "Restart", "Open Settings", "Show Log").then(async (choice) => {
      if (choice === "Restart") {
        await this.restart();
      } else if (choice === "Open Settings") {
        await vscode.commands.executeCommand("workbench.action.openSettings", "pnml.server.path");
      } else if (choice === "Show Log") {
        this.log.show();
      }
    });
  }
}
