import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { closeDialogAround } from "../widgets/Dialog";
import { reportFailure } from "../widgets/notices";
import { type Lesson, readLesson } from "./lesson";
import { BUILT_IN, startLesson } from "./session";

export function LessonList() {
  const lessons = useSignal<[string, Lesson][]>([]);
  useEffect(() => {
    const load = async ([name, text]: [string, () => Promise<string>]): Promise<
      [string, Lesson]
    > => [name, readLesson(await text())];
    Promise.all([...BUILT_IN].map(load)).then(
      (loaded) => {
        lessons.value = loaded;
      },
      (error) => reportFailure("The lessons could not be loaded.", error),
    );
  }, []);
  return (
    <>
      <p>
        Each takes a few minutes, runs on the live page, and has a task. The first assumes nothing.
      </p>
      <ol class="lesson-list">
        {lessons.value.map(([name, { title, summary }]) => (
          <li key={name}>
            <button
              type="button"
              onClick={(event) => {
                closeDialogAround(event);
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
