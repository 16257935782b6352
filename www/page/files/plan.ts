// Plans how opening some files would change the workspace, without changing it. The engine detects
// each file's role, such as model, symbol table or scores, and this file fits those roles to the
// work that is already open. A source is a file's name and content as the workspace holds them. A
// recogniser is a decoding graph built from parts: a topology, a lexicon and a grammar.
//
// The chain is the workspace's machines and its steps (operations on them), and `shown` is the id
// of the selected one. The model is the typed or opened machine that the selected one is made from.
// `messages/workspace.ts` describes the workspace's fields.

import type { Choice, NewScores, Role } from "../../../js/wasm/tropiscope.js";
import type { CurrentSources, FilePlanResult, OpenedFile } from "../../messages/tasks";
import type { Machine, Source, Workspace } from "../../messages/workspace";
import { runTask } from "../engine/client";
import { isExampleSource } from "../examples";
import { hasPlaceholderContent, sharedBlobOf } from "../workspace/bytes";
import {
  addMachine,
  type Chain,
  chainEndOf,
  changeMachine,
  dependenciesOf,
  modelOf,
} from "../workspace/chain";
import { analyseChain, decodableIdOf } from "../workspace/chain-info.js";
import { DEFAULT_MACHINE, DEFAULT_WORKSPACE, textSource } from "../workspace/defaults.js";
import { planInput, transcriptsPatch } from "./input-patch";
import { withRecogniser } from "./recogniser";
import { describeRebuild, replaceParts } from "./replace-parts";
import { Sources } from "./sources";

/** Whether a model among the files replaces the current machines or is added to them. */
export type Destination = "new work" | "another machine";

/** The files to open, with every choice that the user has made about them. */
export interface Request {
  files: OpenedFile[];
  destination: Destination;
  /** The encoding of any text that is not Unicode. */
  encoding?: string;
  /** Whether the user asked to use the files with the open model, even if it is an example's. */
  usesOpenModel?: boolean;
}

/** The change that the files would make, with the messages to show about it. */
export interface Plan {
  /** The role of each file, in the request's order. */
  roles: Role[];
  /** The sources that were read or generated from the files. */
  sources: Source[];
  /** The workspace fields to change. */
  patch: Partial<Workspace>;
  /** Whether a new model replaces all the machines. */
  replacesMachines: boolean;
  /**
   * What the files hold that the plan does not use with the open model, although the user could ask
   * for that: scores, or a recogniser's parts. Null if there is nothing of the kind.
   */
  unusedWithOpenModel: "scores" | "parts" | null;
  /** Whether any file is text in an encoding other than Unicode. */
  hasLegacyText: boolean;
  /** What each file looks like by itself: a model, a symbol table or something else. */
  apparentKinds: ("model" | "table" | "other")[];
  /** Messages about what was guessed or left out. */
  warnings: string[];
  /** Messages about what else changed and what to do next. */
  notes: string[];
  /** The reasons why the patch should not be applied. */
  errors: string[];
  /** If the files are ambiguous, the assignments of roles that the user must choose among. */
  choices: Choice[];
}

/** The workspace fields that make sense only for one model, and are reset when it is replaced. */
const MODEL_SPECIFIC_FIELDS = [
  "example",
  "steps",
  "shown",
  "boxStates",
  "centres",
  "mapRanges",
  "alternative",
  "schedule",
  "controller",
  "pins",
  "frame",
  "drawing",
  "countsFromOne",
  "wordPenalty",
  "curves",
  "triedValues",
  "reference",
] as const;

/** A narrower beam than this seldom lets a whole word through a recogniser. */
const RECOGNISER_THETA = 20;
/** With a large language model, a search of noisy speech needs a κ as well as a θ. */
const LARGE_MODEL_KAPPA = 2000;

/** The role that each kind of machine's source has among files. */
const MODEL_ROLES: Record<Machine["kind"], Role> = {
  machine: "model",
  alphabet: "alphabet",
  words: "words",
  grammar: "words",
  lexicon: "lexicon",
  arpa: "languageModel",
  ngrams: "languageModel",
};

/**
 * Returns the open model's sources that new files may be combined with, each with its role. A model
 * that is a recogniser's part comes with the other parts, and counts only if the files are opened
 * as new work and the model is the user's own or was asked for.
 */
function modelSources(
  { destination, usesOpenModel }: Request,
  chain: Chain,
): [Source | null, Role][] {
  const model = modelOf(chain);
  const isRecogniserPart = model.kind !== "machine" && model.kind !== "words";
  const mayReuse = usesOpenModel || !isExampleSource(model.source);
  if (
    model.source.content.length === 0 ||
    (isRecogniserPart && (!mayReuse || destination !== "new work"))
  )
    return [];
  const usedIds = dependenciesOf(chain, chainEndOf(chain));
  const parts = chain.machines.filter(
    (part) =>
      isRecogniserPart &&
      part !== model &&
      usedIds.has(part.id) &&
      ["lexicon", "arpa", "ngrams", "grammar"].includes(part.kind),
  );
  return [
    [model.source, MODEL_ROLES[model.kind]],
    [model.inputSymbols, "inputSymbols"],
    [model.outputSymbols, "outputSymbols"],
    [model.transitionModel, "transitionModel"],
    [model.phones, "phones"],
    ...parts.map(({ source, kind }): [Source, Role] => [source, MODEL_ROLES[kind]]),
  ];
}

