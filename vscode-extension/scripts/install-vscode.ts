// Installs code-server, which holds the real VS Code workbench and extension host, from the npm registry alone.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { codeServer, codeServerPrefix, codeServerVersion } from "./support/paths";
import { chromium, ripgrep, runScript } from "./support/programs";

const vscode = join(codeServer, "lib/vscode");

function npm(cwd: string, ...args: string[]): void {
  // `npm run` exports this package's own location and settings, which must not reach the other packages.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_config_(local_prefix|loglevel)$/.test(name)),
  );
  const nodeFolder = resolve(realpathSync(process.execPath), "../..");
  if (existsSync(join(nodeFolder, "include/node/node.h"))) {
    env.npm_config_nodedir = nodeFolder;
  }
  execFileSync("npm", [...args, "--loglevel=error"], { cwd, env, stdio: "inherit" });
}

/** The packages' install scripts download binaries, so they are skipped and the native modules built here. */
function install(): void {
  console.log(`Installing code-server ${codeServerVersion} into ${codeServerPrefix}`);
  rmSync(codeServerPrefix, { recursive: true, force: true });
  mkdirSync(codeServerPrefix, { recursive: true });
  writeFileSync(join(codeServerPrefix, "package.json"), JSON.stringify({ private: true }));
  npm(codeServerPrefix, "install", "--ignore-scripts", `code-server@${codeServerVersion}`);
  npm(codeServerPrefix, "rebuild", "argon2");
  npm(vscode, "install", "--omit=dev", "--ignore-scripts");
  npm(join(vscode, "extensions"), "install", "--omit=dev", "--ignore-scripts");
  npm(vscode, "rebuild", "@vscode/spdlog", "native-watchdog");
  symlinkSync("node_modules", join(vscode, "node_modules.asar"));
}

runScript(() => {
  chromium();
  const rg = ripgrep();
  const stamp = join(codeServerPrefix, "installed");
  if (!existsSync(stamp)) {
    install();
    writeFileSync(stamp, "");
  }
  const bin = join(vscode, "node_modules/@vscode/ripgrep/bin");
  rmSync(bin, { recursive: true, force: true });
  mkdirSync(bin, { recursive: true });
  symlinkSync(rg, join(bin, "rg"));
});
