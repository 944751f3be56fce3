import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

function findProgram(names: string[], advice: string): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found = names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
  if (found === undefined) {
    throw new Error(`The end-to-end tests need ${names.join(" or ")} on PATH. ${advice}`);
  }
  return found;
}

export function chromium(): string {
  return findProgram(["chromium", "chromium-browser", "google-chrome"], "On Debian: apt-get install chromium");
}

export function ripgrep(): string {
  return findProgram(["rg"], "On Debian: apt-get install ripgrep");
}

/** Runs a script's body, and ends a failure with its message rather than a stack trace. */
export function runScript(body: () => Promise<void> | void): void {
  Promise.resolve()
    .then(body)
    .catch((error: unknown) => {
      console.error(`error: ${error instanceof Error ? error.message : String(error)}`);
      process.exitCode = 1;
    });
}
