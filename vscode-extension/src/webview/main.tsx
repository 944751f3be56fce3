import "@vscode/codicons/dist/codicon.css";
import { render } from "preact";
import { App } from "./App";
import "./styles/theme.css";
import "./styles/net.css";
import "./styles/controls.css";

render(<App />, document.body.appendChild(document.createElement("main")));
