// The Share dialog. A link holds the whole workspace in its URL fragment, so nothing is uploaded.

import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { toFragment } from "../storage/link";
import { downloadCurrentWorkspace } from "../storage/saving";
import { Checkbox } from "../widgets/Choice";
import { PANELS, type PanelId } from "../workspace/panel-ids";
import { snapshot } from "../workspace/store";

/** Shows read-only text with a Copy button, and whether copying succeeded. */
function CopyField({ label, text }: { label: string; text: string }) {
  // The status is stored with the text that was copied, so that it disappears if the text changes.
  const lastCopy = useSignal({ text: "", status: "" });
  const copy = async () => {
    const status = await (navigator.clipboard?.writeText(text) ?? Promise.reject()).then(
      () => "Copied",
      () => "Select it and copy it yourself",
    );
    lastCopy.value = { text, status };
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
      <span role="status">{lastCopy.value.text === text && lastCopy.value.status}</span>
    </div>
  );
}

/**
 * Shows a checkbox for each panel on the page, and the iframe code that embeds the checked ones.
 * `pageUrl` has no query or fragment, and `fragment` encodes the workspace.
 */
function EmbedCode({ pageUrl, fragment }: { pageUrl: string; fragment: string }) {
  const panelsOnPage = new Set(
    [...document.querySelectorAll<HTMLElement>("[data-panel]")].map(
      (element) => element.dataset.panel as PanelId,
    ),
  );
  // The bar of tabs is not drawn as a panel, but it has a `PanelId` so that an embed can list it.
  const availableIds = [...panelsOnPage, "tabs" as const];
  const excludedIds = useSignal<PanelId[]>(["model", "input", "tabs"]);
  const includedIds = availableIds.filter((id) => !excludedIds.value.includes(id));
  const toggle = (id: PanelId) => (isOn: boolean) => {
    excludedIds.value = isOn
      ? excludedIds.value.filter((other) => other !== id)
      : [...excludedIds.value, id];
  };
  return (
    <>
      <h3>Embed it in a page, with only these parts</h3>
      <div class="embed-parts">
        {availableIds.map((id) => (
          <Checkbox key={id} checked={includedIds.includes(id)} onChange={toggle(id)}>
            {PANELS[id]}
          </Checkbox>
        ))}
      </div>
      <CopyField
        label="Embed code"
        text={`<iframe title="Tropiscope" width="100%" height="720" src="${pageUrl}?embed=${includedIds.join()}${fragment}"></iframe>`}
      />
    </>
  );
}

/** Shows the link and the embed code, and a button that saves the workspace as a file. */
export function ShareDialog() {
  // The fragment is undefined while it is being encoded, and null if the work is too large.
  const fragment = useSignal<string | null | undefined>(undefined);
  useEffect(() => {
    toFragment(snapshot()).then((encoded) => {
      fragment.value = encoded;
    });
  }, []);
  if (fragment.value === undefined) return <p>Making the link…</p>;
  const pageUrl = location.origin + location.pathname;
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
          <CopyField label="Link" text={pageUrl + fragment.value} />
          <EmbedCode pageUrl={pageUrl} fragment={fragment.value} />
        </>
      )}
      <p>
        <button type="button" onClick={() => downloadCurrentWorkspace()}>
          Save a workspace file
        </button>
      </p>
    </>
  );
}
