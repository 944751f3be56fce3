import "@vscode/codicons/dist/codicon.css";
import { render } from "preact";
import { App } from "./App";
import { Editor } from "./editing/editor";
import { onHostEvent, tell } from "./host";
import { Stage } from "./stage";
import "./styles/theme.css";
import "./styles/net.css";
import "./styles/controls.css";
import "./styles/editing.css";
import "./styles/panel.css";
import "./styles/fixes.css";
import "./styles/game.css";

const main = document.body.appendChild(document.createElement("main"));

/** Each document starts afresh: nothing of one file's selection, camera or player belongs to the next. */
function start(uri: string, preferences: Stage["preferences"]): Editor {
  const next = new Editor(new Stage(uri, preferences));
  render(<App key={uri} editor={next} />, main);
  return next;
}

let editor = start("", {});
onHostEvent((event) => {
  if (event.type === "diagram" && event.uri !== editor.stage.uri) {
    editor.finishNaming();
    editor = start(event.uri, event.preferences);
  }
  editor.stage.receive(event);
});
tell("ready");
