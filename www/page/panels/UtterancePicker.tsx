// A menu for choosing the utterance to decode. It appears only if the input has more than one.
import { results } from "../engine/results";
import { Select } from "../widgets/Choice";
import { commit, workspace } from "../workspace/store";

export function UtterancePicker({ label }: { label: string }) {
  const keys = results.utterances ?? [];
  if (keys.length < 2) return null;
  return (
    <Select
      label={label}
      value={workspace.utterance ?? keys[0] ?? ""}
      options={Object.fromEntries(keys.map((key) => [key, key]))}
      onChange={(utterance) => commit({ utterance })}
    />
  );
}
