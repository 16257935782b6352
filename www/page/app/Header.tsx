import { OpenButton } from "../files/OpenButton";
import { currentPiece, savingState } from "../storage/saving";
import { DialogButton } from "../widgets/Dialog";
import { isPresenting, togglePresenting } from "../widgets/display";
import { IconButton } from "../widgets/IconButton";
import { useKeys } from "../widgets/keys";
import { later } from "../widgets/later";
import { redo, redoable, undo, undoable } from "../workspace/store";
import { ExamplePicker } from "./ExamplePicker";
import icon from "./icon.svg";

const New = later(async () => (await import("../dialogs/NewDialog")).NewDialog);
const MyWork = later(async () => (await import("../dialogs/MyWorkDialog")).MyWorkDialog);
const Share = later(async () => (await import("../dialogs/ShareDialog")).ShareDialog);
const Export = later(async () => (await import("../dialogs/ExportDialog")).ExportDialog);

const Lessons = later(async () => (await import("../lessons/LessonList")).LessonList);
const Help = later(async () => (await import("../dialogs/HelpDialog")).HelpDialog);

const SAVING_WORDS = { saved: "Saved", saving: "Saving…", failing: "Not saved" };

/** It keeps its room while empty, so that nothing moves at the first edit. */
function SavingState() {
  const state = savingState.value;
  return (
    <span class={`hint saving-state ${state}`} data-testid="saving">
      {currentPiece().isKept.value && SAVING_WORDS[state]}
    </span>
  );
}

export function Header() {
  useKeys({ "Mod-z": undo, "Mod-Z": redo, "Mod-y": redo, p: togglePresenting });
  return (
    <header>
      <div class="brand">
        <img src={icon} alt="" width="30" height="30" />
        <h1>Tropiscope</h1>
        <SavingState />
        <p class="purpose">See how a decoder finds, or loses, the best path</p>
      </div>
      <ExamplePicker />
      <span class="button-row">
        <DialogButton name="New" content={New} />
        <OpenButton destination="new work">Open files…</OpenButton>
        <DialogButton name="My work" content={MyWork} />
      </span>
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
