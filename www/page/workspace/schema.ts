// The Valibot schema of a workspace; messages/workspace.ts describes the fields. The store accepts
// only changes that pass it, so any work on the page can be saved and reopened.
//
// This is also the stored format. A field may be added if `DEFAULT_WORKSPACE` gives it a default
// that keeps the old behaviour. Any other change needs a new format version and a migration.
import * as v from "valibot";
import { OPERATIONS, type Operation, type SettingForm } from "../../../js/generated/catalogue.js";
import type { Step, Workspace } from "../../messages/workspace";
import { DEFAULT_MACHINE, textSource, VIEWS } from "./defaults.js";
import { ALGEBRA_TOPICS, GEOMETRY_TOPICS } from "./topics.js";

export const MAX_MACHINES = 100;
export const MAX_STEPS = 200;
/** The most configurations that are swept over a test set, besides the shown machine's. */
export const MAX_CURVES = 5;
/** The most values of a parameter that one sweep tries. */
export const MAX_SWEEP_VALUES = 200;
/** The highest temperature τ of the soft minimum. */
export const MAX_TAU = 100;
/** The most states that are chosen as axes of the three-dimensional drawing of a frame. */
const MAX_AXIS_STATES = 3;
/** The most states around which a large machine is drawn. */
const MAX_CENTRES = 12;
/** The most pruning configurations that are kept for comparison. */
const MAX_PINNED_CONFIGURATIONS = 26;
const MAX_MATRIX_POWER = 16;
/** The most characters of a saved sweep. It is written again with every save. */
export const MAX_SWEEP_LENGTH = 500_000;
export const MAX_ALTERNATIVES = 100;
export const MAX_HALFSPACES = 8;
export const MAX_HULL_POINTS = 1000;
/** The greatest magnitude of a coordinate of a point in the plane. */
export const MAX_COORDINATE = 1e6;
/** The Rust core's lower limit on a weight, which also bounds a halfspace's coefficients. */
const WEIGHT_LOWER_BOUND = -1e100;

/** The stored form of +∞, which JSON cannot represent as a number. */
export const INFINITY = "∞";

const finite = v.pipe(v.number(), v.finite());
/** A finite number or +∞. */
const finiteOrInfinite = v.union([
  v.pipe(v.number(), v.gtValue(Number.NEGATIVE_INFINITY)),
  v.pipe(
    v.literal(INFINITY),
    v.transform(() => Number.POSITIVE_INFINITY),
  ),
]);
const integer = (min: number, max = Number.MAX_VALUE) =>
  v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max));
/** A beam or a similar margin of cost, from 0 to +∞. */
const nonNegative = v.pipe(finiteOrInfinite, v.minValue(0));
const coordinate = v.pipe(finite, v.minValue(-MAX_COORDINATE), v.maxValue(MAX_COORDINATE));
const convention = v.picklist(["min", "max"]);
const point = v.tuple([coordinate, coordinate]);
const area = v.object({ centre: v.tuple([finite, finite]), reach: v.pipe(finite, v.gtValue(0)) });
const list = <T extends v.GenericSchema>(item: T, max: number) =>
  v.pipe(v.array(item), v.maxLength(max));
/** The three coefficients on one side of a tropical halfspace's inequality. */
const triple = v.tuple([finiteOrInfinite, finiteOrInfinite, finiteOrInfinite]);
const arcWeight = v.pipe(finiteOrInfinite, v.gtValue(WEIGHT_LOWER_BOUND));
const weightRow = v.tuple([arcWeight, arcWeight, arcWeight]);

/**
 * Text with its line endings converted to LF. The editor uses only LF, and would otherwise report a
 * change as soon as it loaded the text.
 */
const text = v.pipe(
  v.string(),
  v.transform((text) => text.replace(/\r\n?/g, "\n")),
);
const content = v.union([text, v.custom<Uint8Array>((value) => value instanceof Uint8Array)]);
/** The name and size of each file in a source that is several files, or is too large to store. */
const parts = v.optional(v.array(v.tuple([v.string(), integer(0)])));
/** A file or typed text. A hand-written lesson or workspace may give just the text as a string. */
const source = v.union([
  v.object({ name: v.string(), content, parts }),
  v.pipe(text, v.transform(textSource)),
]);

