import { homedir } from "node:os";
import { basename, isAbsolute, join } from "node:path";

/** The program that the `pnml.server.path` setting names. `trustedFolder` is what a relative path starts from. */
export function serverPath(setting: string, extensionPath: string, trustedFolder: string | undefined): string {
  if (setting === "") {
    return join(extensionPath, "server", process.platform === "win32" ? "pnml-lsp.exe" : "pnml-lsp");
  }
  if (/^~[/\\]/.test(setting)) {
    return join(homedir(), setting.slice(2));
  }
  if (isAbsolute(setting) || basename(setting) === setting) {
    return setting;
  }
  if (trustedFolder === undefined) {
    throw new Error(`pnml.server.path is relative (${setting}), which needs a trusted workspace folder.`);
  }
  return join(trustedFolder, setting);
}
