import { actionsAt, applyAction } from "../actions";
import { diagramRequest } from "../client";
import { showInformation } from "../notify";
import type { Server } from "../server";
import type { Subject } from "../subject";

/** Applies the code action that the net's own id offers: all rules, as one undoable edit. */
export async function reduceCompletely(server: Server, { uri, net }: Subject): Promise<void> {
  const { document, client } = await server.open(uri);
  const { nets } = await client.sendRequest(diagramRequest, { uri: uri.toString(), net, maxNodes: 0, around: [] });
  const status = nets[net];
  if (status === undefined || status.verdict === "invalid") {
    throw new Error("The file cannot be read as a net. Fix the errors in the Problems panel first.");
  }
  const offer = await actionsAt(client, document, status.idRange.start, "quickfix.pnml.reduce");
  const [action] = offer.actions;
  if (action === undefined) {
    showInformation("No reduction rule applies to this net.");
    return;
  }
  await applyAction(client, offer, action);
}
