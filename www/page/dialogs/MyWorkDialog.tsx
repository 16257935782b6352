import { useSignal } from "@preact/signals";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { endLesson } from "../lessons/session";
import { type Entry, pieceName } from "../storage/database";
import {
  deletePiece,
  downloadPiece,
  duplicatePiece,
  listMyWork,
  openPiece,
  renamePiece,
} from "../storage/my-work";
import { currentPiece } from "../storage/saving";
import { messageOf } from "../widgets/notices";

const TIME = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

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
        // Else it would close the dialog.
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
  entry: Entry;
  /** Does the work, and then lists the pieces again. */
  act(work: () => Promise<void>): void;
}

function Row({ entry, act }: RowProps) {
  const { id, preview, savedAt } = entry;
  const name = pieceName(entry);
  const row = useRef<HTMLLIElement>(null);
  const asking = useSignal<"name" | "deletion" | null>(null);
  const ask = (what: typeof asking.value) => () => {
    asking.value = what;
    // The button that had the focus goes.
    row.current?.querySelector("button")?.focus();
  };
  const open = async () => {
    const dialog = row.current?.closest("dialog");
    await openPiece(id);
    endLesson();
    dialog?.close();
  };
  const action = (label: string, run: () => void) => (
    <button type="button" class="link" aria-label={`${label} ${name}`} onClick={run}>
      {label}
    </button>
  );
  return (
    <li ref={row}>
      <button type="button" class="piece" aria-label={`Open ${name}`} onClick={() => act(open)}>
        <b>{name}</b>
        {currentPiece().entry.value?.id === id && <span class="badge">on the page</span>}
        <time class="hint" dateTime={new Date(savedAt).toISOString()}>
          {TIME.format(savedAt)}
        </time>
        <span class="hint preview">{preview}</span>
      </button>
      {asking.value === null && (
        <div class="row piece-actions">
          {action("Rename", ask("name"))}
          {action("Duplicate", () => act(() => duplicatePiece(id)))}
          {action("Download", () => act(() => downloadPiece(id)))}
          {action("Delete", ask("deletion"))}
        </div>
      )}
      {asking.value === "name" && (
        <RenameForm
          name={name}
          onDone={(typed) => {
            ask(null)();
            if (typed !== undefined && typed !== name) act(() => renamePiece(id, typed));
          }}
        />
      )}
      {asking.value === "deletion" && (
        <div class="row">
          Delete it from this browser?
          <button type="button" class="danger" onClick={() => act(() => deletePiece(id))}>
            Delete for good
          </button>
          <button type="button" onClick={ask(null)}>
            Keep it
          </button>
        </div>
      )}
    </li>
  );
}

export function MyWorkDialog() {
  const entries = useSignal<Entry[] | undefined>(undefined);
  const error = useSignal("");
  const act = async (work?: () => Promise<void>) => {
    const fail = (failure: unknown) => {
      error.value = messageOf(failure);
    };
    error.value = "";
    await work?.().catch(fail);
    entries.value = await listMyWork().catch((failure) => {
      fail(`This browser's storage cannot be read: ${messageOf(failure)}`);
      return undefined;
    });
  };
  useEffect(() => {
    // Another tab may have changed the list while this one was away.
    const refresh = () => act();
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
      {error.value && (
        <p class="message error" role="alert">
          {error.value}
        </p>
      )}
      {entries.value?.length === 0 && (
        <p class="empty">Nothing yet. Change an example, open your files, or start with New.</p>
      )}
      {Boolean(entries.value?.length) && (
        <ul class="pieces">
          {entries.value?.map((entry) => (
            <Row key={entry.id} entry={entry} act={act} />
          ))}
        </ul>
      )}
    </>
  );
}
