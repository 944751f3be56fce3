import { bundle } from "./support/bundle";
import { runScript } from "./support/programs";

runScript(bundle);
