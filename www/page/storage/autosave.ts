// Work is saved as it changes: for this tab, so that two tabs each get their own back on a reload,
// and for the browser, so that a new tab opens on the latest.
import { effect } from "@preact/signals";
import { download } from "../widgets/download";
import { messageOf, notice } from "../widgets/notices";
import { displaced, isOwnWork, navigate, snapshot, undoable, workspace } from "../workspace/store";
import { openDocument, readWorkspace, saveWorkspace, storable, VERSION } from "./document";
import { Shelving, sweep, unshelve } from "./large-sources";

const KEY = "tropiscope.autosave";
const UNREADABLE_KEY = `${KEY}.unreadable`;
const FORMAT = "tropiscope-autosave";
const WHAT = "The work saved in this browser";
const DELAY_MS = 250;

let timer: ReturnType<typeof setTimeout> | undefined;
let latest = "";
let hasWarned = false;

function warn(error: unknown): void {
  if (hasWarned) return;
  hasWarned = true;
  const cause =
    error instanceof DOMException && error.name === "QuotaExceededError"
      ? "is full"
      : "is turned off";
  notice.value = {
    tone: "info",
    lines: [
      `This browser's storage ${cause}, so your work will not survive a reload. Everything else works.`,
    ],
    actions: [{ label: "Save a workspace file", run: () => saveWorkspace(snapshot()) }],
  };
}

function save(): void {
  clearTimeout(timer);
  timer = undefined;
  const shelving = new Shelving();
  const document = {
    format: FORMAT,
    version: VERSION,
    workspace: snapshot(),
    isOwnWork: isOwnWork.peek(),
    displaced: displaced.peek(),
  };
  const text = JSON.stringify(document, (key, value) => storable(key, shelving.swap(value)));
  const write = () => {
    localStorage.setItem(KEY, text);
    sessionStorage.setItem(KEY, text);
    hasWarned = false;
  };
  try {
    // At once if it can be, since the page may be closing; a new large file has to be stored first.
    if (shelving.isStored) write();
    shelving
      .storeMissing()
      .then(() => text === latest && write())
      .catch(warn);
    latest = text;
  } catch (error) {
    warn(error);
  }
}

async function restore(text: string): Promise<void> {
  const document = openDocument(text, FORMAT, WHAT);
  const read = async (stored: unknown) => readWorkspace(await unshelve(stored), WHAT);
  const earlier = await Promise.allSettled([document.displaced ?? []].flat().map(read));
  navigate(await read(document.workspace));
  displaced.value = earlier.flatMap((result) =>
    result.status === "fulfilled" ? [result.value] : [],
  );
  undoable.value = displaced.value;
  isOwnWork.value = document.isOwnWork !== false;
}

export async function restoreAutosave(): Promise<void> {
  try {
    const text = sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY);
    if (text !== null) {
      await restore(text).catch((error) => {
        const actions = [{ label: "Download it", run: () => download("autosave.json", text) }];
        notice.value = {
          tone: "error",
          lines: [`${messageOf(error)} It has been set aside, not erased.`],
          actions,
        };
        localStorage.setItem(UNREADABLE_KEY, text);
      });
    }
    sweep([text, localStorage.getItem(KEY), localStorage.getItem(UNREADABLE_KEY)].join()).catch(
      () => {},
    );
  } catch (error) {
    warn(error);
  }
  let isFirst = true;
  effect(() => {
    ({ ...workspace, displaced: displaced.value });
    if (!isFirst) timer ??= setTimeout(save, DELAY_MS);
    isFirst = false;
  });
  const flush = () => timer !== undefined && save();
  addEventListener("pagehide", flush);
  document.addEventListener("visibilitychange", flush);
}
