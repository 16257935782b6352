// The notice for a machine that cannot be decoded because it is an inner part of a recogniser. Such
// a part, like the lexicon L or the grammar G, reads tokens or words and not acoustic scores.
import { wholeOf } from "../workspace/ancestry";
import { nameOf } from "../workspace/chain";
import { ancestry, showInChain, workspace } from "../workspace/store";

/**
 * Returns whether the input is scores and the displayed machine is a part that cannot read them.
 */
export function isShowingInnerPart(): boolean {
  return ancestry.value.isInnerPart && workspace.inputMode === "scores";
}

/** Shows the notice, with a link to the complete recogniser. */
export function InnerPartNotice() {
  const recogniserId = wholeOf(workspace);
  return (
    <>
      This part reads tokens or words, not frames of scores.{" "}
      <button type="button" class="link" onClick={() => showInChain(recogniserId)}>
        Decode with {nameOf(workspace, recogniserId)}
      </button>
    </>
  );
}
