// The "Tune θ" tab, which helps to choose the beam. It has five sub-views, called labs. A pin is a
// saved set of pruning settings, which the Compare lab decodes side by side with the others. Pruned
// decodes are judged against a reference decode, which is unpruned if that is affordable.

import type { PinnedConfiguration } from "../../../messages/workspace";
import { isStale, problems, results } from "../../engine/results";
import { decodeFallback } from "../../graph/decode-fallback";
import { withGeometry } from "../../panels/with-geometry";
import { SegmentedControl } from "../../widgets/Choice";
import { formatCount } from "../../widgets/format";
import { lazyComponent } from "../../widgets/lazy";
import { configurationOf, controllerSettingsOf } from "../../workspace/pruning";
import { commit, navigate, workspace } from "../../workspace/store";
import { CompareLab } from "./CompareLab";
import { FramesLab } from "./FramesLab";
import { LandscapeLab } from "./LandscapeLab";
import { TestSetLab } from "./test-set/TestSetLab";

const WeightsLab = lazyComponent(
  async () => (await withGeometry(import("./weights/WeightsLab"))).WeightsLab,
);

const LABS = {
  frames: FramesLab,
  landscape: LandscapeLab,
  compare: CompareLab,
  set: TestSetLab,
  weights: WeightsLab,
  "set-weights": WeightsLab,
};
const MAX_PINS = 12;

/** Returns a string that is equal for two pins exactly if they have the same settings. */
function pinKey({ theta, kappa, schedule, controller, push }: PinnedConfiguration): string {
  const controllerKey = controller && [controller.kind, controllerSettingsOf(controller)];
  return JSON.stringify([theta, kappa, schedule, push, controllerKey]);
}

/** Shows the lab picker, any problem with the reference decode, and the selected lab. */
export function TuneView() {
  const { lab, pins } = workspace;
  const Lab = LABS[lab];
  // The labs of a test set run their own decodes, so the state of the current decode does not affect them.
  const isTestSetLab = lab === "set" || lab === "set-weights";
  const isAboutBeams = !isTestSetLab && lab !== "weights";
  // A negative cycle is left to `decodeFallback`, which replaces the lab if there is no decode.
  const error = problems.value.find(({ stage, cycle }) => stage === "tune" && !cycle);
  // If an unpruned reference decode would be too slow, the engine uses one with this max-active.
  const wideKappa = isAboutBeams && !isStale("diagnosis") && results.diagnosis?.referenceKappa;
  const currentPin = configurationOf(workspace);
  const isPinned = pins.some((pin) => pinKey(pin) === pinKey(currentPin));
  return (
    <div class="stack">
      <div class="toolbar spread">
        <SegmentedControl
          label="Lab"
          value={lab === "set-weights" ? "weights" : lab}
          options={{
            frames: "Frame by frame",
            landscape: "Every beam at once",
            compare: pins.length ? `Compare (${pins.length})` : "Compare",
            set: "A test set",
            weights: "Scale and penalty",
          }}
          onChange={(lab) => navigate({ lab })}
        />
        <button
          type="button"
          hidden={!isAboutBeams}
          disabled={isPinned || pins.length >= MAX_PINS}
          onClick={() => commit({ pins: [...pins, currentPin] })}
        >
          {isPinned ? "Pinned" : "Pin this run"}
        </button>
      </div>
      {error && (
        <p class="toolbar message error" role="alert">
          The lab compares with an unpruned decode, and could not. {error.message}
        </p>
      )}
      {wideKappa && (
        <p class="toolbar message warning">
          No pruning at all would take too long here. The reference is a wide beam, which keeps the{" "}
          {formatCount(wideKappa)} cheapest states of each frame, so “safe” means safe for its path.
          {workspace.machines.some(({ kind }) => kind === "ngrams") &&
            " Its θ was widened until the result had settled."}
        </p>
      )}
      {(!isTestSetLab && decodeFallback()) || <Lab />}
    </div>
  );
}
