import * as vscode from "vscode";
import { showInformation } from "../notify";
import { fileName } from "../subject";

/** Asks where to save the picture of a document's net, and writes it there. */
export async function saveSvg(document: vscode.Uri, svg: string): Promise<void> {
  const folder =
    document.scheme === "untitled" ? vscode.workspace.workspaceFolders?.[0]?.uri : vscode.Uri.joinPath(document, "..");
  const name = `${fileName(document).replace(/\.[^.]*$/, "")}.svg`;
  const target = await vscode.window.showSaveDialog({
    title: "Export Diagram as SVG",
    defaultUri: folder && vscode.Uri.joinPath(folder, name),
    filters: { "SVG image": ["svg"] },
  });
  if (target) {
    await vscode.workspace.fs.writeFile(target, new TextEncoder().encode(svg));
    showInformation(`Exported the diagram to ${fileName(target)}.`);
  }
}
