// The settings that say what counts as an error against a transcript. They apply to the sweep over
// the test set, and to the utterance that is on show.

import { useSignal } from "@preact/signals";
import type { Scoring } from "../../../../../js/wasm/tropiscope.js";
import { Checkbox, Select } from "../../../widgets/Choice";
import { commit, workspace } from "../../../workspace/store";

const UNITS = { auto: "as the script suggests", word: "words", character: "characters" };

/** Shows the settings, folded away. Noise words are committed on Enter or on leaving the field. */
export function ScoringSettings() {
  const { scoring } = workspace;
  const change = (patch: Partial<Scoring>) => commit({ scoring: { ...scoring, ...patch } });
  const draft = useSignal<string | null>(null);
  const commitDraft = () => {
    if (draft.value !== null) change({ noiseWords: draft.value.match(/[^\s,]+/g) ?? [] });
    draft.value = null;
  };
  const changes = [
    scoring.unit !== "auto" && `counted in ${UNITS[scoring.unit]}`,
    scoring.dropPunctuation && "without punctuation",
    scoring.noiseWords.length > 0 && "without noise words",
  ].filter(Boolean);
  return (
    <details class="scoring hint">
      <summary>What counts as an error{changes.length > 0 && `: ${changes.join(", ")}`}</summary>
      <div class="toolbar">
        <Select
          label="Unit"
          value={scoring.unit}
          options={UNITS}
          onChange={(unit) => change({ unit })}
        />
        <Checkbox
          checked={scoring.dropPunctuation}
          onChange={(dropPunctuation) => change({ dropPunctuation })}
        >
          Drop punctuation
        </Checkbox>
        <label class="row tried">
          Noise words
          <input
            type="text"
            placeholder="such as <UNK> <NOISE>"
            value={draft.value ?? scoring.noiseWords.join(" ")}
            onInput={(event) => {
              draft.value = event.currentTarget.value;
            }}
            onChange={commitDraft}
          />
        </label>
      </div>
    </details>
  );
}
