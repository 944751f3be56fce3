import * as vscode from "vscode";

/** A notification turns `[text](command:…)` into a link, and a message may quote names from the file. */
function withoutLinks(message: string): string {
  return message.replaceAll("](", "]\u200b(");
}

export function showError<Choice extends string>(message: string, ...choices: Choice[]): Thenable<Choice | undefined> {
  return vscode.window.showErrorMessage(withoutLinks(message), ...choices);
}

export function showInformation(message: string): void {
  void vscode.window.showInformationMessage(withoutLinks(message));
}
