// What opening some files would change. The core says what each is; this fits that to the workspace.
import type { Choice, NewScores, Role } from "../../../js/wasm/tropiscope.js";
import type { OpenedFile, OpenWork } from "../../messages/tasks";
import type { Machine, Source, Workspace } from "../../messages/workspace";
import { runTask } from "../engine/client";
import { isExampleSource } from "../examples";
import { ancestryOf, wholeOf } from "../workspace/ancestry";
import { BLANK, BLANK_MACHINE, typed } from "../workspace/blank";
import { isLinked, parcelOf } from "../workspace/bytes";
import { addMachine, type Chain, changeMachine, endOf, feeding, modelOf } from "../workspace/chain";
import { planInput, transcriptsPatch } from "./input-patch";
import { withRecogniser } from "./recogniser";
import { Sources } from "./sources";
import { leftBehind, swapParts } from "./swap";

/** Where a model among the files goes. */
export type Destination = "new work" | "another machine";

/** Some files, and all that the user has said about them. */
export interface Request {
  files: OpenedFile[];
  destination: Destination;
  /** For text that is not Unicode. */
  encoding?: string;
  /** Whether scores are to go to the model that is open, whatever it is. */
  usesOpenModel?: boolean;
}

export interface Plan {
  /** For each file. */
  roles: Role[];
  /** What the files have become. */
  sources: Source[];
  patch: Partial<Workspace>;
  /** Whether a new model takes the place of all the machines. */
  replacesMachines: boolean;
  /** What has been kept from a model that is open, and could go to it. */
  passesOver: "scores" | "parts" | null;
  hasLegacyText: boolean;
  /** For each file, what it looks like by itself. */
  looks: ("model" | "table" | "other")[];
  /** What was guessed or left out. */
  warnings: string[];
  /** What to do next. */
  notes: string[];
  /** Why the patch should not be applied. */
  errors: string[];
  /** If there are any, the user has to pick one first. */
  choices: Choice[];
}

