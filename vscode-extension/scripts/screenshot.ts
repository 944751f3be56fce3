// Takes the pictures of the README and the walkthrough: the packaged extension in a real VS Code.
import { CodeServer, launchBrowser } from "../test/support/codeServer";
import { filmDrawing } from "./pictures/drawing";
import { photographWalkthrough } from "./pictures/walkthrough";
import { runScript } from "./support/programs";

runScript(async () => {
  const server = await CodeServer.start();
  const browser = await launchBrowser();
  try {
    await filmDrawing(browser, server);
    await photographWalkthrough(browser, server, "light");
    await photographWalkthrough(browser, server, "dark");
  } finally {
    await browser.close();
    await server.stop();
  }
});
