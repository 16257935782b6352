// Starts, advances and ends lessons. A lesson is a list of pages, each of which sets up the
// workspace and explains it. The URL records the lesson and its page as `?lesson=…&step=…`. The
// lesson parser is fetched only when a lesson is opened.

import { batch, signal } from "@preact/signals";
import { viewParameters } from "../engine/view-parameters";
import { isPlaying } from "../panels/playback";
import { showWithoutSaving } from "../storage/my-work";
import { reportFailure } from "../widgets/notices";
import { embeddedPanels, highlightedPanel } from "../workspace/panel-ids";
import { beginDocumentSwitch } from "../workspace/store";
import type { Lesson } from "./lesson";
import { endTour } from "./tour";

/** A lesson in progress. */
interface Session {
  lesson: Lesson;
  /** The current page, counted from 0. */
  index: number;
  /** The value for `?lesson=`: a built-in lesson's name or a URL. Undefined for an opened file. */
  address?: string;
}

/** The lesson in progress, or null if there is none. */
export const activeLesson = signal<Session | null>(null);

const lessonFiles = import.meta.glob<string>("./data/*.json", { query: "?raw", import: "default" });

/** A function that fetches the text of each built-in lesson, by name, in teaching order. */
export const BUILT_IN_LESSONS = new Map(
  Object.entries(lessonFiles)
    .sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }))
    .map(([path, load]) => [path.slice("./data/".length, -".json".length), load]),
);

/** Writes the lesson and its page into the URL, or with null removes them. */
function updateUrl(session: Session | null): void {
  const url = new URL(location.href);
  for (const key of ["lesson", "step"]) url.searchParams.delete(key);
  if (session?.address) {
    url.searchParams.set("lesson", session.address);
    url.searchParams.set("step", String(session.index + 1));
  }
  history.replaceState(null, "", url);
}

/**
 * Shows a page of a lesson, unless the user switches to other work while the page loads. With
 * `keepsWork`, the current workspace stays, as after a reload, instead of the page's own.
 */
export async function goToPage(session: Session, { keepsWork = false } = {}): Promise<void> {
  const isStillWanted = beginDocumentSwitch();
  const { factsIn, workspaceAt } = await import("./lesson");
  const page = session.lesson.pages[session.index];
  const workspace = await workspaceAt(session.lesson, session.index);
  if (!page || !isStillWanted()) return;
  batch(() => {
    isPlaying.value = false;
    if (!keepsWork)
      showWithoutSaving(workspace, `${session.lesson.title}, page ${session.index + 1}`);
    endTour();
    // The Transform tab must not preview an operation, since a task may ask for its result. The
    // facts are the values that the engine must compute for the page's text and task.
    viewParameters.assign({ facts: factsIn(page), mayPreview: false });
    highlightedPanel.value = page.panel;
    activeLesson.value = session;
  });
  updateUrl(session);
}

/** Ends the lesson in progress, if there is one, and leaves the workspace as it is. */
export function endLesson(): void {
  if (!activeLesson.peek()) return;
  activeLesson.value = null;
  highlightedPanel.value = undefined;
  viewParameters.assign({ facts: [], mayPreview: !embeddedPanels });
  updateUrl(null);
}

interface StartOptions {
  /** The page to start at, counted from 1. */
  page?: number;
  /** Whether to keep the current workspace instead of showing the page's own. */
  keepsWork?: boolean;
}

/** Parses a lesson file's text and starts the lesson. Throws if the text is invalid. */
export async function openLesson(
  text: string,
  address?: string,
  { page = 1, keepsWork }: StartOptions = {},
): Promise<void> {
  const lesson = (await import("./lesson")).parseLesson(text);
  const index = Math.max(0, Math.min(page, lesson.pages.length) - 1);
  await goToPage({ lesson, address, index }, { keepsWork });
}

/** Returns the text of a lesson file, which must be on the page's own origin. */
async function fetchLesson(address: string): Promise<string> {
  const url = new URL(address, location.href);
  if (url.origin !== location.origin)
    throw new Error("A lesson's address must be on this same site.");
  const response = await fetch(url);
  if (!response.ok) throw new Error(`There is nothing at “${address}”.`);
  return response.text();
}

/** Starts a built-in lesson by name, or one on this site by URL, and reports any failure. */
export async function startLesson(address: string, options?: StartOptions): Promise<void> {
  try {
    const text = await (BUILT_IN_LESSONS.get(address)?.() ?? fetchLesson(address));
    await openLesson(text, address, options);
  } catch (error) {
    reportFailure("The lesson could not be opened.", error);
  }
}

/** Starts the lesson that the page's URL names, if it names one. */
export async function startLessonFromUrl(keepsWork: boolean): Promise<void> {
  const query = new URLSearchParams(location.search);
  const address = query.get("lesson");
  const page = Number.parseInt(query.get("step") ?? "", 10) || 1;
  if (address) await startLesson(address, { page, keepsWork });
}
