import { expect, test } from "@playwright/test";
import { execFileSync } from "node:child_process";
import { packagedServer } from "../../scripts/support/paths";

test("the packaged Linux server needs no library of the system", () => {
  test.skip(process.platform !== "linux" || process.env.PNML_SERVER !== undefined, "needs a server built for Linux");
  const headers = execFileSync("readelf", ["--program-headers", "--dynamic", packagedServer], { encoding: "utf8" });
  expect(headers).toContain("LOAD");
  expect(headers).not.toMatch(/INTERP|NEEDED/);
});