/** The settings for reading a machine that are shared with the `shorthand` below. */
const machineFields = {
  kind: v.picklist(["machine", "alphabet", "words", "grammar", "arpa", "ngrams", "lexicon"]),
  blank: v.picklist(["first", "last"]),
  /** A symbol table or a Kaldi transition model, or null for none. */
  extraFile: v.nullable(source),
  acceptor: v.nullable(v.boolean()),
  index: v.nullable(integer(0)),
};

const machine = v.pipe(
  v.strictObject({
    id: v.string(),
    name: v.optional(v.string()),
    source,
    kind: v.optional(machineFields.kind, DEFAULT_MACHINE.kind),
    blank: v.optional(machineFields.blank, DEFAULT_MACHINE.blank),
    blankToken: v.optional(v.nullable(v.string()), null),
    language: v.optional(v.nullable(v.string()), null),
    columns: v.optional(v.nullable(integer(0, 2 ** 31)), null),
    readsScores: v.optional(v.boolean(), false),
    inputSymbols: v.optional(machineFields.extraFile, null),
    outputSymbols: v.optional(machineFields.extraFile, null),
    transitionModel: v.optional(machineFields.extraFile, null),
    phones: v.optional(machineFields.extraFile, null),
    acceptor: v.optional(machineFields.acceptor, null),
    index: v.optional(machineFields.index, null),
    positions: v.optional(list(v.tuple([integer(0), coordinate, coordinate]), 1e5), []),
  }),
  v.transform((machine) => ({ ...machine, name: machine.name ?? machine.id })),
);

/**
 * Returns the schema for the value of one of an operation's settings. A number is a beam width, a
 * count or any finite number. The last form is a list of states with a weight each.
 */
function settingSchema(form: SettingForm) {
  if (form.kind === "flag") return v.boolean();
  if (form.kind === "choice") return v.picklist(form.options.map(([name]) => name));
  if (form.kind === "number") return { width: nonNegative, count: integer(0), finite }[form.range];
  return v.array(v.tuple([integer(0), finiteOrInfinite]));
}

/** Returns the schema for a step that applies this operation. */
function stepSchema({ name, operands, settings }: Operation) {
  const values = settings.map(({ name, form }) => [name, v.optional(settingSchema(form))] as const);
  return v.strictObject({
    id: v.string(),
    name: v.optional(v.string(), ""),
    operation: v.literal(name),
    operands: v.pipe(v.array(v.string()), v.length(operands.length)),
    settings: v.optional(v.strictObject(Object.fromEntries(values)), {}),
    enabled: v.optional(v.boolean(), true),
  });
}

const step = v.variant("operation", OPERATIONS.map(stepSchema)) satisfies v.GenericSchema<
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
/** A rule that adapts the beam θ from frame to frame. */
const controller = v.object({
  kind: v.picklist(["hold-nu", "surprise", "keep-mass", "active"]),
  ...v.entriesFromList(controllerSettings, v.optional(finiteOrInfinite)),
});

const pruning = {
  theta: v.nullable(nonNegative),
  kappa: v.nullable(integer(1)),
  schedule: list(v.tuple([integer(1), nonNegative]), 1e6),
  controller: v.nullable(controller),
};

const range = v.tuple([finite, finite]);
const weights = { scale: v.pipe(finite, v.gtValue(0)), wordPenalty: finite };
const errorCount = integer(0, 2 ** 32 - 1);

const setMap = v.object({
  fingerprint: v.string(),
  map: v.object({
    tuning: v.object({
      ...weights,
      wordErrors: errorCount,
      words: errorCount,
      heldOutErrors: v.nullish(errorCount, null),
      conversions: v.object({ alpha: finite, beta: finite, lmWeight: finite }),
      otherDecoders: v.array(v.string()),
      reasons: v.array(v.string()),
    }),
    grid: v.object({ centre: v.object(weights), errors: list(errorCount, 1e5) }),
    mostGoodErrors: errorCount,
    trusted: list(point, 100),
  }),
  beam: v.nullable(v.object({ theta: pruning.theta, kappa: pruning.kappa, rule: v.string() })),
});

