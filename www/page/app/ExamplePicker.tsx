// The header's menu of built-in examples.

import { useComputed } from "@preact/signals";
import { EXAMPLES, loadExample } from "../examples";
import { endLesson } from "../lessons/session";
import { showWithoutSaving } from "../storage/my-work";
import { currentOpenDocument } from "../storage/saving";
import { reportFailure } from "../widgets/notices";
import { beginDocumentSwitch, workspace } from "../workspace/store";

const GROUPS = [...new Set(EXAMPLES.map((example) => example.group))];

/** Loads and shows an example, unless the user switches to other work while it loads. */
async function openExample(id: string): Promise<void> {
  const isStillWanted = beginDocumentSwitch();
  try {
    const example = await loadExample(id);
    if (!isStillWanted()) return;
    endLesson();
    showWithoutSaving(example);
  } catch (error) {
    reportFailure("The example could not be loaded.", error);
  }
}

/**
 * Shows the menu. The user's own work gets a separate option, so that selecting the example that it
 * started from still counts as a change and reloads the example.
 */
export function ExamplePicker() {
  // This is undefined while the page shows an unchanged example.
  const ownWorkName = useComputed(() => {
    const savedDocument = currentOpenDocument();
    const isUnchangedExample = workspace.example !== null && !savedDocument.isInMyWork.value;
    return isUnchangedExample ? undefined : savedDocument.nameFor(workspace);
  }).value;
  const isSelected = (id: string) => ownWorkName === undefined && id === workspace.example;
  return (
    <span class="example-picker">
      <label for="example">Example</label>
      <select id="example" onChange={(event) => openExample(event.currentTarget.value)}>
        {ownWorkName !== undefined && (
          <optgroup label="Your own work">
            <option value={workspace.example ?? ""} selected>
              {ownWorkName}
            </option>
          </optgroup>
        )}
        {GROUPS.map((group) => (
          <optgroup key={group} label={group}>
            {EXAMPLES.filter((example) => example.group === group).map(({ id, title }) => (
              <option key={id} value={id} selected={isSelected(id)}>
                {title}
              </option>
            ))}
          </optgroup>
        ))}
      </select>
    </span>
  );
}