/** What belonged to the old model goes with it. */
const OF_THE_MODEL = [
  "example",
  "steps",
  "shown",
  "boxStates",
  "centres",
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

const MODEL_ROLES: Record<Machine["kind"], Role> = {
  machine: "model",
  alphabet: "alphabet",
  words: "words",
  grammar: "words",
  lexicon: "lexicon",
  arpa: "languageModel",
};

function modelSources(
  { destination, usesOpenModel }: Request,
  chain: Chain,
): [Source | null, Role][] {
  const model = modelOf(chain);
  const takesParts = model.kind !== "machine" && model.kind !== "words";
  const isOwn = usesOpenModel || !isExampleSource(model.source);
  if (model.source.content.length === 0 || (takesParts && (!isOwn || destination !== "new work")))
    return [];
  const used = feeding(chain, endOf(chain));
  const parts = chain.machines.filter(
    (part) =>
      takesParts &&
      part !== model &&
      used.has(part.id) &&
      ["lexicon", "arpa", "grammar"].includes(part.kind),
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

function openWork(request: Request, current: Workspace): OpenWork {
  const {
    source: _source,
    inputSymbols: _inputs,
    outputSymbols: _outputs,
    ...recipe
  } = modelOf(current);
  const sources = modelSources(request, current);
  // An example's input means nothing to another model, whereas the user's own may be meant for it.
  if (current.inputMode !== "sampled" && !isExampleSource(current[current.inputMode]))
    sources.push([current[current.inputMode], current.inputMode]);
  const isThere = (entry: [Source | null, Role]): entry is [Source, Role] =>
    entry[0] !== null && (entry[0].content.length > 0 || parcelOf(entry[0].content) !== undefined);
  return { sources: sources.filter(isThere), recipe };
}

function policyFor({ usesOpenModel }: Request, current: Workspace): NewScores {
  if (usesOpenModel) return "always";
  return isExampleSource(modelOf(current).source) ? "never" : "ifTheyFit";
}

function forNewWork(
  machine: Partial<Machine>,
  hasInput: boolean,
  current: Workspace,
): Partial<Workspace> {
  const dropsInput = !hasInput && current.inputMode !== "sampled";
  return {
    ...Object.fromEntries(OF_THE_MODEL.map((field) => [field, BLANK[field]])),
    machines: [{ ...BLANK_MACHINE, ...machine }],
    ...(dropsInput && {
      inputMode: "symbols",
      symbols: BLANK.symbols,
      scores: BLANK.scores,
      transposed: false,
      lengths: null,
    }),
  };
}

/** The core has read only as much as it took to tell the files apart. */
async function faultsIn(patch: Partial<Workspace>, next: Workspace): Promise<string[]> {
  const faults: [Source, string | undefined][] = [];
  const { scores, scoreKind, scale, utterance, transposed, lengths } = next;
  const machine = modelOf(next);
  if (patch.machines && (machine.inputSymbols || machine.outputSymbols))
    faults.push([machine.source, await runTask("readingFault", machine)]);
  if (patch.scores && patch.inputMode === "scores") {
    const reading = { scores, scoreKind, scale, utterance, transposed, lengths };
    faults.push([scores, await runTask("scoresFault", reading)]);
  }
  return faults.flatMap(([{ name }, fault]) => (fault ? [name ? `${name}: ${fault}` : fault] : []));
}

export async function planOpening(request: Request, onShow: Workspace): Promise<Plan> {
  // While a recogniser's inner part is on show, new files are still meant for the whole.
  const current = { ...onShow, shown: wholeOf(onShow) };
  const { files, encoding, destination } = request;
  const open = openWork(request, current);
  const found = await runTask("planFiles", {
    files,
    encoding,
    newScores: policyFor(request, current),
    open,
  });
  const sources = await Sources.read(files, found, open);
  const roles = found.files.slice(0, files.length).map(({ role }) => role);
  const warnings = [...found.warnings];
  const ofFiles = {
    hasLegacyText: found.files.slice(0, files.length).some(({ isLegacyText }) => isLegacyText),
    looks: found.files
      .slice(0, files.length)
      .map(({ isModel, isTable }) => (isModel ? "model" : isTable ? "table" : "other")),
    errors: found.errors,
    choices: found.choices,
  } satisfies Partial<Plan>;

  const swap = destination === "new work" ? swapParts(current, found, sources.added) : undefined;
  if (swap && policyFor(request, current) !== "never") {
    const { machines, ...outcome } = swap;
    return {
      ...ofFiles,
      ...outcome,
      warnings: [...warnings, ...swap.warnings],
      sources: sources.added,
      patch: { machines },
      replacesMachines: false,
      passesOver: null,
    };
  }

  const { input, patch: ofInput, setAside } = await planInput(found, files, sources);
  for (const [place, warning] of setAside) {
    roles[place] = "nothing";
    warnings.push(warning);
  }

  const { model, recogniser } = found;
  const areScoresAlone = !model && ofInput.scores !== undefined;
  const isNewModel = model !== undefined && !sources.isOpen(model.content);
  const replacesMachines =
    areScoresAlone || ((isNewModel || recogniser !== undefined) && destination === "new work");
  const machine = model && {
    ...model.recipe,
    source: sources.of(model.content),
    inputSymbols: sources.at(model.inputSymbols),
    outputSymbols: sources.at(model.outputSymbols),
    transitionModel: sources.at(model.transitionModel),
    phones: sources.at(model.phones),
  };
  let ofMachines: Partial<Workspace> = {};
  if (replacesMachines)
    ofMachines = forNewWork(
      machine ?? { source: typed("") },
      input !== undefined || (model !== undefined && !isNewModel),
      current,
    );
  else if (machine && isNewModel)
    ofMachines = addMachine(current, { ...machine, name: machine.source.name });
  else if (machine) {
    const { id, kind } = modelOf(current);
    ofMachines = { ...changeMachine(current, id, { ...machine, kind }), shown: current.shown };
  }
  if (recogniser)
    ofMachines = {
      ...ofMachines,
      ...withRecogniser({ ...current, ...ofMachines }, recogniser, sources),
    };
  const leastTheta =
    (ancestryOf(current).recogniser && current.example === null ? 0 : recogniser?.leastTheta) ?? 0;
  const widens = current.theta !== null && current.theta < leastTheta;
  const isRebuilt = replacesMachines && model !== undefined && !isNewModel;
  const patch = {
    ...(widens && { theta: leastTheta }),
    ...ofMachines,
    ...ofInput,
    ...transcriptsPatch(found, sources, current, {
      scores: ofInput.scores ?? ofMachines.scores,
      replacesMachines,
    }),
    ...(isRebuilt && { wordPenalty: current.wordPenalty }),
    ...(replacesMachines && ofInput.scores && (isNewModel || !model) && { scale: 1 }),
  };

  let { errors } = found;
  if (errors.length === 0 && found.choices.length === 0) {
    // Where the user has set every file aside, there is nothing to warn of.
    const isAllUnused = roles.every((role) => role === "nothing");
    errors = isAllUnused ? warnings : await faultsIn(patch, { ...current, ...patch });
  }
  const passesScoresOver = areScoresAlone && modelOf(current).source.content.length > 0;
  return {
    ...ofFiles,
    roles,
    sources: [...sources.added, ...sources.made],
    patch,
    replacesMachines,
    passesOver: swap ? "parts" : passesScoresOver ? "scores" : null,
    warnings,
    notes: [
      ...(isRebuilt ? leftBehind(current, { ...current, ...patch }) : []),
      ...(current.transcripts && patch.transcripts === null && !isExampleSource(current.transcripts)
        ? [
            "The transcripts stayed with the earlier scores. If they are for these, open them again.",
          ]
        : []),
      ...(widens ? [`θ was widened to ${leastTheta}, which suits a recogniser.`] : []),
      ...(patch.scores && isLinked(patch.scores)
        ? [
            "The scores are over 256 MB, so they are read from disk as needed. After a reload, open them again.",
          ]
        : []),
      ...(patch.symbols === BLANK.symbols
        ? ["Now type an input, open one, or choose Sampled."]
        : []),
    ],
    errors,
  };
}
