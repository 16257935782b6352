import { useComputed } from "@preact/signals";
import { EXAMPLES, loadExample } from "../examples";
import { endLesson } from "../lessons/session";
import { visit } from "../storage/my-work";
import { currentPiece } from "../storage/saving";
import { reportFailure } from "../widgets/notices";
import { askToSwitch, workspace } from "../workspace/store";

const GROUPS = [...new Set(EXAMPLES.map((example) => example.group))];

async function choose(id: string): Promise<void> {
  const isWanted = askToSwitch();
  try {
    const example = await loadExample(id);
    if (!isWanted()) return;
    endLesson();
    visit(example);
  } catch (error) {
    reportFailure("The example could not be loaded.", error);
  }
}

/** The user's own work has an option to itself, so that the example it came from can be chosen anew. */
export function ExamplePicker() {
  const own = useComputed(() => {
    const piece = currentPiece();
    const isUnchangedExample = workspace.example !== null && !piece.isKept.value;
    return isUnchangedExample ? undefined : piece.nameFor(workspace);
  }).value;
  const isOnShow = (id: string) => own === undefined && id === workspace.example;
  return (
    <span class="example-picker">
      <label for="example">Example</label>
      <select id="example" onChange={(event) => choose(event.currentTarget.value)}>
        {own !== undefined && (
          <optgroup label="Your own work">
            <option value={workspace.example ?? ""} selected>
              {own}
            </option>
          </optgroup>
        )}
        {GROUPS.map((group) => (
          <optgroup key={group} label={group}>
            {EXAMPLES.filter((example) => example.group === group).map(({ id, title }) => (
              <option key={id} value={id} selected={isOnShow(id)}>
                {title}
              </option>
            ))}
          </optgroup>
        ))}
      </select>
    </span>
  );
}
