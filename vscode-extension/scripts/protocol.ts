import { writeFileSync } from "node:fs";
import { runScript } from "./support/programs";
import { protocolTypes, protocolTypesFile } from "./support/protocolTypes";

runScript(async () => writeFileSync(protocolTypesFile, await protocolTypes()));
