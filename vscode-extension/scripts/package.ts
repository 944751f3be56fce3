// Builds the server and the bundles, and writes the .vsix for this platform.
// PNML_SERVER names a server that is already built, to pack instead. PNML_PROFILE names another profile of Cargo.
import { createVSIX } from "@vscode/vsce";
import { spawnSync } from "node:child_process";
import { copyFileSync, cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { bundle } from "./support/bundle";
import { cache, extensionRoot, packagedServer, repositoryRoot, screenshot, target, vsix } from "./support/paths";
import { runScript } from "./support/programs";

const STATIC_C_LIBRARY = "-Ctarget-feature=+crt-static";

/** It must start wherever VS Code does: on an older glibc, and without Microsoft's redistributable C library. */
function buildServer(): string {
  const profile = process.env.PNML_PROFILE ?? "release";
  const args = ["rustc", "--profile", profile, "--locked", "--bin", "pnml-lsp"];
  args.push("--message-format=json-render-diagnostics");
  const env = { ...process.env };
  if (process.platform === "linux") {
    // Only the last link needs it, so all that is built already can stay.
    args.push("--", STATIC_C_LIBRARY);
  } else if (process.platform === "win32") {
    // There, code in C must be compiled for it too.
    env.RUSTFLAGS = `${env.RUSTFLAGS ?? ""} ${STATIC_C_LIBRARY}`;
  }
  const cargo = spawnSync("cargo", args, {
    cwd: repositoryRoot,
    env,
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
