// The sidebar's menu for a file that has a CTC vocabulary for each of several languages.

import { results } from "../engine/results";
import { Select } from "../widgets/Choice";
import { changeModel } from "../workspace/chain";
import { commit, model, workspace } from "../workspace/store";

/** Shows the menu, unless the file has a single vocabulary. */
export function LanguagePicker() {
  const { languages = [] } = results;
  if (languages.length === 0) return null;
  return (
    <Select
      label="Language"
      value={model.value.language ?? ""}
      options={{
        "": "the one that fits the scores",
        ...Object.fromEntries(languages.map((name) => [name, name])),
      }}
      onChange={(language) => commit(changeModel(workspace, { language: language || null }))}
    />
  );
}
