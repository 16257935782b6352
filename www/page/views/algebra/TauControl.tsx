// The slider and the number field for the temperature τ of the soft minimum and of the amoeba.

import { NumberField } from "../../widgets/NumberField";
import { MAX_TAU } from "../../workspace/schema";
import { workspace } from "../../workspace/store";

/** The largest τ on the slider. The number field accepts larger values. */
const MAX_SLIDER_TAU = 2;

export function TauControl({ onChange }: { onChange(tau: number): void }) {
  const { tau } = workspace;
  return (
    <>
      <b>τ</b>
      <input
        type="range"
        aria-label="τ slider"
        min={0}
        max={MAX_SLIDER_TAU}
        step={0.05}
        value={tau}
        onInput={(event) => onChange(event.currentTarget.valueAsNumber)}
      />
      <NumberField
        label="τ"
        value={tau}
        range={`from 0 to ${MAX_TAU}`}
        accepts={(tau) => tau >= 0 && tau <= MAX_TAU}
        onChange={onChange}
      />
    </>
  );
}
