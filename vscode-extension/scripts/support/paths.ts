import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";

export const extensionRoot = resolve(__dirname, "../..");
export const repositoryRoot = resolve(extensionRoot, "..");
export const cache = join(extensionRoot, ".cache");

export const codeServerVersion = "4.100.3";
export const codeServerPrefix = join(cache, `code-server-${codeServerVersion}`);
export const codeServer = join(codeServerPrefix, "node_modules/code-server");

const manifest = JSON.parse(readFileSync(join(extensionRoot, "package.json"), "utf8")) as Record<
  "name" | "version",
  string
>;

/** This platform, as VS Code names it. */
export const target = `${process.platform}-${process.arch === "arm" ? "armhf" : process.arch}`;
export const vsix = join(extensionRoot, `${manifest.name}-${target}-${manifest.version}.vsix`);
export const packagedServer = join(extensionRoot, "server", process.platform === "win32" ? "pnml-lsp.exe" : "pnml-lsp");
export const screenshot = join(repositoryRoot, "docs/images/screenshot.png");
