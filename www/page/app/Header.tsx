// The page's header. Each dialog's code is fetched when the dialog is first opened.

import { OpenButton } from "../files/OpenButton";
import { currentOpenDocument, savingState } from "../storage/saving";
import { DialogButton } from "../widgets/Dialog";
import { isPresenting, togglePresenting } from "../widgets/display";
import { IconButton } from "../widgets/IconButton";
import { useKeys } from "../widgets/keys";
import { lazyComponent } from "../widgets/lazy";
import { redo, redoStack, undo, undoStack } from "../workspace/store";
import { ExamplePicker } from "./ExamplePicker";
import icon from "./icon.svg";

const New = lazyComponent(async () => (await import("../dialogs/NewDialog")).NewDialog);
const MyWork = lazyComponent(async () => (await import("../dialogs/MyWorkDialog")).MyWorkDialog);
const Share = lazyComponent(async () => (await import("../dialogs/ShareDialog")).ShareDialog);
const Export = lazyComponent(async () => (await import("../dialogs/ExportDialog")).ExportDialog);

const Lessons = lazyComponent(async () => (await import("../lessons/LessonList")).LessonList);
const Help = lazyComponent(async () => (await import("../dialogs/HelpDialog")).HelpDialog);

const SAVING_TEXTS = { saved: "Saved", saving: "Saving…", failing: "Not saved" };

/**
 * Shows whether the work is saved. It takes up its space even while it is empty, so that the header
 * does not shift at the first edit.
 */
function SavingIndicator() {
  const state = savingState.value;
  return (
    <span class={`hint saving-state ${state}`} data-testid="saving">
      {currentOpenDocument().isInMyWork.value && SAVING_TEXTS[state]}
    </span>
  );
}

/** Shows the title, the example menu and the main buttons, and binds their keyboard shortcuts. */
export function Header() {
  // “Mod” is Ctrl, or ⌘ on a Mac. A capital letter means that Shift is held too.
  useKeys({ "Mod-z": undo, "Mod-Z": redo, "Mod-y": redo, p: togglePresenting });
  return (
    <header>
      <div class="brand">
        <img src={icon} alt="" width="30" height="30" />
        <h1>Tropiscope</h1>
        <SavingIndicator />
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
          disabled={undoStack.value.length === 0}
          onClick={undo}
        />
        <IconButton
          icon="redo"
          label="Redo"
          disabled={redoStack.value.length === 0}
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
