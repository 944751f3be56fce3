import { expect, test } from "@playwright/test";
import { homedir } from "node:os";
import { serverPath } from "../../src/editor/serverPath";

test("the setting names the bundled server, a file, or a program on PATH", () => {
  const settings = ["", "/opt/server", "~/server", "target/server", "pnml-lsp"];
  expect(settings.map((setting) => serverPath(setting, "/extension", "/project"))).toEqual([
    "/extension/server/pnml-lsp",
    "/opt/server",
    `${homedir()}/server`,
    "/project/target/server",
    "pnml-lsp",
  ]);
});

test("a relative path never leads into an untrusted folder", () => {
  expect(() => serverPath("./server", "/extension", undefined)).toThrow("needs a trusted workspace");
});
