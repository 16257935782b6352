import type { ControllerOptions } from "../../../../js/wasm/tropiscope.js";
import { NumberField } from "../../widgets/NumberField";
import { CONTROLLER_WORDS, SETTING_NAMES, settingsOf } from "../../workspace/pruning";

interface Props {
  controller: ControllerOptions;
  onChange(controller: ControllerOptions): void;
}

/** The engine checks the settings against each other, and its message gives the range. */
export function ControllerSettings({ controller, onChange }: Props) {
  const { idea, name } = CONTROLLER_WORDS[controller.kind];
  return (
    <div class="row controller-settings" title={`${name} ${idea}.`}>
      {settingsOf(controller).map(([setting, value]) => (
        <span key={setting} class="row hint">
          {SETTING_NAMES[setting]}
          <NumberField
            label={SETTING_NAMES[setting]}
            value={value}
            range="a number or ∞"
            accepts={(value) => value > Number.NEGATIVE_INFINITY}
            onChange={(value) => onChange({ ...controller, [setting]: value })}
          />
        </span>
      ))}
      <span class="hint">It {idea}.</span>
    </div>
  );
}
