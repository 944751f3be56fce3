import * as vscode from "vscode";
import type { LayoutChoice } from "../shared/messages";

interface Settings {
  serverPath: string;
  checksOnSave: boolean;
  layout: LayoutChoice;
  maxNodes: number;
}

/** The settings that the extension itself uses. A settings file can hold any JSON, so each is checked. */
export function settings(): Settings {
  const section = vscode.workspace.getConfiguration("pnml");
  const [path, layout, maxNodes] = ["server.path", "diagram.layout", "diagram.maxNodes"].map((key) => section.get(key));
  return {
    serverPath: typeof path === "string" ? path.trim() : "",
    checksOnSave: section.get("check.when") === "onSave",
    layout: layout === "down" || layout === "right" ? layout : "file",
    maxNodes: typeof maxNodes === "number" ? Math.min(Math.max(Math.round(maxNodes), 10), 2000) : 400,
  };
}
