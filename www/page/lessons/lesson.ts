// The lesson file format, which docs/lessons.md describes. A lesson is a list of pages. Each page
// changes the workspace's settings, shows some text, and may set a task. Text and tasks refer to
// facts, which are values that the engine computes from the workspace. A lesson file must still
// open in every later release.

import * as v from "valibot";
import type { Fact } from "../../messages/facts";
import type { Workspace } from "../../messages/workspace";
import { EXAMPLES, loadExample } from "../examples";
import { upgradeLesson } from "../storage/version-1";
import { LESSON_FORMAT, parseVersionedJson } from "../storage/versioned-json";
import { isTerm } from "../widgets/glossary";
import { messageOf } from "../widgets/notices";
import { DEFAULT_WORKSPACE } from "../workspace/defaults";
import { PANELS, type PanelId } from "../workspace/panel-ids";
import { parseWithSchema, settingsSchema } from "../workspace/schema";
import { withSettings } from "../workspace/settings";
import { isFact, parseFact } from "./fact-names";

/** Matches the markup in a lesson's text: `{fact}`, `[[term]]` or `[[term|label]]`. */
const MARKUP = /(\{[^{}]*\}|\[\[[^\]]*\]\])/;

/** A segment of a lesson's text: plain text, a fact, or a glossary term with the text to show. */
export type TextSegment = string | { fact: string } | { term: string; label: string };

/** Splits a lesson's text into plain text, facts and glossary terms. */
export function parseMarkup(text: string): TextSegment[] {
  return text.split(MARKUP).map((segment, index) => {
    // Splitting on a capturing group puts the markup at the odd indices.
    if (index % 2 === 0) return segment;
    if (segment.startsWith("{")) return { fact: segment.slice(1, -1) };
    const [term = "", label = term] = segment.slice(2, -2).split("|");
    return { term, label };
  });
}

/** Returns the first fact or glossary term in the text that does not exist, if there is one. */
const findUnknownReference = (text: string) =>
  parseMarkup(text).find(
    (segment) =>
      typeof segment !== "string" &&
      !("fact" in segment ? isFact(segment.fact) : isTerm(segment.term)),
  );

/**
 * Formats the text's first unknown fact or term as JSON for an error message. The message calls a
 * term's label "shown".
 */
function formatUnknownReference(text: string): string {
  const segment = findUnknownReference(text);
  const isGlossaryTerm = typeof segment === "object" && "term" in segment;
  return JSON.stringify(isGlossaryTerm ? { term: segment.term, shown: segment.label } : segment);
}

const textSchema = v.pipe(
  v.string(),
  v.check(
    (text) => !findUnknownReference(text),
    ({ input }) => `names the unknown ${formatUnknownReference(input)}`,
  ),
);
const factSchema = v.pipe(
  v.string(),
  v.check(isFact, ({ input }) => `names the unknown fact “${input}”`),
);

const taskSchema = v.pipe(
  v.strictObject({
    ask: textSchema,
    hint: v.optional(textSchema),
    /** The fact that the student's typed answer must equal. */
    answer: v.optional(factSchema),
    /** Comparisons that must all hold, each of a fact with a number, another fact, a text or null. */
    goals: v.optional(
      v.array(
        v.tuple([
          factSchema,
          v.picklist(["=", "<", "<=", ">", ">="]),
          v.nullable(v.union([v.number(), factSchema, v.strictObject({ text: v.string() })])),
        ]),
      ),
      [],
    ),
    /**
     * How far two numbers may differ and still count as equal. The default allows an answer that is
     * rounded to two decimals.
     */
    tolerance: v.optional(v.pipe(v.number(), v.minValue(0)), 0.005),
  }),
  v.check(
    ({ answer, goals }) => answer !== undefined || goals.length > 0,
    "needs an answer or goals",
  ),
);

const pageSchema = v.strictObject({
  /** The example that the page starts from. Without one, the page builds on the previous page. */
  example: v.optional(v.picklist(EXAMPLES.map(({ id }) => id))),
  /** The settings that the page changes. */
  set: v.optional(settingsSchema, {}),
  /** The panel that the page highlights. */
  panel: v.optional(v.picklist(Object.keys(PANELS) as PanelId[])),
  text: textSchema,
  task: v.optional(taskSchema),
});

const lessonSchema = v.object({
  title: v.string(),
  summary: v.optional(v.string(), ""),
  pages: v.pipe(v.array(pageSchema), v.minLength(1)),
});

export type Lesson = v.InferOutput<typeof lessonSchema>;
export type Page = Lesson["pages"][number];
export type Task = NonNullable<Page["task"]>;

/** Parses and validates a lesson file of any version, and throws if it is invalid. */
export function parseLesson(text: string): Lesson {
  const json = parseVersionedJson(text, LESSON_FORMAT, "The lesson");
  if (json.version !== 1) return parseWithSchema(lessonSchema, json, "The lesson");
  try {
    return parseWithSchema(lessonSchema, upgradeLesson(json), "The lesson");
  } catch (error) {
    // Version 1 calls the pages "steps", and the message must name the field as the file does.
    throw new Error(messageOf(error).replace("“pages", "“steps"));
  }
}

/**
 * Returns the workspace for a page: the latest example up to that page, with the settings of each
 * page since then applied. It ignores the student's changes, so that going back to a page shows the
 * same as before.
 */
export async function workspaceAt({ pages }: Lesson, index: number): Promise<Workspace> {
  const startIndex = pages.slice(0, index + 1).findLastIndex(({ example }) => example);
  const example = pages[startIndex]?.example;
  const pageSettings = pages.slice(Math.max(startIndex, 0), index + 1).map(({ set }) => set);
  let workspace = example ? await loadExample(example) : DEFAULT_WORKSPACE;
  for (const settings of pageSettings) workspace = withSettings(workspace, settings, "The lesson");
  // Once a page has replaced the machines, the workspace is no longer the built-in example.
  return pageSettings.some(({ model, machines }) => model || machines)
    ? { ...workspace, example: null }
    : workspace;
}

/** Returns every fact that a page's text quotes or its task checks. */
export function factsIn({ text, task }: Page): Fact[] {
  const segments = [text, task?.ask ?? "", task?.hint ?? ""].flatMap(parseMarkup);
  const quotedFacts = segments.flatMap((segment) =>
    typeof segment !== "string" && "fact" in segment ? [segment.fact] : [],
  );
  const checkedFacts = task?.goals.flatMap(([left, , right]) => [left, right]) ?? [];
  return [...quotedFacts, task?.answer, ...checkedFacts]
    .filter((fact) => typeof fact === "string")
    .map(parseFact);
}
