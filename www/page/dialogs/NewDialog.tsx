import { endLesson } from "../lessons/session";
import { visit } from "../storage/my-work";
import { closeDialogAround } from "../widgets/Dialog";
import { BLANK, typed } from "../workspace/blank";
import type { Settings } from "../workspace/schema";
import { withSettings } from "../workspace/settings";
import { TEMPLATES } from "../workspace/templates";

const STARTS: [template: keyof typeof TEMPLATES, settings: Settings][] = [
  ["transducer", {}],
  ["hmm", { symbols: typed("x x y y y") }],
];

function starting(settings: Settings) {
  return (event: Event) => {
    closeDialogAround(event);
    endLesson();
    visit(withSettings(BLANK, { ...settings, theta: 5 }));
  };
}

export function NewDialog() {
  return (
    <>
      <p>Start from nothing. Whatever you have changed so far stays in My work.</p>
      <div class="templates">
        {STARTS.map(([template, settings]) => {
          const { title, text } = TEMPLATES[template];
          const start = starting({ ...settings, model: typed(text) });
          return (
            <button key={template} type="button" aria-label={title} onClick={start}>
              <b>{title}</b>
              <code>{text}</code>
            </button>
          );
        })}
      </div>
      <button type="button" class="start-drawing" onClick={starting({ drawing: true })}>
        Draw a machine on blank paper
      </button>
    </>
  );
}