/** Returns what the engine needs to know of the open work: its sources and its model's options. */
function summariseOpenWork(request: Request, current: Workspace): CurrentSources {
  // The options are what remains of the model without its source and symbol tables.
  const {
    source: _source,
    inputSymbols: _inputs,
    outputSymbols: _outputs,
    ...options
  } = modelOf(current);
  const sources = modelSources(request, current);
  // The user's own input may be meant for a new model, but an example's input is not.
  if (current.inputMode !== "sampled" && !isExampleSource(current[current.inputMode]))
    sources.push([current[current.inputMode], current.inputMode]);
  // A file that is too large to load has empty content, which stands for a blob on disk.
  const hasContent = (entry: [Source | null, Role]): entry is [Source, Role] =>
    entry[0] !== null &&
    (entry[0].content.length > 0 || sharedBlobOf(entry[0].content) !== undefined);
  const isOnTheFly = current.machines.some(({ kind }) => kind === "ngrams");
  return {
    sources: sources.filter(hasContent),
    transcripts: current.transcripts,
    options,
    isOnTheFly,
  };
}

/**
 * Returns when scores that come without a model are decoded with the open model. They are not meant
 * for an example's model, unless the user says so.
 */
function scoresPolicy({ usesOpenModel }: Request, current: Workspace): NewScores {
  if (usesOpenModel) return "always";
  return isExampleSource(modelOf(current).source) ? "never" : "ifTheyFit";
}

/**
 * Returns the patch that replaces all machines with one. The old input is cleared, unless it is
 * sampled or `hasInput` says that an input goes with the new model.
 */
function newModelPatch(
  machine: Partial<Machine>,
  hasInput: boolean,
  current: Workspace,
): Partial<Workspace> {
  const dropsInput = !hasInput && current.inputMode !== "sampled";
  return {
    ...Object.fromEntries(MODEL_SPECIFIC_FIELDS.map((field) => [field, DEFAULT_WORKSPACE[field]])),
    machines: [{ ...DEFAULT_MACHINE, ...machine }],
    ...(dropsInput && {
      inputMode: "symbols",
      symbols: DEFAULT_WORKSPACE.symbols,
      scores: DEFAULT_WORKSPACE.scores,
      transposed: false,
      lengths: null,
    }),
  };
}

/**
 * Returns the θ and κ for a language model that is applied during the search, with a note about them.
 * Returns undefined if the files have no such model, or the beam has both limits already.
 */
function boundBeam({ chain }: FilePlanResult, theta: number | null, kappa: number | null) {
  const isOnTheFly = chain.machines.some(({ options }) => options.kind === "ngrams");
  if (!isOnTheFly || chain.steps.length === 0 || (theta !== null && kappa !== null))
    return undefined;
  const beam = { theta: theta ?? RECOGNISER_THETA, kappa: kappa ?? LARGE_MODEL_KAPPA };
  const note = `The language model is applied during the search, with θ = ${beam.theta} and κ = ${beam.kappa}.`;
  return { beam, note };
}

