// Installs the dependencies if they are missing or out of date. Plain JavaScript, since it runs before any is there.
import { execSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";

// npm writes this last, when an install has succeeded.
const record = "node_modules/.package-lock.json";
const isInstalled = existsSync(record) && existsSync("node_modules/tsx");

if (!isInstalled || statSync(record).mtimeMs < statSync("package-lock.json").mtimeMs) {
  execSync("npm ci --include=dev --ignore-scripts --loglevel=warn", { stdio: "inherit" });
}
