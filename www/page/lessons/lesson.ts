// The lesson file. Like a workspace, it must open in every later release.

import * as v from "valibot";
import type { Fact } from "../../messages/facts";
import type { Workspace } from "../../messages/workspace";
import { EXAMPLES, loadExample } from "../examples";
import { LESSON_FORMAT, openDocument } from "../storage/document";
import { upgradeLesson } from "../storage/version-1";
import { isTerm } from "../widgets/glossary";
import { messageOf } from "../widgets/notices";
import { BLANK } from "../workspace/blank";
import { PANELS, type PanelId } from "../workspace/panel-ids";
import { parse, settingsSchema } from "../workspace/schema";
import { withSettings } from "../workspace/settings";
import { isFact, parseFact } from "./fact-names";

/** `{fact}`, `[[term]]` or `[[term|as shown]]`. */
const MARKUP = /(\{[^{}]*\}|\[\[[^\]]*\]\])/;

export type Part = string | { fact: string } | { term: string; shown: string };

export function partsOf(text: string): Part[] {
  return text.split(MARKUP).map((part, index) => {
    if (index % 2 === 0) return part;
    if (part.startsWith("{")) return { fact: part.slice(1, -1) };
    const [term = "", shown = term] = part.slice(2, -2).split("|");
    return { term, shown };
  });
}

const unknownIn = (text: string) =>
  partsOf(text).find(
    (part) => typeof part !== "string" && !("fact" in part ? isFact(part.fact) : isTerm(part.term)),
  );
const prose = v.pipe(
  v.string(),
  v.check(
    (text) => !unknownIn(text),
    ({ input }) => `names the unknown ${JSON.stringify(unknownIn(input))}`,
  ),
);
const fact = v.pipe(
  v.string(),
  v.check(isFact, ({ input }) => `names the unknown fact “${input}”`),
);

const task = v.pipe(
  v.strictObject({
    ask: prose,
    hint: v.optional(prose),
    answer: v.optional(fact),
    goals: v.optional(
      v.array(
        v.tuple([
          fact,
          v.picklist(["=", "<", "<=", ">", ">="]),
          v.nullable(v.union([v.number(), fact])),
        ]),
      ),
      [],
    ),
    tolerance: v.optional(v.pipe(v.number(), v.minValue(0)), 0.005),
  }),
  v.check(
    ({ answer, goals }) => answer !== undefined || goals.length > 0,
    "needs an answer or goals",
  ),
);

const page = v.strictObject({
  example: v.optional(v.picklist(EXAMPLES.map(({ id }) => id))),
  set: v.optional(settingsSchema, {}),
  panel: v.optional(v.picklist(Object.keys(PANELS) as PanelId[])),
  text: prose,
  task: v.optional(task),
});

const schema = v.object({
  title: v.string(),
  summary: v.optional(v.string(), ""),
  pages: v.pipe(v.array(page), v.minLength(1)),
});

export type Lesson = v.InferOutput<typeof schema>;
export type Page = Lesson["pages"][number];
export type Task = NonNullable<Page["task"]>;

export function readLesson(text: string): Lesson {
  const document = openDocument(text, LESSON_FORMAT, "The lesson");
  if (document.version !== 1) return parse(schema, document, "The lesson");
  try {
    return parse(schema, upgradeLesson(document), "The lesson");
  } catch (error) {
    // The message has to name the field as the file does.
    throw new Error(messageOf(error).replace("“pages", "“steps"));
  }
}

/** It depends only on the pages, so that going back shows what was shown before. */
export async function workspaceAt({ pages }: Lesson, index: number): Promise<Workspace> {
  const from = pages.slice(0, index + 1).findLastIndex(({ example }) => example);
  const example = pages[from]?.example;
  const sets = pages.slice(Math.max(from, 0), index + 1).map(({ set }) => set);
  let made = example ? await loadExample(example) : BLANK;
  for (const set of sets) made = withSettings(made, set, "The lesson");
  return sets.some(({ model, machines }) => model || machines) ? { ...made, example: null } : made;
}

export function factsIn({ text, task }: Page): Fact[] {
  const parts = [text, task?.ask ?? "", task?.hint ?? ""].flatMap(partsOf);
  const quoted = parts.flatMap((part) =>
    typeof part !== "string" && "fact" in part ? [part.fact] : [],
  );
  const checked = task?.goals.flatMap(([left, , right]) => [left, right]) ?? [];
  return [...quoted, task?.answer, ...checked]
    .filter((fact) => typeof fact === "string")
    .map(parseFact);
}
