import type { Pin } from "../../../messages/workspace";
import { problems } from "../../engine/results";
import { decodeObstacle } from "../../graph/decode-obstacle";
import { Segments } from "../../widgets/Choice";
import { pinOf, settingsOf } from "../../workspace/pruning";
import { commit, navigate, workspace } from "../../workspace/store";
import { CompareLab } from "./CompareLab";
import { FramesLab } from "./FramesLab";
import { LandscapeLab } from "./LandscapeLab";

const LABS = { frames: FramesLab, landscape: LandscapeLab, compare: CompareLab };
const MOST_PINS = 12;

function isSamePin(a: Pin, b: Pin): boolean {
  const spelled = ({ theta, kappa, schedule, controller, push }: Pin) =>
    JSON.stringify([
      theta,
      kappa,
      schedule,
      push,
      controller && [controller.kind, settingsOf(controller)],
    ]);
  return spelled(a) === spelled(b);
}

export function TuneView() {
  const { lab, pins } = workspace;
  const Lab = LABS[lab];
  const refusal = problems.value.find(({ stage, cycle }) => stage === "tune" && !cycle);
  const current = pinOf(workspace);
  const isPinned = pins.some((pin) => isSamePin(pin, current));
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
      {decodeObstacle() ?? <Lab />}
    </div>
  );
}
