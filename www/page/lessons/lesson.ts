// Version 1 of the lesson file. Like a workspace, it must open in every later release.
import * as v from "valibot";
import { EXAMPLES, loadExample } from "../examples";
import { LESSON_FORMAT, openDocument } from "../storage/document";
import { isTerm } from "../widgets/glossary";
import { PANELS, type PanelId } from "../workspace/panel-ids";
import { parse, settingsSchema } from "../workspace/schema";
import { BLANK, typed, type Workspace } from "../workspace/workspace";
import { isFact } from "./fact-names";

const SOURCES = ["model", "inputSymbols", "outputSymbols", "symbols", "scores", "matrix"];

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
const withTypedSources = (set: Record<string, unknown>) =>
  Object.fromEntries(
    Object.entries(set).map(([key, value]) => [
      key,
      SOURCES.includes(key) && typeof value === "string" ? typed(value) : value,
    ]),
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

const step = v.strictObject({
  example: v.optional(v.picklist(EXAMPLES.map(({ id }) => id))),
  set: v.optional(
    v.pipe(
      v.record(v.string(), v.unknown()),
      v.transform(withTypedSources),
      v.transform((set): unknown => set),
      settingsSchema,
    ),
    {},
  ),
  panel: v.optional(v.picklist(Object.keys(PANELS) as PanelId[])),
  text: prose,
  task: v.optional(task),
});

const schema = v.object({
  title: v.string(),
  summary: v.optional(v.string(), ""),
  steps: v.pipe(v.array(step), v.minLength(1)),
});

export type Lesson = v.InferOutput<typeof schema>;
export type Step = Lesson["steps"][number];
export type Task = NonNullable<Step["task"]>;

export function readLesson(text: string): Lesson {
  return parse(schema, openDocument(text, LESSON_FORMAT, "The lesson"), "The lesson");
}

/** It depends only on the steps, so that going back shows what was shown before. */
export async function workspaceAt({ steps }: Lesson, index: number): Promise<Workspace> {
  const from = steps.slice(0, index + 1).findLastIndex(({ example }) => example);
  const example = steps[from]?.example;
  const sets = steps.slice(Math.max(from, 0), index + 1).map(({ set }) => set);
  const made: Workspace = Object.assign({}, example ? await loadExample(example) : BLANK, ...sets);
  return sets.some(({ model }) => model) ? { ...made, example: null } : made;
}

export function factsIn({ text, task }: Step): string[] {
  const parts = [text, task?.ask ?? "", task?.hint ?? ""].flatMap(partsOf);
  const quoted = parts.flatMap((part) =>
    typeof part !== "string" && "fact" in part ? [part.fact] : [],
  );
  const checked = task?.goals.flatMap(([left, , right]) => [left, right]) ?? [];
  return [...quoted, task?.answer, ...checked].filter((fact) => typeof fact === "string");
}
