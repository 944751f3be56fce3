import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import type { Stage } from "../stage";
import { useStores } from "../store";
import { Game } from "./game";

/** A game is played on one version of one net, and ends with it. */
export function useGame(stage: Stage): Game {
  const [game] = useState(() => new Game());
  const { version, net } = stage.document.latest ?? {};
  const isOpen = game.position !== undefined;
  useStores(game);
  useEffect(() => game.close(), [version, net]);
  useLayoutEffect(() => stage.setPlayed(isOpen), [isOpen]);
  return game;
}
