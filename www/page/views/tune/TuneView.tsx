import { problems } from "../../engine/client";
import { CyclePanel } from "../../graph/CyclePanel";
import { editableIfUntransformed } from "../../panels/WeightEditor";
import { Segments } from "../../widgets/Choice";
import { commit, navigate, workspace } from "../../workspace/store";
import { pruningOf } from "../../workspace/workspace";
import { CompareLab } from "./CompareLab";
import { FramesLab } from "./FramesLab";
import { LandscapeLab } from "./LandscapeLab";

const LABS = { frames: FramesLab, landscape: LandscapeLab, compare: CompareLab };
const MOST_PINS = 12;

export function TuneView() {
  const { lab, pins } = workspace;
  const Lab = LABS[lab];
  const cyclic = problems.value.find(({ cycle }) => cycle);
  const refusal = problems.value.find(({ stage, cycle }) => stage === "tune" && !cycle);
  const current = pruningOf(workspace);
  const isPinned = pins.some((pin) => JSON.stringify(pruningOf(pin)) === JSON.stringify(current));
  return (
    <div class="stack">
      <div class="toolbar spread">
        <Segments
          label="Lab"
          value={lab}
          options={{
            frames: "Frame by frame",
            landscape: "Every beam at once",
            compare: pins.length ? `Compare (${pins.length})` : "Compare",
          }}
          onChange={(lab) => navigate({ lab })}
        />
        <button
          type="button"
          disabled={isPinned || pins.length >= MOST_PINS}
          onClick={() => commit({ pins: [...pins, current] })}
        >
          {isPinned ? "Pinned" : "Pin this run"}
        </button>
      </div>
      {refusal && (
        <p class="toolbar message error" role="alert">
          The lab compares with an unpruned decode, and could not. {refusal.message}
        </p>
      )}
      {cyclic ? <CyclePanel problem={cyclic} editable={editableIfUntransformed()} /> : <Lab />}
    </div>
  );
}
