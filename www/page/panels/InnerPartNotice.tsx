// The notice for a machine that cannot be decoded because it is an inner part of a recogniser. Such
// a part, like the lexicon L or the grammar G, reads tokens or words and not acoustic scores.

import { nameOf } from "../workspace/chain";
import { decodableIdOf } from "../workspace/chain-info";
import { chainInfo, showMachine, workspace } from "../workspace/store";

/**
 * Returns whether the input is scores and the displayed machine is a part that cannot read them.
 */
export function isShowingInnerPart(): boolean {
  return chainInfo.value.isInnerPart && workspace.inputMode === "scores";
}

/** Shows the notice, with a link to the complete recogniser. */
export function InnerPartNotice() {
  const recogniserId = decodableIdOf(workspace);
  return (
    <>
      This part reads tokens or words, not frames of scores.{" "}
      <button type="button" class="link" onClick={() => showMachine(recogniserId)}>
        Decode with {nameOf(workspace, recogniserId)}
      </button>
    </>
  );
}
