// The card that shows the current page of a lesson. A page's text can quote facts, which are values
// such as a cost that the engine computes from the live workspace, and can set a task that is
// checked against such facts.

import { useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import type { FactValue } from "../../messages/facts";
import { formatShort } from "../../wasm/tropiscope.js";
import { isBusy } from "../engine/client";
import { results } from "../engine/results";
import { parseNumber } from "../widgets/format";
import { isTerm } from "../widgets/glossary";
import { IconButton } from "../widgets/IconButton";
import { SCROLLABLE } from "../widgets/keys";
import { reportFailure } from "../widgets/notices";
import { Term } from "../widgets/Term";
import { isSolved } from "./check";
import { parseMarkup, type Task } from "./lesson";
import { Pager, scrollToHighlightedPanel } from "./Pager";
import { activeLesson, BUILT_IN_LESSONS, endLesson, goToPage, startLesson } from "./session";

/** How long to wait before scrolling to a page's panel, whose view may still be loading. */
const SCROLL_DELAY_MS = 300;

/**
 * Formats a fact's value, with a number rounded by the Rust core. Undefined means not computed yet,
 * and null means that it has none.
 */
function formatFact(value: FactValue | undefined): string {
  if (value === undefined) return "…";
  return typeof value === "number" ? formatShort(value) : (value ?? "undefined");
}

/** Shows a lesson's text, with facts replaced by their values and glossary terms linked. */
function LessonText({ text }: { text: string }) {
  return parseMarkup(text).map((segment, index) => {
    if (typeof segment === "string") return segment;
    if ("term" in segment) {
      return (
        isTerm(segment.term) && (
          <Term key={index} name={segment.term}>
            {segment.label}
          </Term>
        )
      );
    }
    return (
      <b key={index} class="fact">
        {formatFact(results.facts?.[segment.fact])}
      </b>
    );
  });
}

/** Shows a task, a field for its answer if it needs one, and the result of the last check. */
function TaskForm({ task }: { task: Task }) {
  const verdict = useSignal<"right" | "wrong" | null>(null);
  const check = async (event: SubmitEvent) => {
    event.preventDefault();
    const studentAnswer = parseNumber(
      String(new FormData(event.currentTarget as HTMLFormElement).get("answer") ?? ""),
    );
    // The facts may not reflect the student's last change until the engine is idle.
    while (isBusy.peek()) await new Promise(requestAnimationFrame);
    verdict.value = isSolved(task, results.facts ?? {}, studentAnswer) ? "right" : "wrong";
  };
  return (
    <form class="task" onSubmit={check}>
      <p>
        <b>Your turn.</b> <LessonText text={task.ask} />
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
            ✗ Not yet. <LessonText text={task.hint ?? ""} />
          </>
        )}
      </p>
    </form>
  );
}

/** Shows the current page of the active lesson, with its task and the navigation buttons. */
export function LessonCard() {
  const session = activeLesson.value;
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus(), [session?.lesson]);
  useEffect(() => {
    const timer = setTimeout(scrollToHighlightedPanel, SCROLL_DELAY_MS);
    return () => clearTimeout(timer);
  }, [session]);
  const page = session?.lesson.pages[session.index];
  if (!session || !page) return null;
  const {
    index,
    address,
    lesson: { title, pages },
  } = session;
  const showPage = (index: number) =>
    goToPage({ ...session, index }).catch((error) =>
      reportFailure("The page could not be shown.", error),
    );
  // `address` is a built-in lesson's name or a URL. Only a built-in lesson leads on to another.
  const names = [...BUILT_IN_LESSONS.keys()];
  const nextLessonName =
    address && BUILT_IN_LESSONS.has(address) ? names[names.indexOf(address) + 1] : undefined;
  let next = { label: "Finish", run: endLesson };
  if (index + 1 < pages.length) next = { label: "Next", run: () => showPage(index + 1) };
  else if (nextLessonName) next = { label: "Next lesson", run: () => startLesson(nextLessonName) };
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
          <LessonText text={page.text} />
        </p>
        {page.task && <TaskForm key={`${title}${index}`} task={page.task} />}
      </div>
      <Pager
        position={index + 1}
        count={pages.length}
        onBack={() => showPage(index - 1)}
        nextLabel={next.label}
        onNext={next.run}
      />
    </section>
  );
}
