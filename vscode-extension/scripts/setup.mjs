// Installs the dependencies if they are missing or out of date. Plain JavaScript, since it runs before any is there.
import { execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";

const stamp = "node_modules/.installed-from";
const lock = createHash("sha256").update(readFileSync("package-lock.json")).digest("hex");

if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== lock) {
  execSync("npm ci --include=dev --ignore-scripts --loglevel=warn", { stdio: "inherit" });
  writeFileSync(stamp, lock);
}
