import { wholeOf } from "../workspace/ancestry";
import { nameOf } from "../workspace/chain";
import { ancestry, showInChain, workspace } from "../workspace/store";

/** Whether scores are the input, and the machine on show is a part that cannot read them. */
export function isShowingInnerPart(): boolean {
  return ancestry.value.isInnerPart && workspace.inputMode === "scores";
}

export function InnerPartNotice() {
  const endId = wholeOf(workspace);
  return (
    <>
      This part reads tokens or words, not frames of scores.{" "}
      <button type="button" class="link" onClick={() => showInChain(endId)}>
        Decode with {nameOf(workspace, endId)}
      </button>
    </>
  );
}
