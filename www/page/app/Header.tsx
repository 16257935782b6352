import { useRef } from "preact/hooks";
import { EXAMPLES, loadExample } from "../examples";
import { openFiles, opening } from "../files/open";
import { endLesson } from "../lessons/session";
import { DialogButton } from "../widgets/Dialog";
import { isPresenting, togglePresenting } from "../widgets/display";
import { IconButton } from "../widgets/IconButton";
import { useKeys } from "../widgets/keys";
import { later } from "../widgets/later";
import { reportFailure } from "../widgets/notices";
import { redo, redoable, replace, undo, undoable, workspace } from "../workspace/store";
import icon from "./icon.svg";

const Share = later(async () => (await import("../dialogs/ShareDialog")).ShareDialog);
const Export = later(async () => (await import("../dialogs/ExportDialog")).ExportDialog);

const Lessons = later(async () => (await import("../lessons/LessonList")).LessonList);
const Help = later(async () => (await import("../dialogs/HelpDialog")).HelpDialog);

function ExamplePicker() {
  const choose = (id: string) => {
    opening.value = null;
    endLesson();
    loadExample(id).then(replace, (error) =>
      reportFailure("The example could not be loaded.", error),
    );
  };
  const groups = [...new Set(EXAMPLES.map((example) => example.group))];
  return (
    <label class="example-picker">
      <span>Example</span>
      <select
        value={workspace.example ?? ""}
        onChange={(event) => choose(event.currentTarget.value)}
      >
        <option value="" disabled>
          Your own work
        </option>
        {groups.map((group) => (
          <optgroup key={group} label={group}>
            {EXAMPLES.filter((example) => example.group === group).map(({ id, title }) => (
              <option key={id} value={id}>
                {title}
              </option>
            ))}
          </optgroup>
        ))}
      </select>
    </label>
  );
}

function OpenButton() {
  const picker = useRef<HTMLInputElement>(null);
  return (
    <>
      <button type="button" onClick={() => picker.current?.click()}>
        Open files…
      </button>
      <input
        ref={picker}
        type="file"
        multiple
        hidden
        onChange={({ currentTarget }) => {
          openFiles([...(currentTarget.files ?? [])]);
          // So that choosing the same file again is a change.
          currentTarget.value = "";
        }}
      />
    </>
  );
}

export function Header() {
  useKeys({ "Mod-z": undo, "Mod-Z": redo, "Mod-y": redo, p: togglePresenting });
  return (
    <header>
      <h1>
        <img src={icon} alt="" width="26" height="26" /> Tropiscope
      </h1>
      <ExamplePicker />
      <OpenButton />
      <span class="button-row">
        <IconButton
          icon="undo"
          label="Undo"
          disabled={undoable.value.length === 0}
          onClick={undo}
        />
        <IconButton
          icon="redo"
          label="Redo"
          disabled={redoable.value.length === 0}
          onClick={redo}
        />
      </span>
      <span class="button-row header-end">
        <DialogButton name="Lessons" content={Lessons} primary />
        <DialogButton name="Share" content={Share} />
        <DialogButton name="Export" content={Export} />
        <button type="button" aria-pressed={isPresenting} onClick={togglePresenting}>
          Present
        </button>
        <DialogButton name="Help" content={Help} shortcut="?" />
      </span>
    </header>
  );
}
