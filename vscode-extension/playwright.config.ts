import { defineConfig } from "@playwright/test";

// The limits are far above what a test needs, so that only a fault reaches them, not a busy machine.
export default defineConfig({
  workers: 1,
  timeout: 360_000,
  expect: { timeout: 90_000 },
  forbidOnly: true,
  reporter: "list",
  projects: [
    { name: "unit", testDir: "test/unit" },
    { name: "webview", testDir: "test/webview" },
    { name: "e2e", testDir: "test/e2e" },
  ],
});
