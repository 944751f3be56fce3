import { type Browser, chromium as playwright } from "@playwright/test";
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { codeServer, vsix } from "../../scripts/support/paths";
import { chromium } from "../../scripts/support/programs";

export type Settings = Record<string, unknown>;

/** Keeps the workbench quiet, and what a test types as it is typed. */
const quiet: Settings = {
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "workbench.colorTheme": "Default Light Modern",
  "security.workspace.trust.enabled": false,
  "files.autoSave": "off",
  "files.hotExit": "off",
  "editor.minimap.enabled": false,
  "editor.stickyScroll.enabled": false,
  "extensions.ignoreRecommendations": true,
  "extensions.autoCheckUpdates": false,
  "chat.commandCenter.enabled": false,
  "git.enabled": false,
  "remote.autoForwardPorts": false,
  "telemetry.telemetryLevel": "off",
};

export function launchBrowser(): Promise<Browser> {
  return playwright.launch({
    executablePath: chromium(),
    args: ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"],
  });
}

/** A VS Code on a free loopback port, with folders of its own and the packaged extension installed. */
export class CodeServer {
  private constructor(
    private readonly child: ChildProcess,
    readonly root: string,
    readonly url: string,
  ) {}

  static async start(): Promise<CodeServer> {
    const root = mkdtempSync(join(tmpdir(), "pnml-vscode-"));
    const command = [
      join(codeServer, "out/node/entry.js"),
      ...["--user-data-dir", join(root, "data"), "--extensions-dir", join(root, "extensions")],
      ...["--config", join(root, "config.yaml")],
    ];
    // Without the variables of a VS Code that the tests may be started from, which would get the calls instead.
    const inherited = Object.entries(process.env).filter(([name]) => !/^(VSCODE_|CODE_SERVER_|PORT$)/.test(name));
    const env = { ...Object.fromEntries(inherited), EXTENSIONS_GALLERY: "{}", XDG_DATA_HOME: root };
    execFileSync(process.execPath, [...command, "--install-extension", vsix], { env, stdio: "pipe" });

    const flags = ["--auth", "none", "--bind-addr", "127.0.0.1:0", "--disable-telemetry", "--disable-update-check"];
    const child = spawn(process.execPath, [...command, ...flags], { env, detached: true });
    const url = await new Promise<string>((resolve, reject) => {
      let log = "";
      const read = (chunk: Buffer): void => {
        log += chunk.toString();
        const address = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(log)?.[1];
        if (address !== undefined) {
          resolve(address);
        }
      };
      child.stdout.on("data", read);
      child.stderr.on("data", read);
      child.once("exit", () => reject(new Error(`code-server did not start:\n${log}`)));
    });
    return new CodeServer(child, root, url);
  }

  writeUserSettings(settings: Settings): void {
    const folder = join(this.root, "data/User");
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, "settings.json"), JSON.stringify({ ...quiet, ...settings }));
  }

  async stop(): Promise<void> {
    if (this.child.pid !== undefined && this.child.exitCode === null) {
      const exited = once(this.child, "exit");
      // Its own process group, which holds the extension hosts and their servers too.
      process.kill(-this.child.pid, "SIGKILL");
      await exited;
    }
    rmSync(this.root, { recursive: true, force: true, maxRetries: 5 });
  }
}
