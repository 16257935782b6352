import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { toFragment } from "../storage/link";
import { saveCurrentWork } from "../storage/saving";
import { Check } from "../widgets/Choice";
import { PANELS, type PanelId } from "../workspace/panel-ids";
import { snapshot } from "../workspace/store";

function Copyable({ label, text }: { label: string; text: string }) {
  const outcome = useSignal({ text: "", word: "" });
  const copy = async () => {
    const word = await (navigator.clipboard?.writeText(text) ?? Promise.reject()).then(
      () => "Copied",
      () => "Select it and copy it yourself",
    );
    outcome.value = { text, word };
  };
  return (
    <div class="row">
      <input
        type="text"
        readOnly
        aria-label={label}
        value={text}
        onFocus={(event) => event.currentTarget.select()}
      />
      <button
        type="button"
        class="primary"
        aria-label={`Copy the ${label.toLowerCase()}`}
        onClick={copy}
      >
        Copy
      </button>
      <span role="status">{outcome.value.text === text && outcome.value.word}</span>
    </div>
  );
}

function Embedding({ page, fragment }: { page: string; fragment: string }) {
  const present = new Set(
    [...document.querySelectorAll<HTMLElement>("[data-panel]")].map(
      (element) => element.dataset.panel as PanelId,
    ),
  );
  const offered = [...present, "tabs" as const];
  const left = useSignal<PanelId[]>(["model", "input", "tabs"]);
  const chosen = offered.filter((id) => !left.value.includes(id));
  const toggle = (id: PanelId) => (isOn: boolean) => {
    left.value = isOn ? left.value.filter((other) => other !== id) : [...left.value, id];
  };
  return (
    <>
      <h3>Embed it in a page, with only these parts</h3>
      <div class="embed-parts">
        {offered.map((id) => (
          <Check key={id} checked={chosen.includes(id)} onChange={toggle(id)}>
            {PANELS[id]}
          </Check>
        ))}
      </div>
      <Copyable
        label="Embed code"
        text={`<iframe title="Tropiscope" width="100%" height="720" src="${page}?embed=${chosen.join()}${fragment}"></iframe>`}
      />
    </>
  );
}

export function ShareDialog() {
  const fragment = useSignal<string | null | undefined>(undefined);
  useEffect(() => {
    toFragment(snapshot()).then((made) => {
      fragment.value = made;
    });
  }, []);
  if (fragment.value === undefined) return <p>Making the link…</p>;
  const page = location.origin + location.pathname;
  return (
    <>
      {fragment.value === null ? (
        <p>
          This work is too large for a link. Send the workspace file instead: it opens like any
          other file.
        </p>
      ) : (
        <>
          <p>
            The link holds the model, the input, every setting and this very frame. Nothing is
            uploaded.
          </p>
          <Copyable label="Link" text={page + fragment.value} />
          <Embedding page={page} fragment={fragment.value} />
        </>
      )}
      <p>
        <button type="button" onClick={() => saveCurrentWork()}>
          Save a workspace file
        </button>
      </p>
    </>
  );
}
