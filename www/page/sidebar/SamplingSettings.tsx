import { problems, results } from "../engine/results";
import { Check } from "../widgets/Choice";
import { NumberField } from "../widgets/NumberField";
import { spelled } from "../widgets/words";
import { commit, edit, workspace } from "../workspace/store";

const TRUTH_SHOWN = 40;

const FIELDS = [
  {
    name: "seed",
    label: "Seed",
    range: "a whole number from 0 to 10⁹",
    accepts: (n: number) => Number.isInteger(n) && n >= 0 && n <= 1e9,
  },
  {
    name: "length",
    label: "Frames",
    range: "a whole number from 1 to 1,000,000",
    accepts: (n: number) => Number.isInteger(n) && n >= 1 && n <= 1e6,
  },
  {
    name: "noise",
    label: "Noise",
    range: "a number from 0 to 100",
    accepts: (n: number) => n >= 0 && n <= 100,
  },
] as const;

export function SamplingSettings() {
  const { sampling } = workspace;
  const truth = results.truth ?? [];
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
        <Check
          checked={sampling.burst}
          onChange={(burst) => commit({ sampling: { ...sampling, burst } })}
        >
          A burst of noise
        </Check>
        <button
          type="button"
          onClick={() => commit({ sampling: { ...sampling, seed: sampling.seed + 1 } })}
        >
          Next seed
        </button>
      </div>
      <p class="hint truth">
        Simulated from a path that wrote: {spelled(truth.slice(0, TRUTH_SHOWN)) || "nothing"}
        {truth.length > TRUTH_SHOWN && " …"}
      </p>
      {problems.value
        .filter(({ stage }) => stage === "input")
        .map(({ message }) => (
          <p key={message} class="message error" role="alert">
            {message}
          </p>
        ))}
    </>
  );
}
