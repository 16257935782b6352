// The sidebar's settings for a simulated input, which the engine makes by sampling a random path
// through the machine and adding noise.

import { problems, results } from "../engine/results";
import { Checkbox } from "../widgets/Choice";
import { ErrorMessage } from "../widgets/ErrorMessage";
import { joinSymbols } from "../widgets/format";
import { NumberField } from "../widgets/NumberField";
import { commit, edit, workspace } from "../workspace/store";

/** The most symbols of the sampled path's output that are displayed. */
const MAX_SYMBOLS_SHOWN = 40;

/** The numeric settings. `range` describes the valid values for the field's error message. */
const FIELDS = [
  {
    name: "seed",
    label: "Seed",
    range: "a whole number from 0 to 10⁹",
    accepts: (value: number) => Number.isInteger(value) && value >= 0 && value <= 1e9,
  },
  {
    name: "length",
    label: "Frames",
    range: "a whole number from 1 to 1,000,000",
    accepts: (value: number) => Number.isInteger(value) && value >= 1 && value <= 1e6,
  },
  {
    name: "noise",
    label: "Noise",
    range: "a number from 0 to 100",
    accepts: (value: number) => value >= 0 && value <= 100,
  },
] as const;

/** Shows the settings, the output of the sampled path, and any error in sampling. */
export function SamplingSettings() {
  const { sampling } = workspace;
  const sampledOutput = results.sampledOutput ?? [];
  return (
    <>
      <div class="row spread">
        {FIELDS.map(({ name, ...field }) => (
          <span key={name} class="stacked hint">
            {field.label}
            <NumberField
              {...field}
              value={sampling[name]}
              onChange={(value) => edit({ sampling: { ...sampling, [name]: value } })}
            />
          </span>
        ))}
      </div>
      <div class="row spread">
        <Checkbox
          checked={sampling.burst}
          onChange={(burst) => commit({ sampling: { ...sampling, burst } })}
        >
          A burst of noise
        </Checkbox>
        <button
          type="button"
          onClick={() => commit({ sampling: { ...sampling, seed: sampling.seed + 1 } })}
        >
          Next seed
        </button>
      </div>
      <p class="hint truth">
        Simulated from a path that wrote:{" "}
        {joinSymbols(sampledOutput.slice(0, MAX_SYMBOLS_SHOWN)) || "nothing"}
        {sampledOutput.length > MAX_SYMBOLS_SHOWN && " …"}
      </p>
      {problems.value
        .filter(({ stage }) => stage === "input")
        .map(({ message }) => (
          <ErrorMessage key={message}>{message}</ErrorMessage>
        ))}
    </>
  );
}
