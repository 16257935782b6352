// The settings of a controller, which is a rule that chooses the beam θ anew in each frame.

import type { ControllerOptions } from "../../../../js/wasm/tropiscope.js";
import { NumberField } from "../../widgets/NumberField";
import { CONTROLLER_TEXTS, controllerSettingsOf, SETTING_NAMES } from "../../workspace/pruning";

interface Props {
  controller: ControllerOptions;
  onChange(controller: ControllerOptions): void;
}

/**
 * Shows a number field for each setting, and a sentence on what the controller does. The fields
 * accept almost any number, because the engine validates the settings together and reports the
 * valid range.
 */
export function ControllerSettings({ controller, onChange }: Props) {
  const { idea: description, name } = CONTROLLER_TEXTS[controller.kind];
  return (
    <div class="row controller-settings" title={`${name} ${description}.`}>
      {controllerSettingsOf(controller).map(([setting, value]) => (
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
      <span class="hint">It {description}.</span>
    </div>
  );
}