const fields = {
  ...pruning,
  example: v.nullable(v.string()),
  machines: v.pipe(list(machine, MAX_MACHINES), v.minLength(1)),
  steps: list(step, MAX_STEPS),
  shown: v.string(),
  inputMode: v.picklist(["symbols", "scores", "sampled"]),
  sampling: v.object({
    seed: integer(0, 2 ** 32 - 1),
    length: integer(0, 1e6),
    noise: finite,
    burst: v.boolean(),
  }),
  symbols: source,
  scores: source,
  scoreKind: v.picklist(["cost", "loglike", "prob", "logit"]),
  isKindPerFile: v.boolean(),
  scale: finite,
  utterance: v.nullable(v.string()),
  transposed: v.boolean(),
  lengths: v.nullable(list(finite, 1e6)),
  countsFromOne: v.nullable(v.boolean()),
  wordPenalty: finite,
  transcripts: v.nullable(source),
  scoring: v.object({
    unit: v.picklist(["auto", "word", "character"]),
    dropPunctuation: v.boolean(),
    noiseWords: v.array(v.string()),
  }),
  view: v.picklist(VIEWS),
  frame: integer(0),
  drawing: v.boolean(),
  probabilities: v.boolean(),
  companions: v.boolean(),
  boxStates: list(integer(0), MAX_AXIS_STATES),
  centres: list(integer(0), MAX_CENTRES),
  allPaths: v.boolean(),
  numAlternatives: integer(1, MAX_ALTERNATIVES),
  alternative: v.nullable(integer(0, MAX_ALTERNATIVES)),
  latticeDelta: nonNegative,
  lab: v.picklist(["frames", "landscape", "compare", "set", "weights", "set-weights"]),
  delta: v.nullable(nonNegative),
  knob: v.picklist(["theta", "kappa"]),
  countArcs: v.boolean(),
  pins: list(v.object({ ...pruning, push: v.boolean() }), MAX_PINNED_CONFIGURATIONS),
  trials: integer(1, 1000),
  varied: v.picklist(["theta", "kappa", "scale"]),
  triedValues: v.object(
    v.entriesFromList(["theta", "kappa", "scale"], v.optional(list(nonNegative, MAX_SWEEP_VALUES))),
  ),
  reference: v.nullable(v.picklist(["unpruned", "wide"])),
  curves: list(
    v.object({
      machine: v.nullable(v.string()),
      push: v.boolean(),
      controller: v.nullable(controller),
    }),
    MAX_CURVES,
  ),
  mapRanges: v.nullable(v.object({ scale: range, wordPenalty: range })),
  setMap: v.nullable(setMap),
  savedSweep: v.nullable(
    v.object({
      fingerprint: v.string(),
      measurements: v.pipe(v.string(), v.maxLength(MAX_SWEEP_LENGTH)),
    }),
  ),
  algorithm: v.picklist([
    "push",
    "epsilon",
    "viterbi",
    "forward",
    "compose",
    "determinize",
    "minimize",
  ]),
  scene: integer(0, 2 ** 31),
  closureOf: v.nullable(integer(0)),
  topic: v.picklist([...ALGEBRA_TOPICS, ...GEOMETRY_TOPICS]),
  useMatrix: v.boolean(),
  matrix: v.union([
    v.object({ name: v.string(), content: text }),
    v.pipe(text, v.transform(textSource)),
  ]),
  power: integer(0, MAX_MATRIX_POWER),
  eigenvector: integer(0, 2 ** 31),
  tau: v.pipe(finite, v.minValue(0), v.maxValue(MAX_TAU)),
  line: v.object({ alpha: finite, beta: finite }),
  halfspaces: list(
    v.pipe(
      v.object({ a: triple, b: triple }),
      v.check(({ a, b }) => Math.min(...a, ...b) > WEIGHT_LOWER_BOUND),
    ),
    MAX_HALFSPACES,
  ),
  visibleArea: area,
  polynomial: text,
  curvePair: v.tuple([text, text]),
  convention,
  pairConvention: convention,
  curvePart: v.array(integer(0, 2 ** 31)),
  planeArea: v.nullable(area),
  surfaceAngles: v.object({
    yaw: finite,
    pitch: v.pipe(finite, v.minValue(0), v.maxValue(Math.PI / 2)),
  }),
  amoebaPoint: point,
  hullPoints: list(point, MAX_HULL_POINTS),
  testPoint: point,
  polytropeWeights: v.tuple([weightRow, weightRow, weightRow]),
  potentials: point,
  boxPoint: point,
} satisfies { [Field in keyof Workspace]: v.GenericSchema<unknown, Workspace[Field]> };

