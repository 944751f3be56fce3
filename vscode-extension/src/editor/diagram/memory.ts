import type * as vscode from "vscode";
import type { Preferences } from "../../shared/messages";

const KEY = "diagramPreferences";
/** The files that were used longest ago are forgotten. */
const MOST_FILES = 200;

/** Keeps each file's preferences from one session to the next. */
export class Memory {
  constructor(private readonly store: vscode.Memento) {}

  of(uri: string): Preferences {
    return this.entries().find(([file]) => file === uri)?.[1] ?? {};
  }

  async keep(uri: string, preferences: Preferences): Promise<void> {
    const others = this.entries().filter(([file]) => file !== uri);
    await this.store.update(KEY, [[uri, preferences], ...others].slice(0, MOST_FILES));
  }

  /** For a file that gets a new name. */
  async carryOver(from: vscode.Uri, to: vscode.Uri): Promise<void> {
    const preferences = this.of(from.toString());
    if (Object.keys(preferences).length > 0) {
      await this.keep(to.toString(), preferences);
    }
  }

  private entries(): [string, Preferences][] {
    return this.store.get(KEY, []);
  }
}
