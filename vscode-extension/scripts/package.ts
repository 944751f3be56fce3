// Builds the server and the bundles, and writes the .vsix for this platform.
// PNML_SERVER names a server that is already built, to pack instead.
import { createVSIX } from "@vscode/vsce";
import { spawnSync } from "node:child_process";
import { copyFileSync, cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { bundle } from "./support/bundle";
import { cache, extensionRoot, packagedServer, repositoryRoot, screenshot, target, vsix } from "./support/paths";
import { runScript } from "./support/programs";

function buildServer(): string {
  const args = ["build", "--release", "--locked", "--bin", "pnml-lsp", "--message-format=json-render-diagnostics"];
  const cargo = spawnSync("cargo", args, {
    cwd: repositoryRoot,
    encoding: "utf8",
    maxBuffer: 1 << 28,
    stdio: ["ignore", "pipe", "inherit"],
  });
  if (cargo.error) {
    throw new Error(`Building the server needs Rust's cargo on PATH (${cargo.error.message}).`);
  }
  const messages = cargo.stdout.split("\n").filter((line) => line.startsWith("{"));
  const built = messages
    .map((line) => (JSON.parse(line) as { executable?: string | null }).executable)
    .findLast(Boolean);
  if (cargo.status !== 0 || !built) {
    throw new Error("The server did not build.");
  }
  return built;
}

/** An extension's page shows images from https: and data: addresses only, not from the package. */
function readmeWithScreenshot(): string {
  const readme = readFileSync(join(extensionRoot, "README.md"), "utf8");
  // The screenshot is itself taken of a package.
  if (!existsSync(screenshot)) {
    return readme;
  }
  const link = relative(extensionRoot, screenshot).replaceAll("\\", "/");
  const inline = `data:image/png;base64,${readFileSync(screenshot).toString("base64")}`;
  return readme.replace(link, inline);
}

runScript(async () => {
  const server = process.env.PNML_SERVER ?? buildServer();
  if (!existsSync(server)) {
    throw new Error(`PNML_SERVER names ${server}, which does not exist.`);
  }
  rmSync(dirname(packagedServer), { recursive: true, force: true });
  mkdirSync(dirname(packagedServer));
  copyFileSync(server, packagedServer);
  await bundle();

  const stage = join(cache, "package");
  rmSync(stage, { recursive: true, force: true });
  for (const part of ["package.json", "dist", "language", "media", "server"]) {
    cpSync(join(extensionRoot, part), join(stage, part), { recursive: true });
  }
  copyFileSync(join(repositoryRoot, "LICENSE"), join(stage, "LICENSE"));
  writeFileSync(join(stage, "README.md"), readmeWithScreenshot());
  writeFileSync(join(stage, ".vscodeignore"), "");
  await createVSIX({
    cwd: stage,
    packagePath: vsix,
    target,
    dependencies: false,
    allowMissingRepository: true,
    rewriteRelativeLinks: false,
  });
});
