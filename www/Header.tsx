import { useRef } from "preact/hooks";
import { EXAMPLES, loadExample } from "./examples";
import { openFiles, opening } from "./files/open";
import icon from "./icon.svg";
import { endLesson } from "./lessons/session";
import { reportFailure } from "./state/notices";
import { redo, redoable, replace, undo, undoable, workspace } from "./state/store";
import { DialogButton } from "./ui/Dialog";
import { isPresenting, togglePresenting } from "./ui/display";
import { IconButton } from "./ui/IconButton";
import { useKeys } from "./ui/keys";
import { later } from "./ui/later";

const Share = later(async () => (await import("./share/ShareDialog")).ShareDialog);
const Export = later(async () => (await import("./export/ExportDialog")).ExportDialog);

const Lessons = later(async () => (await import("./lessons/LessonList")).LessonList);
const Help = later(async () => (await import("./help/HelpDialog")).HelpDialog);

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
