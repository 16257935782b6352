import type { Pin } from "../../../messages/workspace";
import { isStale, problems, results } from "../../engine/results";
import { decodeObstacle } from "../../graph/decode-obstacle";
import { Segments } from "../../widgets/Choice";
import { grouped } from "../../widgets/words";
import { pinOf, settingsOf } from "../../workspace/pruning";
import { commit, navigate, workspace } from "../../workspace/store";
import { CompareLab } from "./CompareLab";
import { FramesLab } from "./FramesLab";
import { LandscapeLab } from "./LandscapeLab";
import { SetLab } from "./set/SetLab";

const LABS = { frames: FramesLab, landscape: LandscapeLab, compare: CompareLab, set: SetLab };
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
  const wideKappa = lab !== "set" && !isStale("diagnosis") && results.diagnosis?.referenceKappa;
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
            set: "A test set",
          }}
          onChange={(lab) => navigate({ lab })}
        />
        <button
          type="button"
          hidden={lab === "set"}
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
      {wideKappa && (
        <p class="toolbar message warning">
          No pruning at all would take too long here. The reference is a wide beam, which keeps the{" "}
          {grouped(wideKappa)} cheapest states of each frame, so “safe” means safe for its path.
        </p>
      )}
      {(lab !== "set" && decodeObstacle()) || <Lab />}
    </div>
  );
}
