// The "My work" dialog, which lists the documents saved in this browser. A document is one saved
// workspace, and the page's text calls it a piece of work.

import { useSignal } from "@preact/signals";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { endLesson } from "../lessons/session";
import { type DocumentEntry, documentName } from "../storage/database";
import {
  deleteDocument,
  downloadDocument,
  duplicateDocument,
  listMyWork,
  openSavedDocument,
  renameDocument,
} from "../storage/my-work";
import { currentOpenDocument } from "../storage/saving";
import { ErrorMessage } from "../widgets/ErrorMessage";
import { messageOf } from "../widgets/notices";

const TIME_FORMAT = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

/** Shows a field for a document's new name. `onDone` gets the name, or nothing on a cancel. */
function RenameForm({ name, onDone }: { name: string; onDone(name?: string): void }) {
  const field = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    if (field.current) field.current.value = name;
    field.current?.focus();
    field.current?.select();
  }, []);
  return (
    <form
      class="row"
      onSubmit={(event) => {
        event.preventDefault();
        onDone(field.current?.value);
      }}
      onKeyDown={(event) => {
        if (event.key !== "Escape") return;
        // Escape would otherwise close the whole dialog.
        event.preventDefault();
        onDone();
      }}
    >
      <input ref={field} type="text" aria-label="New name" autocomplete="off" />
      <button type="submit" class="primary">
        Save the name
      </button>
      <button type="button" onClick={() => onDone()}>
        Cancel
      </button>
    </form>
  );
}

interface RowProps {
  /** The document's record in the list: its id, name, preview text and time of saving. */
  entry: DocumentEntry;
  /** Runs a storage action, reports any failure, and then reloads the list. */
  runAction(action: () => Promise<void>): void;
}

/** Shows a saved document, with its actions or the prompt that renaming or deleting needs. */
function DocumentRow({ entry, runAction }: RowProps) {
  const { id, preview, savedAt } = entry;
  const name = documentName(entry);
  const row = useRef<HTMLLIElement>(null);
  const activePrompt = useSignal<"name" | "deletion" | null>(null);
  /** Returns a handler that shows a prompt in place of the actions, or with null hides it. */
  const showPrompt = (kind: typeof activePrompt.value) => () => {
    activePrompt.value = kind;
    // The focused button is about to be removed, so the focus moves to the row's first button.
    row.current?.querySelector("button")?.focus();
  };
  const open = async () => {
    const dialog = row.current?.closest("dialog");
    await openSavedDocument(id);
    endLesson();
    dialog?.close();
  };
  const actionButton = (label: string, run: () => void) => (
    <button type="button" class="link" aria-label={`${label} ${name}`} onClick={run}>
      {label}
    </button>
  );
  return (
    <li ref={row}>
      <button
        type="button"
        class="piece"
        aria-label={`Open ${name}`}
        onClick={() => runAction(open)}
      >
        <b>{name}</b>
        {currentOpenDocument().entry.value?.id === id && <span class="badge">on the page</span>}
        <time class="hint" dateTime={new Date(savedAt).toISOString()}>
          {TIME_FORMAT.format(savedAt)}
        </time>
        <span class="hint preview">{preview}</span>
      </button>
      {activePrompt.value === null && (
        <div class="row piece-actions">
          {actionButton("Rename", showPrompt("name"))}
          {actionButton("Duplicate", () => runAction(() => duplicateDocument(id)))}
          {actionButton("Download", () => runAction(() => downloadDocument(id)))}
          {actionButton("Delete", showPrompt("deletion"))}
        </div>
      )}
      {activePrompt.value === "name" && (
        <RenameForm
          name={name}
          onDone={(newName) => {
            showPrompt(null)();
            if (newName !== undefined && newName !== name)
              runAction(() => renameDocument(id, newName));
          }}
        />
      )}
      {activePrompt.value === "deletion" && (
        <div class="row">
          Delete it from this browser?
          <button type="button" class="danger" onClick={() => runAction(() => deleteDocument(id))}>
            Delete for good
          </button>
          <button type="button" onClick={showPrompt(null)}>
            Keep it
          </button>
        </div>
      )}
    </li>
  );
}

/** Shows the saved documents, and the error if the last action failed. */
export function MyWorkDialog() {
  const entries = useSignal<DocumentEntry[] | undefined>(undefined);
  const error = useSignal("");
  const runAction = async (action?: () => Promise<void>) => {
    const fail = (failure: unknown) => {
      error.value = messageOf(failure);
    };
    error.value = "";
    await action?.().catch(fail);
    entries.value = await listMyWork().catch((failure) => {
      fail(`This browser's storage cannot be read: ${messageOf(failure)}`);
      return undefined;
    });
  };
  useEffect(() => {
    // The list is reloaded when this tab gets the focus, since another tab may have changed it.
    const refresh = () => runAction();
    refresh();
    addEventListener("focus", refresh);
    return () => removeEventListener("focus", refresh);
  }, []);
  return (
    <>
      <p>
        Whatever you change is saved here, in this browser only. Download what you want to keep
        elsewhere.
      </p>
      {error.value && <ErrorMessage>{error.value}</ErrorMessage>}
      {entries.value?.length === 0 && (
        <p class="empty">Nothing yet. Change an example, open your files, or start with New.</p>
      )}
      {Boolean(entries.value?.length) && (
        <ul class="pieces">
          {entries.value?.map((entry) => (
            <DocumentRow key={entry.id} entry={entry} runAction={runAction} />
          ))}
        </ul>
      )}
    </>
  );
}
