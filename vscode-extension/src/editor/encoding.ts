// VS Code ignores the encoding in an XML declaration, and other tools go by it.
import * as vscode from "vscode";
import { declaredEncoding, escapesFor } from "./xmlEncoding";

const beyondAscii = /[^\0-\x7f]/gu;

/** Read as UTF-8, a Latin-1 file loses its accents, and one that has none yet gets new ones in the wrong encoding. */
async function reopenAsDeclared(document: vscode.TextDocument): Promise<void> {
  if (document.languageId !== "pnml" || document.isDirty || document.isUntitled || document.encoding !== "utf8") {
    return;
  }
  const text = document.getText();
  const encoding = declaredEncoding(text);
  // Some tools declare Latin-1 and write UTF-8. Such a file stays as it is.
  const isTrulyUtf8 = text.search(beyondAscii) >= 0 && !text.includes("\ufffd");
  if (encoding !== undefined && encoding !== "usascii" && !isTrulyUtf8) {
    await vscode.workspace.openTextDocument(document.uri, { encoding });
  }
}

/** Writes the characters that the declared encoding lacks as references. A save would turn them into `?`. */
async function escapeForeignCharacters(document: vscode.TextDocument): Promise<vscode.TextEdit[]> {
  const text = document.getText();
  const encoding = declaredEncoding(text);
  if (encoding !== "usascii" && encoding !== document.encoding) {
    return [];
  }
  const foreign = new Set<string>();
  for (const character of new Set(text.match(beyondAscii))) {
    const isKept =
      encoding !== "usascii" &&
      (await vscode.workspace.decode(await vscode.workspace.encode(character, { encoding }), { encoding })) ===
        character;
    if (!isKept) {
      foreign.add(character);
    }
  }
  return escapesFor(text, foreign).map(({ start, end, replacement }) =>
    vscode.TextEdit.replace(new vscode.Range(document.positionAt(start), document.positionAt(end)), replacement),
  );
}

export function honorDeclaredEncodings(): vscode.Disposable {
  vscode.workspace.textDocuments.forEach((document) => void reopenAsDeclared(document));
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(reopenAsDeclared),
    vscode.workspace.onWillSaveTextDocument((event) => {
      if (event.document.languageId === "pnml") {
        event.waitUntil(escapeForeignCharacters(event.document));
      }
    }),
  );
}
