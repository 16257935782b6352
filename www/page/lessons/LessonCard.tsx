import { useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { short } from "../../wasm/tropiscope.js";
import { isBusy } from "../engine/client";
import { results } from "../engine/results";
import { isTerm } from "../widgets/glossary";
import { IconButton } from "../widgets/IconButton";
import { SCROLLABLE } from "../widgets/keys";
import { parseNumber } from "../widgets/NumberField";
import { reportFailure } from "../widgets/notices";
import { Term } from "../widgets/Term";
import { isSolved } from "./check";
import { partsOf, type Task } from "./lesson";
import { BUILT_IN, endLesson, goToPage, lesson, startLesson } from "./session";

function Prose({ text }: { text: string }) {
  return partsOf(text).map((part, index) => {
    if (typeof part === "string") return part;
    if ("term" in part) {
      return (
        isTerm(part.term) && (
          <Term key={index} name={part.term}>
            {part.shown}
          </Term>
        )
      );
    }
    const value = results.facts?.[part.fact];
    return (
      <b key={index} class="fact">
        {value === undefined
          ? "…"
          : typeof value === "number"
            ? short(value)
            : (value ?? "undefined")}
      </b>
    );
  });
}

function TaskForm({ task }: { task: Task }) {
  const verdict = useSignal<"right" | "wrong" | null>(null);
  const check = async (event: SubmitEvent) => {
    event.preventDefault();
    const given = parseNumber(
      String(new FormData(event.currentTarget as HTMLFormElement).get("answer") ?? ""),
    );
    // The engine may not have caught up with the student's last move.
    while (isBusy.peek()) await new Promise(requestAnimationFrame);
    verdict.value = isSolved(task, results.facts ?? {}, given) ? "right" : "wrong";
  };
  return (
    <form class="task" onSubmit={check}>
      <p>
        <b>Your turn.</b> <Prose text={task.ask} />
      </p>
      <div class="row">
        {task.answer && (
          <input
            type="text"
            class="number"
            name="answer"
            aria-label="Your answer"
            autocomplete="off"
          />
        )}
        <button type="submit">Check</button>
      </div>
      <p role="status" class={`verdict ${verdict.value}`}>
        {verdict.value === "right" && "✓ That is right."}
        {verdict.value === "wrong" && (
          <>
            ✗ Not yet. <Prose text={task.hint ?? ""} />
          </>
        )}
      </p>
    </form>
  );
}

export function LessonCard() {
  const session = lesson.value;
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus(), [session?.lesson]);
  useEffect(() => {
    // The panel may belong to a view that is still loading.
    const timer = setTimeout(
      () => document.querySelector("[data-spotlight]")?.scrollIntoView({ block: "nearest" }),
      300,
    );
    return () => clearTimeout(timer);
  }, [session]);
  const page = session?.lesson.pages[session.index];
  if (!session || !page) return null;
  const {
    index,
    address,
    lesson: { title, pages },
  } = session;
  const go = (index: number) =>
    goToPage({ ...session, index }).catch((error) =>
      reportFailure("The page could not be shown.", error),
    );
  const names = [...BUILT_IN.keys()];
  const following =
    address && BUILT_IN.has(address) ? names[names.indexOf(address) + 1] : undefined;
  const [onward, goOn] =
    index + 1 < pages.length
      ? ["Next", () => go(index + 1)]
      : following
        ? ["Next lesson", () => startLesson(following)]
        : ["Finish", endLesson];
  return (
    <section class="lesson" aria-label="Lesson">
      <div class="panel-head">
        <h2 ref={heading} tabIndex={-1}>
          {title}
        </h2>
        <IconButton icon="close" label="Leave the lesson" onClick={endLesson} />
      </div>
      <div class="lesson-body" {...SCROLLABLE}>
        <p aria-live="polite">
          <Prose text={page.text} />
        </p>
        {page.task && <TaskForm key={`${title}${index}`} task={page.task} />}
      </div>
      <div class="row spread">
        <button type="button" disabled={index === 0} onClick={() => go(index - 1)}>
          Back
        </button>
        <span class="hint">
          {index + 1} of {pages.length}
        </span>
        <button type="button" class="primary" onClick={goOn}>
          {onward}
        </button>
      </div>
    </section>
  );
}
