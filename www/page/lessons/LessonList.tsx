// The Lessons dialog.

import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { closeEnclosingDialog } from "../widgets/Dialog";
import { reportFailure } from "../widgets/notices";
import { type Lesson, parseLesson } from "./lesson";
import { BUILT_IN_LESSONS, startLesson } from "./session";

/** Fetches and parses every built-in lesson, and returns each with its name. */
function loadBuiltInLessons(): Promise<[string, Lesson][]> {
  return Promise.all(
    [...BUILT_IN_LESSONS].map(
      async ([name, fetchText]): Promise<[string, Lesson]> => [
        name,
        parseLesson(await fetchText()),
      ],
    ),
  );
}

/** Loads the built-in lessons, and shows a button for each with its title and summary. */
export function LessonList() {
  const lessons = useSignal<[string, Lesson][]>([]);
  useEffect(() => {
    loadBuiltInLessons().then(
      (loaded) => {
        lessons.value = loaded;
      },
      (error) => reportFailure("The lessons could not be loaded.", error),
    );
  }, []);
  return (
    <>
      <p>
        Each takes a few minutes, runs on the live page, and has a task. The first assumes nothing,
        and so does “Tropical polynomials and their roots”, which begins the four on geometry.
      </p>
      <ol class="lesson-list">
        {lessons.value.map(([name, { title, summary }]) => (
          <li key={name}>
            <button
              type="button"
              onClick={(event) => {
                closeEnclosingDialog(event);
                startLesson(name);
              }}
            >
              <b>{title}</b> <span class="hint">{summary}</span>
            </button>
          </li>
        ))}
      </ol>
      <p class="hint">A lesson of your own opens like any other file.</p>
    </>
  );
}
