// The New dialog, which starts a workspace from a template or from an empty drawing.

import { endLesson } from "../lessons/session";
import { showWithoutSaving } from "../storage/my-work";
import { closeEnclosingDialog } from "../widgets/Dialog";
import { DEFAULT_WORKSPACE, textSource } from "../workspace/defaults";
import type { Settings } from "../workspace/schema";
import { withSettings } from "../workspace/settings";
import { TEMPLATES } from "../workspace/templates";

/** The templates on offer, each with the other settings that it starts with. */
const STARTERS: [template: keyof typeof TEMPLATES, settings: Settings][] = [
  ["transducer", {}],
  ["hmm", { symbols: textSource("x x y y y") }],
];

/** The beam θ of a new workspace. The default workspace has no pruning. */
const INITIAL_THETA = 5;

/** Returns a click handler that closes the dialog and shows a new workspace with the settings. */
function startWith(settings: Settings) {
  return (event: Event) => {
    closeEnclosingDialog(event);
    endLesson();
    // The workspace is added to My work only at the user's first edit.
    showWithoutSaving(withSettings(DEFAULT_WORKSPACE, { ...settings, theta: INITIAL_THETA }));
  };
}

/** Shows a button for each template, and one that starts a drawing. */
export function NewDialog() {
  return (
    <>
      <p>Start from nothing. Whatever you have changed so far stays in My work.</p>
      <div class="templates">
        {STARTERS.map(([template, settings]) => {
          const { title, text } = TEMPLATES[template];
          const start = startWith({ ...settings, model: textSource(text) });
          return (
            <button key={template} type="button" aria-label={title} onClick={start}>
              <b>{title}</b>
              <code>{text}</code>
            </button>
          );
        })}
      </div>
      <button type="button" class="start-drawing" onClick={startWith({ drawing: true })}>
        Draw a machine on blank paper
      </button>
    </>
  );
}
