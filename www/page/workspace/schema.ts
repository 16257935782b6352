// Version 1 of what is stored. Files in this form must open for ever: a field may be added, with a
// default in BLANK that keeps the old behaviour, but any other change needs a new version.
import * as v from "valibot";
import { VIEWS, type Workspace } from "./workspace";

/** JSON has no infinity, so it is stored as this. */
export const INFINITY = "∞";

const finite = v.pipe(v.number(), v.finite());
const unbounded = v.union([
  finite,
  v.pipe(
    v.literal(INFINITY),
    v.transform(() => Number.POSITIVE_INFINITY),
  ),
]);
const whole = (least: number, most = Number.MAX_SAFE_INTEGER) =>
  v.pipe(v.number(), v.integer(), v.minValue(least), v.maxValue(most));
const width = v.pipe(unbounded, v.minValue(0));
const list = <T extends v.GenericSchema>(item: T, most: number) =>
  v.pipe(v.array(item), v.maxLength(most));
const triple = v.tuple([unbounded, unbounded, unbounded]);

/** The editor has only LF, and would otherwise see a change that is none. */
const text = v.pipe(
  v.string(),
  v.transform((text) => text.replace(/\r\n?/g, "\n")),
);
const source = v.object({
  name: v.string(),
  content: v.union([text, v.custom<Uint8Array>((value) => value instanceof Uint8Array)]),
});

const settings = [
  "target",
  "stiffness",
  "gain",
  "relax",
  "share",
  "minActive",
  "maxActive",
  "minTheta",
  "maxTheta",
] as const;
const controller = v.object({
  kind: v.picklist(["hold-nu", "surprise", "keep-mass", "active"]),
  ...v.entriesFromList(settings, v.optional(unbounded)),
});

const pruning = {
  theta: v.nullable(width),
  kappa: v.nullable(whole(1)),
  schedule: list(v.tuple([whole(1), width]), 1e6),
  controller: v.nullable(controller),
  push: v.boolean(),
};

const complete = v.strictObject({
  ...pruning,
  example: v.nullable(v.string()),
  model: source,
  modelKind: v.picklist(["machine", "alphabet", "words"]),
  blank: v.picklist(["first", "last"]),
  inputSymbols: v.nullable(source),
  outputSymbols: v.nullable(source),
  acceptor: v.nullable(v.boolean()),
  machineIndex: v.nullable(whole(0)),
  inputMode: v.picklist(["symbols", "scores", "sampled"]),
  sampling: v.object({
    seed: whole(0, 2 ** 31),
    length: whole(0, 1e6),
    noise: finite,
    burst: v.boolean(),
  }),
  symbols: source,
  scores: source,
  scoreKind: v.picklist(["cost", "loglike", "prob", "logit"]),
  scale: finite,
  utterance: v.nullable(v.string()),
  removeEpsilons: v.boolean(),
  trim: v.boolean(),
  total: v.picklist(["arcs", "initial"]),
  view: v.picklist(VIEWS),
  frame: whole(0),
  companions: v.boolean(),
  boxStates: list(whole(0), 3),
  centres: list(whole(0), 12),
  lab: v.picklist(["frames", "landscape", "compare"]),
  delta: v.nullable(width),
  knob: v.picklist(["theta", "kappa"]),
  countArcs: v.boolean(),
  pins: list(v.object(pruning), 26),
  trials: whole(1, 1000),
  algorithm: v.picklist(["push", "epsilon", "viterbi"]),
  step: whole(0, 2 ** 31),
  closureOf: v.nullable(whole(0)),
  topic: v.picklist(["powers", "closures", "eigen", "halfspaces", "plane"]),
  useMatrix: v.boolean(),
  matrix: v.object({ name: v.string(), content: text }),
  power: whole(0, 16),
  eigenvector: whole(0, 2 ** 31),
  line: v.object({ alpha: finite, beta: finite }),
  halfspaces: list(
    v.pipe(
      v.object({ a: triple, b: triple }),
      v.check(({ a, b }) => Math.min(...a, ...b) > -1e100),
    ),
    8,
  ),
  outlook: v.object({ centre: v.tuple([finite, finite]), reach: v.pipe(finite, v.gtValue(0)) }),
}) satisfies v.GenericSchema<unknown, Workspace>;

/** Any of a workspace's fields. */
export const settingsSchema = v.partial(complete);

/** The value as the schema reads it, or an error that names the first field at fault. */
export function parse<T extends v.GenericSchema>(
  schema: T,
  value: unknown,
  what: string,
): v.InferOutput<T> {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const field = `“${v.getDotPath(issue)?.slice(0, 80) ?? "content"}”`;
  if (issue.type === "check" && !issue.message.startsWith("Invalid"))
    throw new Error(`${what} is damaged: ${field} ${issue.message}.`);
  if (issue.expected === "never")
    throw new Error(
      `${what} has ${field}, which this version does not know. It may come from a newer Tropiscope.`,
    );
  throw new Error(
    `${what} is damaged: ${field} is ${issue.received.slice(0, 60)}${issue.expected ? `, not ${issue.expected}` : ""}.`,
  );
}