/**
 * Shorter ways to set the first machine's fields, and the ε-removal and pushing steps that the
 * page's two switches (tick boxes) control. `withSettings` expands them.
 */
const shorthand = {
  model: source,
  modelKind: machineFields.kind,
  blank: machineFields.blank,
  inputSymbols: machineFields.extraFile,
  outputSymbols: machineFields.extraFile,
  acceptor: machineFields.acceptor,
  machineIndex: machineFields.index,
  removeEpsilons: v.boolean(),
  trim: v.boolean(),
  push: v.boolean(),
  total: v.picklist(["arcs", "initial"]),
};

/** Any subset of a workspace's fields and of the shorthand. */
export const settingsSchema = v.partial(v.strictObject({ ...fields, ...shorthand }));

export type Settings = v.InferOutput<typeof settingsSchema>;

/**
 * Throws unless all ids are unique, each operand is a machine or an earlier step, and `shown` is a
 * machine or a step. `subject` begins the error message, as in "The workspace".
 */
export function checkReferences({ machines, steps, shown }: Workspace, subject: string): void {
  const knownIds = new Set<string>();
  const fail = (reason: string) => {
    throw new Error(`${subject} is damaged: ${reason}.`);
  };
  for (const machineOrStep of [...machines, ...steps]) {
    const unknownId =
      "operands" in machineOrStep
        ? machineOrStep.operands.find((id) => !knownIds.has(id))
        : undefined;
    if (unknownId !== undefined)
      fail(
        `the step “${machineOrStep.id}” uses “${unknownId}”, which is no machine or earlier step`,
      );
    if (knownIds.has(machineOrStep.id)) fail(`the id “${machineOrStep.id}” is used twice`);
    knownIds.add(machineOrStep.id);
  }
  if (!knownIds.has(shown)) fail(`“shown” is “${shown}”, which is no machine or step`);
}

/**
 * Returns the value as the schema parses it, or throws an error that names the first invalid field.
 * `subject` begins the error message, as in "The workspace".
 */
export function parseWithSchema<T extends v.GenericSchema>(
  schema: T,
  value: unknown,
  subject: string,
): v.InferOutput<T> {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const field = `“${v.getDotPath(issue)?.slice(0, 80) ?? "content"}”`;
  // A check's own message is used if it has one. Valibot's default messages begin with "Invalid".
  if (issue.type === "check" && !issue.message.startsWith("Invalid"))
    throw new Error(`${subject} is damaged: ${field} ${issue.message}.`);
  if (issue.type === "variant" && issue.path?.at(-1)?.key === "operation")
    throw new Error(
      `${subject} uses the operation ${issue.received.slice(0, 60)}, which this version does not know. It may come from a newer Tropiscope.`,
    );
  // Valibot reports an unknown key as a value where "never" was expected.
  if (issue.expected === "never")
    throw new Error(
      `${subject} has ${field}, which this version does not know. It may come from a newer Tropiscope.`,
    );
  throw new Error(
    `${subject} is damaged: ${field} is ${issue.received.slice(0, 60)}${issue.expected ? `, not ${issue.expected}` : ""}.`,
  );
}
