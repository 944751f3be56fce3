import * as vscode from "vscode";
import { untitledNet } from "./newNet";

interface Example extends vscode.QuickPickItem {
  text: string;
}

/** The examples in the package. Each is described by its first comment. */
async function examples(extensionUri: vscode.Uri): Promise<Example[]> {
  const folder = vscode.Uri.joinPath(extensionUri, "dist", "examples");
  const files = await vscode.workspace.fs.readDirectory(folder);
  return Promise.all(
    files.map(async ([file]) => {
      const text = new TextDecoder().decode(await vscode.workspace.fs.readFile(vscode.Uri.joinPath(folder, file)));
      return { label: file.replace(/\.pnml$/, ""), detail: /<!--(.*?)-->/s.exec(text)?.[1]?.trim() ?? "", text };
    }),
  );
}

/** An unsaved copy of an example, which the user picks unless the caller names one. */
export async function copyOfExample(
  extensionUri: vscode.Uri,
  name: unknown,
): Promise<{ uri: vscode.Uri; text: string } | undefined> {
  const all = await examples(extensionUri);
  const example =
    all.find(({ label }) => label === name) ??
    (await vscode.window.showQuickPick(all, { placeHolder: "Open a copy of an example", matchOnDetail: true }));
  if (example === undefined) {
    return undefined;
  }
  return { uri: (await untitledNet(example.label)).uri, text: example.text };
}
