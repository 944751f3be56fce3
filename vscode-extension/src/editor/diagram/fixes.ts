import * as vscode from "vscode";
import type { Fix, FixesParams } from "../../shared/protocol";
import { applyAction, type Offer } from "../actions";
import { fixesRequest } from "../client";
import type { Server } from "../server";
import type { Subject } from "../subject";

/** The fixes that the fault bar listed last. Their edits stay here, and the webview names one by its index. */
export class FixOffers {
  private offer: Offer | undefined;
  private search: vscode.CancellationTokenSource | undefined;

  constructor(private readonly server: Server) {}

  async list({ uri, net }: Subject, params: Omit<FixesParams, "uri" | "net">): Promise<Fix[]> {
    this.cancel();
    const { token } = (this.search = new vscode.CancellationTokenSource());
    const { document, client } = await this.server.open(uri);
    const { fixes } = await client.sendRequest(fixesRequest, { uri: uri.toString(), net, ...params }, token);
    if (!token.isCancellationRequested) {
      this.offer = { document, version: params.version, actions: fixes.map(({ title, edit }) => ({ title, edit })) };
    }
    return fixes;
  }

  async apply(version: number, index: number): Promise<void> {
    const { offer } = this;
    const action = offer?.actions[index];
    if (offer?.version !== version || action === undefined) {
      throw new Error("That fix is out of date. Click Fix again.");
    }
    await applyAction(await this.server.client(), offer, action);
  }

  cancel(): void {
    this.search?.cancel();
    this.offer = undefined;
  }
}
