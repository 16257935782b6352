// What a workspace can hold. The store admits nothing else, so all work can be saved and reopened.
// This is also the stored form: a field may be added, with a default in BLANK that keeps the old
// behaviour, but any other change needs a new format version and a migration.
import * as v from "valibot";
import { OPERATIONS, type Operation, type SettingForm } from "../../../js/generated/catalogue.js";
import type { Step, Workspace } from "../../messages/workspace";
import { BLANK_MACHINE, typed, VIEWS } from "./blank";

export const MOST_MACHINES = 100;
export const MOST_STEPS = 200;
export const MOST_CURVES = 5;
export const MOST_VALUES = 200;
export const MOST_TAU = 100;

/** JSON has no infinity, so it is stored as this. */
export const INFINITY = "∞";

const finite = v.pipe(v.number(), v.finite());
const unbounded = v.union([
  v.pipe(v.number(), v.gtValue(Number.NEGATIVE_INFINITY)),
  v.pipe(
    v.literal(INFINITY),
    v.transform(() => Number.POSITIVE_INFINITY),
  ),
]);
const whole = (least: number, most = Number.MAX_VALUE) =>
  v.pipe(v.number(), v.integer(), v.minValue(least), v.maxValue(most));
const width = v.pipe(unbounded, v.minValue(0));
const coordinate = v.pipe(finite, v.minValue(-1e6), v.maxValue(1e6));
const list = <T extends v.GenericSchema>(item: T, most: number) =>
  v.pipe(v.array(item), v.maxLength(most));
const triple = v.tuple([unbounded, unbounded, unbounded]);

/** The editor has only LF, and would otherwise see a change that is none. */
const text = v.pipe(
  v.string(),
  v.transform((text) => text.replace(/\r\n?/g, "\n")),
);
const content = v.union([text, v.custom<Uint8Array>((value) => value instanceof Uint8Array)]);
const parts = v.optional(v.array(v.tuple([v.string(), whole(0)])));
/** By hand, it may be written as a plain string. */
const source = v.union([
  v.object({ name: v.string(), content, parts }),
  v.pipe(text, v.transform(typed)),
]);

const reading = {
  kind: v.picklist(["machine", "alphabet", "words", "grammar", "arpa", "lexicon"]),
  blank: v.picklist(["first", "last"]),
  table: v.nullable(source),
  acceptor: v.nullable(v.boolean()),
  index: v.nullable(whole(0)),
};

const machine = v.pipe(
  v.strictObject({
    id: v.string(),
    name: v.optional(v.string()),
    source,
    kind: v.optional(reading.kind, BLANK_MACHINE.kind),
    blank: v.optional(reading.blank, BLANK_MACHINE.blank),
    blankToken: v.optional(v.nullable(v.string()), null),
    columns: v.optional(v.nullable(whole(0, 2 ** 31)), null),
    readsScores: v.optional(v.boolean(), false),
    inputSymbols: v.optional(reading.table, null),
    outputSymbols: v.optional(reading.table, null),
    transitionModel: v.optional(reading.table, null),
    phones: v.optional(reading.table, null),
    acceptor: v.optional(reading.acceptor, null),
    index: v.optional(reading.index, null),
    positions: v.optional(list(v.tuple([whole(0), coordinate, coordinate]), 1e5), []),
  }),
  v.transform((machine) => ({ ...machine, name: machine.name ?? machine.id })),
);

function settingValue(form: SettingForm) {
  if (form.kind === "flag") return v.boolean();
  if (form.kind === "choice") return v.picklist(form.options.map(([name]) => name));
  if (form.kind === "number") return { width, count: whole(0), finite }[form.range];
  return v.array(v.tuple([whole(0), unbounded]));
}

function stepOf({ name, operands, settings }: Operation) {
  const values = settings.map(({ name, form }) => [name, v.optional(settingValue(form))] as const);
  return v.strictObject({
    id: v.string(),
    name: v.optional(v.string(), ""),
    operation: v.literal(name),
    operands: v.pipe(v.array(v.string()), v.length(operands.length)),
    settings: v.optional(v.strictObject(Object.fromEntries(values)), {}),
    enabled: v.optional(v.boolean(), true),
  });
}

const step = v.variant("operation", OPERATIONS.map(stepOf)) satisfies v.GenericSchema<
  unknown,
  Step
>;

const controllerSettings = [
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
  ...v.entriesFromList(controllerSettings, v.optional(unbounded)),
});

const pruning = {
  theta: v.nullable(width),
  kappa: v.nullable(whole(1)),
  schedule: list(v.tuple([whole(1), width]), 1e6),
  controller: v.nullable(controller),
};

