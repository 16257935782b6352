// The Help dialog.

import { endLesson } from "../lessons/session";
import { goToStop, TOUR } from "../lessons/tour";
import { DataTable } from "../widgets/DataTable";
import { closeEnclosingDialog } from "../widgets/Dialog";
import { GLOSSARY } from "../widgets/glossary";

const SHORTCUTS = [
  ["Space", "Play or pause"],
  ["← →", "Previous or next frame or step"],
  ["Home, End", "First or last"],
  ["1 to 6", "Switch view"],
  ["Ctrl+Z, Ctrl+Shift+Z", "Undo, redo (⌘ on a Mac)"],
  ["P", "Presentation mode"],
  ["?", "This help"],
  ["Arrows, in a graph", "Go through states and arcs; with Shift, pan"],
  ["Arrows, in a matrix or figure", "Go through entries; turn the box; move η, θ or a handle"],
  ["Arrows, on a polynomial's figure", "← → select a part; ↑ ↓ change its coefficient"],
  ["Enter, on a weight", "Change it"],
  ["Escape", "Leave an enlarged panel"],
  ["N, A, S, F, Delete", "While drawing: new state, arc, start, final, delete"],
];

/** Shows a link that starts the tour, the keyboard shortcuts, the glossary and the credits. */
export function HelpDialog() {
  return (
    <>
      <p>
        {TOUR[0].text}{" "}
        <button
          type="button"
          class="link"
          onClick={(event) => {
            closeEnclosingDialog(event);
            endLesson();
            goToStop(1);
          }}
        >
          Show me round
        </button>
      </p>
      <h3>Keyboard</h3>
      <DataTable caption="Shortcuts" columns={["Keys", "Action"]} rows={SHORTCUTS} />
      <h3>Terms</h3>
      <DataTable
        caption="Terms"
        columns={["Term", "Meaning"]}
        rows={Object.values(GLOSSARY).map((entry) => [...entry])}
      />
      <p class="hint">
        After Theodosis and Maragos,{" "}
        <cite>Tropical Modeling of Weighted Transducer Algorithms on Graphs</cite>. Your files never
        leave this page.{" "}
        <a href="./licences.txt" target="_blank" rel="noopener">
          Licences and credits
        </a>
      </p>
    </>
  );
}
