import { expect, test } from "@playwright/test";
import { readFileSync } from "node:fs";
import { protocolTypes, protocolTypesFile } from "../../scripts/support/protocolTypes";

test("the protocol's types are those of the server's schema", async () => {
  expect(readFileSync(protocolTypesFile, "utf8"), "`npm run protocol` writes them").toBe(await protocolTypes());
});