/** Returns the plan for opening the request's files in the given workspace. */
export async function planOpening(request: Request, workspace: Workspace): Promise<Plan> {
  // Even if one part of a recogniser is selected, new files are meant for the whole recogniser.
  const current = { ...workspace, shown: decodableIdOf(workspace) };
  const { files, encoding, destination } = request;
  const openWork = summariseOpenWork(request, current);
  const filePlan = await runTask("planFiles", {
    files,
    encoding,
    newScores: scoresPolicy(request, current),
    open: openWork,
  });
  const sources = await Sources.read(files, filePlan, openWork);
  const roles = filePlan.files.map(({ role }) => role);
  const warnings = [...filePlan.warnings];
  const fileFacts = {
    hasLegacyText: filePlan.files.some(({ isLegacyText }) => isLegacyText),
    apparentKinds: filePlan.files.map(({ isModel, isTable }) =>
      isModel ? "model" : isTable ? "table" : "other",
    ),
    errors: filePlan.error ? [filePlan.error] : [],
    choices: filePlan.choices,
  } satisfies Partial<Plan>;

  const diskNotes = sources.added
    .filter(hasPlaceholderContent)
    .map(
      ({ name }) =>
        `${name} is over 256 MB, so it is not kept with the work. After a reload, open it again.`,
    );

  // If every used file is a new part for the open recogniser, only those parts are replaced.
  const replacement =
    destination === "new work" ? replaceParts(current, filePlan, sources) : undefined;
  // An example's recogniser is changed only if the user asks for that.
  const mayUseOpenModel = scoresPolicy(request, current) !== "never";
  if (replacement && mayUseOpenModel) {
    const { machines, ...outcome } = replacement;
    const bounded = boundBeam(filePlan, current.theta, current.kappa);
    return {
      ...fileFacts,
      ...outcome,
      warnings: [...warnings, ...replacement.warnings],
      sources: sources.added,
      patch: { machines, ...bounded?.beam },
      notes: [...outcome.notes, ...(bounded ? [bounded.note] : []), ...diskNotes],
      replacesMachines: false,
      unusedWithOpenModel: null,
    };
  }

  // Otherwise the patch combines the changes to the input, the machines and the transcripts.
  const { input, patch: inputPatch, skippedFiles } = await planInput(filePlan, files, sources);
  for (const index of skippedFiles) roles[index] = "nothing";
  if (skippedFiles.length > 0) {
    const more = skippedFiles.length > 1 ? ` and ${skippedFiles.length - 1} more were` : " was";
    const name = files[skippedFiles[0] ?? 0]?.name;
    warnings.push(`${name}${more} not used: the page decodes one string at a time.`);
  }

  const [model] = filePlan.chain.machines;
  const isRecogniser = filePlan.chain.steps.length > 0;
  // If the engine pairs new scores with no model, they start new work with an empty machine.
  const areScoresAlone = !model && inputPatch.scores !== undefined;
  const isNewModel = model !== undefined && !sources.isOpen(model.source);
  const replacesMachines =
    areScoresAlone || ((isNewModel || isRecogniser) && destination === "new work");
  const machine = model && sources.machine(model);
  let machinesPatch: Partial<Workspace> = {};
  if (replacesMachines)
    machinesPatch = newModelPatch(
      machine ?? { source: textSource("") },
      input !== undefined || (model !== undefined && !isNewModel),
      current,
    );
  else if (machine && isNewModel)
    machinesPatch = addMachine(current, { name: machine.source.name, ...machine });
  else if (machine) {
    // The model was open already, and the files add to it, for example a symbol table.
    const { id, kind } = modelOf(current);
    machinesPatch = { ...changeMachine(current, id, { ...machine, kind }), shown: current.shown };
  }
  if (isRecogniser)
    machinesPatch = {
      ...machinesPatch,
      ...withRecogniser({ ...current, ...machinesPatch }, filePlan.chain, sources),
    };
  // A new recogniser widens θ, unless the user chose that θ for a recogniser of their own.
  const hadOwnRecogniser = analyseChain(current).recogniser !== null && current.example === null;
  const minTheta = isRecogniser && !hadOwnRecogniser ? RECOGNISER_THETA : 0;
  const widensBeam = current.theta !== null && current.theta < minTheta;
  const bounded = boundBeam(filePlan, widensBeam ? minTheta : current.theta, current.kappa);
  // The model was open already, and a recogniser is being built anew around it.
  const isRebuilt = replacesMachines && model !== undefined && !isNewModel;
  const patch = {
    ...(widensBeam && { theta: minTheta }),
    ...bounded?.beam,
    ...machinesPatch,
    ...inputPatch,
    ...transcriptsPatch(filePlan, sources, current, {
      scores: inputPatch.scores ?? machinesPatch.scores,
      replacesMachines,
    }),
    ...(isRebuilt && { wordPenalty: current.wordPenalty }),
    // The scale and the scoring suited the old model and scores, so they are reset if both change.
    ...(replacesMachines &&
      inputPatch.scores &&
      (isNewModel || !model) && { scale: 1, scoring: DEFAULT_WORKSPACE.scoring }),
  };

  // If no file is used, the warnings say why, and are reported as errors.
  const isAllUnused = !filePlan.error && roles.every((role) => role === "nothing");
  const errors = isAllUnused && filePlan.choices.length === 0 ? warnings : fileFacts.errors;
  // A recogniser that was built anew now would lack the language model that a reload has lost.
  const lost = current.machines.find(
    ({ source }) => hasPlaceholderContent(source) && !sharedBlobOf(source.content),
  );
  if (lost && isRebuilt && !roles.includes("languageModel"))
    errors.push(`Open ${lost.source.name} again first, or together with these files.`);
  const leavesOpenModelUnused = areScoresAlone && modelOf(current).source.content.length > 0;
  return {
    ...fileFacts,
    roles,
    sources: [...sources.added, ...sources.generated],
    patch,
    replacesMachines,
    unusedWithOpenModel: replacement ? "parts" : leavesOpenModelUnused ? "scores" : null,
    warnings,
    notes: [
      ...(isRebuilt ? describeRebuild(current, { ...current, ...patch }) : []),
      ...(current.transcripts && patch.transcripts === null && !isExampleSource(current.transcripts)
        ? [
            "The transcripts stayed with the earlier scores. If they are for these, open them again.",
          ]
        : []),
      ...(widensBeam && !bounded
        ? [`θ was widened to ${minTheta}, which suits a recogniser.`]
        : []),
      ...(bounded ? [bounded.note] : []),
      ...diskNotes,
      ...(patch.scores && hasPlaceholderContent(patch.scores)
        ? [
            "The scores are over 256 MB, so they are read from disk as needed. After a reload, open them again.",
          ]
        : []),
      ...(patch.symbols === DEFAULT_WORKSPACE.symbols
        ? ["Now type an input, open one, or choose Sampled."]
        : []),
    ],
    errors,
  };
}
