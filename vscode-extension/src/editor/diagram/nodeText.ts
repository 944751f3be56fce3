import * as vscode from "vscode";
import { HoverRequest, MarkupContent } from "vscode-languageclient/node";
import type { NodeDetails } from "../../shared/messages";
import type { DrawnNode, Range } from "../../shared/protocol";
import { actionsAt, applyAction, type Offer } from "../actions";
import { diagramRequest, isEditable } from "../client";
import type { Server } from "../server";
import type { Subject } from "../subject";

/** The node as it is in the text now, whether or not the picture shows it. */
export async function findNode(server: Server, { uri, net }: Subject, id: string): Promise<DrawnNode | undefined> {
  const { client } = await server.open(uri);
  const params = { uri: uri.toString(), net, maxNodes: 1, around: [{ nodes: [id] }] };
  return (await client.sendRequest(diagramRequest, params)).drawing.nodes.find((node) => node.id === id);
}

export function selectRange(editor: vscode.TextEditor, { start, end }: Range): void {
  editor.selection = new vscode.Selection(start.line, start.character, end.line, end.character);
  editor.revealRange(editor.selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
}

/** The hover text and the code actions of the node that the user last asked about. */
export class NodeOffers {
  private offer: Offer | undefined;
  private offers = 0;

  constructor(private readonly server: Server) {}

  async describe({ uri }: Subject, found: Promise<DrawnNode | undefined>): Promise<NodeDetails> {
    const offer = ++this.offers;
    const node = await found;
    if (node === undefined) {
      return { markdown: "", actions: [], offer };
    }
    const { document, client } = await this.server.open(uri);
    const position = node.idRange.start;
    const [hover, here] = await Promise.all([
      client.sendRequest(HoverRequest.type, { textDocument: { uri: uri.toString() }, position }),
      isEditable(uri) ? actionsAt(client, document, position, "quickfix") : undefined,
    ]);
    if (offer === this.offers) {
      this.offer = here;
    }
    return {
      markdown: MarkupContent.is(hover?.contents) ? hover.contents.value : "",
      actions: (here?.actions ?? []).map(({ title, kind, disabled }) => ({
        title,
        isRepair: kind === "quickfix.pnml.repair" || kind === "quickfix",
        disabled: disabled?.reason,
      })),
      offer,
    };
  }

  async apply(offer: number, index: number): Promise<void> {
    const action = this.offer?.actions[index];
    if (offer !== this.offers || this.offer === undefined || action === undefined) {
      throw new Error("That action is out of date. Point at the node again.");
    }
    await applyAction(await this.server.client(), this.offer, action);
  }
}
