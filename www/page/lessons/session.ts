// The lesson under way. Its code is fetched only when one is opened.
import { batch, signal } from "@preact/signals";
import { viewport } from "../engine/viewport";
import { isPlaying } from "../panels/playback";
import { visit } from "../storage/my-work";
import { reportFailure } from "../widgets/notices";
import { embedded, spotlight } from "../workspace/panel-ids";
import { askToSwitch } from "../workspace/store";
import type { Lesson } from "./lesson";
import { endTour } from "./tour";

interface Session {
  lesson: Lesson;
  index: number;
  /** What `?lesson=` holds, unless it came from a file. */
  address?: string;
}

export const lesson = signal<Session | null>(null);

const files = import.meta.glob<string>("./data/*.json", { query: "?raw", import: "default" });

/** By name, in order. */
export const BUILT_IN = new Map(
  Object.entries(files)
    .sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }))
    .map(([path, load]) => [path.slice("./data/".length, -".json".length), load]),
);

function setAddress(session: Session | null): void {
  const url = new URL(location.href);
  for (const key of ["lesson", "step"]) url.searchParams.delete(key);
  if (session?.address) {
    url.searchParams.set("lesson", session.address);
    url.searchParams.set("step", String(session.index + 1));
  }
  history.replaceState(null, "", url);
}

/** With `keepsWork`, the page's own workspace is not put in place of what the student has made of it. */
export async function goToPage(session: Session, { keepsWork = false } = {}): Promise<void> {
  const isWanted = askToSwitch();
  const { factsIn, workspaceAt } = await import("./lesson");
  const page = session.lesson.pages[session.index];
  const workspace = await workspaceAt(session.lesson, session.index);
  if (!page || !isWanted()) return;
  batch(() => {
    isPlaying.value = false;
    if (!keepsWork) visit(workspace, `${session.lesson.title}, page ${session.index + 1}`);
    endTour();
    viewport.assign({ facts: factsIn(page), mayPreview: false });
    spotlight.value = page.panel;
    lesson.value = session;
  });
  setAddress(session);
}

export function endLesson(): void {
  if (!lesson.peek()) return;
  lesson.value = null;
  spotlight.value = undefined;
  viewport.assign({ facts: [], mayPreview: !embedded });
  setAddress(null);
}

interface Place {
  /** From 1. */
  page?: number;
  keepsWork?: boolean;
}

export async function openLesson(
  text: string,
  address?: string,
  { page = 1, keepsWork }: Place = {},
): Promise<void> {
  const read = (await import("./lesson")).readLesson(text);
  const index = Math.max(0, Math.min(page, read.pages.length) - 1);
  await goToPage({ lesson: read, address, index }, { keepsWork });
}

async function fetchLesson(address: string): Promise<string> {
  const url = new URL(address, location.href);
  if (url.origin !== location.origin)
    throw new Error("A lesson's address must be on this same site.");
  const response = await fetch(url);
  if (!response.ok) throw new Error(`There is nothing at “${address}”.`);
  return response.text();
}

/** `address` is a built-in lesson's name, or a file on this site. */
export async function startLesson(address: string, place?: Place): Promise<void> {
  try {
    await openLesson(await (BUILT_IN.get(address)?.() ?? fetchLesson(address)), address, place);
  } catch (error) {
    reportFailure("The lesson could not be opened.", error);
  }
}

export async function followLessonAddress(keepsWork: boolean): Promise<void> {
  const query = new URLSearchParams(location.search);
  const address = query.get("lesson");
  const page = Number.parseInt(query.get("step") ?? "", 10) || 1;
  if (address) await startLesson(address, { page, keepsWork });
}