const fields = {
  ...pruning,
  example: v.nullable(v.string()),
  machines: v.pipe(list(machine, MOST_MACHINES), v.minLength(1)),
  steps: list(step, MOST_STEPS),
  shown: v.string(),
  inputMode: v.picklist(["symbols", "scores", "sampled"]),
  sampling: v.object({
    seed: whole(0, 2 ** 32 - 1),
    length: whole(0, 1e6),
    noise: finite,
    burst: v.boolean(),
  }),
  symbols: source,
  scores: source,
  scoreKind: v.picklist(["cost", "loglike", "prob", "logit"]),
  scale: finite,
  utterance: v.nullable(v.string()),
  transposed: v.boolean(),
  lengths: v.nullable(list(finite, 1e6)),
  countsFromOne: v.nullable(v.boolean()),
  wordPenalty: finite,
  transcripts: v.nullable(source),
  view: v.picklist(VIEWS),
  frame: whole(0),
  drawing: v.boolean(),
  probabilities: v.boolean(),
  companions: v.boolean(),
  boxStates: list(whole(0), 3),
  centres: list(whole(0), 12),
  lab: v.picklist(["frames", "landscape", "compare", "set"]),
  delta: v.nullable(width),
  knob: v.picklist(["theta", "kappa"]),
  countArcs: v.boolean(),
  pins: list(v.object({ ...pruning, push: v.boolean() }), 26),
  trials: whole(1, 1000),
  varied: v.picklist(["theta", "kappa", "scale"]),
  triedValues: v.object(
    v.entriesFromList(["theta", "kappa", "scale"], v.optional(list(width, MOST_VALUES))),
  ),
  reference: v.nullable(v.picklist(["unpruned", "wide"])),
  curves: list(
    v.object({
      machine: v.nullable(v.string()),
      push: v.boolean(),
      controller: v.nullable(controller),
    }),
    MOST_CURVES,
  ),
  algorithm: v.picklist(["push", "epsilon", "viterbi", "compose", "determinize", "minimize"]),
  scene: whole(0, 2 ** 31),
  closureOf: v.nullable(whole(0)),
  topic: v.picklist(["tropical", "powers", "closures", "eigen", "halfspaces", "plane"]),
  useMatrix: v.boolean(),
  matrix: v.union([
    v.object({ name: v.string(), content: text }),
    v.pipe(text, v.transform(typed)),
  ]),
  power: whole(0, 16),
  eigenvector: whole(0, 2 ** 31),
  tau: v.pipe(finite, v.minValue(0), v.maxValue(MOST_TAU)),
  line: v.object({ alpha: finite, beta: finite }),
  halfspaces: list(
    v.pipe(
      v.object({ a: triple, b: triple }),
      v.check(({ a, b }) => Math.min(...a, ...b) > -1e100),
    ),
    8,
  ),
  visibleArea: v.object({ centre: v.tuple([finite, finite]), reach: v.pipe(finite, v.gtValue(0)) }),
} satisfies { [Field in keyof Workspace]: v.GenericSchema<unknown, Workspace[Field]> };

/** Short for the first machine's fields, and for the two steps that the tick boxes stand for. */
const shorthand = {
  model: source,
  modelKind: reading.kind,
  blank: reading.blank,
  inputSymbols: reading.table,
  outputSymbols: reading.table,
  acceptor: reading.acceptor,
  machineIndex: reading.index,
  removeEpsilons: v.boolean(),
  trim: v.boolean(),
  push: v.boolean(),
  total: v.picklist(["arcs", "initial"]),
};

/** Any of a workspace's fields, and of the shorthand. */
export const settingsSchema = v.partial(v.strictObject({ ...fields, ...shorthand }));

export type Settings = v.InferOutput<typeof settingsSchema>;

/** Throws unless each step, and `shown`, names a machine or a step that comes before it. */
export function checkReferences({ machines, steps, shown }: Workspace, what: string): void {
  const known = new Set<string>();
  const fail = (fault: string) => {
    throw new Error(`${what} is damaged: ${fault}.`);
  };
  for (const node of [...machines, ...steps]) {
    const stranger = "operands" in node ? node.operands.find((id) => !known.has(id)) : undefined;
    if (stranger !== undefined)
      fail(`the step “${node.id}” uses “${stranger}”, which is no machine or earlier step`);
    if (known.has(node.id)) fail(`the id “${node.id}” is used twice`);
    known.add(node.id);
  }
  if (!known.has(shown)) fail(`“shown” is “${shown}”, which is no machine or step`);
}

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
  if (issue.type === "variant" && issue.path?.at(-1)?.key === "operation")
    throw new Error(
      `${what} uses the operation ${issue.received.slice(0, 60)}, which this version does not know. It may come from a newer Tropiscope.`,
    );
  if (issue.expected === "never")
    throw new Error(
      `${what} has ${field}, which this version does not know. It may come from a newer Tropiscope.`,
    );
  throw new Error(
    `${what} is damaged: ${field} is ${issue.received.slice(0, 60)}${issue.expected ? `, not ${issue.expected}` : ""}.`,
  );
}
